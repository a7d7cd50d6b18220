"""Exercises of the chapter on what 99 % means."""

import numpy as np
from sklearn.preprocessing import LabelEncoder

from epilib._types import Floats, Ints
from epilib.evaluation import peak_correlations
from epilib.exercises._exercise import Case, exercise


def _groups() -> list[Case]:
    return [
        Case("four groups in order", groups=np.repeat(np.arange(4), 3), n_folds=2),
        Case("groups with gaps in their numbers", groups=np.array([2, 2, 4, 8, 8, 9]), n_folds=3),
        Case("groups in no order", groups=np.random.default_rng(0).integers(9, size=30), n_folds=4),
    ]


@exercise(_groups)
def deal_groups(groups: Ints, n_folds: int) -> Ints:
    return LabelEncoder().fit_transform(groups) % n_folds


@deal_groups.mistake("You deal out samples, which splits the groups. Deal out the groups.")
def _by_sample(groups: Ints, n_folds: int) -> Ints:
    return np.arange(len(groups)) % n_folds


@deal_groups.mistake("Number the groups 0, 1, 2, … first, or a fold can stay empty.")
def _by_value(groups: Ints, n_folds: int) -> Ints:
    return groups % n_folds


@deal_groups.mistake("That is a fold for each group. Return one for each sample.")
def _one_for_each_group(groups: Ints, n_folds: int) -> Ints:
    return np.arange(len(np.unique(groups))) % n_folds


def _pairs() -> list[Case]:
    x, other = np.random.default_rng(0).standard_normal((2, 320))
    a = x[10:310]
    return [
        Case("a twin that comes 5 samples later", a=a, b=x[5:305], max_lag=8),
        Case("a twin that comes 5 samples earlier", a=a, b=x[15:315], max_lag=8),
        Case("a twin that is upside down and larger", a=a, b=-3 * x[12:312], max_lag=8),
        Case("a twin beyond the largest lag", a=a, b=x[:300], max_lag=8),
        Case("unrelated signals with offsets", a=a + 50, b=other[:300] + 20, max_lag=8),
    ]


@exercise(_pairs, tolerance=1e-4)
def peak_correlation(a: Floats, b: Floats, max_lag: int) -> float:
    return peak_correlations(np.stack([a, b]), max_lag)[0, 1]


def _by_lag(a: Floats, b: Floats, max_lag: int, *, centre: bool = True) -> Floats:
    a, b = (x - centre * x.mean() for x in (a, b))
    every = np.correlate(a, b, "full") / np.sqrt((a @ a) * (b @ b))
    return every[len(a) - 1 - max_lag : len(a) + max_lag]


@peak_correlation.mistake("You try one direction only. Either signal may be the later one.")
def _one_way(a: Floats, b: Floats, max_lag: int) -> float:
    return np.abs(_by_lag(a, b, max_lag)[max_lag:]).max()


@peak_correlation.mistake("You try one direction only. Either signal may be the earlier one.")
def _other_way(a: Floats, b: Floats, max_lag: int) -> float:
    return np.abs(_by_lag(b, a, max_lag)[max_lag:]).max()


@peak_correlation.mistake("A twin can be upside down. Take the sizes before the maximum.")
def _signed(a: Floats, b: Floats, max_lag: int) -> float:
    return _by_lag(a, b, max_lag).max()


@peak_correlation.mistake("Take out the means, or any two signals with offsets look like twins.")
def _uncentred(a: Floats, b: Floats, max_lag: int) -> float:
    return np.abs(_by_lag(a, b, max_lag, centre=False)).max()


@peak_correlation.mistake("You search every lag. Keep those from -max_lag to max_lag.")
def _every_lag(a: Floats, b: Floats, max_lag: int) -> float:
    return np.abs(_by_lag(a, b, len(a) - 1)).max()


def _detectors() -> list[Case]:
    return [
        Case("half seizures", sensitivity=0.9, specificity=0.8, prevalence=0.5),
        Case("one seizure in ten", sensitivity=0.7, specificity=0.95, prevalence=0.1),
        Case("a minute a day", sensitivity=0.99, specificity=0.99, prevalence=1 / 1440),
    ]


@exercise(_detectors)
def share_true(sensitivity: float, specificity: float, prevalence: float) -> float:
    odds = prevalence / (1 - prevalence) * sensitivity / (1 - specificity)
    return odds / (1 + odds)


@share_true.mistake("That holds only if half the windows are seizures. Weigh by the prevalence.")
def _balanced(sensitivity: float, specificity: float, prevalence: float) -> float:
    return share_true(sensitivity, specificity, 0.5)


@share_true.mistake("A window without a seizure is called one with the chance 1 − specificity.")
def _specificity_as_errors(sensitivity: float, specificity: float, prevalence: float) -> float:
    return share_true(sensitivity, 1 - specificity, prevalence)


@share_true.mistake("That is the accuracy. Look only at the decisions that say seizure.")
def _accuracy(sensitivity: float, specificity: float, prevalence: float) -> float:
    return sensitivity * prevalence + specificity * (1 - prevalence)
