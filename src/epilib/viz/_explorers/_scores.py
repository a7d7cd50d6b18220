"""What the explorers of classifiers draw alike."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from contourpy import contour_generator

from epilib._types import Floats
from epilib.viz._layout import Axis, Mark, Panel, Values, numbered

STATES = ("normal", "interictal", "ictal")
PLANE = (("left", "right"), ("bottom", "top"))  # the names of a plane's limits
_GRID = 70


def confusion(title: str, height: int) -> Panel:
    """Return a panel of the value ``confusion``, for the three states."""
    ticks = numbered(STATES)
    axes = Axis("Called", -0.5, 2.5, ticks=ticks), Axis("True class", 2.5, -0.5, ticks=ticks)
    return Panel(*axes, [Mark("counts", None, "confusion")], title, height)


class Plane:
    """Interictal and ictal points on two features, and a grid on which to ask a classifier."""

    def __init__(self, X: Floats, ictal: Floats) -> None:
        margin = 0.06 * np.ptp(X, axis=0)
        self.across, self.up = np.linspace(X.min(0) - margin, X.max(0) + margin, _GRID).T
        self.grid = np.stack(np.meshgrid(self.across, self.up), axis=-1).reshape(-1, 2)
        limits = self.across[0], self.across[-1], self.up[0], self.up[-1]
        self.values: Values = dict(zip((*PLANE[0], *PLANE[1]), limits, strict=True))
        for name, rows in (("interictal", ictal == 0), ("ictal", ictal == 1)):
            self.values |= {f"{name} x": X[rows, 0], f"{name} y": X[rows, 1]}

    def contour(self, name: str, heights: Floats, low: float, high: float | None = None) -> Values:
        """Return the line where heights on the grid equal ``low``, or the area up to ``high``."""
        grid = self.across, self.up, heights.reshape(_GRID, _GRID)
        tracer: Any = contour_generator(*grid, line_type="Separate", fill_type="OuterOffset")
        pieces = tracer.lines(low)
        if high is not None:
            shapes = zip(*tracer.filled(low, high), strict=True)
            pieces = [ring for points, starts in shapes for ring in np.split(points, starts[1:-1])]
        gap = [[np.nan, np.nan]]
        x, y = np.vstack([gap, *(part for piece in pieces for part in (piece, gap))]).T
        return {f"{name} x": x, f"{name} y": y}

    def regions(self, name: str, decision: Floats) -> Values:
        """Return the areas in which a decision function says each class."""
        reach = np.abs(decision).max() + 1
        below = self.contour(f"{name} interictal", decision, -reach, 0)
        return below | self.contour(f"{name} ictal", decision, 0, reach)


def plane(name: str, labels: Sequence[str], title: str, lines: Sequence[Mark] = ()) -> Panel:
    """Return a panel of a `Plane`'s points over the regions called ``name``."""
    marks = [
        *(Mark("area", f"{name} {c} x", f"{name} {c} y", c, opacity=0.16) for c in STATES[1:]),
        Mark("dots", "interictal x", "interictal y", "interictal", "interictal", size=2.3),
        Mark("dots", "ictal x", "ictal y", "ictal", "ictal", size=2.1, shape="square"),
    ]
    return Panel(
        Axis(labels[0], *PLANE[0]), Axis(labels[1], *PLANE[1]), [*marks, *lines], title, 330
    )
