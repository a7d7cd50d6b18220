"""What ``epilib detect`` trains on, and the annotations that it scores against."""

import argparse
import contextlib
import math
import warnings
from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from epilib import datasets
from epilib._commands._channels import as_wanted, settle_channels
from epilib._validation import check_choice
from epilib.datasets import Bonn, Corpus, Record, annotation_files, find_events, open_corpus
from epilib.evaluation.detection import ALL, Wanted, copies_in, hold_out
from epilib.io import Event, RecordingReader, list_names, open_recording


class Training(NamedTuple):
    reader: RecordingReader  # the channels to search
    data: Corpus | Bonn
    channel: Wanted
    fs: float
    longest_window: float
    twins: list[Record]  # the records that are the recording itself
    files: list[Path]
    remarks: list[str]


def corpus_files(corpus: Corpus) -> Iterator[Path]:
    """Yield the recordings of a corpus, readable or not, and their annotation files."""
    paths = [record.path for record in corpus] + [corpus.folder / name for name in corpus.failures]
    for path in dict.fromkeys(paths):
        yield path
        yield from annotation_files(path)


def find_annotations(file: Path, twins: Sequence[Record]) -> tuple[list[Event], str] | None:
    """Return a recording's annotated seizures and where they stand, if anywhere."""
    try:
        found = find_events(file)
    except (ValueError, OSError) as error:
        warnings.warn(f"the detections are not scored: {error}", stacklevel=2)
        return None
    if found is None and twins and twins[0].label is None:
        return list(twins[0].events), f"the annotations of {twins[0].name}"
    return found


def _match_channels(
    args: argparse.Namespace, file: Path, reader: RecordingReader, corpus: Corpus, relative: bool
) -> tuple[RecordingReader, Wanted, RecordingReader]:
    """Return the channels to search, the names of those to train on, and an example of them."""
    if args.train_channel:
        return reader, *settle_channels(corpus, as_wanted(args.train_channel), or_only=False)
    if relative or str(as_wanted(args.channel)).lower() == ALL:
        return reader, *settle_channels(corpus, ALL, or_only=False)
    try:
        return reader, *settle_channels(corpus, as_wanted(reader.channels), or_only=True)
    except ValueError:
        if args.channel is None:
            with contextlib.suppress(ValueError):  # the recording may have the corpus's first
                channel, first = settle_channels(corpus, None, or_only=False)
                return open_recording(file, args.fs, channels=channel), channel, first
        raise


def _on_bonn(args: argparse.Namespace, reader: RecordingReader) -> Training:
    if args.leave_out or args.train_channel or args.train_fs:
        raise ValueError(
            "--leave-out, --train-channel and --train-fs are for a folder, not for the Bonn "
            f"set. For a folder called {args.train}, give --train ./{args.train}"
        )
    data, remarks = hold_out(datasets.load_bonn(), reader)
    remarks.append("Bonn's seizures are intracranial, so expect little on scalp EEG.")
    return Training(reader, data, None, data.fs, math.inf, twins=[], files=[], remarks=remarks)


def choose_training(
    args: argparse.Namespace, file: Path, reader: RecordingReader, *, relative: bool
) -> Training:
    """Open the training data without the recording's patient, and match their channels."""
    if args.train.lower() == "bonn":
        return _on_bonn(args, reader)
    corpus = open_corpus(args.train, fs=args.train_fs)
    twins = copies_in(corpus, file)
    if twins and args.train_fs is None:  # the file's rate is then known to be the folder's
        corpus = open_corpus(args.train, fs=args.fs)
    if corpus.layout == "classes":  # its only note is about cross-validation
        corpus = replace(corpus, notes=())
    files = list(corpus_files(corpus))
    leave_out = [check_choice("--leave-out", name, corpus.patients) for name in args.leave_out]
    corpus, remarks = hold_out(corpus, file, leave_out=leave_out)
    try:
        reader, channel, first = _match_channels(args, file, reader, corpus, relative)
    except ValueError as error:
        hint = str(error).replace("(--fs in a command)", "(--train-fs)")
        if "has no channel" in hint:
            hint += ". --channel or --train-channel picks another"
        raise ValueError(f"in {args.train}, {hint}") from None
    if first.channels != reader.channels:
        plural = "s" * (len(first.channels) > 1)
        remarks.append(f"Training uses the channel{plural} {list_names(first.channels)}.")
    if set(first.units) != set(reader.units) and not relative:
        ours, theirs = (
            " and ".join(sorted({unit or "no stated unit" for unit in units}))
            for units in (reader.units, first.units)
        )
        remarks.append(
            f"The recording is in {ours}, the training data in {theirs}: these must agree."
        )
    longest = first.duration if corpus.layout == "segments" else math.inf
    return Training(reader, corpus, channel, first.fs, longest, twins, files, remarks)
