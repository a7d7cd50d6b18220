"""vmdpy as a back end, with any length kept whole and without its history of iterates."""

from types import FunctionType, SimpleNamespace
from typing import Any

import numpy as np

from epilib._types import Floats

#: vmdpy's limit on iterations, which it does not let a caller change.
MAX_ITER = 500

# vmdpy's tolerance is absolute, and works only well above machine epsilon and below 1. It stays at
# this value, and the signal is scaled so that it is the wanted share of the energy.
_ABSOLUTE_TOL = 1e-7


class _LastTwo:
    """Stands in for an array with one row an iteration, of which only the last two are read."""

    def __init__(self, shape: list[int], dtype: type) -> None:
        self._rows: Any = np.zeros([2, *shape[1:]], dtype)

    def __getitem__(self, key: tuple[Any, ...]) -> Any:
        return self._rows[key[0] % 2][key[1:]]

    def __setitem__(self, key: tuple[Any, ...], value: Any) -> None:
        self._rows[key[0] % 2][key[1:]] = value


def _without_history() -> FunctionType:
    """Return vmdpy's own code, for one call, with its two histories replaced by `_LastTwo`.

    As installed it keeps all 500 iterates: 80 kB a sample for four modes. The vmdpy module itself
    is left as it is.
    """
    from vmdpy import VMD

    histories: list[_LastTwo] = []

    def zeros(shape: list[int], dtype: type = float) -> Any:
        # The histories, of the multiplier and of the modes, are the first two complex arrays.
        if dtype is complex and shape[0] == MAX_ITER and len(histories) < 2:
            histories.append(_LastTwo(shape, dtype))
            return histories[-1]
        return np.zeros(shape, dtype)

    numpy = SimpleNamespace(**{**vars(np), "fft": np.fft, "zeros": zeros})
    return FunctionType(VMD.__code__, {**VMD.__globals__, "np": numpy})


def decompose(
    x: Floats, n_modes: int, alpha: float, tau: float, dc: bool, init: str, tol: float
) -> tuple[Floats, Floats, int]:
    """Return the modes, centre frequencies and iteration count of one signal that is not flat."""
    # vmdpy drops the last of an odd number of samples. A signal followed by its mirror image has
    # an even number and the same mirror extension, so its first half has the modes we want.
    whole = np.concatenate([x, x[::-1]]) if len(x) % 2 else x
    energy = _ABSOLUTE_TOL / max(tol, 1e-40)
    gain = np.sqrt(energy / np.sum((whole - whole.mean()) ** 2))
    with np.errstate(invalid="ignore", divide="ignore"):
        modes, _, centres = _without_history()(
            gain * whole, alpha, tau, n_modes, dc, int(init == "uniform"), _ABSOLUTE_TOL
        )
    if not (np.isfinite(modes).all() and np.isfinite(centres).all()):
        raise ValueError(
            f"vmdpy cannot go on with an empty mode, as n_modes={n_modes} and alpha={alpha} give "
            "here; use fewer modes, a larger alpha, or backend='epilib'"
        )
    return modes[:, : len(x)] / gain, centres[-1], len(centres)
