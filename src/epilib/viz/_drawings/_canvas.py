"""What the drawings share: blank axes, and arrows."""

from matplotlib.axes import Axes

from epilib.viz._style import COLOURS, axes_or_new

Point = tuple[float, float]


def canvas(size: tuple[float, float]) -> Axes:
    """Return the blank axes of a new figure, with inches for coordinates."""
    ax = axes_or_new(None, size)
    ax.set(xlim=(0, size[0]), ylim=(0, size[1]), aspect="equal")
    ax.set_axis_off()
    return ax


def arrow(ax: Axes, start: Point, end: Point, colour: str = COLOURS["signal"]) -> None:
    style = {"arrowstyle": "-|>", "color": colour, "lw": 1.2, "shrinkA": 0, "shrinkB": 0}
    ax.annotate("", end, start, arrowprops=style)
