"""Find the Bonn recordings in folders and archives, and verify their samples."""

import hashlib
import io
import re
import zipfile
import zlib
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

N_PER_SET = 100
N_SAMPLES = 4097
PREFIXES = {"A": "Z", "B": "O", "C": "N", "D": "F", "E": "S"}
# Archives differ between hosts, so the hash is of a set's samples, as little-endian int16.
SHA256 = {
    "A": "a5c47c552848fa55911f102fad4fcb18c09d5bfd92a9823937224155855e3928",
    "B": "2db43aad46c2049e621ec7dbb235034ede43b2de21479ce9526f80c429a0d660",
    "C": "5e0c6f76c1f5301871f0870ecf468f4c2a37213cb7bdb76fa292542d39004722",
    "D": "4a71eee1eb3256716d03e8ff8dbfcb5f6cbbe5e87e2e7a3ffa04ad3c511b1cd5",
    "E": "60e026b43f7886f7551669b97382d8c1c7811f52decddc3486b323da87256437",
}

_RECORDING = re.compile(r"[ZONFS]\d{3}\.TXT")
_MAX_TEXT_BYTES = 2**20  # a recording takes about 20 kB
_MAX_INNER_ZIP_BYTES = 2**25  # the whole set takes about 3 MB
_MAX_ZIP_DEPTH = 3
_ZIP_ERRORS = (zipfile.BadZipFile, zlib.error, EOFError, RuntimeError, NotImplementedError)

Samples = NDArray[np.int16]
Member = tuple[str, str, int, Callable[[], bytes]]  # name, place, size, reader


def _in_archive(source: Path | io.BytesIO, place: str, depth: int) -> Iterator[Member]:
    try:
        with zipfile.ZipFile(source) as archive:
            for info in archive.infolist():
                name = re.split(r"[/\\]", info.filename)[-1].upper()
                inner = f"{place}/{info.filename}"
                if name.endswith(".ZIP") and not name.startswith("._"):
                    if depth < _MAX_ZIP_DEPTH and info.file_size <= _MAX_INNER_ZIP_BYTES:
                        yield from _in_archive(io.BytesIO(archive.read(info)), inner, depth + 1)
                else:
                    yield name, inner, info.file_size, partial(_unpack, archive, info, inner)
    except _ZIP_ERRORS as error:
        raise ValueError(f"{place} is not a readable zip archive ({error})") from None


def _unpack(archive: zipfile.ZipFile, info: zipfile.ZipInfo, place: str) -> bytes:
    try:
        return archive.read(info)
    except _ZIP_ERRORS as error:
        raise ValueError(f"{place} cannot be unpacked ({error})") from None


def _members(file: Path) -> Iterator[Member]:
    if file.suffix.lower() == ".zip" and not file.name.startswith("._"):
        yield from _in_archive(file, str(file), 1)
    else:
        yield file.name.upper(), str(file), file.stat().st_size, file.read_bytes


def _parse(content: bytes, place: str) -> Samples:
    encoding = "utf-16" if content[:2] in (b"\xff\xfe", b"\xfe\xff") else "utf-8-sig"
    words = content.decode(encoding, errors="replace").replace("\x1a", " ").split()
    try:
        samples = np.array(words, dtype=np.int16)
    except (ValueError, OverflowError) as error:
        raise ValueError(f"{place} must hold one 16-bit whole number a line: {error}") from None
    if len(samples) != N_SAMPLES:
        raise ValueError(f"{place} must hold {N_SAMPLES} samples, but holds {len(samples)}")
    return samples


def names_of(letter: str, count: int = N_PER_SET) -> list[str]:
    """Return the names of a set's recordings, such as ``Z001``."""
    return [f"{PREFIXES[letter]}{number:03d}" for number in range(1, count + 1)]


def _verified(letter: str, found: dict[str, Samples], path: Path) -> Samples:
    names = names_of(letter)
    if missing := [name for name in names if name not in found]:
        listed = ", ".join(f"{name}.txt" for name in missing[:5])
        raise ValueError(f"Set {letter} in {path} lacks {len(missing)} of its files: {listed}")
    samples = np.stack([found[name] for name in names])
    if hashlib.sha256(samples.astype("<i2").tobytes()).hexdigest() != SHA256[letter]:
        raise ValueError(
            f"The samples of set {letter} ({names[0]} to {names[-1]}) in {path} differ from the "
            "published ones. Replace those files with a fresh copy."
        )
    return samples


def read_sets(path: Path) -> dict[str, Samples]:
    """Return the verified sets in an archive or below a folder, by letter.

    A set of which there is no trace is left out. One that is incomplete or altered is an error.
    A file that cannot be read is an error only if the set is not whole without it.
    """
    found: dict[str, Samples] = {}
    problems: list[ValueError] = []
    for file in sorted(path.rglob("*")) if path.is_dir() else [path]:
        try:
            for name, place, size, read in _members(file) if file.is_file() else ():
                if _RECORDING.fullmatch(name) and name[:4] not in found:
                    if size > _MAX_TEXT_BYTES:
                        raise ValueError(f"{place} is too large for a recording: {size} bytes")
                    found[name[:4]] = _parse(read(), place)
        except ValueError as error:
            problems.append(error)
    if problems and not all(name in found for letter in PREFIXES for name in names_of(letter)):
        raise problems[0]
    present = [letter for letter in PREFIXES if not found.keys().isdisjoint(names_of(letter))]
    return {letter: _verified(letter, found, path) for letter in present}
