"""What each format tells the reader: its channels, and how to get a span of their samples."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from datetime import datetime

from epilib._types import Floats

MICROVOLT = "µV"
_MICROVOLTS = {"nv": 1e-3, "uv": 1.0, "mv": 1e3, "v": 1e6}
_SPELLINGS = {
    "µ": "u",
    "μ": "u",
    "micro": "u",
    "milli": "m",
    "nano": "n",
    "volts": "v",
    "volt": "v",
}


def microvolts_in(unit: str) -> float | None:
    """Return how many microvolts make one ``unit``, or None if it is not a voltage."""
    unit = unit.lower().replace(" ", "")
    for spelling, short in _SPELLINGS.items():
        unit = unit.replace(spelling, short)
    return _MICROVOLTS.get(unit)


@dataclass(frozen=True)
class Channel:
    """One channel as it is stored. A ``problem`` is raised only if the channel is asked for.

    A counter, a clock, a marker or a flag is ``auxiliary``.
    """

    label: str
    fs: float
    n_samples: int
    unit: str = ""
    problem: str = ""
    auxiliary: bool = False


@dataclass(frozen=True)
class Source:
    """An open file. ``read(rows, first, last)`` gives samples of channels that share a rate.

    With ``signals_only``, auxiliary channels are read only if they are asked for.
    """

    channels: Sequence[Channel]
    read: Callable[[Sequence[int], int, int], Floats]
    start_time: datetime | None = None
    signals_only: bool = False


def numbered(count: int) -> list[str]:
    """Return names for channels that have none."""
    return [f"ch{i + 1}" for i in range(count)]


def settle_rate(name: object, stated: float | None, given: float | None) -> float:
    """Return the sampling rate, which the file or the caller must supply, without conflict."""
    if stated is None:
        if given is None:
            raise ValueError(
                f"{name} does not state its sampling rate: give fs, in Hz (--fs in a command)"
            )
        return given
    if given is not None and not abs(given - stated) <= 1e-4 * stated:
        raise ValueError(
            f"{name} states a sampling rate of {stated:g} Hz, but fs is {given:g}. Leave fs out; "
            "epilib.io.resample changes the rate of a signal"
        )
    return stated
