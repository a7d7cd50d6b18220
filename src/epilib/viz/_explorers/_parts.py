"""What several explorers compute or draw alike. The site's twin is ``explorers/parts.js``."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from scipy import fft
from scipy.signal import welch

from epilib._types import Floats
from epilib.decompose import Decomposition, ceemdan, eemd, emd, ewt, itd, tqwt, vmd
from epilib.viz._explorer import Source
from epilib.viz._layout import TIME, Axis, Mark, Panel, Values

TRIALS = 30  # of the ensembles: few enough for a slider
METHODS = ("EMD", "EEMD", "CEEMDAN", "ITD", "VMD", "EWT", "TQWT")


def decompose(method: str, x: Floats, n_modes: int, **settings: Any) -> Decomposition:
    """Decompose by one of ``METHODS``. The ensembles use the SD rule."""
    if method in ("EEMD", "CEEMDAN"):
        settings = {"n_trials": TRIALS, "stop": "sd"} | settings
    function: Any = (emd, eemd, ceemdan, itd, vmd, ewt, tqwt)[METHODS.index(method)]
    return function(x, n_modes, **settings)


def wave(frequency: float, time: Floats, phase: float = 0.0) -> Floats:
    return np.cos(2 * np.pi * frequency * time + phase)


def clock(x: Floats, fs: float) -> Floats:
    """Return the time of each sample."""
    return np.arange(len(x)) / fs


def mode_colours(count: int) -> list[str]:
    return [f"mode {k + 1}" for k in range(count)]


def stack(source: Source, result: Decomposition, name: str = "mode") -> Values:
    """Return the values that `lanes` draws: a signal, its modes and its residual."""
    count = len(result.modes)
    return {
        "time": clock(source.x, source.fs),
        "lanes": np.vstack([source.x, result.modes, result.residual]),
        "names": [source.name or "signal", *(f"{name} {k + 1}" for k in range(count)), "residual"],
        "colours": ["signal", *[source.colour] * count, "muted"],
    }


def lanes(height: int, title: str = "", *, prefix: str = "", **options: Any) -> Panel:
    """Return a panel of the values ``lanes``, ``names`` and ``colours`` against ``time``."""
    colours, names = f"{{{prefix}colours}}", f"{{{prefix}names}}"
    mark = Mark("lanes", "time", f"{prefix}lanes", colours, names, size=1.1, **options)
    return Panel(TIME, Axis(), [mark], title, height)


def amplitudes(rows: Sequence[Floats], fs: float) -> tuple[Floats, Floats]:
    """Return frequencies and amplitudes under a Hann window, padded to draw smoothly."""
    window = np.hanning(len(rows[0]))
    sizes = 2 * np.abs(fft.rfft(np.multiply(rows, window), 1024)) / window.sum()
    return fft.rfftfreq(1024, 1 / fs), sizes


def decibels(rows: Sequence[Floats], fs: float) -> tuple[Floats, Floats]:
    """Return Welch's spectra, down to 70 dB below the highest peak of any."""
    hertz, power = welch(np.array(rows), fs, nperseg=min(512, len(rows[0]) // 2 * 2))
    return hertz, 10 * np.log10(np.maximum(power, 1e-7 * power.max() + 1e-30))
