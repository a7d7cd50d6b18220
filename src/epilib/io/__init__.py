"""Read recordings and seizure annotations from files, and write annotations."""

from epilib.io._events import Event, read_events, write_events
from epilib.io._recording import Recording, RecordingReader, open_recording, read_recording
from epilib.io._resample import resample

__all__ = [
    "Event",
    "Recording",
    "RecordingReader",
    "open_recording",
    "read_events",
    "read_recording",
    "resample",
    "write_events",
]
