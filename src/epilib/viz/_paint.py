"""Draw an explorer's layout with Matplotlib: in a kernel, and for the site without JavaScript."""

import textwrap
from collections.abc import Iterator
from typing import Any

import numpy as np
from matplotlib import rc_context
from matplotlib.axes import Axes
from matplotlib.colors import LinearSegmentedColormap
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import PathPatch
from matplotlib.path import Path

from epilib._types import Floats
from epilib.viz._layout import Axis, Coordinate, Layout, Mark, Panel, Values, fill_in
from epilib.viz._style import PAINTS, STYLE
from epilib.viz._traces import half_range

# Lengths are in the layout's pixels, a hundred to the inch. Margins are fixed, because fitting
# them would take longer than all the rest.
_WIDTH, _LINE, _LETTER = 800, 19, 7.2
_LEFT, _RIGHT, _BELOW = 84, 14, 44
_POINTS = 0.72
_MARKERS = {"circle": "o", "square": "s", "triangle": "^", "ring": "o", "tick": "|"}


def _get(coordinate: Coordinate, values: Values) -> Any:
    return values[coordinate] if isinstance(coordinate, str) else coordinate


def _rows(mark: Mark, values: Values) -> Iterator[tuple[Floats, ...]]:
    """Yield x, y, x2 and y2 for each row of a mark, with NaN for those that it lacks."""
    given = (_get(name, values) for name in (mark.x, mark.y, mark.x2, mark.y2))
    arrays = np.broadcast_arrays(*(np.atleast_2d(np.array(a, dtype=float)) for a in given))
    return zip(*arrays, strict=True)


def _look(mark: Mark, values: Values, row: int) -> dict[str, Any]:
    colour, size = PAINTS[fill_in(mark.colour, values, row)], _POINTS * mark.size
    look = {"color": colour, "alpha": mark.opacity, "lw": size, "ls": ":" if mark.dashed else "-"}
    if mark.kind != "dots":
        return look
    look |= {"ls": "", "marker": _MARKERS[mark.shape], "ms": 2 * size, "mew": 0}
    return look | ({"mfc": "none", "mew": 1.2} if mark.shape in ("ring", "tick") else {})


def _draw_row(ax: Axes, mark: Mark, row: tuple[Floats, ...], look: dict[str, Any]) -> None:
    x, y, x2, y2 = row
    fill = {"color": look["color"], "alpha": look["alpha"], "lw": 0}
    if mark.kind == "band":
        ax.fill_between(x, y, y2, **fill)
    elif mark.kind == "area":
        starts = np.isnan(np.r_[np.nan, x[:-1]])
        codes = np.where(starts, Path.MOVETO, Path.LINETO)[~np.isnan(x)]
        ax.add_artist(PathPatch(Path(np.column_stack([x, y])[~np.isnan(x)], codes), **fill))
    elif mark.kind == "boxes" and mark.y is None:
        for left, right in zip(x, x2, strict=True):
            ax.axvspan(left, right, **fill)
    elif mark.kind == "boxes" and mark.x is None:
        for bottom, top in zip(y, y2, strict=True):
            ax.axhspan(bottom, top, **fill)
    elif mark.kind == "boxes":
        gap = np.full_like(x, np.nan)
        across, low, high = (np.c_[a, b, gap].ravel() for a, b in ((x, x2), (y, y), (y2, y2)))
        ax.fill_between(across, low, high, **fill)
    elif mark.x is None or mark.y is None:
        for position in y if mark.x is None else x:
            (ax.axhline if mark.x is None else ax.axvline)(position, **look)
    else:
        ax.plot(x, y, **look)


def _draw_lanes(ax: Axes, mark: Mark, values: Values, view: Any) -> None:
    time = np.asarray(_get(mark.x, values))
    inside = (time >= view[0]) & (time <= view[1])
    inside[np.abs(time - view[0]).argmin()] = True
    layers = np.array([_get(name, values) for name in (mark.y2, mark.y) if name])[..., inside]
    low, high = np.fmin.reduce(layers, axis=(0, 2)), np.fmax.reduce(layers, axis=(0, 2))
    half = (high - low) / 2
    # A lane of mere rounding error is drawn flat.
    half[half < 1e-9 * half.max()] = 0
    scale = np.full_like(half, half.max()) if mark.same_scale else half
    lanes = 0.36 * (layers - (low + half)[:, None]) / np.where(scale > 0, scale, np.inf)[:, None]
    beside: dict[str, Any] = {"transform": ax.get_yaxis_transform(), "va": "top", "size": 8.5}
    for k in range(len(half)):
        if len(lanes) > 1:
            ax.plot(time[inside], lanes[0, k] - k, color=PAINTS["highlight"], lw=1.1)
        ax.plot(time[inside], lanes[-1, k] - k, **_look(mark, values, k))
        ax.text(0, 0.62 - k, fill_in(mark.label, values, k), **beside)
        size = half_range(half[k], values["unit"])
        ax.text(1, 0.62 - k, size, ha="right", color="#666666", **beside)
    ax.set(ylim=(0.6 - len(half), 0.62), yticks=[])
    ax.spines["left"].set_visible(False)


def _draw_grid(ax: Axes, mark: Mark, values: Values, axis: Axis) -> None:
    grid = np.asarray(_get(mark.y, values))
    shades = LinearSegmentedColormap.from_list("", ["white", PAINTS[fill_in(mark.colour, values)]])
    look: dict[str, Any] = {"cmap": shades, "aspect": "auto", "vmin": 0}
    if mark.kind == "image":
        x = _get(mark.x, values)
        extent = (x[0], x[-1], _get(axis.low, values), _get(axis.high, values))
        ax.imshow(grid, extent=extent, origin="lower", vmax=1, **look)
        return
    mistakes = grid * ~np.eye(len(grid), dtype=bool)
    ax.imshow(mistakes, vmax=2 * max(1, mistakes.max()), **look)
    for (row, column), count in np.ndenumerate(grid):
        weight = "bold" if row == column else "normal"
        ax.text(column, row, str(count), ha="center", va="center", weight=weight)


def _set_axis(ax: Axes, name: str, axis: Axis, values: Values) -> None:
    ax.set(**{f"{name}label": fill_in(axis.label, values).removesuffix(" ()")})
    if axis.scale != "linear":
        ax.set(**{f"{name}scale": axis.scale})
        ax.minorticks_off()
    if axis.ticks:
        getattr(ax, f"set_{name}ticks")(list(axis.ticks), list(axis.ticks.values()))
    if axis.low is not None or axis.high is not None:
        ax.set(**{f"{name}lim": (_get(axis.low, values), _get(axis.high, values))})


def _draw_panel(ax: Axes, panel: Panel, values: Values) -> None:
    view = values.get("view", time_span(values)) if panel.x.zoom else None
    for mark in panel.marks:
        if mark.kind == "lanes":
            _draw_lanes(ax, mark, values, view)
        elif mark.kind in ("image", "counts"):
            _draw_grid(ax, mark, values, panel.y)
        else:
            for k, row in enumerate(_rows(mark, values)):
                if view is not None and mark.kind in ("line", "dots", "band") and mark.x:
                    inside = (row[0] >= view[0]) & (row[0] <= view[1])
                    row = tuple(coordinate[inside] for coordinate in row)
                _draw_row(ax, mark, row, _look(mark, values, k))
    _set_axis(ax, "x", panel.x, values)
    _set_axis(ax, "y", panel.y, values)
    if view is not None:
        ax.set_xlim(view)
    if panel.square:
        ax.set_aspect("equal")


def _keys(panel: Panel, values: Values) -> list[Line2D]:
    """Return the entries of a panel's legend."""
    keys: dict[str, Line2D] = {}
    for mark in panel.marks:
        if mark.label and mark.kind != "lanes":
            for row, _ in enumerate(_rows(mark, values)):
                look = _look(mark, values, row)
                look |= {"line": {}, "dots": {"ms": 6}}.get(mark.kind, {"lw": 6})
                if label := fill_in(mark.label, values, row):
                    keys.setdefault(label, Line2D([], [], label=label, **look))
    return list(keys.values())


def time_span(values: Values) -> tuple[float, float]:
    """Return the stretch of time that a state covers."""
    return float(values["time"][0]), float(values["time"][-1])


def paint(layout: Layout, values: Values, note: str = "") -> Figure:
    """Return the figure of one state."""
    width = _WIDTH / len(layout)
    with rc_context(STYLE | {"figure.constrained_layout.use": False, "text.parse_math": False}):
        figure, places, height = Figure(), [], 0.0
        for k, column in enumerate(layout):
            top = 6.0
            for panel in column:
                left = _LEFT if panel.y.label or panel.y.ticks else _RIGHT
                left += _LINE * (panel.marks[0].kind == "counts")  # a label beside words
                inner = width - left - _RIGHT
                ax = figure.add_axes((0, 0, 1, 1))
                _draw_panel(ax, panel, values)
                keys, above = _keys(panel, values), 0
                if keys:
                    longest = max(len(str(key.get_label())) for key in keys)
                    across = max(1, int(inner // (_LETTER * longest + 34)))
                    above = _LINE * -(-len(keys) // across)
                    spacing = {"borderaxespad": 0, "borderpad": 0.1, "columnspacing": 1.2}
                    ax.legend(handles=keys, loc=(0, 1), ncols=across, handlelength=1.3, **spacing)
                title = textwrap.wrap(fill_in(panel.title, values), int(inner / (_LETTER + 0.4)))
                ax.set_title("\n".join(title), y=1, pad=_POINTS * (above + 5))
                top += above + _LINE * len(title) + 6
                places.append((ax, k * width + left, top, inner, panel.height - _BELOW))
                top += panel.height
            height = max(height, top)
        lines = textwrap.wrap(fill_in(note, values), int(_WIDTH / _LETTER))
        height += _LINE * len(lines)
        figure.text(_RIGHT / _WIDTH, 6 / height, "\n".join(lines), size=9, va="bottom")
        figure.set_size_inches(_WIDTH / 100, height / 100)
        for ax, x, top, across_, tall in places:
            box = (x / _WIDTH, 1 - (top + tall) / height, across_ / _WIDTH, tall / height)
            ax.set_position(box)
    return figure
