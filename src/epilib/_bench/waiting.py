"""What a reader waits for: the import, and each explorer's next picture."""

import itertools
import subprocess
import sys
import time
from collections.abc import Iterator
from functools import partial
from timeit import timeit

from epilib._bench._measurement import Measurement
from epilib._bench._meters import duration
from epilib.datasets import Bonn
from epilib.decompose import ceemdan, emd, ewt, itd, vmd
from epilib.viz import Explorer, Slider, State, all_explorers


def run(data: Bonn) -> Iterator[Measurement]:
    yield Measurement("import epilib", import_seconds("epilib"), "s", at_most=1)
    yield Measurement("import epilib.decompose", import_seconds("epilib.decompose"), "s")
    for method in (itd, emd, ceemdan, vmd, ewt):
        method(data.signals[0, :64])  # loads the compiled code
    for _, explorer in sorted(all_explorers().items()):
        yield slowest_state(explorer, data)


def import_seconds(module: str) -> float:
    """Return the best of three wall times of an import in a new interpreter."""
    code = f"from time import perf_counter as now; t = now(); import {module}; print(now() - t)"
    return min(float(subprocess.check_output([sys.executable, "-c", code])) for _ in range(3))


def demanding_states(explorer: Explorer) -> list[State]:
    """Return the new states that set every slider to an end, with each entry of each list.

    Cost rises or falls along a slider, but the entries of a list have no order. Lists are varied
    one at a time.
    """
    controls = list(explorer.controls.values())
    states: set[State] = set()
    ends = [
        (0, len(control.values) - 1) if isinstance(control, Slider) else (control.start,)
        for control in controls
    ]
    for corner in itertools.product(*ends):
        states.add(corner)
        for i, control in enumerate(controls):
            if not isinstance(control, Slider):
                states.update(
                    (*corner[:i], j, *corner[i + 1 :]) for j in range(len(control.values))
                )
    return sorted(states - {explorer.start})


def slowest_state(explorer: Explorer, data: Bonn) -> Measurement:
    """Time computing and drawing each demanding state once, so that none comes from a cache."""
    start = time.process_time()
    render = explorer.renderer(data)
    render(explorer.start)
    first = time.process_time() - start
    # timeit holds back the garbage collector, whose pauses depend on all else in the process.
    times = [
        timeit(partial(render, state), timer=time.process_time, number=1)
        for state in demanding_states(explorer)
    ]
    detail = (
        f"Slowest of {len(times)} of its {len(explorer.states())} states. "
        f"The first picture takes {duration(first)}."
    )
    name = f"Explorer {explorer.name}"
    return Measurement(name, max(times, default=None), "s", at_most=0.3, detail=detail)
