"""Take the sampling rate from a column of times, and tell an unsteady clock from missing rows."""

import math
import warnings
from collections.abc import Callable
from pathlib import Path

import numpy as np

from epilib._types import Floats
from epilib.io._roles import GLANCE

# A time without a unit is taken as seconds only if no other unit could give a rate for EEG.
_SLOWEST_EEG = 20.0
_UNITS = (1.0, 1e-3, 1e-6, 1e-9, 60.0)
_UNIX_TIMES = (9e8, 4e9)  # seconds since 1970, from 1998 to 2096
_DAY = 86_400
_BLOCK = 2**16
# A computer stamps samples as they arrive. They may be this many seconds late, and its clock may
# differ from the amplifier's by this share.
_LATEST, _DRIFT = 2.0, 0.005


class Times:
    """A column of times, and how it advances from row to row, gathered a block at a time.

    ``read(first, last)`` gives its values. ``unit`` is in seconds, if it is known.
    """

    def __init__(
        self,
        read: Callable[[int, int], Floats],
        length: int,
        unit: float | None = None,
        *,
        of_day: bool = False,
    ) -> None:
        self._read, self._of_day, self.count = read, of_day, length - 1
        self.span, self.resolution = 0.0, 1.0
        self.smallest, self.largest = (np.inf, 0), (-np.inf, 0)
        for first in range(0, self.count, _BLOCK):
            steps = self.steps(first, first + _BLOCK)
            self.smallest = min(self.smallest, (steps.min(), first + int(steps.argmin())))
            self.largest = max(self.largest, (steps.max(), first + int(steps.argmax())))
            self.span += float(steps.sum())
            block = read(first, min(first + _BLOCK, length))
            while self.resolution > 1e-9 and not self._on_grid(block):
                self.resolution /= 10
        self.mean = self.span / self.count if self.count else 0.0
        start, (low, high) = read(0, 1)[0], _UNIX_TIMES
        unix = next((u for u in _UNITS[:-1] if low < start * u < high), None)
        self.unit, self.is_wall_clock = unit or unix, of_day or unix is not None

    def steps(self, first: int, last: int) -> Floats:
        """Return the steps that follow the rows ``first:last``."""
        steps = np.diff(self._read(first, min(last, self.count) + 1))
        if self._of_day:
            steps[steps < -_DAY / 2] += _DAY
        return steps

    def _on_grid(self, block: Floats) -> bool:
        ticks = block / self.resolution
        return bool(np.allclose(ticks, ticks.round(), rtol=1e-15, atol=1e-6))

    def worst_step(self) -> tuple[float, int]:
        """Return the step furthest from the mean, and the row before it."""
        return max(self.largest, self.smallest, key=lambda step: abs(step[0] - self.mean))

    def is_even(self) -> bool:
        """Tell whether the times rise as evenly as their rounding allows."""
        tolerance = max(0.5 * self.mean, 0.9 * self.resolution)
        return self.mean > 0 and abs(self.worst_step()[0] - self.mean) <= tolerance

    def _doubt(self) -> float:
        """Return the share by which rounding of the times may have moved the mean step."""
        return max(self.resolution / self.span, 1e-9)

    def period(self, fs: float) -> float:
        """Return the step that ``fs`` would give, in the stated unit or else the one that fits."""
        periods = [1 / (fs * unit) for unit in ([self.unit] if self.unit else _UNITS)]
        return min(periods, key=lambda period: abs(math.log(period / self.mean)))

    def agrees(self, fs: float, within: float = 1e-4) -> bool:
        """Tell whether the mean step is that of ``fs``."""
        return abs(self.mean / self.period(fs) - 1) <= self._doubt() + within

    def rate(self) -> float | None:
        """Return the rate with the fewest decimals that the rounded times allow, if any."""
        if self.unit is None and 1 / self.mean < _SLOWEST_EEG:
            return None
        exact = 1 / (self.mean * (self.unit or 1.0))
        rounded = (round(exact, digits) for digits in range(10))
        return next((r for r in rounded if r and abs(r - exact) <= exact * self._doubt()), exact)


def _lasting_jump(times: Times, fs: float) -> tuple[float, int] | None:
    """Return a step that the clock does not make up for, and the row before it.

    Late samples are followed by a burst, so the times come back into line. After missing rows,
    every time is further ahead of its row than any was before.
    """
    period = times.period(fs)
    reach, margin = math.ceil(_LATEST * fs), max(period / 2, period - times.smallest[0])
    for first in range(0, times.count, _BLOCK):
        low = max(0, first - reach)
        steps = times.steps(low, first + _BLOCK + reach)
        ahead = np.concatenate([[0], np.cumsum(steps - period)])
        for i in np.flatnonzero(np.abs(steps - period) > margin):
            if not first <= low + i < first + _BLOCK:
                continue
            before, after = ahead[max(0, i + 1 - reach) : i + 1], ahead[i + 1 : i + 1 + reach]
            if after.min() - before.max() > margin:
                return steps[i], low + int(i)
    return None


def _uneven(path: Path, step: tuple[float, int], period: float, remedy: str = "") -> ValueError:
    return ValueError(
        f"{path}: the times must rise evenly, by {period:.6g} a row, but move by {step[0]:.6g} "
        f"after sample {step[1] + 1}. Rows are missing or out of order{remedy}"
    )


def _check_unsteady(path: Path, times: Times, fs: float) -> None:
    """Refuse uneven times, unless they are those of all the samples at ``fs``."""
    period, worst = times.period(fs), times.worst_step()
    if abs(worst[0]) > min(_LATEST * fs * period, times.span / 2):
        raise _uneven(path, worst, period)
    misfit = abs(times.span - times.count * period)
    if misfit > period / 2 and (jump := _lasting_jump(times, fs)):
        raise _uneven(path, jump, period)
    # The first and the last time are as unsteady as any. A step that recurs is no gap.
    recurring = np.sort(times.steps(0, GLANCE))[-2:][0]
    if misfit > _DRIFT * times.span + max(period - times.smallest[0], recurring):
        implied = fs * period / times.mean
        remedy = f", or the rate is not {fs:g} Hz: the whole span gives {implied:.4g} Hz"
        raise _uneven(path, worst, period, remedy)


def rate_of(path: Path, times: Times, fs: float | None) -> float | None:
    """Return the rate that a column of times states, or None if it leaves that open."""
    if times.count == 0:
        return None
    if times.is_even():
        if fs is not None and times.agrees(fs):
            return fs
        if fs is None or not (times.is_wall_clock and times.agrees(fs, within=_DRIFT)):
            return times.rate()
    elif times.mean <= 0:
        raise _uneven(path, times.smallest, times.mean)
    elif fs is None:
        remedy = ". If the clock is only unsteady, give fs (--fs in a command)"
        raise _uneven(path, times.worst_step(), times.mean, remedy)
    else:
        _check_unsteady(path, times, fs)
    warnings.warn(
        f"{path}: its times are unsteady, but fit {fs:g} Hz over the whole span. The samples are "
        "taken to be evenly spaced",
        stacklevel=2,
    )
    return fs


def looks_like_time(times: Times, fs: float | None) -> bool:
    """Tell whether values without a heading are times."""
    if times.count < 2 or times.smallest[0] <= 0 or not times.is_even():
        return False
    return times.rate() is not None or (fs is not None and times.agrees(fs))


def even_rate(values: Floats, fs: float | None) -> float | None:
    """Return the rate that an array of times states beyond doubt, or None."""
    times = Times(lambda first, last: values[first:last], len(values))
    if not looks_like_time(times, fs):
        return None
    return fs if fs is not None and times.agrees(fs) else times.rate()
