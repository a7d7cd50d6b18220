"""What the commands for a user's own recordings have in common."""

import argparse
import functools
import sys
import warnings
from collections.abc import Callable
from typing import Any

Command = Callable[[argparse.Namespace], int]

FOLDER_HELP = "BIDS, CHB-MIT, TUSZ, a subfolder a class, or a table of segments"
MOST_SAMPLES = 1_000_000  # to decompose in one piece


def add_reading(parser: argparse.ArgumentParser, *, several: bool = False) -> None:
    one = "a name such as C3-P3, or a position from 0"
    if several:
        parser.add_argument(
            "--channel",
            action="append",
            help=f"{one}; may be repeated, or be all for the bipolar montage (default: the first, "
            "or all for relative)",
        )
    else:
        parser.add_argument("--channel", help=f"{one} (default: the first)")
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
    """Declare how a method is slid over recordings, and where the work is done."""
    add_option(parser, "n_modes=3")
    add = functools.partial(parser.add_argument, type=float, metavar="SECONDS")
    add("--window", help="the signal behind one decision (default: the method's)")
    add("--step", help="from one window to the next (default: a quarter window, at least 1)")
    add("--smoothing", help="the span in which windows vote (default: 10, or two steps if longer)")
    add(
        "--threshold",
        metavar="SHARE",
        help="of the votes, to exceed (default: 0.5); for relative a probability (default: chosen "
        "on the training patients)",
    )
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
            warnings.filterwarnings("ignore", r".*recordings have no events file")
            return run(args)

    return wrapped
