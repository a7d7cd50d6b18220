"""Where electrodes sit: on the head from above, and in a section through it."""

from collections.abc import Mapping, Sequence
from itertools import pairwise

import numpy as np
from matplotlib.axes import Axes
from matplotlib.patches import Arc, Circle, Ellipse

from epilib._types import Floats
from epilib.viz._drawings._canvas import Point, arrow, canvas
from epilib.viz._style import COLOURS

_INK = COLOURS["signal"]
# The head has radius 1 at the level of nasion and inion, so 10 % of the arc between them is 0.2.
_RING = {"Fp1": -18, "F7": -54, "T7": -90, "P7": -126, "O1": -162}
_RING |= {"Fp2": 18, "F8": 54, "T8": 90, "P8": 126, "O2": 162}
ELECTRODES = {
    **{
        name: (0.8 * np.sin(np.radians(a)), 0.8 * np.cos(np.radians(a)))
        for name, a in _RING.items()
    },
    **{"F3": (-0.33, 0.41), "Fz": (0, 0.4), "F4": (0.33, 0.41)},
    **{"C3": (-0.4, 0), "Cz": (0, 0), "C4": (0.4, 0)},
    **{"P3": (-0.33, -0.41), "Pz": (0, -0.4), "P4": (0.33, -0.41)},
}
#: The longitudinal bipolar montage, from the left of the head to its right.
CHAINS = (
    ("Fp1", "F7", "T7", "P7", "O1"),
    ("Fp1", "F3", "C3", "P3", "O1"),
    ("Fz", "Cz", "Pz"),
    ("Fp2", "F4", "C4", "P4", "O2"),
    ("Fp2", "F8", "T8", "P8", "O2"),
)
PAIRS = [pair for chain in CHAINS for pair in pairwise(chain)]


def outline_head(ax: Axes) -> None:
    """Draw a head from above, with its nose at the top."""
    ax.add_patch(Circle((0, 0), 1, fill=False, ec=_INK))
    ax.plot((-0.12, 0, 0.12), (0.993, 1.14, 0.993), c=_INK, lw=1)
    for side, angles in ((-1, (90, 270)), (1, (-90, 90))):
        ax.add_patch(Arc((side * 0.985, 0), 0.2, 0.36, theta1=angles[0], theta2=angles[1], ec=_INK))
    ax.set(xlim=(-1.15, 1.15), ylim=(-1.1, 1.2), aspect="equal")
    ax.set_axis_off()


def _electrodes(ax: Axes, picked: Sequence[str] = ()) -> None:
    for name, centre in ELECTRODES.items():
        edge = {"ec": COLOURS["accent"], "lw": 2} if name in picked else {"ec": _INK, "lw": 0.8}
        ax.add_patch(Circle(centre, 0.118, fc="white", zorder=3, **edge))
        ax.text(*centre, name, ha="center", va="center", size=8, zorder=4)


def _subtraction(ax: Axes) -> None:
    t = np.linspace(0, 1, 300)
    shared = 0.16 * np.sin(2 * np.pi * 1.5 * t) + 0.05 * np.sin(2 * np.pi * 24 * t)
    local = 0.45 * np.exp(-(((t - 0.55) / 0.025) ** 2))
    for lane, (name, trace) in enumerate(
        (("F7", shared + local), ("T7", shared), ("F7-T7", local))
    ):
        ax.plot(t, trace - lane, c=COLOURS["accent"] if lane == 2 else _INK, lw=1)
        ax.text(0, 0.3 - lane, name, size=9)
    ax.set(ylim=(-2.4, 0.7))
    ax.set_axis_off()


def draw_montage() -> None:
    """Draw the 10–20 electrodes, the bipolar montage, and a sketch of what subtracting does."""
    import matplotlib.pyplot as plt

    _, (system, montage, sketch) = plt.subplots(1, 3, figsize=(8, 3.35), width_ratios=(5, 5, 2.6))
    outline_head(system)
    guide = {"color": COLOURS["muted"], "lw": 0.6, "ls": "--"}
    system.add_patch(Circle((0, 0), 0.8, fill=False, **guide))
    system.plot((0, 0, np.nan, -1, 1), (-1, 1, np.nan, 0, 0), **guide)
    for y, share in ((0.9, 10), (0.6, 20), (0.2, 20), (-0.2, 20), (-0.6, 20), (-0.9, 10)):
        box = {"fc": "white", "ec": "none", "pad": 0.5}
        system.text(0, y, f"{share} %", ha="center", va="center", size=7, c="#666", bbox=box)
    _electrodes(system)
    outline_head(montage)
    for pair in PAIRS:
        start, end = (np.array(ELECTRODES[name]) for name in pair)
        margin = 0.11 * (end - start) / np.linalg.norm(end - start)
        colour = COLOURS["accent"] if pair == ("F7", "T7") else _INK
        arrow(montage, tuple(start + margin), tuple(end - margin), colour)
    _electrodes(montage, picked=("F7", "T7"))
    _subtraction(sketch)
    titles = ("The 10–20 system", "A bipolar montage: 18 channels", "One channel")
    for ax, title in zip((system, montage, sketch), titles, strict=True):
        ax.set_anchor("N")
        ax.set_title(title, loc="center")


def _section(radius: float | Floats, degrees: float | Floats) -> tuple[Floats, Floats]:
    """Return points of a section through the head, by their angle from the crown."""
    angle = np.radians(degrees)
    drop = np.where(np.cos(angle) < 0, 0.55, 1)  # the skull's base is flatter than its dome
    return 4 + 1.08 * radius * np.sin(angle), 1.25 + drop * radius * np.cos(angle)


def _label(ax: Axes, notes: Mapping[str, tuple[Point, Point]]) -> None:
    for text, (target, place) in notes.items():
        side = "right" if place[0] < 4 else "left"
        line = {"arrowstyle": "-", "color": "#555", "lw": 0.7, "relpos": (place[0] < 4, 0.5)}
        ax.annotate(text, target, place, ha=side, va="center", size=9, arrowprops=line)


def draw_electrode_depths() -> None:
    """Sketch scalp, strip and depth electrodes, with the Bonn sets that each gave."""
    ax = canvas((8, 3.3))
    around = np.linspace(-180, 180, 1500)
    for radius, colour in ((1.85, "#E8CDB5"), (1.76, "#B9B9B9"), (1.6, "#CFE6F5")):
        ax.fill(*_section(radius, around), fc=colour, ec="#777", lw=0.6)
    folds = 1.5 - 0.2 * (1 - np.abs(np.sin(np.radians(10 * around)))) ** 4
    folds -= 0.55 * np.exp(-((around / 1.5) ** 2))  # the cleft between the hemispheres
    ax.fill(*_section(folds, around), fc="white", ec="#777", lw=1.2)
    ax.plot(*_section(1.89, np.linspace(-42, -34)), c=COLOURS["A"], lw=6)
    ax.plot(*_section(1.55, np.linspace(72, 128)), c=COLOURS["E"], lw=1.5)
    ax.plot(*_section(1.55, np.linspace(72, 128, 6)), "o", c=COLOURS["E"], ms=5)
    for side, letter in ((-1, "C"), (1, "D")):
        ax.add_patch(Ellipse((4 + side * 0.6, 0.9), 0.55, 0.34, fc="#DDD", ec="#777", lw=0.6))
        x, y = 4 + side * np.linspace(0.55, 1.05), np.linspace(0.8, 2.98)
        ax.plot(x, y, c=COLOURS[letter], lw=1.5)
        ax.plot(x[:9:2], y[:9:2], "s", c=COLOURS[letter], ms=3.5)
    ax.text(4.6, 0.62, "focus", ha="center", va="center", size=8)
    _label(
        ax,
        {
            "Scalp electrode\nsets A and B": ((2.68, 2.78), (1.85, 2.95)),
            "Depth electrode in the\nother hippocampus\nsets C and E": ((3.38, 0.95), (1.75, 0.55)),
            "skin": ((2.22, 2.0), (1.75, 2.25)),
            "skull": ((2.26, 1.72), (1.75, 1.85)),
            "fluid": ((2.34, 1.42), (1.75, 1.45)),
            "Depth electrode in the\nhippocampus that\nstarts the seizures\nsets D and E": (
                (4.64, 1.1),
                (6.2, 2.55),
            ),
            "Strip on the cortex\nset E": ((5.66, 1.12), (6.2, 0.8)),
        },
    )
