"""Several channels at once."""

import numpy as np
import pytest

from epilib.evaluation.detection import evaluate_by_patient, open_channels, train_detector
from epilib.io import Event, RecordingReader
from tests.evaluation.detection.noise import (
    FS,
    SEIZURE,
    SETTINGS,
    montage,
    noise,
    pipeline,
    save,
    save_edf,
)

TEN_TWENTY = "Fp1 F3 C3 P3 O1 F7 T3 T5 Fz Cz Pz Fp2 F4 C4 P4 O2 F8 T4 T6".split()  # noqa: SIM905
FLAT = np.zeros(60 * FS)


def chosen(names, wanted="all"):
    reader, missing = open_channels(montage({name: noise(2) for name in names}), wanted)
    return reader.channels, missing


def test_all_is_the_bipolar_montage_as_far_as_it_goes():
    channels, missing = chosen([f"EEG {name}-REF" for name in TEN_TWENTY] + ["ECG"])
    assert (len(channels), missing) == (18, [])
    assert channels[:2] + channels[-1:] == ["FP1-F7", "F7-T7", "CZ-PZ"]
    assert chosen([name for name in TEN_TWENTY if name != "C3"])[1] == ["F3-C3", "C3-P3"]
    assert chosen(["C4-P4", "ECG", "C3-P3"]) == (["C3-P3", "C4-P4"], [])
    assert chosen(["C3-P3", "C3-Cz", "P3-C3", "LOC-ROC"])[0] == ["C3-P3", "C3-Cz"]
    assert chosen([f"{name}-Cz" for name in ("C3", "P3", "F4", "O2")])[0] == ["C3-P3"]
    assert chosen(["left", "EKG1", "right"])[0] == ["left", "right"]
    with pytest.raises(ValueError, match=r"has no EEG channels\. It has ECG"):
        chosen(["ECG"])


def test_all_of_a_real_file_drops_its_repeats(data_dir):
    reader, _ = open_channels(data_dir("edf-samples") / "chbmit" / "chb01_03_Seizure.edf", "all")
    assert len(reader.channels) == 18


def test_a_list_has_each_channel_once_and_needs_one_that_is_there():
    assert chosen(["C3", "C4"], ["c4", "Cz", "C4", 0]) == (["C4", "C3"], ["Cz"])
    with pytest.raises(ValueError, match=r"has no channel 'Cz' or 'Pz'\. It has C3"):
        chosen(["C3"], ["Cz", "Pz"])
    with pytest.raises(ValueError, match="at least one channel"):
        chosen(["C3"], [])


def test_a_model_of_one_channel_finds_a_focal_seizure_among_others(records):
    detector = train_detector(pipeline(), records, **SETTINGS)
    recording = montage(
        {"a": noise(events=()), "b": noise(), "c": FLAT, "d": noise(events=[Event(45, 10)])}
    )
    with pytest.warns(UserWarning, match="passed over"):
        found = detector.detect(recording, channel=["a", "b", "c", "d", "e"])
    assert found.events == [SEIZURE, Event(45, 10)]
    assert [event.channels for event in found.events] == [("b",), ("d",)]
    assert found.notes == ("e is missing, and is passed over.", "c is flat, and is passed over.")


def test_a_channel_that_goes_flat_later_is_not_passed_over(records):
    x = np.r_[noise(), np.zeros(640 * FS)]
    found = train_detector(pipeline(), records, **SETTINGS).detect(montage({"a": x}), channel="all")
    assert (found.events, found.notes) == ([SEIZURE], ())


def test_channels_share_out_the_sample_of_background(tmp_path, monkeypatch):
    monkeypatch.setattr("epilib.evaluation.detection._scanner._POOL", 100)
    record = save(tmp_path, "p", np.array([noise(215), noise(215, seed=1)]), events=(SEIZURE,))
    counts = train_detector(pipeline(), [record], channel="all", **SETTINGS).n_windows
    assert counts == {"seizure": 30, "background": 100}


def test_a_span_is_read_once_for_all_channels(records, monkeypatch):
    detector = train_detector(pipeline(), records, **SETTINGS)
    spans, read = [], RecordingReader.read
    monkeypatch.setattr(RecordingReader, "read", lambda *a: spans.append(a[1]) or read(*a))
    detector.detect(montage({name: noise(700) for name in "abc"}), channel="all")
    assert spans == [0, 600]


def test_a_corpus_reports_flat_and_missing_channels_and_trains_on_the_rest(tmp_path):
    corpus = [
        save_edf(tmp_path, "p1", {"C3-P3": noise(seed=1), "C4-P4": noise(seed=2)}),
        save_edf(tmp_path, "p2", {"C3-P3": FLAT, "C4-P4": noise(seed=3)}),
        save_edf(tmp_path, "p3", {"C3-P3": noise(seed=4)}),
        save_edf(tmp_path, "p4", {"C3-P3": FLAT}),
    ]
    settings = {**SETTINGS, "channel": ["C3-P3", "C4-P4"]}
    with pytest.warns(UserWarning, match="p4: it is flat in C3-P3"):
        detector = train_detector(pipeline(), corpus, **settings)
        result = evaluate_by_patient(pipeline(), corpus, **settings)
    assert detector.n_windows == {"seizure": 4 * 15, "background": 4 * 45}
    assert (result.total["windows"], result.total["accuracy"]) == (180, 100)
    assert result.notes == detector.notes
    assert result.notes == (
        "C3-P3 is flat in p2, and is passed over there.",
        "C4-P4 is missing in p3, and is passed over there.",
    )


def test_in_class_folders_most_channels_decide(tmp_path):
    def recording(name, label, gains):
        x = np.array([gain * noise(5, (), seed) for seed, gain in enumerate(gains)])
        return save(tmp_path, f"{name}-{label}", x, patient=name, label=label)

    corpus = [
        *(recording(name, "loud", [20] * 4) for name in "ab"),
        *(recording(name, "soft", [1] * 4) for name in "ab"),
        recording("c", "loud", [1.01, 21, 21, 0]),  # the flat channel has no vote
        recording("d", "loud", [22, 0, 0, 0]),
    ]
    result = evaluate_by_patient(pipeline(), corpus, channel="all", **SETTINGS)
    assert result.patients.accuracy[["c", "d"]].tolist() == [100, 100]
