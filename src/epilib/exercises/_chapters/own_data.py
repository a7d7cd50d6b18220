"""Exercises of the chapter on one's own recordings."""

import numpy as np
from numpy.typing import NDArray

from epilib._types import Floats
from epilib.evaluation.detection import Detections, score_events
from epilib.exercises._exercise import Case, exercise
from epilib.io import Event

Flags = NDArray[np.bool_]


def _decisions() -> list[Case]:
    def flags(text: str) -> Flags:
        return np.array([sign == "#" for sign in text])

    return [
        Case("a stray window and a seizure", flags=flags("...#.....###.###...."), m=1, q=0.5),
        Case("a seizure at the very start", flags=flags("##.........####....."), m=2, q=0.5),
        Case("a vote that lands on the threshold", flags=flags("....##......###....."), m=2, q=0.4),
        Case("many mistakes", flags=np.random.default_rng(0).random(80) < 0.4, m=5, q=0.5),
    ]


def _count(values: Flags, m: int) -> Floats:
    return np.convolve(values, np.ones(2 * m + 1), "same")


def _shares(flags: Flags, m: int) -> Floats:
    return _count(flags, m) / _count(np.ones_like(flags), m)


@exercise(_decisions)
def vote(flags: Flags, m: int, q: float) -> Flags:
    won = np.zeros(len(flags), dtype=bool)
    for event in Detections(flags, 1, 1, len(flags), smoothing=2 * m, threshold=q).events:
        won[round(event.onset) : round(event.end)] = True
    return won


@vote.mistake("Near the ends fewer windows vote. Divide by those that exist, not by 2m + 1.")
def _absent_voters(flags: Flags, m: int, q: float) -> Flags:
    return _count(flags, m) / (2 * m + 1) > q


@vote.mistake("A share equal to q is not enough: compare with >.")
def _ties_win(flags: Flags, m: int, q: float) -> Flags:
    return _shares(flags, m) >= q


@vote.mistake("You compare the number of votes with q. Turn it into a share first.")
def _number_of_votes(flags: Flags, m: int, q: float) -> Flags:
    return _count(flags, m) > q


@vote.mistake("These are the shares. Return whether each exceeds q.")
def _not_compared(flags: Flags, m: int, q: float) -> Floats:
    return _shares(flags, m)


def _alarms() -> list[Case]:
    seizures = np.array([[1000.0, 1040], [2000, 2100], [3000, 3020]])
    alarms = {
        "an alarm inside one seizure": [[1010, 1020]],
        "an alarm 20 s early and another 50 s late": [[970, 980], [3070, 3080]],
        "an alarm that ends 40 s before an onset": [[1950, 1960]],
        "an alarm that outlasts a seizure at both ends": [[2900, 3150]],
        "two alarms in one seizure, and one far from any": [[500, 510], [2000, 2005], [2096, 2099]],
    }
    return [
        Case(name, seizures=seizures, alarms=np.array(spans, float))
        for name, spans in alarms.items()
    ]


def _touching(seizures: Floats, alarms: Floats, before: float, after: float) -> Flags:
    return (alarms[:, 0] < seizures[:, 1:] + after) & (alarms[:, 1] > seizures[:, :1] - before)


@exercise(_alarms)
def count_found(seizures: Floats, alarms: Floats) -> int:
    reference, detected = ([Event(a, b - a) for a, b in spans] for spans in (seizures, alarms))
    return score_events(reference, detected, duration=4000).found


@count_found.mistake("Widen each seizure first, by 30 s before it and 60 s after it.")
def _no_tolerance(seizures: Floats, alarms: Floats) -> int:
    return int(_touching(seizures, alarms, 0, 0).any(axis=1).sum())


@count_found.mistake("You count alarms. A seizure is found once, however many alarms touch it.")
def _alarms_counted(seizures: Floats, alarms: Floats) -> int:
    return int(_touching(seizures, alarms, 30, 60).sum())


@count_found.mistake("An alarm may begin earlier and still touch the span. Look at its end too.")
def _onsets_only(seizures: Floats, alarms: Floats) -> int:
    return int(_touching(seizures, alarms[:, [0, 0]], 30, 60).any(axis=1).sum())


@count_found.mistake("The margins are swapped: 30 s before the onset, and 60 s after the end.")
def _swapped(seizures: Floats, alarms: Floats) -> int:
    return int(_touching(seizures, alarms, 60, 30).any(axis=1).sum())
