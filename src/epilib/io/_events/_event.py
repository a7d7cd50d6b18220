"""A seizure, and an annotation that may be one."""

from dataclasses import dataclass, field
from typing import NamedTuple

from epilib._validation import check_real


@dataclass(frozen=True, order=True)
class Event:
    """A seizure.

    Attributes
    ----------
    onset, duration : float
        In seconds, the onset from the beginning of the recording.
    label : str
        Its type, such as ``"sz"`` or ``"fnsz"``.
    channels : tuple of str
        The channels that show it, if known. Events are compared without them.
    """

    onset: float
    duration: float
    label: str = "sz"
    channels: tuple[str, ...] = field(default=(), compare=False)

    def __post_init__(self) -> None:
        object.__setattr__(self, "onset", check_real("onset", self.onset, 0))
        object.__setattr__(self, "duration", check_real("duration", self.duration, 0))
        names = [self.channels] if isinstance(self.channels, str) else self.channels
        object.__setattr__(self, "channels", tuple(map(str, names)))

    def __repr__(self) -> str:
        channels = f", channels={self.channels!r}" if self.channels else ""
        return (
            f"Event(onset={self.onset}, duration={self.duration}, label={self.label!r}{channels})"
        )

    @property
    def end(self) -> float:
        """When the seizure ends, in seconds from the beginning of the recording."""
        return self.onset + self.duration


class Note(NamedTuple):
    """An annotation as a file has it. ``where`` locates it for a message."""

    where: str
    onset: float | None
    duration: float | None
    text: str
    channels: tuple[str, ...] = ()
