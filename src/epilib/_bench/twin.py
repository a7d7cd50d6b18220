"""TwinSVC beside scikit-learn's SVC, on the training windows of one fold of ABCD–E."""

from collections.abc import Iterator
from functools import partial

from sklearn.preprocessing import StandardScaler
from sklearn.svm import SVC

from epilib._bench import Measurement, peak_memory, side_by_side
from epilib._types import Floats, Ints
from epilib.classifiers import TwinSVC
from epilib.datasets import Bonn
from epilib.evaluation import split
from epilib.papers.zhang2022 import task_windows


def one_fold(data: Bonn) -> tuple[tuple[Floats, Ints], tuple[Floats, Ints]]:
    """Return the standardised training and test windows of the first of ten folds."""
    X, y, _ = task_windows(data, "ABCD-E")
    train, test = split(y, None, 10, seed=0)[0]
    X = StandardScaler().fit(X[train]).transform(X)
    return (X[train], y[train]), (X[test], y[test])


def compare(
    data: Bonn, name: str, model: TwinSVC, repeats: int, *, judged: bool = True
) -> Iterator[Measurement]:
    """Measure one fit's time, as a multiple of SVC's, and its memory."""
    (X, y), test = one_fold(data)
    TwinSVC(n_centres=10).fit(X[::20], y[::20])  # loads the compiled solver
    fit = partial(model.fit, X, y)
    ours, theirs = side_by_side(fit, partial(SVC().fit, X, y), repeats=repeats)
    detail = (
        f"{len(X):,} windows: {ours.seconds:.3g} s against {theirs.seconds:.3g} s; test accuracy "
        f"{100 * ours.result.score(*test):.1f} % against {100 * theirs.result.score(*test):.1f} %"
    )
    ratio = ours.seconds / theirs.seconds
    slowest, largest = (2, 1000) if judged else (None, None)
    yield Measurement(
        f"TwinSVC, {name}: time over SVC's", ratio, "×", at_most=slowest, detail=detail
    )
    yield Measurement(f"TwinSVC, {name}: peak memory", peak_memory(fit), "MB", at_most=largest)


def run(data: Bonn) -> Iterator[Measurement]:
    """Measure the linear kernel and the reduced Gaussian one."""
    yield from compare(data, "linear", TwinSVC(kernel="linear"), repeats=3)
    yield from compare(data, "reduced kernel of 500 centres", TwinSVC(n_centres=500), repeats=3)
