"""Two detectors on one channel and one core: speed, and memory at 10 hours over 1 hour."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory

import edfio
import numpy as np

from epilib._bench import Measurement, peak_memory, side_by_side
from epilib.datasets import Bonn
from epilib.evaluation.detection import Detections, Detector, score_events, train_detector
from epilib.io import Event, resample
from epilib.papers import get_paper

_PAPERS = ("yang2019", "zhang2022")
_FS = 256  # Hz, as in CHB-MIT
_HOUR = 3600


def _write(path: Path, data: Bonn, seconds: int) -> Path:
    """Write an EDF file of Bonn's recordings, one after another and from all five sets in turn."""
    in_turn = data.signals.reshape(5, -1, data.signals.shape[1]).swapaxes(0, 1).ravel()
    needed = in_turn[: round(seconds * data.fs) + 1]
    signal = np.resize(resample(needed, data.fs, _FS), seconds * _FS)
    edfio.Edf([edfio.EdfSignal(signal, _FS, label="EEG", physical_dimension="uV")]).write(path)
    return path


def _train(paper: str, data: Bonn) -> Detector:
    few = slice(None, None, max(1, len(data.sets) // 50))
    part = replace(data, signals=data.signals[few], sets=data.sets[few], names=data.names[few])
    module = get_paper(paper)
    pipeline = module.make_pipeline(_FS)
    return train_detector(pipeline, part, window=module.WINDOW, fs=_FS, cache=False)


def _detect_and_score(detector: Detector, path: Path, kept: dict[Path, Detections]) -> None:
    found = kept[path] = detector.detect(path)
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


def run(data: Bonn) -> Iterator[Measurement]:
    """Measure from the EDF file to scored events, with the cache off."""
    seconds = 30 if data.simulated else _HOUR  # a simulated run only shows that the code works
    with TemporaryDirectory() as folder:
        short, long = (_write(Path(folder, f"{n}.edf"), data, n * seconds) for n in (1, 10))
        found: dict[Path, Detections] = {}
        for paper in _PAPERS:
            detect = partial(_detect_and_score, _train(paper, data), kept=found)
            (timing,) = side_by_side(partial(detect, short), repeats=2)
            result = found[short]
            yield Measurement(
                f"{paper}: speed over real time",
                seconds / timing.seconds,
                "×",
                at_least=1000,
                detail=f"{seconds:,} s at {_FS} Hz in {timing.seconds:.3g} s: "
                f"{len(result.flags):,} windows of {result.window:g} s, {result.step:g} s apart",
            )
            peaks = (peak_memory(partial(detect, path)) for path in (short, long))
            yield _growth(paper, seconds, *peaks)
        _draw(short, found[short])  # loads the fonts
        peaks = (peak_memory(partial(_draw, path, found[path])) for path in (short, long))
        yield _growth("The picture", seconds, *peaks)
