"""The contests: accuracy, robustness and cost."""

import time
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import combinations

import numpy as np
import pandas as pd
from sklearn.base import BaseEstimator, clone
from sklearn.pipeline import Pipeline

from epilib._parallel import one_blas_thread
from epilib._types import Floats, Ints, Labels
from epilib._validation import check_int, check_real
from epilib.evaluation import Predictions
from epilib.studies.arena._field import candidate_settings
from epilib.studies.arena._folds import fit, nested, refit
from epilib.studies.arena._statistics import Hits, holm, interval, leads, sign_flip_p
from epilib.studies.arena._tasks import Task

Field = Mapping[str, Pipeline]


@dataclass(frozen=True, eq=False)
class Contest:
    """Every contestant's held-out answers on one task.

    Attributes
    ----------
    predictions : dict of str to Predictions
    chosen : dict of str to ndarray of shape (repeats, folds)
        Which of its candidate settings each outer fold chose, counting from 0.
    groups : ndarray
        Each signal's group.
    """

    predictions: dict[str, Predictions]
    chosen: dict[str, Ints]
    groups: Labels

    def _right(self, name: str) -> Hits:
        return self.predictions[name].predicted == self.predictions[name].y

    def scores(self) -> pd.DataFrame:
        """Return each ``accuracy`` in percent, with a 95 % interval from ``low`` to ``high``.

        The interval is Wilson's, widened as far as errors cluster in groups.
        """
        rows = {
            name: (result.accuracy.mean(), *interval(self._right(name), self.groups))
            for name, result in self.predictions.items()
        }
        return pd.DataFrame.from_dict(rows, "index", columns=["accuracy", "low", "high"])

    def paired(self) -> pd.DataFrame:
        """Compare every two contestants on the same signals, the better one first.

        Returns
        -------
        DataFrame
            The ``lead`` in points; the groups ``won`` and ``lost``; the two-sided ``p`` of an exact
            test that flips the sign of each group's lead; and ``p_holm``, which allows for the
            number of pairs. The test ignores that folds share training data.
        """
        accuracy = self.scores().accuracy.sort_values(ascending=False, kind="stable")
        rows = []
        for first, second in combinations(accuracy.index, 2):
            lead = leads(self._right(first), self._right(second), self.groups)
            gap = accuracy[first] - accuracy[second]
            rows.append((first, second, gap, sum(lead > 0), sum(lead < 0), sign_flip_p(lead)))
        table = pd.DataFrame(rows, columns=["first", "second", "lead", "won", "lost", "p"])
        return table.assign(p_holm=holm(table.p.to_numpy(float))).set_index(["first", "second"])


def _check_field(field: Field) -> Field:
    if not isinstance(field, Mapping) or not field:
        raise ValueError(f"field must be a dict of one or more pipelines by name, got {field!r}")
    for name, pipeline in field.items():
        if not isinstance(pipeline, Pipeline) or len(pipeline) < 2:
            raise ValueError(
                f"field[{name!r}] must be a Pipeline of features and a classifier, got {pipeline!r}"
            )
    return field


def _table(pipeline: Pipeline, task: Task, signals: Floats) -> Floats:
    # An unfitted copy cannot have learnt from the test signals: it works, or it raises.
    return task.take(np.asarray(clone(pipeline[0]).transform(signals)))


def _candidates(pipeline: Pipeline, table: Floats) -> list[BaseEstimator]:
    settings = candidate_settings(pipeline[1:], table.shape[1])
    return [clone(pipeline[1:]).set_params(**setting) for setting in settings]


def compete(field: Field, task: Task, *, n_repeats: int = 1, n_jobs: int | None = 1) -> Contest:
    """Run every contestant through the same grouped, nested folds.

    Within each outer fold's training part, three grouped inner folds choose among three settings
    of the classifier: the one with the most right answers, or the earliest if they tie. The
    settings go by the kind of classifier: the network, forest, LS-SVM, QDA, twin SVM, SVM or the
    book's vote. Any other kind runs as it is. Results are kept in ``EPILIB_CACHE``.

    Parameters
    ----------
    field : dict of str to Pipeline
        Such as :func:`contestants` gives. A pipeline's first step must need no fit.
    task : Task
    n_repeats : int
        The number of shuffles, with the seeds 0, 1, …
    n_jobs : int
        The number of processes; -1 is every core.
    """
    seeds = range(check_int("n_repeats", n_repeats, 1))
    predictions, chosen = {}, {}
    for name, pipeline in _check_field(field).items():
        table = _table(pipeline, task, task.signals)
        models = _candidates(pipeline, table)
        runs = [nested(models, table, task.y, task.groups, task.n_folds, s, n_jobs) for s in seeds]
        predicted, chosen[name] = map(np.array, zip(*runs, strict=True))
        predictions[name] = Predictions(task.y, predicted)
    return Contest(predictions, chosen, task.groups)


def _spoil(task: Task, noise: float, seconds: float) -> Floats:
    white = np.random.default_rng(0).standard_normal(task.signals.shape) if noise else 0
    return (task.signals + noise * white)[:, : round(seconds * task.fs)]


def robustness(
    field: Field,
    task: Task,
    *,
    noise: Sequence[float] = (3, 10, 30),
    seconds: Sequence[float] = (12, 6, 3),
    n_jobs: int | None = 1,
) -> pd.DataFrame:
    """Score the contestants on noisy and on shortened signals, in the folds of shuffle 0.

    Each fold keeps the setting that its inner folds chose on the original training signals.

    Parameters
    ----------
    field, task, n_jobs
        As in :func:`compete`.
    noise : sequence of float
        Standard deviations of white noise, in the signals' unit. Every signal gets the same
        level, so that the level says nothing about its class.
    seconds : sequence of float
        Lengths to keep, from the start of each signal.

    Returns
    -------
    DataFrame
        The ``accuracy``, ``low`` and ``high`` of each ``contestant`` at each level of ``noise`` and
        length in ``seconds``, the untouched signals included. ``training`` is ``"original"``, or
        ``"matched"`` when the training signals were changed in the same way.
    """
    whole = task.signals.shape[1] / task.fs
    changes = [(0.0, whole)]
    changes += [(check_real("noise", level, 0, open_low=True), whole) for level in noise]
    changes += [(0.0, check_real("seconds", kept, 0, whole, open_low=True)) for kept in seconds]
    folds = (task.y, task.groups, task.n_folds)
    tables: dict[str, list[Floats]] = {name: [] for name in _check_field(field)}
    for change in changes:
        signals = _spoil(task, *change)
        for name, pipeline in field.items():
            tables[name].append(_table(pipeline, task, signals))
    rows = []
    for name, (original, *changed) in tables.items():
        models = _candidates(field[name], original)
        untouched, chosen = nested(models, original, *folds, 0, n_jobs)
        winners = [models[number] for number in chosen]
        answers = {
            "original": refit(winners, original, changed, *folds, n_jobs) if changed else [],
            "matched": [refit(winners, table, [table], *folds, n_jobs)[0] for table in changed],
        }
        for training, found in answers.items():
            for change, predicted in zip(changes, [untouched, *found], strict=True):
                right = np.atleast_2d(predicted == task.y)
                score = (100 * right.mean(), *interval(right, task.groups))
                rows.append((name, training, *change, *score))
    columns = ["contestant", "training", "noise", "seconds", "accuracy", "low", "high"]
    return pd.DataFrame(rows, columns=columns)


def _unaided(step: BaseEstimator) -> BaseEstimator:
    """Copy a step, with its cache off and one thread."""
    plain = {"cache": False, "n_jobs": 1}
    return clone(step).set_params(
        **{name: plain[name] for name in plain.keys() & step.get_params()}
    )


def cost(field: Field, task: Task, *, n_signals: int = 10) -> pd.DataFrame:
    """Measure processor time on one thread, without the cache and after a warm-up.

    Parameters
    ----------
    field, task
        As in :func:`compete`.
    n_signals : int
        How many evenly spaced signals are timed, as one batch.

    Returns
    -------
    DataFrame
        Milliseconds a signal for ``features`` and to ``classify``, and milliseconds to ``train``
        the first candidate once on the features of the whole task.
    """
    count = min(check_int("n_signals", n_signals, 1), len(task.y))
    sample = task.take(task.signals)[np.arange(count) * len(task.y) // count]
    rows = {}
    for name, pipeline in _check_field(field).items():
        table, features = _table(pipeline, task, task.signals), _unaided(pipeline[0])
        model = _candidates(pipeline, table)[0]
        with one_blas_thread():
            fit(model, table, task.y, 0).predict(features.transform(sample[:1]))
            marks = [time.process_time()]
            fitted = fit(model, table, task.y, 0)
            marks.append(time.process_time())
            described = features.transform(sample)
            marks.append(time.process_time())
            fitted.predict(described)
            marks.append(time.process_time())
        train, describe, classify = 1000 * np.diff(marks)
        rows[name] = (describe / count, classify / count, train)
    return pd.DataFrame.from_dict(rows, "index", columns=["features", "classify", "train"])
