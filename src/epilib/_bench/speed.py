"""The decompositions against other libraries, on one thread."""

import warnings
from collections.abc import Iterable, Iterator
from functools import partial

import numpy as np

from epilib._bench import _references as references
from epilib._bench._measurement import Measurement
from epilib._bench._meters import Timing, duration, peer, sample, side_by_side, windows
from epilib._types import Floats
from epilib.datasets import Bonn
from epilib.decompose import ceemdan, emd, itd, vmd


def _emd(data: Bonn) -> Iterator[Measurement]:
    return against_pyemd(data.signals)


def _quinn(data: Bonn) -> Iterator[Measurement]:
    yield against_quinn(sample(data.signals, 20))


def _ceemdan(data: Bonn) -> Iterator[Measurement]:
    yield against_pyemd_ceemdan(sample(data.signals, 5))


def _vmd(data: Bonn) -> Iterator[Measurement]:
    seconds = sample(windows(data.signals, data.fs), 100)
    whole = sample(data.signals[:, : data.signals.shape[1] // 2 * 2], 5)
    for what, x in (("one-second windows", seconds), ("whole recordings", whole)):
        for package, target in (("vmdpy", 200), ("vmdrs-py", 20), ("fast-vmdpy", 20)):
            yield against_vmd(what, x, package, target)


def _itd(data: Bonn) -> Iterator[Measurement]:
    yield against_pysdkit(sample(data.signals, 50))


PARTS = {"emd": _emd, "quinn": _quinn, "ceemdan": _ceemdan, "vmd": _vmd, "itd": _itd}


def against_pyemd(x: Floats) -> Iterator[Measurement]:
    """Time both with their defaults, epilib on the batch and on one signal at a time."""
    emd(x[0]), references.pyemd_modes(x[0], 1)
    batch, singly, theirs = side_by_side(
        lambda: emd(x),
        lambda: [emd(row).modes for row in x],
        lambda: [references.pyemd_modes(row) for row in x],
    )
    found = zip(batch.result.modes, batch.result.n_found, strict=True)
    for name, ours, modes in (
        ("EMD against PyEMD", batch, [padded[:count] for padded, count in found]),
        ("EMD against PyEMD, a signal at a time", singly, singly.result),
    ):
        work = _agreeing(x, modes, theirs.result, references.EMD_TOLERANCE)
        yield _ratio(name, 60, ours, theirs, len(x), f"Every IMF; {work}")


def against_quinn(x: Floats) -> Measurement:
    name = "EMD against Quinn's emd"
    if (library := peer("emd")) is None:
        return _absent(name, 10, "emd")

    def sift(row: Floats) -> Floats:
        with warnings.catch_warnings(action="ignore"):
            return library.sift.sift(row, max_imfs=5).T[:5]

    emd(x[0], 5, stop="quinn"), sift(x[0])
    ours, theirs = side_by_side(lambda: emd(x, 5, stop="quinn"), lambda: [sift(row) for row in x])
    work = f"Five IMFs under its stopping rule; {_correlated(ours.result.modes, theirs.result)}"
    return _ratio(name, 10, ours, theirs, len(x), work)


def against_pyemd_ceemdan(x: Floats, n_trials: int = 10) -> Measurement:
    """Give each signal its own call and seed, so that epilib too sifts the noise every time."""
    improved = partial(ceemdan, n_modes=6, n_trials=n_trials, variant="improved")
    improved(x[0], random_state=len(x))
    ours, theirs = side_by_side(
        lambda: [improved(row, random_state=seed).modes for seed, row in enumerate(x)],
        lambda: [references.pyemd_ceemdan_modes(row, 6, n_trials, i) for i, row in enumerate(x)],
    )
    work = (
        f"Six modes, the same {n_trials} realisations and stopping rule; "
        f"{_agreeing(x, ours.result, theirs.result, references.EMD_TOLERANCE)}"
    )
    return _ratio("CEEMDAN against PyEMD", 60, ours, theirs, len(x), work)


def against_vmd(what: str, x: Floats, package: str, target: float) -> Measurement:
    name = f"VMD of {what} against {package}"
    if (library := peer(package.replace("-", "_"))) is None:
        return _absent(name, target, package)
    one = partial(references.vmd_modes, library)
    vmd(x[0]), one(x[0, :32])
    ours, theirs = side_by_side(lambda: vmd(x), lambda: [one(row) for row in x])
    modes, counts = zip(*theirs.result, strict=True)
    work = (
        f"Mean iterations {ours.result.n_iter.mean():.0f} against {np.mean(counts):.0f}; "
        f"{_agreeing(x, ours.result.modes, modes, references.VMD_TOLERANCE)}"
    )
    return _ratio(name, target, ours, theirs, len(x), work)


def against_pysdkit(x: Floats) -> Measurement:
    name = "ITD against PySDKit"
    if (library := peer("pysdkit")) is None:
        return _absent(name, 100, "pysdkit")
    # It gives at most one component more than N_max, and then the baseline.
    decompose = library.ITD(N_max=4)
    itd(x[0]), decompose(x[0])
    ours, theirs = side_by_side(lambda: itd(x, 5), lambda: [decompose(row)[:-1] for row in x])
    work = (
        f"Mean components {ours.result.n_found.mean():.1f} against "
        f"{np.mean([len(modes) for modes in theirs.result]):.1f}; "
        f"{_correlated(ours.result.modes, theirs.result)}"
    )
    return _ratio(name, 100, ours, theirs, len(x), work)


def _ratio(
    name: str, target: float, ours: Timing, theirs: Timing, count: int, work: str
) -> Measurement:
    times = f"{duration(ours.seconds / count)} against {duration(theirs.seconds / count)} a signal"
    ratio = theirs.seconds / ours.seconds
    return Measurement(name, ratio, "×", at_least=target, detail=f"{times}. {work}.")


def _absent(name: str, target: float, package: str) -> Measurement:
    detail = f"{package} is absent; the extra epilib[bench] installs it."
    return Measurement(name, None, "×", at_least=target, detail=detail)


def _agreeing(x: Floats, ours: Iterable[Floats], theirs: Iterable[Floats], tolerance: float) -> str:
    differences = map(references.difference, x, ours, theirs)
    count = sum(difference <= tolerance for difference in differences)
    return f"{count} of {len(x)} signals agree to {tolerance:g} of their range"


def _correlated(ours: Floats, theirs: list[Floats]) -> str:
    values = np.concatenate(list(map(references.correlations, ours, theirs)))
    return f"median correlation of the modes {np.median(values):.3f} over {len(ours)} signals"
