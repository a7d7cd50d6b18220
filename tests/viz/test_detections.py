"""The picture of a recording with its detections."""

import numpy as np
import pytest
from matplotlib.figure import Figure

from epilib.evaluation.detection import Detections
from epilib.io import Event, Recording
from epilib.viz import plot_detections


def draw(x, flags, fs=100, **options):
    found = Detections(flags, 1, 1, x.shape[1] / fs, smoothing=0)
    recording = Recording(x, fs, ["C3", "C4"][: len(x)], ["µV"] * len(x))
    return plot_detections(recording, found, ax=Figure().subplots(), **options)


def extent(collection):
    return collection.get_paths()[0].get_extents()


def test_a_long_trace_has_few_points_and_keeps_a_lone_spike():
    x, flags = np.zeros((1, 4 * 360_000)), np.zeros(4 * 3600, dtype=bool)
    x[0, 2**17], x[0, -1], flags[3600:5400] = 900, -70, True
    ax = draw(x, flags, reference=[Event(7200, 3600)])
    trace, _, detected, _, annotated = ax.collections
    assert len(trace.get_paths()[0].vertices) < 4100
    assert extent(trace).intervaly.tolist() == [-70, 900]
    assert (ax.get_xlabel(), ax.get_ylabel()) == ("Time (h)", "C3 (µV)")
    assert extent(detected).intervalx.tolist() == [1, 1.5]
    assert extent(annotated).intervalx.tolist() == [2, 3]
    assert ax.images[0].get_array().mean() == pytest.approx(1 / 8, abs=1e-3)


def test_a_flat_trace_without_annotations_and_the_choice_of_channel():
    x, flags = np.zeros((2, 500)), np.zeros(5, dtype=bool)
    assert [text.get_text() for text in draw(x, flags, channel="c4").texts] == [
        "windows",
        "detected",
    ]
    with pytest.raises(ValueError, match="channel must be one of C3, C4"):
        draw(x, flags)


def test_a_montage_shades_only_the_channel_that_raised_the_event():
    x, evidence = np.sin(np.arange(3000)).reshape(3, -1), np.zeros((2, 10))
    evidence[1, 4:7] = 1
    found = Detections(None, 1, 1, 10, smoothing=0, channels=("O1", "C3"), evidence=evidence)
    ax = plot_detections(Recording(x, 100, ["C3", "C4", "O1"]), found, ax=Figure().subplots())
    assert [label.get_text() for label in ax.get_yticklabels()] == ["O1", "C3"]
    _, unshaded, trace, shaded = ax.collections[:4]
    assert unshaded.get_paths() == []
    assert extent(shaded).bounds == (4, -1.5, 3, 1)
    assert extent(trace).intervaly == pytest.approx([-1.5, -0.5], abs=0.05)
