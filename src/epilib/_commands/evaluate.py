"""``epilib evaluate``: cross-validate a paper's pipeline on a corpus, by patient."""

import argparse
import sys
from pathlib import Path
from typing import TYPE_CHECKING

from epilib._commands import _files, _shared
from epilib._commands._cluster import cluster

if TYPE_CHECKING:
    import pandas as pd

    from epilib.evaluation.detection import Evaluation

HELP = "Cross-validate a paper's pipeline on a folder of recordings, by patient."

_MOST_ROWS = 30
_HEADINGS = {"false_alarms": "false alarms", "false_alarms_per_day": "a day"}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("paper", metavar="PAPER", help="a key such as yang2019")
    parser.add_argument(
        "folder", type=Path, metavar="FOLDER", help="BIDS, CHB-MIT, TUSZ or a subfolder a class"
    )
    _shared.add_reading(parser)
    parser.add_argument(
        "--folds", type=int, help="default: one for each patient, or 10 for more than 25 patients"
    )
    _shared.add_sliding(parser)
    parser.add_argument("--out", type=Path, metavar="FILE.csv", help="write a row a patient here")
    _files.add_force(parser)


def _with_total(result: "Evaluation") -> "pd.DataFrame":
    import pandas as pd

    total = pd.DataFrame([result.total], index=["all"])
    return pd.concat([result.patients, total]).rename_axis("patient").reset_index()


def _report(result: "Evaluation", named: bool) -> None:
    n, folds = len(result.patients), len(result.folds)
    if named:
        print(f"Cross-validated by patient: {n} patients in {folds} folds.")
    else:
        print(f"NOT by patient, since the folder has no patient ids: {n} files in {folds} folds.")
    table = _with_total(result).rename(columns=_HEADINGS).dropna(axis=1, how="all")
    if n > _MOST_ROWS or not named:
        table = table.tail(1).drop(columns="patient")
    formats = {"hours": "{:.2f}".format}
    text = table.to_string(index=False, na_rep="-", float_format="%.1f", formatters=formats)
    print(f"\n{text}\n\nWindows:\n{result.confusion}")
    if result.events is not None:
        print("\nEvents, by SzCORE's rules:")
        _shared.print_scores(result.events)
    if result.failures or result.notes:
        print()
    _shared.print_caveats(result.failures, result.notes)


@_shared.plain_warnings
def run(args: argparse.Namespace) -> int:
    from epilib._commands._training import corpus_files
    from epilib.datasets import open_corpus
    from epilib.evaluation.detection import evaluate_by_patient
    from epilib.papers import get_paper

    paper = get_paper(args.paper)
    corpus = open_corpus(args.folder, fs=args.fs)
    out = args.out and _files.check_output(
        args.out, "--out", [".csv"], inputs=corpus_files(corpus), force=args.force
    )
    channel, first = _shared.settle_channel(corpus, args.channel, or_only=args.channel is None)
    rate = first.fs if args.rate is None else args.rate
    window = paper.WINDOW if args.window is None else args.window
    pipeline = _shared.paper_pipeline(paper, args.option, rate, window)
    print(f"{args.paper} on {channel or 'the only channel'}: {window:g} s windows at {rate:g} Hz.")
    with cluster(args.scheduler):
        result = evaluate_by_patient(
            pipeline,
            corpus,
            window=window,
            fs=rate,
            channel=channel,
            step=args.step,
            n_folds=args.folds,
            smoothing=args.smoothing,
            threshold=args.threshold,
            n_jobs=args.jobs,
            progress=sys.stderr.isatty(),
        )
    _report(result, named=any(record.patient != record.name for record in corpus))
    if out:
        table = _with_total(result)
        table["patient"] = table["patient"].map(_files.as_text)
        table.to_csv(out, index=False, float_format="%.6g")
        print(f"Wrote {out}")
    return 0
