"""A figure of recordings that most readers do not have."""

import base64
import json
from collections.abc import Callable
from pathlib import Path

from matplotlib.figure import Figure

from epilib.datasets import DataNotFoundError
from epilib.viz._style import to_png


def _stored(notebook: Path, name: str) -> str | None:
    cells = json.loads(notebook.read_text(encoding="utf-8"))["cells"] if notebook.is_file() else []
    for cell in cells:
        if cell["metadata"].get("name") == name:
            for output in cell["outputs"]:
                if picture := output.get("data", {}).get("image/png"):
                    return "".join(picture)
    return None


def draw_or_recall(draw: Callable[[Figure], None], notebook: str, name: str) -> None:
    """Show a drawing or, without its data, the picture that a notebook's named cell has stored."""
    from IPython.display import display

    try:
        draw(figure := Figure())
        picture: str | None = base64.b64encode(to_png(figure)).decode()
    except DataNotFoundError as missing:
        if not (picture := _stored(Path(notebook), name)):
            print(missing)
            return
    display({"image/png": picture, "text/plain": f"<Figure {name}>"}, raw=True)
