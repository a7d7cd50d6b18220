"""Run a reader's function on an exercise's inputs, and find the most helpful thing to say."""

import inspect
import traceback
from collections.abc import Sequence
from copy import deepcopy
from dataclasses import dataclass
from typing import Any, Literal

import numpy as np

from epilib._types import Floats
from epilib.exercises import _differences as differences
from epilib.exercises._exercise import Answer, Case, Exercise


@dataclass(frozen=True)
class Feedback:
    """What a check found. ``curves`` are the reader's values and the right ones, to be drawn."""

    outcome: Literal["right", "wrong", "not started"]
    text: str
    curves: tuple[Floats, Floats] | None = None


@dataclass(frozen=True)
class _Fault:
    """What is wrong with one result, and its two arrays if they can be set side by side."""

    text: str
    part: int = 0
    arrays: tuple[Floats, Floats] | None = None


def _call(function: Answer, case: Case) -> Any:
    return function(*deepcopy(list(case.arguments.values())))


def _parts(exercise: Exercise, result: Any) -> Sequence[Any]:
    return result if exercise.parts else [result]


def _array_fault(exercise: Exercise, result: Any, expected: Any, part: int) -> _Fault | None:
    right = np.asarray(expected)
    try:
        yours = np.asarray(result)
    except ValueError:
        return _Fault(f"It should have the shape {right.shape}, but its rows differ in length.")
    if right.dtype.kind in "biufc" and yours.dtype.kind not in "biufc":
        return _Fault(f"It should be made of numbers, but is {result!r:.60}.")
    if yours.shape != right.shape:
        return _Fault(differences.describe_shape(yours.shape, right.shape))
    if right.dtype.kind not in "biufc":
        same = yours.tolist() == right.tolist()
        return None if same else _Fault(f"It is {result!r:.200}, and should be {expected!r:.200}.")
    kind = np.result_type(yours, right, float)
    yours, right = yours.astype(kind), right.astype(kind)
    if differences.close(yours, right, exercise.tolerance).all():
        return None
    if np.iscomplexobj(result) != np.iscomplexobj(expected):
        should = "complex" if np.iscomplexobj(expected) else "real"
        return _Fault(f"Its values should be {should}, and are not.")
    return _Fault(
        differences.first_difference(yours, right, exercise.tolerance), part, (yours, right)
    )


def _fault(exercise: Exercise, result: Any, expected: Any) -> _Fault | None:
    if result is None:
        return _Fault("It returns nothing. Is a return missing?")
    names = exercise.parts
    if names and not (np.iterable(result) and len(result := list(result)) == len(names)):
        return _Fault(f"It should return {len(names)} things: {', '.join(names)}.")
    pairs = zip(_parts(exercise, result), _parts(exercise, expected), strict=True)
    for part, (yours, right) in enumerate(pairs):
        if fault := _array_fault(exercise, yours, right, part):
            about = f"Look at {names[part]}. " if names else ""
            return _Fault(about + fault.text, fault.part, fault.arrays)
    return None


def _known_mistake(exercise: Exercise, cases: Sequence[Case], results: list[Any]) -> str | None:
    """Return the advice for a typical wrong answer that gives these results on every input."""
    for wrong, advice in exercise.mistakes:
        pairs = zip(cases, results, strict=True)
        with np.errstate(all="ignore"):
            if not any(_fault(exercise, result, _call(wrong, case)) for case, result in pairs):
                return advice
    return None


def _pattern(exercise: Exercise, faults: list[_Fault], first: _Fault) -> str | None:
    """Look for a sign, factor or offset: in all the inputs at once if each gives one number."""
    assert first.arrays
    yours, right = first.arrays
    if np.iscomplexobj(right):
        return None
    if right.size == 1:
        pairs = [fault.arrays for fault in faults if fault.arrays and fault.part == first.part]
        yours, right = (np.concatenate(side, axis=None) for side in zip(*pairs, strict=True))
    return differences.describe_pattern(yours, right, exercise.tolerance)


def _crash(function: Answer, case: Case, error: Exception) -> str:
    names = list(case.arguments)
    frames = traceback.extract_tb(error.__traceback__)[1:]
    if isinstance(error, TypeError) and not frames:
        return f"✗ Your function should take the arguments ({', '.join(names)}): {error}"
    lines = [f"✗ On {case.description}, your function raised {type(error).__name__}: {error}"]
    file = getattr(getattr(inspect.unwrap(function), "__code__", None), "co_filename", None)
    if own := [frame for frame in frames if frame.filename == file and frame.line]:
        lines.append(f"It happened in line {own[-1].lineno}: {own[-1].line}")
    return "\n".join([*lines, _inputs(case)])


def _inputs(case: Case) -> str:
    def show(value: Any) -> str:
        if isinstance(value, np.ndarray):
            if value.size > 12:
                return f"an array of shape {value.shape}"
            return str((value.round(4) if value.dtype.kind in "fc" else value).tolist())
        return "a function" if callable(value) else f"{value!r:.80}"

    return f"The input: {', '.join(f'{name} = {show(v)}' for name, v in case.arguments.items())}."


def _explain(exercise: Exercise, cases: Sequence[Case], results: list[Any]) -> Feedback | None:
    expected = [_call(exercise.right, case) for case in cases]
    found = (_fault(exercise, *pair) for pair in zip(results, expected, strict=True))
    faults = {index: fault for index, fault in enumerate(found) if fault}
    if not faults:
        return None
    index, fault = next(iter(faults.items()))
    advice = _known_mistake(exercise, cases, results)
    if fault.arrays:
        if not advice and exercise.diagnose:
            advice = exercise.diagnose(results[index], expected[index], cases[index])
        advice = (
            advice
            or _pattern(exercise, list(faults.values()), fault)
            or differences.describe_values(*fault.arrays, exercise.tolerance, exercise.entries)
        )
    n_right = len(cases) - len(faults)
    score = f" It is right on {n_right} of the {len(cases)} inputs." if n_right else ""
    lines = [f"✗ Not yet: your result is wrong on {cases[index].description}.{score}"]
    lines += filter(None, [advice, fault.text, _inputs(cases[index])])
    return Feedback("wrong", "\n".join(lines), fault.arrays)


def judge(exercise: Exercise, function: Answer) -> Feedback:
    """Try a function on every input of an exercise."""
    cases, results, changed = exercise.cases(), [], []
    for case in cases:
        arguments = deepcopy(case.arguments)
        try:
            results.append(function(*arguments.values()))
        except NotImplementedError:
            text = "Over to you: write the function above, run its cell, then run this one again."
            return Feedback("not started", text)
        except Exception as error:
            return Feedback("wrong", _crash(function, case, error))
        changed += [
            name
            for name, value in case.arguments.items()
            if isinstance(value, np.ndarray) and value.tobytes() != arguments[name].tobytes()
        ]
    if feedback := _explain(exercise, cases, results):
        return feedback
    if changed:
        text = f"✗ Nearly: the results are right, but your function overwrites {changed[0]}."
        return Feedback("wrong", f"{text} Its caller may still need it, so work on a copy.")
    return Feedback("right", f"✓ Right on all {len(cases)} inputs.")
