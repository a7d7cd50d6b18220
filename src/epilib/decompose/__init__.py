"""Decompositions of signals into modes, and the Hilbert analysis of those modes.

Every method takes one signal or a batch of shape (signals, samples) and returns a
:class:`Decomposition` whose modes and residual add up to the input. Any length comes back whole,
the result scales with the input, and its shape is the one asked for even when fewer modes exist.
"""

from epilib.decompose._base import Decomposition
from epilib.decompose._ceemdan import ceemdan
from epilib.decompose._eemd import eemd
from epilib.decompose._emd import emd, envelopes
from epilib.decompose._ewt import WaveletModes, ewt
from epilib.decompose._hilbert import hilbert_amplitude, hilbert_frequency, hilbert_spectrum
from epilib.decompose._itd import itd
from epilib.decompose._sift_ensemble import white_noise as white_noise
from epilib.decompose._spline import cubic_spline as cubic_spline
from epilib.decompose._tqwt import inverse_tqwt, tqwt, tqwt_coefficients, tqwt_responses
from epilib.decompose._vmd import VariationalModes, vmd

__all__ = [
    "Decomposition",
    "VariationalModes",
    "WaveletModes",
    "ceemdan",
    "eemd",
    "emd",
    "envelopes",
    "ewt",
    "hilbert_amplitude",
    "hilbert_frequency",
    "hilbert_spectrum",
    "inverse_tqwt",
    "itd",
    "tqwt",
    "tqwt_coefficients",
    "tqwt_responses",
    "vmd",
]
