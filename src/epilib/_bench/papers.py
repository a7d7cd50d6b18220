"""``epilib replicate`` for each paper, on two cores with an empty cache."""

import contextlib
import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from typing import Any

from epilib._bench._measurement import Measurement
from epilib._bench._meters import peer
from epilib.datasets import Bonn
from epilib.papers import list_papers

DEFAULT = False

_SECONDS = {"abdulhay2017": 120, "lu2018": 120, "bari2020": 300, "zhang2022": 240}
_MEGABYTES = 1500
_POLL_SECONDS = 0.2


def run(data: Bonn) -> Iterator[Measurement]:
    for key in list_papers():
        command = [sys.executable, "-m", "epilib", "replicate", key, "--jobs", "2"]
        if data.simulated:
            command.append("--simulated")
        yield from measure_command(key, command, _SECONDS.get(key))


def measure_command(name: str, command: list[str], limit: float | None) -> Iterator[Measurement]:
    """Yield a command's wall time, and the peak memory of it and its children together."""
    psutil = peer("psutil")
    peak = 0
    with tempfile.TemporaryDirectory() as folder, tempfile.TemporaryFile() as errors:
        environment = {**os.environ, "EPILIB_CACHE": folder}
        start = time.perf_counter()
        process = subprocess.Popen(
            command, env=environment, stdout=subprocess.DEVNULL, stderr=errors
        )
        try:
            while process.poll() is None:
                if psutil:
                    peak = max(peak, _resident_bytes(psutil, process.pid))
                with contextlib.suppress(subprocess.TimeoutExpired):
                    process.wait(_POLL_SECONDS)
        finally:
            process.terminate()
            process.wait()
        seconds = time.perf_counter() - start
        if process.returncode:
            errors.seek(0)
            last = errors.read().decode(errors="replace").strip().rpartition("\n")[2]
            raise ChildProcessError(f"{name} ended with status {process.returncode}: {last}")
    yield Measurement(f"{name}: wall time", seconds, "s", at_most=limit)
    yield Measurement(
        f"{name}: peak memory",
        peak / 1e6 if psutil else None,
        "MB",
        at_most=_MEGABYTES,
        detail="" if psutil else "psutil is absent; the extra epilib[bench] installs it.",
    )


def _resident_bytes(psutil: Any, pid: int) -> int:
    """Add up the resident memory of a process tree, whose members may end at any moment."""
    total = 0
    with contextlib.suppress(psutil.NoSuchProcess):
        root = psutil.Process(pid)
        for member in [root, *root.children(recursive=True)]:
            with contextlib.suppress(psutil.NoSuchProcess):
                total += member.memory_info().rss
    return total
