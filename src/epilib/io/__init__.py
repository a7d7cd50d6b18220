"""Read recordings and seizure annotations from files, and write annotations."""

from epilib.io._channels import electrodes as electrodes
from epilib.io._channels import is_scalp as is_scalp
from epilib.io._channels import list_names as list_names
from epilib.io._edf import EDF_SUFFIXES as EDF_SUFFIXES
from epilib.io._events import Event, read_events, write_events
from epilib.io._events import is_seizure as is_seizure
from epilib.io._limits import MAX_ANNOTATION_BYTES as MAX_ANNOTATION_BYTES
from epilib.io._limits import MAX_RATE as MAX_RATE
from epilib.io._limits import MAX_VALUES as MAX_VALUES
from epilib.io._limits import check_file_size as check_file_size
from epilib.io._mne import is_raw as is_raw
from epilib.io._mne import main_file as main_file
from epilib.io._recording import CLINICAL_SUFFIXES as CLINICAL_SUFFIXES
from epilib.io._recording import OPENERS as OPENERS
from epilib.io._recording import Channels as Channels
from epilib.io._recording import Recording, RecordingReader, open_recording, read_recording
from epilib.io._resample import rate_ratio as rate_ratio
from epilib.io._resample import resample
from epilib.io._resample import resample_span as resample_span
from epilib.io._roles import is_signal as is_signal
from epilib.io._signals import check_signals as check_signals
from epilib.io._tables import TEXT_SUFFIXES as TEXT_SUFFIXES
from epilib.io._tables import Segments as Segments
from epilib.io._tables import holds_segments as holds_segments
from epilib.io._tables import read_segments as read_segments
from epilib.io._text import read_lines as read_lines
from epilib.io._text import to_seconds as to_seconds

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
