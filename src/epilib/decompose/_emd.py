"""Empirical mode decomposition."""

import numpy as np
from numpy.typing import ArrayLike

from epilib._parallel import run_blocks
from epilib._types import Floats
from epilib._validation import check_int
from epilib.decompose._base import Decomposition
from epilib.decompose._growing import GrowingModes
from epilib.decompose._sift_backends import Sifter, count_octaves, normalise, trim
from epilib.decompose._sift_envelopes import envelope_rows
from epilib.io import check_signals

# Rows are taken in blocks of about this many samples, which stay in the processor's cache.
_BLOCK_SAMPLES = 2**15
_SPARE_MODES = 4


def emd(
    x: ArrayLike,
    n_modes: int | None = None,
    backend: str = "epilib",
    *,
    stop: str = "pyemd",
    threshold: float | None = None,
    max_sifts: int | None = None,
    plateau: str = "even",
    n_jobs: int | None = 1,
) -> Decomposition:
    """Split signals into intrinsic mode functions by empirical mode decomposition (EMD).

    One *sift* subtracts the mean of the upper and lower `envelopes`. Sifting repeats until the
    stopping rule holds, and what remains is a mode. The next mode is sifted from the signal less
    the modes so far, until fewer than three extrema are left.

    Parameters
    ----------
    x : array_like of shape (samples,) or (signals, samples)
        One signal or a batch, in any unit.
    n_modes : int, optional
        How many modes to return; those that do not exist are zero. By default, as many as the
        signal with the most has, and at least one.
    backend : {"epilib", "pyemd"}
        Compiled code, or the PyEMD package, which has the rules "pyemd" and "fixed" only.
    stop : {"pyemd", "sd", "extrema", "fixed", "rilling", "quinn"}
        When to stop sifting a mode. SD is the energy of the mean that a sift removed, divided by
        the energy before that sift.

        - "sd": SD is below `threshold` (0.2).
        - "extrema": the numbers of extrema and of zero crossings differ by at most one.
        - "pyemd": both of these, and no maximum was negative and no minimum positive. This is
          PyEMD's default without its thresholds that depend on the unit.
        - "fixed": after exactly `max_sifts` sifts.
        - "rilling": as "extrema", and the envelopes' mean is within `threshold` (0.05) of half
          their distance at 95 % of the samples, and within ten times that at all of them.
        - "quinn": as "sd", but divided by the energy after the sift, with a `threshold` of 0.1.
          This is the default of Quinn's ``emd`` package.
    threshold : float, optional
        Replaces the rule's own threshold. Smaller values sift for longer.
    max_sifts : int, optional
        The most sifts that one mode gets: by default 10 for "fixed", 999 for "pyemd" (as in
        PyEMD) and 1000 for the other rules.
    plateau : {"even", "up"}
        A run of equal samples is one extremum, at its middle. Where that falls between two
        samples, "even" takes the even index, as PyEMD does, and "up" the later one, as MATLAB's
        ``round`` does. Integer recordings have many such runs, and the choice can change every
        mode.
    n_jobs : int
        Threads that share the signals of a batch; -1 is one for each core.

    Returns
    -------
    Decomposition
        The modes, fastest first, the residual, and the number of real modes.

    References
    ----------
    Huang et al. (1998), Proc. R. Soc. Lond. A 454, 903–995.

    Rilling, Flandrin and Gonçalvès (2003), On empirical mode decomposition and its algorithms,
    IEEE-EURASIP Workshop on Nonlinear Signal and Image Processing.

    Examples
    --------
    >>> import numpy as np
    >>> t = np.arange(1000)
    >>> emd(np.sin(t / 2) + np.sin(t / 20), 2).modes.shape
    (2, 1000)
    """
    x = check_signals(x)
    sifter = Sifter.checked(backend, stop, threshold, max_sifts, plateau)
    if n_modes is not None:
        return _emd(x, check_int("n_modes", n_modes, 1), sifter, n_jobs, padded=True)

    room = count_octaves(x.shape[-1]) + _SPARE_MODES
    result = _emd(x, room, sifter, n_jobs, padded=False)
    if result.n_found.max() == room:  # very long sifting splits a signal finer than into octaves
        del result
        result = _emd(x, 3 * room, sifter, n_jobs, padded=False)
    return result


def _emd(
    x: Floats, room: int, sifter: Sifter, n_jobs: int | None, *, padded: bool
) -> Decomposition:
    """Find at most ``room`` modes, and return that many or just those that some signal has."""
    rows = np.atleast_2d(x)
    count, samples = rows.shape
    residual, found = np.empty_like(rows), np.zeros(count, np.int64)

    def sift(block: slice, out: Floats) -> Floats:
        signals, peaks = normalise(rows[block])
        sifter.add_plain_modes(signals, out, found[block])
        used = out[:, : found[block].max()]
        used *= peaks[:, :, None]
        np.subtract(rows[block], used.sum(axis=1), out=residual[block])
        return used

    def fill(start: int, stop: int) -> None:
        sift(slice(start, stop), modes[start:stop])

    def grow(start: int, stop: int) -> None:
        growing.put(start, sift(slice(start, stop), np.zeros((stop - start, room, samples))))

    max_rows = max(1, _BLOCK_SAMPLES // samples)
    if padded or count == 1:
        modes = np.zeros((count, room, samples))
        run_blocks(fill, count, n_jobs, max_rows=max_rows)
        modes = modes if padded else trim(modes, found)
    else:
        growing = GrowingModes(count, room, samples)
        run_blocks(grow, count, n_jobs, max_rows=max_rows)
        modes = growing.finish()
    batch = x.shape[:-1]
    return Decomposition(
        modes.reshape(*batch, -1, samples), residual.reshape(x.shape), found.reshape(batch)
    )


def envelopes(x: ArrayLike) -> tuple[Floats, Floats]:
    """Return the upper and lower envelope that `emd` sifts with.

    They are cubic splines through the maxima and through the minima. A plateau counts once, at
    its middle, and two extrema of each kind are mirrored beyond each end. A signal with fewer than
    three extrema is a trend, and both its envelopes are the signal itself.

    Parameters
    ----------
    x : array_like of shape (samples,) or (signals, samples)
        One signal or a batch.

    Returns
    -------
    upper, lower : ndarray
        Each has the shape of `x`.
    """
    x = check_signals(x)
    signals, peaks = normalise(x)
    upper, lower = np.empty_like(signals), np.empty_like(signals)
    envelope_rows(signals, upper, lower)
    return (upper * peaks).reshape(x.shape), (lower * peaks).reshape(x.shape)
