"""What a detector is trained on: its features, its windows and their places."""

import numpy as np
import pytest

from epilib.evaluation.detection import train_detector
from epilib.evaluation.detection._bands import BandPowers
from epilib.evaluation.detection._examples import Examples, join
from tests.evaluation.detection.noise import pipeline

SECONDS = np.arange(20 * 200) / 200


@pytest.mark.parametrize(
    ("hertz", "band"),
    [
        (edge + side, band + (side > 0))
        for band, edge in enumerate([1, 4, 8, 13, 20, 28], -1)
        for side in (-0.4, 0.4)
    ],
)
def test_a_tone_beside_an_edge_has_its_power_in_the_right_band(hertz, band):
    powers = BandPowers(200).transform(4 * np.sin(2 * np.pi * hertz * SECONDS)[None])[0, :5]
    # A Hann window keeps three eighths of the power.
    np.testing.assert_allclose(powers, 8 * 3 / 8 * (np.arange(5) == band), atol=0.01)


def test_no_vote_reaches_from_one_recording_into_another():
    part = Examples(np.zeros((2, 1)), np.array(["a", "a"]), np.array([0, 10**6]), "p", "r")
    steps = np.diff(join([part] * 3)[2])
    assert steps[::2].tolist() == [10**6] * 3 and steps[1::2].min() > 10**6


def test_windows_of_bonn_run_forwards_and_stay_inside_their_recording(simulated):
    seen = []
    model = pipeline().set_params(features__func=lambda x, **_: seen.append(x) or x[:, :1])
    train_detector(model, simulated, window=20, fs=simulated.fs)
    np.testing.assert_array_equal(seen[0][0], simulated.signals[0, : round(20 * simulated.fs)])
