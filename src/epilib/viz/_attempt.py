"""A reader's answer to an exercise, drawn over the right one."""

import sys
from collections.abc import Sequence

import numpy as np
from matplotlib import rc_context
from matplotlib.figure import Figure

from epilib._types import Floats
from epilib.viz._style import COLOURS, STYLE, to_png

_FEW = 40  # values, which are then drawn as points


def draw_attempt(figure: Figure, yours: Floats, right: Floats, entries: Sequence[str]) -> None:
    """Draw both and their difference. Of several rows or parts, draw the one that differs most."""
    title = ""
    if np.iscomplexobj(right):
        errors = np.nan_to_num(yours - right)
        if np.abs(errors.imag).max() > np.abs(errors.real).max():
            yours, right, title = yours.imag, right.imag, "Imaginary part"
        else:
            yours, right, title = yours.real, right.real, "Real part"
    if right.ndim > 1:
        errors = np.nan_to_num(np.abs(yours - right), nan=np.inf).max(axis=-1)
        row = tuple(int(i) for i in np.unravel_index(errors.argmax(), errors.shape))
        yours, right, title = yours[row], right[row], f"Row {list(row)} {title.lower()}"
    top, bottom = figure.subplots(2, sharex=True, height_ratios=(5, 2))
    few = len(right) <= _FEW
    top.plot(right, "o" if few else "-", c="#BDBDBD", lw=3.5, ms=10, label="right")
    top.plot(yours, "x" if few else "-", c=COLOURS["signal"], label="yours")
    top.set(title=title, ylabel="Value")
    top.legend(loc="upper left", bbox_to_anchor=(1, 1))
    bottom.axhline(0, c=COLOURS["muted"], lw=0.6)
    bottom.plot(yours - right, "o" if few else "-", c=COLOURS["accent"], ms=4)
    bottom.set(xlabel="Index", ylabel="Yours − right")
    if len(entries) == len(right):
        bottom.set_xticks(range(len(entries)), entries, rotation=30, ha="right")
        bottom.set_xlabel("")
    elif few:
        bottom.locator_params(axis="x", integer=True)


def show_attempt(yours: Floats, right: Floats, *, entries: Sequence[str] = ()) -> None:
    """Show the drawing, if this is a notebook and there is enough to draw."""
    ipython = sys.modules.get("IPython")
    if not (ipython and ipython.get_ipython()) or right.ndim == 0 or right.shape[-1] < 4:
        return
    from IPython.display import Image, display

    with rc_context(STYLE), np.errstate(all="ignore"):
        figure = Figure(figsize=(7, 3))
        draw_attempt(figure, yours, right, entries)
        display(Image(to_png(figure), alt="Your values over the right ones, and their difference."))
