"""The reading that leaks, the counts behind the published values, and the claims."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

from epilib.datasets import Bonn
from epilib.evaluation import correlated_groups
from epilib.features.normalisation import trim
from epilib.papers import bari2020, replicate
from epilib.papers._replicate import read_published
from epilib.papers.bari2020 import FileLoop, _claims

QUICK = {"stop": "sd", "n_trials": 1, "n_repeats": 1}


@pytest.fixture(scope="module")
def noise():
    """Sets that cannot be told apart: white noise of any size."""
    rng = np.random.default_rng(0)
    signals = rng.normal(size=(120, 300)) * rng.lognormal(size=(120, 1))
    sets = np.repeat(list("CDE"), 40)
    return Bonn(signals, sets, np.arange(120).astype(str), simulated=True)


@pytest.fixture(scope="module")
def loop(noise):
    return FileLoop(noise, **QUICK)


@pytest.fixture(scope="module")
def published():
    return read_published("bari2020").astype({"published": float})


@pytest.mark.parametrize(
    ("divisor", "sources"),
    [
        ("the seizure's peak", [85]),
        ("the largest of the three peaks", [5, 45, 85]),
        ("the peak of the recording from set D", [45]),
        ("each recording's own peak", [5]),
        ("one peak for all recordings", list(range(120))),
    ],
)
def test_scaled_features_are_those_of_the_scaled_imfs(noise, loop, divisor, sources):
    modes = trim(bari2020.imfs(noise.signals, n_trials=1), by="rectified")
    peak = modes[sources].max(axis=(0, 2))[:, None]
    assert_allclose(loop.scaled(divisor)[5], bari2020.describe(modes[5] / peak, noise.fs))


def test_random_pairing_changes_only_the_seizure_free_recordings(loop):
    paired, random = loop.scaled(), loop.scaled("the peak of a seizure paired at random")
    assert_allclose(random[80:], paired[80:])
    assert not np.allclose(random[:80], paired[:80])


def test_the_loop_finds_seizures_in_noise_but_not_in_unseen_noise(loop):
    only = ["QDA, 1 IMF", "QDA, IMFs as cases"]
    missed = {
        name: errors.loc["missed seizures"] / [40, 240]
        for name, errors in {
            "leaked": loop.errors(only=only),
            "unseen": loop.errors(unseen=True, only=only),
            "one peak": loop.errors("one peak for all recordings", only=only),
        }.items()
    }
    assert (missed["leaked"] < 0.2).all()
    assert (missed["unseen"] > 0.7).all()
    assert loop.predict().accuracy[0] > 85
    assert loop.predict(divisor="one peak for all recordings").accuracy[0] < 72


def test_bad_input_to_the_loop_is_named(noise, loop):
    short = Bonn(noise.signals[1:], noise.sets[1:], noise.names[1:], simulated=True)
    with pytest.raises(ValueError, match=r"as many recordings .* \[39, 40, 40\]"):
        FileLoop(short)
    with pytest.raises(ValueError, match="stop must be"):
        FileLoop(noise, stop="never")
    with pytest.raises(ValueError, match="divisor must be"):
        loop.scaled("the mean")
    with pytest.raises(ValueError, match="with unseen=True"):
        loop.errors("each recording's own peak", unseen=True)


def test_the_published_percentages_come_from_whole_numbers_of_errors(published):
    errors = bari2020.published_errors(published)
    assert errors.loc["false alarms"].tolist() == [3, 1, 0, 15, 7, 5, 5, 4]
    assert errors.loc["missed seizures"].tolist() == [0, 0, 0, 2, 1, 0, 3, 0]
    individual = published.query("row == 'individual features'").set_index("metric").published
    assert not any(bari2020.fitting_errors(individual, times) for times in range(1, 6))


def test_twelve_values_repeat_others(published):
    repeated = published[published.kind == "repeated"]
    own = published[published.table == "Table 3"].set_index(["row", "metric"]).published
    assert len(repeated) == 12
    for value in repeated.itertuples():
        assert value.published == own["1 IMF" if "1" in value.row else "6 IMFs", value.metric]


def test_each_miss_gets_the_innocent_cause_first(noise):
    missed = {("Table 3", "1 IMF", "accuracy"), ("Table 2", "individual features", "accuracy")}
    cases, _, innocent, leaked = bari2020.causes(noise, missed, n_repeats=1)
    assert "each IMF as a case" in cases.cause
    assert (innocent.evidence, leaked.evidence) == ("possible", "likely")
    assert innocent.mean < 75 < leaked.mean


def test_the_published_values_would_uphold_the_claims(published):
    rows = _claims._accuracies(published.assign(ours=published.published))
    grid = pd.DataFrame([[90.0, 99.5]])
    assert _claims._perfect(rows, grid).outcome == "holds"
    assert _claims._perfect(rows, grid - 2).outcome == "holds in part"
    assert _claims._perfect(rows, grid - 3).outcome == "does not hold here"
    assert _claims._highest(grid).outcome == "holds"
    assert _claims._highest(grid - 1).outcome == "does not hold here"
    assert _claims._first_imf(rows).outcome == "holds"
    rows.loc["QDA, 1 IMF", "ours"] = 95
    assert _claims._first_imf(rows).outcome == "holds in part"


@pytest.mark.parametrize(
    ("trimmed", "scaled", "outcome"),
    [(92, 94, "holds"), (92, 92.5, "holds in part"), (90, 90.5, "does not hold here")],
)
def test_the_trim_and_the_scaling_are_credited_separately(trimmed, scaled, outcome):
    columns = {("two-sided", "none"): [90, trimmed], ("two-sided", "mode"): [0, scaled]}
    grid = pd.DataFrame(columns, index=["no trim", "magnitude, kept"])
    assert _claims._normalisation(grid).outcome == outcome


def test_the_headline_keeps_correlated_recordings_together(noise):
    twins = replace(noise, signals=noise.signals[::2].repeat(2, axis=0))
    table = replicate("bari2020", twins, n_repeats=1, options={"n_trials": 5})
    headline = bari2020.headline(twins, table, n_repeats=1)
    pipeline, groups = bari2020.make_pipeline(n_trials=5), correlated_groups(twins.signals)
    grouped = bari2020.evaluate(pipeline, twins, n_repeats=1, groups=groups)
    assert headline.claimed == 100
    assert headline.sound == grouped.accuracy[0] != headline.as_written
