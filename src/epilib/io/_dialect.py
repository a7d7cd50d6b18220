"""Work out from its first lines how a table of samples is written."""

import math
import re
import warnings
from dataclasses import dataclass
from pathlib import Path
from statistics import median_high

from epilib.io._source import microvolts_in
from epilib.io._text import SPREADSHEET_ERROR, is_comment, split_cells, to_number
from epilib.io._time_column import SECONDS, is_time

Line = tuple[int, str]

CLOCK = re.compile(r"(?:\S+[ T])?(\d{1,2}):(\d\d):(\d\d(?:[.,]\d+)?)(?:Z|[+-]\d\d:?\d\d)?")
_MISSING = {"", "nan", "na", "n/a", "null", "none", "inf", "-inf", "-", "?"}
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
        # One column has no separator, and is given one that does not occur.
        return ";" if all(_is_value(line.strip()) for line in body) else None
    if any('"' in line for line in body):
        return ","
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
    if not values:
        return ","
    above = texts[: texts.index(values[0])]
    if above and len(split_cells(above[-1], ",")) > 1:
        return ","
    if any("," not in text or re.search(r",0\d|^-0,|,\d+[eE]", text) for text in values):
        return ";"
    if any(not re.fullmatch(r"[+-]?\d+,\d+", text) for text in texts[len(above) :]):
        return ","
    # One name above, or many signs before the comma and none after it.
    named = above and " " not in split_unit(above[-1])[0].removeprefix("EEG ")
    if named or sum(text.startswith("-") for text in values) >= 10:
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


def _header_cells(line: str, delimiter: str | None, width: int) -> list[str]:
    line = line.lstrip("#%/ ")
    if delimiter is None and len(line.split()) > width:
        return re.findall(r"(?:EEG )?\S+(?: [(\[]\S+[)\]])?", line.replace('"', ""))
    cells = [cell.strip("'") for cell in split_cells(line, delimiter)]
    while len(cells) > width and not cells[-1]:
        cells.pop()
    return cells


def _headings(above: list[str], delimiter: str | None, width: int) -> tuple[list[str], list[str]]:
    """Return the names and units in the lines above the samples; no names if they are a title."""
    rows = [_header_cells(line, delimiter, width) for line in above[-2:]]
    units = [""] * width
    if rows and len(rows[-1]) == width:
        stated = [cell.strip("()[]- ") for cell in rows[-1]]
        if any(map(microvolts_in, stated)) and all(not u or _is_unit(u) for u in stated):
            units = stated
            rows.pop()
    headings = rows[-1] if rows else []
    if len(headings) == width - 1 and above and above[-1].startswith('"'):
        headings.insert(0, "")  # R leaves its column of row numbers without a heading
    padded_title = width > 1 and not any(headings[1:])
    if len(headings) != width or padded_title:
        return [], units
    split = [split_unit(heading) for heading in headings]
    return [name for name, _ in split], [a or b for (_, a), b in zip(split, units, strict=True)]


def _first_samples(rows: list[list[str]]) -> int | None:
    """Return the first row of samples. One with a bad cell must not pass for a header."""
    counts = [sum(map(_is_value, row)) for row in rows]
    usual = median_high(counts[len(counts) // 2 :])
    if usual == 0:
        return None
    first = next(i for i, count in enumerate(counts) if count >= usual)
    while first > 0 and len(row := rows[first - 1]) == len(rows[first]):
        count = counts[first - 1]
        gaps = sum(c.lower() in _MISSING or bool(SPREADSHEET_ERROR.match(c)) for c in row)
        if (2 * count < usual and count + gaps < len(row)) or is_time(split_unit(row[0])[0]):
            break
        first -= 1
    return first


def _stated_rate(lines: list[str]) -> float | None:
    stated = next(filter(None, map(_RATE.search, lines)), None)
    if stated is None or re.fullmatch(r"\d+,\d{3}", stated[1]):
        return None
    return float(stated[1].replace(",", ".")) * (1000 if stated[2] else 1)


def sniff(path: Path, lines: list[Line]) -> Dialect:
    """Describe the table that starts with ``lines``."""
    kept = [line for line in lines if not _RATE.search(line[1][:_GLANCE])]
    content = [line for line in kept if not is_comment(line[1])]
    if not content:
        raise ValueError(f"{path} holds no rows of numbers" + (" near its start" if lines else ""))
    delimiter = _delimiter(path, content)
    rows = [split_cells(text, delimiter) for _, text in content]
    glances = [row[:_GLANCE] for row in rows]
    first = _first_samples(glances)
    if first is None:
        number, text = content[-1]
        raise ValueError(f"{path} is not a table of numbers: line {number} is {text[:60]!r}")
    # Separators at the end of every line add no column.
    width = max(i + 1 for row in rows[first : first + 3] for i, cell in enumerate(row) if cell)
    if first and len(rows[first - 1]) == len(rows[first]) and rows[first - 1][-1]:
        width = len(rows[first])  # unless the header names it

    above = [text for number, text in kept if number < content[first][0]]
    names, units = _headings([text for text in above if not is_comment(text)], delimiter, width)
    if not names and not any(units):  # NumPy writes its header as a comment
        names, units = _headings(above[-1:], delimiter, width)
    # Unless told otherwise, pandas heads the columns 0, 1, 2 and so on.
    heads = [cell for cell in rows[first] if cell]
    counted = len(heads) > 1 and heads == [str(i) for i in range(len(heads))]
    if counted and not names and first + 1 < len(rows):
        first += 1
        warnings.warn(f"{path}: its first row, 0, 1, …, is taken as a header", stacklevel=2)
    decimal = _decimal(path, glances[first:], delimiter)
    fs = _stated_rate([text for number, text in lines if number < content[first][0]])
    first_line = content[first][0]
    return Dialect(delimiter, decimal, first_line, names or [""] * width, units, bool(names), fs)
