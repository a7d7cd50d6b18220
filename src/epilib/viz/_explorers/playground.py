"""Two methods side by side on one signal: their modes, spectra and Hilbert spectra."""

from typing import Any

import numpy as np

from epilib.decompose import hilbert_spectrum
from epilib.viz._controls import Choice, Control, Range, recording
from epilib.viz._explorer import Source, explorer
from epilib.viz._explorers._parts import (
    METHODS,
    TRIALS,
    clock,
    decibels,
    decompose,
    lanes,
    mode_colours,
    stack,
)
from epilib.viz._layout import TIME, Axis, Mark, Panel, Values

_SIDES = {"left": "EMD", "right": "VMD"}
_BINS = 64


def _controls(side: str, method: str) -> dict[str, Control]:
    ensembles = (side, ["EEMD", "CEEMDAN"])
    own = {
        "modes": Range("Modes", 1, 8, 4),
        "itd_alpha": Range("α", 0.01, 0.99, 0.5, when=(side, ["ITD"])),
        "vmd_alpha": Range("α", 10.0, 50_000.0, 2000.0, log=True, when=(side, ["VMD"])),
        "noise": Range("Noise level", 0.01, 1.0, 0.2, log=True, when=ensembles),
        "trials": Range("Realisations", 1, 500, TRIALS, log=True, when=ensembles),
        "q": Range("Q", 1.0, 8.0, 1.0, log=True, when=(side, ["TQWT"])),
        "redundancy": Range("Redundancy r", 1.5, 9.0, 3.0, log=True, when=(side, ["TQWT"])),
    }
    choice = Choice(f"{'First' if side == 'left' else 'Second'} method", METHODS, method)
    return {side: choice} | {f"{side}_{name}": control for name, control in own.items()}


def _column(side: str) -> list[Panel]:
    spectra = [
        Mark("line", "hertz", "whole", "muted", "the signal", size=4, opacity=0.5),
        Mark("line", "hertz", f"{side}_spectra", f"{{{side}_tints}}"),
    ]
    return [
        lanes(400, f"{{{side}}}: the modes", prefix=f"{side}_"),
        Panel(
            Axis("Frequency (Hz)", 0, "top"),
            Axis("Power (dB)", "floor", "ceiling"),
            spectra,
            f"{{{side}}}: their spectra",
            200,
        ),
        Panel(
            TIME,
            Axis("Frequency (Hz)", 0, "top"),
            [Mark("image", "time", f"{side}_energy", "{colour}")],
            f"{{{side}}}: the Hilbert spectrum",
            220,
        ),
    ]


def _side(source: Source, method: str, top: float, own: dict[str, Any]) -> Values:
    ensemble = {"noise": own["noise"], "n_trials": own["trials"]}
    settings = {
        "ITD": {"alpha": own["itd_alpha"]},
        "VMD": {"alpha": own["vmd_alpha"]},
        "TQWT": {"q": own["q"], "redundancy": own["redundancy"]},
        "EEMD": ensemble,
        "CEEMDAN": ensemble,
    }
    result = decompose(method, source.x, own["modes"], **settings.get(method, {}))
    energy = hilbert_spectrum(result.modes, source.fs, n_bins=_BINS, max_frequency=top)[1]
    values, tints = stack(source, result), mode_colours(own["modes"])
    return {
        "lanes": values["lanes"],
        "names": values["names"],
        "colours": ["muted", *tints, "muted"],
        "tints": tints,
        "spectra": decibels([source.x, *result.modes], source.fs)[1][1:],
        "energy": 1 + np.log10(np.clip(energy / (np.ptp(source.x) ** 2 / 4 or 1), 1e-4, 1)) / 4,
    }


@explorer(
    controls=recording() | _controls("left", _SIDES["left"]) | _controls("right", _SIDES["right"]),
    layout=[_column(side) for side in _SIDES],
    alt="For each of two methods: the modes of one signal, their spectra and the Hilbert spectrum.",
    live=True,
)
def playground(source: Source, **state: Any) -> Values:
    hertz, (whole,) = decibels([source.x], source.fs)
    top, seconds = 0.4 * source.fs, len(source.x) / source.fs
    values = {
        "time": clock(source.x, source.fs),
        "view": [0, min(5, 0.99 * seconds)],
        "hertz": hertz,
        "whole": whole,
        "top": top,
        "floor": whole.max() - 60,
        "ceiling": whole.max() + 5,
    }
    for side in _SIDES:
        own = {name.removeprefix(f"{side}_"): value for name, value in state.items()}
        found = _side(source, state[side], top, own)
        values |= {side: state[side]} | {f"{side}_{name}": value for name, value in found.items()}
    return values
