"""Three detectors on one core: speed, and memory at 10 hours over 1 hour."""

import warnings
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory

import edfio
import numpy as np

from epilib._bench import Measurement, peak_memory, side_by_side
from epilib._types import Floats
from epilib.datasets import Bonn, Record
from epilib.evaluation.detection import (
    BIPOLAR,
    Detections,
    DetectionWarning,
    Detector,
    Relative,
    score_events,
    train_detector,
)
from epilib.io import Event, resample
from epilib.papers import get_paper

_PAPERS = ("yang2019", "zhang2022")
_FS = 256  # Hz, as in CHB-MIT
_HOUR = 3600


def _write_edf(path: Path, signal: Floats, seconds: int, labels: Sequence[str]) -> Path:
    """Repeat a signal for this many seconds in each channel, from a different place in each."""
    shifts = np.linspace(0, len(signal), len(labels), endpoint=False).astype(int)
    channels = [
        edfio.EdfSignal(
            np.resize(np.roll(signal, -shift), seconds * _FS),
            _FS,
            label=label,
            physical_dimension="uV",
        )
        for label, shift in zip(labels, shifts, strict=True)
    ]
    edfio.Edf(channels).write(path)
    return path


def _write(path: Path, data: Bonn, seconds: int, labels: Sequence[str]) -> Path:
    """Write an EDF file of Bonn's recordings, one after another and from all five sets in turn."""
    in_turn = data.signals.reshape(5, -1, data.signals.shape[1]).swapaxes(0, 1).ravel()
    needed = in_turn[: round(seconds * data.fs) + 1]
    return _write_edf(path, resample(needed, data.fs, _FS), seconds, labels)


def _train_relative(data: Bonn, folder: Path) -> Detector:
    """Train on stand-ins for patients: three interictal recordings and then an ictal one."""
    records, length = [], data.signals.shape[1] / data.fs
    for n in range(1, 7):
        pieces = [*(data.pick("D", 3 * n - k) for k in range(3)), data.pick("E", n)]
        signal = resample(np.concatenate(pieces), data.fs, _FS)
        path = _write_edf(folder / f"patient{n}.edf", signal, int(4 * length), ["EEG"])
        records.append(Record(path, f"patient{n}", (Event(3 * length, length),)))
    return train_detector(Relative(), records, window=Relative.WINDOW, fs=_FS, cache=False)


def _train(paper: str, data: Bonn) -> Detector:
    few = slice(None, None, max(1, len(data.sets) // 50))
    part = replace(data, signals=data.signals[few], sets=data.sets[few], names=data.names[few])
    module = get_paper(paper)
    pipeline = module.make_pipeline(_FS)
    return train_detector(pipeline, part, window=module.WINDOW, fs=_FS, cache=False)


def _detect_and_score(detector: Detector, path: Path, kept: dict[Path, Detections]) -> None:
    with warnings.catch_warnings(action="ignore", category=DetectionWarning):
        found = kept[path] = detector.detect(path, channel="all")
    score_events([Event(0, 1)], found.events, duration=found.duration)


def _draw(path: Path, found: Detections) -> None:
    from epilib.viz import picture, plot_detections

    with picture(path.with_suffix(".png"), path.name, (10, 3.4)) as ax:
        plot_detections(path, found, ax=ax)


def _growth(name: str, seconds: int, short: float, long: float) -> Measurement:
    detail = f"{long:.1f} MB for {10 * seconds:,} s against {short:.1f} MB for {seconds:,} s"
    return Measurement(
        f"{name}: memory at 10 hours over 1 hour", long / short, "×", at_most=1.2, detail=detail
    )


def _measure(
    name: str, detector: Detector, seconds: int, files: list[Path], found: dict[Path, Detections]
) -> Iterator[Measurement]:
    detect = partial(_detect_and_score, detector, kept=found)
    (timing,) = side_by_side(partial(detect, files[0]), repeats=2)
    result = found[files[0]]
    each = f" in each of {n} channels" if (n := len(result.channels)) > 1 else ""
    yield Measurement(
        f"{name}: speed over real time",
        seconds / timing.seconds,
        "×",
        at_least=1000,
        detail=f"{seconds:,} s at {_FS} Hz in {timing.seconds:.3g} s: "
        f"{len(result.flags):,} windows of {result.window:g} s, {result.step:g} s apart{each}",
    )
    yield _growth(name, seconds, *(peak_memory(partial(detect, path)) for path in files))


def run(data: Bonn) -> Iterator[Measurement]:
    """Measure from the EDF file to scored events, with the cache off."""
    seconds = 30 if data.simulated else _HOUR  # a simulated run only shows that the code works
    with TemporaryDirectory() as scratch:
        folder = Path(scratch)
        found: dict[Path, Detections] = {}
        files = [_write(folder / f"{n}.edf", data, n * seconds, ["EEG"]) for n in (1, 10)]
        for paper in _PAPERS:
            yield from _measure(paper, _train(paper, data), seconds, files, found)
        _draw(files[0], found[files[0]])  # loads the fonts
        peaks = (peak_memory(partial(_draw, path, found[path])) for path in files)
        yield _growth("The picture", seconds, *peaks)
        files = [_write(folder / f"{n}.edf", data, n * seconds, BIPOLAR) for n in (1, 10)]
        yield from _measure("relative", _train_relative(data, folder), seconds, files, found)
