"""Recognise columns that count time or samples, and take the sampling rate from them."""

import re
from collections.abc import Iterable
from pathlib import Path

import numpy as np

from epilib._types import Floats

SECONDS = {"s": 1.0, "sec": 1.0, "secs": 1.0, "seconds": 1.0, "ms": 1e-3, "msec": 1e-3}
SECONDS |= {"milliseconds": 1e-3, "us": 1e-6, "µs": 1e-6, "μs": 1e-6, "ns": 1e-9, "min": 60.0}
_TIME = re.compile(
    r"t|(elapsed |date ?)?times?( ?stamps?)?|zeit|temps|tiempo|tempo|tijd|tid|czas|время|时间|"
    + "|".join(SECONDS)
)
_COUNTER = re.compile(
    r"n|no\.?|nr\.?|#|i|id|idx|index|row|samples?( (index|number|no))?|unnamed: 0"
)
# A time without a unit is taken as seconds only if no other unit could give a rate for EEG.
_SLOWEST_EEG = 20.0


def is_time(name: str) -> bool:
    """Tell whether a heading names a time."""
    return _TIME.fullmatch(name.lower().replace("_", " ")) is not None


def may_be_counter(name: str) -> bool:
    """Tell whether a heading suits a column of row numbers."""
    return not name or _COUNTER.fullmatch(name.lower().replace("_", " ")) is not None


class Steps:
    """How a column advances from row to row, gathered a block at a time."""

    def __init__(self, blocks: Iterable[Floats], *, wrap: float | None = None) -> None:
        self.count, self.span, self.resolution = 0, 0.0, 1.0
        self.smallest, self.largest = (np.inf, 0), (-np.inf, 0)
        previous = np.empty(0)
        for block in blocks:
            steps = np.diff(np.concatenate([previous, block]))
            previous = block[-1:]
            if wrap:
                steps[steps < -wrap / 2] += wrap
            if len(steps):
                self.smallest = min(self.smallest, (steps.min(), self.count + int(steps.argmin())))
                self.largest = max(self.largest, (steps.max(), self.count + int(steps.argmax())))
            self.count += len(steps)
            self.span += float(steps.sum())
            while self.resolution > 1e-9 and not self._on_grid(block):
                self.resolution /= 10
        self.mean = self.span / self.count if self.count else 0.0

    def _on_grid(self, block: Floats) -> bool:
        ticks = block / self.resolution
        return bool(np.allclose(ticks, ticks.round(), rtol=1e-15, atol=1e-6))

    def first_fault(self) -> tuple[float, int] | None:
        """Return a step that rounding does not explain, and the sample before it, if any."""
        tolerance = max(0.5 * self.mean, 0.9 * self.resolution)
        worst = max(self.largest, self.smallest, key=lambda step: abs(step[0] - self.mean))
        return None if self.mean > 0 and abs(worst[0] - self.mean) <= tolerance else worst

    def counts_rows(self) -> bool:
        """Tell whether each row adds one."""
        return self.smallest[0] == self.largest[0] == 1

    def _doubt(self) -> float:
        """Return the share by which rounding of the times may have moved the mean step."""
        return max(self.resolution / self.span, 1e-9)

    def agrees(self, fs: float, units: Iterable[float]) -> bool:
        """Tell whether the steps are those of ``fs`` in one of the units, given in seconds."""
        return any(abs(fs * self.mean * unit - 1) <= self._doubt() + 1e-4 for unit in units)

    def rate(self, unit: float) -> float:
        """Return the rate with the fewest decimals that the rounded times allow."""
        exact = 1 / (self.mean * unit)
        rounded = (round(exact, digits) for digits in range(10))
        return next((r for r in rounded if r and abs(r - exact) <= exact * self._doubt()), exact)


def rate_of(path: Path, steps: Steps, unit: float | None, fs: float | None) -> float | None:
    """Return the rate that a time column states, or None if it leaves that open."""
    if steps.count == 0:
        return None
    if fault := steps.first_fault():
        raise ValueError(
            f"{path}: the times must rise evenly, by {steps.mean:.6g} a row, but move by "
            f"{fault[0]:.6g} after sample {fault[1] + 1}. Rows are missing or out of order"
        )
    if fs is not None and steps.agrees(fs, [unit] if unit else SECONDS.values()):
        return fs
    if unit is None and 1 / steps.mean < _SLOWEST_EEG:
        return None
    return steps.rate(unit or 1.0)


def looks_like_time(steps: Steps, fs: float | None) -> bool:
    """Tell whether a first column without a heading is a time."""
    if steps.count < 2 or steps.smallest[0] <= 0 or steps.first_fault():
        return False
    return 1 / steps.mean >= _SLOWEST_EEG or (fs is not None and steps.agrees(fs, [1.0, 1e-3]))
