"""Explorers of the foundations: the analytic signal, sifting and its faults, and all methods."""

import numpy as np
from scipy.signal import hilbert

from epilib.decompose import emd, envelopes, hilbert_frequency
from epilib.viz._controls import Choice, Range, recording
from epilib.viz._explorer import Source, explorer
from epilib.viz._explorers._parts import METHODS, TRIALS, clock, decompose, lanes, stack, wave
from epilib.viz._layout import TIME, Axis, Mark, Panel, Values

_FS = 200


@explorer(
    controls={
        "size": Range("Size of the intruder", 0.0, 2.0, 0.2),
        "frequency": Choice("Intruder", {0: "a constant", 2: "a 2 Hz wave"}),
    },
    layout=[
        [
            Panel(
                TIME,
                Axis("Amplitude", -3.2, 3.2),
                [
                    Mark("line", "time", "x", "signal", "signal"),
                    Mark("line", "time", "amplitude", "accent", "amplitude"),
                ],
                height=170,
            ),
            Panel(
                TIME,
                Axis("Frequency (Hz)", -35, 45),
                [
                    Mark("line", None, 0, "muted", size=0.7),
                    Mark("line", None, 8, "muted", "8 Hz", dashed=True),
                    Mark("line", "time", "hertz", "highlight", "frequency"),
                ],
                height=170,
            ),
        ],
        [
            Panel(
                Axis("Signal", -3.2, 3.2),
                Axis("Its Hilbert transform", -3.2, 3.2),
                [
                    Mark("line", "x", "quadrature"),
                    Mark("dots", 0, 0, "accent", "the origin", size=4),
                ],
                height=350,
                square=True,
            )
        ],
    ],
    alt="An 8 Hz wave plus an intruder, its frequency, and the path of its analytic signal.",
    live=True,
    uses_eeg=False,
)
def analytic_signal(source: Source, *, size: float, frequency: int) -> Values:
    time = np.arange(1000) / 1000
    x = wave(8, time) + size * wave(frequency, time)
    analytic = hilbert(x)
    parts = {"quadrature": analytic.imag, "amplitude": np.abs(analytic)}
    return {"time": time, "x": x, "hertz": hilbert_frequency(x, 1000)} | parts


@explorer(
    controls={
        "sifts": Range("Sifts done", 0, 1000, 0, log=True, play=True),
        "mode": Range("IMF", 1, 4, 1),
        **recording("A"),
    },
    layout=[
        [
            Panel(
                TIME,
                Axis("µV"),
                [
                    Mark("band", "time", "lower", "muted", "envelopes", y2="upper", opacity=0.2),
                    Mark("line", None, 0, "muted", size=0.7),
                    Mark("line", "time", "candidate", "{colour}", "candidate"),
                    Mark("dots", "time", "extrema", "signal", "extrema", size=2),
                    Mark("line", "time", "mean", "accent", "their mean", size=2.6),
                ],
                "In these six seconds: {n_extrema} extrema, {n_crossings} zero crossings. "
                "The next sift has SD = {sd:.2g}",
                260,
            ),
            Panel(
                TIME,
                Axis("µV"),
                [
                    Mark("line", "time", "start", "muted", "what sifting began with", size=0.9),
                    Mark("line", "time", "removed", "signal", "removed so far", size=2),
                ],
                height=170,
            ),
        ]
    ],
    alt="EEG with its extrema, envelopes and their mean after some sifts, and what was removed.",
    live=True,
)
def sifting_steps(source: Source, *, sifts: int, mode: int) -> Values:
    start = source.x[: round(6 * source.fs)]
    if mode > 1:
        start = emd(start, mode - 1).residual
    h = emd(start, 1, stop="fixed", max_sifts=sifts).modes[0] if sifts else start
    upper, lower = envelopes(h)
    mean = (upper + lower) / 2
    moving = np.flatnonzero(np.abs(np.diff(h)) > 1e-9 * np.abs(h).max())
    turns = moving[1:][np.diff(np.diff(h)[moving] > 0)]
    extrema = np.full_like(h, np.nan)
    extrema[turns] = h[turns]
    return {
        "time": clock(h, source.fs),
        "view": [2, min(2 + 1.2 * mode, 5.9)],  # away from the ends
        "start": start,
        "candidate": h,
        "removed": start - h,
        "upper": upper,
        "lower": lower,
        "mean": mean,
        "extrema": extrema,
        "n_extrema": len(turns),
        "n_crossings": np.count_nonzero(np.diff(h > 1e-9 * np.abs(h).max())),
        "sd": mean @ mean / (h @ h or 1),
    }


@explorer(
    controls={
        "share": Range("Fast wave present (%)", 5.0, 100.0, 25.0),
        "method": Choice("Method", {"EMD": "EMD", "CEEMDAN": f"CEEMDAN, {TRIALS} trials"}),
    },
    layout=[[lanes(320, same_scale=True)]],
    alt="Fast bursts on a slow wave, the first two IMFs, and what is left.",
    live=True,
    uses_eeg=False,
)
def mode_mixing(source: Source, *, share: float, method: str) -> Values:
    time = np.arange(3 * _FS) / _FS
    present = np.abs(time % 1 - 0.5) <= share / 200
    x = wave(2, time) + 0.4 * wave(40, time) * present
    return stack(Source(x, _FS), decompose(method, x, 2), "IMF") | {"unit": ""}


@explorer(
    controls={"end": Range("Cut at (s)", 1.5, 2.0, 1.8)},
    layout=[
        [
            Panel(
                TIME,
                Axis("", -2.6, 0.55, ticks={0: "signal", -1: "IMF 1", -2: "IMF 2"}),
                [
                    Mark("band", "known", "found", "highlight", "EMD's error", y2="cut"),
                    Mark("line", "time", "truth", "muted", "the true waves", dashed=True),
                    Mark("line", "known", "found", "signal", "what EMD finds"),
                    Mark("line", "end", None, "accent", "the cut"),
                ],
                height=320,
            )
        ]
    ],
    alt="Two waves cut short, and the first two IMFs beside the true waves: they part at the cut.",
    live=True,
    uses_eeg=False,
)
def end_effects(source: Source, *, end: float) -> Values:
    time = np.arange(-4 * _FS, round(2.2 * _FS)) / _FS
    waves = np.array([0.5 * wave(9, time), wave(2, time, 1.0)])
    whole, known = np.vstack([waves.sum(axis=0), waves]), time < end + 0.5 / _FS
    found = np.vstack([whole[0, known], emd(whole[0, known], 2).modes])
    truth, found = (0.3 * rows - np.arange(3)[:, None] for rows in (whole, found))
    shown = {"truth": truth, "cut": truth[:, known], "found": found}
    return {"time": time, "known": time[known], "end": end, "view": [0, 2.19]} | shown


@explorer(
    controls={
        "method": Choice("Method", METHODS),
        "n_modes": Range("Modes", 1, 8, 5),
        **recording(),
    },
    layout=[[lanes(460)]],
    alt="EEG, its modes by the chosen method, and the residual.",
    live=True,
)
def all_methods(source: Source, *, method: str, n_modes: int) -> Values:
    return stack(source, decompose(method, source.x, n_modes)) | {"view": [2, 6]}
