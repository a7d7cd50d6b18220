"""Find a paper, run its experiments and compare them with what it published."""

import importlib
import inspect
import pkgutil
import tomllib
from collections.abc import Mapping
from dataclasses import asdict
from importlib import resources
from pathlib import Path
from types import ModuleType
from typing import Any

import pandas as pd
from tqdm import tqdm

from epilib._validation import check_choice, check_int
from epilib.datasets import Bonn, load_bonn
from epilib.evaluation import Headline, compare, consistency_flags, explain


def list_papers() -> list[str]:
    """Return the papers' keys, oldest first."""
    found = [module.name for module in pkgutil.iter_modules([str(Path(__file__).parent)])]
    return sorted((key for key in found if key[0] != "_"), key=lambda key: (key[-4:], key))


def get_paper(paper: str) -> ModuleType:
    """Return a paper's module, given a key such as ``"yang2019"``."""
    return importlib.import_module(f"{__package__}.{check_choice('paper', paper, list_papers())}")


def read_published(paper: str) -> pd.DataFrame:
    """Return a paper's ``published.csv`` as text, since the printed digits matter."""
    with (resources.files(get_paper(paper)) / "published.csv").open("rb") as file:
        return pd.read_csv(file, dtype=str, keep_default_na=False)


def about(paper: str) -> dict[str, Any]:
    """Return a paper's ``name``, ``order`` in the book, ``method``, ``doi`` and ``tables``."""
    return tomllib.loads((resources.files(get_paper(paper)) / "paper.toml").read_text("utf-8"))


def in_book_order() -> list[str]:
    """Return the papers' keys as the book teaches them."""
    return sorted(list_papers(), key=lambda paper: about(paper)["order"])


def option_defaults(paper: str) -> dict[str, Any]:
    """Return the options that are a paper's own, with their defaults."""
    parameters = inspect.signature(get_paper(paper).experiments).parameters
    shared = ("data", "n_repeats", "n_jobs")
    return {name: value.default for name, value in parameters.items() if name not in shared}


def _repeats(paper: str, n_repeats: int | None) -> int:
    if n_repeats is None:
        return inspect.signature(get_paper(paper).experiments).parameters["n_repeats"].default
    return check_int("n_repeats", n_repeats, 1)


def replicate(
    paper: str,
    data: Bonn | None = None,
    *,
    n_repeats: int | None = None,
    n_jobs: int | None = 1,
    progress: bool = False,
    options: Mapping[str, Any] | None = None,
    causes: bool = True,
) -> pd.DataFrame:
    """Run a paper's experiments and set each published value beside ours.

    Parameters
    ----------
    paper : str
        One of :func:`list_papers`.
    data : Bonn, optional
        By default the real set. Simulated data gets no verdict.
    n_repeats : int, optional
        The number of shuffles of each cross-validation; by default the paper module's.
    n_jobs : int
        The number of cores to use; -1 is all.
    progress : bool
        Whether to show a progress bar.
    options : dict, optional
        Further keyword arguments of the paper's ``experiments``.
    causes : bool
        Whether to run the experiments that look for the cause of each value not reproduced.

    Returns
    -------
    DataFrame
        A row for each published value: ``paper``, the columns of
        :func:`epilib.evaluation.compare`, and ``flag``, which says why a value cannot follow from
        the paper's own counts or rates. ``kind`` marks a value that is ``quoted`` from another
        paper, ``repeated`` or ``trivial``. A value that is not reproduced has a ``cause``, its
        grade of ``evidence``, and our value ``with_cause``.
    """
    settings = dict(options or {})
    known = option_defaults(paper)
    if unknown := sorted(settings.keys() - known.keys()):
        raise ValueError(f"{paper} has the options {sorted(known)}, got {unknown}")
    data = load_bonn() if data is None else data
    shared = {"n_repeats": _repeats(paper, n_repeats), "n_jobs": n_jobs}
    module, published = get_paper(paper), read_published(paper)
    results = module.experiments(data, **shared, **settings)
    if progress:
        results = tqdm(results, desc=paper, total=len(published), unit="value", smoothing=0)
    table = compare(published, results, simulated=data.simulated)
    table.insert(0, "paper", paper)
    table = table.assign(flag=consistency_flags(published), kind=published.get("kind", ""))
    if not causes:
        return table
    misses = table[table.verdict == "not reproduced"]
    missed = set(zip(misses.table, misses.row, misses.metric, strict=True))
    trials = module.causes(data, missed, **shared) if missed else []
    if progress and missed:
        trials = tqdm(trials, desc="causes", unit="trial", smoothing=0)
    return explain(table, trials)


def _ask(
    question: str,
    paper: str,
    data: Bonn | None,
    table: pd.DataFrame | None,
    n_repeats: int | None,
    n_jobs: int | None,
) -> Any:
    data = load_bonn() if data is None else data
    if table is None:
        table = replicate(paper, data, n_repeats=n_repeats, n_jobs=n_jobs)
    answer = getattr(get_paper(paper), question)
    own = table[table.paper == paper].reset_index(drop=True)
    if own.empty:
        raise ValueError(
            f"table must hold the rows of {paper}, got {table.paper.unique().tolist()}"
        )
    return answer(data, own, n_repeats=_repeats(paper, n_repeats), n_jobs=n_jobs)


def claims(
    paper: str,
    data: Bonn | None = None,
    *,
    table: pd.DataFrame | None = None,
    n_repeats: int | None = None,
    n_jobs: int | None = 1,
) -> pd.DataFrame:
    """Test what a paper's abstract and conclusion assert.

    Parameters
    ----------
    paper, data, n_repeats, n_jobs
        As in :func:`replicate`.
    table : DataFrame, optional
        What :func:`replicate` gave for them, if you have it already.

    Returns
    -------
    DataFrame
        A row a ``claim``, with its ``test``, our ``finding`` and the ``outcome``: "holds", "holds
        in part", "does not hold here" or "not tested". Simulated data tests nothing.
    """
    data = load_bonn() if data is None else data
    found = pd.DataFrame(map(asdict, _ask("claims", paper, data, table, n_repeats, n_jobs)))
    if data.simulated:
        return found.assign(finding="Simulated data gets no verdict.", outcome="not tested")
    return found


def headline(
    paper: str,
    data: Bonn | None = None,
    *,
    table: pd.DataFrame | None = None,
    n_repeats: int | None = None,
    n_jobs: int | None = 1,
) -> Headline:
    """Return a paper's headline accuracy beside ours. The arguments are those of ``claims``."""
    return _ask("headline", paper, data, table, n_repeats, n_jobs)
