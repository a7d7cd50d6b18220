"""How closely the decompositions agree with the reference libraries, on many signals."""

import warnings
from collections.abc import Iterator

import numpy as np
import vmdpy

from epilib._bench import _references as references
from epilib._bench._measurement import Measurement
from epilib._bench._meters import peer, sample, windows
from epilib._types import Floats
from epilib.datasets import Bonn
from epilib.decompose import emd, ewt, inverse_tqwt, tqwt_coefficients, vmd

DEFAULT = False


def run(data: Bonn) -> Iterator[Measurement]:
    seconds = sample(windows(data.signals, data.fs), 1000)
    even = data.signals[:, : data.signals.shape[1] // 2 * 2]
    yield emd_agreement("recordings", data.signals)
    yield emd_agreement("one-second windows", seconds)
    yield vmd_agreement("recordings", sample(even, 100))
    yield vmd_agreement("one-second windows", seconds)
    yield ewt_agreement(sample(even, 100))
    yield from tqwt_errors(data.signals)


def emd_agreement(what: str, x: Floats) -> Measurement:
    differences = []
    for row in x:
        ours = emd(row, 5)
        theirs = references.pyemd_modes(row)[:5]
        differences.append(references.difference(row, ours.modes[: ours.n_found], theirs))
    return _share(f"EMD of {what} equals PyEMD's", differences, references.EMD_TOLERANCE)


def vmd_agreement(what: str, x: Floats) -> Measurement:
    """Also look at what is left of each difference without its two known causes."""
    differences, left, at_limit = [], 0.0, 0
    for row in x:
        theirs, count = references.vmd_modes(vmdpy, row)
        ours = vmd(row)
        differences.append(references.difference(row, ours.modes, theirs))
        at_limit += differences[-1] > references.VMD_TOLERANCE and not ours.converged
        # vmdpy returns its last iterate but one, with a term at the Nyquist frequency added.
        signs = (-1.0) ** np.arange(len(row))
        extra = (theirs - vmd(row, tol=0, max_iter=count - 1).modes) * signs
        left = max(left, np.ptp(extra, axis=1).max() / np.ptp(row))
    remark = f" Of the rest, {at_limit} did not converge." if at_limit else ""
    remark += (
        " At the same iteration and without vmdpy's Nyquist term, no signal differs by more than "
        f"{left:.0e}."
    )
    return _share(f"VMD of {what} equals vmdpy's", differences, references.VMD_TOLERANCE, remark)


def ewt_agreement(x: Floats) -> Measurement:
    name = "EWT picks the same peaks as ewtpy"
    if (library := peer("ewtpy")) is None:
        return Measurement(name, None, "%", detail="ewtpy is absent.")
    with warnings.catch_warnings(action="ignore", category=DeprecationWarning):
        theirs = np.array([library.EWT1D(row, 5)[2] for row in x]) / (2 * np.pi)
    # ewtpy counts bins from 1 and leaves its moving average half a bin off centre.
    offsets = (theirs - ewt(x, 5).boundaries) * x.shape[1]
    same = np.isclose(offsets, [1.25, 1.5, 1.5, 1.5]).all(axis=1)
    return Measurement(name, 100 * same.mean(), "%", detail=f"{same.sum()} of {len(x)} recordings.")


def tqwt_errors(x: Floats) -> Iterator[Measurement]:
    bands = tqwt_coefficients(x, 10)
    energy = sum(np.sum(band**2, axis=1) for band in bands) / np.sum(x**2, axis=1)
    error = np.abs(inverse_tqwt(bands, x.shape[1]) - x).max(axis=1) / np.ptp(x, axis=1)
    detail = f"The largest of {len(x)} recordings, with ten levels."
    for name, values in (("energy", np.abs(energy - 1)), ("inverse", error)):
        yield Measurement(
            f"Relative error of TQWT's {name}", values.max(), at_most=1e-10, detail=detail
        )


def _share(name: str, differences: list[float], tolerance: float, remark: str = "") -> Measurement:
    close = np.array(differences) <= tolerance
    detail = (
        f"{close.sum():,} of {len(close):,} signals are within {tolerance:g} of their range; the "
        f"median difference is {np.median(differences):.0e}.{remark}"
    )
    return Measurement(name, 100 * close.mean(), "%", at_least=95, detail=detail)
