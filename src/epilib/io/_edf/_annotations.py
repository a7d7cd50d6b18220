"""The time stamps and notes of EDF+. edfio gives up on a whole file for one note in Latin-1."""

import re
import warnings
from collections.abc import Iterator
from pathlib import Path

from epilib.io._edf._file import EdfFile, decode_text

_SECONDS = rb"\d+[.,]?\d*"
# An onset, perhaps a duration, and then the texts.
_LIST = re.compile(rb"([+-]%b)(?:\x15(%b)?)?\x14(.*)" % (_SECONDS, _SECONDS), re.DOTALL)


def _seconds(text: bytes) -> float:
    return float(text.replace(b",", b"."))


def record_starts(file: EdfFile) -> Iterator[float | None]:
    """Yield when each data record starts by its time stamp, or None if it has none."""
    for signals in file.notes():
        stamp = _LIST.match(signals[0])
        yield _seconds(stamp[1]) if stamp else None


def edf_annotations(path: Path) -> Iterator[tuple[float, float | None, str]]:
    """Yield the onset, duration and text of each annotation."""
    file = EdfFile(path)
    origin = next(record_starts(file), None) or 0.0
    damaged = []
    for signals in file.notes():
        for entry in re.findall(rb"[^\0]+", b"\0".join(signals)):
            if parts := _LIST.match(entry):
                onset = round(_seconds(parts[1]) - origin, 9)
                for text in filter(None, map(decode_text, parts[3].split(b"\x14"))):
                    yield onset, _seconds(parts[2]) if parts[2] else None, text
            elif entry.strip():
                damaged.append(" ".join(decode_text(re.sub(rb"[\x14\x15]", b" ", entry)).split()))
    if damaged:
        longest = max(damaged, key=len)[:60]
        warnings.warn(
            f"{path} has {len(damaged)} damaged annotations, such as {longest!r}. "
            "They are left out",
            stacklevel=2,
        )
