"""Recordings that are already arrays: NumPy and MATLAB files, and MNE's Raw."""

import math
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path
from typing import Any

import numpy as np

from epilib._types import Floats
from epilib.io._limits import MAX_CHANNELS, MAX_MAT_BYTES, MAX_VALUES, check_file_size
from epilib.io._source import Channel, Source, numbered, settle_rate

# What MATLAB variables and fields are called, in lower case and without underscores.
_SIGNAL_NAMES = {"data", "eeg", "signal", "signals", "x", "val"}
_RATE_NAMES = {"fs", "srate", "sfreq", "fsample", "samplerate", "samplingrate", "samplingfrequency"}
_LABEL_NAMES = {"channels", "channelnames", "chnames", "labels", "label", "chanlocs"}
_UNIT_NAMES = {"unit", "units"}
_TIME_NAMES = {"t", "time", "times"}
_MNE_VOLT = 107


def _array_source(
    path: Path,
    load: Callable[[], np.ndarray],
    fs: float,
    labels: Sequence[str] = (),
    units: Sequence[str] = (),
) -> Source:
    """Describe an array whose longer axis is time."""
    array = load()
    shape = [n for n in array.shape if n != 1]
    if array.dtype.kind not in "iuf" or len(shape) not in (1, 2) or array.size == 0:
        raise ValueError(
            f"{path} must hold real numbers of shape (samples,), (channels, samples) or "
            f"(samples, channels), got {array.dtype} of shape {array.shape}"
        )
    count = 1 if len(shape) == 1 else min(shape)
    if count > MAX_CHANNELS:
        raise ValueError(f"{path} has {count:,} channels, but the limit is {MAX_CHANNELS:,}")

    def read(rows: Sequence[int], first: int, last: int) -> Floats:
        matrix = np.atleast_2d(load().squeeze())
        matrix = matrix if len(matrix) == count else matrix.T
        return np.asarray(matrix[list(rows), first:last], dtype=np.float64)

    labels = labels if len(labels) == count else numbered(count)
    units = units if len(units) == count else [units[0] if len(units) == 1 else ""] * count
    channels = [
        Channel(*c) for c in zip(labels, [fs] * count, [max(shape)] * count, units, strict=True)
    ]
    return Source(channels, read)


def open_npy(path: Path, fs: float | None) -> Source:
    """Open a .npy file. It is mapped afresh for each span, so that its pages are let go."""

    def load() -> np.ndarray:
        try:
            return np.lib.format.open_memmap(path, mode="r")
        except (ValueError, OverflowError, SyntaxError, EOFError) as error:
            raise ValueError(f"{path} is not a complete .npy file of numbers: {error}") from None

    return _array_source(path, load, settle_rate(path, None, fs))


def _load_mat(path: Path) -> dict[str, Any]:
    from scipy.io import loadmat, whosmat

    check_file_size(path, MAX_MAT_BYTES, "a MATLAB file")
    with path.open("rb") as file:
        try:
            size = sum(math.prod(shape) for _, shape, _ in whosmat(file))
            if size <= MAX_VALUES:
                return loadmat(file, simplify_cells=True)
        except NotImplementedError:
            raise ValueError(
                f"{path} is in MATLAB's 7.3 format (HDF5): save it with save(..., '-v7')"
            ) from None
        except Exception as error:  # SciPy raises many kinds on a damaged file
            raise ValueError(f"{path} is not a complete MATLAB file: {error}") from None
    raise ValueError(f"{path} holds {size:,} values, but the limit is {MAX_VALUES:,}")


def _fields(struct: dict[str, Any]) -> Iterator[tuple[str, Any]]:
    """Yield the variables of a file and the fields of the structures among them."""
    for name, value in struct.items():
        if isinstance(value, dict):
            yield from _fields(value)
        elif not name.startswith("__"):
            yield name, value


def _strings(value: Any) -> list[str]:
    """Return the text in a string, a cell array or EEGLAB's structures of channels."""
    items = [v.get("labels") if isinstance(v, dict) else v for v in np.ravel(value)]
    return [str(v).strip() for v in items] if all(isinstance(v, str) for v in items) else []


def open_mat(path: Path, fs: float | None) -> Source:
    """Open a MATLAB file with one array of signals and perhaps their rate, names and unit."""
    fields = [(n, n.lower().replace("_", ""), value) for n, value in _fields(_load_mat(path))]
    arrays = [
        (name, key, value)
        for name, key, value in fields
        if isinstance(value, np.ndarray) and value.dtype.kind in "iufc" and value.size > 1
        if key not in _TIME_NAMES | _RATE_NAMES
    ]
    chosen = [entry for entry in arrays if entry[1] in _SIGNAL_NAMES] or arrays
    if len(chosen) != 1:
        found = ", ".join(name for name, _, _ in chosen) or "none"
        raise ValueError(
            f"{path} must hold one array of signals, or one called 'data' among others; "
            f"found {found}"
        )
    rates = {
        float(rate)
        for _, key, value in fields
        if key in _RATE_NAMES and np.asarray(value).dtype.kind in "iuf"
        for rate in np.ravel(value)
    }
    rate = settle_rate(path, rates.pop() if len(rates) == 1 else None, fs)

    def text(keys: set[str]) -> list[str]:
        return next(filter(None, (_strings(v) for _, key, v in fields if key in keys)), [])

    signals = chosen[0][2]
    return _array_source(path, lambda: signals, rate, text(_LABEL_NAMES), text(_UNIT_NAMES))


def is_raw(candidate: object) -> bool:
    """Recognise MNE's Raw without importing MNE."""
    return any(kind.__name__ == "BaseRaw" for kind in type(candidate).__mro__)


def open_raw(raw: Any, fs: float | None) -> Source:
    """Wrap MNE's Raw, which keeps voltages in volts and need not be loaded."""
    rate = settle_rate("the Raw", float(raw.info["sfreq"]), fs)
    channels = []
    for about, kind in zip(raw.info["chs"], raw.get_channel_types(), strict=True):
        unit = "V" if about["unit"] == _MNE_VOLT and kind != "stim" else ""
        channels.append(Channel(str(about["ch_name"]), rate, int(raw.n_times), unit))

    def read(rows: Sequence[int], first: int, last: int) -> Floats:
        return raw.get_data(picks=list(rows), start=first, stop=last, verbose="error")

    return Source(channels, read, raw.info["meas_date"])
