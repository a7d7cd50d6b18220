import numpy as np
import pandas as pd
import pytest
from matplotlib.figure import Figure
from sklearn.neighbors import KNeighborsClassifier

from epilib import viz
from epilib.decompose import itd

COMPARISON = pd.DataFrame(
    {"paper": "p", "table": ["T1", "T2"], "row": ["<script>", "b"], "metric": "accuracy"}
    | {"published": 99.0, "ours": [98.5, np.nan], "low": [98, np.nan], "high": [99, np.nan]}
    | {"unit": "%", "verdict": ["reproduced", "not run"], "note": ["", "No <data>."]}
)


@pytest.fixture
def ax():
    return Figure().subplots()


def test_modes_are_stacked_under_their_signal(ax):
    x = np.random.default_rng(0).standard_normal(400)
    viz.plot_modes(itd(x, 2), 100, name="PRC", colour="ictal", seconds=(1, 2), ax=ax)
    assert [t.get_text() for t in ax.get_yticklabels()] == ["signal", "PRC 1", "PRC 2", "residual"]
    assert ax.lines[1].get_color() == viz.COLOURS["E"]
    assert ax.lines[0].get_xdata()[0] == 1
    assert np.corrcoef(ax.lines[0].get_ydata(), x[100:200])[0, 1] == pytest.approx(1)


def test_a_class_keeps_its_colour_whatever_its_place(ax):
    X, y = np.array([[0.0, 0], [1, 1]]), [0, 1]
    viz.plot_boundary(KNeighborsClassifier(1).fit(X, y), X, y, names=["E", "CD"], ax=ax)
    assert [line.get_color() for line in ax.lines] == [viz.COLOURS[k] for k in ("ictal", "C")]


def test_a_table_escapes_text_and_offers_csv():
    bundle = viz.comparison_table(COMPARISON)._repr_mimebundle_()
    assert "&lt;script&gt;" in bundle["text/html"] and "No &lt;data&gt;." in bundle["text/html"]
    assert "98.00 to 99.00" in bundle["text/html"]
    assert bundle["text/csv"].splitlines()[1].startswith("p,T1,<script>,accuracy,99,98.5,98,99")
    with pytest.raises(ValueError, match="among T1, T2"):
        viz.comparison_table(COMPARISON, "T3")


def test_verdict_bars_are_shares(ax):
    viz.plot_verdicts(COMPARISON, ax=ax)
    assert [bar.get_width() for bar in ax.patches] == [50, 0, 0, 50]
