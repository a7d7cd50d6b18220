"""A small, made-up corpus in the layout of TUSZ, for trying code without a licence.

Each type of seizure is a rhythm of its own frequency on noise. That is enough to tell whether
labels and samples stay together, and is no model of the real types.
"""

from itertools import product
from os import PathLike
from pathlib import Path

import numpy as np

from epilib._types import Floats
from epilib._validation import check_choice, check_int
from epilib.datasets._corpus import Corpus
from epilib.datasets._layouts import SIMULATED_MARKER, open_corpus
from epilib.io import Event

# The frequency in Hz and the amplitude in µV that stand for each type.
_RHYTHMS = {
    "fnsz": (5.0, 60.0),
    "gnsz": (7.0, 120.0),
    "spsz": (9.0, 50.0),
    "cpsz": (6.0, 180.0),
    "absz": (3.0, 260.0),
    "tnsz": (20.0, 80.0),
    "cnsz": (2.0, 150.0),
    "tcsz": (12.0, 300.0),
    "atsz": (15.0, 40.0),
    "mysz": (26.0, 160.0),
}
_ELECTRODES = "FP1 FP2 F3 F4 C3 C4 P3 P4 O1 O2 F7 F8 T3 T4 T5 T6 FZ CZ PZ A1 A2"
# A montage's folder, the ending of its labels, a sampling rate and how many electrodes it has.
_MONTAGES = (
    ("01_tcp_ar", "REF", 250, 21),
    ("02_tcp_le", "LE", 256, 21),
    ("03_tcp_ar_a", "REF", 400, 19),
)
_SPLITS = {"1.5.2": ("train", "train", "dev"), "2": ("train", "train", "dev", "eval")}
_SEIZURES_A_FILE = 5
_SEIZURE_SECONDS, _GAP_SECONDS = 8, 3
_DURATION = _SEIZURES_A_FILE * (_SEIZURE_SECONDS + _GAP_SECONDS) + _GAP_SECONDS
_WARNING = "Simulated by epilib.datasets.simulate_tusz. These are not recordings of any person.\n"


def _signals(names: list[str], fs: int, events: list[Event], rng: np.random.Generator) -> Floats:
    from scipy.signal import lfilter

    time = np.arange(_DURATION * fs) / fs
    signals = lfilter([4.0], [1.0, -0.9], rng.standard_normal((len(names), len(time))))
    signals += rng.uniform(5, 30, (len(names), 1)) * np.sin(2 * np.pi * 60 * time)
    # Stronger on the left, where numbers are odd, so that it survives in a pair such as FP1-FP2.
    gains = np.array([1.0 if name[-1] in "1357" else 0.2 for name in names])
    gains *= rng.uniform(0.8, 1.2, len(names))
    for event in events:
        frequency, amplitude = np.array(_RHYTHMS[event.label]) * rng.uniform(0.93, 1.07, 2)
        during = (time >= event.onset) & (time < event.end)
        phase = 2 * np.pi * frequency * (time[during] - event.onset)
        signals[:, during] += amplitude * np.outer(gains, np.sin(phase) + 0.3 * np.sin(2 * phase))
    return signals


def _write_edf(path: Path, montage: int, events: list[Event], rng: np.random.Generator) -> None:
    import edfio

    _, reference, fs, count = _MONTAGES[montage]
    names = [str(name) for name in rng.permutation(_ELECTRODES.split()[:count])]
    signals = [
        edfio.EdfSignal(
            signal,
            fs,
            label=f"EEG {name}-{reference}",
            physical_dimension="uV",
            physical_range=(-3276.8, 3276.7),
        )
        for name, signal in zip(names, _signals(names, fs, events, rng), strict=True)
    ]
    edfio.Edf(signals, patient=edfio.Patient(code="SIMULATED")).write(path)


def _write_tse(path: Path, events: list[Event]) -> None:
    """Write version 1.5's annotations, whose rows tile the recording."""
    for suffix, binary in ((".tse", False), (".tse_bi", True)):
        rows, reached = [], 0.0
        for event in events:
            rows += [(reached, event.onset, "bckg")]
            rows += [(event.onset, event.end, "seiz" if binary else event.label)]
            reached = event.end
        rows.append((reached, _DURATION, "bckg"))
        body = "".join(f"{start:.4f} {stop:.4f} {label} 1.0000\n" for start, stop, label in rows)
        path.with_suffix(suffix).write_text(f"version = tse_v1.0.0\n\n{body}")


def _write_csv(path: Path, events: list[Event]) -> None:
    """Write version 2's annotations, which list only the seizures."""
    head = (
        f"# version = csv_v1.0.0\n# bname = {path.stem}\n# duration = {_DURATION:.2f} secs\n"
        "# montage_file = $NEDC_NFC/lib/nedc_eas_default_montage.txt\n#\n"
        "channel,start_time,stop_time,label,confidence\n"
    )
    # A seizure reaches each channel of the chain a little later.
    delays = {"FP1-F7": 0.0, "F7-T3": 0.5, "T3-T5": 1.0}
    by_channel = "".join(
        f"{channel},{event.onset + delay:.4f},{event.end:.4f},{event.label},1.0000\n"
        for (channel, delay), event in product(delays.items(), events)
    )
    overall = "".join(f"TERM,{event.onset:.4f},{event.end:.4f},seiz,1.0000\n" for event in events)
    path.with_suffix(".csv").write_text(head + by_channel)
    path.with_suffix(".csv_bi").write_text(head + overall)


def simulate_tusz(
    folder: str | PathLike[str], *, version: str = "1.5.2", random_state: int = 0
) -> Corpus:
    """Write a small simulated corpus in the layout of the TUH EEG Seizure Corpus.

    There are two patients for training and one in each other split. Each has two files of about a
    minute, with one made-up seizure of each of the ten types between them. Montages, sampling
    rates and the order of channels vary, and there is 60 Hz hum.

    Parameters
    ----------
    folder : path-like
        A new or empty folder, or one that this function has written the same version to.
    version : {"1.5.2", "2"}
        The layout: with ``.tse`` annotations, or with ``.csv`` and an evaluation split.
    random_state : int, default 0
        The seed.

    Returns
    -------
    Corpus
        With ``simulated`` set, as it is whenever the folder is opened.
    """
    check_choice("version", version, _SPLITS)
    rng = np.random.default_rng(check_int("random_state", random_state, 0))
    root = Path(folder).expanduser()
    marker, text = root / SIMULATED_MARKER, f"{_WARNING}Layout: TUSZ version {version}.\n"
    if (
        root.exists()
        and any(root.iterdir())
        and not (marker.is_file() and marker.read_text() == text)
    ):
        raise FileExistsError(f"{root} is not empty: give a new folder for the simulated corpus")
    root.mkdir(parents=True, exist_ok=True)
    marker.write_text(text)

    for number, split in enumerate(_SPLITS[version]):
        montage = number % len(_MONTAGES)
        if version == "2":
            patient = "simulat" + "abcd"[number]
            session = Path(patient, "s001_2000", _MONTAGES[montage][0])
        else:
            patient = f"{99901 + number:08}"
            session = Path(_MONTAGES[montage][0], patient[3:6], patient, "s001_2000_01_01")
        session = root / "edf" / split / session
        session.mkdir(parents=True, exist_ok=True)
        if version != "2":
            (session / f"{patient}_s001.txt").write_text(_WARNING)
        for piece, types in enumerate(
            rng.permutation(list(_RHYTHMS)).reshape(-1, _SEIZURES_A_FILE)
        ):
            events = [
                Event(
                    _GAP_SECONDS + i * (_SEIZURE_SECONDS + _GAP_SECONDS),
                    _SEIZURE_SECONDS,
                    str(label),
                )
                for i, label in enumerate(types)
            ]
            path = session / f"{patient}_s001_t{piece:03}.edf"
            _write_edf(path, montage, events, rng)
            (_write_csv if version == "2" else _write_tse)(path, events)
    return open_corpus(root)
