"""The ways in which tables write a time, its heading and its unit."""

import re

from epilib.io._roles import words_of
from epilib.io._source import microvolts_in

SECONDS = {
    spelling: seconds
    for seconds, spellings in {
        60.0: "min mins minutes",
        1.0: "s sec secs second seconds",
        1e-3: "ms msec msecs millis millisec millisecond milliseconds",
        1e-6: "us µs μs usec micros microsecond microseconds",
        1e-9: "ns nsec nanos nanoseconds",
    }.items()
    for spelling in spellings.split()
}
_TIME = re.compile(
    r"t|ts|clock|elapsed|(date|unix|run)?times?(stamps?|points?)?|zeit|zeitstempel|temps|tiempo"
    r"|tempo|tijd|tid|czas|aika|zaman|время|时间|時間|시간"
)
_BESIDE_TIME = re.compile(
    r"stamps?|points?|relative|rel|absolute|abs|unix|posix|epoch|lsl|utc|local|system|device|eeg"
    r"|samples?|recording|formatted|original|in|en|since|from|start|date|and|of|day|h|hh|m|mm|ss"
    r"|mmm|fff|sss|\d+ ?hz"
)
_DATE = r"(?:\d+ days?,? |\S+[ T])?"
_CLOCK = re.compile(
    rf"['\[]*{_DATE}(?:(?P<h>\d+):(?=\d\d:))?(?P<m>\d+):(?P<s>\d\d)(?P<part>[.,]\d+|:\d{{3}})?"
    r" ?(?P<half>[AP]M)? ?(?:Z|UTC|[+-]\d\d:?\d\d)?(?: \d+[/.-]\d+[/.-]\d+)?[\]']*",
    re.IGNORECASE,
)
_WITH_UNIT = re.compile(r"(\d+(?:\.\d*)?) ?([^\W\d]+)")


def is_time(heading: str) -> bool:
    """Tell whether a heading names the time of each sample."""
    words = words_of(heading).split()
    if len(words) == 1 and words[0] in SECONDS:
        return True
    rest = [word for word in words if not _TIME.fullmatch(word)]
    fitting = all(word in SECONDS or _BESIDE_TIME.fullmatch(word) for word in rest)
    return len(rest) < len(words) and fitting


def seconds_in(unit: str) -> float | None:
    """Return the seconds in a unit such as ``ms``, or PhysioNet's ``0.004 sec``."""
    multiple = _WITH_UNIT.fullmatch(unit)
    factor, name = (float(multiple[1]), multiple[2]) if multiple else (1.0, unit)
    return factor * SECONDS[name.lower()] if name.lower() in SECONDS else None


def unit_of_time(heading: str, unit: str) -> float | None:
    """Return the seconds in the unit of a column of times, wherever its heading states it."""
    return next(filter(None, map(seconds_in, [unit, *words_of(heading).split()])), None)


def clock_seconds(cell: str) -> float | None:
    """Return the seconds in a time such as ``10:00:01.5``, ``0:01.500`` or ``4 ms``."""
    if ":" not in cell:
        return seconds_in(cell) if cell[:1].isdigit() else None
    clock = _CLOCK.fullmatch(cell)
    if clock is None or not (clock["h"] or clock["part"]):
        return None
    hours = int(clock["h"] or 0)
    if clock["half"]:
        hours = hours % 12 + 12 * (clock["half"].upper() == "PM")
    fraction = float("0." + (clock["part"] or ".0")[1:])
    return 3600 * hours + 60 * int(clock["m"]) + int(clock["s"]) + fraction


def is_unit(text: str) -> bool:
    """Tell whether a text is a unit of voltage or of time."""
    return microvolts_in(text) is not None or seconds_in(text) is not None


def split_unit(heading: str) -> tuple[str, str]:
    """Split a heading such as ``C3 (mV)``, ``C3 [uV]`` or ``time_ms`` into name and unit."""
    match = re.fullmatch(r"(.*?)\s*[(\[]\s*(?:in )?([^()\[\]]*?)\s*[)\]]", heading)
    match = match or re.fullmatch(r"(.+?)(?: in |\s*[_/ .,]\s*)([^_/ .,]+)", heading)
    if match and is_unit(match[2]) and not match[2][0].isdigit():
        return match[1], match[2]
    return heading, heading if len(heading) > 1 and microvolts_in(heading) else ""
