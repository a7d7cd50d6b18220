import base64

import matplotlib.pyplot as plt
import numpy as np
import pytest
from matplotlib.colors import to_hex
from matplotlib.figure import Figure
from nbformat.v4 import new_code_cell, new_notebook, new_output

from epilib import viz
from epilib.datasets import DataNotFoundError
from epilib.viz._attempt import draw_attempt
from epilib.viz._drawings.head import ELECTRODES, PAIRS
from tools.notebooks import store


@pytest.fixture(autouse=True)
def _close_figures():
    yield
    plt.close("all")


def test_the_montage_has_18_channels_from_front_to_back_with_odd_numbers_on_the_left():
    assert len(set(PAIRS)) == 18 and {name for pair in PAIRS for name in pair} == set(ELECTRODES)
    assert all(ELECTRODES[first][1] > ELECTRODES[second][1] for first, second in PAIRS)
    for name, (x, _) in ELECTRODES.items():
        assert np.sign(x) == (0 if name[-1] == "z" else -1 if int(name[-1]) % 2 else 1)


def test_only_shuffled_folds_share_a_group_between_training_and_test():
    viz.draw_folds()
    leaks = [b for b in plt.gca().patches if to_hex(b.get_fc()).upper() == viz.COLOURS["highlight"]]
    assert leaks and all(bar.get_x() < 4.3 for bar in leaks)


def test_the_network_counts_its_weights():
    viz.draw_network(40, 10, 3)
    assert {"400 weights", "30 weights", "3 outputs"} <= {t.get_text() for t in plt.gca().texts}


def test_a_pipeline_has_a_picture_for_each_stage():
    viz.draw_pipeline(("Modes", "", np.eye(3)), ("Trees", "many", "forest"), ("Class", "", ["A"]))
    modes, _, classes = plt.gca().child_axes
    assert len(modes.lines) == 3 and classes.texts[0].get_text() == "A"
    with pytest.raises(ValueError, match="got 'wood'"):
        viz.draw_pipeline(("Trees", "", "wood"))


def test_an_attempt_shows_the_row_and_part_that_differs_most():
    right, figure = np.zeros((3, 50)), Figure()
    draw_attempt(figure, right + np.array([[0], [2j], [1]]), right + 0j, ())
    assert set(figure.axes[0].lines[1].get_ydata()) == {2}


def test_the_seizure_starts_on_the_right_and_reaches_the_left():
    try:
        viz.draw_seizure(figure := Figure())
    except DataNotFoundError as missing:
        pytest.skip(str(missing))
    before, onset, _, late = (head.collections[0].get_array() for head in figure.axes[1:5])
    assert onset[10:].mean() > 2 * max(onset[:8].mean(), before[10:].mean())
    assert late[:8].mean() > 2 * before[:8].mean()


@pytest.mark.parametrize("draw", [viz.draw_seizure, viz.draw_artefacts])
def test_without_its_data_a_drawing_is_recalled(draw, tmp_path, monkeypatch, capsys):
    shown, picture = [], base64.b64encode(b"stored").decode()
    monkeypatch.setenv("EPILIB_DATA", str(tmp_path))
    monkeypatch.setattr("IPython.display.display", lambda bundle, raw: shown.append(bundle))
    outputs = [new_output("display_data", {"image/png": picture})]
    path = tmp_path / "eeg.ipynb"
    store(new_notebook(cells=[new_code_cell(metadata={"name": "it"}, outputs=outputs)]), path)
    viz.draw_or_recall(draw, str(path), "it")
    viz.draw_or_recall(draw, str(path), "another")
    assert [bundle["image/png"] for bundle in shown] == [picture]
    assert "epilib fetch" in capsys.readouterr().out
