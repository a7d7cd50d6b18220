"""Our files and scores against SzCORE's own tools."""

import importlib.util

import numpy as np
import pytest
from sklearn.neighbors import KNeighborsClassifier

from epilib.evaluation.detection import evaluate_by_patient, score_events
from epilib.evaluation.detection._scores import summarise
from epilib.io import Event, write_events
from tests.evaluation.detection.noise import FS, noise, pipeline, save

MEASURES = ["sensitivity", "precision", "f1", "fpRate"]
# What szcore-evaluation 0.0.7 gives for these cases: pooled, and then averaged over patients.
RECORDED = {
    "sz": [[28.205, 57.895, 37.931, 30.004], [33.16, 72.917, 38.099, 15.637]],
    "fnsz": [[61.538, 59.259, 60.377, 46.632], [60.397, 55.611, 56.408, 48.106]],
    "seizure": [[44.444, 37.5, 40.678, 67.305], [46.131, 39.74, 37.193, 67.821]],
    "sz_foc_ia": [[46.341, 67.857, 55.072, 27.208], [34.47, 50.118, 34.615, 42.315]],
    "evaluation": [[90, 100, 94.737, 0], [66.667, 100, 66.667, 0]],
}


def check_against_szcore(ours, case, recordings, folder):
    """Compare with the recorded scores, and with the package itself, which needs Python 3.12.

    Each recording is a patient, a duration, the annotated seizures and the detected ones.
    """
    szcore = pytest.importorskip("epilepsy2bids.annotations")
    for run, (patient, duration, *sides) in enumerate(recordings):
        for side, events in zip(("reference", "ours"), sides, strict=True):
            (folder / side / f"sub-{patient}").mkdir(parents=True, exist_ok=True)
            path = folder / side / f"sub-{patient}" / f"run-{run}_events.tsv"
            write_events(path, events, duration=duration)
            loaded = szcore.Annotations.loadTsv(path).getEvents()
            assert loaded == [(event.onset, event.end) for event in sorted(events)]
    if importlib.util.find_spec("szcore_evaluation"):
        from szcore_evaluation.evaluate import evaluate_dataset

        paths = [folder / name for name in ("reference", "ours", "scores.json")]
        rows = [evaluate_dataset(*paths, mean)["event_results"] for mean in (False, True)]
        theirs = np.array([[row[name] for name in MEASURES] for row in rows]) * [100, 100, 100, 1]
        assert ours.to_numpy() == pytest.approx(theirs)
    assert ours.to_numpy() == pytest.approx(np.array(RECORDED[case]), abs=1e-3)


def random_events(random, duration, label):
    onsets = np.sort(random.choice(duration - 1, random.integers(0, 7), replace=False))
    lengths = np.minimum(random.integers(1, 700, len(onsets)), duration - onsets)
    pairs = zip(onsets, lengths, strict=True)
    return [Event(a, b, label, channels=("C3-P3", "1")) for a, b in pairs]


@pytest.mark.parametrize(("seed", "label"), [*enumerate(["sz", "fnsz", "seizure", "sz_foc_ia"])])
def test_pooled_and_mean_scores_are_szcores(tmp_path, seed, label):
    random, recordings, scores = np.random.default_rng(seed), [], {}
    for patient in "aabbbcde":
        duration = int(random.integers(1000, 5000))
        reference, found = (random_events(random, duration, name) for name in (label, "sz"))
        recordings.append((patient, duration, reference, found))
        new = score_events(reference, found, duration=duration)
        scores[patient] = scores[patient] + new if patient in scores else new
    check_against_szcore(summarise(list(scores.values())), label, recordings, tmp_path)


def test_an_evaluation_names_both_scores(tmp_path):
    many = tuple(Event(200 + 400 * n, 20) for n in range(8))
    corpus = [
        save(tmp_path, "a", noise(3400, many), events=many),
        save(tmp_path, "b", noise(1500, many[:1], 1), events=many[:1]),
        save(tmp_path, "c", noise(600, (), 2), events=(Event(100, 4),)),
    ]
    result = evaluate_by_patient(
        pipeline(KNeighborsClassifier(3)), corpus, window=4, step=4, fs=FS, keep_detections=True
    )
    assert list(result.summary.index) == ["pooled", "mean over patients"]
    recordings = [(r.patient, d.duration, r.events, d.events) for r, d in result.detections.items()]
    check_against_szcore(result.summary, "evaluation", recordings, tmp_path)
