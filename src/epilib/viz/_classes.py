"""How features and classifiers separate the classes."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import to_rgba_array
from numpy.typing import ArrayLike

from epilib.viz._style import axes_or_new, colour_of

_MARKERS = "os^Dv"
_STATES = ("normal", "interictal", "seizure-free", "ictal")


def _in_order(classes: np.ndarray) -> list[Any]:
    """Sort labels, with states from normal to ictal."""
    names = np.unique(classes).tolist()
    return sorted(names, key=_STATES.index) if set(names) <= set(_STATES) else names


def plot_boxes(
    values: ArrayLike, classes: ArrayLike, *, points: bool = False, ax: Axes | None = None
) -> Axes:
    """Draw a box of one feature's values for each class.

    Parameters
    ----------
    values : array-like of shape (samples,)
        NaN is left out.
    classes : array-like of shape (samples,)
        Names such as ``"A"``, ``"CD"`` or ``"ictal"``, which also pick the colours.
    points : bool
        Whether to draw every value, and not only the outliers.
    ax : Axes, optional
        Where to draw; by default a new figure.
    """
    numbers, labels = np.asarray(values, dtype=np.float64), np.asarray(classes)
    if numbers.ndim != 1 or numbers.shape != labels.shape:
        raise ValueError(
            f"values and classes must both be (samples,), got {numbers.shape} and {labels.shape}"
        )
    ax = axes_or_new(ax, (4, 3))
    names = _in_order(labels)
    for position, name in enumerate(names):
        group = numbers[(labels == name) & ~np.isnan(numbers)]
        colour = colour_of(str(name), position)
        ax.boxplot(
            group,
            positions=[position],
            widths=0.6,
            patch_artist=True,
            showfliers=not points,
            showcaps=False,
            manage_ticks=False,
            boxprops={"facecolor": (colour, 0.25), "edgecolor": colour},
            medianprops={"color": colour, "linewidth": 1.8},
            whiskerprops={"color": colour},
            flierprops={"marker": ".", "ms": 3, "mfc": colour, "mec": "none"},
        )
        if points:
            spread = position + np.linspace(-0.22, 0.22, len(group))
            ax.plot(spread, group, ".", color=colour, markersize=3, alpha=0.7)
    ax.set_xticks(range(len(names)), map(str, names))
    ax.set_xlim(-0.6, len(names) - 0.4)
    return ax


def plot_boundary(
    model: Any,
    X: ArrayLike,
    y: ArrayLike,
    *,
    names: Sequence[str] | None = None,
    resolution: int = 150,
    ax: Axes | None = None,
) -> Axes:
    """Shade a fitted classifier's answers over a plane of two features, with the samples on top.

    Parameters
    ----------
    model : fitted classifier
    X : array-like of shape (samples, 2)
    y : array-like of shape (samples,)
    names : sequence of str, optional
        The names of the sorted classes, which also pick the colours; by default the labels.
    resolution : int
        The number of grid points along each side.
    ax : Axes, optional
        Where to draw; by default a new figure.
    """
    points, labels = np.asarray(X, dtype=np.float64), np.asarray(y)
    if points.shape != (len(labels), 2):
        raise ValueError(f"X must have shape ({len(labels)}, 2), got {points.shape}")
    classes = np.unique(labels)
    titles = [str(name) for name in (classes if names is None else names)]
    if len(titles) != len(classes):
        raise ValueError(f"names must have {len(classes)} entries, got {len(titles)}")
    colours = [colour_of(title, position) for position, title in enumerate(titles)]
    margin = 0.06 * np.where(np.ptp(points, axis=0) > 0, np.ptp(points, axis=0), 1)
    across, up = np.linspace(points.min(0) - margin, points.max(0) + margin, resolution).T
    grid = np.stack(np.meshgrid(across, up), axis=-1).reshape(-1, 2)
    answers = np.searchsorted(classes, model.predict(grid)).reshape(resolution, resolution)

    ax = axes_or_new(ax, (5.5, 4))
    extent = (across[0], across[-1], up[0], up[-1])
    shades = to_rgba_array(colours, alpha=0.14)[answers]
    ax.imshow(shades, extent=extent, origin="lower", aspect="auto", interpolation="bilinear")
    for k, (label, title) in enumerate(zip(classes, titles, strict=True)):
        marker = _MARKERS[k % len(_MARKERS)]
        ax.plot(*points[labels == label].T, marker, color=colours[k], ms=3.5, mew=0, label=title)
    ax.legend(loc="best", frameon=True, edgecolor="none", handletextpad=0.1)
    return ax
