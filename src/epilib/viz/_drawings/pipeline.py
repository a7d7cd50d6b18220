"""A method as a row of boxes, each with a small picture of what it makes."""

import textwrap
from collections.abc import Callable, Sequence
from itertools import pairwise, product
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.patches import FancyBboxPatch

from epilib._types import Floats
from epilib._validation import check_choice
from epilib.viz._drawings._canvas import arrow, canvas
from epilib.viz._style import COLOURS, colour_of

_INK = COLOURS["signal"]
_WIDTH, _GAP = 8.0, 0.24  # inches


def _traces(ax: Axes, signals: Floats) -> None:
    rows = np.atleast_2d(signals)
    for k, row in enumerate(rows):
        scaled = (row - row.min()) / (np.ptp(row) or 1) - 0.5
        height = min(0.85 / len(rows), 0.6)
        middle = 1 - (k + 0.5) / len(rows)
        ax.plot(np.linspace(0, 1, len(row)), middle + height * scaled, c=_INK, lw=0.6)


def _features(ax: Axes, kept: Sequence[int] = range(8)) -> None:
    heights = [0.45, 0.7, 0.3, 0.55, 0.8, 0.25, 0.6, 0.4]
    colours = [COLOURS["accent"] if k in kept else "#D9D9D9" for k in range(8)]
    ax.bar(np.linspace(0.08, 0.92, 8), heights, 0.085, bottom=0.1, color=colours)


def _network(ax: Axes) -> None:
    layers = [
        [(x, 0.5 + 0.2 * (k - (n - 1) / 2)) for k in range(n)]
        for x, n in ((0.1, 5), (0.5, 4), (0.9, 2))
    ]
    for left, right in pairwise(layers):
        for start, end in product(left, right):
            ax.plot(*zip(start, end, strict=True), c=COLOURS["muted"], lw=0.5)
    for layer in layers:
        ax.plot(*zip(*layer, strict=True), "o", ms=6, mfc="white", mec=_INK)


def _forest(ax: Axes) -> None:
    def grow(x: float, y: float, spread: float, depth: int) -> None:
        for side, state in ((-1, "interictal"), (1, "ictal")):
            end = (x + side * spread, y - 0.17)
            ax.plot((x, end[0]), (y, end[1]), c=_INK, lw=0.8)
            if depth:
                grow(*end, spread / 2, depth - 1)
            else:
                ax.plot(*end, "o", ms=3.5, c=COLOURS[state])

    for x, y in ((0.24, 0.95), (0.76, 0.95), (0.5, 0.45)):
        grow(x, y, 0.12, depth=1)


def _classes(ax: Axes) -> Floats:
    """Draw two clouds, and return abscissae for a curve between them."""
    scatter = np.random.default_rng(0).uniform(-0.17, 0.17, (2, 2, 12))
    ax.plot(0.28 + scatter[0, 0], 0.72 + scatter[0, 1], "o", ms=3, c=COLOURS["interictal"])
    ax.plot(0.72 + scatter[1, 0], 0.26 + scatter[1, 1], "^", ms=3, c=COLOURS["ictal"])
    return np.linspace(0.08, 0.92)


def _boundary(ax: Axes) -> None:
    x = _classes(ax)
    ax.plot(x, 0.25 + 0.85 * x**2, c=_INK)


def _planes(ax: Axes) -> None:
    x = _classes(ax)
    ax.plot(x, 0.66 + 0.25 * x, c=COLOURS["interictal"])
    ax.plot(x, 0.05 + 0.3 * x, c=COLOURS["ictal"])


def _labels(ax: Axes, names: Sequence[str]) -> None:
    for k, name in enumerate(names):
        box = {"boxstyle": "round,pad=0.3", "fc": "white", "ec": colour_of(name, k), "lw": 1.5}
        y = 1 - (k + 0.5) / len(names)
        ax.text(0.5, y, name, ha="center", va="center", size=8.5, bbox=box)


_SKETCHES: dict[str, Callable[[Axes], None]] = {
    "features": _features,
    "selection": lambda ax: _features(ax, kept=(1, 4, 6)),
    "network": _network,
    "forest": _forest,
    "boundary": _boundary,
    "planes": _planes,
}


def draw_pipeline(*stages: tuple[str, str, Any]) -> None:
    """Draw stages from left to right, each given as its title, a few words and its picture.

    A picture is a signal or a stack of them, a list of class names, a function that draws on axes
    from 0 to 1, or the name of a sketch: features, selection, network, forest, boundary or planes.
    """
    width = (_WIDTH - 0.1 - _GAP * (len(stages) - 1)) / len(stages)
    texts = [textwrap.wrap(words, int(width * 13.5)) for _, words, _ in stages]
    base = 0.2 + 0.15 * max(map(len, texts))
    ax = canvas((_WIDTH, base + 1.5))
    for k, (title, _, picture) in enumerate(stages):
        left = 0.05 + k * (width + _GAP)
        outline = "round,pad=0,rounding_size=0.08"
        ax.add_patch(FancyBboxPatch((left, 0.04), width, base + 1.4, outline, fc="w", ec="#999"))
        middle = left + width / 2
        ax.text(middle, base + 1.24, title, ha="center", va="center", weight="bold", size=9)
        ax.text(middle, base - 0.06, "\n".join(texts[k]), ha="center", va="top", size=8.5)
        if k:
            arrow(ax, (left - _GAP + 0.02, base + 0.53), (left - 0.01, base + 0.53))
        inset = ax.inset_axes((left + 0.08, base + 0.03, width - 0.16, 1), transform=ax.transData)
        if isinstance(picture, str):
            _SKETCHES[check_choice("A sketch", picture, list(_SKETCHES))](inset)
        elif callable(picture):
            picture(inset)
        elif isinstance(picture[0], str):
            _labels(inset, picture)
        else:
            _traces(inset, np.asarray(picture, dtype=float))
        inset.set(xlim=(0, 1), ylim=(0, 1))
        inset.set_axis_off()
