"""What a detector is trained on: its features, its windows and their places."""

import numpy as np
import pytest

from epilib.evaluation.detection import Relative, evaluate_by_patient, train_detector
from epilib.evaluation.detection._bands import BandPowers
from epilib.evaluation.detection._examples import Examples, join
from epilib.evaluation.detection._relative import Baseline
from epilib.evaluation.detection._scanner import Scanner
from tests.evaluation.detection.noise import FS, SEIZURE, SETTINGS, in_memory, noise, pipeline, save

SECONDS = np.arange(20 * 200) / 200


@pytest.mark.parametrize(
    ("hertz", "band"),
    [
        (edge + side, band + (side > 0))
        for band, edge in enumerate([1, 4, 8, 13, 20, 28], -1)
        for side in (-0.4, 0.4)
    ],
)
def test_a_tone_beside_an_edge_has_its_power_in_the_right_band(hertz, band):
    powers = BandPowers(200).transform(4 * np.sin(2 * np.pi * hertz * SECONDS)[None])[0, :5]
    # A Hann window keeps three eighths of the power.
    np.testing.assert_allclose(powers, 8 * 3 / 8 * (np.arange(5) == band), atol=0.01)


def test_no_vote_reaches_from_one_recording_into_another():
    part = Examples(np.zeros((2, 1)), np.array(["a", "a"]), np.array([0, 10**6]), "p", "r")
    steps = np.diff(join([part] * 3)[2])
    assert steps[::2].tolist() == [10**6] * 3 and steps[1::2].min() > 10**6


def test_windows_of_bonn_run_forwards_and_stay_inside_their_recording(simulated):
    seen = []
    model = pipeline().set_params(features__func=lambda x, **_: seen.append(x) or x[:, :1])
    train_detector(model, simulated, window=20, fs=simulated.fs)
    np.testing.assert_array_equal(seen[0][0], simulated.signals[0, : round(20 * simulated.fs)])


def test_the_baseline_equals_a_plain_loop_at_the_start_and_around_flat_stretches():
    span, gap = 12, 4
    x = np.random.default_rng(0).uniform(0, 0.5, 90)
    x[20:23] = x[40:60] = np.nan
    x[75:] = 0
    expected = []
    for now, value in enumerate(x):
        past = x[max(now - gap + 1 - span, 0) : max(now - gap + 1, 0)]
        if np.isfinite(past).sum() < gap:
            past = x[max(now + 1 - span, 0) : now + 1]
        median = np.nan if np.isnan(value) else np.nanmedian(past)
        expected.append((value - median) / (value + median or 1))
    baseline = Baseline(Relative(span=span / 2, gap=gap / 2), step=0.5)
    found = np.vstack([baseline.change(part) for part in np.split(x[:, None], [7, 45])])
    np.testing.assert_allclose(found[:, 0], expected)


@pytest.mark.parametrize(("window", "step"), [(0.5, 0.5), (2, 1), (12, 3)])
def test_windows_are_numbered_by_the_default_step(records, window, step):
    scanner = Scanner.of(pipeline(), window, None, FS, cache=False)
    (part,), _ = scanner.examples(scanner.open(records[0], None), n_records=1)
    assert scanner.step == step
    assert part.places.tolist() == list(range(int((60 - window) / step) + 1))


def test_two_patients_are_enough_and_their_hours_add_up(records):
    found = evaluate_by_patient(pipeline(), records[:2], **SETTINGS)
    assert found.folds == [["p1"], ["p2"]]
    assert found.patients.hours.tolist()[:2] == [60 / 3600] * 2


def test_a_class_that_one_patient_has_is_said_to_be_hopeless(tmp_path):
    labels = ["a", "a", "b", "b", "c"]
    records = [save(tmp_path, f"p{n}", noise(seed=n), label=c) for n, c in enumerate(labels)]
    notes = evaluate_by_patient(pipeline(), records, **SETTINGS).notes
    assert [note for note in notes if "Only one" in note] == [
        "Only one patient has the class c, so it can never be right."
    ]


def test_a_seizure_class_may_be_named_alone_or_in_a_list(tmp_path):
    quiet, loud = noise(events=()), 20 * noise(events=(), seed=1)
    records = [save(tmp_path, "a", quiet, label="calm"), save(tmp_path, "b", loud, label="fit")]
    for classes in ("fit", ["fit"]):
        detector = train_detector(pipeline(), records, seizure_classes=classes, **SETTINGS)
        assert detector.detect(in_memory(noise(seed=2))).events[0].onset == SEIZURE.onset
