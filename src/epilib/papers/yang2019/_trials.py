"""The cross-validation behind each row of the paper's tables, and how one is run."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace

import numpy as np

from epilib._types import Floats, Ints
from epilib.datasets import Bonn
from epilib.evaluation import Predictions, cross_validate, select_task
from epilib.papers.yang2019._pipeline import FEATURES, make_pipeline
from epilib.papers.yang2019._rivals import rival_features

Scores = dict[str, Floats]  # one value a repeat for each of RATES

RATES = ("sensitivity", "specificity", "accuracy")
TABLE_3 = ("A-E", "B-E", "AB-E", "C-E", "D-E", "CD-E", "AB-CD", "ABCD-E", "AB-CDE")
TABLE_9 = (*TABLE_3, "AC-E", "BC-E", "BD-E", "BCD-E", "ABC-E", "ACD-E", "A-C-E", "AB-CD-E")
ALL_SETS = "A-B-C-D-E"
PAIRS = ("A-C", "A-E", "C-E")  # the paper's A-C-E is the mean of these

# Rows whose printed rates fit their counts best with the second group as positive.
_SECOND_IS_POSITIVE = {
    ("CD-E", "KNN", "ITD"),
    ("AB-CDE", "KNN", "ITD"),
    ("AB-CDE", "SVM", "ITD"),
    ("AB-CDE", "FNN", "ITD"),
    ("ABCD-E", "FNN", "ITD"),
    ("ABCD-E", "FNN", "EWT"),
}
_MOST_REPEATS = {"RF": 1, "EMD": 2, "EWT": 2, "Djemili": 1}  # of the rivals that are slow


@dataclass(frozen=True)
class Trial:
    """A task, a classifier, the method behind its features, and the components that it gets."""

    task: str
    classifier: str = "FNN"
    method: str = "ITD"
    span: str = "1-5"
    training: str = "decay"
    changes: tuple[tuple[str, object], ...] = ()  # parameters of the pipeline's later steps

    @property
    def family(self) -> str:
        """The method without its reading: "EWT" for "EWT by scale space"."""
        return self.method.split()[0]

    @property
    def positive(self) -> int:
        """The group that sensitivity refers to. The quoted papers count the seizures."""
        quoted = self.family in ("Li", "Djemili")
        key = (self.task, self.classifier, self.family)
        return int(quoted or key in _SECOND_IS_POSITIVE)

    @property
    def components(self) -> slice:
        """The span as a slice: "2" is the second component and "1-3" the first three."""
        return slice(int(self.span[0]) - 1, int(self.span[-1]))

    def rates(self, predictions: Predictions) -> Scores:
        """Score predictions as the paper scores this row."""
        scores = predictions.scores(self.positive) | {"accuracy": predictions.accuracy}
        return {rate: scores[rate] for rate in RATES}


def published_trials() -> Iterator[tuple[str, str, Trial, tuple[str, ...]]]:
    """Yield each row's table, name and trial, and the rates that the paper prints for it."""
    for task in TABLE_3:
        for classifier in ("KNN", "RF", "SVM", "FNN"):
            yield "Table 3", f"{task}, {classifier}", Trial(task, classifier), RATES
    for task in (*PAIRS, "A-C-E"):
        for classifier in ("DT", "FNN"):
            yield "Table 4", f"{task}, {classifier}", Trial(task, classifier), RATES
    for method in ("EWT", "EMD", "ITD"):
        for task in ("A-E", "C-E", "AB-CDE", "ABCD-E"):
            yield "Table 6", f"{task}, {method}", Trial(task, method=method), RATES
    for name, method in (("IMF", "Li"), ("PRC", "ITD")):
        for span in ("1", "2", "3", "1-3", "1-4", "1-5"):
            yield "Table 7", f"A-E, {name} {span}", Trial("A-E", "SVM", method, span), RATES[:2]
    for name, method in (("IMF", "Djemili"), ("PRC", "ITD")):
        for span in ("1", "2", "3", "4", "1-2", "1-3", "1-4"):
            for task in ("A-E", "D-E"):
                yield "Table 8", f"{task}, {name} {span}", Trial(task, "FNN", method, span), RATES
    for task in TABLE_9:
        yield "Table 9", task, Trial(task), ("accuracy",)


@dataclass
class Bench:
    """Runs trials on one set of recordings, and computes nothing twice."""

    data: Bonn
    n_repeats: int = 5
    n_jobs: int | None = 1
    _features: dict[tuple[str, str], Floats] = field(default_factory=dict, init=False)
    _scores: dict[Trial, Scores] = field(default_factory=dict, init=False)

    def _features_of_set(self, method: str, letter: str) -> Floats:
        signals = self.data.signals[self.data.sets == letter]
        if not method.startswith("ITD"):
            return rival_features(method, signals, self.n_jobs)
        wrapped = method != "ITD unwrapped"
        step = make_pipeline(self.data.fs, wrapped=wrapped, n_jobs=self.n_jobs, cache=True)[0]
        table = step.transform(signals).reshape(len(signals), 1, -1, len(FEATURES))
        halves = {"ITD amplitude": table[..., :4], "ITD frequency": table[..., 4:]}
        return halves.get(method, table)

    def cases(self, trial: Trial) -> tuple[Floats, Ints, Ints]:
        """Return a trial's features, its labels, and the recording that each case comes from."""
        rows, y = select_task(trial.task, self.data.sets)
        by_recording: dict[np.intp, Floats] = {}
        for letter in np.unique(self.data.sets[rows]).tolist():
            key = (trial.method, letter)
            if key not in self._features:
                self._features[key] = self._features_of_set(*key)
            members = np.flatnonzero(self.data.sets == letter)
            by_recording.update(zip(members, self._features[key], strict=True))
        chosen = np.array([by_recording[row][:, trial.components] for row in rows])
        n_segments = chosen.shape[1]
        X = chosen.reshape(len(rows) * n_segments, -1)
        return X, np.repeat(y, n_segments), np.repeat(rows, n_segments)

    def predictions(self, trial: Trial, groups: Ints | None = None) -> Predictions:
        """Cross-validate, keeping together the recordings that share one of ``groups``."""
        X, y, rows = self.cases(trial)
        model = make_pipeline(classifier=trial.classifier, training=trial.training)[1:]
        limits = [
            _MOST_REPEATS[name]
            for name in (trial.classifier, trial.family)
            if name in _MOST_REPEATS
        ]
        return cross_validate(
            model.set_params(**dict(trial.changes)),
            X,
            y,
            groups=None if groups is None else groups[rows],
            n_repeats=min([self.n_repeats, *limits]),
            n_jobs=self.n_jobs,
        )

    def scores(self, trial: Trial) -> Scores:
        """Return a trial's rates by the paper's conventions."""
        if trial.task == "A-C-E":
            pairs = [self.scores(replace(trial, task=pair)) for pair in PAIRS]
            return {rate: np.mean([pair[rate] for pair in pairs], axis=0) for rate in RATES}
        if trial not in self._scores:
            self._scores[trial] = trial.rates(self.predictions(trial))
        return self._scores[trial]
