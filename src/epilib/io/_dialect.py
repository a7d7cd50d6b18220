"""Work out from its first lines how a table of samples is written."""

import math
import re
from dataclasses import dataclass
from pathlib import Path

from epilib.io._source import microvolts_in
from epilib.io._text import split_cells, to_number

Line = tuple[int, str]

CLOCK = re.compile(r"(?:\S+[ T])?(\d{1,2}):(\d\d):(\d\d(?:[.,]\d+)?)(?:Z|[+-]\d\d:?\d\d)?")
SECONDS = {"s": 1.0, "sec": 1.0, "secs": 1.0, "seconds": 1.0, "ms": 1e-3, "msec": 1e-3}
SECONDS |= {"milliseconds": 1e-3, "us": 1e-6, "µs": 1e-6, "μs": 1e-6, "ns": 1e-9, "min": 60.0}
_MISSING = {"", "nan", "na", "n/a", "#n/a", "null", "none", "inf", "-inf", "-", "?"}
_RATE = re.compile(
    r"\b(?:sampl(?:e|ing)[ _]?(?:rate|freq(?:uency)?)|fs|sfreq|srate)(?: ?[(\[]hz[)\]])?"
    r"[\s:=,;\"]+(\d+(?:[.,]\d+)?)\s*(khz)?",
    re.IGNORECASE,
)
# Enough of a line to tell its style, however long it is.
_GLANCE = 4000


@dataclass(frozen=True)
class Dialect:
    """The separators of a table, its headings, and the line on which its samples begin."""

    delimiter: str | None
    decimal: str
    first_line: int
    names: list[str]
    units: list[str]
    has_header: bool
    fs: float | None


def is_comment(line: str) -> bool:
    """Tell whether a line is a remark. A spreadsheet's ``#N/A`` is a missing value instead."""
    return line.lstrip(' "').startswith(("#", "%", "//")) and not re.match(r"#[A-Z/0]+[!?A]", line)


def _is_value(cell: str) -> bool:
    numeric = any(math.isfinite(to_number(cell, mark)) for mark in ".,")
    return numeric or CLOCK.fullmatch(cell) is not None


def _delimiter(path: Path, lines: list[Line]) -> str | None:
    """Choose the separator of the last lines, which are past any title."""
    body = [line[:_GLANCE] for _, line in lines[len(lines) // 2 :]]
    bare = [re.sub(r'"[^"]*"', "0", line).strip(" ") for line in body]
    for delimiter in "\t;|":
        if 2 * sum(delimiter in line for line in bare) > len(bare):
            return delimiter
    if not any("," in line for line in bare):
        return ";" if all(_is_value(line.strip()) for line in body) else None
    spaced = [line.split() for line in bare]
    if not all(_is_value(cell) and not cell.endswith(",") for row in spaced for cell in row):
        return ","
    if any(len(row) > 1 for row in spaced):
        return None
    return _one_column_or_two(path, lines)


def _one_column_or_two(path: Path, lines: list[Line]) -> str:
    """Decide whether lines such as ``12,5`` hold one number or two."""
    texts = [line.strip() for _, line in lines]
    values = [text for text in texts if _is_value(text)]
    above = texts[: texts.index(values[0])]
    if above and len(split_cells(above[-1], ",")) > 1:
        return ","
    if any("," not in text or re.search(r",0\d|^-0,", text) for text in values):
        return ";"
    if any(not re.fullmatch(r"[+-]?\d+,\d+([eE][+-]\d+)?", text) for text in texts[len(above) :]):
        return ","
    if above or any("e" in text.lower() for text in values):
        return ";"
    raise ValueError(
        f"{path}: {values[0]!r} may be one number with a decimal comma, or two numbers. "
        "Add a first line that names the columns, such as 'C3' or 'C3,C4'"
    )


def _decimal(path: Path, rows: list[list[str]], delimiter: str | None) -> str:
    """Choose the decimal mark from the cells that can be read in one way only."""
    cells = [cell for row in rows for cell in row if _is_value(cell) and ":" not in cell]
    votes = dict.fromkeys(".,", 0)
    doubtful = []
    for cell in cells:
        point, comma = to_number(cell, "."), to_number(cell, ",")
        if math.isnan(point) != math.isnan(comma):
            votes["," if math.isnan(point) else "."] += 1
        elif point != comma:
            doubtful.append(cell)
    if any(votes.values()):
        return max(votes, key=lambda mark: votes[mark])
    if not doubtful:
        return "."
    # Only cells such as 1,234 are left. Among whole numbers, they may well be thousands.
    mark = "," if "," in doubtful[0] else "."
    if len(doubtful) < len(cells) and (mark == "," or delimiter == ";"):
        raise ValueError(
            f"{path}: the {mark!r} in {doubtful[0]!r} may mark decimals or thousands. "
            "Save the file without thousands separators"
        )
    return mark


def _is_unit(text: str) -> bool:
    return microvolts_in(text) is not None or text.lower() in SECONDS


def split_unit(heading: str) -> tuple[str, str]:
    """Split a heading such as ``C3 (mV)``, ``C3 [uV]`` or ``time_ms`` into name and unit."""
    match = re.fullmatch(r"(.*?)\s*[(\[]\s*(?:in )?([^()\[\]]*?)\s*[)\]]", heading)
    match = match or re.fullmatch(r"(.+?)(?: in |\s*[_/ ]\s*)([^_/ ]+)", heading)
    if match and _is_unit(match[2]):
        return match[1], match[2]
    return heading, ""


def _headings(above: list[str], delimiter: str | None, width: int) -> tuple[list[str], list[str]]:
    """Return the names and units in the lines above the samples; none if they are a title."""
    rows = []
    for line in above[-2:]:
        line = line.lstrip("#%/ ")
        if delimiter is None:  # keep "C3 (uV)" and "EEG C3" in one piece
            line = (
                re.sub(r"(?<=[^\s)\]]) (?=[(\[])|(?<=\bEEG) (?=\S)", "", line)
                if len(line.split()) > width
                else line
            )
        row = [cell.strip("'") for cell in split_cells(line, delimiter)]
        while len(row) > width and not row[-1]:
            row.pop()
        rows.append(row)
    units = [""] * width
    if rows and len(rows[-1]) == width:
        stated = [cell.strip("()[] ") for cell in rows[-1]]
        if any(map(microvolts_in, stated)) and all(not u or _is_unit(u) for u in stated):
            units = stated
            rows.pop()
    if rows and len(rows[-1]) == width - 1 > 0 and not is_comment(above[-1]) and width > 2:
        rows[-1].insert(0, "")  # R leaves its column of row numbers without a heading
    if not rows or len(rows[-1]) != width or _RATE.search(above[-1]):
        return [], units
    split = [split_unit(heading) for heading in rows[-1]]
    return [name for name, _ in split], [a or b for (_, a), b in zip(split, units, strict=True)]


def sniff(path: Path, lines: list[Line]) -> Dialect:
    """Describe the table that starts with ``lines``."""
    content = [line for line in lines if not is_comment(line[1])]
    numeric = [line for line in content if re.search(r"(?<![^\W\d])\d", line[1][:_GLANCE])]
    if not numeric:
        raise ValueError(f"{path} holds no rows of numbers" + (" near its start" if lines else ""))
    delimiter = _delimiter(path, numeric)
    rows = [split_cells(text, delimiter) for _, text in content]
    counts = [sum(map(_is_value, row[:_GLANCE])) for row in rows]
    usual = sorted(counts[len(counts) // 2 :])[len(counts[len(counts) // 2 :]) // 2]
    if usual == 0:
        number, text = content[-1]
        raise ValueError(f"{path} is not a table of numbers: line {number} is {text[:60]!r}")

    def holds_samples(i: int) -> bool:
        gaps = sum(cell.lower() in _MISSING for cell in rows[i][:_GLANCE])
        words = len(rows[i][:_GLANCE]) - counts[i] - gaps
        if _RATE.search(content[i][1][:_GLANCE]):
            return False
        return counts[i] >= usual or 2 * counts[i] > usual or words == 0

    first = next(filter(holds_samples, range(len(rows))), None)
    if first is None:
        raise ValueError(f"{path} holds no rows of numbers")
    width = max(len(row) for row in rows[first : first + 3])
    # Unless told otherwise, pandas heads the columns 0, 1, 2 and so on.
    heads = [cell for cell in rows[first] if cell]
    if len(heads) > 1 and heads == [str(i) for i in range(len(heads))] and first + 1 < len(rows):
        first += 1
        above = []
    else:
        above = [text for number, text in lines if number < content[first][0]]
    plain = [text for text in above if not is_comment(text)]
    names, units = _headings(plain, delimiter, width)
    if not names and not any(units):
        names, units = _headings(above, delimiter, width)
    stated = next(filter(None, map(_RATE.search, above)), None)
    fs = None
    if stated and not re.fullmatch(r"\d+,\d{3}", stated[1]):
        fs = float(stated[1].replace(",", ".")) * (1000 if stated[2] else 1)
    decimal = _decimal(path, [row[:_GLANCE] for row in rows[first:]], delimiter)
    return Dialect(
        delimiter, decimal, content[first][0], names or [""] * width, units, bool(names), fs
    )
