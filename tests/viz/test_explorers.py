import io

import numpy as np
import pandas as pd
import pytest
from PIL import Image

from epilib.evaluation import Predictions
from epilib.viz._controls import Choice, Range, Slider, extremes, recording
from epilib.viz._explorer import Source, all_explorers, explorer, get_explorer
from epilib.viz._explorers import misjudged
from epilib.viz._layout import TIME, Axis, Mark, Panel
from epilib.viz._paint import paint
from epilib.viz._widgets import build_widget

QUICK = [name for name, found in all_explorers().items() if found.prepare is None]


@pytest.fixture
def probe(simulated):
    """Widgets of every kind, and the states that they have asked for."""
    calls = []

    @explorer(
        controls={
            "alpha": Range("α", 10.0, 1e4, 2000.0, log=True),
            "sifts": Range("Sifts", 0, 1000, 3, log=True, play=True),
            "kind": Choice("Kind", ["plain", "scaled"]),
            "gain": Range("Gain", 0.0, 1.0, 0.5, when=("kind", ["scaled"])),
            **recording("A", 50),
        },
        layout=[[Panel(TIME, Axis(), [Mark("line", "time", "x")], "{name}", 80)]],
        alt="A line.",
        live=True,
    )
    def line(source, **state):
        calls.append(state | {"x": source.x})
        return {"time": np.arange(300) / 100, "x": source.x[:300], "view": [1, 2]}

    controls, _, picture = build_widget(line, simulated).children
    return controls.children, picture, calls


def test_a_kernel_takes_any_value_and_any_recording(probe, simulated):
    (alpha, sifts, _, _, letter, number, _), picture, calls = probe
    before = bytes(picture.value)
    alpha.value, sifts.children[1].value, letter.value, number.value = 123.4, 777, "D", 7
    assert (calls[-1]["alpha"], calls[-1]["sifts"]) == (123.4, 777)
    np.testing.assert_array_equal(calls[-1]["x"], simulated.pick("D", 7))
    assert bytes(picture.value) != before
    assert number.max == (simulated.sets == "D").sum()


def test_a_count_follows_its_slider_and_its_play_button(probe):
    (_, sifts, *_), _, calls = probe
    slider, field, play = sifts.children
    assert (field.value, play.value) == (3, 3)
    slider.value = 1
    assert calls[-1]["sifts"] == 0
    play.value = 41
    assert (calls[-1]["sifts"], round(slider.value)) == (41, 42)


def test_a_control_shows_only_when_it_applies(probe):
    (_, _, kind, gain, *_), _, _ = probe
    assert gain.layout.display == "none"
    kind.value = "scaled"
    assert gain.layout.display is None


def test_zooming_computes_nothing_and_outlasts_a_move(probe):
    (alpha, *_, stretch), picture, calls = probe
    assert stretch.value == (1, 2)
    before, count = bytes(picture.value), len(calls)
    stretch.value = (0.5, 0.5)
    assert bytes(picture.value) != before and len(calls) == count
    alpha.value = 50
    assert stretch.value == (0.5, 0.5)


def test_extremes_vary_lists_singly_and_leave_hidden_controls_alone():
    controls = {
        "kind": Choice("", ["a", "b"]),
        "k": Slider("", [1, 2, 3], 2),
        "q": Range("", 0.0, 9.0, 4.0, when=("kind", ["b"])),
    }
    rows = [tuple(state.values()) for state in extremes(controls)]
    assert rows == [("a", 1, 4), ("a", 3, 4), ("b", 1, 0), ("b", 1, 9), ("b", 3, 0), ("b", 3, 9)]


@pytest.mark.parametrize("name", QUICK)
def test_an_explorer_of_eeg_says_when_it_is_simulated(name, simulated):
    found = get_explorer(name).fitted(simulated)
    values = found.calculator(simulated)(found.start)
    marked, plain = (np.array(Image.open(io.BytesIO(found.picture(values, s)))) for s in (1, 0))
    assert (marked != plain).any() == found.uses_eeg


def test_lanes_are_scaled_to_the_time_in_view_and_name_their_size(simulated):
    found = get_explorer("itd_components")
    x = np.sin(np.arange(2000.0)) * np.where(np.arange(2000) < 1000, 20, 700)
    values = found.values(Source(x, 100, "mine"), found.start)
    for view, size in (([0, 5], "±20 µV"), ([12, 15], "±700 µV")):
        (ax,) = paint(found.layout, values | {"view": view}).axes
        assert [text.get_text() for text in ax.texts[:2]] == ["mine", size]
        assert list(ax.get_xlim()) == view


def test_a_point_leads_to_its_own_recording_and_verdict(simulated):
    rows = np.flatnonzero(np.isin(simulated.sets, ["D", "E"]))
    y = (simulated.sets[rows] == "E").astype(int)
    called = np.where(rows == np.flatnonzero(simulated.sets == "D")[2], 1, y)
    scored = rows, pd.DataFrame({"a": rows * 1.0, "b": 10.0**y}), Predictions(y, called[None])
    points = misjudged._points(scored, simulated, ["a", "log₁₀ b"], ["interictal", "ictal"])
    state = {"across": "a", "up": "log₁₀ b", "letter": "D", "number": 3}
    values = misjudged.YANG.values(misjudged.YANG.given(simulated, points, state), state)
    np.testing.assert_array_equal(simulated.signals[int(values["chosen_x"])], values["trace"])
    assert (values["listed"], values["chosen_y"]) == ("D3", 0)
    assert values["verdict"] == "is interictal, but was called ictal"
    assert np.flatnonzero(~np.isnan(values["wrong_y"])).tolist() == [2]
