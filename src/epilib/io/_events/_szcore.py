"""Write seizures in the table that SzCORE's tools load."""

import re
import warnings
from collections.abc import Iterable
from datetime import datetime
from os import PathLike
from pathlib import Path

from epilib._validation import check_real
from epilib.io._events._event import Event
from epilib.io._events._labels import is_background, is_seizure

_COLUMNS = "onset duration eventType confidence channels dateTime recordingDuration".split()  # noqa: SIM905
# The values of eventType that SzCORE defines. Its loader fails on any other.
_TYPE = re.compile(
    r"bckg|sz|sz_foc(_f2b|_a|_ia)?"
    r"|sz_foc_(a|ia|ua)_(um|m(_automatisms|_atonic|_clonic|_spasms|_hyperkinetic|_myoclonic"
    r"|_tonic)?|nm(_autonomic|_behavior|_cognitive|_emotional|_sensory)?)"
    r"|sz_gen(_m(_tonicClonic|_clonic|_tonic|_myoTC|_myoAtonic|_atonic|_spasms)?"
    r"|_nm(_typical|_atypical|_myoclonic|_eyelidMyio)?)?"
    r"|sz_uo(_m(_tonicClonic|_spasms)?|_nm(_behavior)?)?"
)


def _seconds(value: float) -> str:
    """Write two decimals as SzCORE does, and up to six where they matter."""
    return re.sub(r"0{1,4}$", "", f"{value:.6f}")


def _event_type(label: str) -> str:
    # This also keeps out tabs, line breaks and whatever a spreadsheet would run as a formula.
    if not re.fullmatch(r"\w[\w .-]*", label):
        raise ValueError(
            "a label must be letters, digits and underscores, with spaces, points or hyphens "
            f"after the first, got {label!r}"
        )
    if _TYPE.fullmatch(label):
        return label
    if is_seizure(label):
        return "sz"
    if not is_background(label):
        warnings.warn(
            f"the label {label!r} is not known to mean a seizure, so its eventType is bckg",
            stacklevel=3,
        )
    return "bckg"


def _channel(name: str) -> str:
    """Return a name that breaks neither the list nor the table, and is no number or formula."""
    name = re.sub(r'[\s,"]+', " ", name).strip()
    return name if name[:1].isalpha() else f"ch{name}"


def write_events(
    path: str | PathLike[str],
    events: Iterable[Event],
    *,
    duration: float,
    start_time: datetime | None = None,
) -> None:
    """Write seizures as SzCORE's ``events.tsv``.

    Parameters
    ----------
    path : path-like
        The file to write.
    events : iterable of Event
        The seizures. If there are none, one row marks the whole recording as background. A type
        that SzCORE lacks, such as ``"fnsz"``, is written as ``sz`` and kept in a last column,
        ``originalLabel``, which :func:`read_events` reads.
    duration : float
        The length of the recording in seconds.
    start_time : datetime, optional
        When the recording began.
    """
    duration = check_real("duration", duration, 0, open_low=True)
    began = start_time.strftime("%Y-%m-%d %H:%M:%S") if start_time else "n/a"
    rows, renamed = [[*_COLUMNS, "originalLabel"]], False
    for event in sorted(events) or [Event(0, duration, "bckg")]:
        times, kind = [_seconds(event.onset), _seconds(event.duration)], _event_type(event.label)
        channels = ",".join(map(_channel, event.channels)) or "n/a"
        rows.append([*times, kind, "n/a", channels, began, _seconds(duration), event.label])
        renamed |= kind != event.label
    text = "".join("\t".join(row if renamed else row[:-1]) + "\n" for row in rows)
    Path(path).expanduser().write_text(text, encoding="utf-8", newline="\n")
