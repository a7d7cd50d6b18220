"""The result that every decomposition returns."""

from dataclasses import dataclass

from epilib._types import Floats, Ints


@dataclass(frozen=True, eq=False)
class Decomposition:
    """Modes and a residual that add up to the signal.

    Attributes
    ----------
    modes : ndarray of shape (..., n_modes, samples)
        The components. When fewer exist than were asked for, the last ones are zero.
    residual : ndarray of shape (..., samples)
        What is left, so that ``modes.sum(-2) + residual`` is the input.
    n_found : ndarray of shape (...)
        How many of each signal's modes are real and not padding.
    """

    modes: Floats
    residual: Floats
    n_found: Ints
