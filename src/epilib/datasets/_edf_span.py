"""Download some seconds of a remote EDF file, as a short EDF file."""

from pathlib import Path

from epilib.datasets._download import read_range

_HEADER_ROOM = 256 * 64  # bytes, enough for 63 signals
_N_RECORDS, _RECORD_SECONDS, _N_SIGNALS = slice(236, 244), slice(244, 252), slice(252, 256)


def download_span(url: str, path: Path, start: int, stop: int) -> None:
    """Write the seconds from ``start`` to ``stop``, or to the end, to ``path``.

    A part has no published checksum. So the header must account for the file's size exactly, and
    the file must not change between the two requests. If a check fails, or the server sends no
    ranges, that is a ValueError.
    """
    head = read_range(url, 0, _HEADER_ROOM)
    n_signals, n_records = int(head.content[_N_SIGNALS]), int(head.content[_N_RECORDS])
    header = bytearray(head.content[: 256 * (n_signals + 1)])
    lengths = range(256 + 216 * n_signals, 256 + 224 * n_signals, 8)
    record_bytes = 2 * sum(int(header[at : at + 8]) for at in lengths)
    if float(header[_RECORD_SECONDS]) != 1 or head.size != len(header) + n_records * record_bytes:
        raise ValueError(f"the header of {url} does not describe a file of one-second records")
    stop = min(stop, n_records)
    if stop <= start:
        raise ValueError(f"{url} ends at {n_records} s, before {start} s")
    body = read_range(url, *(len(header) + second * record_bytes for second in (start, stop)))
    if (body.size, body.version) != (head.size, head.version):
        raise ValueError(f"{url} changed while it was being read")
    header[_N_RECORDS] = f"{stop - start:<8}".encode()
    path.parent.mkdir(parents=True, exist_ok=True)
    draft = path.with_name(path.name + ".part")
    draft.write_bytes(header + body.content)
    draft.replace(path)
