"""How a chapter's results reach its prose."""

import re
from dataclasses import dataclass
from html import escape

import pandas as pd

_HIDDEN = "application/papermill.record/"  # MyST-NB's prefix for a glued value
_MARKUP = re.compile(r"[\\`*\[\]<$|&~]")


def _markdown_row(cells: list[object]) -> str:
    texts = ("" if pd.isna(cell) else " ".join(str(cell).split()) for cell in cells)
    return "| " + " | ".join(_MARKUP.sub(r"\\\g<0>", text) for text in texts) + " |"


def _markdown_table(table: pd.DataFrame) -> str:
    if not pd.api.types.is_integer_dtype(table.index) or table.index.name:
        table = table.reset_index(names=[name or " " for name in table.index.names])
    rules = ["--:" if pd.api.types.is_numeric_dtype(kind) else ":--" for kind in table.dtypes]
    rows = [table.columns, rules, *table.itertuples(index=False)]
    return "\n".join(_markdown_row(list(row)) for row in rows)


@dataclass(repr=False)
class _Listing:
    """The values of this run, which differ from the prose's once a reader changes something."""

    texts: dict[str, str]

    def __repr__(self) -> str:
        return "\n".join(f"{name} = {text}" for name, text in self.texts.items())

    def _repr_html_(self) -> str:
        summary = "<summary><small>This run's values for the text</small></summary>"
        return f"<details>{summary}<pre>\n{escape(repr(self), quote=False)}\n</pre></details>"


def glue(**values: str | int | pd.DataFrame) -> None:
    """Hand results to the prose, into which ``make reproduce`` writes them.

    The prose marks their places as ``<span data-value="name"></span>``, or with a ``div`` for a
    table. MyST's ``glue:text`` role reads them too. They are also listed, folded in a notebook.

    Parameters
    ----------
    **values : str, int or DataFrame
        Format a float and round a table yourself, so that they show the digits that you mean.
    """
    from IPython.display import display

    texts = {}
    for name, value in values.items():
        if isinstance(value, float):
            raise ValueError(f"{name} must be formatted as text, got the float {value!r}")
        texts[name] = _markdown_table(value) if isinstance(value, pd.DataFrame) else str(value)
    for name, text in texts.items():
        # Quoted, or MyST-NB would read "+1.00" as a number and show 1.0. The empty HTML is for
        # viewers that complain of an output with nothing that they can show.
        bundle = {f"{_HIDDEN}text/plain": repr(text), "text/html": ""}
        display(bundle, raw=True, metadata={"scrapbook": {"name": name, "mime_prefix": _HIDDEN}})
    display(_Listing(texts))
