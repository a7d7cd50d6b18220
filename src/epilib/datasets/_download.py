"""Download files, or parts of them, so that a broken transfer resumes and nothing wrong is kept."""

import hashlib
import re
from http import HTTPStatus
from pathlib import Path
from typing import NamedTuple

_TIMEOUT = (5, 60)  # seconds to connect, and to wait for more data
_CHUNK = 2**16
_ATTEMPTS = 3  # in a row that bring nothing new
MAX_DOWNLOAD_BYTES = 2**31
_REFUSALS = (400, 416, 501)  # the ways in which a server declines a range


def sha256(path: Path) -> str:
    """Return the SHA-256 of a file."""
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def _size(path: Path) -> int:
    return path.stat().st_size if path.exists() else 0


def transfer(
    url: str,
    part: Path,
    *,
    limit: int = MAX_DOWNLOAD_BYTES,
    timeout: tuple[float, float] = _TIMEOUT,
    progress: bool = False,
) -> None:
    """Add to ``part`` the bytes of ``url`` that it lacks. A failure is an OSError."""
    import requests
    from tqdm import tqdm

    have = _size(part)
    headers = {"Accept-Encoding": "identity"} | ({"Range": f"bytes={have}-"} if have else {})
    with requests.get(url, headers=headers, stream=True, timeout=timeout) as response:
        if have and response.status_code == HTTPStatus.REQUESTED_RANGE_NOT_SATISFIABLE:
            return  # there is no more, and the checksum will tell whether it is right
        response.raise_for_status()
        if response.status_code != HTTPStatus.PARTIAL_CONTENT:
            have = 0
        total = have + int(response.headers.get("Content-Length", 0))
        bar = tqdm(
            desc=part.stem,
            total=total,
            initial=have,
            unit="B",
            unit_scale=True,
            leave=False,
            disable=not progress,
        )
        with bar, part.open("ab" if have else "wb") as file:
            for chunk in response.iter_content(_CHUNK):
                if max(total, file.tell() + len(chunk)) > limit:
                    raise ValueError(f"{url} is larger than the limit of {limit:,} bytes")
                bar.update(file.write(chunk))


def download(url: str, path: Path, checksum: str, *, progress: bool = False) -> None:
    """Make ``path`` the file with this SHA-256, unless it is already."""
    from filelock import FileLock

    if path.is_file() and sha256(path) == checksum:
        return
    path.parent.mkdir(parents=True, exist_ok=True)
    part = path.with_name(path.name + ".part")
    with FileLock(path.parent / ".lock"):
        if path.is_file() and sha256(path) == checksum:  # another process has just fetched it
            return
        failed, most = 0, _size(part)
        while failed < _ATTEMPTS:
            try:
                transfer(url, part, progress=progress)
            except OSError as error:
                reason = str(error)
                failed = 0 if _size(part) > most else failed + 1
                most = max(most, _size(part))
                continue
            if sha256(part) == checksum:
                part.replace(path)
                return
            part.unlink()
            failed, reason = failed + 1, "what arrived does not have the published checksum"
    raise OSError(f"could not download {url}: {reason}. Run this again to carry on from here")


class Range(NamedTuple):
    """Some bytes of a remote file, with the whole file's size and the server's tag for it."""

    content: bytes
    size: int
    version: str


def _request_range(url: str, first: int, last: int) -> Range:
    import requests

    headers = {"Accept-Encoding": "identity", "Range": f"bytes={first}-{last - 1}"}
    with requests.get(url, headers=headers, stream=True, timeout=_TIMEOUT) as response:
        if response.status_code not in _REFUSALS:
            response.raise_for_status()
        sent = re.fullmatch(r"bytes (\d+)-(\d+)/(\d+)", response.headers.get("Content-Range", ""))
        if response.status_code != HTTPStatus.PARTIAL_CONTENT or not sent:
            raise ValueError(f"the server of {url} sends no byte ranges")
        low, high, size = map(int, sent.groups())
        if (low, high + 1) != (first, min(last, size)) or size > MAX_DOWNLOAD_BYTES:
            raise ValueError(f"the server of {url} sent other bytes than were asked for")
        content = bytearray()
        for chunk in response.iter_content(_CHUNK):
            content += chunk
            if len(content) > last - first:
                break
        if len(content) != high + 1 - low:
            raise OSError(f"{len(content):,} bytes arrived in place of {high + 1 - low:,}")
        return Range(bytes(content), size, response.headers.get("ETag", ""))


def read_range(url: str, first: int, last: int) -> Range:
    """Return the bytes ``first:last`` of a file. A server that will not do so is a ValueError."""
    for _ in range(_ATTEMPTS):
        try:
            return _request_range(url, first, last)
        except OSError as error:
            reason = str(error)
    raise OSError(f"could not download {url}: {reason}. Run this again to carry on from here")
