"""Intervals and paired tests whose unit is the group, not the recording."""

import numpy as np
from numpy.typing import NDArray
from scipy import stats

from epilib._types import Floats, Labels

Hits = NDArray[np.bool_]  # (repeats, recordings): whether each answer was right


def interval(right: Hits, groups: Labels) -> tuple[float, float]:
    """Return a 95 % interval of the accuracy, in percent.

    It is Wilson's, for the number of independent recordings that would give the variance seen
    between the groups. Without a single error, or a single right answer, nothing is seen of that
    variance, and each group counts as one recording.
    """
    score = right.mean(axis=0)
    codes = np.unique(groups, return_inverse=True)[1]
    p, n, n_groups = score.mean(), len(score), codes.max() + 1
    variance = np.sum(np.bincount(codes, score - p) ** 2) / n**2 * n_groups / (n_groups - 1)
    effective = n_groups if p in (0, 1) else p * (1 - p) / max(variance, p * (1 - p) / n)
    k = stats.t.ppf(0.975, n_groups - 1) ** 2 / effective
    centre, half = p + k / 2, np.sqrt(k * p * (1 - p) + k**2 / 4)
    low, high = 100 * np.clip(np.array([centre - half, centre + half]) / (1 + k), 0, 1)
    return float(low), float(high)


def leads(first: Hits, second: Hits, groups: Labels) -> NDArray[np.int64]:
    """Return how many more right answers the first has than the second, in each group."""
    codes = np.unique(groups, return_inverse=True)[1]
    return np.bincount(codes, first.sum(axis=0) - second.sum(axis=0)).astype(np.int64)


def sign_flip_p(lead: NDArray[np.int64]) -> float:
    """Return the chance of so large a total if each group's lead had a random sign (exact)."""
    chances = np.ones(1)  # of each total, from the lowest to the highest
    for size in np.abs(lead[lead != 0]):
        chances = (np.pad(chances, (0, 2 * size)) + np.pad(chances, (2 * size, 0))) / 2
    totals = np.arange(len(chances)) - len(chances) // 2
    return min(1.0, float(chances[np.abs(totals) >= abs(lead.sum())].sum()))


def holm(p: Floats) -> Floats:
    """Adjust p-values so that a limit on them holds for the chance of any false finding."""
    order = np.argsort(p)
    adjusted = np.empty(len(p))
    adjusted[order] = np.maximum.accumulate(p[order] * np.arange(len(p), 0, -1))
    return np.minimum(adjusted, 1)
