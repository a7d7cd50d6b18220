"""A table with a labelled segment in each row is a corpus, and not a recording."""

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_array_equal

from epilib.datasets import load_windows, open_corpus
from epilib.io import read_recording

X = np.random.default_rng(0).normal(0, 9, (12, 178)).cumsum(axis=1).round()
HEADINGS = [f"X{i}" for i in range(1, 179)]
SOURCES = [0, 1, 2, 3] * 3
LABELS = ["ictal", "rest"] * 6


@pytest.fixture
def path(tmp_path):
    (tmp_path / "archive").mkdir()
    return tmp_path / "archive" / "table.csv"


def together(corpus):
    """Number the groups in order of appearance."""
    return pd.factorize(np.array([record.patient for record in corpus]))[0].tolist()


def test_the_uci_table(path):
    ids = [f"X{row // 4 + 1}.V1.{source}" for row, source in enumerate(SOURCES)]
    pd.DataFrame(X, ids, HEADINGS).assign(y=[1, 4] * 6).to_csv(path)
    with pytest.raises(ValueError, match=r"labelled segment of 178 samples in each row.*corpus"):
        read_recording(path, 173.61)
    for place in (path, path.parent, path.parent.parent):
        corpus = open_corpus(place)
        assert (corpus.layout, corpus.names_patients, together(corpus)) == (
            "segments",
            False,
            SOURCES,
        )
    assert "the Bonn set, with each recording cut" in corpus.notes[0]
    windows = load_windows(corpus, window=178 / 173.61)
    assert_array_equal(windows.signals, X)
    assert (windows.fs, list(windows.labels)) == (173.61, ["1", "4"] * 6)


@pytest.mark.parametrize(
    ("columns", "groups", "note"),
    [
        ({"patient": SOURCES}, SOURCES, None),
        ({"file": SOURCES}, SOURCES, "pieces of each recording are kept together"),
        ({"id": [f"Z{s}_{i}" for i, s in enumerate(SOURCES)]}, SOURCES, "kept together"),
        ({"id": [f"{s}_{i}" for i, s in enumerate(LABELS)]}, range(12), "each row counts"),
        ({}, range(12), "each row counts"),
    ],
    ids=range(5),
)
@pytest.mark.parametrize("headings", [HEADINGS, None], ids=["X1", "0"])
def test_rows_stay_together_where_ids_allow(path, headings, columns, groups, note):
    parts = [
        pd.DataFrame(columns),
        pd.DataFrame(X, columns=headings),
        pd.DataFrame({"label": LABELS}),
    ]
    pd.concat(parts, axis=1).to_csv(path, index=False, sep=";", decimal=",")
    with pytest.raises(ValueError, match="give fs"):
        open_corpus(path)
    corpus = open_corpus(path, fs=178)
    assert together(corpus) == list(groups)
    assert note in corpus.notes[0] if note else not corpus.notes
    windows = load_windows(corpus, window=1)
    assert_array_equal(windows.signals, X)
    assert list(windows.labels) == LABELS


def test_a_bad_row_spoils_only_itself(path):
    table = pd.DataFrame(X, columns=HEADINGS).assign(label=LABELS)
    table.loc[2, "X9"], table.loc[4, "label"] = np.nan, None
    table.to_csv(path)
    with pytest.warns(UserWarning, match="left out"):
        windows = load_windows(open_corpus(path, fs=178), window=1)
    assert sorted(windows.failures) == ["table.csv, row 3", "table.csv, row 5"]
    assert_array_equal(windows.signals, np.delete(X, [2, 4], axis=0))


def test_segments_without_labels_are_neither_a_corpus_nor_a_recording(path):
    pd.DataFrame(X, columns=HEADINGS).to_csv(path)
    with pytest.raises(ValueError, match="may hold 178 channels, or a segment"):
        read_recording(path, 178)
    with pytest.raises(NotADirectoryError, match="'label'"):
        open_corpus(path)


@pytest.mark.parametrize(("prefix", "count"), [("X", 16), ("ch", 128)])
def test_numbered_channels_with_a_label_for_each_sample_are_a_recording(path, prefix, count):
    signals = np.random.default_rng(0).normal(0, 9, (300, count)).cumsum(axis=0).round()
    pd.DataFrame(signals).add_prefix(prefix).assign(label=0).to_csv(path, index=False)
    assert_array_equal(read_recording(path, 100).signals, signals.T)
