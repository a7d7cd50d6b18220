"""Complete ensemble empirical mode decomposition with adaptive noise."""

import numpy as np
from numpy.typing import ArrayLike

from epilib._validation import check_choice, check_int, check_real
from epilib.decompose._base import Decomposition
from epilib.decompose._sift_backends import Sifter, count_octaves, normalise, restore, trim
from epilib.decompose._sift_ensemble import MAX_NOISE, NoiseModes, check_seed, ensemble_mean
from epilib.decompose._sift_envelopes import has_mode
from epilib.io import check_signals


def ceemdan(
    x: ArrayLike,
    n_modes: int | None = 6,
    n_trials: int = 500,
    noise: float = 0.2,
    random_state: int | None = 0,
    backend: str = "epilib",
    *,
    variant: str = "torres",
    stop: str = "pyemd",
    threshold: float | None = None,
    max_sifts: int | None = None,
    n_jobs: int | None = 1,
) -> Decomposition:
    """Decompose signals by complete ensemble EMD with adaptive noise (CEEMDAN).

    Modes are found one at a time. Each is an average over noisy copies of what the earlier modes
    left, and the noise for a later mode is itself a later mode of white noise.

    Parameters
    ----------
    x : array_like of shape (samples,) or (signals, samples)
        One signal or a batch, in any unit.
    n_modes : int or None
        How many modes to return; those that do not exist are zero. None goes on until fewer than
        three extrema are left, up to ``2 log2(samples)`` modes.
    n_trials : int
        The number of noisy copies.
    noise : float
        The noise's standard deviation, as a share of that of the signal being sifted.
    random_state : int or None
        The seed; None draws a new one. All signals of a batch get the same noise.
    backend : {"epilib", "pyemd"}
        What sifts the copies. The noise and the averaging are the same for both.
    variant : {"torres", "improved"}
        With "torres", mode k is the mean first mode of the copies. Their noise is white for
        k = 1 and then mode k - 1 of white noise, always scaled to the level `noise`.
        With "improved" (Colominas et al.), the copies' mean *local mean* is what mode k leaves.
        Their noise is mode k of white noise, scaled to the level `noise` for k = 1 and left to
        weaken after that. PyEMD's ``CEEMDAN`` class is close to this variant.
    stop, threshold, max_sifts
        The stopping rule, as in `emd`.
    n_jobs : int
        Threads; -1 is one for each core. The result does not depend on it.

    Returns
    -------
    Decomposition
        The modes, fastest first, the residual, and the number of real modes.

    Notes
    -----
    The modes of the noise are computed once for a batch. For signals of up to 16,384 samples they
    are also kept for the next call with the same settings, if they fit in 128 MiB. Otherwise they
    are sifted again for each mode, so that memory does not grow with `n_trials`.

    References
    ----------
    Torres, Colominas, Schlotthauer and Flandrin (2011), IEEE ICASSP, 4144–4147.

    Colominas, Schlotthauer and Torres (2014), Biomed. Signal Process. Control 14, 19–29.
    """
    x = check_signals(x)
    samples = x.shape[-1]
    room = 2 * count_octaves(samples) if n_modes is None else check_int("n_modes", n_modes, 1)
    n_trials = check_int("n_trials", n_trials, 1)
    noise = check_real("noise", noise, 0, MAX_NOISE)
    seed = check_seed(random_state)
    improved = check_choice("variant", variant, ("torres", "improved")) == "improved"
    sifter = Sifter.checked(backend, stop, threshold, max_sifts)

    orders, unit_below = (range(1, room + 1), 2) if improved else (range(room), room)
    stages = NoiseModes(sifter, seed, n_trials, samples, orders, unit_below).stages(n_jobs)
    rest, peaks = normalise(x)
    modes, found = np.zeros((len(rest), room, samples)), np.zeros(len(rest), np.int64)
    active = np.arange(len(rest))
    for k, stage in enumerate(stages):
        active = active[has_mode(rest[active]) > 0]
        if len(active) == 0:
            break
        signals = rest[active]
        gains = noise * signals.std(axis=1)
        first, real, mean_noise = ensemble_mean(sifter, signals, gains, stage, n_trials, 1, n_jobs)
        mode = first[:, 0]
        if improved:  # a copy's local mean is the signal plus its noise less its first mode
            mode -= gains[:, None] * mean_noise
        active, mode = active[real > 0], mode[real > 0]
        modes[active, k] = mode
        rest[active] -= mode
        found[active] += 1
    return restore(x, trim(modes, found) if n_modes is None else modes, peaks, found)
