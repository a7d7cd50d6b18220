"""An explorer as ipywidgets, computing live in a kernel."""

import base64
from functools import lru_cache
from html import escape
from typing import Any

from epilib.datasets import Bonn, load_bonn
from epilib.viz._explorer import Explorer, Slider, get_explorer


def build_widget(explorer: Explorer, data: Bonn) -> Any:
    """Return a box of the controls, a line for errors and the picture."""
    try:
        import ipywidgets as widgets
    except ImportError:
        raise ImportError("Explorers need ipywidgets: install epilib's notebooks extra") from None

    render = lru_cache(256)(explorer.renderer(data))
    picture = widgets.Image(value=render(explorer.start))
    picture.layout.width, picture.layout.max_width = "100%", "820px"
    message = widgets.HTML()
    controls = [
        (widgets.SelectionSlider if isinstance(control, Slider) else widgets.Dropdown)(
            options=control.texts,
            index=control.start,
            description=control.label,
            style={"description_width": "initial"},
            layout={"width": "340px", "margin": "2px 24px 2px 0"},
        )
        for control in explorer.controls.values()
    ]

    def redraw(change: object) -> None:
        try:
            picture.value = render(tuple(control.index for control in controls))
        except Exception as error:
            message.value = f"<b>This state failed:</b> {escape(repr(error))}"
            raise
        message.value = ""

    for control in controls:
        control.observe(redraw, "index")
        # Nobody moves a slider under papermill or nbval, and Jupyter only logs what a callback
        # raises later. One move now makes a broken callback fail the cell.
        start = control.index
        control.index = (start + 1) % len(control.options)
        control.index = start
    return widgets.VBox([widgets.HBox(controls, layout={"flex_flow": "wrap"}), message, picture])


def explore(name: str, data: Bonn | None = None) -> None:
    """Show one of the book's explorers in a notebook.

    Parameters
    ----------
    name : str
        Such as ``"itd_components"``. An unknown name gives an error that lists them all.
    data : Bonn, optional
        The recordings to explore; by default the real set.
    """
    explorer = get_explorer(name)
    box = build_widget(explorer, load_bonn() if data is None else data)
    from IPython.display import display

    # The picture is what remains where no kernel runs, and the name tells the site what to build.
    bundle = box._repr_mimebundle_() | {
        "image/png": base64.b64encode(box.children[-1].value).decode(),
        "text/plain": f"Explorer {name}: run this cell to get its controls",
    }
    display(bundle, raw=True, metadata={"epilib": {"explorer": name}})
