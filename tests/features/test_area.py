import numpy as np
import pytest

from epilib.features.area import instantaneous_area

TURN = 2 * np.pi * np.arange(600) / 600


def test_a_tone_adds_one_circle_a_sample():
    assert instantaneous_area(3 * np.cos(50 * TURN)) == pytest.approx([600 * np.pi * 9])


def test_windows_follow_a_known_envelope():
    envelope = 2 + np.sin(TURN)
    areas = instantaneous_area(envelope * np.cos(50 * TURN), window=300, overlap=180)
    expected = [np.pi * (envelope[start : start + 300] ** 2).sum() for start in (0, 120, 240)]
    assert areas == pytest.approx(expected)


def test_flat_modes_keep_their_shape():
    areas = instantaneous_area(np.zeros((2, 3, 100)), window=40)
    np.testing.assert_array_equal(areas, np.zeros((2, 3, 2)))
    assert instantaneous_area(np.full(10, 2.0)) == pytest.approx([40 * np.pi])


@pytest.mark.parametrize(
    ("x", "options", "message"),
    [
        (TURN, {"window": 601}, "window must .* 1 to 600, got 601"),
        (TURN, {"window": 10, "overlap": 10}, "overlap must"),
        ([], {}, "x must"),
    ],
)
def test_bad_input(x, options, message):
    with pytest.raises(ValueError, match=message):
        instantaneous_area(x, **options)
