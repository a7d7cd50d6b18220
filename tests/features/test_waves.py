import numpy as np
import pytest

from epilib.features.waves import wave_amplitude, wave_frequency, wave_phase

WAVE = np.array([0, 1, 2, 1, -2, -4, -1, 0, 3.0])


def test_one_wave_worked_out_by_hand():
    assert wave_amplitude(WAVE).tolist() == [2, 2, 2, 2, 4, 4, 4, 3, 3]
    quarters = np.array([0, 0.5, 1, 1.5, 2.5, 3, 3.75, 4, 5])
    np.testing.assert_allclose(wave_phase(WAVE), quarters * np.pi / 2)
    np.testing.assert_allclose(wave_phase(WAVE, wrapped=True), quarters % 4 * np.pi / 2)


def test_only_the_unwrapped_phase_gives_a_tones_frequency():
    tone = np.sin(2 * np.pi * 7 * np.arange(2000) / 200 + 0.3)
    assert wave_frequency(tone, 200).mean() == pytest.approx(7, rel=0.01)
    assert wave_frequency(tone, 200).min() > 0
    assert wave_frequency(tone, 200, wrapped=True).mean() == pytest.approx(0, abs=0.1)


@pytest.mark.parametrize("level", [0.0, -2.0])
def test_a_flat_signal_has_no_frequency(level):
    flat = np.full((2, 3, 10), level)
    assert (wave_amplitude(flat) == abs(level)).all()
    np.testing.assert_array_equal(wave_frequency(flat), np.zeros((2, 3, 9)))
