"""What a reader waits for: the import, and each explorer's next picture in a kernel."""

import statistics
import subprocess
import sys
import time
from collections.abc import Iterator
from functools import partial
from timeit import timeit
from typing import Any

from epilib._bench._measurement import Measurement
from epilib._bench._meters import duration
from epilib.datasets import Bonn
from epilib.decompose import ceemdan, emd, ewt, itd, vmd
from epilib.viz import Explorer, all_explorers, extremes

_MOST_STATES = 13


def run(data: Bonn) -> Iterator[Measurement]:
    yield Measurement("import epilib", import_seconds("epilib"), "s", at_most=1)
    yield Measurement("import epilib.decompose", import_seconds("epilib.decompose"), "s")
    for method in (itd, emd, ceemdan, vmd, ewt):
        method(data.signals[0, :64])  # loads the compiled code
    for _, explorer in sorted(all_explorers().items()):
        yield next_picture(explorer, data)


def import_seconds(module: str) -> float:
    """Return the best of three wall times of an import in a new interpreter."""
    code = f"from time import perf_counter as now; t = now(); import {module}; print(now() - t)"
    return min(float(subprocess.check_output([sys.executable, "-c", code])) for _ in range(3))


def next_picture(explorer: Explorer, data: Bonn) -> Measurement:
    """Time computing and drawing each extreme state once, so that none comes from a cache."""
    start = time.process_time()
    explorer = explorer.fitted(data)
    calculate = explorer.calculator(data)

    def render(state: dict[str, Any]) -> bytes:
        return explorer.picture(calculate(state), data.simulated)

    render(explorer.start)
    first = time.process_time() - start
    states = extremes(explorer.controls)
    # timeit holds back the garbage collector, whose pauses depend on all else in the process.
    times = [
        timeit(partial(render, state), timer=time.process_time, number=1)
        for state in states[:: -(-len(states) // _MOST_STATES)]
    ]
    detail = (
        f"Median of {len(times)} states, of which the slowest takes {duration(max(times))}. "
        f"The first picture takes {duration(first)}."
    )
    name = f"Explorer {explorer.name}"
    return Measurement(name, statistics.median(times), "s", at_most=0.3, detail=detail)
