"""Explorers of variational mode decomposition."""

import numpy as np

from epilib.decompose import vmd, white_noise
from epilib.viz._controls import Choice, Range, recording
from epilib.viz._explorer import Source, explorer
from epilib.viz._explorers._parts import amplitudes, lanes, mode_colours, stack, wave
from epilib.viz._layout import Axis, Mark, Panel, Values

_FS = 200
_TONES = {6: 1.0, 30: 0.7, 62: 0.5}  # amplitude by frequency in Hz
_ITERATIONS = 200
_ALPHA = Range("α", 10.0, 50_000.0, 2000.0, log=True)
_HERTZ = Axis("Frequency (Hz)", -1, 80)


@explorer(
    controls={
        "n_modes": Range("K", 1, 8, 3),
        "alpha": _ALPHA,
        "signal": Choice("Signal", {"tones": "three tones in noise", "eeg": "a second of EEG"}),
        **recording(when=("signal", ["eeg"])),
    },
    layout=[
        [lanes(420, same_scale=True)],
        [
            Panel(
                Axis("Frequency (Hz)", 0, "top"),
                Axis("Amplitude ({unit})", 0),
                [
                    Mark("band", "hertz", 0, "muted", "signal", y2="whole", opacity=0.3),
                    Mark("line", "hertz", "spectra", "{tints}"),
                ],
                "Energy in the residual: {share:.1f} %",
                380,
            )
        ],
    ],
    alt="One second of signal with its VMD modes and residual, beside the spectrum of each mode.",
    live=True,
)
def vmd_modes(source: Source, *, n_modes: int, alpha: float, signal: str) -> Values:
    if signal == "tones":
        time = np.arange(_FS) / _FS
        x = 0.2 * white_noise(0, _FS, range(1))[0]
        x += sum(size * wave(hertz, time) for hertz, size in _TONES.items())
        source = Source(x, _FS, unit="")
    else:
        source = Source(source.x[: int(source.fs)], source.fs, source.name)
    result = vmd(source.x, n_modes, alpha)
    hertz, sizes = amplitudes([source.x, *result.modes], source.fs)
    values, tints = stack(source, result), mode_colours(n_modes)
    values["names"][1:-1] = [f"{f * source.fs:.1f} Hz" for f in result.centre_frequencies]
    return values | {
        "colours": ["muted", *tints, "muted"],
        "tints": tints,
        "unit": source.unit,
        "hertz": hertz,
        "top": 100 if signal == "tones" else 60,
        "whole": sizes[0],
        "spectra": sizes[1:],
        "share": 100 * np.sum(result.residual**2) / (np.sum(source.x**2) or 1),
    }


@explorer(
    controls={
        "n_iter": Range("Iteration", 1, _ITERATIONS, 5, log=True, play=True),
        "init": Choice("Start", {"uniform": "evenly spread", "zero": "all at zero"}),
        "n_modes": Range("K", 1, 8, 4),
        "alpha": _ALPHA,
        **recording(),
    },
    layout=[
        [
            Panel(
                _HERTZ,
                Axis("Gain", 0, 1.05),
                [
                    Mark("band", "hertz", 0, "muted", "the spectrum", y2="whole", opacity=0.3),
                    Mark("line", "hertz", "gains", "{tints}", "{centres}"),
                ],
                "The filters, over the spectrum of the first second of {name}",
                180,
            ),
            Panel(
                _HERTZ,
                Axis(
                    "Iteration",
                    1.1 * _ITERATIONS,
                    0.85,
                    scale="log",
                    ticks={n: str(n) for n in (1, 3, 10, 30, 100)},
                ),
                [
                    Mark("line", "paths", "steps", "{tints}", dashed=True, opacity=0.7),
                    Mark("line", "so_far", "done", "{tints}", size=2.6),
                    Mark("dots", "now", "n_iter", "{tints}", size=4),
                ],
                "The paths of their centres",
                240,
            ),
        ]
    ],
    alt="The filters of VMD at the chosen iteration over the signal's spectrum, and under them the "
    "paths of their centre frequencies.",
    live=True,
)
def vmd_convergence(
    source: Source, *, n_iter: int, init: str, n_modes: int, alpha: float
) -> Values:
    x, fs = source.x[: int(source.fs)], source.fs
    steps = np.arange(1, _ITERATIONS + 1)
    runs = (vmd(x, n_modes, alpha, init=init, max_iter=int(n)) for n in steps)
    paths = fs * np.transpose([run.centre_frequencies for run in runs])
    now = paths[:, [n_iter - 1]]
    hertz, (sizes,) = amplitudes([x - x.mean()], fs)
    return {
        "hertz": hertz,
        "whole": sizes / (sizes.max() or 1),
        "gains": 1 / (1 + alpha * ((hertz - now) / fs) ** 2),
        "tints": mode_colours(n_modes),
        "centres": [f"{centre:.1f} Hz" for centre in now[:, 0]],
        "steps": steps,
        "paths": paths,
        "done": steps[:n_iter],
        "so_far": paths[:, :n_iter],
        "now": now,
        "n_iter": n_iter,
    }
