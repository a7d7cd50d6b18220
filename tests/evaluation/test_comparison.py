import numpy as np
import pandas as pd
import pytest

from epilib.evaluation import Result, compare, readable, verdict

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
        (NAN, [NAN, 5], False, "not reproduced"),
        (90, [90, 99, 99], True, "reproduced"),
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


def test_the_unit_decides_between_points_and_shares():
    result = Result("T", "r", "sensitivity", [95.5])
    assert compare(table("99.5"), [result]).verdict[0] == verdict(99.5, 95.5) == "not reproduced"
    assert compare(table("99.5").assign(unit=""), [result]).verdict[0] == "reproduced"


def test_values_are_written_as_a_reader_expects():
    rows = [
        ("error_rate", 99.5, 98.123, 98, 99, "%", "near"),
        ("F", 1.23456789, 12345.6, 12345.6, 12345.6, "", "not reproduced"),
        ("p", 1e-53, 1.23456e-52, 1e-52, 2e-52, "", "near"),
        ("ratio", NAN, NAN, NAN, NAN, "", "reproduced"),
        ("F", 5, NAN, NAN, NAN, "", "not run"),
    ]
    columns = ["metric", "published", "ours", "low", "high", "unit", "verdict"]
    text = readable(pd.DataFrame(rows, columns=columns).assign(table="T", row="r"))
    assert text[["metric", "published", "ours", "range"]].to_numpy().tolist() == [
        ["error rate (%)", "99.5", "98.12", "98.00 to 99.00"],
        ["F", "1.23456789", "12346", ""],
        ["p", "1e-53", "1.235e-52", "1e-52 to 2e-52"],
        ["ratio", "undefined", "undefined", ""],
        ["F", "5", "–", ""],
    ]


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


def test_a_value_that_is_not_run_keeps_its_reason():
    row = compare(table("99.5"), [Result("T", "r", "sensitivity", None, "No data")]).iloc[0]
    assert np.isnan([row.ours, row.low, row.high]).all()
    assert (row.verdict, row.note) == ("not run", "No data.")
