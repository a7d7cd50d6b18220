"""The check that follows each exercise."""

from collections.abc import Callable
from typing import Any

from epilib.exercises._exercise import get_exercise
from epilib.exercises._judge import judge
from epilib.viz import show_attempt


def check(name: str, function: Callable[..., Any]) -> None:
    """Run your answer to an exercise on several inputs, and say what is wrong with it.

    A wrong answer raises no error. In a notebook, a wrong curve is drawn over the right one.

    Parameters
    ----------
    name : str
        The chapter and the exercise, such as ``"eeg.line_length"``.
    function : callable
        Your answer. While it raises ``NotImplementedError``, it counts as not started.
    """
    exercise = get_exercise(name)
    if not callable(function):
        kind = type(function).__name__
        raise TypeError(f"function must be the function itself, with no () after it, got {kind}")
    feedback = judge(exercise, function)
    print(feedback.text)
    if feedback.curves:
        show_attempt(*feedback.curves, entries=exercise.entries)
