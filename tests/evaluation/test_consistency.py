import pandas as pd
import pytest

from epilib.evaluation import consistency_flags


def row(*values, counts=("", ""), **columns):
    return pd.DataFrame(
        {
            "table": "T",
            "row": "r",
            "metric": ["sensitivity", "specificity", "accuracy"],
            "published": values,
            "unit": "%",
            "positives": counts[0],
            "negatives": counts[1],
            **columns,
        }
    )


@pytest.mark.parametrize(
    ("values", "counts", "flagged"),
    [
        (("100", "98", "99.33"), ("200", "100"), [False, False, False]),
        (("99.66", "100", "99.8"), ("300", "200"), [False, False, False]),  # cut off, not rounded
        (("99.33", "99", "99.2"), ("200", "300"), [False, False, False]),  # the other convention
        (("96", "97", "96.67"), ("200", "100"), [False, False, False]),  # the same
        (("96.5", "94.5", "95.6"), ("200", "200"), [False, False, True]),
        (("95", "96.7", "95.5"), ("100", "100"), [False, True, True]),
        (("98.25", "96.75", "98.2"), ("400", "100"), [False, False, True]),  # one rate fits each
        (
            ("99.5", "98", "98.33"),
            ("200", "100"),
            [False, False, True],
        ),  # each spoils another value
        (("93", "92.5", "93.8"), ("", ""), [False, False, True]),
        (("93", "92.5", "92.8"), ("", ""), [False, False, False]),
    ],
)
def test_only_what_fails_under_both_conventions_is_flagged(values, counts, flagged):
    assert [bool(flag) for flag in consistency_flags(row(*values, counts=counts))] == flagged


def test_a_repeated_value_is_not_flagged_again():
    values = ("93", "92.5", "93.8")
    twice = pd.concat([row(*values, kind=""), row(*values, kind="repeated", table="U")])
    assert [bool(flag) for flag in consistency_flags(twice)] == [0, 0, 1, 0, 0, 0]


def test_an_explanation_follows_a_flag_and_makes_none():
    flags = consistency_flags(row("93", "92.5", "93.8", explanation="A misprint."))
    assert flags == ["", "", "It lies outside its own sensitivity and specificity. A misprint."]


@pytest.mark.parametrize(("accuracy", "balanced"), [("99.38", True), ("99.48", False)])
def test_the_plain_mean_of_the_rates_is_recognised(accuracy, balanced):
    flag = consistency_flags(row("98.75", "100", accuracy, counts=("400", "100")))[2]
    assert flag.startswith("No whole number out of 500")
    assert ("balanced accuracy" in flag) == balanced


@pytest.mark.parametrize(
    ("values", "counts", "flagged"),
    [
        (("93", "92.5", "93.05"), ("", ""), False),  # within the last digit of the larger rate
        (("93", "92.5", "92.45"), ("", ""), False),
        (("93", "92.5", "92.3"), ("", ""), True),
        (("93", "91", "92"), ("100", ""), False),  # one count implies no accuracy
        (("99", "98", "98.6"), ("100", "100"), True),
    ],
)
def test_an_accuracy_has_the_slack_of_its_last_digit(values, counts, flagged):
    assert bool(consistency_flags(row(*values, counts=counts))[2]) == flagged


def test_only_printed_percentages_are_checked():
    assert not any(consistency_flags(row("0.933", "0.9", "0.99", counts=("7", "7"), unit="")))
    flags = consistency_flags(row("", "93", "93.3", counts=("100", "100")))
    assert flags == ["", "", "No whole number out of 200 gives 93.3 %."]
