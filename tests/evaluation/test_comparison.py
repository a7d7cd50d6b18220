import numpy as np
import pandas as pd
import pytest

from epilib.evaluation import Result, compare, verdict

NAN = np.nan


@pytest.mark.parametrize(
    ("published", "values", "percent", "expected"),
    [
        (98.7, 97.7, True, "reproduced"),
        (98.7, 97.69, True, "near"),
        (98.7, 95.7, True, "near"),
        (90, 93.01, True, "not reproduced"),
        (99, [90, 91, 99], True, "reproduced"),
        (-200, -190, False, "reproduced"),
        (200, 230, False, "near"),
        (200, [100, 201], False, "not reproduced"),
        (0, 0, False, "reproduced"),
        (NAN, [NAN, NAN, 5], False, "reproduced"),
        (NAN, [NAN, 5, 5], False, "not reproduced"),
        (200, NAN, False, "not reproduced"),
        (99, None, True, "not run"),
    ],
)
def test_the_verdict_rule(published, values, percent, expected):
    assert verdict(published, values, percent=percent) == expected


def table(*values, counts=("", "")):
    rates = zip(("sensitivity", "specificity", "accuracy"), values, strict=False)
    columns = ["table", "row", "metric", "published", "unit", "positives", "negatives", "note"]
    return pd.DataFrame([("T", "r", *rate, "%", *counts, "") for rate in rates], columns=columns)


RESULT = Result("T", "r", "sensitivity", [98, 100])


def test_a_comparison_holds_the_mean_and_the_range():
    row = compare(table("99.5"), [RESULT]).iloc[0]
    assert (row.ours, row.low, row.high, row.verdict) == (99, 98, 100, "reproduced")


def test_simulated_data_gets_no_verdict():
    row = compare(table("99.5"), [RESULT], simulated=True).iloc[0]
    assert row.verdict == "not run" and "Simulated" in row.note


@pytest.mark.parametrize(
    ("results", "message"),
    [
        ([], "has no result"),
        ([RESULT, Result("T", "r", "sensitivity", 1)], "two results"),
        ([RESULT, Result("T", "other", "sensitivity", 1)], "has no published value"),
        ([Result("T", "r", "sensitivity", None)], "must say why"),
    ],
)
def test_every_published_value_needs_exactly_one_result(results, message):
    with pytest.raises(ValueError, match=message):
        compare(table("99"), results)
