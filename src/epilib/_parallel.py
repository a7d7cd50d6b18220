"""Threads: for compiled code that releases the GIL, and those of BLAS."""

import threading
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from numbers import Integral
from typing import TypeVar

from threadpoolctl import threadpool_limits

T = TypeVar("T")

# Rows differ in cost, so each thread gets several blocks and none waits long for the last.
_BLOCKS_PER_THREAD = 16


def n_workers(n_jobs: int | None) -> int:
    """Turn ``n_jobs`` into a count, as scikit-learn does: -1 is every core, None is one."""
    if n_jobs is None:
        return 1
    if not isinstance(n_jobs, Integral) or isinstance(n_jobs, bool) or n_jobs == 0:
        raise ValueError(
            f"n_jobs must be a positive whole number, or -1 for every core, got {n_jobs!r}"
        )
    if n_jobs > 0:
        return int(n_jobs)
    from joblib import cpu_count  # respects the limits of a container

    return max(1, cpu_count() + 1 + int(n_jobs))


def run_blocks(
    work: Callable[[int, int], T], n_rows: int, n_jobs: int | None, *, max_rows: int | None = None
) -> list[T]:
    """Call ``work(start, stop)`` on blocks that cover the rows; return the results in order."""
    threads = min(n_workers(n_jobs), n_rows)
    size = max(1, n_rows if threads <= 1 else -(-n_rows // (threads * _BLOCKS_PER_THREAD)))
    size = min(size, max_rows or size)
    starts = range(0, n_rows, size)
    stops = [min(start + size, n_rows) for start in starts]
    if threads <= 1:
        return list(map(work, starts, stops))
    pool = ThreadPoolExecutor(threads)
    try:
        return list(pool.map(work, starts, stops))
    finally:
        pool.shutdown(cancel_futures=True)


_blas_owner = threading.Lock()


@contextmanager
def one_blas_thread() -> Iterator[None]:
    """Hold BLAS and OpenMP to one thread, so that a result does not depend on the cores.

    BLAS has one count for the whole process, so only the first thread to enter sets and restores
    it. Enter before starting threads that need the limit. OpenMP has a count for each thread.
    """
    first = _blas_owner.acquire(blocking=False)
    try:
        with threadpool_limits(1, user_api=None if first else "openmp"):
            yield
    finally:
        if first:
            _blas_owner.release()
