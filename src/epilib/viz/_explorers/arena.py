"""The explorer that combines decompositions, features and classifiers."""

from itertools import product

import numpy as np

from epilib.datasets import Bonn
from epilib.evaluation import Predictions, cross_validate
from epilib.studies.arena import bonn_task, combine
from epilib.viz._controls import Choice
from epilib.viz._explorer import explorer
from epilib.viz._explorers._scores import confusion
from epilib.viz._layout import Axis, Mark, Panel, Values, numbered

_DECOMPOSITIONS = ("none", "ITD", "EMD", "CEEMDAN", "VMD", "TQWT")
_FEATURES = ("wave moments", "Kraskov entropy", "spectral shape", "eight statistics")
_CLASSIFIERS = ("LS-SVM", "twin SVM", "QDA", "forest")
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
    layout=[
        [
            Panel(
                Axis("Accuracy on AB–CD–E (%)"),
                Axis("", len(_DECOMPOSITIONS) - 0.5, -0.5, ticks=numbered(_DECOMPOSITIONS)),
                [
                    Mark("dots", "all", "lanes", "muted", "all combinations", size=6, shape="tick"),
                    Mark(
                        "dots",
                        "alike",
                        "lanes",
                        "signal",
                        "these features, this classifier",
                        size=3.5,
                    ),
                    Mark("dots", "accuracy", "lane", "accent", size=9, shape="ring"),
                ],
                "{accuracy:.1f} %: place {place} of {count}",
                280,
            )
        ],
        [confusion("Recordings", 280)],
    ],
    alt="The accuracy of every combination as a dot in its decomposition's row, with the chosen "
    "one marked, and beside it that one's confusion matrix.",
    prepare=_score_all,
)
def mix_and_match(
    results: Results, *, decomposition: str, features: str, classifier: str
) -> Values:
    chosen = results[decomposition, features, classifier]
    accuracy = np.array([result.accuracy[0] for result in results.values()])
    alike = np.array([parts[1:] == (features, classifier) for parts in results])
    return {
        "all": accuracy,
        "alike": np.where(alike, accuracy, np.nan),
        "lanes": np.array([_DECOMPOSITIONS.index(parts[0]) for parts in results]),
        "accuracy": chosen.accuracy[0],
        "lane": _DECOMPOSITIONS.index(decomposition),
        "place": 1 + np.sum(accuracy > chosen.accuracy[0]),
        "count": len(results),
        "confusion": chosen.confusion[0],
    }
