"""Two threads against one, by the wall clock."""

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

_TARGET = 1.8
_REPEATS = 9  # two cores are both undisturbed less often than one is


def run(data: Bonn) -> Iterator[Measurement]:
    yield two_threads("EMD", partial(emd, n_modes=5), data.signals)
    yield two_threads("CEEMDAN", partial(ceemdan, n_trials=10), sample(data.signals, 64))
    yield two_threads("VMD of one-second windows", vmd, windows(data.signals, data.fs))
    yield two_threads("VMD of whole recordings", vmd, sample(data.signals, 250))
    yield two_threads("ITD", itd, data.signals)
    yield ceiling()


def ceiling() -> Measurement:
    """Time work that shares nothing, to show what this machine's second core can give."""
    block = bytes(2**18)

    def digest(start: int, stop: int) -> list[bytes]:
        return [hashlib.sha512(block).digest() for _ in range(start, stop)]

    one, two = side_by_side(
        partial(run_blocks, digest, 1024, 1),
        partial(run_blocks, digest, 1024, 2),
        repeats=_REPEATS,
        clock=time.perf_counter,
    )
    detail = "Hashing, which needs no lock and hardly any memory."
    return Measurement("Control", one.seconds / two.seconds, "×", detail=detail)


def machine_is_busy() -> bool:
    """Return whether other programs keep even a single thread from having a whole core."""
    wall, used = time.perf_counter(), time.thread_time()
    while (elapsed := time.perf_counter() - wall) < 0.2:
        pass
    return time.thread_time() - used < 0.8 * elapsed


def two_threads(name: str, method: Callable[..., Decomposition], x: Floats) -> Measurement:
    if n_workers(-1) < 2:
        return Measurement(name, None, "×", at_least=_TARGET, detail="There is only one core.")
    if machine_is_busy():
        return Measurement(name, None, "×", at_least=_TARGET, detail="The machine was busy.")
    method(x[:2], n_jobs=2)
    one, two = side_by_side(
        lambda: method(x, n_jobs=1),
        lambda: method(x, n_jobs=2),
        repeats=_REPEATS,
        clock=time.perf_counter,
    )
    same = np.array_equal(one.result.modes, two.result.modes)
    detail = (
        f"{duration(two.seconds)} against {duration(one.seconds)} for {len(x):,} signals. "
        f"The modes {'are identical' if same else 'differ'}."
    )
    return Measurement(name, one.seconds / two.seconds, "×", at_least=_TARGET, detail=detail)
