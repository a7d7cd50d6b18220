"""Text as people save it: any usual encoding, line ending and way of writing a number."""

import codecs
import csv
import math
import re
import unicodedata
from collections.abc import Iterator
from pathlib import Path

from epilib.io._limits import MAX_LINE

# UTF-32 comes first, because its little-endian mark starts with that of UTF-16.
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_PLAIN = str.maketrans({"−": "-", "–": "-"} | dict.fromkeys("\ufeff\u200b\u200e\u200f"))
SPREADSHEET_ERROR = re.compile(r"#(N/A|[A-Z/0]+[!?])")
_GROUPED = {
    ".": re.compile(r"[+-]?[1-9]\d{0,2}([,' ’]\d{3})+(\.\d*)?"),
    ",": re.compile(r"[+-]?[1-9]\d{0,2}([.' ’]\d{3})+(,\d*)?"),
}


def _encoding(path: Path) -> str:
    with path.open("rb") as file:
        head = file.read(4096)
    for mark, encoding in _MARKS.items():
        if head.startswith(mark):
            return encoding
    if b"\0" not in head.rstrip(b"\0") and not head.startswith(b"\0"):
        return "utf-8"
    # Without a mark, UTF-16 shows in the zero byte that goes with each ASCII character.
    even, odd = head[0::2].count(0), head[1::2].count(0)
    if max(even, odd) > 0.4 * len(head) and min(even, odd) < 0.02 * len(head):
        encoding = "utf-16-be" if even > odd else "utf-16-le"
        if "\n" in head.decode(encoding, "replace").replace("\r", "\n"):
            return encoding
    raise ValueError(f"{path} is not a text file: it holds binary data")


def read_lines(path: Path) -> Iterator[tuple[int, str]]:
    """Yield the number and text of each line that has more than spaces and separators."""
    encoding = _encoding(path)
    errors = "surrogateescape" if encoding == "utf-8" else "replace"
    with path.open(encoding=encoding, errors=errors) as file:
        for number, line in enumerate(iter(lambda: file.readline(MAX_LINE + 1), ""), start=1):
            if len(line) > MAX_LINE:
                raise ValueError(f"{path}, line {number}: the limit is {MAX_LINE:,} characters")
            if not line.isascii():
                if re.search("[\udc80-\udcff]", line):
                    # Not UTF-8. Numbers are the same in every code page, so only names can suffer.
                    line = line.encode("utf-8", errors).decode("cp1252", "replace")
                line = unicodedata.normalize("NFKC", line).translate(_PLAIN)
            if line.strip(' \t\n,;|"\x1a\0'):
                yield number, line.rstrip("\n\x1a\0")


def is_comment(line: str) -> bool:
    """Tell whether a line is a remark. A spreadsheet's ``#N/A`` is a missing value instead."""
    text = line.lstrip(' "')
    return text.startswith(("#", "%", "//", "```", "sep=")) and not SPREADSHEET_ERROR.match(text)


def split_cells(line: str, delimiter: str | None) -> list[str]:
    """Split a line at ``delimiter``, or at runs of white space if that is None."""
    if '"' not in line:
        return [cell.strip() for cell in line.split(delimiter)]
    if delimiter is None:
        line = line.replace("\t", " ").strip()
    try:
        cells = next(csv.reader([line], delimiter=delimiter or " ", skipinitialspace=True))
    except csv.Error:  # a quotation mark that is never closed, on a very long line
        cells = line.split(delimiter)
    return [cell.strip() for cell in cells]


def to_number(cell: str, decimal: str = ".") -> float:
    """Return the number in a cell, whose thousands may be grouped, or NaN if it holds none."""
    cell = cell.removeprefix("'")  # how a spreadsheet marks a number kept as text
    if _GROUPED[decimal].fullmatch(cell):
        cell = re.sub(rf"[^\d+\-{decimal}]", "", cell)
    if "_" in cell or (decimal == "," and "." in cell):
        return math.nan
    try:
        return float(cell.replace(decimal, "."))
    except ValueError:
        return math.nan


def to_seconds(cell: str, where: str) -> float:
    """Return a time in an annotation, where each cell must show its own decimal mark."""
    text = re.sub(r"\s*s(ec(ond)?s?)?$", "", cell, flags=re.IGNORECASE)
    if re.fullmatch(r"[1-9]\d{0,2},\d{3}", text):
        raise ValueError(
            f"{where}: the comma in {cell!r} may mark decimals or thousands; "
            f"write {text.replace(',', '.')} or {text.replace(',', '')}"
        )
    comma_last = text.rfind(",") > text.rfind(".")
    value = to_number(text, "," if comma_last else ".")
    if not math.isfinite(value):
        raise ValueError(f"{where} must be a number of seconds, got {cell[:40]!r}")
    return value
