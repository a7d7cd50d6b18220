"""The expensive step, alone in its module so that other edits leave its cached results valid."""

from epilib._types import Floats
from epilib.decompose import ceemdan


def ceemdan_modes(
    block: Floats,
    n_modes: int,
    n_trials: int,
    noise: float,
    seed: int,
    threshold: float,
    n_jobs: int | None,
) -> Floats:
    """Return the IMFs of the CEEMDAN of Torres et al., sifted by the SD rule as in the paper."""
    return ceemdan(
        block, n_modes, n_trials, noise, seed, stop="sd", threshold=threshold, n_jobs=n_jobs
    ).modes
