"""``epilib replicate``."""

import argparse
from pathlib import Path
from typing import Any

from epilib._commands._output import check_writable

HELP = "Run a paper's experiments and compare each published value with ours."


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("paper", metavar="PAPER", help="a key such as yang2019, or all")
    parser.add_argument("--out", type=Path, metavar="FILE.csv", help="also write the rows here")
    parser.add_argument("--repeats", type=int, help="shuffles of each cross-validation")
    parser.add_argument("--jobs", type=int, default=-1, help="cores to use (default: all)")
    parser.add_argument(
        "--option",
        action="append",
        default=[],
        metavar="NAME=VALUE",
        help="an option of the paper, such as tusz=FOLDER; may be repeated",
    )
    parser.add_argument(
        "--simulated", action="store_true", help="use a small simulated set, which gets no verdict"
    )


def _typed(name: str, text: str, default: Any) -> Any:
    """Read an option's value as the type of its default."""
    if isinstance(default, bool):
        if text.lower() not in ("true", "false"):
            raise ValueError(f"--option {name} must be true or false, got {text!r}")
        return text.lower() == "true"
    if isinstance(default, int | float):
        try:
            return type(default)(text)
        except ValueError:
            kind = "a whole number" if isinstance(default, int) else "a number"
            raise ValueError(f"--option {name} must be {kind}, got {text!r}") from None
    return text


def _options(pairs: list[str], papers: list[str]) -> dict[str, dict[str, Any]]:
    """Give each option to the papers that have it."""
    from epilib.papers import option_defaults

    defaults = {paper: option_defaults(paper) for paper in papers}
    options: dict[str, dict[str, Any]] = {paper: {} for paper in papers}
    for pair in pairs:
        name, equals, text = pair.partition("=")
        owners = [paper for paper in papers if name in defaults[paper]]
        if not equals or not owners:
            known = ", ".join(sorted(set().union(*defaults.values()))) or "none"
            raise ValueError(f"--option must be NAME=VALUE (names: {known}), got {pair!r}")
        for paper in owners:
            options[paper][name] = _typed(name, text, defaults[paper][name])
    return options


def run(args: argparse.Namespace) -> int:
    import pandas as pd

    from epilib._validation import check_choice
    from epilib.datasets import load_bonn, simulate_bonn
    from epilib.evaluation import count_verdicts, readable
    from epilib.papers import get_paper, list_papers, replicate

    check_choice("PAPER", args.paper, [*list_papers(), "all"])
    papers = list_papers() if args.paper == "all" else [args.paper]
    options = _options(args.option, papers)
    check_writable(args.out)
    data = simulate_bonn(20) if args.simulated else load_bonn()
    tables = []
    for paper in papers:
        table = replicate(
            paper,
            data,
            n_repeats=args.repeats,
            n_jobs=args.jobs,
            progress=True,
            options=options[paper],
        )
        tables.append(table)
        print(get_paper(paper).REFERENCE, readable(table).to_string(index=False), sep="\n")
        for reason in table.note[(table.verdict == "not run") & table.ours.isna()].unique():
            print(f"Not run: {reason}")
        print()
    rows = pd.concat(tables, ignore_index=True)
    if args.out:
        rows.to_csv(args.out, index=False, float_format="%.8g")
    print(count_verdicts(rows).to_string())
    if args.simulated:
        print("These results are from simulated EEG, which gets no verdict.")
    return 0
