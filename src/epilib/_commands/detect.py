"""``epilib detect``: slide a trained method over a recording."""

import argparse
import sys
import warnings
from collections.abc import Iterable
from pathlib import Path
from typing import TYPE_CHECKING

from epilib._commands import _channels, _files, _method, _report, _shared
from epilib._commands._cluster import cluster

if TYPE_CHECKING:
    from epilib.evaluation.detection import Detections

HELP = "Train a detector, find the seizures in a recording, and draw and score them."

_MOST_LISTED = 20
_MOST_TALL = 128  # channels for which the picture grows


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", type=Path, metavar="FILE", help="EDF, BDF, text, .npy or .mat")
    parser.add_argument(
        "--train",
        required=True,
        metavar="FOLDER",
        help=f"{_shared.FOLDER_HELP}; or the word bonn, for the Bonn set",
    )
    method = parser.add_mutually_exclusive_group()
    method.add_argument("--paper", default="zhang2022", help="default: zhang2022")
    method.add_argument("--method", help="relative, the book's own detector, in place of a paper")
    _shared.add_reading(parser, several=True)
    parser.add_argument(
        "--train-channel",
        action="append",
        metavar="CHANNEL",
        help="as --channel, for the folder (default: the same channels, or all for relative)",
    )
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
        "--out", type=Path, metavar="FILE.tsv", help="default: NAME_METHOD_events.tsv"
    )
    parser.add_argument(
        "--picture", type=Path, help=".png, .svg or .pdf (default: as --out, ending in .png)"
    )
    _files.add_force(parser)


def _outputs(args: argparse.Namespace, stem: str, inputs: Iterable[Path]) -> tuple[Path, Path]:
    if args.out:
        out = _files.check_output(args.out, "--out", [".tsv"], inputs=inputs, force=args.force)
    else:
        out = _files.free_name(Path(), stem, "_events.tsv", "--out")
    if args.picture:
        return out, _files.check_output(
            args.picture, "--picture", _files.PICTURES, inputs=inputs, force=args.force
        )
    if args.force and args.out:
        return out, _files.check_output(
            out.with_suffix(".png"), "--picture", _files.PICTURES, inputs=inputs, force=True
        )
    return out, _files.free_name(out.parent, out.stem, ".png", "--picture")


def _print_events(found: "Detections") -> None:
    events, several = found.events, len(found.channels) > 1
    searched = f"{len(found.channels)} channels" if several else found.channels[0]
    print(f"Detections in {found.duration:,.0f} s of {searched}: {len(events)}")
    for event in events[:_MOST_LISTED]:
        where = f" in {', '.join(event.channels)}" if several else ""
        print(f"  {event.onset:.1f} to {event.end:.1f} s{where}")
    if len(events) > _MOST_LISTED:
        print(f"  and {len(events) - _MOST_LISTED} more")
    seconds = sum(event.duration for event in events)
    print(f"In alarm for {seconds:,.0f} s, {100 * seconds / found.duration:.1f} % of the time.")


@_shared.plain_warnings
def run(args: argparse.Namespace) -> int:
    from epilib._commands._training import choose_training, find_annotations
    from epilib.datasets import Record, annotation_files
    from epilib.evaluation import detection
    from epilib.io import read_events, write_events
    from epilib.viz import picture, plot_detections

    file, name = args.file.expanduser(), args.method or args.paper
    usual = _method.usual_window(name, "--method" if args.method else "paper")
    relative = name == _method.RELATIVE
    detection.check_vote(args.smoothing, args.threshold)
    wanted = _channels.as_wanted(args.channel)
    if wanted is None and relative:
        wanted = detection.ALL
    _, reader, missing = _channels.open_wanted(Record(file, "", fs=args.fs), wanted)
    training = choose_training(args, file, reader, relative=relative)
    reader = training.reader
    window = min(usual, training.longest_window) if args.window is None else args.window
    if reader.duration + 0.5 / reader.fs < window:
        raise ValueError(
            f"{file} lasts {reader.duration:g} s, less than one window of {window:g} s: give a "
            "shorter --window"
        )
    inputs = [file, *annotation_files(file), *training.files]
    if args.annotations:
        inputs.append(args.annotations.expanduser())
        reference, source = read_events(args.annotations), args.annotations.name
    else:
        reference, source = find_annotations(file, training.twins) or ([], "")
    out, image = _outputs(args, f"{file.stem}_{name}", inputs)

    rate = training.fs if args.rate is None else args.rate
    pipeline = _method.build(name, args.option, rate, window)
    for remark in training.remarks:
        print(remark, flush=True)
    with cluster(args.scheduler):
        detector = detection.train_detector(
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
        f"Trained {name} on {counts['seizure']:,} seizure and {counts['background']:,} "
        f"background windows of {window:g} s at {rate:g} Hz."
    )
    _report.print_caveats(detector.failures, detector.notes)

    with warnings.catch_warnings(action="ignore", category=detection.DetectionWarning):
        found = detector.detect(
            reader, channel=reader.channels, smoothing=args.smoothing, threshold=args.threshold
        )
    if isinstance(pipeline, detection.Relative) and args.threshold is None:
        print(
            f"Threshold: {found.threshold:.2f}, for at most {100 * pipeline.share:g} % of the "
            "training patients' seizure-free time in alarm."
        )
    events = found.events
    write_events(out, events, duration=reader.duration, start_time=reader.start_time)
    height = 3.4 + 0.3 * (min(len(reader.channels), _MOST_TALL) - 1)
    with picture(image, f"{name} on {file.name}", (10, height)) as ax:
        plot_detections(reader, found, reference=reference if source else None, ax=ax)
    _print_events(found)
    if source:
        print(f"Against {source}, by SzCORE's rules:")
        _report.print_scores(detection.score_events(reference, events, duration=reader.duration))
    else:
        print("They are not scored, for want of annotations: --annotations names them.")
    lacking = [f"{channel} is missing, and is passed over." for channel in missing]
    _report.print_caveats({}, [*lacking, *found.notes])
    print(f"Wrote {out} and {image}. Not for clinical use.")
    return 0
