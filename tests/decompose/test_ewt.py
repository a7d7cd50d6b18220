import numpy as np
import pytest
from ewtpy.ewtpy import EWT1D, EWT_Meyer_FilterBank
from numpy.testing import assert_allclose

from epilib.decompose import ewt

TONES = np.cos(2 * np.pi * np.outer([0.05, 0.2, 0.4], np.arange(400) + 0.5)) * [[1], [2], [0.5]]


@pytest.mark.parametrize("smoothing", [1, 5, 10])
def test_boundaries_lie_midway_between_tones(smoothing):
    result = ewt(TONES.sum(axis=0) + 0.3, 6, smoothing=smoothing)
    assert result.n_found == 4
    assert_allclose(result.boundaries, [0.025, 0.125, 0.3, 0.5, 0.5])
    assert_allclose(result.modes[:4], [np.full(400, 0.3), *TONES], atol=1e-10)


def test_a_tone_on_a_boundary_is_shared_equally():
    assert_allclose(ewt(TONES[1], 2, boundaries=[0.2]).modes, [TONES[1] / 2] * 2, atol=1e-12)


def test_separation_skips_a_close_neighbour():
    x = np.array([3, 2, 1]) @ np.cos(2 * np.pi * np.outer([0.1, 0.11, 0.3], np.arange(400)))
    assert_allclose(ewt(x, 3, smoothing=1).boundaries, [0.05, 0.105])
    assert_allclose(ewt(x, 3, smoothing=1, separation=10).boundaries, [0.05, 0.2])


@pytest.mark.filterwarnings("ignore::DeprecationWarning")
@pytest.mark.parametrize("source", ["simulated", "bonn"])
def test_against_ewtpy(request, source):
    signals = request.getfixturevalue(source).signals
    for x in signals[:: len(signals) // 5, :4096]:
        edges = EWT1D(x, 5)[2]
        # The same peaks. ewtpy counts bins from 1 and leaves its average half a bin off centre.
        in_bins = edges / (2 * np.pi) * 4096 - [1.25, 1.5, 1.5, 1.5]
        assert_allclose(ewt(x, 5).boundaries * 4096, in_bins)

        # The same filters, except that ewtpy's last one also falls towards the Nyquist frequency.
        expected = filtered_twice(x, edges)
        modes = ewt(x, 5, boundaries=edges / (2 * np.pi)).modes
        assert_allclose(modes[:4], expected[:4], atol=1e-10 * np.ptp(x))


def filtered_twice(x, edges):
    """The mirrored signal after analysis and synthesis with ewtpy's filters."""
    filters = EWT_Meyer_FilterBank(edges, 2 * len(x)).T
    return np.fft.ifft(filters**2 * np.fft.fft(np.r_[x, x[::-1]])).real[:, : len(x)]


@pytest.mark.parametrize(
    "options",
    [
        {"smoothing": 0},
        {"separation": 0},
        {"boundaries": [0.1]},
        {"boundaries": [0.2, 0.1]},
        {"boundaries": [4, 8]},
    ],
)
def test_impossible_parameters(options):
    with pytest.raises(ValueError, match=f"{next(iter(options))} must"):
        ewt(TONES[0], 3, **options)


@pytest.mark.parametrize("scale", [1, 1e-6, 3.7])
def test_rounding_error_makes_no_peaks(scale):
    assert ewt(scale * np.resize([1, -1], 126), 3).n_found == 1
