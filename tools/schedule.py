"""The order in which notebooks run, and running several at once."""

import os
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import FIRST_COMPLETED, Future, ProcessPoolExecutor, wait
from typing import TypeVar

from joblib import cpu_count

T = TypeVar("T")

# Much of a notebook uses one core, so two side by side waste less than one with all the cores.
_LANES = 2


def _comes_after(name: str, other: str) -> bool:
    """Say whether a notebook reuses what another leaves in the cache."""
    return other == f"{name}_audit" or (name == "scoreboard" and other.endswith("_audit"))


def in_order(names: Iterable[str]) -> list[str]:
    """Put the long notebooks first, so that the short ones fill the gaps at the end."""

    def rank(name: str) -> int:
        if name == "arena" or name.endswith("_audit"):
            return 0
        return 2 if name == "scoreboard" else 1

    return sorted(names, key=lambda name: (rank(name), name))


def _share_cores(cores: int) -> None:
    """Set what ``n_jobs=-1`` and BLAS may use in the kernels that this process starts."""
    for variable in ("LOKY_MAX_CPU_COUNT", "OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS"):
        os.environ[variable] = str(cores)


def run_all(work: Callable[[str], T], names: Iterable[str]) -> Iterator[tuple[str, Future[T]]]:
    """Call ``work(name)`` for each notebook, and yield each name with its result as it ends."""
    waiting = in_order(names)
    lanes = min(_LANES, cpu_count(), len(waiting))
    running: dict[Future[T], str] = {}
    with ProcessPoolExecutor(
        lanes, initializer=_share_cores, initargs=(cpu_count() // lanes,)
    ) as pool:
        while waiting or running:
            unfinished = [*waiting, *running.values()]
            ready = [n for n in waiting if not any(_comes_after(n, other) for other in unfinished)]
            for name in ready[: lanes - len(running)]:
                waiting.remove(name)
                running[pool.submit(work, name)] = name
            for future in wait(running, return_when=FIRST_COMPLETED).done:
                yield running.pop(future), future
