"""A network with one hidden layer."""

from itertools import pairwise, product

import numpy as np
from matplotlib.patches import Circle

from epilib.viz._drawings._canvas import canvas
from epilib.viz._style import COLOURS

_MOST = 7  # units drawn in a layer, of which the last but one stands for the rest
_RADIUS = 0.15


def draw_network(
    n_inputs: int = 40,
    n_hidden: int = 10,
    n_outputs: int = 2,
    *,
    hidden: str = r"$\mathbf{h} = \tanh(W \mathbf{z} + \mathbf{b})$",
    output: str = r"$\mathbf{o} = V \mathbf{h} + \mathbf{c}$",
) -> None:
    """Draw the layers, with their formulae, and pick out the weights into one hidden unit."""
    ax = canvas((8, 3.7))
    layers = []
    for x, count, letter, title, formula in (
        (1.3, n_inputs, "z", "features", r"$\mathbf{z}$"),
        (4.0, n_hidden, "h", "hidden units", hidden),
        (6.7, n_outputs, "o", "outputs" if n_outputs > 1 else "output", output),
    ):
        numbers = [*range(1, count + 1)] if count <= _MOST else [*range(1, _MOST - 1), 0, count]
        heights = 1.95 - 0.39 * (np.arange(len(numbers)) - (len(numbers) - 1) / 2)
        layers.append([(x, y) for y, number in zip(heights, numbers, strict=True) if number])
        for y, number in zip(heights, numbers, strict=True):
            if number:
                ax.add_patch(Circle((x, y), _RADIUS, fc="white", ec=COLOURS["signal"], zorder=3))
            text = f"${letter}_{{{number}}}$" if number else r"$\vdots$"
            ax.text(x, y, text, ha="center", va="center", size=8.5, zorder=4)
        ax.text(x, 3.5, f"{count} {title}", ha="center", va="center", weight="bold")
        ax.text(x, 0.25, formula, ha="center", va="center", size=11)
    for left, right in pairwise(layers):
        for start, end in product(left, right):
            colour, width = (COLOURS["accent"], 1.3) if end == layers[1][0] else ("#CCC", 0.6)
            ax.plot(*zip(start, end, strict=True), c=colour, lw=width, zorder=width)
    for x, count in ((2.65, n_inputs * n_hidden), (5.35, n_hidden * n_outputs)):
        ax.text(x, 3.28, f"{count} weights", ha="center", va="center", size=9, c="#666")
