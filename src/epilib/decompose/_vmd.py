"""Variational mode decomposition."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy import fft

from epilib._parallel import run_blocks
from epilib._types import Floats, Ints
from epilib._validation import check_choice, check_finite, check_int, check_real
from epilib.decompose import _vmd_kernel, _vmd_vmdpy
from epilib.decompose._base import Decomposition
from epilib.io import check_signals

# A block of about this many samples stays in the processor's cache from transform to inverse.
_BLOCK_SAMPLES = 2**15

# Anything smaller than this share of the signal's peak is rounding error.
_EMPTY = 1e-12


@dataclass(frozen=True, eq=False)
class VariationalModes(Decomposition):
    """The :class:`Decomposition` that :func:`vmd` returns.

    Attributes
    ----------
    centre_frequencies : ndarray of shape (..., n_modes)
        In cycles a sample: multiply by the sampling rate for hertz. Zero for padding.
    n_iter : ndarray of shape (...)
        How many iterations each signal took.
    converged : ndarray of bool, of shape (...)
        Whether the tolerance was met within the limit on iterations.
    """

    centre_frequencies: Floats
    n_iter: Ints
    converged: NDArray[np.bool_]


def vmd(
    x: ArrayLike,
    n_modes: int = 4,
    alpha: float = 2000,
    backend: str = "epilib",
    *,
    tau: float = 0.0,
    init: str | ArrayLike = "uniform",
    dc: bool = False,
    tol: float = 1e-13,
    max_iter: int = 500,
    random_state: int = 0,
    n_jobs: int = 1,
) -> VariationalModes:
    """Split signals into narrow bands by variational mode decomposition.

    In turn, each mode becomes a band-pass filtered copy of what the others leave, and its centre
    frequency moves to the centre of gravity of its power spectrum.

    Parameters
    ----------
    x : array-like of shape (samples,) or (signals, samples)
        The signals.
    n_modes : int
        The number of modes, K.
    alpha : float
        The penalty on bandwidth. The filter is ``1 / (1 + alpha * (f - centre)**2)`` with ``f`` in
        cycles a sample, as in vmdpy. Texts that write 2α in this formula mean half this value.
    backend : {"epilib", "vmdpy"}
        The compiled kernel, or vmdpy. The latter takes only ``init="uniform"`` or ``"zero"`` and
        ``max_iter=500``.
    tau : float
        The step of the Lagrange multiplier, from 0 to 2. At 0 the residual takes up noise; above
        0 it is driven towards zero.
    init : {"uniform", "zero", "random"} or array-like of shape (n_modes,)
        The first centre frequencies: ``k / (2 K)``, all zero, log-uniform at random, or the given
        ones in cycles a sample.
    dc : bool
        Whether to hold the first mode's centre frequency at zero.
    tol : float
        Stop when the energy of an iteration's change to the modes is at most this share of the
        signal's energy about its mean.
    max_iter : int
        The limit on iterations. Small values show the centre frequencies on their way.
    random_state : int
        The seed for ``init="random"``. Every signal of a batch gets the same start.
    n_jobs : int
        How many threads share a batch; -1 uses every core.

    Returns
    -------
    VariationalModes
        The modes in the order of their first centre frequencies. That is usually slow to fast at
        the end too, but modes can overtake each other. A constant signal has no modes.

    References
    ----------
    Dragomiretskiy and Zosso (2014). Variational mode decomposition. IEEE Trans. Signal Process.
    62(3), 531–544. doi:10.1109/TSP.2013.2288675

    Examples
    --------
    >>> t = np.arange(500)
    >>> x = np.cos(2 * np.pi * 0.05 * t) + np.cos(2 * np.pi * 0.2 * t)
    >>> vmd(x, n_modes=2).centre_frequencies.round(2)
    array([0.05, 0.2 ])
    """
    x = check_signals(x, min_samples=4)
    n_samples = x.shape[-1]
    n_modes = check_int("n_modes", n_modes, 1)
    alpha = check_real("alpha", alpha, 0, open_low=True)
    check_choice("backend", backend, ("epilib", "vmdpy"))
    tau = check_real("tau", tau, 0, 2)
    dc = bool(check_choice("dc", dc, (False, True)))
    tol = check_real("tol", tol, 0, 1, open_high=True)
    max_iter = check_int("max_iter", max_iter, 1)
    first = _first_centres(init, n_modes, n_samples, check_int("random_state", random_state, 0))
    if dc:
        first[0] = 0.0
    if backend == "vmdpy":
        if not isinstance(init, str) or init == "random":
            raise ValueError(f"init must be 'uniform' or 'zero' with vmdpy, got {init!r}")
        if max_iter != _vmd_vmdpy.MAX_ITER:
            raise ValueError(f"max_iter must be {_vmd_vmdpy.MAX_ITER} with vmdpy, got {max_iter}")

    rows = np.atleast_2d(x)
    modes = np.empty((len(rows), n_modes, n_samples))
    residual = np.empty_like(rows)
    centres = np.tile(first, (len(rows), 1))
    n_found, n_iter = np.zeros((2, len(rows)), dtype=np.int64)
    converged = np.ones(len(rows), dtype=np.bool_)

    def work(start: int, stop: int) -> None:
        block = slice(start, stop)
        peak = np.abs(rows[block]).max(axis=1)
        unit = rows[block] / np.where(peak > 0, peak, 1.0)[:, None]  # so that squares stay in range
        flat = np.ptp(unit, axis=1) <= _EMPTY
        unit[flat] = 0.0
        found = modes[block]
        if backend == "epilib":
            spectra = fft.dct(unit, overwrite_x=True)
            limits = tol * np.square(spectra[:, 1:]).sum(axis=1)
            outputs = found, centres[block], n_iter[block], converged[block]
            _vmd_kernel.iterate(spectra, limits, alpha, tau, dc, max_iter, *outputs)
            found = fft.idct(found, overwrite_x=True)
        else:
            found[flat] = 0.0
            for i in np.flatnonzero(~flat):
                found[i], centres[start + i], n_iter[start + i] = _vmd_vmdpy.decompose(
                    unit[i], n_modes, alpha, tau, dc, str(init), tol
                )
            converged[block] = n_iter[block] < _vmd_vmdpy.MAX_ITER - 1
        n_found[block] = _move_empty_last(found, centres[block])
        np.multiply(found, peak[:, None, None], out=modes[block])
        np.subtract(rows[block], modes[block].sum(axis=1), out=residual[block])

    run_blocks(work, len(rows), n_jobs, max_rows=max(1, _BLOCK_SAMPLES // n_samples))
    batch = x.shape[:-1]
    return VariationalModes(
        modes.reshape(*batch, n_modes, n_samples),
        residual.reshape(x.shape),
        n_found.reshape(batch),
        centres.reshape(*batch, n_modes),
        n_iter.reshape(batch),
        converged.reshape(batch),
    )


def _first_centres(init: str | ArrayLike, n_modes: int, n_samples: int, seed: int) -> Floats:
    """Return the centre frequencies that the iteration starts from."""
    if not isinstance(init, str):
        given = check_finite(init, "init").copy()
        if given.shape != (n_modes,) or given.min() < 0 or given.max() > 0.5:
            raise ValueError(
                f"init must be 'uniform', 'zero', 'random', or {n_modes} frequencies from 0 to 0.5 "
                f"cycles a sample, got {init!r}"
            )
        return given
    check_choice("init", init, ("uniform", "zero", "random"))
    if init == "random":
        logs = np.random.default_rng(seed).uniform(np.log(1 / n_samples), np.log(0.5), n_modes)
        return np.sort(np.exp(logs))
    return np.arange(n_modes, dtype=np.float64) * (0.5 / n_modes if init == "uniform" else 0.0)


def _move_empty_last(modes: Floats, centres: Floats) -> Ints:
    """Turn modes that hold nothing into padding, in place, and count the others."""
    real = np.einsum("rkt,rkt->rk", modes, modes) > _EMPTY**2 * modes.shape[-1]
    for row in np.flatnonzero(~real.all(axis=1)):
        for values in (modes[row], centres[row]):
            kept = values[real[row]]
            values[: len(kept)] = kept
            values[len(kept) :] = 0.0
    return real.sum(axis=1)
