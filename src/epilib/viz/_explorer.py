"""An explorer: controls and one drawing function, shared by the notebook and the static site."""

import importlib
import itertools
import pkgutil
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from matplotlib import rc_context
from matplotlib.figure import Figure

from epilib._validation import check_choice
from epilib.datasets import Bonn
from epilib.viz._style import STYLE, mark_simulated, to_png

State = tuple[int, ...]  # the position of each control


@dataclass(frozen=True)
class Choice:
    """A drop-down list. A mapping gives each value, as its key, the text to show for it."""

    label: str
    values: Sequence[Any] | Mapping[Any, str]
    default: Any = None

    @property
    def texts(self) -> list[str]:
        if isinstance(self.values, Mapping):
            return list(self.values.values())
        return [f"{v:g}" if isinstance(v, float) else str(v) for v in self.values]

    @property
    def start(self) -> int:
        return 0 if self.default is None else list(self.values).index(self.default)


class Slider(Choice):
    """A slider over a list of values."""


#: The usual choice of a recording. Draw it with ``data.pick(letter)``.
RECORDING = Choice(
    "Recording", {"A": "normal (set A)", "D": "interictal (set D)", "E": "ictal (set E)"}, "E"
)


@dataclass(frozen=True, eq=False)
class Explorer:
    """A figure whose every state follows from the positions of its controls."""

    draw: Callable[..., None]
    controls: Mapping[str, Choice]
    alt: str
    size: tuple[float, float]
    prepare: Callable[[Bonn], Any] | None
    uses_eeg: bool

    @property
    def name(self) -> str:
        return self.draw.__name__

    @property
    def start(self) -> State:
        return tuple(control.start for control in self.controls.values())

    def states(self) -> list[State]:
        return list(itertools.product(*(range(len(c.values)) for c in self.controls.values())))

    def renderer(self, data: Bonn) -> Callable[[State], bytes]:
        """Do the work that all states share, and return a function from a state to its PNG."""
        prepared = data if self.prepare is None else self.prepare(data)

        def render(state: State) -> bytes:
            controls = zip(self.controls.items(), state, strict=True)
            values = {name: list(control.values)[i] for (name, control), i in controls}
            with rc_context(STYLE):
                figure = Figure(figsize=self.size)
                self.draw(figure, prepared, **values)
                if self.uses_eeg and data.simulated:
                    mark_simulated(figure)
                return to_png(figure)

        return render


def explorer(
    *,
    controls: Mapping[str, Choice],
    alt: str,
    size: tuple[float, float] = (8, 4),
    prepare: Callable[[Bonn], Any] | None = None,
    uses_eeg: bool = True,
) -> Callable[[Callable[..., None]], Explorer]:
    """Make an explorer, named after it, of a function ``draw(figure, data, **control_values)``.

    ``prepare(data)`` runs once, and its result takes the place of ``data``. ``alt`` describes the
    figure to a reader who cannot see it. ``uses_eeg`` is false for toy signals.
    """
    return lambda draw: Explorer(draw, controls, alt, size, prepare, uses_eeg)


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
