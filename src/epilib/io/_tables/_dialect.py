"""Work out from its first lines how a table of samples is written."""

import math
import re
import warnings
from collections import Counter
from dataclasses import dataclass
from pathlib import Path
from statistics import median_high

from epilib.io._roles import is_signal
from epilib.io._source import microvolts_in
from epilib.io._tables._spellings import clock_seconds, is_time, is_unit, seconds_in, split_unit
from epilib.io._text import SPREADSHEET_ERROR, is_comment, split_cells, to_number

Line = tuple[int, str]

_MISSING = {"", "nan", "na", "n/a", "null", "none", "inf", "-inf", "-", "?"}
_RATE = re.compile(
    r"\b(?:sampl(?:e|ing)[ _]?(?:rate|freq(?:uency)?)|sampling(?=:)|fs|sfreq|srate)"
    r"(?: ?[(\[]hz[)\]])?[\s:=,;\"]+(?:eeg_)?(\d+(?:[.,]\d+)?)\s*(khz)?",
    re.IGNORECASE,
)
_INTERVAL = re.compile(
    r"\bsampl(?:e|ing)[ _]?(?:interval|period)[\s:=]+(\d+(?:\.\d+)? ?[^\W\d]+)", re.IGNORECASE
)
_RATE_IN_HEADING = re.compile(r"\btime\W*(\d+(?:\.\d+)?) ?hz", re.IGNORECASE)  # OpenViBE's
_DATE = re.compile(r"\d+[-/.]\d+[-/.]\d+")
_MANY_NUMBERS = 8  # rising by one from column to column, to be headings
# Enough of a line to tell its style, however long it is.
_GLANCE = 4000


@dataclass(frozen=True)
class Dialect:
    """The separators of a table, its headings, and the line on which its samples begin.

    ``has_index`` says that the first column labels the rows, as pandas writes it. ``filled`` are
    the columns in which most of the first rows have a value.
    """

    delimiter: str | None
    decimal: str
    first_line: int
    names: list[str]
    units: list[str]
    has_header: bool
    has_index: bool
    filled: frozenset[int]
    fs: float | None


def _is_value(cell: str) -> bool:
    numeric = any(math.isfinite(to_number(cell, mark)) for mark in ".,")
    return numeric or clock_seconds(cell) is not None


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
    cells = [
        cell for row in rows for cell in row if _is_value(cell) and clock_seconds(cell) is None
    ]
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
        # Under a row of names, the units of times and of other sensors may be spelt in any way.
        under_names = len(rows) == 2 and len(rows[0]) == width and all(rows[0][1:])
        has_voltage = any(map(microvolts_in, stated))
        only_units = any(stated) and all(not unit or is_unit(unit) for unit in stated)
        if (has_voltage and only_units) or (under_names and (has_voltage or only_units)):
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


def _belongs_to_samples(row: list[str], below: list[str], usual: int) -> bool:
    """Tell whether a row with too few values is one of samples with bad cells, or of an event."""
    if is_time(split_unit(row[0])[0]) or any(microvolts_in(c.strip("'()[]")) for c in row):
        return False
    count = sum(map(_is_value, row))
    gaps = sum(c.lower() in _MISSING or bool(SPREADSHEET_ERROR.match(c)) for c in row)
    if _is_value(row[0]) and gaps and count + gaps == len(row) - 1 and len(row) >= len(below):
        return True  # a time, no samples and a remark
    return len(row) == len(below) and (2 * count >= usual or count + gaps == len(row))


def _first_samples(rows: list[list[str]]) -> int | None:
    """Return the first row of samples. One with a bad cell must not pass for a header."""
    counts = [sum(map(_is_value, row)) for row in rows]
    usual = median_high(counts[len(counts) // 2 :])
    if usual == 0:
        return None
    first = next(i for i, count in enumerate(counts) if count >= usual)
    below = rows[first]
    while first > 0 and _belongs_to_samples(rows[first - 1], below, usual):
        first -= 1
    return first


def _counts_columns(row: list[str]) -> bool:
    """Tell whether a row is the header 0, 1, 2, … that pandas writes unless told otherwise."""
    numbers = [cell for cell in row if _is_value(cell)]
    if any(cell and not _is_value(cell) for cell in row):  # beside a heading such as "label"
        first = int(numbers[:1] == ["1"])
        return len(numbers) >= _MANY_NUMBERS and numbers == _digits(first, len(numbers))
    return (
        len(row) > 1
        and bool(numbers)
        and numbers == _digits(0, len(numbers))
        and (len(numbers) > 1 or not row[0])
    )


def _digits(first: int, count: int) -> list[str]:
    return [str(i) for i in range(first, first + count)]


def _width(rows: list[list[str]], first: int) -> int:
    """Count the columns. Separators at the end of every line add none, unless it has a heading."""
    width = max(i + 1 for row in rows[first : first + 3] for i, cell in enumerate(row) if cell)
    header = rows[first - 1] if first else []
    if header and header[-1] and len(header) > width:
        # Some programs write the cell for a remark only in the rows that have one.
        optional = not any(map(is_signal, header[width:])) and is_time(header[0])
        if optional or len(header) == len(rows[first]):
            return len(header)
    return width


def _stated_rate(lines: list[str]) -> float | None:
    text = "\n".join(line[:_GLANCE] for line in lines)
    if (interval := _INTERVAL.search(text)) and (seconds := seconds_in(interval[1])):
        return round(1 / seconds, 9)
    if heading := _RATE_IN_HEADING.search(text):
        return float(heading[1])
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
    width = _width(rows, first)

    above = [text for number, text in kept if number < content[first][0]]
    titles = [text for text in above if not is_comment(text)]
    names, units = _headings(titles, delimiter, width)
    if not names and not any(units):  # NumPy writes its header as a comment
        names, units = _headings(above[-1:], delimiter, width)
    if not names and delimiter is None and _DATE.fullmatch(rows[first][0]):
        names, units = _headings(titles, delimiter, width - 1)  # one heading for date and time
        names, units = names and ["date", *names], ["", *units]
    has_index = len(names) > 1 and not names[0]
    if not names and first + 1 < len(rows) and _counts_columns(header := rows[first]):
        first, has_index = first + 1, not header[0]
        if any(cell and not _is_value(cell) for cell in header):
            names = (header + [""] * width)[:width]
        else:
            warnings.warn(f"{path}: its first row, 0, 1, …, is taken as a header", stacklevel=2)
    body = glances[first:]
    uses = Counter(i for row in body for i, cell in enumerate(row) if cell)
    return Dialect(
        delimiter=delimiter,
        decimal=_decimal(path, body, delimiter),
        first_line=content[first][0],
        names=names or [""] * width,
        units=units,
        has_header=bool(names),
        has_index=has_index,
        filled=frozenset(i for i, count in uses.items() if 2 * count > len(body)),
        fs=_stated_rate([text for number, text in lines if number < content[first][0]]),
    )
