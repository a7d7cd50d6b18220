"""Draw every state of the explorers for the static site."""

import hashlib
import shutil
from importlib import metadata
from pathlib import Path
from uuid import uuid4

from joblib import Parallel, delayed

from epilib._fingerprint import code_fingerprint
from epilib.datasets import Bonn
from epilib.viz._explorer import State, get_explorer


def file_name(state: State) -> str:
    return "-".join(map(str, state)) + ".png"


def _draw(name: str, data: Bonn, folder: Path) -> None:
    explorer = get_explorer(name)
    # Code that was edited during the build has no fingerprint, and is always drawn afresh.
    code = (code_fingerprint(explorer.draw.__module__) or str(uuid4())) + metadata.version(
        "matplotlib"
    )
    key = hashlib.sha256(code.encode() + data.signals.tobytes()).hexdigest()
    stamp = folder / "key.txt"
    if stamp.exists() and stamp.read_text() == key:
        return
    shutil.rmtree(folder, ignore_errors=True)
    folder.mkdir(parents=True)
    render = explorer.renderer(data)
    for state in explorer.states():
        (folder / file_name(state)).write_bytes(render(state))
    stamp.write_text(key)


def draw_states(names: list[str], data: Bonn, folder: Path) -> None:
    """Fill a folder for each explorer, unless its code and data are as they were."""
    names = sorted(names, key=lambda name: -len(get_explorer(name).states()))
    Parallel(-1, batch_size=1)(delayed(_draw)(name, data, folder / name) for name in names)
