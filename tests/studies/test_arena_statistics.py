from itertools import product

import numpy as np
import pytest
from scipy import stats

from epilib.evaluation import Predictions
from epilib.studies.arena import Contest
from epilib.studies.arena._statistics import holm, interval, sign_flip_p


def test_without_groups_the_interval_is_wilsons():
    right = np.arange(2000)[None] >= 100
    expected = stats.binomtest(1900, 2000).proportion_ci(method="wilson")
    assert interval(right, np.arange(2000)) == pytest.approx(100 * np.array(expected), abs=0.002)


@pytest.mark.parametrize("n_wrong", [0, 5, 40])
def test_copies_and_equal_repeats_do_not_narrow_the_interval(n_wrong):
    right, groups = np.arange(40)[None] >= n_wrong, np.arange(40)
    low, high = interval(right, groups)
    assert high - low > 5
    copies = np.tile(right, (3, 10))
    assert interval(copies, np.tile(groups, 10)) == pytest.approx((low, high))


def test_the_interval_covers_the_truth_when_errors_cluster():
    rng = np.random.default_rng(0)
    groups = np.repeat(np.arange(60), rng.integers(1, 12, 60))
    covered = []
    for _ in range(400):
        right = rng.random((1, len(groups))) < rng.beta(0.9, 0.1, 60)[groups]
        pair = interval(right, groups), interval(right, np.arange(len(groups)))
        covered.append([low <= 90 <= high for low, high in pair])
    grouped, naive = np.mean(covered, axis=0)
    assert naive < 0.8 and 0.92 < grouped < 0.99


@pytest.mark.parametrize("lead", [[3, -1, 0, 2, 1, 1], [1] * 7, [2, -2], [0, 0], [-4, -1, 1]])
def test_the_sign_flip_test_equals_trying_every_sign(lead):
    totals = np.array(list(product((-1, 1), repeat=len(lead)))) @ lead
    assert sign_flip_p(np.array(lead)) == pytest.approx(np.mean(np.abs(totals) >= abs(sum(lead))))


def test_holm_by_hand():
    assert holm(np.array([0.04, 0.01, 0.03, 0.9])) == pytest.approx([0.09, 0.04, 0.09, 0.9])


def test_a_lead_within_one_group_is_no_evidence():
    y = np.zeros(30, dtype=int)
    wrong = {"clustered": np.arange(30) < 10, "perfect": y > 0, "scattered": np.arange(30) >= 21}
    answers = {name: Predictions(y, mask[None].astype(int)) for name, mask in wrong.items()}
    table = Contest(answers, {}, np.maximum(np.arange(30), 9)).paired()
    assert table.loc["perfect", "clustered"].tolist() == pytest.approx([100 / 3, 1, 0, 1, 1])
    assert table.loc["perfect", "scattered"].tolist() == pytest.approx([30, 9, 0, 2**-8, 3 / 2**8])
