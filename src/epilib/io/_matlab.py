"""Find the signals in a MATLAB file, and their rate, names and unit."""

import re
import warnings
from collections.abc import Iterator
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from epilib.io._arrays import array_source
from epilib.io._libraries import blame_file
from epilib.io._matlab_size import DAMAGED, check_mat_size
from epilib.io._roles import is_signal
from epilib.io._source import Source, settle_rate
from epilib.io._tables import even_rate

# What variables and fields are called, in lower case and without underscores.
_SIGNAL_NAMES = {"data", "eeg", "signal", "signals", "x", "val", "trial"}
_LABEL_NAMES = {"channels", "channelnames", "chnames", "labels", "label", "chanlocs"}
_UNIT_NAMES = {"unit", "units"}
_TIME_NAMES = {"t", "time", "times"}
_RATE = re.compile(
    r"(?!orig|old|raw)(\w*(sampl(e|ing)?|samp)(rate|freq|frequency)|fs|srate|sfreq|fsamp|fsample"
    r"|i?eeg(fs|srate)|fsi?eeg)(in)?(hz)?"
)
# These are the sampling rate in some collections, but could be any frequency.
_MAYBE_RATE = {"freq", "frequency", "rate", "sr", "sf", "hz"}
_BOOKKEEPING = re.compile(r"\w*(info|indices|index|idx|onsets?|offsets?|labels?)|channels?")
# FieldTrip's record of the original file and of each step, whose rates and names are out of date.
_HISTORY = {"hdr", "cfg"}


class _Field(NamedTuple):
    name: str
    key: str
    value: Any
    depth: int


def _load(path: Path) -> dict[str, Any]:
    if check_mat_size(path):
        from pymatreader import read_mat

        with blame_file(path, DAMAGED):
            return read_mat(path)
    from scipy.io import loadmat

    with path.open("rb") as file, blame_file(path, DAMAGED):
        return loadmat(file, simplify_cells=True)


def _fields(struct: dict[str, Any], depth: int = 0) -> Iterator[_Field]:
    """Yield the variables of a file and the fields of the structures among them."""
    for name, value in sorted(struct.items()):
        if name.startswith("__") or (name in _HISTORY and "trial" in struct):
            continue
        if isinstance(value, dict):
            yield from _fields(value, depth + 1)
        else:
            yield _Field(name, name.lower().replace("_", ""), value, depth)


def _is_numeric(value: Any) -> bool:
    return isinstance(value, np.ndarray | np.number | int | float) and (
        np.asarray(value).dtype.kind in "iufc"
    )


def _items(value: Any) -> list[Any]:
    """Return what a cell array or an array of structures holds."""
    if isinstance(value, np.ndarray):
        return list(value.flat) if value.dtype.kind in "OU" else []
    if isinstance(value, dict):
        return list(value.values())
    return value if isinstance(value, list) else []


def _largest(value: Any) -> int:
    """Return the size of the largest array of numbers in a value."""
    return np.size(value) if _is_numeric(value) else max(map(_largest, _items(value)), default=0)


def _strings(value: Any) -> list[str]:
    """Return the text in a string, a cell array or EEGLAB's structures of channels."""
    items = [value] if isinstance(value, str) else _items(value)
    items = [item.get("labels") if isinstance(item, dict) else item for item in items]
    return [str(v).strip() for v in items] if all(isinstance(v, str) for v in items) else []


def _signals(path: Path, fields: list[_Field]) -> np.ndarray:
    candidates = [
        field
        for field in fields
        if _largest(field.value) > 1 and field.key not in _TIME_NAMES
        if not _RATE.fullmatch(field.key) and not _BOOKKEEPING.fullmatch(field.key)
    ]
    named = [field for field in candidates if field.key in _SIGNAL_NAMES]
    # Where "trial" is not FieldTrip's signals, it numbers the trials.
    named = [field for field in named if field.key != "trial"] or named
    for field in fields:
        if field.key == "data" and isinstance(field.value, str) and field.value.endswith(".fdt"):
            raise ValueError(f"{path} keeps its samples in {field.value}: open EEGLAB's .set file")
    chosen = named or [field for field in candidates if is_signal(field.name)] or candidates
    # Cells of markers or of positions do not rival a larger array.
    largest = max((_largest(field.value) for field in chosen), default=0)
    chosen = [f for f in chosen if _is_numeric(f.value) or _largest(f.value) == largest]
    if len(chosen) != 1:
        found = ", ".join(field.name for field in chosen) or "none"
        raise ValueError(
            f"{path} must hold one array of signals, or one called 'data' among others; "
            f"found {found}"
        )
    name, _, value, _ = chosen[0]
    pieces = [value] if _is_numeric(value) else _items(value)
    if len(pieces) != 1 or not _is_numeric(pieces[0]):
        raise ValueError(
            f"{path}: {name!r} holds {len(pieces)} trials or other pieces, but a recording is one "
            "continuous array. Save each piece as a file of its own, in a folder for its class"
        )
    return pieces[0]


def _rate(path: Path, fields: list[_Field], n_samples: int, fs: float | None) -> float:
    numeric = [field for field in fields if _is_numeric(field.value) and np.size(field.value)]
    stated = [field for field in numeric if _RATE.fullmatch(field.key)]
    if stated:
        depth = min(field.depth for field in stated)
        rates = {float(r) for f in stated if f.depth == depth for r in np.ravel(f.value).real}
        if len(rates) > 1 and fs is None:
            listed = ", ".join(f"{rate:g}" for rate in sorted(rates)[:10])
            raise ValueError(f"{path} states several sampling rates, {listed}: give fs (--fs)")
        return settle_rate(path, min(rates, key=lambda rate: abs(rate - (fs or 0))), fs)
    for field in numeric:
        timed = field.key in _TIME_NAMES and np.shape(field.value) == (n_samples,)
        if timed and (rate := even_rate(field.value.real.astype(float), fs)):
            return settle_rate(path, rate, fs)
    for field in numeric:
        if field.key in _MAYBE_RATE and np.size(field.value) == 1:
            value = float(np.ravel(field.value)[0].real)
            if fs is None or abs(fs - value) > 1e-4 * value:
                choice = "is taken as" if fs is None else f"differs from fs, {fs:g}, which is"
                warnings.warn(
                    f"{path}: its variable {field.name!r}, {value:g}, {choice} the sampling rate",
                    stacklevel=2,
                )
            return fs or value
    return settle_rate(path, None, fs)


def open_mat(path: Path, fs: float | None) -> Source:
    """Open a MATLAB file with one array of signals and perhaps their rate, names and unit."""
    fields = list(_fields(_load(path)))
    signals = _signals(path, fields)

    def text(keys: set[str]) -> list[str]:
        found = (f for f in sorted(fields, key=lambda field: field.depth) if f.key in keys)
        return next(filter(None, (_strings(field.value) for field in found)), [])

    rate = _rate(path, fields, max(signals.shape), fs)
    return array_source(path, lambda: signals, rate, text(_LABEL_NAMES), text(_UNIT_NAMES))
