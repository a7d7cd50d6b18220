"""Checks whose errors name the parameter, what is allowed and what was given."""

import math
from collections.abc import Collection
from numbers import Integral, Real
from typing import Any, TypeVar

import numpy as np
from numpy.typing import ArrayLike

from epilib._types import Floats

T = TypeVar("T")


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
