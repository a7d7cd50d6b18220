"""What a second thread gives, as a share of what it gives a control."""

import hashlib
import time
from collections.abc import Callable, Iterator
from functools import partial

import numpy as np

from epilib._bench._measurement import Measurement
from epilib._bench._meters import duration, sample, side_by_side, windows
from epilib._parallel import n_workers, run_blocks
from epilib._types import Floats
from epilib.datasets import Bonn
from epilib.decompose import Decomposition, ceemdan, emd, itd, vmd

_TARGET = 95
_REPEATS = 9  # two cores are both undisturbed less often than one is
_CONTROL_BLOCK, _CONTROL_BLOCKS = bytes(2**18), 256


def run(data: Bonn) -> Iterator[Measurement]:
    yield two_threads("EMD", partial(emd, n_modes=5), sample(data.signals, 250))
    yield two_threads("CEEMDAN", partial(ceemdan, n_trials=10), sample(data.signals, 32))
    yield two_threads("VMD of one-second windows", vmd, windows(data.signals, data.fs))
    yield two_threads("VMD of whole recordings", vmd, sample(data.signals, 250))
    yield two_threads("ITD", itd, data.signals)


def control(n_jobs: int) -> None:
    """Hash, which needs no lock and hardly any memory, to show what a second core can give."""

    def digest(start: int, stop: int) -> list[bytes]:
        return [hashlib.sha512(_CONTROL_BLOCK).digest() for _ in range(start, stop)]

    run_blocks(digest, _CONTROL_BLOCKS, n_jobs)


def machine_is_busy() -> bool:
    """Return whether other programs keep even a single thread from having a whole core."""
    wall, used = time.perf_counter(), time.thread_time()
    while (elapsed := time.perf_counter() - wall) < 0.2:
        pass
    return time.thread_time() - used < 0.8 * elapsed


def two_threads(name: str, method: Callable[..., Decomposition], x: Floats) -> Measurement:
    if n_workers(-1) < 2:
        return Measurement(name, None, "%", at_least=_TARGET, detail="There is only one core.")
    if machine_is_busy():
        return Measurement(name, None, "%", at_least=_TARGET, detail="The machine was busy.")
    method(x[:2], n_jobs=2)
    one, two, control_one, control_two = side_by_side(
        lambda: method(x, n_jobs=1),
        lambda: method(x, n_jobs=2),
        partial(control, 1),
        partial(control, 2),
        repeats=_REPEATS,
        clock=time.perf_counter,
    )
    same = np.array_equal(one.result.modes, two.result.modes)
    gain, most = one.seconds / two.seconds, control_one.seconds / control_two.seconds
    detail = (
        f"{gain:.2f}× against the control's {most:.2f}×. "
        f"{duration(two.seconds)} against {duration(one.seconds)} for {len(x):,} signals. "
        f"The modes {'are identical' if same else 'differ'}."
    )
    return Measurement(name, 100 * gain / most, "%", at_least=_TARGET, detail=detail)
