"""Count the values in a MATLAB file, inside structures and cells too, before it is loaded.

A compressed file can unpack to a thousand times its size, and SciPy lists only its outer variables.
"""

import math
import struct
import zlib
from collections.abc import Iterator
from pathlib import Path
from typing import BinaryIO

from epilib.io._libraries import blame_file, optional_library
from epilib.io._limits import MAX_MAT_BYTES, MAX_VALUES, check_file_size

DAMAGED = "is not a complete MATLAB file"
_HEADER_BYTES = 128
_MATRIX, _COMPRESSED = 14, 15  # kinds of element
_CONTAINERS, _SPARSE = (1, 2, 3, 16), 5  # classes of array: cell, structure, object, function
_CHUNK = 2**20


class _Element:
    """One variable of a file, unpacked only as far as it is read."""

    def __init__(self, file: BinaryIO, compressed: bool) -> None:
        self._file, self._start = file, file.tell()
        self._unpacker = zlib.decompressobj() if compressed else None
        self._unpacked = 0

    def read(self, offset: int, count: int) -> bytes:
        """Return some bytes. Offsets must rise from call to call."""
        if self._unpacker is None:
            self._file.seek(self._start + offset)
            return self._file.read(count)
        data = b""
        while len(data) < count:
            skipping = self._unpacked < offset
            wanted = min(offset - self._unpacked, _CHUNK) if skipping else count - len(data)
            packed = self._unpacker.unconsumed_tail or self._file.read(2**12)
            chunk = self._unpacker.decompress(packed, wanted)
            if not chunk and (self._unpacker.eof or not packed):
                raise ValueError("it is cut off")
            self._unpacked += len(chunk)
            data += b"" if skipping else chunk
        return data


def _array_sizes(element: _Element, first: int, length: int, order: str) -> Iterator[int]:
    """Yield the size of the array whose parts lie at ``first``, and of each array within it."""
    if length == 0:
        return
    _, _, flags, _, kind, count = struct.unpack(f"{order}6I", element.read(first, 24))
    array_class = flags & 0xFF
    if kind >> 16 or array_class == _SPARSE or array_class > max(_CONTAINERS):
        return  # it has no shape, or not one that tells its size
    yield math.prod(struct.unpack(f"{order}{count // 4}i", element.read(first + 24, count)))
    at = first + 24 + count + -count % 8
    while array_class in _CONTAINERS and at < first + length:
        kind, count = struct.unpack(f"{order}2I", element.read(at, 8))
        if kind == _MATRIX:
            yield from _array_sizes(element, at + 8, count, order)
        at += 8 if kind >> 16 else 8 + count + -count % 8  # a small part lies within its tag


def _sizes_in_version_5(file: BinaryIO) -> Iterator[int]:
    file.seek(_HEADER_BYTES - 2)
    order = "<" if file.read(2) == b"IM" else ">"
    while len(tag := file.read(8)) == 8:
        kind, count = struct.unpack(f"{order}2I", tag)
        following = file.tell() + count
        element = _Element(file, compressed=kind == _COMPRESSED)
        if kind == _COMPRESSED:
            _, count = struct.unpack(f"{order}2I", element.read(0, 8))
        yield from _array_sizes(element, 8 * (kind == _COMPRESSED), count, order)
        file.seek(following)


def _sizes_in_hdf5(path: Path) -> list[int]:
    import h5py

    sizes: list[int] = []
    with h5py.File(path, "r") as file:
        file.visititems(lambda _, item: sizes.append(getattr(item, "size", 0) or 0))
    return sizes


def check_mat_size(path: Path) -> bool:
    """Refuse a file beyond the limits, and tell whether it is in the 7.3 format."""
    from scipy.io.matlab import matfile_version, whosmat

    check_file_size(path, MAX_MAT_BYTES, "a MATLAB file")
    with path.open("rb") as file:
        with blame_file(path, DAMAGED):
            version, _ = matfile_version(file)
        if version == 2:
            for module in ("pymatreader", "h5py"):
                optional_library(module, path, "MATLAB 7.3")
        total = 0
        with blame_file(path, DAMAGED):
            if version == 0:
                sizes = iter([math.prod(shape) for _, shape, _ in whosmat(file)])
            else:
                sizes = _sizes_in_version_5(file) if version == 1 else iter(_sizes_in_hdf5(path))
            for size in sizes:
                total += size
                if total > MAX_VALUES:
                    break
    if total > MAX_VALUES:
        raise ValueError(
            f"{path} holds at least {total:,} values, but the limit is {MAX_VALUES:,}. "
            "Save fewer channels or a shorter span"
        )
    return version == 2
