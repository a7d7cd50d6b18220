"""An explorer as ipywidgets, computing live in a kernel."""

import base64
import math
from collections.abc import Callable
from functools import lru_cache
from html import escape
from types import ModuleType
from typing import Any

from epilib.datasets import Bonn, load_bonn
from epilib.viz._controls import Choice, Control, Range, Slider, is_shown
from epilib.viz._explorer import Explorer, get_explorer
from epilib.viz._paint import time_span

_STEPS = 1000  # of a real parameter's slider; any value can be typed beside it
_STYLE = {"style": {"description_width": "initial"}}
_LOOK = _STYLE | {"layout": {"width": "340px", "margin": "2px 24px 2px 0"}}


def _count(widgets: ModuleType, control: Range) -> tuple[Any, Any]:
    """Return a box with a logarithmic slider of whole numbers, and the field with its value."""
    shift = 1 - control.low  # a count may start at zero
    ends = {"min": control.low, "max": control.high}
    field = widgets.BoundedIntText(control.start, **ends, layout={"width": "70px"})
    top = math.log10(control.high + shift)
    slider = widgets.FloatLogSlider(
        min=0, max=top, step=top / 100, description=control.label, readout=False, **_STYLE
    )
    widgets.link(
        (field, "value"), (slider, "value"), (lambda n: n + shift, lambda v: round(v - shift))
    )
    parts = [slider, field]
    if control.play:
        parts.append(widgets.Play(value=control.start, interval=400, show_repeat=False, **ends))
        widgets.link((field, "value"), (parts[-1], "value"))
    return widgets.HBox(parts, layout={"margin": _LOOK["layout"]["margin"]}), field


def _widget(widgets: ModuleType, control: Control) -> tuple[Any, Any]:
    """Return what to show for a control, and the widget that holds its value."""
    common = {"value": control.start, "description": control.label} | _LOOK
    if isinstance(control, Choice):
        kind = widgets.SelectionSlider if isinstance(control, Slider) else widgets.Dropdown
        widget = kind(options=list(zip(control.texts, control.values, strict=True)), **common)
    elif control.whole and control.log:
        return _count(widgets, control)
    elif control.whole:
        widget = widgets.IntSlider(min=control.low, max=control.high, **common)
    else:
        kind = widgets.FloatLogSlider if control.log else widgets.FloatSlider
        low, high = (math.log10(e) if control.log else e for e in (control.low, control.high))
        step = 10 ** math.ceil(math.log10((high - low) / _STEPS))
        widget = kind(min=low, max=high, step=step, readout_format=".3r", **common)
    return widget, widget


def _another_value(control: Control) -> Any:
    if isinstance(control, Range):
        return control.high if control.start == control.low else control.low
    return next((value for value in control.values if value != control.start), control.start)


def _reporting(message: Any, action: Callable[[], None]) -> Callable[[object], None]:
    def callback(change: object) -> None:
        try:
            action()
        except Exception as error:
            message.value = f"<b>This state failed:</b> {escape(repr(error))}"
            raise
        message.value = ""

    return callback


def build_widget(explorer: Explorer, data: Bonn) -> Any:
    """Return a box of the controls, a line for errors and the picture."""
    try:
        import ipywidgets as widgets
    except ImportError:
        raise ImportError("Explorers need ipywidgets: install epilib's notebooks extra") from None

    explorer = explorer.fitted(data)
    calculate, controls = explorer.calculator(data), explorer.controls
    values_of = lru_cache(4)(lambda *row: calculate(dict(zip(controls, row, strict=True))))
    made = {name: _widget(widgets, control) for name, control in controls.items()}
    picture, message = widgets.Image(), widgets.HTML()
    picture.layout.width, picture.layout.max_width = "100%", "820px"
    stretch = widgets.FloatRangeSlider(description="Time (s)", step=0.01, **_LOOK)
    zooms = any(panel.x.zoom for column in explorer.layout for panel in column)
    suggested: list[tuple[float, ...]] = []

    @lru_cache(64)
    def draw(row: tuple[Any, ...], view: tuple[float, float] | None) -> bytes:
        return explorer.picture(values_of(*row), data.simulated, view)

    def redraw() -> None:
        state = {name: holder.value for name, (_, holder) in made.items()}
        for name, (shown, _) in made.items():
            shown.layout.display = None if is_shown(controls[name], state) else "none"
        row, view = tuple(state.values()), None
        if zooms:
            # The reader's stretch of time stays until the explorer suggests another.
            span = time_span(values_of(*row))
            first, last = values_of(*row).get("view", span)
            if suggested != [(*span, first, last)]:
                suggested[:] = [(*span, first, last)]
                with stretch.hold_trait_notifications():
                    stretch.min, stretch.max, stretch.value = *span, (first, last)
            view = stretch.value[0], max(stretch.value[1], stretch.value[0] + 0.05)
        picture.value = draw(row, view)

    callback = _reporting(message, redraw)
    callback(None)
    stretch.observe(callback, "value")
    for _, holder in made.values():
        holder.observe(callback, "value")
    # Nobody moves a slider under papermill or nbval, and Jupyter only logs what a callback raises
    # later. One move now makes a broken callback fail the cell.
    name, control = next(iter(controls.items()))
    made[name][1].value = _another_value(control)
    made[name][1].value = control.start
    boxes = [shown for shown, _ in made.values()] + [stretch] * zooms
    return widgets.VBox([widgets.HBox(boxes, layout={"flex_flow": "wrap"}), message, picture])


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
