"""Find a paper, run its experiments and compare them with what it published."""

import importlib
import inspect
import pkgutil
from collections.abc import Mapping
from importlib import resources
from pathlib import Path
from types import ModuleType
from typing import Any

import pandas as pd
from tqdm import tqdm

from epilib._validation import check_choice, check_int
from epilib.datasets import Bonn, load_bonn
from epilib.evaluation import compare, consistency_flags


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


def option_defaults(paper: str) -> dict[str, Any]:
    """Return the options that are a paper's own, with their defaults."""
    parameters = inspect.signature(get_paper(paper).experiments).parameters
    shared = ("data", "n_repeats", "n_jobs")
    return {name: value.default for name, value in parameters.items() if name not in shared}


def replicate(
    paper: str,
    data: Bonn | None = None,
    *,
    n_repeats: int | None = None,
    n_jobs: int | None = 1,
    progress: bool = False,
    options: Mapping[str, Any] | None = None,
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

    Returns
    -------
    DataFrame
        A row for each published value: ``paper``, the columns of
        :func:`epilib.evaluation.compare`, and ``flag``, which says why a value cannot follow from
        the paper's own counts or rates.
    """
    settings = dict(options or {})
    known = option_defaults(paper)
    if unknown := sorted(settings.keys() - known.keys()):
        raise ValueError(f"{paper} has the options {sorted(known)}, got {unknown}")
    if n_repeats is not None:
        settings["n_repeats"] = check_int("n_repeats", n_repeats, 1)
    data = load_bonn() if data is None else data
    published = read_published(paper)
    results = get_paper(paper).experiments(data, n_jobs=n_jobs, **settings)
    if progress:
        results = tqdm(results, desc=paper, total=len(published), unit="value", smoothing=0)
    table = compare(published, results, simulated=data.simulated)
    table.insert(0, "paper", paper)
    return table.assign(flag=consistency_flags(published))
