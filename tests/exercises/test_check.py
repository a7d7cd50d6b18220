"""What the check says of wrong answers that no exercise has foreseen."""

import numpy as np
import pytest

from epilib.exercises import check
from epilib.exercises._exercise import Case, exercise
from epilib.exercises._judge import judge


def cases():
    rng = np.random.default_rng(0)
    return [Case(f"{n} samples", x=rng.normal(size=(2, n))) for n in (30, 40, 50)]


@exercise(cases)
def cube(x):
    return x**3


def spoil(values, index):
    values[index] = 9
    return values


def in_place(x):
    x **= 3
    return x


def crashes(x):
    return x[99]


@pytest.mark.parametrize(
    ("answer", "words"),
    [
        (lambda x: None, "return missing"),
        (lambda x: "cube", "made of numbers"),
        (lambda x: [x[0], x[1, 1:]], "rows differ in length"),
        (lambda x: (x**3).T, "Rows and columns are swapped"),
        (lambda x: (x**3)[None], "axis of length 1"),
        (lambda x: (x**3)[:, 1:], "shape (2, 30), but has (2, 29). Look at the ends"),
        (lambda x: (x**3).sum(), "axis= missing"),
        (lambda x: -(x**3), "sign"),
        (lambda x: 2 * np.pi * x**3, "times 2π"),
        (lambda x: x**3 / 4, "divided by 4."),
        (lambda x: x**3 - 2, "too low by 2."),
        (lambda x: x[:, ::-1] ** 3, "reverse order"),
        (lambda x: np.roll(x**3, 1, axis=1), "too late"),
        (lambda x: np.roll(x**3, -1, axis=1), "too early"),
        (lambda x: spoil(x**3, (1, -1)), "wrong near the end.\nAt [1, 29] you have 9,"),
        (lambda x: spoil(x**3, (0, [0, -1])), "both ends"),
        (lambda x: x**3 + 0.3 ** np.arange(x.shape[1]), "near the start"),
        (lambda x: spoil(x**3, (0, 15)), "1 of its 60 values"),
        (lambda x: np.where(x > 0, x**3, np.nan), "NaN"),
        (lambda x: x**3 + 1j, "should be real"),
        (lambda x: x**3 if x.shape[1] < 50 else x, "on 50 samples. It is right on 2 of the 3"),
        (lambda x, y: x, "should take the arguments (x)"),
        (crashes, "IndexError"),
        (crashes, "return x[99]"),
        (in_place, "overwrites x"),
    ],
)
def test_a_wrong_answer_is_told_what_is_wrong(answer, words):
    feedback = judge(cube, answer)
    assert feedback.outcome == "wrong" and words in feedback.text


def test_another_way_to_the_same_numbers_is_right():
    assert judge(cube, lambda values: (values * values * values).tolist()).outcome == "right"


def test_a_large_value_does_not_hide_an_error_in_small_ones():
    wide = exercise(cases)(lambda x: np.array([1e9, 1.0, 2.0]))
    assert judge(wide, lambda x: np.array([1e9, 1.1, 2.0])).outcome == "wrong"


def test_a_factor_in_single_numbers_is_found_across_the_inputs():
    assert "times ln 2" in judge(exercise(cases)(np.std), lambda x: np.log(2) * x.std()).text


def test_parts_and_entries_are_named():
    def summary(x):
        return x.size, [x.min(), x.max(), x.mean()]

    named = exercise(cases, parts=("the size", "the rest"), entries=("min", "max", "mean"))(summary)
    assert "2 things: the size, the rest" in judge(named, np.size).text
    text = judge(named, lambda x: (x.size, [x.min(), 0, x.mean()])).text
    assert "Look at the rest" in text and "These are wrong: max. The rest is right" in text


def test_an_exercise_may_diagnose_for_itself():
    own = exercise(cases, diagnose=lambda yours, right, case: f"Mind {case.description}.")(np.abs)
    assert "Mind 30 samples." in judge(own, np.square).text


def test_check_prints_and_raises_only_when_it_is_misused(capsys):
    check("eeg.line_length", lambda x: 1 / 0)
    assert "ZeroDivisionError" in capsys.readouterr().out
    with pytest.raises(ValueError, match=r"'eeg\.line_length'.*got 'eeg\.length'"):
        check("eeg.length", len)
    with pytest.raises(ValueError, match="chapter must be one of"):
        check("ecg.line_length", len)
    with pytest.raises(TypeError, match="the function itself"):
        check("eeg.line_length", 2.25)
