"""Signals and modes, stacked."""

from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes
from numpy.typing import ArrayLike

from epilib._validation import check_finite, check_real
from epilib.decompose import Decomposition
from epilib.viz._style import COLOURS, axes_or_new, colour_of


def half_range(half: float, unit: str) -> str:
    """Return the label that says how far a trace swings."""
    return f"±{half:{'.0f' if half >= 10 else '.2g'}} {unit}".rstrip()


def plot_signals(
    signals: ArrayLike,
    fs: float,
    *,
    labels: Sequence[str] | None = None,
    colours: str | Sequence[str] | None = None,
    same_scale: bool = True,
    unit: str = "µV",
    start: float = 0.0,
    ax: Axes | None = None,
) -> Axes:
    """Draw signals one above the other, each marked on the right with half its range.

    Parameters
    ----------
    signals : array-like of shape (samples,) or (signals, samples)
    fs : float
        The sampling rate in Hz.
    labels : sequence of str, optional
        A name for each signal. The name of a class also picks its colour.
    colours : str or sequence of str, optional
        One for all, or one each: keys of :data:`COLOURS` or Matplotlib colours.
    same_scale : bool
        Whether all share one scale. If not, each fills its lane.
    unit : str
        The signals' unit.
    start : float
        The time of the first sample in seconds.
    ax : Axes, optional
        Where to draw; by default a new figure.
    """
    rows = np.atleast_2d(check_finite(signals, "signals"))
    if rows.ndim > 2 or not rows.size:
        raise ValueError(f"signals must be (samples,) or (signals, samples), got {rows.shape}")
    names = [""] * len(rows) if labels is None else [str(label) for label in labels]
    if colours is None:
        colours = [colour_of(name) for name in names]
    paints = [colours] * len(rows) if isinstance(colours, str) else list(colours)
    for name, given in (("labels", names), ("colours", paints)):
        if len(given) != len(rows):
            raise ValueError(f"{name} must have {len(rows)} entries, got {len(given)}")
    time = start + np.arange(rows.shape[1]) / check_real("fs", fs, 0, open_low=True)
    middle, half = (rows.max(1) + rows.min(1)) / 2, np.ptp(rows, axis=1) / 2
    scale = np.full_like(half, half.max()) if same_scale else half
    lanes = 0.46 * (rows - middle[:, None]) / np.where(scale > 0, scale, 1)[:, None]

    ax = axes_or_new(ax, (8, 0.9 + 0.6 * len(rows)))
    beside = ax.get_yaxis_transform()
    for lane, (trace, paint) in enumerate(zip(lanes, paints, strict=True)):
        ax.plot(time, trace - lane, color=COLOURS.get(paint, paint), linewidth=0.8)
        label = f" {half_range(half[lane], unit)}"
        ax.text(1, -lane, label, transform=beside, va="center", size=8, color="#666666")
    ax.set_yticks(-np.arange(len(rows)), names, parse_math=False)
    ax.tick_params(axis="y", length=0)
    ax.spines[["left", "top", "right"]].set_visible(False)
    ax.set(xlabel="Time (s)", ylim=(0.5 - len(rows), 0.5), xmargin=0)
    return ax


def plot_modes(
    decomposition: Decomposition,
    fs: float,
    *,
    name: str = "mode",
    colour: str = "signal",
    seconds: tuple[float, float] | None = None,
    same_scale: bool = False,
    unit: str = "µV",
    ax: Axes | None = None,
) -> Axes:
    """Draw one signal, its modes and its residual.

    Parameters
    ----------
    decomposition : Decomposition
        Of a single signal.
    fs : float
        The sampling rate in Hz.
    name : str
        What the method calls a mode, such as ``"IMF"``.
    colour : str
        A key of :data:`COLOURS` or a Matplotlib colour.
    seconds : (float, float), optional
        The stretch to show; by default all.
    same_scale, unit, ax
        As in :func:`plot_signals`.
    """
    modes, residual = decomposition.modes, decomposition.residual
    if modes.ndim != 2:
        raise ValueError(f"decomposition must be of one signal, got modes of shape {modes.shape}")
    first, last = (0, len(residual)) if seconds is None else (round(t * fs) for t in seconds)
    if not 0 <= first < min(last, len(residual)):
        raise ValueError(f"seconds must lie within 0 to {len(residual) / fs:g}, got {seconds}")
    return plot_signals(
        np.vstack([modes.sum(0) + residual, modes, residual])[:, first:last],
        fs,
        labels=["signal", *(f"{name} {k + 1}" for k in range(len(modes))), "residual"],
        colours=["signal", *[colour] * len(modes), "muted"],
        same_scale=same_scale,
        unit=unit,
        start=first / fs,
        ax=ax,
    )
