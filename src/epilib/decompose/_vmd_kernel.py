"""The compiled iteration of variational mode decomposition.

VMD works on the Fourier transform of a signal joined to its mirror image. Up to a phase that the
real filters never touch, that is the signal's cosine transform, so all arithmetic here is real.
Only the present iterate is kept.
"""

import numpy as np
from numpy.typing import NDArray

from epilib._kernel import kernel
from epilib._types import Floats, Ints

# Spectra are padded with zeros to a multiple of this, so that SIMD loops have no scalar tail.
_LANES = 32


@kernel(error_model="numpy")
def iterate(
    spectra: Floats,
    limits: Floats,
    alpha: float,
    tau: float,
    dc: bool,
    max_iter: int,
    modes: Floats,
    centres: Floats,
    n_iter: Ints,
    converged: NDArray[np.bool_],
) -> None:
    """Fill the last four arguments for each cosine spectrum; ``centres`` holds the start.

    A row has converged when the squared change of its modes is at most its entry in ``limits``.
    """
    n_rows, n_modes, n_bins = modes.shape
    padded = -(-n_bins // _LANES) * _LANES
    work = _aligned_rows(n_modes + 3, padded)
    frequencies, remainder, multiplier = work[n_modes], work[n_modes + 1], work[n_modes + 2]
    for i in range(padded):
        frequencies[i] = i / (2 * n_bins)

    for row in range(n_rows):
        work[:n_modes] = 0.0
        work[n_modes + 1 :] = 0.0
        for i in range(n_bins):
            remainder[i] = spectra[row, i]
        count, change = 0, np.inf
        while count < max_iter and change > limits[row]:
            change = 0.0
            for k in range(n_modes):
                moved, power, moment = _filter(
                    work[k], remainder, frequencies, centres[row, k], alpha
                )
                change += moved
                if power > 0.0 and not (dc and k == 0):
                    centres[row, k] = moment / power
            if tau > 0.0:
                _ascend(remainder, multiplier, tau)
            count += 1
        n_iter[row] = count
        converged[row] = change <= limits[row]
        for k in range(n_modes):
            for i in range(n_bins):
                modes[row, k, i] = work[k, i]


@kernel(error_model="numpy", fastmath={"reassoc", "contract"})
def _filter(
    mode: Floats, remainder: Floats, frequencies: Floats, centre: float, alpha: float
) -> tuple[float, float, float]:
    """Wiener-filter what the other modes leave; return the change, power and first moment."""
    change = power = moment = 0.0
    for i in range(len(mode)):
        free = remainder[i] + mode[i]
        distance = frequencies[i] - centre
        new = free / (1.0 + alpha * distance * distance)
        change += (new - mode[i]) ** 2
        power += new * new
        moment += frequencies[i] * (new * new)
        remainder[i] = free - new
        mode[i] = new
    return change, power, moment


@kernel()
def _ascend(remainder: Floats, multiplier: Floats, tau: float) -> None:
    """Step the Lagrange multiplier λ. The arguments hold signal − modes + λ/2, and λ/2."""
    for i in range(len(remainder)):
        step = 0.5 * tau * (remainder[i] - multiplier[i])
        multiplier[i] += step
        remainder[i] += step


@kernel()
def _aligned_rows(n_rows: int, n_columns: int) -> Floats:
    """Return an empty matrix that starts on a cache line, so that no SIMD load straddles two."""
    size = n_rows * n_columns
    buffer = np.empty(size + 8)
    skip = (8 - np.int64(buffer.ctypes.data) // 8 % 8) % 8
    return buffer[skip : skip + size].reshape(n_rows, n_columns)
