import numpy as np
import pandas as pd
import pytest

from epilib.evaluation import Cause, Claim, count_verdicts, explain

TABLE = pd.DataFrame(
    [("T", "miss", 99.0, "not reproduced", ""), ("T", "hit", 99.0, "near", "quoted")],
    columns=["table", "row", "published", "verdict", "kind"],
    index=[7, 3],
).assign(metric="accuracy", unit="%", paper="p")


def account(*trials, table=TABLE):
    causes = [Cause("T", row, "accuracy", *trial) for trial in trials for row in ("miss", "hit")]
    explained = explain(table, causes)
    assert explained.loc[3, ["cause", "evidence"]].tolist() == ["", ""]
    assert np.isnan(explained.with_cause[3])
    return explained.loc[7, ["cause", "evidence", "with_cause"]].tolist()


def test_every_cause_of_the_best_grade_is_named_in_the_order_given():
    trials = [(98, "Weak", "possible"), ([96, 98], "Innocent.", "likely"), (99, "Other", "likely")]
    assert account(*trials) == ["Innocent. Or: Other.", "likely", 97]


def test_a_grade_counts_only_where_the_change_gives_the_value():
    assert account((90, "Far", "likely"), (98, "Near", "possible")) == ["Near.", "possible", 98]
    cause, evidence, value = account(
        (80, "A", "likely"), (90, "B", "likely"), (np.nan, "C", "likely")
    )
    assert (evidence, value) == ("unexplained", 90) and "Nearest trial: B" in cause


def test_a_trial_that_is_not_believed_explains_nothing_even_if_it_fits():
    assert account((99, "Luck", "unexplained"))[1:] == ["unexplained", 99]


def test_a_miss_without_a_trial_is_unexplained():
    cause, evidence, value = account()
    assert (cause, evidence) == ("None found.", "unexplained") and np.isnan(value)


def test_other_quantities_are_judged_by_their_own_rule():
    assert account((110, "A", "likely"))[1] == "unexplained"
    assert account((110, "A", "likely"), table=TABLE.assign(unit=""))[1] == "likely"


def test_a_value_that_is_mostly_undefined_under_the_cause_has_no_mean():
    _, evidence, value = account(
        ([np.nan, np.inf, 5], "A", "likely"), table=TABLE.assign(published=np.nan)
    )
    assert evidence == "likely" and np.isnan(value)


def test_mistakes_are_named():
    with pytest.raises(ValueError, match="has no published value"):
        explain(TABLE, [Cause("T", "other", "accuracy", 1, "A", "likely")])
    with pytest.raises(ValueError, match="evidence must be one of"):
        Cause("T", "miss", "accuracy", 1, "A", "certain")
    with pytest.raises(ValueError, match="outcome must be one of"):
        Claim("A", "B", "C", "true")


def test_only_a_papers_own_values_are_counted():
    assert count_verdicts(TABLE).loc["p"].tolist() == [0, 0, 1, 0]
    assert count_verdicts(TABLE.drop(columns="kind")).loc["p"].tolist() == [0, 1, 1, 0]
    assert count_verdicts(TABLE.assign(kind="repeated")).loc["p"].tolist() == [0, 0, 0, 0]
