"""The book's excerpt of CHB-MIT: open it, or cut it from the official files."""

import json
from collections import Counter
from dataclasses import replace
from os import PathLike
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np

from epilib._paths import DataNotFoundError, data_folder
from epilib._types import Floats
from epilib.datasets._corpus import Corpus, Record
from epilib.datasets._excerpt_spans import SPANS
from epilib.datasets._fetch_chbmit import fetch_files
from epilib.datasets._layouts import open_corpus
from epilib.io import Event, resample, write_events

_FOLDER = "chbmit-excerpt"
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
            "`epilib fetch excerpt` to download the official files and cut it from them, or "
            "`epilib fetch excerpt --from FOLDER` if you have CHB-MIT already."
        ) from None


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


def _write_clip(stem: Path, record: Record, start: int, stop: int) -> None:
    import edfio

    signals = cut_clip(record, start, stop)
    # Steps of 0.1 µV, unless the clip is too large for 16 bits of them.
    scale = max(1.0, np.ceil(np.abs(signals).max() / 3276.7))
    stored = [
        edfio.EdfSignal(
            signal,
            _FS,
            label=label,
            physical_dimension="uV",
            physical_range=(round(-3276.8 * scale, 1), round(3276.7 * scale, 1)),
            prefiltering=f"LP:{_PASS:g}Hz",
        )
        for label, signal in zip(_CHANNELS, signals, strict=True)
    ]
    stem.parent.mkdir(parents=True, exist_ok=True)
    edfio.Edf(stored).write(f"{stem}_eeg.edf")
    inside = [(max(event.onset, start), min(event.end, stop)) for event in record.events]
    events = [Event(onset - start, end - onset) for onset, end in inside if onset < end]
    write_events(f"{stem}_events.tsv", events, duration=stop - start)


def _write_excerpt(source: Path, folder: Path) -> None:
    corpus = open_corpus(source)
    records = {record.path.stem.lower(): record for record in corpus if corpus.layout == "chbmit"}
    if missing := [f"{name}.edf" for name in SPANS if name not in records]:
        raise DataNotFoundError(
            f"{source} lacks {len(missing)} of the {len(SPANS)} recordings that the excerpt is cut "
            f"from, or their summaries: {', '.join(missing[:5])}{' …' * (len(missing) > 5)}. "
            "`epilib fetch excerpt`, without --from, downloads them"
        )
    runs: Counter[str] = Counter()
    table = ["file,record,start_s,end_s"]
    for name, (start, stop) in SPANS.items():
        subject = f"sub-{name[3:5]}"
        stem = f"{subject}/ses-01/eeg/{subject}_ses-01_task-szMonitoring_run-{runs[subject]:02}"
        runs[subject] += 1
        _write_clip(folder / stem, records[name], start, stop)
        table.append(f"{stem}_eeg.edf,{name},{start},{stop}")
    (folder / "clips.csv").write_text("\n".join(table) + "\n")
    (folder / "dataset_description.json").write_text(json.dumps(_DESCRIPTION, indent=1))


def fetch_excerpt(
    source: str | PathLike[str] | None = None,
    folder: str | PathLike[str] | None = None,
    *,
    url: str | None = None,
    progress: bool = False,
) -> Corpus:
    """Cut the book's excerpt from the official files of CHB-MIT, unless it is there already.

    Parameters
    ----------
    source : path-like, optional
        A copy of CHB-MIT in its own layout. By default the 67 recordings needed are downloaded
        to ``chbmit`` in ``EPILIB_DATA``, as :func:`fetch_chbmit` does.
    folder : path-like, optional
        Where to write it. By default, where :func:`open_excerpt` looks.
    url : str, optional
        A mirror to use in place of PhysioNet.
    progress : bool, default False
        Whether to show progress bars.

    Returns
    -------
    Corpus
    """
    target = Path(folder).expanduser() if folder else data_folder() / _FOLDER
    if target.exists() and any(target.iterdir()):
        if len(list(target.glob("sub-*/ses-01/eeg/*_eeg.edf"))) != len(SPANS):
            raise FileExistsError(
                f"{target} holds something other than the {len(SPANS)} clips of the excerpt. "
                "Move it away, or choose another folder"
            )
        return _open(target)
    target.parent.mkdir(parents=True, exist_ok=True)
    if source is None:
        source = data_folder() / "chbmit"
        files = [f"{name[:5]}/{name}.edf" for name in SPANS]
        summaries = [f"{name[:5]}/{name[:5]}-summary.txt" for name in SPANS]
        fetch_files(files + summaries, source, url, progress)
    # It is moved into place when complete, so that a part is never taken for the whole.
    with TemporaryDirectory(prefix=".excerpt-", dir=target.parent) as scratch:
        draft = Path(scratch) / _FOLDER
        _write_excerpt(Path(source), draft)
        if target.exists():
            target.rmdir()
        draft.rename(target)
    return _open(target)
