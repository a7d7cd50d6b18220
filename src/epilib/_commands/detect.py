"""``epilib detect``: slide a paper's pipeline over a recording."""

import argparse
import contextlib
import sys
from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from epilib._commands import _files, _shared
from epilib._commands._cluster import cluster

if TYPE_CHECKING:
    from epilib.datasets import Bonn, Corpus, Record
    from epilib.io import Event, RecordingReader

HELP = "Train a paper's pipeline, find the seizures in a recording, and draw and score them."

_MOST_LISTED = 20


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", type=Path, metavar="FILE", help="EDF, BDF, text, .npy or .mat")
    parser.add_argument(
        "--train",
        required=True,
        metavar="FOLDER",
        help="BIDS, CHB-MIT, TUSZ or a subfolder a class; or the word bonn, for the Bonn set",
    )
    parser.add_argument("--paper", default="zhang2022", help="default: zhang2022")
    _shared.add_reading(parser)
    parser.add_argument("--train-channel", metavar="CHANNEL", help="default: the same channel")
    parser.add_argument("--train-fs", type=float, metavar="HZ", help="as --fs, for the folder")
    parser.add_argument(
        "--seizure-class",
        action="append",
        metavar="NAME",
        help="a class folder of seizures, if it is not called seizure or ictal; may be repeated",
    )
    parser.add_argument(
        "--leave-out",
        action="append",
        default=[],
        metavar="PATIENT",
        help="a patient not to train on; may be repeated",
    )
    parser.add_argument(
        "--annotations",
        type=Path,
        metavar="FILE",
        help="the seizures to score against (default: those beside or in the recording)",
    )
    _shared.add_sliding(parser)
    parser.add_argument(
        "--out", type=Path, metavar="FILE.tsv", help="default: NAME_PAPER_events.tsv"
    )
    parser.add_argument(
        "--picture", type=Path, help=".png, .svg or .pdf (default: as --out, ending in .png)"
    )
    _files.add_force(parser)


class _Training(NamedTuple):
    reader: "RecordingReader"  # the channel to search
    data: "Corpus | Bonn"
    channel: str | None
    fs: float
    twins: "list[Record]"  # the records that are the recording itself
    files: list[Path]
    remarks: list[str]


def _match_channels(
    args: argparse.Namespace, file: Path, reader: "RecordingReader", corpus: "Corpus"
) -> "tuple[RecordingReader, str | None, RecordingReader]":
    """Return the channel to search, the name of the one to train on, and an example of that."""
    from epilib.io import open_recording

    wanted = args.train_channel or reader.channels[0]
    try:
        return reader, *_shared.settle_channel(corpus, wanted, or_only=not args.train_channel)
    except ValueError:
        if args.channel is None and args.train_channel is None:
            with contextlib.suppress(ValueError):  # the recording may have the corpus's first
                channel, first = _shared.settle_channel(corpus, None, or_only=False)
                return open_recording(file, args.fs, channels=channel), channel, first
        raise


def _training(args: argparse.Namespace, file: Path, reader: "RecordingReader") -> _Training:
    from epilib._commands import _training as training
    from epilib.datasets import load_bonn, open_corpus

    if args.train.lower() == "bonn":
        if args.leave_out or args.train_channel or args.train_fs:
            raise ValueError(
                "--leave-out, --train-channel and --train-fs are for a folder, not for the Bonn "
                f"set. For a folder called {args.train}, give --train ./{args.train}"
            )
        data, remarks = training.without_recording(load_bonn(), reader)
        remarks.append("Bonn's seizures are intracranial, so expect little on scalp EEG.")
        return _Training(reader, data, None, data.fs, [], [], remarks)

    corpus = open_corpus(args.train, fs=args.train_fs)
    twins = training.copies_in(corpus, file)
    if twins and args.train_fs is None:  # the file's rate is then known to be the folder's
        corpus = open_corpus(args.train, fs=args.fs)
    if corpus.layout == "classes":  # its only note is about cross-validation
        corpus = replace(corpus, notes=())
    files = list(training.corpus_files(corpus))
    corpus, remarks = training.without_patient(corpus, file, twins, args.leave_out)
    try:
        reader, channel, first = _match_channels(args, file, reader, corpus)
    except ValueError as error:
        hint = str(error).replace("(--fs in a command)", "(--train-fs)")
        if "has no channel" in hint:
            hint += ". --channel or --train-channel picks another"
        raise ValueError(f"in {args.train}, {hint}") from None
    if first.channels != reader.channels:
        remarks.append(f"Training uses the channel {first.channels[0]}.")
    if first.units != reader.units:
        ours, theirs = (units[0] or "no stated unit" for units in (reader.units, first.units))
        remarks.append(
            f"The recording is in {ours}, the training data in {theirs}: these must agree."
        )
    return _Training(reader, corpus, channel, first.fs, twins, files, remarks)


def _outputs(args: argparse.Namespace, file: Path, inputs: Iterable[Path]) -> tuple[Path, Path]:
    if args.out:
        out = _files.check_output(args.out, "--out", [".tsv"], inputs=inputs, force=args.force)
    else:
        out = _files.free_name(Path(), f"{file.stem}_{args.paper}", "_events.tsv", "--out")
    if args.picture:
        return out, _files.check_output(
            args.picture, "--picture", _files.PICTURES, inputs=inputs, force=args.force
        )
    if args.force and args.out:
        return out, _files.check_output(
            out.with_suffix(".png"), "--picture", _files.PICTURES, inputs=inputs, force=True
        )
    return out, _files.free_name(out.parent, out.stem, ".png", "--picture")


def _print_events(events: "list[Event]", reader: "RecordingReader") -> None:
    print(f"Detections in {reader.duration:,.0f} s of {reader.channels[0]}: {len(events)}")
    for event in events[:_MOST_LISTED]:
        print(f"  {event.onset:.1f} to {event.end:.1f} s")
    if len(events) > _MOST_LISTED:
        print(f"  and {len(events) - _MOST_LISTED} more")


@_shared.plain_warnings
def run(args: argparse.Namespace) -> int:
    from epilib._commands._training import annotation_files, find_annotations
    from epilib.datasets import Record
    from epilib.evaluation import check_vote
    from epilib.evaluation.detection import score_events, train_detector
    from epilib.io import read_events, write_events
    from epilib.papers import get_paper
    from epilib.viz import picture, plot_detections

    file, paper = args.file.expanduser(), get_paper(args.paper)
    check_vote(args.smoothing, args.threshold)
    window = paper.WINDOW if args.window is None else args.window
    reader = _shared.open_channel(Record(file, "", fs=args.fs), args.channel)
    if reader.duration + 0.5 / reader.fs < window:
        raise ValueError(
            f"{file} lasts {reader.duration:g} s, less than one window of {window:g} s: give a "
            "shorter --window"
        )
    training = _training(args, file, reader)
    reader = training.reader
    inputs = [file, *annotation_files(file), *training.files]
    if args.annotations:
        inputs.append(args.annotations.expanduser())
        reference, source = read_events(args.annotations), args.annotations.name
    else:
        reference, source = find_annotations(file, training.twins) or ([], "")
    out, image = _outputs(args, file, inputs)

    rate = training.fs if args.rate is None else args.rate
    pipeline = _shared.paper_pipeline(paper, args.option, rate, window)
    for remark in training.remarks:
        print(remark, flush=True)
    with cluster(args.scheduler):
        detector = train_detector(
            pipeline,
            training.data,
            window=window,
            fs=rate,
            channel=training.channel,
            step=args.step,
            seizure_classes=args.seizure_class,
            n_jobs=args.jobs,
            progress=sys.stderr.isatty(),
        )
    counts = detector.n_windows
    print(
        f"Trained {args.paper} on {counts['seizure']:,} seizure and {counts['background']:,} "
        f"background windows of {window:g} s at {rate:g} Hz."
    )
    _shared.print_caveats(detector.failures, detector.notes)

    found = detector.detect(reader, smoothing=args.smoothing, threshold=args.threshold)
    events = found.events
    write_events(out, events, duration=reader.duration, start_time=reader.start_time)
    with picture(image, f"{args.paper} on {file.name}", (10, 3.4)) as ax:
        plot_detections(reader, found, reference=reference if source else None, ax=ax)
    _print_events(events, reader)
    if source:
        print(f"Against {source}, by SzCORE's rules:")
        _shared.print_scores(score_events(reference, events, duration=reader.duration))
    else:
        print("They are not scored, for want of annotations: --annotations names them.")
    print(f"Wrote {out} and {image}. Not for clinical use.")
    return 0
