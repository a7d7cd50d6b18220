"""How cross-validation cuts recordings into folds, with and without regard to their groups."""

import numpy as np
from matplotlib.patches import Patch

from epilib.evaluation import over_folds
from epilib.viz._drawings._canvas import canvas
from epilib.viz._style import COLOURS

_N_GROUPS, _GROUP_SIZE, _N_FOLDS = 8, 3, 4
_TRAIN, _TEST, _LEAK = "#E3E3E3", COLOURS["signal"], COLOURS["highlight"]


def draw_folds(group: str = "patient") -> None:
    """Draw shuffled folds beside grouped ones. ``group`` says what related recordings share."""
    groups = np.repeat(np.arange(_N_GROUPS), _GROUP_SIZE)
    ax = canvas((8, 2.5))
    for left, title, kept in ((0.65, "Shuffled folds", None), (4.45, "Grouped folds", groups)):
        x = left + 0.125 * np.arange(len(groups)) + 0.07 * groups
        ax.text(left - 0.05, 2.3, title, weight="bold")
        for k in range(_N_GROUPS):
            ax.text(x[groups == k].mean(), 1.98, str(k + 1), ha="center", size=9)
        folds = over_folds(
            lambda fold: None, groups % 2, groups=kept, n_folds=_N_FOLDS, n_repeats=1
        )
        for row, (fold, _) in enumerate(folds):
            colours = np.full(len(groups), _TRAIN)
            colours[np.isin(groups, groups[fold.test])] = _LEAK
            colours[fold.test] = _TEST
            bottom = 1.6 - 0.35 * row
            ax.bar(x, 0.27, 0.105, bottom=bottom, color=colours.tolist())
            ax.text(0, bottom + 0.13, f"fold {row + 1}" * (kept is None), va="center", size=9)
    ax.text(0, 1.98, group, size=9)
    key = {"test": _TEST, "training": _TRAIN, f"training, but its {group} is also tested": _LEAK}
    handles = [Patch(color=colour, label=label) for label, colour in key.items()]
    ax.legend(handles=handles, loc="lower center", ncols=3)
