"""What an explorer draws, as data, so that Matplotlib and the site's scripts draw the same figure.

An explorer computes named values, and its layout refers to them. A coordinate is the name of a
value, or a number. A text or a colour may hold ``{name}`` or ``{name:.1f}``; if it is just
``{name}`` and that value is a list, each row of the mark gets its own entry.
"""

from collections.abc import Mapping, Sequence
from dataclasses import KW_ONLY, dataclass
from typing import Any, Literal

Values = dict[str, Any]
Coordinate = str | float | None


@dataclass(frozen=True)
class Axis:
    """An axis. An open limit follows the data, and reversed limits reverse the axis.

    Axes with ``zoom`` show the same stretch of time: at first the value ``view``, or else all.
    """

    label: str = ""
    low: Coordinate = None
    high: Coordinate = None
    _: KW_ONLY
    scale: Literal["linear", "log", "asinh"] = "linear"
    ticks: Mapping[float, str] | None = None
    zoom: bool = False


@dataclass(frozen=True)
class Mark:
    """Something to draw. A coordinate with two dimensions draws it once for each row.

    ======  ======================================================================================
    line    through (x, y), broken at NaN; without x or y, a rule across the panel
    dots    at (x, y); ``picks`` names the values that a click on a dot gives to controls
    band    between y and y2
    area    inside the rings (x, y), which NaN separates
    boxes   from (x, y) to (x2, y2); without x or y, across the panel
    lanes   the rows of y, one under another, with their names; y2 is drawn behind them
    image   the rows of y, from 0 to 1, as shades that fill x and the y axis from the bottom up
    counts  the rows of y as a table of numbers, shaded off the diagonal
    ======  ======================================================================================
    """

    kind: Literal["line", "dots", "band", "area", "boxes", "lanes", "image", "counts"]
    x: Coordinate = None
    y: Coordinate = None
    colour: str = "signal"
    label: str = ""
    _: KW_ONLY
    x2: Coordinate = None
    y2: Coordinate = None
    size: float = 1.4  # in pixels: a line's width, or half a dot's
    opacity: float = 1.0
    dashed: bool = False
    shape: Literal["circle", "square", "triangle", "ring", "tick"] = "circle"
    same_scale: bool = False  # for lanes; otherwise each fills its own
    picks: Mapping[str, str] | None = None


@dataclass(frozen=True)
class Panel:
    """A pair of axes with marks. Its height is in pixels."""

    x: Axis
    y: Axis
    marks: Sequence[Mark]
    title: str = ""
    height: int = 240
    square: bool = False  # whether a unit is as long on x as on y


Layout = Sequence[Sequence[Panel]]  # columns of panels; on a phone they go under each other

TIME = Axis("Time (s)", zoom=True)


def fill_in(template: str, values: Values, row: int = 0) -> str:
    """Return a text or a colour, for one row of its mark."""
    listed = values.get(template[1:-1]) if template.startswith("{") else None
    return listed[row] if isinstance(listed, list) else template.format_map(values)


def numbered(names: Sequence[Any], first: float = 0) -> dict[float, str]:
    """Return ticks that put names at successive whole numbers."""
    return {first + k: str(name) for k, name in enumerate(names)}
