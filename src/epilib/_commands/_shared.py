"""What the commands for a user's own recordings have in common."""

import argparse
import contextlib
import functools
import math
import sys
import warnings
from collections.abc import Callable, Iterable, Mapping
from types import ModuleType
from typing import TYPE_CHECKING, Any

from epilib._options import read_options

if TYPE_CHECKING:
    from sklearn.pipeline import Pipeline

    from epilib.datasets import Record
    from epilib.evaluation.detection import EventScores
    from epilib.io import RecordingReader

Command = Callable[[argparse.Namespace], int]

MOST_SAMPLES = 1_000_000  # to decompose in one piece


def add_reading(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--channel", help="a name such as C3-P3, or a position from 0 (default: the first)"
    )
    parser.add_argument(
        "--fs", type=float, metavar="HZ", help="the sampling rate, if the file does not state it"
    )


def add_option(parser: argparse.ArgumentParser, example: str) -> None:
    parser.add_argument(
        "--option",
        action="append",
        default=[],
        metavar="NAME=VALUE",
        help=f"a setting of the method, such as {example}; may be repeated",
    )


def add_sliding(parser: argparse.ArgumentParser) -> None:
    """Declare how a paper's pipeline is slid over recordings, and where the work is done."""
    add_option(parser, "n_modes=3")
    add = functools.partial(parser.add_argument, type=float, metavar="SECONDS")
    add("--window", help="the signal behind one decision (default: the paper's)")
    add("--step", help="from one window to the next (default: a quarter window, at least 1)")
    add("--smoothing", default=10.0, help="the span in which windows vote (default: 10)")
    add("--threshold", default=0.5, metavar="SHARE", help="of the votes, to exceed (default: 0.5)")
    add("--rate", metavar="HZ", help="resample to this (default: the first training recording's)")
    where = parser.add_mutually_exclusive_group()
    where.add_argument("--jobs", type=int, default=-1, help="cores to use (default: all)")
    where.add_argument("--scheduler", metavar="ADDRESS", help="use this Dask cluster instead")


def plain_warnings(run: Command) -> Command:
    """Make a command show each warning once, as a line without Python's file and source."""

    @functools.wraps(run)
    def wrapped(args: argparse.Namespace) -> int:
        shown: set[str] = set()

        def show(message: Warning | str, *_: Any) -> None:
            if str(message) not in shown:
                shown.add(str(message))
                print(f"epilib {args.command}: warning: {message}", file=sys.stderr)

        with warnings.catch_warnings():
            warnings.showwarning = show  # type: ignore[assignment]
            # The commands list these in full themselves.
            warnings.filterwarnings("ignore", r"(\d+ of \d+ )?recordings left out")
            return run(args)

    return wrapped


def paper_pipeline(
    paper: ModuleType, pairs: Iterable[str], rate: float, window: float
) -> "Pipeline":
    """Build a paper's pipeline, and try it on one window before it is given a whole corpus."""
    import numpy as np

    from epilib._validation import check_real
    from epilib.io import MAX_RATE

    check_real("--rate", rate, 0, MAX_RATE, open_low=True)
    check_real("--window", window, 1 / rate, MOST_SAMPLES / rate)
    (options,) = read_options(pairs, [paper.make_pipeline], reserved=("fs", "n_jobs", "cache"))
    pipeline = paper.make_pipeline(rate, **options)
    try:
        pipeline[0].transform(np.zeros((1, round(window * rate))))
    except ValueError as error:
        raise ValueError(
            f"the pipeline fails on a window of {window:g} s at {rate:g} Hz: {error}"
        ) from None
    return pipeline


def open_channel(record: "Record", wanted: str | None) -> "RecordingReader":
    """Open the channel that the user named. Digits are a position, unless they are a name."""
    if wanted is not None and wanted.isdecimal():
        with contextlib.suppress(ValueError):
            return record.open(wanted)
        return record.open(int(wanted))
    return record.open(0 if wanted is None else wanted)


def settle_channel(
    records: Iterable["Record"], wanted: str | None, *, or_only: bool
) -> tuple[str | None, "RecordingReader"]:
    """Return the name to ask every recording for, and that channel of the first one to open.

    With ``or_only``, files of a single channel are read whatever they call it: the name is None.
    """
    errors = []
    for record in records:
        with contextlib.suppress(ValueError, OSError):
            if or_only and len((reader := record.open()).channels) == 1:
                return None, reader
        try:
            reader = open_channel(record, wanted)
            return reader.channels[0], reader
        except (ValueError, OSError) as error:
            errors.append(error)
    raise ValueError(f"none of the {len(errors)} recordings can be read: {errors[0]}")


def print_caveats(failures: Mapping[str, str], notes: Iterable[str]) -> None:
    for name, reason in failures.items():
        print(f"Left out {name}: {reason}")
    for note in notes:
        print(f"Note: {note}")


def _percent(value: float) -> str:
    return "undefined" if math.isnan(value) else f"{value:.1f} %"


def print_scores(scores: "EventScores") -> None:
    rate = scores.false_alarms_per_day
    daily = "" if math.isnan(rate) else f" ({rate:.1f} a day)"
    other = scores.duration - scores.annotated
    print(
        f"  Seizures found: {scores.found} of {scores.seizures}\n"
        f"  False alarms: {scores.false_alarms}{daily}\n"
        f"  Sensitivity {_percent(scores.sensitivity)}, precision {_percent(scores.precision)}, "
        f"F1 {_percent(scores.f1)}\n"
        f"  Time in alarm: {scores.overlap:,.0f} of {scores.annotated:,.0f} s of seizure, and "
        f"{scores.detected - scores.overlap:,.0f} of the other {other:,.0f} s"
    )
    if not daily:
        print(
            f"  Only {scores.quiet:,.0f} s lie well clear of a seizure: too little to give a rate "
            "of false alarms,\n  or to trust precision and F1."
        )
