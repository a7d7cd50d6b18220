"""Exercises of the arena."""

import numpy as np
from numpy.typing import NDArray

from epilib._types import Floats, Ints
from epilib.exercises._exercise import Case, exercise
from epilib.studies import arena

Flags = NDArray[np.bool_]


def _answers() -> list[Case]:
    rng = np.random.default_rng(0)
    few = np.array([[1, 1, 1, 0, 1, 0], [0, 0, 1, 1, 1, 0]], dtype=bool)
    first, second = rng.random((2, 40)) < 0.7
    return [
        Case("three groups of two", first=few[0], second=few[1], groups=np.repeat([0, 1, 2], 2)),
        Case("groups in no order", first=first, second=second, groups=rng.permutation(40) % 7),
        Case("a group for each recording", first=second, second=first, groups=np.arange(40)),
    ]


@exercise(_answers)
def group_leads(first: Flags, second: Flags, groups: Ints) -> Ints:
    return arena.leads(first[None], second[None], groups)


@group_leads.mistake("You count only the wins. Subtract the recordings that only the second has.")
def _wins(first: Flags, second: Flags, groups: Ints) -> Floats:
    return np.bincount(groups, (first & ~second).astype(float)).astype(float)


@group_leads.mistake("That is a lead for each recording. Add them up within each group.")
def _by_recording(first: Flags, second: Flags, groups: Ints) -> Ints:
    return first.astype(np.int64) - second


@group_leads.mistake("That is where the two differ. A lead also says in whose favour.")
def _differences(first: Flags, second: Flags, groups: Ints) -> Floats:
    return np.bincount(groups, (first != second).astype(float)).astype(float)


def _p_values() -> list[Case]:
    return [
        Case("three rising p-values", p=np.array([0.001, 0.02, 0.3])),
        Case("p-values in no order", p=np.array([0.2, 0.001, 0.02])),
        Case("two that lie close together", p=np.array([0.03, 0.031, 0.002, 0.2])),
        Case("large p-values", p=np.array([0.6, 0.01, 0.7])),
    ]


@exercise(_p_values)
def holm(p: Floats) -> Floats:
    return arena.holm(p)


def _scaled(p: Floats) -> Floats:
    return np.sort(p) * np.arange(len(p), 0, -1)


@holm.mistake("That is Bonferroni's correction. Only the smallest is multiplied by all m.")
def _bonferroni(p: Floats) -> Floats:
    return np.minimum(len(p) * p, 1)


@holm.mistake("The values are right but sorted. Put them back in the order of p.")
def _sorted(p: Floats) -> Floats:
    return np.sort(arena.holm(p))


@holm.mistake("A larger p-value must not end up below a smaller one. Take the running maximum.")
def _not_monotone(p: Floats) -> Floats:
    return np.minimum(_scaled(p), 1)[p.argsort().argsort()]


@holm.mistake("A p-value cannot exceed 1.")
def _uncapped(p: Floats) -> Floats:
    return np.maximum.accumulate(_scaled(p))[p.argsort().argsort()]
