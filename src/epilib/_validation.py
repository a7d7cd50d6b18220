"""Checks whose errors name the parameter, what is allowed and what was given."""

import math
from collections.abc import Collection
from importlib import import_module
from numbers import Integral, Real
from typing import Any, TypeVar

import numpy as np
from numpy.typing import ArrayLike

from epilib._types import Floats

T = TypeVar("T")

# A matrix with this many times more rows than columns, and rows this short, is a recording with
# its channels in columns. Batches of one-second windows have longer rows.
_TRANSPOSED_RATIO = 8
_TRANSPOSED_COLUMNS = 32


def check_finite(x: ArrayLike, name: str = "x") -> Floats:
    """Return ``x`` as a C-contiguous float64 array of real, finite numbers, of any shape."""
    if np.ma.is_masked(x):
        raise ValueError(f"{name} has masked values; fill or remove them first")
    try:
        array = np.asarray(x)
        if array.dtype.kind == "c":
            raise TypeError("got complex numbers")
        array = np.asarray(array, dtype=np.float64, order="C")
    except (TypeError, ValueError) as error:
        raise ValueError(f"{name} must be a rectangular array of real numbers: {error}") from None
    finite = np.isfinite(array)
    if not finite.all():
        where = np.unravel_index(np.argmin(finite), array.shape)
        value = "NaN" if np.isnan(array[where]) else array[where]
        position = ", ".join(str(i) for i in where)
        raise ValueError(f"{name} must be finite, but {name}[{position}] is {value}")
    return array


def check_signals(x: ArrayLike, *, min_samples: int = 4, name: str = "x") -> Floats:
    """Return one signal or a batch of them as float64. The result may be ``x`` itself.

    An MNE Raw or a Recording gives its channels, in microvolts.
    """
    if any(kind.__name__ in ("BaseRaw", "Recording") for kind in type(x).__mro__):
        x = import_module("epilib.io").read_recording(x).signals  # io itself uses this module
    array = check_finite(x, name)
    if array.ndim not in (1, 2):
        raise ValueError(
            f"{name} must have shape (samples,) or (signals, samples), got {array.shape}"
        )
    samples = array.shape[-1]
    if array.ndim == 2:
        rows = len(array)
        if rows == 0:
            raise ValueError(f"{name} must hold at least one signal, got shape {array.shape}")
        narrow = 0 < samples <= _TRANSPOSED_COLUMNS and rows > _TRANSPOSED_RATIO * samples
        if narrow or 0 < samples < min_samples <= rows:
            raise ValueError(
                f"{name} has shape {array.shape}, which looks transposed: the shape must be "
                f"(signals, samples), so pass {name}.T"
            )
    if samples < min_samples:
        raise ValueError(f"{name} is too short: it needs {min_samples} samples, got {samples}")
    return array


def check_int(name: str, value: Any, low: int, high: int | None = None) -> int:
    """Return ``value`` if it is a whole number from ``low`` to ``high``, both included."""
    whole = isinstance(value, Integral) and not isinstance(value, bool)
    if not whole or value < low or (high is not None and value > high):
        allowed = f"of at least {low}" if high is None else f"from {low} to {high}"
        raise ValueError(f"{name} must be a whole number {allowed}, got {value!r}")
    return int(value)


def check_real(
    name: str,
    value: Any,
    low: float = -math.inf,
    high: float = math.inf,
    *,
    open_low: bool = False,
    open_high: bool = False,
) -> float:
    """Return ``value`` if it is a finite number in the interval from ``low`` to ``high``."""
    if isinstance(value, Real) and not isinstance(value, bool):
        number = float(value)
        above = number > low if open_low else number >= low
        below = number < high if open_high else number <= high
        if math.isfinite(number) and above and below:
            return number
    left = "(" if open_low or math.isinf(low) else "["
    right = ")" if open_high or math.isinf(high) else "]"
    raise ValueError(f"{name} must be a number in {left}{low:g}, {high:g}{right}, got {value!r}")


def check_choice(name: str, value: T, options: Collection[T]) -> T:
    """Return ``value`` if it is one of ``options``."""
    if value not in list(options):
        allowed = ", ".join(repr(option) for option in options)
        raise ValueError(f"{name} must be one of {allowed}, got {value!r}")
    return value
