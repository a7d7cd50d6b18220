"""Ensemble empirical mode decomposition."""

from functools import partial

from numpy.typing import ArrayLike

from epilib._validation import check_int, check_real
from epilib.decompose._base import Decomposition
from epilib.decompose._sift_backends import Sifter, count_octaves, normalise, restore, trim
from epilib.decompose._sift_ensemble import MAX_NOISE, check_seed, ensemble_mean, white_noise
from epilib.io import check_signals


def eemd(
    x: ArrayLike,
    n_modes: int | None = 6,
    n_trials: int = 100,
    noise: float = 0.2,
    random_state: int | None = 0,
    backend: str = "epilib",
    *,
    stop: str = "pyemd",
    threshold: float | None = None,
    max_sifts: int | None = None,
    n_jobs: int | None = 1,
) -> Decomposition:
    """Average the EMD modes of many noisy copies of each signal (ensemble EMD).

    The noise puts extrema everywhere, so each mode keeps to one band of frequencies even where
    the signal has nothing in that band.

    Parameters
    ----------
    x : array_like of shape (samples,) or (signals, samples)
        One signal or a batch, in any unit.
    n_modes : int or None
        How many modes to return; those that do not exist are zero. None gives as many as any
        trial has, up to ``log2(samples)``.
    n_trials : int
        The number of noisy copies.
    noise : float
        The noise's standard deviation, as a share of the signal's.
    random_state : int or None
        The seed; None draws a new one. All signals of a batch get the same noise.
    backend : {"epilib", "pyemd"}
        What sifts the copies. The noise and the averaging are the same for both.
    stop, threshold, max_sifts
        The stopping rule, as in `emd`.
    n_jobs : int
        Threads; -1 is one for each core. The result does not depend on it.

    Returns
    -------
    Decomposition
        The modes, fastest first. They still hold the mean of the noise, whose size is
        ``noise / sqrt(n_trials)`` of the signal's. The residual holds its negative, so that the
        sum is the input.

    References
    ----------
    Wu and Huang (2009), Advances in Adaptive Data Analysis 1, 1–41.
    """
    x = check_signals(x)
    samples = x.shape[-1]
    room = count_octaves(samples) if n_modes is None else check_int("n_modes", n_modes, 1)
    n_trials = check_int("n_trials", n_trials, 1)
    noise = check_real("noise", noise, 0, MAX_NOISE)
    source = partial(white_noise, check_seed(random_state), samples)
    sifter = Sifter.checked(backend, stop, threshold, max_sifts)

    signals, peaks = normalise(x)
    gains = noise * signals.std(axis=1)
    modes, found, _ = ensemble_mean(sifter, signals, gains, source, n_trials, room, n_jobs)
    return restore(x, trim(modes, found) if n_modes is None else modes, peaks, found)
