"""What every chapter does first."""

import ast
import os
from collections.abc import Sequence

import matplotlib
import pandas as pd
from matplotlib.figure import Figure

from epilib.datasets import Bonn, load_bonn, simulate_bonn
from epilib.viz._style import STYLE, mark_simulated, to_png

_SMALL_SET = 20  # recordings a set: the fewest that 20 folds allow
_INJECTED = "# Parameters\n"  # how papermill starts the cell that it adds


def _assigned(cell: str) -> set[str]:
    nodes = ast.walk(ast.parse(cell))
    return {n.id for n in nodes if isinstance(n, ast.Name) and isinstance(n.ctx, ast.Store)}


def _check_parameters(history: Sequence[str]) -> None:
    """Refuse a parameter that the chapter does not declare, of which papermill only warns."""
    if len(history) >= 3 and history[-2].startswith(_INJECTED):
        known = _assigned(history[-3])
        if unknown := _assigned(history[-2]) - known:
            raise ValueError(
                f"This chapter has the parameters {sorted(known)}, got {sorted(unknown)}"
            )


def begin(simulated: bool = False) -> Bonn:
    """Start a chapter: check its papermill parameters, set the figure style and load the EEG.

    Call it in the cell after the parameters.

    Parameters
    ----------
    simulated : bool
        Whether to use a small simulated set, which is announced and marked in every figure.
        Setting the environment variable ``EPILIB_SIMULATE`` does the same.
    """
    from IPython import get_ipython

    if not isinstance(simulated, bool):
        raise ValueError(f"simulated must be True or False, got {simulated!r}")
    simulated = simulated or bool(os.environ.get("EPILIB_SIMULATE"))

    def render(figure: Figure) -> bytes:
        if simulated:
            mark_simulated(figure)
        return to_png(figure)

    if shell := get_ipython():
        _check_parameters(shell.user_ns["In"])
        shell.run_line_magic("matplotlib", "inline")
        shell.display_formatter.formatters["image/png"].for_type(Figure, render)
    matplotlib.rcParams.update(STYLE)
    pd.set_option("display.precision", 2, "display.max_colwidth", None, "display.max_rows", 200)
    if not simulated:
        return load_bonn()
    print("SIMULATED EEG: the results below get no verdict, and the text does not describe them.")
    return simulate_bonn(_SMALL_SET)
