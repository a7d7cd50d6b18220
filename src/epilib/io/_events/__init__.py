"""Seizure annotations: what a label means, how markers pair up, and the files that hold them."""

from epilib.io._events._event import Event as Event
from epilib.io._events._labels import is_seizure as is_seizure
from epilib.io._events._read import read_events as read_events
from epilib.io._events._szcore import write_events as write_events
