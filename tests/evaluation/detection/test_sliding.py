"""Sliding a pipeline over recordings, with loud noise standing for a seizure."""

import shutil
from dataclasses import replace

import numpy as np
import pytest
from joblib import parallel_config
from sklearn.dummy import DummyClassifier
from sklearn.linear_model import LogisticRegression
from sklearn.neighbors import KNeighborsClassifier
from sklearn.preprocessing import FunctionTransformer
from threadpoolctl import threadpool_info, threadpool_limits

from epilib._bench import peak_memory
from epilib.datasets import Record
from epilib.evaluation.detection import _scanner, evaluate_by_patient, train_detector
from epilib.evaluation.detection._examples import balance
from epilib.io import Event
from epilib.papers import zhang2022
from tests.evaluation.detection.noise import (
    FS,
    SEIZURE,
    SETTINGS,
    in_memory,
    noise,
    pipeline,
    save,
)


@pytest.fixture
def batches(monkeypatch):
    """The number of windows in each batch that is described afresh."""
    sizes, transform = [], FunctionTransformer.transform

    def counting(self, X):
        sizes.append(len(X))
        return transform(self, X)

    monkeypatch.setattr(FunctionTransformer, "transform", counting)
    return sizes


@pytest.mark.parametrize("fs", [FS, 50])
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


def test_testing_on_a_training_file_or_its_copy_warns(records, tmp_path):
    detector = train_detector(pipeline(), records[:2], **SETTINGS)
    copy = replace(records[0], path=shutil.copy(records[0].path, tmp_path / "copy.npy"))
    for record in (records[0], copy):
        with pytest.warns(UserWarning, match="was trained on p1"):
            detector.detect(record)
    assert detector.detect(records[2]).notes == ()


def test_a_long_alarm_says_what_to_try(records):
    detector = train_detector(pipeline(), records, **SETTINGS)
    with pytest.warns(UserWarning, match="in alarm for 11 % of the recording.*method relative"):
        detector.detect(in_memory(noise(600, [Event(100, 66)])))
    for seconds, alarm in ((600, 54), (590, 300)):
        assert detector.detect(in_memory(noise(seconds, [Event(100, alarm)]))).notes == ()


def test_a_pipeline_built_for_another_rate_is_refused(records):
    for run in (train_detector, evaluate_by_patient):
        with pytest.raises(ValueError, match=r"built for 173\.61 Hz, but fs is 64"):
            run(zhang2022.make_pipeline(), records, **SETTINGS)


def test_balancing_spreads_over_all_the_rows():
    X, y = balance(np.arange(82.0)[:, None], np.array(["a"] * 80 + ["b"] * 2), "it")
    assert X.ravel().tolist() == [*range(0, 80, 10), 80, 81]
    assert "".join(y) == "aaaaaaaabb"


def test_training_thins_the_background_before_describing_it(tmp_path, batches, monkeypatch):
    monkeypatch.setattr(_scanner, "_POOL", 100)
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


@pytest.fixture
def imperfect(records, tmp_path):
    """The last patient's seizure is loud for only 9 of its 15 s, and a burst of 3 s is none."""
    x = noise(events=[Event(26, 9), Event(50, 3)], seed=4)
    by_size = pipeline(LogisticRegression(C=100))
    corpus = [*records, save(tmp_path, "p4", x, events=(SEIZURE,))]
    return lambda **vote: evaluate_by_patient(by_size, corpus, **SETTINGS, **vote)


def test_the_scores_of_an_imperfect_classifier(imperfect):
    result = imperfect()
    row = result.patients.loc["p4"]
    assert [row.sensitivity, row.specificity, row.accuracy] == pytest.approx(
        [60, 100 * 42 / 45, 85]
    )
    assert [row.seizure_time_in_alarm, row.other_time_in_alarm, row.median_delay] == [60, 0, 6]
    assert result.confusion.loc["seizure", "background"] == 6
    assert result.confusion.loc["background", "seizure"] == 3
    assert result.detections == {}


@pytest.mark.parametrize(
    ("vote", "expected"),
    [
        ({"smoothing": 0}, [Event(26, 9), Event(50, 3)]),
        ({"threshold": 0.8}, [Event(29, 3)]),
        ({"threshold": 0.9}, []),
    ],
)
def test_evaluation_votes_as_it_is_told(imperfect, vote, expected):
    result = imperfect(keep_detections=True, **vote)
    assert list(result.detections.values())[-1].events == expected
    caught = sum(event.duration for event in expected[:1])
    assert result.patients.seizure_time_in_alarm["p4"] == pytest.approx(100 * caught / 15)


def test_an_evaluation_says_when_much_of_the_other_time_is_in_alarm(records, tmp_path):
    restless = save(tmp_path, "p4", noise(600, [Event(100, 100)]))
    by_size = pipeline(LogisticRegression(class_weight="balanced"))
    result = evaluate_by_patient(by_size, [*records, restless], **SETTINGS)
    assert "in alarm for 14 % of the time outside seizures" in result.notes[-1]


def test_threads_leave_blas_as_they_found_it(records):
    def counts():
        return [pool["num_threads"] for pool in threadpool_info() if pool["user_api"] == "blas"]

    with threadpool_limits(2), parallel_config("threading"):
        before = counts()
        evaluate_by_patient(pipeline(), records, n_jobs=3, cache=False, **SETTINGS)
        assert counts() == before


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


def described(tmp_path):
    """When each batch of features in the cache was written."""
    return {path: path.stat().st_mtime_ns for path in tmp_path.glob("cache/window_features/*")}


def test_an_interrupted_run_resumes(records, tmp_path, monkeypatch):
    opened = Record.open

    def interrupt(record, channels):
        if record.name == "p3":
            raise KeyboardInterrupt
        return opened(record, channels)

    with monkeypatch.context() as patch, pytest.raises(KeyboardInterrupt):
        patch.setattr(Record, "open", interrupt)
        evaluate_by_patient(pipeline(), records, **SETTINGS)
    before = described(tmp_path)
    evaluate_by_patient(pipeline(), records, **SETTINGS)
    assert (len(before), len(described(tmp_path))) == (2, 3)
    assert before.items() < described(tmp_path).items()


def test_a_changed_file_is_computed_again(records, tmp_path):
    evaluate_by_patient(pipeline(), records, **SETTINGS)
    np.save(records[0].path, noise(events=(), seed=7))  # the same size, without its seizure
    assert evaluate_by_patient(pipeline(), records, **SETTINGS).patients.loc["p1", "found"] == 0
    assert len(described(tmp_path)) == 4


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"step": 2}, r"step must be a number in \[0.015625, 1\], got 2"),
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
