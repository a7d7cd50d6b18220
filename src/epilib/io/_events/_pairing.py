"""Turn annotations into seizures: pair the markers, and merge what overlaps."""

import warnings
from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import NamedTuple

from epilib.io._events._event import Event, Note
from epilib.io._events._labels import Meaning, is_background, meaning, tidy

# Some programs give a marker the length of one sample.
_INSTANT = 0.01
# A marker of a start may be drawn this long. A longer one states the seizure's own duration.
_LONGEST_MARKER = 1.0
# Seconds within which two differently worded markers, as of the electrical and the clinical
# onset, belong to one seizure.
_SAME_SEIZURE = 120.0


class _Marker(NamedTuple):
    at: float
    note: Note
    meant: Meaning


def _same_seizure(first: _Marker, later: _Marker) -> bool:
    repeated = tidy(first.note.text) == tidy(later.note.text)
    return later.at - first.at <= (_LONGEST_MARKER if repeated else _SAME_SEIZURE)


def _clusters(markers: list[_Marker]) -> Iterator[list[_Marker]]:
    """Group the neighbouring markers of one start, or of one end."""
    cluster: list[_Marker] = []
    for marker in markers:
        ending = marker.meant.part == "end"
        if cluster and not all(
            (other.meant.part == "end") == ending and _same_seizure(other, marker)
            for other in cluster
        ):
            yield cluster
            cluster = []
        cluster.append(marker)
    if cluster:
        yield cluster


def _event(where: str, onset: float, duration: float, label: str, on: Iterable[str]) -> Event:
    if onset < 0 or duration < 0:
        raise ValueError(
            f"{where}: onset and duration must not be negative, got {onset:g} and {duration:g}"
        )
    return Event(onset, duration, label, tuple(dict.fromkeys(on)))


def _pair(markers: list[_Marker]) -> tuple[list[Event], list[_Marker]]:
    """Return the seizures from each start to the end that follows it, and the markers left over."""
    events, lone = [], []
    opened: list[_Marker] = []
    # Where one seizure ends as the next begins, the end comes first.
    for cluster in _clusters(sorted(markers, key=lambda m: (m.at, m.meant.part != "end"))):
        if cluster[0].meant.part != "end":
            # A remark such as "seizure" or "clinical onset" within a seizure does not restart it.
            starts = any(m.meant.named and m.meant.part == "start" for m in cluster)
            if starts or not any(m.meant.named and m.meant.part == "start" for m in opened):
                lone += opened
                opened = cluster
        elif opened:
            first = opened[0]
            label = next((m.meant.label for m in opened + cluster if m.meant.named), "sz")
            channels = [name for m in opened for name in m.note.channels]
            duration = round(cluster[-1].at - first.at, 9)
            events.append(_event(first.note.where, first.at, duration, label, channels))
            opened = []
        else:
            lone += cluster
    return events, lone + opened


def _unpaired(marker: _Marker) -> Event:
    """Return the seizure of a start that states its own duration, and refuse any other marker."""
    note, at = marker.note, marker.at
    if marker.meant.part == "end":
        raise ValueError(
            f"{note.where}: the seizure that ends at {at:g} s ({note.text!r}) has no start. "
            "Add a marker such as 'seizure start'"
        )
    if (note.duration or 0) <= _LONGEST_MARKER:
        raise ValueError(
            f"{note.where}: the seizure at {at:g} s has no duration and no end. Give "
            f"{note.text!r} a duration, or add a marker such as 'seizure end'"
        )
    return _event(note.where, at, note.duration or 0, marker.meant.label, note.channels)


def _merged(events: list[Event]) -> list[Event]:
    """Merge the seizures of one type that overlap, as on two channels."""
    merged: list[Event] = []
    for event in sorted(events, key=lambda event: (event.label, event.onset)):
        if merged and merged[-1].label == event.label and event.onset < merged[-1].end - 1e-9:
            last = merged.pop()
            duration = round(max(last.end, event.end) - last.onset, 9)
            channels = tuple(dict.fromkeys(last.channels + event.channels))
            event = replace(last, duration=duration, channels=channels)
        merged.append(event)
    return sorted(merged)


def _warn(name: object, labels: Iterable[str], problem: str) -> None:
    if listed := ", ".join(map(repr, sorted(set(labels))[:10])):
        warnings.warn(f"{name}: events labelled {listed} {problem}", stacklevel=4)


def seizures_among(notes: Iterable[Note], name: object) -> list[Event]:
    """Return the seizures in order, and warn of the annotations that are passed over."""
    events, markers, others, untimed = [], [], [], []
    for note in notes:
        meant = meaning(note.text)
        if meant is None:
            others.append(note.text)
        elif note.onset is None:
            untimed.append(note.text)
        elif meant.part == "whole" and abs(length := note.duration or 0) >= _INSTANT:
            events.append(_event(note.where, note.onset, length, meant.label, note.channels))
        else:
            markers.append(_Marker(note.onset, note, meant))

    def covered(first: float, last: float) -> bool:
        return any(event.onset <= first and last <= event.end + 1e-9 for event in events)

    paired, lone = _pair(markers)
    events += [event for event in paired if not covered(event.onset, event.end)]
    # Longest first, since a start that states its duration may cover the markers after it.
    for marker in sorted(lone, key=lambda marker: -(marker.note.duration or 0)):
        if covered(marker.at, marker.at + (marker.note.duration or 0)):
            continue
        if marker.meant.named:
            events.append(_unpaired(marker))
        else:
            others.append(marker.note.text)
    unknown = (tidy(text) for text in others if not is_background(text))
    _warn(name, unknown, "are not taken as seizures")
    _warn(name, map(tidy, untimed), "have no time, and are left out")
    return _merged(events)
