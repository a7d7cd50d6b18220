"""Choose the channels to search, and read them all with one pass over the file."""

import contextlib
import re
from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache, partial
from itertools import pairwise
from typing import Any, cast

from epilib.datasets import Record
from epilib.io import (
    Channels,
    Recording,
    RecordingReader,
    electrodes,
    is_scalp,
    is_signal,
    list_names,
    open_recording,
)

Wanted = str | int | Sequence[str | int] | None
Opener = Callable[[Channels], RecordingReader]

ALL = "all"
_CHAINS = ("FP1 F7 T7 P7 O1", "FP1 F3 C3 P3 O1", "FP2 F4 C4 P4 O2", "FP2 F8 T8 P8 O2", "FZ CZ PZ")
#: The 18 pairs of the longitudinal bipolar montage, in CHB-MIT's order.
BIPOLAR = [f"{front}-{back}" for chain in _CHAINS for front, back in pairwise(chain.split())]
_NOT_EEG = re.compile(r"E[CKMO]G|RESP|S[AP]O2|PULSE|PHOTIC|VNS", re.IGNORECASE)
_SHARED_BY = 4  # channels, from which an electrode is their reference and no part of a chain


def is_several(wanted: Wanted) -> bool:
    """Tell whether the channels are asked for as a list, or as all."""
    return wanted.lower() == ALL if isinstance(wanted, str) else isinstance(wanted, Iterable)


def _open(source: Any, channels: Channels) -> RecordingReader:
    if isinstance(source, Record):
        return source.open(channels)
    return open_recording(source, channels=channels)


def _present(opener: Opener, wanted: Iterable[str | int]) -> tuple[list[str | int], list[str]]:
    """Return the wanted channels that open, each once, and the names of the others."""
    found: dict[str, str | int] = {}
    missing = []
    for channel in wanted:
        try:
            found.setdefault(opener(channel).channels[0], channel)
        except ValueError:
            missing.append(str(channel))
    return list(found.values()), missing


def _eeg(whole: RecordingReader) -> list[str | int]:
    """Return the channels that are not known, by name or unit, to be something else."""
    return [
        name
        for name, unit in zip(whole.channels, whole.units, strict=True)
        if unit in ("µV", "") and is_signal(name) and not _NOT_EEG.search(name)
    ]


def _other_pairs(names: Sequence[str]) -> list[str | int]:
    """Return the stored pairs of scalp electrodes that are not in the montage, each once."""
    pairs = {name: electrodes(name) for name in names}
    uses = Counter(second for _, second in pairs.values())
    seen, others = {frozenset(electrodes(name)) for name in BIPOLAR}, []
    for name, pair in pairs.items():
        if all(map(is_scalp, pair)) and uses[pair[1]] < _SHARED_BY and frozenset(pair) not in seen:
            seen.add(frozenset(pair))
            others.append(name)
    return [*others]


def choose_channels(source: Any, wanted: Wanted) -> tuple[list[str | int], list[str]]:
    """Return those of several channels that a recording has, and the names of those it lacks.

    All is as much of the bipolar montage as is stored or can be derived. If that is only a small
    part, the recording's own pairs are added. With no pair, it is the EEG channels as they are.
    """
    opener: Opener = partial(_open, source)
    probe = opener
    with contextlib.suppress(ValueError):  # one damaged channel need not spoil the others
        probe = partial(_open, opener(None))
    if isinstance(wanted, str):
        found, missing = _present(probe, BIPOLAR)
        if len(found) < len(missing):  # then it was never meant to be this montage
            whole, missing = probe(None), []
            found = found + _other_pairs(whole.channels) or _eeg(whole)
        asked = "EEG channels"
    else:
        listed = list(cast(Iterable[str | int], wanted))
        if not listed:
            raise ValueError("channel must name at least one channel, got none")
        found, missing = _present(probe, listed)
        asked = f"channel {' or '.join(map(repr, missing))}"
    if not found:
        name = source.name if isinstance(source, Record) else "the recording"
        raise ValueError(f"{name} has no {asked}. It has {list_names(probe(None).channels)}")
    return found, missing


def open_channels(source: Any, wanted: Wanted) -> tuple[RecordingReader, list[str]]:
    """Open one channel or several. Also return the names of those, of several, that are missing."""
    if not is_several(wanted):
        return _open(source, wanted), []
    found, missing = choose_channels(source, wanted)
    return _open(source, found), missing


@dataclass(frozen=True)
class _Lane:
    """One channel of a reader, with as much of a reader as it takes to cut windows."""

    fs: float
    n_samples: int
    read_all: Callable[[float, float], Recording]
    row: int

    def read(self, start: float, stop: float) -> Recording:
        span = self.read_all(start, stop)
        return replace(span, signals=span.signals[self.row : self.row + 1])


def lanes(reader: RecordingReader) -> list[RecordingReader]:
    """Return a reader for each channel. While they keep in step, a span is read only once."""
    read_all = lru_cache(maxsize=1)(reader.read)
    rows = range(len(reader.channels))
    return [cast(RecordingReader, _Lane(reader.fs, reader.n_samples, read_all, i)) for i in rows]
