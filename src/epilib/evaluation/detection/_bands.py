"""Seven plain measures of a window's size, from its spectrum between 1 and 28 Hz."""

from dataclasses import dataclass

import numpy as np
from scipy import fft

from epilib._types import Floats
from epilib.features import FeatureStep

# The top keeps out the mains and most muscle, and suits recordings that were low-passed at 30 Hz.
BANDS = {"delta": (1, 4), "theta": (4, 8), "alpha": (8, 13), "beta": (13, 20), "fast": (20, 28)}
_BOTTOM, _TOP = 1, 28  # Hz
_LINE_RATE = 128  # Hz, at which line length is measured whatever the recording's rate


@dataclass(eq=False, repr=False)
class BandPowers(FeatureStep):
    """The power in five bands, and the line length and standard deviation of all five together."""

    fs: float
    cache: bool = False

    def _check(self) -> None:
        if self.fs < 2 * _TOP:
            raise ValueError(
                f"fs must be at least {2 * _TOP} Hz for bands up to {_TOP} Hz, got {self.fs:g}"
            )

    def _table(self, signals: Floats) -> Floats:
        n = signals.shape[1]
        if n < round(self.fs):
            raise ValueError(f"a window must last at least 1 s to show 1 Hz, got {n / self.fs:g} s")
        tapered = (signals - signals.mean(1, keepdims=True)) * np.hanning(n)
        frequencies = np.arange(n // 2 + 1) * self.fs / n
        frequencies = frequencies[frequencies < _TOP]
        spectrum = fft.rfft(tapered)[:, : len(frequencies)] * (frequencies >= _BOTTOM) / n
        power = 2 * np.abs(spectrum) ** 2
        lowest = np.searchsorted(frequencies, [low for low, _ in BANDS.values()])
        filtered = fft.irfft(spectrum, round(n / self.fs * _LINE_RATE), norm="forward")
        line_length = np.abs(np.diff(filtered)).mean(1)
        return np.column_stack([np.add.reduceat(power, lowest, 1), line_length, filtered.std(1)])

    def _names(self, n_samples: int) -> list[str]:
        return [*BANDS, "line length", "standard deviation"]
