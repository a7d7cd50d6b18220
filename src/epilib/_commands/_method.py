"""The method that ``evaluate`` or ``detect`` is asked to run: a paper's pipeline, or relative."""

from collections.abc import Iterable
from typing import TYPE_CHECKING

from epilib._commands._shared import MOST_SAMPLES
from epilib._options import read_options

if TYPE_CHECKING:
    from sklearn.pipeline import Pipeline

    from epilib.evaluation.detection import Relative

RELATIVE = "relative"


def usual_window(name: str, flag: str) -> float:
    """Return a method's own window in seconds, or refuse a name that is no method's."""
    from epilib._validation import check_choice
    from epilib.evaluation.detection import Relative
    from epilib.papers import get_paper, list_papers

    check_choice(flag, name, [*list_papers(), RELATIVE])
    return Relative.WINDOW if name == RELATIVE else get_paper(name).WINDOW


def build(name: str, pairs: Iterable[str], rate: float, window: float) -> "Pipeline | Relative":
    """Build the method. A pipeline is tried on one window before it is given a whole corpus."""
    import numpy as np

    from epilib._validation import check_real
    from epilib.evaluation.detection import Relative
    from epilib.io import MAX_RATE
    from epilib.papers import get_paper

    check_real("--rate", rate, 0, MAX_RATE, open_low=True)
    check_real("--window", window, 1 / rate, MOST_SAMPLES / rate)
    if name == RELATIVE:
        return Relative(**read_options(pairs, [Relative], reserved=["features"])[0])
    make_pipeline = get_paper(name).make_pipeline
    (options,) = read_options(pairs, [make_pipeline], reserved=("fs", "n_jobs", "cache"))
    pipeline = make_pipeline(rate, **options)
    try:
        pipeline[0].transform(np.zeros((1, round(window * rate))))
    except ValueError as error:
        raise ValueError(
            f"the pipeline fails on a window of {window:g} s at {rate:g} Hz: {error}"
        ) from None
    return pipeline
