"""Every exercise accepts its chapter's solution, and recognises each typical wrong answer."""

import re

import numpy as np
import pytest

from epilib.exercises._exercise import chapters, exercises_of, get_exercise
from epilib.exercises._judge import judge
from tools.notebooks import NOTEBOOKS, read

CHECK = re.compile(r'check\("([\w.]+)", (\w+)\)')
SOLUTION = re.compile(r"<summary>Solution</summary>\n\n(.*?)</details>", re.DOTALL)
CODE = re.compile(r"```python\n(.*?)```", re.DOTALL)


def exercises_in(chapter):
    """Yield each exercise's name, its function's name, its stub and the text that follows."""
    cells = read(NOTEBOOKS / f"{chapter}.ipynb").cells
    for index, stub in enumerate(cells):
        if "exercise" in stub.metadata.get("tags", []):
            check, folds = cells[index + 1 : index + 3]
            found = CHECK.fullmatch(check.source)
            assert found, f"the cell after a stub must be its check, got {check.source}"
            yield *found.groups(), stub.source, folds.source


@pytest.mark.parametrize("chapter", chapters())
def test_each_typical_wrong_answer_gets_its_own_advice(chapter):
    for name, exercise in exercises_of(chapter).items():
        assert len(exercise.cases()) >= 3 and len(exercise.mistakes) >= 2, name
        assert judge(exercise, exercise.right).outcome == "right", name
        for wrong, advice in exercise.mistakes:
            feedback = judge(exercise, wrong)
            assert feedback.outcome == "wrong", f"{name} accepts {wrong.__name__}"
            assert advice in feedback.text, f"{name}, {wrong.__name__}: {feedback.text}"


@pytest.mark.parametrize("chapter", chapters())
def test_stubs_wait_and_the_notebooks_solutions_pass(chapter):
    stubs, solutions, seen = {"np": np}, {"np": np}, []
    for name, function, stub, folds in exercises_in(chapter):
        seen.append(name)
        exec(stub, stubs)
        assert judge(get_exercise(name), stubs[function]).outcome == "not started", name
        assert "<summary>Hint</summary>" in folds, name
        solution = SOLUTION.search(folds)[1]
        assert len(CODE.sub("", solution).split()) >= 10, f"{name}: discuss the solution"
        exec(CODE.search(solution)[1], solutions)
        feedback = judge(get_exercise(name), solutions[function])
        assert feedback.outcome == "right", f"{name}: {feedback.text}"
    assert sorted(seen) == sorted(exercises_of(chapter))
