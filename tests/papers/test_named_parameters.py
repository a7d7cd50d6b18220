"""Every pipeline is ordinary scikit-learn: its features are tuned by name, and have names."""

import inspect
import re

import numpy as np
import pandas as pd
import pytest
from sklearn.base import clone
from sklearn.model_selection import GridSearchCV
from sklearn.pipeline import Pipeline

from epilib.features import FeatureStep
from epilib.papers import get_paper, list_papers
from epilib.studies import arena

BUILDERS = {paper: get_paper(paper).make_pipeline for paper in list_papers()}
BUILDERS["book"] = arena.make_pipeline
ARGUMENTS = [
    (name, argument)
    for name, build in BUILDERS.items()
    for argument in inspect.signature(build).parameters
]


def quick(name, **options):
    build = BUILDERS[name]
    few = {"n_trials": 3, "n_trees": 5, "max_sifts": 8}
    return build(
        **{k: v for k, v in few.items() if k in inspect.signature(build).parameters} | options
    )


@pytest.fixture(scope="module")
def signals(simulated):
    """Labels that the signals only partly decide, so that different models answer differently."""
    X = simulated.signals[40:, :360]
    return X[::2], np.arange(30) % 3 == 0, X[1::2]


def other_values(name, argument, signals):
    """Return values that differ from the default: for a choice, all that its error lists."""
    parameter = inspect.signature(BUILDERS[name]).parameters[argument]
    default = parameter.default
    if default is None and "str" not in str(parameter.annotation):  # it follows from the others
        return [2]
    if isinstance(default, bool):
        return [not default]
    if isinstance(default, int):
        return [
            5 if argument in ("n_trials", "max_sifts") else default + 1,
            *[2 * default] * (argument == "n_modes"),
        ]
    if isinstance(default, float):
        return [0.75 * default]
    if isinstance(default, tuple):
        return [default[1:]]
    with pytest.raises(ValueError, match="must be one of") as refusal:
        quick(name, **{argument: "?"}).fit(*signals[:2])
    allowed = re.findall(r"'([^']+)'", str(refusal.value).partition(", got")[0])
    return [value for value in allowed if value != default][:3]


@pytest.mark.parametrize(("name", "argument"), ARGUMENTS)
def test_setting_an_argument_by_name_equals_building_with_it(name, argument, signals):
    X, y, unseen = signals
    values = other_values(name, argument, signals)
    assert values
    for value in values:
        built = quick(name, **{argument: value})
        if f"features__{argument}" not in built.get_params():
            # Then it must belong to the classifier, and leave all before it alone.
            assert built[0].get_params() == quick(name)[0].get_params()
            assert [repr(step) for step in built[1:-2]] == [
                repr(step) for step in quick(name)[1:-2]
            ]
            continue
        tuned = clone(quick(name)).set_params(**{f"features__{argument}": value})
        assert tuned[0].get_params() == built[0].get_params()
        tuned, built = clone(tuned).fit(X, y), built.fit(X, y)
        tables = [pipeline[:-1].transform(unseen) for pipeline in (tuned, built)]
        np.testing.assert_array_equal(*tables)
        score = next(
            m for m in ("decision_function", "predict_proba", "predict") if hasattr(built, m)
        )
        np.testing.assert_array_equal(*(getattr(p[-1], score)(tables[0]) for p in (tuned, built)))


@pytest.mark.parametrize("name", BUILDERS)
def test_the_features_have_names_and_pandas_output_changes_no_answer(name, signals):
    X, y, unseen = signals
    plain = quick(name).fit(X, y)
    assert isinstance(plain, Pipeline) and isinstance(plain[0], FeatureStep)
    named = clone(quick(name).set_output(transform="pandas")).fit(pd.DataFrame(X), y)
    table = named[0].transform(unseen)
    assert table.columns.is_unique
    assert table.columns.tolist() == clone(plain[0]).fit(X).get_feature_names_out().tolist()
    np.testing.assert_array_equal(table, plain[0].transform(unseen))
    assert named[:-1].transform(unseen).columns.tolist() == list(plain[:-1].get_feature_names_out())
    np.testing.assert_array_equal(named.predict(unseen), plain.predict(unseen))


def test_a_grid_search_over_the_number_of_modes_scores_every_value(simulated):
    X, y = simulated.signals[60:, :360], simulated.sets[60:]
    grid = {"features__n_modes": [2, 3, 5, 8]}
    search = GridSearchCV(quick("zhang2022"), grid, cv=2, error_score="raise").fit(X, y)
    assert search.cv_results_["mean_test_score"].min() > 0.7


def test_changing_the_first_step_directly_scrambles_no_rows(signals):
    X, y, unseen = signals
    changed, sliced = quick("zhang2022"), quick("zhang2022")
    changed["features"].n_modes = sliced["features"].n_modes = 8
    expected = quick("zhang2022", n_modes=8).fit(X, y).decision_function(unseen)
    np.testing.assert_array_equal(changed.fit(X, y).decision_function(unseen), expected)
    model = sliced[1:].fit(sliced[0].transform(X), y)
    np.testing.assert_array_equal(model.decision_function(sliced[0].transform(unseen)), expected)
