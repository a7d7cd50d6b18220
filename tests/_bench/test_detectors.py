"""The detectors' suite, on a few simulated minutes."""

import pytest

from epilib._bench import detectors


@pytest.mark.slow
def test_the_detectors_see_the_whole_recording_and_carry_their_targets(simulated):
    rows = list(detectors.run(simulated))
    speed, memory = "at least 1000", "at most 1.2"
    assert [row.target for row in rows] == [speed, memory, speed, memory, memory, speed, memory]
    assert "2 windows of 23.6 s, 5.9 s apart" in rows[0].detail
    assert "30 windows of 1 s" in rows[2].detail
    assert "29 windows of 2 s, 1 s apart in each of 18 channels" in rows[5].detail
