"""Section 2.3 read as a loop over file numbers, which gives the published pattern of errors.

Such a loop loads recordings N001, F001 and S001 together, and scales all three by the peak of
the seizure's IMF. It has to know which of them is the seizure, so it belongs in no pipeline.
"""

from collections.abc import Iterable

import numpy as np
import pandas as pd

from epilib._types import Floats, Ints, Labels
from epilib._validation import check_choice, check_int
from epilib.datasets import Bonn
from epilib.evaluation import Fold, Predictions, cross_validate, predict_folds, select_task
from epilib.papers.bari2020._classifiers import make_classifier
from epilib.papers.bari2020._experiments import SEIZURE_FREE, TASK, Setup
from epilib.papers.bari2020._features import DEGREES, FEATURES, Reading, trimmed_features
from epilib.papers.bari2020._modes import Ensemble

DIVISORS = (
    "the seizure's peak",
    "the peak of a seizure paired at random",
    "the largest of the three peaks",
    "the peak of the recording from set D",
    "each recording's own peak",
    "one peak for all recordings",
)
PAIRED, UNPAIRED = DIVISORS[0], DIVISORS[-1]

# The eight different experiments behind the paper's eleven rows.
SETUPS = {
    "QDA, 1 IMF": Setup(1),
    "QDA, 3 IMFs": Setup(3),
    "QDA, 6 IMFs": Setup(6),
    "QDA, IMFs as cases": Setup(6, average=False),
    "SVM, 1 IMF": Setup(1, classifier="linear SVM"),
    "SVM, 6 IMFs": Setup(6, classifier="linear SVM"),
    "KNN, 1 IMF": Setup(1, classifier="weighted KNN"),
    "KNN, 6 IMFs": Setup(6, classifier="weighted KNN"),
}

# Rilling's rule sifts about fifteen times as long as the SD rule, hence so few realisations.
RILLING_TRIALS = 10
_RULES = {"rilling": None, "sd": 0.2}  # with their thresholds; None is the rule's usual one


def _rescale(features: Floats, divisors: Floats) -> Floats:
    """Return the features that the IMFs would have if each were divided by its divisor."""
    return features / np.where(divisors > 0, divisors, 1)[..., np.newaxis] ** np.array(DEGREES)


def _cases(features: Floats, setup: Setup) -> Floats:
    used = features[:, : setup.n_modes]
    return used.mean(axis=1) if setup.average else used.reshape(-1, len(FEATURES))


class FileLoop:
    """The paper's task, with the three recordings of each file number scaled by one factor.

    This demonstrates leakage, and is no way to detect seizures. That the authors computed it is
    an inference from its pattern of errors. The IMFs are rectified and trimmed, the spectrum is
    two-sided, and the paper's "individual features" are taken as one case for each IMF.

    Parameters
    ----------
    data : Bonn
    stop : {"rilling", "sd"}
        What ends sifting: Rilling's rule, as in the MATLAB code of Torres et al., or the SD rule
        that the paper prints.
    n_trials : int
        The number of noise realisations. The paper's 500 take half an hour with Rilling's rule.
    n_repeats : int
        The number of shuffles of each ten-fold cross-validation.
    n_jobs : int
        The number of threads that decompose; -1 is every core.

    Attributes
    ----------
    features : ndarray of shape (recordings, 6, 8)
        The features of each IMF before scaling, for sets C, D and E.
    peaks : ndarray of shape (recordings, 6)
        The largest value of each trimmed IMF.
    sets, y : ndarray of shape (recordings,)
        Each recording's set, and 1 for a seizure.
    """

    DIVISORS = DIVISORS

    def __init__(
        self,
        data: Bonn,
        *,
        stop: str = "rilling",
        n_trials: int = RILLING_TRIALS,
        n_repeats: int = 5,
        n_jobs: int | None = 1,
    ) -> None:
        self.n_trials = check_int("n_trials", n_trials, 1)
        self.n_repeats = check_int("n_repeats", n_repeats, 1)
        threshold = _RULES[check_choice("stop", stop, tuple(_RULES))]
        rows, self.y = select_task(TASK, data.sets)
        self.sets = data.sets[rows]
        members = [np.flatnonzero(self.sets == letter) for letter in "CDE"]
        if len(set(sizes := [len(member) for member in members])) > 1:
            raise ValueError(f"data must have as many recordings in sets C, D and E, got {sizes}")
        self._triples = np.stack(members)  # a row a set, and a column a file number
        ensemble = Ensemble(n_trials=self.n_trials, stop=stop, threshold=threshold)
        reading = Reading(by="rectified")
        table = trimmed_features(
            data.signals[rows], data.fs, ensemble, reading, n_jobs=n_jobs, cache=True
        ).reshape(len(self.y), ensemble.n_modes, -1)
        self.features, self.peaks = table[..., :-1], table[..., -1]

    def scaled(self, divisor: str = PAIRED) -> Floats:
        """Return the features after dividing each IMF by one of ``FileLoop.DIVISORS``."""
        peaks = self.peaks[self._triples]
        _, in_d, seizure = peaks
        shuffle = np.random.default_rng(0).permutation
        choices = (
            seizure,
            np.stack([shuffle(seizure), shuffle(seizure), seizure]),
            peaks.max(axis=0),
            in_d,
            peaks,
            self.peaks.max(axis=0),
        )
        divisors = np.empty_like(self.peaks)
        divisors[self._triples] = choices[
            DIVISORS.index(check_choice("divisor", divisor, DIVISORS))
        ]
        return _rescale(self.features, divisors)

    def _labels(self, setup: Setup) -> Ints:
        return self.y.repeat(1 if setup.average else setup.n_modes)

    def predict(self, setup: Setup = SETUPS["QDA, 6 IMFs"], divisor: str = PAIRED) -> Predictions:
        """Scale all the recordings, and only then cross-validate."""
        X, model = _cases(self.scaled(divisor), setup), make_classifier(setup.classifier)
        return cross_validate(model, X, self._labels(setup), n_repeats=self.n_repeats)

    def predict_unseen(self, setup: Setup = SETUPS["QDA, 6 IMFs"]) -> Predictions:
        """Train on the leaked features, and scale each test recording by a training seizure.

        That is the nearest that a detector can come to the loop without knowing the answer.
        """
        leaked, labels = _cases(self.scaled(), setup), self._labels(setup)
        recording = np.arange(len(self.y)).repeat(len(labels) // len(self.y))  # of each case

        def work(fold: Fold) -> Labels:
            trained = np.unique(recording[fold.train])
            rng = np.random.default_rng([fold.seed, fold.number])
            partners = rng.choice(trained[self.y[trained] != SEIZURE_FREE], len(self.y))
            unseen = _cases(_rescale(self.features, self.peaks[partners]), setup)
            model = make_classifier(setup.classifier).fit(leaked[fold.train], labels[fold.train])
            return model.predict(unseen[fold.test])

        groups = None if setup.average else recording
        return predict_folds(work, labels, groups=groups, n_repeats=self.n_repeats)

    def errors(
        self, divisor: str = PAIRED, *, unseen: bool = False, only: Iterable[str] = SETUPS
    ) -> pd.DataFrame:
        """Return the mean numbers of false alarms and missed seizures, a column an experiment.

        Parameters
        ----------
        divisor : str
            One of ``FileLoop.DIVISORS``. All but the first are controls.
        unseen : bool
            Whether to scale the test recordings as :meth:`predict_unseen` does.
        only : iterable of str
            The columns to compute; by default all.
        """
        if unseen and divisor != PAIRED:
            raise ValueError(f"divisor must be {PAIRED!r} with unseen=True, got {divisor!r}")
        counts = {}
        for name in only:
            setup = SETUPS[check_choice("only", name, tuple(SETUPS))]
            result = self.predict_unseen(setup) if unseen else self.predict(setup, divisor)
            confusion = result.confusion.mean(axis=0)
            counts[name] = {"false alarms": confusion[0, 1], "missed seizures": confusion[1, 0]}
        return pd.DataFrame(counts)
