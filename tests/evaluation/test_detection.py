"""Sliding a pipeline over recordings, with loud noise standing for a seizure."""

import math
from dataclasses import replace

import numpy as np
import pytest
from sklearn.dummy import DummyClassifier
from sklearn.neighbors import KNeighborsClassifier
from sklearn.pipeline import Pipeline
from sklearn.preprocessing import FunctionTransformer

from epilib._bench import peak_memory
from epilib.datasets import Record
from epilib.evaluation import _sliding
from epilib.evaluation.detection import (
    Detections,
    EventScores,
    evaluate_by_patient,
    score_events,
    train_detector,
)
from epilib.io import Event, Recording

FS = 50
SETTINGS = {"window": 1, "fs": FS}
SEIZURE = Event(20, 15)


def pipeline(classifier=None):
    spread = FunctionTransformer(np.std, kw_args={"axis": 1, "keepdims": True})
    return Pipeline([("features", spread), ("classifier", classifier or KNeighborsClassifier(1))])


def noise(seconds=60, events=(SEIZURE,), seed=0, fs=FS):
    x = np.random.default_rng(seed).standard_normal(seconds * fs)
    for event in events:
        x[round(event.onset * fs) : round(event.end * fs)] *= 20
    return x


def save(folder, name, x, **fields):
    np.save(folder / f"{name}.npy", x)
    return Record(folder / f"{name}.npy", fields.pop("patient", name), name=name, fs=FS, **fields)


def in_memory(x, fs=FS):
    return Recording(x[None], fs, ["EEG"])


@pytest.fixture
def records(tmp_path, monkeypatch):
    monkeypatch.setenv("EPILIB_CACHE", str(tmp_path / "cache"))
    return [save(tmp_path, f"p{n}", noise(seed=n), events=(SEIZURE,)) for n in (1, 2, 3)]


@pytest.fixture
def batches(monkeypatch):
    """The number of windows in each batch that is described afresh."""
    sizes, transform = [], FunctionTransformer.transform

    def counting(self, X):
        sizes.append(len(X))
        return transform(self, X)

    monkeypatch.setattr(FunctionTransformer, "transform", counting)
    return sizes


def spans(pattern, window=1, step=1, **vote):
    flags = np.array([mark == "#" for mark in pattern])
    found = Detections(flags, window, step, len(flags) * step + window, **vote)
    return [(event.onset, event.end) for event in found.events]


def test_the_vote_drops_blips_and_closes_gaps():
    pattern = "..#...###.###...."
    assert spans(pattern, smoothing=0) == [(2, 3), (6, 9), (10, 13)]
    assert spans(pattern, smoothing=2) == [(6, 13)]
    assert spans(pattern, smoothing=2, threshold=0.9) == [(7, 8), (11, 12)]
    assert spans("....") == []


def test_a_window_speaks_for_its_centre_and_the_outer_ones_for_their_ends():
    assert spans("..##..", 8, 2, smoothing=0) == [(7, 11)]
    assert spans("#....#", 8, 2, smoothing=0) == [(0, 5), (13, 18)]


def test_scores_follow_szcore():
    reference = [Event(1000, 40), Event(3000, 40), Event(5000, 40)]
    detected = [Event(975, 5), Event(3020, 30), Event(4000, 10), Event(4050, 10), Event(6000, 1)]
    scores = score_events(reference, detected, duration=7200)
    assert scores == EventScores(3, 2, 2, 7200, 120, 56, 20, 7200 - 3 * 130)
    assert (scores.sensitivity, scores.precision, scores.f1) == pytest.approx(
        (200 / 3, 50, 400 / 7)
    )
    assert scores.false_alarms_per_day == (scores + scores).false_alarms_per_day == 24


def test_a_short_clip_gives_no_rate_and_no_events_give_no_percentage():
    assert math.isnan(score_events([], [Event(5, 5)], duration=600).false_alarms_per_day)
    assert math.isnan(score_events([], [], duration=600).f1)


def test_nested_unordered_and_late_events():
    with pytest.warns(UserWarning, match="at 900 s is not scored"):
        scores = score_events(
            [Event(110, 5), Event(100, 200), Event(900, 5)], [Event(290, 5)], duration=600
        )
    assert (scores.seizures, scores.found, scores.annotated) == (1, 1, 200)


@pytest.mark.parametrize("fs", [FS, 64])
def test_seizures_are_found_at_any_rate_and_across_pieces(records, fs):
    events = [Event(100, 30), Event(590, 25)]
    detector = train_detector(pipeline(), records, **SETTINGS)
    assert detector.n_windows == {"seizure": 45, "background": 135}
    assert detector.detect(in_memory(noise(700, events, 9, fs), fs)).events == events


def test_a_flat_line_is_no_seizure(records):
    alarmist = pipeline(DummyClassifier(strategy="constant", constant="seizure"))
    x = np.concatenate([noise(30, ()), np.full(30 * FS, 7.0)])
    found = train_detector(alarmist, records, **SETTINGS).detect(in_memory(x))
    assert found.events == [Event(0, 30)]


def test_testing_on_a_training_file_warns(records):
    with pytest.warns(UserWarning, match="was trained on p1"):
        train_detector(pipeline(), records, **SETTINGS).detect(records[0])


def test_training_thins_the_background_before_describing_it(tmp_path, batches, monkeypatch):
    monkeypatch.setattr(_sliding, "_POOL", 100)
    long = save(tmp_path, "long", noise(1015), events=(SEIZURE,))
    detector = train_detector(pipeline(), [long], cache=False, **SETTINGS)
    assert detector.n_windows == {"seizure": 15, "background": 60}
    assert sum(batches) == 15 + 100


def test_bonn_and_class_folders_name_their_seizures(tmp_path, simulated):
    detector = train_detector(pipeline(), simulated, window=23.6, fs=simulated.fs, cache=False)
    assert detector.n_windows == {"seizure": 20, "background": 80}
    assert "simulated" in detector.notes[0]
    halves = train_detector(pipeline(), simulated, window=10, step=10, fs=FS, cache=False)
    assert halves.n_windows == {"seizure": 40, "background": 160}
    with pytest.raises(ValueError, match=r"window must be at most 23\.6 s"):
        train_detector(pipeline(), simulated, window=30, fs=FS)
    folders = [save(tmp_path, name, noise(n, ()), label=name) for name, n in (("S", 5), ("Z", 9))]
    with pytest.raises(ValueError, match="none of the classes S, Z is called seizure"):
        train_detector(pipeline(), folders, **SETTINGS)
    detector = train_detector(pipeline(), folders, seizure_classes="S", **SETTINGS)
    assert detector.n_windows == {"seizure": 5, "background": 9}


@pytest.mark.slow
def test_memory_does_not_grow_with_the_recording(records, tmp_path):
    detector = train_detector(pipeline(), records, window=10, step=10, fs=FS, cache=False)
    files = [save(tmp_path, f"{n}h", noise(n * 3600)) for n in (1, 10)]
    short, long = (peak_memory(lambda file=file: detector.detect(file)) for file in files)
    assert long < 1.2 * short


def test_evaluation_counts_windows_and_events(records):
    result = evaluate_by_patient(pipeline(), records, **SETTINGS)
    assert result.folds == [["p1"], ["p2"], ["p3"]]
    assert result.confusion.to_numpy().tolist() == [[135, 0], [0, 45]]
    assert result.patients.loc["p2", ["windows", "accuracy", "found"]].tolist() == [60, 100, 1]
    assert (result.total["seizures"], result.events.overlap) == (3, 45)


def test_no_patient_is_on_both_sides(tmp_path):
    # Each patient has an amplitude of their own and the opposite class to both neighbours, so
    # only a model that has seen the patient can be right.
    records = [
        save(tmp_path, f"{n}{take}", noise(5, (), take) * 10**n, patient=f"p{n}", label="ab"[n % 2])
        for n in range(4)
        for take in range(2)
    ]
    result = evaluate_by_patient(pipeline(), records, **SETTINGS)
    assert (result.total["accuracy"], result.events) == (0, None)
    strangers = [replace(record, patient=record.name) for record in records]
    assert evaluate_by_patient(pipeline(), strangers, **SETTINGS).total["accuracy"] == 100
    two = evaluate_by_patient(pipeline(), records, n_folds=2, **SETTINGS)
    assert two.folds == [["p0", "p1"], ["p2", "p3"]]


def test_bad_files_are_reported_and_the_run_goes_on(records, tmp_path):
    holed = noise(700)
    holed[-3] = np.nan
    bad = [save(tmp_path, "holed", holed), save(tmp_path, "brief", noise(1, ())[:20])]
    bad.append(save(tmp_path, "junk", noise()))
    bad[-1].path.write_bytes(b"not an array")
    with pytest.warns(UserWarning, match="Recordings left out: 3"):
        result = evaluate_by_patient(pipeline(), [*bad, *records], **SETTINGS)
    assert "is nan" in result.failures["holed"]
    assert "less than one window" in result.failures["brief"]
    assert (result.total["recordings"], result.total["accuracy"]) == (3, 100)
    with pytest.raises(ValueError, match="none of the 3 recordings can be used"):
        train_detector(pipeline(), bad, **SETTINGS)


def test_an_interrupted_run_resumes(records, batches, monkeypatch):
    opened = _sliding.Slider.open

    def interrupt(self, record, channel):
        if record.name == "p3":
            raise KeyboardInterrupt
        return opened(self, record, channel)

    with monkeypatch.context() as patch, pytest.raises(KeyboardInterrupt):
        patch.setattr(_sliding.Slider, "open", interrupt)
        evaluate_by_patient(pipeline(), records, **SETTINGS)
    assert batches == [60, 60]
    evaluate_by_patient(pipeline(), records, **SETTINGS)
    assert batches == [60, 60, 60]


def test_a_changed_file_or_changed_code_is_computed_again(records, batches, monkeypatch):
    evaluate_by_patient(pipeline(), records, **SETTINGS)
    np.save(records[0].path, noise(events=(), seed=7))  # the same size, without its seizure
    assert evaluate_by_patient(pipeline(), records, **SETTINGS).patients.loc["p1", "found"] == 0
    assert len(batches) == 4
    monkeypatch.setattr("epilib._cache.code_fingerprint", lambda module: "edited")
    evaluate_by_patient(pipeline(), records, **SETTINGS)
    assert len(batches) == 7


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"step": 2}, r"step must be a number in \[0.02, 1\], got 2"),
        ({"n_folds": 4}, "n_folds must be a whole number from 2 to 3"),
        ({"threshold": 1}, "threshold must be"),
        ({"window": 40}, "needs windows of two classes"),
        ({"pipeline": KNeighborsClassifier()}, "a step named 'features'"),
        ({"corpus": "folder"}, "corpus must be a Corpus"),
        ({"corpus": [Record("a.edf", "p1")]}, "two or more patients, got only p1"),
    ],
)
def test_bad_settings(records, change, message):
    with pytest.raises(ValueError, match=message):
        evaluate_by_patient(**{"pipeline": pipeline(), "corpus": records, **SETTINGS, **change})
