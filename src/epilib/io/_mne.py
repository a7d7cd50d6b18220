"""MNE's Raw, and the formats that MNE opens: BrainVision, EEGLAB, FIF and Nihon Kohden."""

import re
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

from epilib._types import Floats
from epilib.io._libraries import blame_file, optional_library
from epilib.io._limits import check_channel_count
from epilib.io._matlab_size import check_mat_size
from epilib.io._roles import is_signal
from epilib.io._source import Channel, Source, settle_rate

# The name of each format, and MNE's reader of it.
_FORMATS = {
    ".vhdr": ("BrainVision", "read_raw_brainvision"),
    ".set": ("EEGLAB", "read_raw_eeglab"),
    ".fif": ("FIF", "read_raw_fif"),
    ".eeg": ("Nihon Kohden", "read_raw_nihon"),
}
MNE_SUFFIXES = tuple(_FORMATS)
# The file to open for each of the other files of a recording.
_MAIN_SUFFIXES = {".eeg": ".vhdr", ".dat": ".vhdr", ".vmrk": ".vhdr", ".fdt": ".set"}
_MNE_VOLT = 107


def is_raw(candidate: object) -> bool:
    """Recognise MNE's Raw without importing MNE."""
    return any(kind.__name__ == "BaseRaw" for kind in type(candidate).__mro__)


def main_file(path: Path) -> Path:
    """Return the file that stands for a recording stored in several, of which this is one."""
    candidates = []
    if suffix := _MAIN_SUFFIXES.get(path.suffix.lower()):
        candidates = [path.with_suffix(suffix), path.with_suffix(suffix.upper())]
    elif path.suffix.lower() == ".fif":  # a long one continues in further files
        first = re.sub(r"-\d+(?=\.fif$)", "", re.sub(r"_split-\d+", "_split-01", path.name))
        if first != path.name and re.search(r"raw|_i?eeg|_meg", first):
            candidates = [path.with_name(first)]
    return next(filter(Path.is_file, candidates), path)


def read_raw(path: Path) -> Any:
    """Open a file with MNE, which leaves the samples on disk where the format allows."""
    path = main_file(path)
    if not path.is_file():
        raise FileNotFoundError(f"there is no file {path}")
    suffix = path.suffix.lower()
    if suffix not in _FORMATS:
        raise ValueError(f"{path} cannot be read without its {_MAIN_SUFFIXES[suffix]} file")
    kind, reader = _FORMATS[suffix]
    mne = optional_library("mne", path, kind)
    if suffix == ".set":
        check_mat_size(path)
    if suffix == ".eeg":
        kind += " file, nor has it the .vhdr beside it that would make it a BrainVision"
    with blame_file(path, f"is not a complete {kind} file"):
        return getattr(mne.io, reader)(path, verbose="error")


def open_raw(raw: Any, fs: float | None, name: object = "the Raw") -> Source:
    """Wrap MNE's Raw, which keeps voltages in volts and need not be loaded."""
    rate = settle_rate(name, float(raw.info["sfreq"]), fs)
    check_channel_count(name, len(raw.ch_names))
    channels = []
    for about, kind in zip(raw.info["chs"], raw.get_channel_types(), strict=True):
        trigger = kind == "stim"
        unit = "V" if about["unit"] == _MNE_VOLT and not trigger else ""
        label = str(about["ch_name"])
        auxiliary = trigger or not is_signal(label)
        channels.append(Channel(label, rate, int(raw.n_times), unit, auxiliary=auxiliary))

    def read(rows: Sequence[int], first: int, last: int) -> Floats:
        with blame_file(name, "cannot be read to its end"):
            return raw.get_data(picks=list(rows), start=first, stop=last, verbose="error")

    return Source(channels, read, raw.info["meas_date"])


def open_with_mne(path: Path, fs: float | None) -> Source:
    """Open a file in one of MNE's formats."""
    return open_raw(read_raw(path), fs, path)


def raw_annotations(raw: Any) -> Iterator[tuple[float, float | None, str]]:
    """Yield the onset, duration and text of each annotation. One of a single sample is a marker."""
    for note in raw.annotations:
        duration = float(note["duration"])
        lasts = duration * raw.info["sfreq"] > 1.5
        onset = round(float(note["onset"] - raw.first_time), 6)
        yield onset, round(duration, 6) if lasts else None, str(note["description"])
