"""Figures that go straight to a file, with no window and no pyplot."""

import io
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from matplotlib import rc_context
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from epilib.viz._style import STYLE


@contextmanager
def picture(path: Path, title: str, size: tuple[float, float]) -> Iterator[Axes]:
    """Give axes to draw on, then save them in the format that the path's ending names."""
    with rc_context(STYLE | {"text.parse_math": False}):  # a file's name is not a formula
        figure = Figure(figsize=size)
        ax = figure.subplots()
        ax.set_title(title)
        yield ax
        content = io.BytesIO()  # a failure to draw must not leave half a file
        figure.savefig(content, format=path.suffix[1:].lower(), dpi=150)
    path.write_bytes(content.getvalue())
