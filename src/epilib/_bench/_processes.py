"""The time and memory of a command in a new process, with an empty cache."""

import contextlib
import os
import subprocess
import tempfile
import time
from collections.abc import Iterator
from typing import Any

from epilib._bench._measurement import Measurement
from epilib._bench._meters import peer

_POLL_SECONDS = 0.2
_CORE_LIMITS = ("LOKY_MAX_CPU_COUNT", "OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS")


def measure_command(
    name: str,
    command: list[str],
    most_seconds: float | None,
    most_megabytes: float,
    *,
    one_core: bool = False,
    children_only: bool = False,
) -> Iterator[Measurement]:
    """Yield a command's wall time, and the peak memory of it and its children together."""
    psutil = peer("psutil")
    peak = 0
    with tempfile.TemporaryDirectory() as folder, tempfile.TemporaryFile() as errors:
        environment = {**os.environ, "EPILIB_CACHE": folder}
        if one_core:
            environment |= dict.fromkeys(_CORE_LIMITS, "1")
        start = time.perf_counter()
        process = subprocess.Popen(
            command, env=environment, stdout=subprocess.DEVNULL, stderr=errors
        )
        try:
            if one_core and hasattr(os, "sched_setaffinity"):
                os.sched_setaffinity(process.pid, {max(os.sched_getaffinity(0))})
            while process.poll() is None:
                if psutil:
                    peak = max(peak, _resident_bytes(psutil, process.pid, children_only))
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
    yield Measurement(f"{name}: wall time", seconds, "s", at_most=most_seconds)
    yield Measurement(
        f"{name}: peak memory",
        peak / 1e6 if psutil else None,
        "MB",
        at_most=most_megabytes,
        detail="" if psutil else "psutil is absent; the extra epilib[bench] installs it.",
    )


def _resident_bytes(psutil: Any, pid: int, children_only: bool) -> int:
    """Add up the resident memory of a process tree, whose members may end at any moment."""
    total = 0
    with contextlib.suppress(psutil.NoSuchProcess):
        root = psutil.Process(pid)
        for member in root.children(recursive=True) + ([] if children_only else [root]):
            with contextlib.suppress(psutil.NoSuchProcess):
                total += member.memory_info().rss
    return total
