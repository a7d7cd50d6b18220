"""The controls of an explorer, declared once for the site and for a kernel."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

State = dict[str, Any]  # the value of each control, by its name
When = tuple[str, Sequence[Any]]  # show a control only while this other has one of these values

SETS = {
    "A": "A: normal, eyes open",
    "B": "B: normal, eyes closed",
    "C": "C: interictal, opposite side",
    "D": "D: interictal, in the focus",
    "E": "E: ictal",
}


@dataclass(frozen=True)
class Choice:
    """A drop-down list. A mapping gives each value, as its key, the text to show for it."""

    label: str
    values: Sequence[Any] | Mapping[Any, str]
    default: Any = None
    when: When | None = None

    @property
    def texts(self) -> list[str]:
        if isinstance(self.values, Mapping):
            return list(self.values.values())
        return [f"{v:g}" if isinstance(v, float) else str(v) for v in self.values]

    @property
    def start(self) -> Any:
        return next(iter(self.values)) if self.default is None else self.default


class Slider(Choice):
    """A slider over a list of values, for an explorer whose states the site stores."""


@dataclass(frozen=True)
class Range:
    """A slider that takes every value between its ends: whole numbers if they are ``int``.

    With ``play``, a button steps through it.
    """

    label: str
    low: float
    high: float
    start: float
    log: bool = False
    play: bool = False
    when: When | None = None

    @property
    def whole(self) -> bool:
        return isinstance(self.low, int)


Control = Choice | Range


def recording(
    letter: str = "E", number: int = 1, *, sets: str = "ABCDE", when: When | None = None
) -> dict[str, Control]:
    """Return the two controls that choose a recording."""
    return {
        "letter": Choice("Set", {name: SETS[name] for name in sets}, letter, when),
        "number": Range("Recording", 1, 100, number, when=when),
    }


def extremes(controls: Mapping[str, Control]) -> list[State]:
    """Return the states with every slider at one of its ends, and each entry of each list.

    Cost and difficulty rise or fall along a slider, but the entries of a list have no order. Lists
    are varied one at a time, and a control that is hidden stays at its start.
    """
    start = {name: control.start for name, control in controls.items()}
    lists = {name: c.values for name, c in controls.items() if type(c) is Choice}
    states = [start, *(start | {name: v} for name, values in lists.items() for v in values)]
    for name, control in controls.items():
        if name not in lists:
            values = [control.low, control.high] if isinstance(control, Range) else control.values
            first, *_, last = values
            states = [
                state | {name: end if is_shown(control, state) else control.start}
                for state in states
                for end in (first, last)
            ]
    return list({tuple(state.values()): state for state in states}.values())


def is_shown(control: Control, state: State) -> bool:
    return control.when is None or state[control.when[0]] in control.when[1]
