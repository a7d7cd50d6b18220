"""An explorer: controls, a function that computes values from them, and a layout to draw those."""

import importlib
import itertools
import pkgutil
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from matplotlib import rc_context

from epilib._types import Floats
from epilib._validation import check_choice
from epilib.datasets import Bonn
from epilib.viz._controls import Choice, Control, Range, State
from epilib.viz._layout import Layout, Values
from epilib.viz._paint import paint
from epilib.viz._style import STYLE, mark_simulated, to_png


@dataclass(frozen=True, eq=False)
class Source:
    """What a live explorer starts from: the chosen recording, and the result of ``prepare``."""

    x: Floats
    fs: float
    name: str = ""
    colour: str = "signal"
    unit: str = "µV"
    letter: str = ""
    number: int = 0
    shared: Any = None


@dataclass(frozen=True, eq=False)
class Explorer:
    """A figure whose every state follows from the values of its controls."""

    name: str
    compute: Callable[..., Values]
    controls: Mapping[str, Control]
    layout: Layout
    alt: str
    live: bool = False
    prepare: Callable[[Bonn], Any] | None = None
    uses_eeg: bool = True
    note: str = ""

    @property
    def start(self) -> State:
        return {name: control.start for name, control in self.controls.items()}

    def states(self) -> list[State]:
        """Return every state of an explorer that is not live."""
        lists = [c.values for c in self.controls.values() if isinstance(c, Choice)]
        return [dict(zip(self.controls, row, strict=True)) for row in itertools.product(*lists)]

    def fitted(self, data: Bonn) -> "Explorer":
        """Return the explorer with no more recordings to choose from than each set has."""
        number = self.controls.get("number")
        if not isinstance(number, Range):
            return self
        most = min(int((data.sets == letter).sum()) for letter in set(data.sets))
        number = replace(number, high=most, start=min(number.start, most))
        return replace(self, controls={**self.controls, "number": number})

    def shared(self, data: Bonn) -> Any:
        """Do the work that all states share."""
        return None if self.prepare is None else self.prepare(data)

    def given(self, data: Bonn, shared: Any, state: State) -> Any:
        """Return what a state is computed from."""
        if not self.live:
            return shared
        letter, number = state.get("letter", str(data.sets[0])), state.get("number", 1)
        x, name = data.pick(letter, number), str(data.names[data.sets == letter][number - 1])
        return Source(x, data.fs, name, colour=letter, letter=letter, number=number, shared=shared)

    def values(self, given: Any, state: State) -> Values:
        """Compute a state."""
        if not self.live:
            return self.compute(given, **state)
        own = {name: value for name, value in state.items() if name not in ("letter", "number")}
        about = {"name": given.name, "colour": given.colour, "unit": given.unit}
        return about | self.compute(given, **own)

    def calculator(self, data: Bonn) -> Callable[[State], Values]:
        """Return a function from a state to its values."""
        shared = self.shared(data)
        return lambda state: self.values(self.given(data, shared, state), state)

    def picture(
        self, values: Values, simulated: bool, view: Sequence[float] | None = None
    ) -> bytes:
        """Draw the values of a state as a PNG."""
        figure = paint(self.layout, values if view is None else values | {"view": view}, self.note)
        if self.uses_eeg and simulated:
            mark_simulated(figure)
        with rc_context(STYLE):  # ticks are made as they are drawn
            return to_png(figure)


def explorer(**declaration: Any) -> Callable[[Callable[..., Values]], Explorer]:
    """Make an explorer, named after it, of a function ``compute(given, **controls)``.

    ``prepare(data)`` runs once. An explorer that is ``live`` is given a `Source`, in place of the
    controls ``letter`` and ``number``, and the site runs its twin in ``book/_js/explorers``. Any
    other is given what ``prepare`` returned, and the site stores all its states. ``alt`` describes
    the figure to a reader who cannot see it, ``note`` stands under it, and ``uses_eeg`` is false
    for toy signals.
    """
    return lambda compute: Explorer(compute.__name__, compute, **declaration)


def all_explorers() -> dict[str, Explorer]:
    """Return every explorer by name."""
    found: dict[str, Explorer] = {}
    for info in pkgutil.iter_modules([str(Path(__file__).with_name("_explorers"))]):
        module = importlib.import_module(f"epilib.viz._explorers.{info.name}")
        for value in vars(module).values():
            if isinstance(value, Explorer) and found.setdefault(value.name, value) is not value:
                raise ValueError(f"Two explorers are named {value.name}")
    return found


def get_explorer(name: str) -> Explorer:
    """Return one explorer."""
    explorers = all_explorers()
    return explorers[check_choice("name", name, sorted(explorers))]
