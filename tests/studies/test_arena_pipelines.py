from collections import Counter
from itertools import cycle

import numpy as np
import pytest
from scipy.stats import entropy

from epilib.studies.arena import _parts as parts
from epilib.studies.arena import combine, make_pipeline
from epilib.studies.arena._features import periodicity, permutation_entropy, size_and_line_length

NOISE = np.random.default_rng(0).standard_normal((2, 2000))


def features(x, **options):
    return make_pipeline(**options)[0].transform(x)


def test_the_baseline_by_hand():
    assert np.exp(size_and_line_length([[3, -3] * 50])[0]) == pytest.approx([3, 6])


def test_permutation_entropy_equals_counting_orders():
    x = NOISE[:1].cumsum(axis=1)
    orders = Counter(tuple(np.argsort(x[0, n : n + 10 : 3])) for n in range(2000 - 9))
    assert permutation_entropy(x, 3) == pytest.approx([entropy(list(orders.values()), base=24)])


def test_periodicity_tells_a_tone_from_noise():
    tone = np.sin(2 * np.pi * 5 * np.arange(2000) / 100)
    assert periodicity(np.stack([tone, NOISE[0]]), 100) == pytest.approx([2, 0], abs=0.15)


def test_only_the_size_block_follows_the_scale_and_none_the_offset():
    changed = 8 * NOISE + 100
    size, free = {"blocks": ["size"]}, {"blocks": ["shape", "spectrum", "rhythm"]}
    np.testing.assert_allclose(features(changed, **size), features(NOISE, **size) + np.log(8))
    np.testing.assert_allclose(features(changed, **free), features(NOISE, **free), atol=1e-6)


@pytest.mark.parametrize("fs", [40, 173.61, 512])
def test_two_seconds_give_93_finite_features_at_any_rate_even_if_flat(fs):
    n = int(2 * fs)
    table = features([NOISE[0, :n], np.full(n, 7.0)], fs=fs)
    assert table.shape == (2, 93) and np.isfinite(table).all()


def test_a_row_does_not_depend_on_the_others_or_on_threads():
    np.testing.assert_allclose(features(NOISE, n_jobs=2)[1], features(NOISE[1])[0])


def test_the_books_pipeline_labels_unseen_signals(simulated):
    x, y = simulated.signals[:, :700], np.where(simulated.sets == "E", "ictal", "other")
    assert make_pipeline().fit(x[::2], y[::2]).score(x[1::2], y[1::2]) > 0.9


@pytest.mark.parametrize(
    "names", list(zip(parts._DECOMPOSITIONS, cycle(parts._FEATURES), cycle(parts._CLASSIFIERS)))
)
def test_every_part_works_in_a_combination(names, simulated):
    rows = np.r_[0:20, 80:100]
    x, y = simulated.signals[rows, :512], simulated.sets[rows]
    assert combine(*names, n_modes=3).fit(x, y).score(x, y) > 0.8


def test_bad_options_are_refused():
    for name, value in (("blocks", "size"), ("blocks", []), ("classifier", "QDA"), ("fs", 10)):
        with pytest.raises(ValueError, match=name):
            make_pipeline(**{name: value})
    with pytest.raises(ValueError, match=r"decomposition.*CEEMDAN.*FFT"):
        combine("FFT", "spectral shape", "QDA")
    with pytest.raises(ValueError, match="347"):
        features(NOISE[:, :300])
