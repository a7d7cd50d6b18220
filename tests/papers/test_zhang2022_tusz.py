import dataclasses

import numpy as np
import pytest

from epilib.datasets import simulate_tusz
from epilib.evaluation import compare
from epilib.papers._replicate import read_published
from epilib.papers.zhang2022 import _tusz, classify_seizure_types


@pytest.fixture(scope="module")
def corpus(tmp_path_factory):
    return simulate_tusz(tmp_path_factory.mktemp("tusz") / "copy")


@pytest.fixture(scope="module")
def found(corpus):
    return classify_seizure_types(corpus.folder)


def judge(folder):
    published = read_published("zhang2022")
    published = published[~published.table.isin(["Table 5", "Table 6"])]
    return compare(published, _tusz.tusz_results(folder, 1)).set_index(["table", "row", "metric"])


@pytest.mark.parametrize("version", ["1.5.2", "2"])
def test_every_second_of_the_dev_set_is_classified(version, tmp_path):
    corpus = simulate_tusz(tmp_path / "copy", version=version)
    found = classify_seizure_types(corpus.folder)
    events = [event for record in corpus.subset(split="dev") for event in record.events]
    for kind, n in found.confusion.sum(axis=1).items():
        assert n == sum(int(e.duration) for e in events if e.label == kind.lower()) > 0
    confusion = found.confusion.to_numpy()
    f1 = 2 * confusion.diagonal() / (confusion.sum(0) + confusion.sum(1))
    assert found.weighted_f1 == pytest.approx(np.average(f1, weights=confusion.sum(1)))
    assert found.weighted_f1 > 0.5  # chance is 1/7
    assert found.papers_release == (version == "1.5.2")


def test_counts_follow_the_annotations(corpus, found):
    events = [(r.patient, e.duration) for r in corpus for e in r.events if e.label == "mysz"]
    patients, seconds = zip(*events, strict=True)
    expected = [len(set(patients)), len(events), round(sum(seconds))]
    assert found.counts.loc["MYSZ"].tolist() == expected
    assert found.counts.loc["Total"].equals(found.counts.drop("Total").sum().rename("Total"))


def test_the_filter_removes_hum_and_offset_but_keeps_the_band():
    t = np.arange(250 * 60) / 250
    wave = np.sin(2 * np.pi * 10 * t)
    noise = 50 + np.sin(2 * np.pi * 60 * t) + np.sin(2 * np.pi * 115 * t)
    middle = slice(5000, -5000)
    np.testing.assert_allclose(_tusz._filter(wave + noise, 250)[middle], wave[middle], atol=0.02)


def test_without_a_corpus_the_rows_say_which_command_fills_them():
    rows = judge(None)
    assert set(rows.verdict) == {"not run"}
    assert rows.note.str.contains("--option tusz=FOLDER").all()


def test_a_simulated_corpus_earns_no_verdict(corpus, found):
    rows = judge(corpus.folder)
    assert set(rows.verdict) == {"not run"}
    assert rows.ours.isna().all()
    assert f"it gave {found.weighted_f1:.6g}" in rows.note["Text", "Seizure types", "weighted_f1"]


@pytest.mark.parametrize("papers_release", [True, False])
def test_a_real_corpus_is_judged(papers_release, found, monkeypatch):
    confusion = found.confusion.copy()
    confusion.loc["FNSZ"], confusion.loc["TCSZ"] = [93, 7, 0, 0, 0, 0, 0], 0
    as_real = dataclasses.replace(
        found, simulated=False, papers_release=papers_release, confusion=confusion
    )
    monkeypatch.setattr(_tusz, "classify_seizure_types", lambda folder, n_jobs: as_real)
    verdicts = judge("anywhere").verdict
    assert verdicts["Figure 5", "FNSZ", "share_correct"] == "reproduced"
    assert verdicts["Figure 5", "TCSZ", "share_correct"] == "not run"
    counted = verdicts["Table 2", "Total", "seconds"]
    assert counted == ("not reproduced" if papers_release else "not run")


def test_an_unreadable_record_is_reported_and_an_empty_set_refused(tmp_path):
    corpus = simulate_tusz(tmp_path / "copy")
    first, *others = [record for record in corpus.subset(split="train") if record.events]
    first.path.write_bytes(b"not an EDF file")
    assert list(classify_seizure_types(corpus.folder).failures) == [first.name]
    for record in others:
        record.path.write_bytes(b"")
    with pytest.raises(ValueError, match="in its train set"):
        classify_seizure_types(corpus.folder)
