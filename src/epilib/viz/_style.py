"""The book's one palette and figure style."""

import io
from typing import Any

from cycler import cycler
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from PIL import Image

#: Okabe and Ito's colour-blind-safe palette. Blues are normal, greens interictal and vermilion
#: ictal, whether named by state or by Bonn set; the other keys are for things that are no class.
COLOURS = {
    "normal": "#0072B2",
    "interictal": "#009E73",
    "ictal": "#D55E00",
    "seizure-free": "#009E73",
    "A": "#0072B2",
    "B": "#56B4E9",
    "C": "#009E73",
    "D": "#005C43",
    "E": "#D55E00",
    "signal": "#2B2B2B",
    "muted": "#8C8C8C",
    "accent": "#CC79A7",
    "highlight": "#E69F00",
}
NEUTRAL = [COLOURS["signal"], COLOURS["accent"], COLOURS["highlight"], COLOURS["muted"], "#5D3A9B"]

# What an explorer may draw with: the palette, and a colour for each of eight modes.
_MODES = [*NEUTRAL[1:3], NEUTRAL[4], NEUTRAL[0], "#8C510A", "#882255", "#999933", "#44AA99"]
PAINTS = COLOURS | {f"mode {k}": colour for k, colour in enumerate(_MODES, 1)}
# On a dark page these take the place of the colours that would sink into it.
ON_DARK = {
    "#2B2B2B": "#E2E6EA",
    "#0072B2": "#3D9BE0",
    "#56B4E9": "#A5DBFA",
    "#009E73": "#12B287",
    "#005C43": "#7FD9B4",
    "#D55E00": "#F07A22",
    "#5D3A9B": "#A58AE0",
    "#8C510A": "#C99A5B",
    "#882255": "#E8627F",
}

STYLE: dict[Any, Any] = {
    "figure.figsize": (8, 3.4),
    "figure.dpi": 125,
    "figure.facecolor": "white",
    "figure.constrained_layout.use": True,
    "font.size": 10,
    "axes.titlesize": 10.5,
    "axes.titlelocation": "left",
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.edgecolor": "#666666",
    "axes.prop_cycle": cycler(color=NEUTRAL),
    "axes.axisbelow": True,
    "grid.color": "#E6E6E6",
    "lines.linewidth": 1.2,
    "legend.frameon": False,
    "legend.fontsize": 9,
    "xtick.labelsize": 9,
    "ytick.labelsize": 9,
    "image.cmap": "cividis",
}


def colour_of(name: str, position: int = 0) -> str:
    """Return a class's colour. A group of sets, such as ``"CD"``, has that of its state."""
    if name in COLOURS:
        return COLOURS[name]
    if name and set(name) <= set("ABCDE"):
        return COLOURS["A" if set(name) <= set("AB") else "E" if "E" in name else "C"]
    return NEUTRAL[position % len(NEUTRAL)]


def axes_or_new(ax: Axes | None, size: tuple[float, float]) -> Axes:
    """Return ``ax``, or the axes of a new pyplot figure."""
    if ax is not None:
        return ax
    import matplotlib.pyplot as plt

    return plt.subplots(figsize=size, layout="constrained")[1]


def mark_simulated(figure: Figure) -> None:
    """Say in the figure itself that it shows no real EEG."""
    box = {"facecolor": "#FFF3CD", "edgecolor": COLOURS["highlight"], "pad": 3}
    figure.text(0.993, 0.985, "Simulated EEG", ha="right", va="top", weight="bold", bbox=box)


def to_png(figure: Figure) -> bytes:
    """Render a figure with 256 colours, which makes it a third of the size."""
    canvas = FigureCanvasAgg(figure)
    canvas.draw()
    pixels = Image.frombuffer("RGBA", canvas.get_width_height(), bytes(canvas.buffer_rgba()))
    image = pixels.convert("RGB").quantize(256, Image.Quantize.FASTOCTREE)
    # Averaging leaves the background just short of white.
    image.putpalette([255 if level > 252 else level for level in image.getpalette() or []])
    file = io.BytesIO()
    image.save(file, "PNG")
    return file.getvalue()
