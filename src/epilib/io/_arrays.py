"""Recordings that are already arrays, as in a NumPy file."""

import warnings
from collections.abc import Callable, Sequence
from pathlib import Path

import numpy as np

from epilib._types import Floats
from epilib.io._limits import check_channel_count
from epilib.io._roles import GLANCE, is_signal, keeps_time
from epilib.io._source import Channel, Source, numbered, settle_rate


def array_source(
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
    count, length = 1 if len(shape) == 1 else min(shape), max(shape)
    check_channel_count(path, count)

    def read(rows: Sequence[int], first: int, last: int) -> Floats:
        matrix = np.atleast_2d(load().squeeze())
        matrix = matrix if len(matrix) == count else matrix.T
        return np.asarray(matrix[list(rows), first:last], dtype=np.float64)

    labels = labels if len(labels) == count else numbered(count)
    units = units if len(units) == count else [units[0] if len(units) == 1 else ""] * count
    signals = (i for i in range(count) if not keeps_time(labels[i], read([i], 0, GLANCE)[0]))
    if first_signal := next(signals, 0):
        warnings.warn(
            f"{path}: {', '.join(labels[:first_signal])} only counts or rises, so it is taken "
            "for a counter or a clock and put last",
            stacklevel=2,
        )
    channels = [
        Channel(label, fs, length, units[i], auxiliary=i < first_signal or not is_signal(label))
        for i, label in enumerate(labels)
    ]
    return Source(channels, read)


def open_npy(path: Path, fs: float | None) -> Source:
    """Open a .npy file. It is mapped afresh for each span, so that its pages are let go."""

    def load() -> np.ndarray:
        try:
            return np.lib.format.open_memmap(path, mode="r")
        except (ValueError, OverflowError, SyntaxError, EOFError) as error:
            raise ValueError(f"{path} is not a complete .npy file of numbers: {error}") from None

    return array_source(path, load, settle_rate(path, None, fs))
