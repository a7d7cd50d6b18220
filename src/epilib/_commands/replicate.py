"""``epilib replicate``."""

import argparse
from pathlib import Path
from typing import Any

from epilib._commands import _files
from epilib._options import read_options

HELP = "Run a paper's experiments and compare each published value with ours."

# A table with these columns is this command's own, which --out replaces unasked.
_FIRST_COLUMNS = "paper,table,row,metric,published,ours,low,high,unit,verdict,note,flag".split(",")  # noqa: SIM905
_COLUMNS = [*_FIRST_COLUMNS, "kind", "cause", "evidence", "with_cause"]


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
    _files.add_force(parser)


def _print_causes(table: Any) -> None:
    missed = table[table.evidence != ""]
    explained = missed[missed.evidence != "unexplained"]
    for (evidence, cause), rows in explained.groupby(["evidence", "cause"], sort=False):
        print(f"Cause, {evidence}, of {len(rows)} not reproduced: {cause}")
    if unexplained := len(missed) - len(explained):
        print(f"Unexplained: {unexplained}")


def run(args: argparse.Namespace) -> int:
    import pandas as pd

    from epilib._validation import check_choice
    from epilib.datasets import load_bonn, simulate_bonn
    from epilib.evaluation import count_verdicts, counted, readable
    from epilib.papers import claims, get_paper, list_papers, replicate

    check_choice("PAPER", args.paper, [*list_papers(), "all"])
    papers = list_papers() if args.paper == "all" else [args.paper]
    experiments = [get_paper(paper).experiments for paper in papers]
    chosen = read_options(args.option, experiments, reserved=("n_repeats", "n_jobs"))
    options = dict(zip(papers, chosen, strict=True))
    out = args.out and _files.check_output(
        args.out, "--out", force=args.force, own_tables=[_FIRST_COLUMNS, _COLUMNS]
    )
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
        if not args.simulated:
            _print_causes(table)
            tested = claims(paper, data, table=table, n_repeats=args.repeats, n_jobs=args.jobs)
            for claim in tested.itertuples():
                print(f"Claim, {claim.outcome}: {claim.claim} {claim.finding}")
        print()
    rows = pd.concat(tables, ignore_index=True)
    if out:
        rows.to_csv(out, index=False, float_format="%.8g")
    print(count_verdicts(rows).to_string())
    if aside := len(rows) - len(counted(rows)):
        print(f"The counts leave out {aside} values that are quoted, repeated or trivial.")
    if args.simulated:
        print("These results are from simulated EEG, which gets no verdict.")
    return 0
