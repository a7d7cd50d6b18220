"""The expensive step, alone in its module so that other edits leave its cached results valid."""

import threading
from dataclasses import asdict, dataclass

import numpy as np

from epilib._identity import key_of
from epilib._types import Floats
from epilib.decompose import ceemdan

TRIALS = 500  # the paper's number of noise realisations

# Signals are decomposed, and their features cached, this many at a time. It divides the 100
# recordings of a Bonn set, so tasks that share a set share the work.
_BLOCK = 20

# Room for two decompositions of the paper's 300 recordings.
_HELD_BYTES = 2**27
_held: dict[str, Floats] = {}
_held_lock = threading.Lock()


@dataclass(frozen=True, kw_only=True)
class Ensemble:
    """The arguments of :func:`epilib.decompose.ceemdan` that shape the IMFs."""

    n_modes: int = 6
    n_trials: int = TRIALS
    noise: float = 0.2
    random_state: int = 0
    stop: str = "sd"
    threshold: float | None = 0.2


def blocks(signals: Floats) -> list[Floats]:
    """Cut a batch into the pieces that are decomposed together."""
    return [signals[start : start + _BLOCK] for start in range(0, len(signals), _BLOCK)]


def ceemdan_modes(block: Floats, ensemble: Ensemble, n_jobs: int | None) -> Floats:
    """Return the IMFs of the CEEMDAN of Torres et al."""
    return ceemdan(block, **asdict(ensemble), n_jobs=n_jobs).modes


def held_modes(block: Floats, ensemble: Ensemble, n_jobs: int | None) -> Floats:
    """Return the same IMFs, read-only, and hold the latest in memory.

    IMFs are too large for the disk cache, but every reading of the paper starts from them.
    """
    key = key_of(ceemdan_modes, {"block": block, "ensemble": ensemble})
    if key is None:
        return ceemdan_modes(block, ensemble, n_jobs)
    if (modes := _held.get(key)) is None:
        modes = ceemdan_modes(block, ensemble, n_jobs)
        modes.flags.writeable = False
    with _held_lock:
        _held.pop(key, None)
        _held[key] = modes  # the dictionary runs from the least to the most recently used
        while sum(array.nbytes for array in _held.values()) > _HELD_BYTES:
            del _held[next(iter(_held))]
    return modes


def held_imfs(signals: Floats, ensemble: Ensemble, n_jobs: int | None = 1) -> Floats:
    """Return the IMFs of a whole batch, through :func:`held_modes`."""
    return np.concatenate([held_modes(block, ensemble, n_jobs) for block in blocks(signals)])
