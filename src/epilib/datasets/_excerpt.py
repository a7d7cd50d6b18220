"""The book's excerpt of CHB-MIT and its quiet hour: open them, or cut them from the database."""

import json
import shutil
import warnings
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import replace
from os import PathLike
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NamedTuple

import numpy as np

from epilib._paths import DataNotFoundError, data_folder
from epilib._types import Floats
from epilib.datasets._chbmit import chbmit_records
from epilib.datasets._corpus import Corpus, Record
from epilib.datasets._edf_span import download_span
from epilib.datasets._excerpt_spans import SPANS
from epilib.datasets._fetch_chbmit import Mirror
from epilib.datasets._layouts import open_corpus
from epilib.io import Event, resample, write_events

_FOLDER, _PARTS = "chbmit-excerpt", ".chbmit-parts"
HOUR = "chbmit-hour/chb01_01.edf"  # beside the excerpt
_HOUR_CHANNEL, _HOUR_PATIENT = "FP1-F7", "sub-01"
_CHANNELS = ("C3-P3", "C4-P4")
_FS = 250
# A low-pass filter that is flat up to 30 Hz and falls off over the next 7.5 Hz.
_PASS, _TRANSITION = 30.0, 7.5
_MARGIN = 2  # seconds, longer than the filters
_DESCRIPTION = {
    "Name": "Excerpt of the CHB-MIT Scalp EEG Database",
    "BIDSVersion": "1.7.0",
    "License": "ODC-By-1.0",
    "DatasetDOI": "doi:10.13026/C2K01R",
}
_NOTE = (
    "This is an excerpt of CHB-MIT. Its background lies within 70 s of an onset, so it cannot "
    "show a rate of false alarms."
)


class _Source(NamedTuple):
    """A record of the database, whose file holds its signals from ``offset`` seconds on."""

    record: Record
    offset: int = 0


def _open(folder: Path) -> Corpus:
    corpus = open_corpus(folder)
    return replace(corpus, notes=(*corpus.notes, _NOTE))


def open_excerpt() -> Corpus:
    """Open the book's excerpt of CHB-MIT, which is ``chbmit-excerpt`` in ``EPILIB_DATA``.

    It has 67 clips from 15 patients, each running from shortly before a seizure into it, with the
    channels C3-P3 and C4-P4 low-passed at 30 Hz and sampled at 250 Hz.

    Returns
    -------
    Corpus

    Raises
    ------
    DataNotFoundError
        If it is not there. Nothing is downloaded unasked.
    """
    try:
        return _open(data_folder() / _FOLDER)
    except DataNotFoundError:
        raise DataNotFoundError(
            f"The excerpt of CHB-MIT is not in the data folder (EPILIB_DATA/{_FOLDER}). Run "
            "`epilib fetch excerpt` to download it from the official files, or "
            "`epilib fetch excerpt --from FOLDER` if you have CHB-MIT already."
        ) from None


def open_hour() -> Record:
    """Open the book's hour without a seizure, which is in ``chbmit-hour`` in ``EPILIB_DATA``.

    It is the channel FP1-F7 of CHB-MIT's chb01_01, unfiltered, at 256 Hz. Its patient is the
    excerpt's ``sub-01``.

    Returns
    -------
    Record

    Raises
    ------
    DataNotFoundError
        If it is not there. Nothing is downloaded unasked.
    """
    path = data_folder() / HOUR
    if not path.is_file():
        raise DataNotFoundError(
            f"The quiet hour of CHB-MIT is not in the data folder (EPILIB_DATA/{HOUR}). Run "
            "`epilib fetch excerpt` to download it."
        )
    return Record(path, _HOUR_PATIENT, name=path.name)


def cut_clip(record: Record, start: int, stop: int) -> Floats:
    """Return the excerpt's two channels from ``start`` to ``stop`` seconds of a record."""
    from scipy.ndimage import convolve1d
    from scipy.signal import firwin

    reader = record.open(_CHANNELS)
    if reader.duration < stop:
        raise ValueError(f"{record.path} lasts {reader.duration:g} s, but should reach {stop} s")
    before = min(start, _MARGIN)
    signals = reader.read(start - before, stop + _MARGIN).signals
    n_taps = round(3.3 * reader.fs / _TRANSITION) | 1  # what a Hamming window needs, made odd
    taps = firwin(n_taps, _PASS + _TRANSITION / 2, fs=reader.fs)
    signals = resample(convolve1d(signals, taps, mode="mirror"), reader.fs, _FS)
    return signals[:, before * _FS : (before + stop - start) * _FS]


def _write_edf(path: Path, signals: Floats, fs: float, labels: Sequence[str], filters: str) -> None:
    import edfio

    # Steps of 0.1 µV, unless the signal is too large for 16 bits of them.
    scale = max(1.0, np.ceil(np.abs(signals).max() / 3276.7))
    stored = [
        edfio.EdfSignal(
            signal,
            fs,
            label=label,
            physical_dimension="uV",
            physical_range=(round(-3276.8 * scale, 1), round(3276.7 * scale, 1)),
            prefiltering=filters,
        )
        for label, signal in zip(labels, signals, strict=True)
    ]
    path.parent.mkdir(parents=True, exist_ok=True)
    edfio.Edf(stored).write(path)


def _write_clip(stem: Path, source: _Source, start: int, stop: int) -> None:
    record, offset = source
    signals = cut_clip(record, start - offset, stop - offset)
    _write_edf(Path(f"{stem}_eeg.edf"), signals, _FS, _CHANNELS, f"LP:{_PASS:g}Hz")
    inside = [(max(event.onset, start), min(event.end, stop)) for event in record.events]
    events = [Event(onset - start, end - onset) for onset, end in inside if onset < end]
    write_events(f"{stem}_events.tsv", events, duration=stop - start)


def _copy_of_chbmit(folder: Path) -> dict[str, _Source]:
    corpus = open_corpus(folder)
    return {r.path.stem.lower(): _Source(r) for r in corpus if corpus.layout == "chbmit"}


def _local_sources(folder: Path) -> dict[str, _Source]:
    sources = _copy_of_chbmit(folder)
    if missing := [f"{name}.edf" for name in SPANS if name not in sources]:
        raise DataNotFoundError(
            f"{folder} lacks {len(missing)} of the {len(SPANS)} recordings that the excerpt is cut "
            f"from, or their summaries: {', '.join(missing[:5])}{' …' * (len(missing) > 5)}. "
            "`epilib fetch excerpt`, without --from, downloads them"
        )
    return sources


def _download(mirror: Mirror, name: str, parts: Path, span: tuple[int, int] | None) -> _Source:
    """Download a span of a record with the filters' margins, or else the whole record."""
    file = f"{name[:5]}/{name}.edf"
    mirror.get(f"{name[:5]}/{name[:5]}-summary.txt")
    records, failures = chbmit_records(mirror.folder, [mirror.folder / file])
    if failures:
        raise ValueError(failures[file])
    if span and not records[0].path.exists():
        first, last = max(0, span[0] - _MARGIN), span[1] + _MARGIN
        part = replace(records[0], path=parts / f"{name}.edf")
        try:
            if not part.path.exists():
                download_span(mirror.address(file), part.path, first, last)
            cut_clip(part, span[0] - first, span[1] - first)  # it has the channels and the length
            return _Source(part, first)
        except ValueError:
            warnings.warn(
                "Some recordings cannot be had in parts, and are downloaded whole: at most 4 GB",
                stacklevel=4,
            )
    mirror.get(file)
    return _Source(records[0])


def _write_excerpt(sources: Mapping[str, _Source], folder: Path) -> None:
    runs: Counter[str] = Counter()
    table = ["file,record,start_s,end_s"]
    for name, (start, stop) in SPANS.items():
        subject = f"sub-{name[3:5]}"
        stem = f"{subject}/ses-01/eeg/{subject}_ses-01_task-szMonitoring_run-{runs[subject]:02}"
        runs[subject] += 1
        _write_clip(folder / stem, sources[name], start, stop)
        table.append(f"{stem}_eeg.edf,{name},{start},{stop}")
    (folder / "clips.csv").write_text("\n".join(table) + "\n")
    (folder / "dataset_description.json").write_text(json.dumps(_DESCRIPTION, indent=1))


def _is_there(target: Path) -> bool:
    if not (target.exists() and any(target.iterdir())):
        return False
    if len(list(target.glob("sub-*/ses-01/eeg/*_eeg.edf"))) != len(SPANS):
        raise FileExistsError(
            f"{target} holds something other than the {len(SPANS)} clips of the excerpt. "
            "Move it away, or choose another folder"
        )
    return True


def _make_excerpt(target: Path, source: Path | None, url: str | None, progress: bool) -> None:
    from tqdm import tqdm

    target.parent.mkdir(parents=True, exist_ok=True)
    parts = target.parent / _PARTS  # it outlives a failure, so that the next run carries on
    if source is None:
        mirror = Mirror(url, data_folder() / "chbmit", progress)
        names = tqdm(SPANS, desc="Excerpt", unit="clip", disable=not progress)
        sources = {name: _download(mirror, name, parts, SPANS[name]) for name in names}
    else:
        sources = _local_sources(source)
    # It is moved into place when complete, so that a part is never taken for the whole.
    with TemporaryDirectory(prefix=".excerpt-", dir=target.parent) as scratch:
        draft = Path(scratch) / _FOLDER
        _write_excerpt(sources, draft)
        if target.exists():
            target.rmdir()
        draft.rename(target)
    shutil.rmtree(parts, ignore_errors=True)


def _make_hour(target: Path, source: Path | None, url: str | None, progress: bool) -> None:
    name = target.stem
    if source is None:  # the hour is a whole record, so it has a checksum
        mirror = Mirror(url, data_folder() / "chbmit", progress)
        record = _download(mirror, name, target.parent, span=None).record
    elif found := _copy_of_chbmit(source).get(name):
        record = found.record
    else:
        raise DataNotFoundError(f"{source} lacks {target.name}")
    hour = record.open(_HOUR_CHANNEL).read()
    draft = target.with_name(target.name + ".part")
    _write_edf(draft, hour.signals, hour.fs, [_HOUR_CHANNEL], filters="")
    draft.replace(target)


def fetch_excerpt(
    source: str | PathLike[str] | None = None,
    folder: str | PathLike[str] | None = None,
    *,
    url: str | None = None,
    progress: bool = False,
) -> Corpus:
    """Cut the book's excerpt and its quiet hour from CHB-MIT, unless they are there already.

    The hour goes into ``chbmit-hour``, beside the excerpt. If only the hour cannot be had, that
    is a warning.

    Parameters
    ----------
    source : path-like, optional
        A copy of CHB-MIT in its own layout. By default just the seconds needed are downloaded.
        A recording that cannot be had in parts goes whole to ``chbmit`` in ``EPILIB_DATA``, as
        with :func:`fetch_chbmit`.
    folder : path-like, optional
        Where to write the excerpt. By default, where :func:`open_excerpt` looks.
    url : str, optional
        A mirror to use in place of PhysioNet.
    progress : bool, default False
        Whether to show progress bars.

    Returns
    -------
    Corpus
    """
    target = Path(folder).expanduser() if folder else data_folder() / _FOLDER
    copy = None if source is None else Path(source).expanduser()
    if not _is_there(target):
        _make_excerpt(target, copy, url, progress)
    if not (hour := target.absolute().parent / HOUR).exists():
        try:
            _make_hour(hour, copy, url, progress)
        except (ValueError, OSError) as error:
            warnings.warn(f"The excerpt is ready, but the quiet hour is not: {error}", stacklevel=2)
    return _open(target)
