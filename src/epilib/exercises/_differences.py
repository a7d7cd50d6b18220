"""Say in words how an array of numbers differs from the right one."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from epilib._types import Floats

_FACTORS = {
    "2π": 2 * np.pi,
    "π": np.pi,
    "180/π": 180 / np.pi,
    "ln 2": np.log(2),
    "ln 10": np.log(10),
    "√2": np.sqrt(2),
}
_FEWEST = 3  # values that must fit a pattern before it is more than chance


def close(yours: Floats, right: Floats, tolerance: float) -> NDArray[np.bool_]:
    """Say which values agree. Near zero, the array's typical value sets the scale."""
    sizes = np.abs(right[np.isfinite(right)])
    floor = tolerance * np.median(sizes) + 1e-12 * max(sizes.max(), 1) if sizes.size else 0
    return np.isclose(yours, right, rtol=tolerance, atol=floor, equal_nan=True)


def describe_shape(yours: tuple[int, ...], right: tuple[int, ...]) -> str:
    """Say how two shapes differ, and what usually causes that."""
    if not right:
        return f"It should be one number, but has the shape {yours}. Is a sum or a mean missing?"
    if not yours:
        return f"It should have the shape {right}, but is one number. Is an axis= missing?"
    message = f"It should have the shape {right}, but has {yours}."
    if yours == right[::-1]:
        return f"{message} Rows and columns are swapped."
    if [n for n in yours if n != 1] == [n for n in right if n != 1]:
        return f"{message} They differ only by an axis of length 1."
    if yours[:-1] == right[:-1] and abs(yours[-1] - right[-1]) in (1, 2):
        return f"{message} Look at the ends: a difference or a slice shortens an array."
    return message


def _factor(factor: float) -> str:
    for name, value in _FACTORS.items():
        if np.isclose(factor, value, rtol=1e-4):
            return f"It is the right answer times {name}."
        if np.isclose(factor, 1 / value, rtol=1e-4):
            return f"It is the right answer divided by {name}."
    if 0 < factor < 1:
        return f"It is the right answer divided by {1 / factor:.5g}."
    return f"It is the right answer times {factor:.5g}."


def describe_pattern(yours: Floats, right: Floats, tolerance: float) -> str | None:
    """Name a sign, a factor or an offset that turns all the right values into the reader's."""
    if not (np.isfinite(yours).all() and np.isfinite(right).all() and right.any()):
        return None
    if close(-yours, right, tolerance).all():
        return "The sign is the wrong way round."
    if np.unique(right).size < _FEWEST:
        return None
    factor = float(np.vdot(right, yours) / np.vdot(right, right))
    if factor and close(yours / factor, right, tolerance).all():
        return _factor(factor)
    offset = float(np.mean(yours - right))
    if close(yours - offset, right, tolerance).all():
        return f"Every value is too {'high' if offset > 0 else 'low'} by {abs(offset):.5g}."
    return None


def _describe_series(yours: Floats, right: Floats, tolerance: float) -> str | None:
    """Name an order, a shift or an end that accounts for all the errors along the last axis."""
    length = right.shape[-1]
    if close(yours[..., ::-1], right, tolerance).all():
        return "The values are right, but in reverse order."
    if length < 8:
        return None
    if close(yours[..., 2:-1], right[..., 1:-2], tolerance).all():
        return "The values come one sample too late."
    if close(yours[..., 1:-2], right[..., 2:-1], tolerance).all():
        return "The values come one sample too early."
    # An error at an end may die away and never quite vanish, so only the larger ones count.
    errors = np.where(close(yours, right, tolerance), 0, np.nan_to_num(abs(yours - right), nan=1))
    wrong = np.flatnonzero(errors.reshape(-1, length).max(axis=0) >= 0.02 * errors.max())
    at_start, at_end = wrong < length / 5, wrong >= length * 4 / 5
    if (at_start | at_end).all():
        where = "the start" if at_start.all() else "the end" if at_end.all() else "both ends"
        return f"The middle is right, or nearly. It goes wrong near {where}."
    return None


def describe_values(yours: Floats, right: Floats, tolerance: float, entries: Sequence[str]) -> str:
    """Say where two arrays of one shape differ."""
    wrong = ~close(yours, right, tolerance)
    if (wrong & ~np.isfinite(yours)).any():
        return "It has NaN or infinity in it. Look for a division by zero, or the logarithm of 0."
    if right.ndim and len(entries) == right.shape[-1]:
        columns = np.atleast_1d(wrong.reshape(-1, len(entries)).any(axis=0))
        names = [name for name, is_wrong in zip(entries, columns, strict=True) if is_wrong]
        rest = "" if columns.all() else " The rest is right."
        return f"These are wrong: {', '.join(names)}.{rest}"
    if right.ndim and (found := _describe_series(yours, right, tolerance)):
        return found
    if np.allclose(yours, right, rtol=0.02, atol=0):
        return "It is within 2 %, so the idea is probably right. Is a count off by one?"
    return f"{wrong.sum()} of its {wrong.size} values differ." if right.ndim else ""


def first_difference(yours: Floats, right: Floats, tolerance: float) -> str:
    """Quote the first value that differs."""
    index = tuple(np.argwhere(~close(yours, right, tolerance))[0].tolist())
    where = f"At {list(index)} you" if index else "You"
    return f"{where} have {yours[index]:.7g}, and the right value is {right[index]:.7g}."
