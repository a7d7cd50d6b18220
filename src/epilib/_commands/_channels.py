"""From ``--channel`` to open channels."""

import contextlib
from collections.abc import Iterable
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from epilib.datasets import Record
    from epilib.evaluation.detection import Wanted
    from epilib.io import RecordingReader


def as_wanted(given: list[str] | None) -> "Wanted":
    """Return what a repeated flag asks for: nothing, one channel, all, or a list."""
    if given is None or len(given) == 1:
        return given and given[0]
    if any(name.lower() == "all" for name in given):
        raise ValueError(f"give either all or channels by name, got {', '.join(given)}")
    return given


def open_channel(record: "Record", wanted: str | int | None) -> "RecordingReader":
    """Open the channel that the user named. Digits are a position, unless they are a name."""
    if isinstance(wanted, str) and wanted.isdecimal():
        with contextlib.suppress(ValueError):
            return record.open(wanted)
        return record.open(int(wanted))
    return record.open(0 if wanted is None else wanted)


def open_wanted(record: "Record", wanted: "Wanted") -> "tuple[Wanted, RecordingReader, list[str]]":
    """Return the names to ask any recording for, this one's channels, and those that it lacks."""
    from epilib.evaluation.detection import is_several, open_channels

    if isinstance(wanted, str | int | None):
        if not is_several(wanted):
            reader = open_channel(record, wanted)
            return reader.channels[0], reader, []
    else:
        wanted = [open_channel(record, w).channels[0] if str(w).isdecimal() else w for w in wanted]
    return wanted, *open_channels(record, wanted)


def settle_channels(
    records: Iterable["Record"], wanted: "Wanted", *, or_only: bool
) -> "tuple[Wanted, RecordingReader]":
    """Return the names to ask every recording for, and those channels of the first one to open.

    With ``or_only``, files of a single channel are read whatever they call it: the name is None.
    """
    errors = []
    for record in records:
        with contextlib.suppress(ValueError, OSError):
            if or_only and len((reader := record.open()).channels) == 1:
                return None, reader
        try:
            return open_wanted(record, wanted)[:2]
        except (ValueError, OSError) as error:
            errors.append(error)
    raise ValueError(f"none of the {len(errors)} recordings can be read: {errors[0]}")
