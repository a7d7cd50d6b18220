"""``epilib replicate`` for each paper, on two cores with an empty cache."""

import sys
from collections.abc import Iterator
from functools import partial

from epilib._bench._measurement import Measurement
from epilib._bench._processes import measure_command
from epilib.datasets import Bonn
from epilib.papers import list_papers

DEFAULT = False

_SECONDS = {"abdulhay2017": 120, "lu2018": 120, "bari2020": 300, "zhang2022": 240}
_MEGABYTES = 1500


def replication(key: str, data: Bonn) -> Iterator[Measurement]:
    command = [sys.executable, "-m", "epilib", "replicate", key, "--jobs", "2"]
    if data.simulated:
        command.append("--simulated")
    return measure_command(key, command, _SECONDS.get(key), _MEGABYTES)


PARTS = {key: partial(replication, key) for key in list_papers()}
