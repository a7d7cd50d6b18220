"""Timing, memory and samples, measured in the same way for every suite."""

import importlib
import importlib.util
import time
import tracemalloc
from collections.abc import Callable
from types import ModuleType
from typing import Any, NamedTuple

import numpy as np

from epilib._types import Floats

# A call that takes longer than this is not repeated: noise is then a small share of its time.
_LONG_SECONDS = 2.0


class Timing(NamedTuple):
    """The shortest time that a call took, and what it returned."""

    seconds: float
    result: Any


def side_by_side(
    *calls: Callable[[], Any], repeats: int = 3, clock: Callable[[], float] = time.process_time
) -> list[Timing]:
    """Time the calls in turn, ``repeats`` times over, and keep the best time of each.

    Taking turns shares any drift of the machine among them. Warm each call up first.
    """
    timings = [Timing(np.inf, None)] * len(calls)
    for turn in range(repeats):
        for i, call in enumerate(calls):
            best = timings[i].seconds
            if turn == 0 or best < _LONG_SECONDS:
                timings[i] = Timing(best, None)  # frees the last result
                start = clock()
                timings[i] = Timing(result=call(), seconds=min(best, max(clock() - start, 1e-9)))
    return timings


def peak_memory(call: Callable[[], Any]) -> float:
    """Return the most memory, in MB, that Python, NumPy and numba held for a call at one time."""
    tracemalloc.start()
    try:
        call()
        return tracemalloc.get_traced_memory()[1] / 1e6
    finally:
        tracemalloc.stop()


def sample(rows: Floats, count: int) -> Floats:
    """Return at most ``count`` evenly spaced rows, so that all five sets take part."""
    count = min(count, len(rows))
    return rows[(2 * np.arange(count) + 1) * len(rows) // (2 * count)]


def windows(signals: Floats, fs: float) -> Floats:
    """Cut signals into windows of about a second, of an even length since vmdpy needs one."""
    length = 2 * round(fs / 2)
    return signals[:, : signals.shape[1] // length * length].reshape(-1, length)


def peer(name: str) -> ModuleType | None:
    """Import a library to compare with, or return None if it is not installed."""
    return importlib.import_module(name) if importlib.util.find_spec(name) else None


def duration(seconds: float) -> str:
    """Write a time with three digits and a fitting unit."""
    for unit, size in (("s", 1.0), ("ms", 1e-3)):
        if seconds >= 0.9995 * size:
            return f"{seconds / size:.3g} {unit}"
    return f"{seconds * 1e6:.3g} µs"
