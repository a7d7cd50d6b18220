"""The explorer that combines decompositions, features and classifiers."""

from itertools import product

import numpy as np
from matplotlib.figure import Figure

from epilib.datasets import Bonn
from epilib.evaluation import Predictions, cross_validate
from epilib.studies.arena import bonn_task, combine
from epilib.viz._explorer import Choice, explorer
from epilib.viz._style import COLOURS

_DECOMPOSITIONS = ("none", "ITD", "EMD", "CEEMDAN", "VMD", "TQWT")
_FEATURES = ("wave moments", "Kraskov entropy", "spectral shape", "eight statistics")
_CLASSIFIERS = ("LS-SVM", "twin SVM", "QDA", "forest")
_CLASSES = ("normal", "interictal", "ictal")
_SAMPLES = 1024  # the first 5.9 s of each recording

Results = dict[tuple[str, str, str], Predictions]


def _score_all(data: Bonn) -> Results:
    task, results = bonn_task(data), {}
    for parts in product(_DECOMPOSITIONS, _FEATURES, _CLASSIFIERS):
        pipeline = combine(*parts, cache=True)
        table = pipeline[0].transform(data.signals[:, :_SAMPLES])
        results[parts] = cross_validate(
            pipeline[1:], table, task.y, groups=task.groups, n_folds=5, n_repeats=1
        )
    return results


@explorer(
    controls={
        "decomposition": Choice("Decomposition", _DECOMPOSITIONS, "ITD"),
        "features": Choice("Features", _FEATURES),
        "classifier": Choice("Classifier", _CLASSIFIERS),
    },
    alt="The accuracy of every combination as a dot in its decomposition's row, with the chosen "
    "one marked, and beside it that one's confusion matrix.",
    size=(8, 3.6),
    prepare=_score_all,
)
def mix_and_match(
    figure: Figure, results: Results, *, decomposition: str, features: str, classifier: str
) -> None:
    figure.set_layout_engine("none")  # fixed places halve the time to draw a state
    left, right = (
        figure.add_axes((0.11, 0.23, 0.52, 0.68)),
        figure.add_axes((0.71, 0.23, 0.28, 0.68)),
    )
    chosen = results[decomposition, features, classifier]
    accuracy = np.array([result.accuracy[0] for result in results.values()])
    lanes = np.array([_DECOMPOSITIONS.index(parts[0]) for parts in results])
    alike = np.array([parts[1:] == (features, classifier) for parts in results])
    left.plot(accuracy, lanes, "|", color=COLOURS["muted"], ms=9, label="all combinations")
    label = "these features and this classifier"
    left.plot(accuracy[alike], lanes[alike], "o", color=COLOURS["signal"], ms=5, label=label)
    lane = _DECOMPOSITIONS.index(decomposition)
    left.plot(chosen.accuracy, lane, "o", color=COLOURS["accent"], ms=13, mfc="none", mew=2.5)
    left.set_yticks(range(len(_DECOMPOSITIONS)), _DECOMPOSITIONS)
    place = 1 + np.sum(accuracy > chosen.accuracy[0])
    left.set(
        title=f"{chosen.accuracy[0]:.1f} %: place {place} of {len(results)}",
        xlabel="Accuracy on AB–CD–E (%)",
        ylim=(len(_DECOMPOSITIONS) - 0.5, -0.5),
    )
    figure.legend(loc="lower left", ncols=2)

    counts = chosen.confusion[0]
    shares = counts / counts.sum(axis=1, keepdims=True)
    right.imshow(shares, cmap="Greys", vmin=0, vmax=1.2, aspect="auto")
    for (row, column), count in np.ndenumerate(counts):
        colour = "white" if shares[row, column] > 0.65 else "black"
        right.text(column, row, str(count), ha="center", va="center", color=colour)
    right.set_xticks(range(3), _CLASSES)
    right.set_yticks(range(3), _CLASSES, rotation=90, va="center")
    right.set(title="Recordings", xlabel="Predicted", ylabel="True")
