"""An exercise: a right answer, the inputs to try, and the wrong answers that it can recognise."""

import importlib
import pkgutil
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Any

from epilib._validation import check_choice
from epilib.exercises import _chapters

Answer = Callable[..., Any]


class Case:
    """One input: a few words that complete "On ...", and the arguments in their order."""

    def __init__(self, description: str, /, **arguments: Any) -> None:
        self.description = description
        self.arguments = arguments


@dataclass(frozen=True, eq=False)
class Exercise:
    """What a reader's function is held against. Calling it gives the right answer."""

    right: Answer
    cases: Callable[[], Sequence[Case]]
    tolerance: float
    parts: Sequence[str]
    entries: Sequence[str]
    diagnose: Callable[[Any, Any, Case], str | None] | None
    mistakes: list[tuple[Answer, str]] = field(default_factory=list)

    def __call__(self, *arguments: Any, **named: Any) -> Any:
        return self.right(*arguments, **named)

    def mistake(self, advice: str) -> Callable[[Answer], Answer]:
        """Register a typical wrong answer, and what to tell a reader whose results match it."""

        def register(wrong: Answer) -> Answer:
            self.mistakes.append((wrong, advice))
            return wrong

        return register


def exercise(
    cases: Callable[[], Sequence[Case]],
    *,
    tolerance: float = 1e-6,
    parts: Sequence[str] = (),
    entries: Sequence[str] = (),
    diagnose: Callable[[Any, Any, Case], str | None] | None = None,
) -> Callable[[Answer], Exercise]:
    """Make an exercise, named after it, of a function that gives the right answer.

    ``cases()`` gives the inputs, the simplest first. ``tolerance`` is relative to each right value
    plus the typical one. ``parts`` names the results of a function that returns a tuple, and
    ``entries`` the values along an array's last axis. ``diagnose(yours, right, case)`` may explain
    a wrong result of the right shape that matches no registered mistake.
    """
    return lambda right: Exercise(right, cases, tolerance, parts, entries, diagnose)


def chapters() -> list[str]:
    """Return the chapters that have exercises."""
    names = (module.name for module in pkgutil.iter_modules(_chapters.__path__))
    return [name for name in names if not name.startswith("_")]


def exercises_of(chapter: str) -> dict[str, Exercise]:
    """Return a chapter's exercises by their full names, such as ``"eeg.line_length"``."""
    check_choice("The chapter", chapter, chapters())
    members = vars(importlib.import_module(f"{_chapters.__name__}.{chapter}"))
    return {f"{chapter}.{name}": v for name, v in members.items() if isinstance(v, Exercise)}


def get_exercise(name: str) -> Exercise:
    """Return one exercise."""
    if not isinstance(name, str):
        raise TypeError(f'name must be text, as in check("eeg.line_length", f), got {name!r}')
    exercises = exercises_of(name.partition(".")[0])
    return exercises[check_choice("name", name, list(exercises))]
