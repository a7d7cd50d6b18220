"""Write what the site's explorers load: their declarations, stored states and the recordings."""

import json
from dataclasses import asdict
from pathlib import Path
from typing import Any

import numpy as np
from bundle import SOURCES, bundle
from joblib import Parallel, delayed

from epilib.datasets import Bonn
from epilib.viz._controls import Choice, Control, Slider
from epilib.viz._explorer import Explorer, get_explorer
from epilib.viz._style import ON_DARK, PAINTS

CREDIT = (
    "Bonn recordings: Andrzejak et al. (2001), doi:10.34810/data490. "
    "CC BY 4.0, and for research and education only."
)
SIMULATED = "Simulated EEG: a model made these signals, and the text does not describe them."
_DIGITS = 5  # of a stored state's arrays


def _plain(value: Any, digits: int = 17) -> Any:
    """Return an array as lists, with whole numbers written as such."""
    if isinstance(value, np.ndarray | np.generic):
        value = value.tolist()
    if isinstance(value, list):
        return [_plain(item, digits) for item in value]
    if isinstance(value, float):
        return int(value) if value.is_integer() else float(f"{value:.{digits}g}")
    return value


def to_script(content: Any) -> str:
    """Return a JavaScript literal. That is JSON in which NaN and Infinity are allowed."""
    return json.dumps(content, default=_plain, separators=(",", ":"))


def _write(folder: Path, key: str, content: Any) -> None:
    path = folder / f"{key}.js"
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(f'epilibReceive("{key}",{to_script(content)});\n', encoding="utf-8")


def _control(name: str, control: Control) -> dict[str, Any]:
    common = {"name": name, "label": control.label, "start": control.start, "when": control.when}
    if isinstance(control, Choice):
        kind = "stops" if isinstance(control, Slider) else "list"
        return common | {"kind": kind, "values": list(control.values), "texts": control.texts}
    return common | asdict(control) | {"kind": "range", "whole": control.whole}


def _stored_states(explorer: Explorer, shared: Any) -> dict[str, Any]:
    """Return each state's values as places in a pool, which holds equal values once."""
    pool: dict[str, int] = {}
    states = {}
    for state in explorer.states():
        places = (list(c.values).index(state[name]) for name, c in explorer.controls.items())
        states["-".join(map(str, places))] = {
            name: pool.setdefault(to_script(value), len(pool))
            for name, value in _rounded(explorer.values(shared, state)).items()
        }
    return {"pool": [json.loads(text) for text in pool], "states": states}


def _rounded(values: dict[str, Any]) -> dict[str, Any]:
    return {k: _plain(v, _DIGITS) if isinstance(v, np.ndarray) else v for k, v in values.items()}


def _write_explorer(name: str, data: Bonn, folder: Path) -> None:
    explorer = get_explorer(name).fitted(data)
    shared = explorer.shared(data)
    start = explorer.values(explorer.given(data, shared, explorer.start), explorer.start)
    spec = {
        "name": name,
        "alt": explorer.alt,
        "note": explorer.note,
        "credit": (SIMULATED if data.simulated else CREDIT) * explorer.uses_eeg,
        "simulated": data.simulated,
        "controls": [_control(*item) for item in explorer.controls.items()],
        "layout": [[asdict(panel) for panel in column] for column in explorer.layout],
        "paints": {key: [light, ON_DARK.get(light, light)] for key, light in PAINTS.items()},
        "twin": explorer.compute.__name__ if explorer.live else None,
        "shared": shared if explorer.live else None,
        "start": None if explorer.live else _rounded(start),
    }
    _write(folder, f"{name}/spec", spec)
    (folder / name / "picture.png").write_bytes(explorer.picture(start, data.simulated))
    if not explorer.live:
        _write(folder, f"{name}/states", _stored_states(explorer, shared))


def write_files(names: list[str], data: Bonn, folder: Path) -> None:
    """Fill the folder from which the pages load their explorers."""
    _write(folder, "worker", bundle(SOURCES / "worker.js"))
    terms = SIMULATED if data.simulated else CREDIT
    for letter in np.unique(data.sets):
        for number, row in enumerate(np.flatnonzero(data.sets == letter), 1):
            about = {"name": data.names[row], "terms": terms, "fs": data.fs}
            _write(folder, f"recordings/{letter}{number}", about | {"samples": data.signals[row]})
    Parallel(-1, batch_size=1)(delayed(_write_explorer)(name, data, folder) for name in names)
