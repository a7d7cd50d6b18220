from itertools import permutations
from types import SimpleNamespace

import edfio
import numpy as np
import pandas as pd
import pytest
from scipy.signal import hilbert
from scipy.spatial.distance import pdist
from sklearn.naive_bayes import GaussianNB

from epilib.datasets import Bonn, simulate_bonn
from epilib.decompose import emd, tqwt, tqwt_coefficients
from epilib.features.kraskov import kraskov_entropy
from epilib.io import resample
from epilib.papers import lu2018, replicate
from epilib.papers._replicate import read_published
from epilib.papers.lu2018 import _claims
from epilib.papers.lu2018._features import wavelet_fourier_features

NOISE = np.random.default_rng(0).normal(size=(3, 6042))
SEIZURE = (300, 450)
SECONDS = 480


def features(x, fs=256, **readings):
    return lu2018.make_pipeline(fs, **readings)[0].transform(x)


@pytest.fixture(scope="module")
def small():
    return simulate_bonn(10)


@pytest.fixture(scope="module")
def chbmit(tmp_path_factory):
    """Two cases in CHB-MIT's layout: a calm record, one with a seizure, and one just after it.

    Each stretch has an offset of its own, which tells where a segment came from.
    """
    folder = tmp_path_factory.mktemp("chbmit")
    generator = np.random.default_rng(0)
    time = np.arange(SECONDS * 256) / 256
    ictal = (time >= SEIZURE[0]) & (time < SEIZURE[1])
    seizure = np.where(time < SEIZURE[0], 100, 300 - 100 * ictal) + 80 * ictal * np.sin(20 * time)
    for case in ("chb01", "chb02"):
        (folder / case).mkdir()
        summary = "Data Sampling Rate: 256 Hz\n"
        for number, (clock, wave) in enumerate([("10:00", 0), ("13:00", seizure), ("13:09", 300)]):
            name = f"{case}_0{number + 1}.edf"
            signals = [
                edfio.EdfSignal(
                    sign * wave + generator.normal(0, 10, len(time)),
                    256,
                    label=label,
                    physical_dimension="uV",
                )
                for label, sign in (("FP1-F7", -1), ("C3-P3", 1))
            ]
            edfio.Edf(signals).write(folder / case / name)
            summary += f"\nFile Name: {name}\nFile Start Time: {clock}:00\n"
            summary += f"Number of Seizures in File: {int(number == 1)}\n"
            if number == 1:
                summary += "Seizure Start Time: {} seconds\nSeizure End Time: {} seconds\n".format(
                    *SEIZURE
                )
        (folder / case / f"{case}-summary.txt").write_text(summary)
    return folder


def test_the_twelve_features_follow_the_paper():
    envelopes = np.abs(hilbert(emd(NOISE[0], 3, stop="rilling").modes))
    bands = tqwt_coefficients(NOISE[0], 7, q=1, redundancy=3)[:3]
    areas = [np.pi * (a[n : n + 3840] ** 2).sum() for a in envelopes for n in (0, 3840 - 2560)]
    expected = [*map(kraskov_entropy, [*envelopes, *bands]), *areas]
    assert len(lu2018.FEATURES) == 12
    np.testing.assert_allclose(features(NOISE)[0], expected)


def test_other_rates_are_resampled_first():
    x = NOISE[:1, :4097]
    np.testing.assert_allclose(features(x, 173.61), features(resample(x, 173.61, 256)))
    np.testing.assert_allclose(features(x, 173.61, resample=False), features(x, 256))


def test_areas_do_not_grow_with_the_length():
    for samples in (768, 6042, 20_000):
        tone = 2 * np.sin(2 * np.pi * np.arange(samples) / 32)
        assert features(tone, groups=["areas"])[0, :2] == pytest.approx(3840 * np.pi * 4, rel=0.01)


def test_readings():
    x = NOISE[0, :1000]
    every = features(x)
    np.testing.assert_array_equal(features(x, method="patidar", depth=3), every[:, 3:6])
    np.testing.assert_allclose(features(x, groups=["areas"], log_area=True), np.log(every[:, 6:]))
    slowest = tqwt_coefficients(x, 5)[:-4:-1]
    assert features(x, method="patidar", depth=5, count_from="slow", k=2)[0] == pytest.approx(
        [kraskov_entropy(band, k=2) for band in slowest]
    )
    rebuilt = features(x, method="patidar", depth=2, reconstruct=True)
    assert rebuilt[0, 2] == pytest.approx(kraskov_entropy(tqwt(x, 2).residual))


def test_one_weighted_spectrum_has_the_distances_of_four_wavelet_scales():
    root = np.sqrt(3)
    low = np.array([1 + root, 3 + root, 3 - root, 1 - root]) / np.sqrt(32)  # Daubechies 2
    high = low[::-1] * [1, -1, 1, -1]
    smooth, spectra = NOISE[:, :500], []
    for scale in range(6):
        shifted = np.stack([np.roll(smooth, tap * 2**scale, axis=1) for tap in range(4)], axis=-1)
        smooth = shifted @ low
        spectra.append(np.abs(np.fft.rfft(shifted @ high)))
    ours = wavelet_fourier_features(NOISE[:, :500], 256, 256, 1, moments=2)
    np.testing.assert_allclose(pdist(ours), pdist(np.hstack(spectra[2:])))


@pytest.mark.parametrize("method", ["lu", "patidar", "chen"])
def test_short_signals_three_named_classes_and_flat_ones(method):
    x = np.random.default_rng(0).normal(size=(18, 300)) * np.repeat([0, 1, 30], 6)[:, None]
    y = np.repeat(["flat", "quiet", "loud"], 6)
    pipeline = lu2018.make_pipeline(100, method=method).fit(x[::2], y[::2])
    np.testing.assert_array_equal(pipeline.predict(x[1::2]), y[1::2])


def test_threads_and_the_cache_change_nothing():
    np.testing.assert_allclose(features(NOISE, n_jobs=2, cache=True), features(NOISE))


@pytest.mark.parametrize(
    "bad",
    [{"fs": 0}, {"method": "x"}, {"groups": "areas"}, {"groups": []}, {"depth": 1}, {"k": 0}],
)
def test_errors_name_the_argument(bad):
    with pytest.raises(ValueError, match=f"{next(iter(bad))} must"):
        lu2018.make_pipeline(**bad)


def test_data_b_has_equal_classes_from_the_right_stretches(chbmit):
    b = lu2018.data_b(chbmit)
    assert b.signals.shape == (3 * 2 * 6, 6042)  # six segments fit in each seizure
    assert set(b.groups) == {"chb01", "chb02"}
    for state, offset in {"normal": 0, "interictal": 100, "ictal": 200}.items():
        assert b.signals[b.states == state].mean(axis=1) == pytest.approx([offset] * 12, abs=2)
    np.testing.assert_array_equal(lu2018.data_b(chbmit, n_jobs=2).signals, b.signals)


def test_data_b_follows_the_channel_and_the_horizon(chbmit):
    b = lu2018.data_b(chbmit, channel="FP1-F7", horizon=50)
    assert b.signals[b.states == "interictal"].mean(axis=1) == pytest.approx([-100] * 4, abs=2)


def test_data_b_needs_a_seizure(chbmit, tmp_path):
    for name in ("chb01_01.edf", "chb01-summary.txt"):
        (tmp_path / name).write_bytes((chbmit / "chb01" / name).read_bytes())
    with pytest.raises(ValueError, match="has normal segments only"):
        lu2018.data_b(tmp_path)


@pytest.mark.parametrize(
    ("normalise", "bonn_size", "scalp_size"),
    [("Bonn", 0.2, 30), ("both", 0.2, 0.2), ("neither", 30, 30)],
)
def test_data_c_normalises_and_filters(normalise, bonn_size, scalp_size):
    def mixture(samples, fs):
        # Only the 10 Hz wave is in the band; with the hum, its amplitude is 0.2 of the deviation.
        turn = 2 * np.pi * np.arange(samples) / fs
        return np.tile(500 + 30 * np.sin(10 * turn) + 210 * np.sin(68 * turn), (2, 1))

    sets = np.array(["C", "E"])
    bonn = Bonn(signals=mixture(4097, 173.61), sets=sets, names=sets, fs=173.61)
    columns = np.array([["interictal", "ictal"], ["CHB-MIT"] * 2, ["one", "two"]])
    c = lu2018.data_c(bonn, lu2018.Segments(mixture(6042, 256), *columns, 256), normalise=normalise)
    amplitudes = np.sqrt(2 * (c.signals[:, 1000:-1000] ** 2).mean(axis=1))
    assert amplitudes == pytest.approx(np.repeat([bonn_size, scalp_size], 2), rel=0.03)
    assert c.groups[0] == c.groups[1] and set(c.groups) == {"one", "two"}


def test_data_c_has_the_share_of_seizures_that_table_3_implies(small):
    states = np.repeat(["normal", "interictal", "ictal"], 200)
    scalp = lu2018.Segments(np.zeros((600, 64)), states, np.full(600, "CHB-MIT"), states, 256)
    c = lu2018.data_c(small, scalp)
    drawn = (c.states[c.sources == "CHB-MIT"] == "ictal").sum()
    rows = read_published("lu2018").query("table == 'Table 3' and row == 'CP-3: Proposed method'")
    accuracy, sensitivity, specificity = rows.published.astype(float)
    implied = (specificity - accuracy) / (specificity - sensitivity)
    assert (100 + drawn) / (500 + 3 * drawn) == pytest.approx(implied, abs=0.001)


def test_leaving_out_a_group_hides_its_twins():
    signals = np.repeat(np.random.default_rng(0).normal(size=(20, 200)), 4, axis=0)
    states = np.repeat(["normal", "ictal"] * 10, 4)
    groups = np.repeat(np.arange(20), 4).astype(str)
    segments = lu2018.Segments(signals, states, groups, groups, 256)
    pipeline = lu2018.make_pipeline(256, method="chen")
    assert lu2018.evaluate(pipeline, segments, "CP-1", n_repeats=1).accuracy == 100
    assert lu2018.evaluate(pipeline, segments, "CP-1", n_folds="groups").accuracy < 80
    assert lu2018.evaluate(pipeline, segments, "CP-1", grouped=True, n_repeats=1).accuracy < 80
    with pytest.raises(ValueError, match="CP-3 needs interictal segments"):
        lu2018.evaluate(pipeline, segments, "CP-3")


def test_without_chbmit_only_table_1_is_run(small):
    table = replicate("lu2018", small, n_repeats=1)
    assert len(table) == 81
    assert (table.ours.notna() == (table.table == "Table 1")).all()
    assert table.note[table.ours.isna()].str.contains("chbmit=FOLDER").all()


def test_a_copy_of_chbmit_fills_every_row(small, chbmit):
    table = replicate("lu2018", small, n_repeats=1, options={"chbmit": str(chbmit)})
    assert table.ours.notna().all()
    scalp = table[table.table == "Table 2"]
    assert (scalp.ours > 90).all()
    assert scalp.note.str.contains("6 of its 686 records. 36 segments of C3-P3 from 2").all()


def test_a_copy_without_calm_records_supports_cp_2_alone(small, chbmit, tmp_path):
    for path in [*chbmit.glob("*/*_02.edf"), *chbmit.glob("*/*.txt")]:
        (tmp_path / path.name).write_bytes(path.read_bytes())
    table = replicate("lu2018", small, n_repeats=1, options={"chbmit": tmp_path})
    table = table[table.table != "Table 1"]
    assert (table.ours.notna() == table.row.str.startswith("CP-2")).all()
    assert table.note[table.ours.isna()].str.contains("0 normal segments").all()


def test_patidars_method_has_a_low_pass_band_unless_a_depth_is_given():
    x = NOISE[0, :1000]
    expected = [kraskov_entropy(band) for band in tqwt_coefficients(x, 2)]
    assert features(x, method="patidar")[0] == pytest.approx(expected)


@pytest.mark.parametrize(("old", "new"), list(permutations(["lu", "patidar", "chen"], 2)))
def test_setting_the_method_equals_building_with_it(old, new):
    x, y = NOISE.reshape(-1, 318)[:12], np.arange(12) % 2
    changed = lu2018.make_pipeline(256, method=old).set_params(features__method=new)
    built = lu2018.make_pipeline(256, method=new)
    assert repr(changed) == repr(built)
    table = changed.set_output(transform="pandas").fit(x, y)[:-1].transform(x)
    np.testing.assert_allclose(table, built.fit(x, y)[:-1].transform(x))
    assert table.columns.is_unique


def test_setting_the_method_keeps_the_users_classifier():
    tuned = lu2018.make_pipeline().set_params(classifier__C=7)
    assert tuned.set_params(features__method="patidar")[-1].C == 7
    own = GaussianNB()
    assert tuned.set_params(classifier=own).set_params(features__method="chen")[-1] is own


def test_columns_are_named_after_the_groups_kept():
    step = lu2018.make_pipeline(173.61, groups=["areas", "envelopes"])[0]
    table = step.set_output(transform="pandas").transform(NOISE[:1, :500])
    assert tuple(table.columns) == lu2018.FEATURES[:3] + lu2018.FEATURES[6:]


def test_evaluate_takes_the_problems_states_and_calls_ictal_positive():
    states = np.repeat(["normal", "interictal", "ictal"], [10, 12, 14])
    signals = np.random.default_rng(0).normal(size=(36, 100))
    segments = lu2018.Segments(signals, states, states, states, 256)
    pipeline = lu2018.make_pipeline(256, method="chen")
    for problem, others in {"CP-1": 10, "CP-2": 12, "CP-3": 22}.items():
        y = lu2018.evaluate(pipeline, segments, problem, n_folds=2, n_repeats=1).y
        assert (y.sum(), (~y).sum()) == (14, others)


def as_published():
    """A comparison in which every value of ours is the published one."""
    table = read_published("lu2018").astype({"published": float})
    return table.assign(ours=table.published, verdict="reproduced")


def outcomes(monkeypatch, small, table, twelve=99.0, patidar_seconds=1.0):
    groups = pd.DataFrame(
        {"CP-1": [97, 90, 90, twelve], "CP-2": [97, 98.5, 90, twelve]},
        index=["envelopes", "sub-bands", "areas", "all twelve"],
    )
    seconds = {"lu": 10.0, "chen": 1.0, "patidar": patidar_seconds}
    monkeypatch.setattr(_claims, "feature_groups", lambda *args, **options: groups)
    monkeypatch.setattr(_claims, "_seconds", lambda data: seconds)
    return [claim.outcome for claim in lu2018.claims(small, table, n_repeats=1, n_jobs=1)]


def test_by_its_own_tables_the_method_leads_on_the_mixture_and_not_on_bonn(monkeypatch, small):
    found = outcomes(monkeypatch, small, as_published())
    assert found[:3] == ["holds", "does not hold here", "holds"]
    assert found[3:] == ["holds", "holds in part", "holds in part"]


def test_outcomes_follow_the_numbers(monkeypatch, small):
    table = as_published()
    own = table.row == "CP-1: Proposed method"
    table.loc[own, ["ours", "verdict"]] = 100.0, "near"
    table.loc[table.table == "Table 3", "note"] = "Only a part of CHB-MIT, from 6 records."
    found = outcomes(monkeypatch, small, table, twelve=93.0, patidar_seconds=8.0)
    assert found[:3] == ["holds in part", "holds in part", "not tested"]
    assert found[4:] == ["does not hold here", "holds"]


def test_causes_run_only_for_values_that_they_bear_on(small):
    wanted = ("Table 1", "CP-1: Patidar and Panigrahi", "sensitivity")
    others = [("Table 1", "CP-1: Chen et al."), ("Table 2", "CP-1: Proposed method")]
    missed = {wanted, *((*place, "accuracy") for place in others)}
    trials = list(lu2018.causes(small, missed, n_repeats=1, n_jobs=1))
    assert [(t.table, t.row, t.metric) for t in trials] == [wanted] * 6
    assert {t.evidence for t in trials} == {"possible"}


def test_the_sound_headline_keeps_groups_whole(monkeypatch, small):
    def evaluate(pipeline, segments, problem, *, grouped=False, **options):
        return SimpleNamespace(accuracy=np.array([90.0 if grouped and problem == "CP-3" else 0]))

    monkeypatch.setattr(_claims, "evaluate", evaluate)
    top = lu2018.headline(small, as_published().assign(ours=97.0), n_repeats=1, n_jobs=1)
    assert (top.claimed, top.as_written, top.sound) == (98.2, 97.0, 90.0)


def test_methods_and_groups_are_compared_under_the_folds_asked_for():
    """Each group's segments are copies, and its state has nothing to do with them."""
    signals = np.repeat(np.random.default_rng(0).normal(size=(12, 128)), 4, axis=0)
    states = np.repeat(["interictal", "ictal"] * 6, 4)
    groups = np.repeat(np.arange(12), 4).astype(str)
    segments = lu2018.Segments(signals, states, groups, groups, 256)
    shuffled = lu2018.compare_methods(segments, n_repeats=1, n_folds=8)
    assert len(shuffled) == 3 and (shuffled.accuracy == 100).all()
    assert (lu2018.compare_methods(segments, n_folds="groups").accuracy < 90).all()
    assert (lu2018.feature_groups(segments, ["CP-2"], n_folds="groups")["CP-2"] < 90).all()
