"""Tables with a short labelled segment in each row, as used to teach machine learning."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import groupby
from pathlib import Path
from typing import NamedTuple

import numpy as np

from epilib._types import Floats
from epilib.io._limits import MAX_VALUES
from epilib.io._roles import words_of
from epilib.io._tables._dialect import Dialect, Line
from epilib.io._tables._table import cells_of, read_blocks
from epilib.io._text import is_comment, to_number

_CHANNEL = re.compile(r".*(ch|chan|channel|electrode|lead|sensor)|e|c|a|eeg|exg|ecog|seeg|feat\w*")
_LABEL = re.compile(
    r"(class |seizure )?(labels?|class|type)|y|target|category|(is )?seizure|state|outcome|set"
    r"|diagnosis"
)
_PATIENT = re.compile(r"(patient|subject|participant|person)( id| no| number)?")
_RECORDING = re.compile(r"(recording|record|file|filename|source)( id| name)?")
# Fewer numbered columns than the first are channels. More than the second are rarely so.
_FEWEST, _MANY = 16, 100


@dataclass(frozen=True, eq=False)
class Segments:
    """The rows of a table. ``ids`` and ``patients`` are empty where it has no such column."""

    signals: Floats
    labels: list[str]
    ids: list[str]
    patients: list[str]
    headings: list[str]
    fs: float | None


class _Layout(NamedTuple):
    samples: slice
    label: int | None
    id: int | None
    patient: int | None


def _numbered_run(names: Sequence[str]) -> slice | None:
    """Return the longest run of headings such as X1, X2, X3, unless they name channels."""

    def series(column: int) -> tuple[str, int] | None:
        parts = re.fullmatch(r"(\D*?)[ _.-]?(\d+)", names[column])
        return (parts[1].lower(), int(parts[2]) - column) if parts else None

    runs = [(key, list(run)) for key, run in groupby(range(len(names)), series) if key]
    (prefix, _), run = max(runs, key=lambda found: len(found[1]), default=(("", 0), []))
    return (
        slice(run[0], run[-1] + 1)
        if len(run) >= _FEWEST and not _CHANNEL.fullmatch(prefix)
        else None
    )


def _layout(dialect: Dialect) -> _Layout | None:
    names = dialect.names
    samples = _numbered_run(names)
    if samples is None:
        return None
    others = {
        i: words_of(names[i]) for i in (*range(samples.start), *range(samples.stop, len(names)))
    }

    def take(pattern: re.Pattern[str]) -> int | None:
        column = next((i for i, words in others.items() if pattern.fullmatch(words)), None)
        if column is not None:
            del others[column]
        return column

    label, patient, source = take(_LABEL), take(_PATIENT), take(_RECORDING)
    if source is None:
        source = max((i for i in others if i < samples.start), default=None)
    return _Layout(samples, label, source, patient)


def _samples(cells: list[str], decimal: str) -> Floats:
    try:
        if decimal == ".":
            return np.array(cells, dtype=np.float64)
    except ValueError:
        pass
    return np.array([to_number(cell, decimal) for cell in cells])


def refuse_segments(path: Path, dialect: Dialect, head: list[Line]) -> None:
    """Refuse to read as one recording a table in which time runs along the rows."""
    layout = _layout(dialect)
    if layout is None:
        return
    rows = [cells_of(path, line, dialect) for line in head if not is_comment(line[1])]
    block = np.nan_to_num([_samples(row[layout.samples], dialect.decimal) for row in rows])
    count = block.shape[1]
    # A signal changes less from one sample to the next than from one channel or segment to another.
    along = np.abs(np.diff(block, axis=1)).mean()
    down = np.abs(np.diff(block, axis=0)).mean() if len(block) > 1 else np.inf
    if layout.label is not None and (along < 0.7 * down or (count >= _MANY and len(rows) < count)):
        raise ValueError(
            f"{path} is not one recording, but a table with a labelled segment of {count} samples "
            "in each row. Use it as a corpus: epilib.datasets.open_corpus(FILE), or "
            "epilib evaluate PAPER FILE"
        )
    if count >= _MANY and (layout.label is not None or along < 0.5 * down):
        raise ValueError(
            f"{path} may hold {count} channels, or a segment of {count} samples in each row. Head "
            "channels ch1, ch2 and so on. Give segments a column 'label', and use the table as a "
            "corpus, with epilib.datasets.open_corpus or epilib evaluate"
        )


def holds_segments(path: Path) -> bool:
    """Tell from its headings whether a file can be read as a table of labelled segments."""
    try:
        layout = _layout(read_blocks(path)[0])
    except (ValueError, OSError):
        return False
    return layout is not None and layout.label is not None


def read_segments(path: Path) -> Segments:
    """Read a table of labelled segments. It is remembered, as each row is asked for in turn."""
    stat = path.stat()
    return _read_segments(path, (stat.st_size, stat.st_mtime_ns))


@lru_cache(maxsize=2)
def _read_segments(path: Path, version: tuple[int, int]) -> Segments:
    dialect, blocks = read_blocks(path)
    layout = _layout(dialect)
    if layout is None or layout.label is None:
        raise ValueError(
            f"{path} is not a table of labelled segments: it needs headings such as X1, X2, … "
            "for the samples, and a column called 'label', 'class' or 'y'"
        )
    signals: list[Floats] = []
    labels: list[str] = []
    ids: list[str] = []
    patients: list[str] = []
    for block in blocks:
        for line in block:
            if is_comment(line[1]):
                continue
            cells = cells_of(path, line, dialect)
            signals.append(_samples(cells[layout.samples], dialect.decimal))
            labels.append(re.sub(r"(?<=\d)[.,]0+$", "", cells[layout.label]))
            for column, texts in ((layout.id, ids), (layout.patient, patients)):
                if column is not None:
                    texts.append(cells[column])
        if signals and len(signals) * len(signals[0]) > MAX_VALUES:
            raise ValueError(f"{path} holds more samples than the limit of {MAX_VALUES:,}")
    return Segments(np.array(signals), labels, ids, patients, dialect.names, dialect.fs)
