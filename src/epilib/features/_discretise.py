"""Supervised discretisation (Fayyad and Irani, 1993) and the correlation of nominal variables."""

import numpy as np
from scipy.special import entr

from epilib._types import Floats, Ints


def entropy_bits(counts: np.ndarray) -> Floats:
    """Entropy of each row of counts."""
    return entr(counts / counts.sum(axis=-1, keepdims=True)).sum(axis=-1) / np.log(2)


def discretise(values: Floats, classes: Ints) -> Ints:
    """Number the intervals that tell the classes apart. NaN gets a number of its own."""
    present = ~np.isnan(values)
    order = np.argsort(values[present], kind="stable")
    members = np.eye(classes.max() + 1)[classes[present][order]]
    cuts = _cut_points(values[present][order], members)
    return np.where(present, np.searchsorted(cuts, values, side="right"), len(cuts) + 1)


def _cut_points(values: Floats, members: Floats) -> list[float]:
    """Cut sorted values where the classes become purest, for as long as a cut pays its way.

    ``members`` has a row for each value, with a 1 in the column of its class. A cut is given as
    the first value above it.
    """
    n = len(values)
    sizes = np.flatnonzero(values[1:] > values[:-1]) + 1  # of the lower part, for each cut
    if len(sizes) == 0:
        return []
    total = members.sum(axis=0)
    below = np.cumsum(members, axis=0)[sizes - 1]
    after = (sizes * entropy_bits(below) + (n - sizes) * entropy_bits(total - below)) / n
    best = np.argmin(after)

    # The minimum description length rule: the bits saved on the labels must exceed the bits
    # that it takes to name the cut and the classes on each side of it.
    parts = np.array([total, below[best], total - below[best]])
    entropies, n_classes = entropy_bits(parts), np.count_nonzero(parts, axis=1)
    cost = np.log2(len(sizes)) + np.log2(3.0 ** n_classes[0] - 2)
    cost -= (n_classes * entropies) @ [1, -1, -1]
    if n * (entropies[0] - after[best]) <= max(cost, 0):
        return []
    k = sizes[best]
    return [*_cut_points(values[:k], members[:k]), values[k], *_cut_points(values[k:], members[k:])]


def symmetrical_uncertainty(variables: list[Ints]) -> Floats:
    """Mutual information over mean entropy, for each pair of variables.

    It is 0 for independent variables and 1 where each determines the other.
    """
    # With a column for each value of each variable, one product holds every table of joint counts.
    indicators = [v[:, np.newaxis] == np.unique(v) for v in variables]
    starts = np.cumsum([0] + [block.shape[1] for block in indicators[:-1]])
    columns = np.hstack(indicators, dtype=np.float64)
    terms = entr(columns.T @ columns / len(columns))
    joint = np.add.reduceat(np.add.reduceat(terms, starts, axis=0), starts, axis=1)
    separate = np.add.outer(joint.diagonal(), joint.diagonal())
    shared = np.divide(
        2 * (separate - joint), separate, out=np.zeros_like(joint), where=separate > 0
    )
    return shared.round(12)  # so that rounding error neither breaks a tie nor passes for relevance
