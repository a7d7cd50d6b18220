"""The detector that judges a window against its own past."""

from dataclasses import replace

import numpy as np
import pytest
from numpy.testing import assert_allclose
from sklearn.preprocessing import FunctionTransformer

from epilib.evaluation.detection import Relative, evaluate_by_patient, train_detector
from epilib.evaluation.detection._bands import BandPowers
from epilib.evaluation.detection._model import Calibration
from epilib.evaluation.detection._relative import Baseline
from epilib.io import Event
from tests.evaluation.detection.noise import FS, in_memory, montage, noise, save

SETTINGS = {"window": 2, "fs": FS}
SEIZURE = Event(60, 20)


@pytest.fixture(scope="module")
def patients(tmp_path_factory):
    """Each is ten times the size of the last, so one's seizure is smaller than another's rest."""
    folder = tmp_path_factory.mktemp("patients")
    signals = [10**n * noise(100, [SEIZURE], n, gain=4) for n in range(4)]
    return [save(folder, f"p{n}", x, events=(SEIZURE,)) for n, x in enumerate(signals)]


@pytest.fixture(scope="module")
def detector(patients):
    return train_detector(Relative(), patients, **SETTINGS)


def test_a_sine_falls_in_its_band_and_the_mains_in_none():
    time = np.arange(500) / 250
    table = BandPowers(250).transform(
        [7 + np.sin(2 * np.pi * f * time) for f in (2, 6, 10, 16, 24)]
    )
    assert_allclose(table[:, :5], np.eye(5) * 3 / 16, atol=1e-3)  # the taper keeps 3/8 of 1/2
    assert_allclose(table[:, 6] ** 2, table[:, :5].sum(1))
    assert table[2, 5] / table[0, 5] == pytest.approx(5, rel=0.05)
    assert BandPowers(250).transform(np.sin(2 * np.pi * 50 * time)).max() < 1e-3


def test_the_baseline_is_the_median_of_the_span_before_the_gap():
    x = np.random.default_rng(0).uniform(1, 9, 60)
    x[30:33] = np.nan
    medians = np.array(
        [np.nanmedian(x[max(0, i - 11) : i - 2] if i >= 5 else x[: i + 1]) for i in range(60)]
    )
    for cuts in ([], [1, 4, 20, 31]):
        baseline = Baseline(Relative(span=18, gap=6), step=2)
        change = np.vstack([baseline.change(part) for part in np.split(x[:, None], cuts)])
        assert_allclose(change[:, 0], (x - medians) / (x + medians))


def test_only_the_baseline_carries_over_to_a_patient_of_another_size(patients):
    relative, absolute = (
        evaluate_by_patient(method, patients, **SETTINGS).events
        for method in (Relative(), Relative(span=0))
    )
    assert (relative.overlapped, relative.other_time_in_alarm < 2) == (4, True)
    assert absolute.overlapped < 4


def test_gain_and_offset_change_nothing_across_pieces(detector):
    x = noise(700, [Event(595, 30)], 9, gain=4)
    found, scaled = (detector.detect(in_memory(y)) for y in (x, 1e-6 * (x + 50)))
    assert [(e.onset, e.end) for e in found.events] == [pytest.approx((595, 625), abs=3)]
    assert_allclose(scaled.evidence, found.evidence)
    assert 0 < found.evidence.min() < 0.1 and 0.9 < found.evidence.max() < 1


def test_the_end_of_a_flat_stretch_is_no_seizure(detector):
    x = noise(400, ())
    x[40 * FS : 300 * FS] = 0
    assert detector.detect(in_memory(x)).events == []


def test_other_features_can_take_the_place_of_the_bands_and_may_be_undefined(patients):
    features = FunctionTransformer(
        lambda x: np.c_[x.std(1), np.full((len(x), 2), [np.nan, np.inf])]
    )
    result = evaluate_by_patient(Relative(features), patients, n_folds=2, **SETTINGS)
    assert result.events.overlapped == 4


def test_the_threshold_shares_out_the_time_in_alarm():
    levels = np.linspace(0, 1, 1001)
    calibration = Calibration(levels, np.arange(1001), levels <= 0.8, share=0.1)
    assert [calibration.threshold(0, 1, n) for n in (1, 4)] == pytest.approx([0.72, 0.78])
    assert calibration._replace(share=0.9).threshold(0, 1, 1) == 0.5
    blips = Calibration(np.tile([0, 0.9, 0.9], 99), np.arange(297), np.ones(297, bool), share=0.1)
    assert [blips.threshold(span, 1, 1) for span in (0, 2)] == pytest.approx([0.9, 0.6])
    assert blips._replace(places=9 * blips.places).threshold(2, 1, 1) == pytest.approx(0.9)


def test_the_threshold_is_for_the_channels_that_are_alive(detector):
    levels = np.linspace(0, 1, 1001)
    calibration = Calibration(levels, 99 * np.arange(1001), levels >= 0, share=0.1)
    detector = replace(detector, _model=replace(detector._model, calibration=calibration))
    recording = montage({"a": noise(), "b": noise(), "c": np.zeros(60 * FS)})
    with pytest.warns(UserWarning, match="c is flat"):
        assert detector.detect(recording, channel="all").threshold == pytest.approx(0.95)
    assert detector.detect(recording, channel="a", threshold=0.3).threshold == 0.3


def test_the_threshold_comes_from_patients_that_its_model_never_saw(tmp_path):
    # Each patient's rest is the size of the other's seizure, which only a stranger gets wrong.
    corpus = [
        save(tmp_path, f"{n}{take}", size * noise(100, [SEIZURE], take, gain=9), patient=n)
        for n, size in (("a", 1), ("b", 9))
        for take in range(2)
    ]
    corpus = [replace(record, events=(SEIZURE,)) for record in corpus]
    recording = in_memory(noise())
    strangers = train_detector(Relative(span=0), corpus, **SETTINGS)
    one_patient = train_detector(Relative(span=0), corpus[:2], **SETTINGS)
    assert strangers.detect(recording).threshold > 0.95
    assert one_patient.detect(recording).threshold < 0.7
    assert strangers.notes == one_patient.notes == ()
    assert "may be too low" in train_detector(Relative(), corpus[:1], **SETTINGS).notes[0]


def test_the_test_patient_has_no_say_in_its_threshold(patients, tmp_path):
    restless = save(tmp_path, "p3", noise(100, [Event(30, 70)], gain=4), events=(SEIZURE,))
    thresholds = []
    for last in (patients[3], restless):
        corpus = [*patients[:3], last]
        result = evaluate_by_patient(Relative(), corpus, keep_detections=True, **SETTINGS)
        thresholds.append([found.threshold for found in result.detections.values()])
    assert thresholds[0][3] == thresholds[1][3]
    assert thresholds[0][0] < thresholds[1][0]


def test_a_long_recording_is_sampled_in_stretches(tmp_path, monkeypatch):
    monkeypatch.setattr("epilib.evaluation.detection._scanner._POOL", 100)
    record = save(tmp_path, "long", noise(320, [SEIZURE]), events=(SEIZURE,))
    calibration = train_detector(Relative(), [record], **SETTINGS)._model.calibration
    expected = [*range(30, 59), *range(120, 150), *range(210, 240), *range(300, 319)]
    assert calibration.places[calibration.quiet].tolist() == expected
    assert np.sum(~calibration.quiet) == 21


def test_flat_windows_are_not_trained_on_and_recordings_do_not_run_together(patients, tmp_path):
    x = noise(100, [SEIZURE], gain=4)
    x[: 30 * FS] = 0
    corpus = [save(tmp_path, "loose", x, events=(SEIZURE,)), patients[0]]
    places = train_detector(Relative(), corpus, **SETTINGS)._model.calibration.places
    assert places[:70].tolist() == list(range(29, 99))
    assert places[70] - places[69] > 86_400


def test_what_it_cannot_learn_from_is_refused(patients, simulated):
    folders = [replace(record, events=(), label="ictal") for record in patients]
    for corpus, change, message in (
        (folders, {}, "In class folders .*, each recording is of one class"),
        (simulated, {}, "In the Bonn set"),
        (patients, {"fs": 50}, "^fs must be at least 56 Hz"),
        (patients, {"window": 0.5}, "^a window must last at least 1 s"),
    ):
        with pytest.raises(ValueError, match=message):
            train_detector(Relative(), corpus, **(SETTINGS | change))
    for setting in ({"span": -1}, {"gap": np.nan}, {"share": 1}):
        with pytest.raises(ValueError, match=f"{min(setting)} must be"):
            Relative(**setting)
