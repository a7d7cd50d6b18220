"""Limits of size, set well above what clinical corpora need.

They turn a damaged header or the wrong file into a message instead of exhausted memory.
"""

from pathlib import Path

MAX_CHANNELS = 4096
MAX_RATE = 1e6  # hertz
MAX_DURATION = 366 * 86_400  # seconds
MAX_VALUES = 2**30  # samples in memory at once, over all channels: 8 GiB
MAX_LINE = 2**24  # characters
MAX_RECORD_BYTES = 2**28  # one data record of an EDF file
MAX_TEXT_BYTES = 2**34
MAX_MAT_BYTES = 2**31
MAX_ANNOTATION_BYTES = 2**25


def check_file_size(path: Path, limit: int, kind: str) -> None:
    """Refuse a file of more than ``limit`` bytes without reading it."""
    size = path.stat().st_size
    if size > limit:
        raise ValueError(f"{path} has {size:,} bytes, but the limit for {kind} is {limit:,}")


def check_channel_count(name: object, count: int) -> None:
    """Refuse a recording with more channels than the limit."""
    if count > MAX_CHANNELS:
        raise ValueError(f"{name} has {count:,} channels, but the limit is {MAX_CHANNELS:,}")
