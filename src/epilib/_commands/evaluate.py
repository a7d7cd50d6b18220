"""``epilib evaluate``: cross-validate a method on a corpus, by patient."""

import argparse
import sys
from pathlib import Path
from typing import TYPE_CHECKING

from epilib._commands import _channels, _files, _method, _report, _shared
from epilib._commands._cluster import cluster

if TYPE_CHECKING:
    import pandas as pd

    from epilib.datasets import Corpus
    from epilib.evaluation.detection import Evaluation

HELP = "Cross-validate a paper's pipeline, or relative, on a folder of recordings, by patient."

_MOST_ROWS = 30
_EVENT_HEADINGS = {
    "seizures": "seizures",
    "found": "found",
    "false_alarms": "false alarms",
    "false_alarms_per_day": "a day",
    "overlapped": "overlapped",
    "median_delay": "delay (s)",
    "seizure_time_in_alarm": "seizure (%)",
    "other_time_in_alarm": "other (%)",
}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("paper", metavar="PAPER", help="a key such as yang2019, or relative")
    parser.add_argument("folder", type=Path, metavar="FOLDER", help=_shared.FOLDER_HELP)
    _shared.add_reading(parser, several=True)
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


def _text(table: "pd.DataFrame") -> str:
    formats = {"hours": "{:.2f}".format}
    return table.dropna(axis=1, how="all").to_string(
        index=False, na_rep="-", float_format="%.1f", formatters=formats
    )


def _print_result(result: "Evaluation", corpus: "Corpus") -> None:
    n, folds = len(result.patients), len(result.folds)
    named = corpus.names_patients
    if named:
        print(f"Cross-validated by patient: {n} patients in {folds} folds.")
    elif corpus.layout == "segments":
        print(
            f"NOT by patient, since the table has no patient ids: {n} recordings or rows in "
            f"{folds} folds."
        )
    else:
        print(f"NOT by patient, since the folder has no patient ids: {n} files in {folds} folds.")
    table = _with_total(result)
    if n > _MOST_ROWS or not named:
        table = table.tail(1).drop(columns="patient")
    windows = table.drop(columns=list(_EVENT_HEADINGS), errors="ignore")
    print(f"\n{_text(windows)}\n\nWindows:\n{result.confusion}")
    if result.events is not None:
        if "patient" in table:
            events = table[["patient", *_EVENT_HEADINGS]].rename(columns=_EVENT_HEADINGS)
            print(
                f"\nEvents, and the share of seizure and of other time in alarm:\n{_text(events)}"
            )
        print("\nEvents, by SzCORE's rules:")
        _report.print_scores(result.events, result.summary)
    if result.failures or result.notes:
        print()
    _report.print_caveats(result.failures, result.notes)


@_shared.plain_warnings
def run(args: argparse.Namespace) -> int:
    from epilib._commands._training import corpus_files
    from epilib.datasets import open_corpus
    from epilib.evaluation.detection import ALL, evaluate_by_patient
    from epilib.io import list_names

    usual = _method.usual_window(args.paper, "paper")
    wanted = _channels.as_wanted(args.channel)
    if wanted is None and args.paper == _method.RELATIVE:
        wanted = ALL
    corpus = open_corpus(args.folder, fs=args.fs)
    out = args.out and _files.check_output(
        args.out, "--out", [".csv"], inputs=corpus_files(corpus), force=args.force
    )
    channel, first = _channels.settle_channels(corpus, wanted, or_only=wanted is None)
    rate = first.fs if args.rate is None else args.rate
    if corpus.layout == "segments":
        usual = min(usual, first.duration)
    window = usual if args.window is None else args.window
    pipeline = _method.build(args.paper, args.option, rate, window)
    names = list_names(first.channels) if channel else "the only channel"
    print(f"{args.paper} on {names}: {window:g} s windows at {rate:g} Hz.")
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
    _print_result(result, corpus)
    if out:
        table = _with_total(result)
        table["patient"] = table["patient"].map(_files.as_text)
        table.to_csv(out, index=False, float_format="%.6g")
        print(f"Wrote {out}")
    return 0
