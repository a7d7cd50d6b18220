"""Do something with each record of a corpus, and carry on past those that cannot be read."""

from collections.abc import Callable, Iterator, Sequence
from typing import Any, NamedTuple, Protocol, TypeVar

from epilib._parallel import n_workers


class _Named(Protocol):
    @property
    def name(self) -> str: ...


R = TypeVar("R", bound=_Named)
T = TypeVar("T")


class _Failure(NamedTuple):
    reason: str


def _attempt(work: Callable[[R], T], record: R) -> T | _Failure:
    try:
        return work(record)
    except (ValueError, OSError) as error:
        return _Failure(str(error))


def in_order(
    calls: Sequence[Any], *, title: str, n_jobs: int | None, progress: bool, threads: bool = False
) -> Iterator[Any]:
    """Yield the results of joblib's delayed calls, on the backend of ``joblib.parallel_config``."""
    from joblib import Parallel
    from tqdm import tqdm

    run = Parallel(n_workers(n_jobs), prefer="threads" if threads else None, return_as="generator")
    yield from tqdm(run(calls), title, len(calls), disable=not progress)


def each_record(
    work: Callable[[R], T] | Sequence[Callable[[R], T]],
    records: Sequence[R],
    failures: dict[str, str],
    *,
    title: str = "Reading",
    n_jobs: int | None = 1,
    progress: bool = False,
    threads: bool = False,
) -> Iterator[tuple[R, T]]:
    """Yield each record with ``work(record)``, in order. ``work`` may be one function a record.

    A record whose work raises a ValueError or an OSError is not yielded: its name and the reason
    are added to ``failures``.
    """
    from joblib import delayed

    jobs = [work] * len(records) if callable(work) else work
    calls = [delayed(_attempt)(job, record) for job, record in zip(jobs, records, strict=True)]
    results = in_order(calls, title=title, n_jobs=n_jobs, progress=progress, threads=threads)
    for record, result in zip(records, results, strict=True):
        if isinstance(result, _Failure):
            failures[record.name] = result.reason
        else:
            yield record, result
