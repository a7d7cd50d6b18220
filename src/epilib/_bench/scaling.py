"""Time and peak memory at 1, 10 and 100 times the length of a recording."""

from collections.abc import Callable, Iterator
from functools import partial

import numpy as np

from epilib._bench._measurement import Measurement
from epilib._bench._meters import peak_memory, side_by_side
from epilib._types import Floats
from epilib.datasets import Bonn
from epilib.decompose import Decomposition, ceemdan, eemd, emd, ewt, itd, tqwt, vmd

_FACTORS = (1, 10, 100)
_MEMORY_OVER_OUTPUT = 8

# Fixed counts of sifts and iterations keep the work for each sample the same at every length.
# Without a seed, CEEMDAN cannot reuse the noise of the call before.
_METHODS: dict[str, Callable[[Floats], Decomposition]] = {
    "ITD": partial(itd, n_modes=5),
    "EMD": partial(emd, n_modes=5, stop="fixed"),
    "EEMD": partial(eemd, n_modes=5, n_trials=4, stop="fixed"),
    "CEEMDAN": partial(ceemdan, n_modes=5, n_trials=4, stop="fixed", random_state=None),
    "VMD": partial(vmd, n_modes=5, tol=0, max_iter=100),
    "EWT": partial(ewt, n_modes=5),
    "TQWT": partial(tqwt, n_modes=5),
}


def run(data: Bonn) -> Iterator[Measurement]:
    signals = {n: np.resize(data.signals, n * data.signals.shape[1]) for n in _FACTORS}
    for name, method in _METHODS.items():
        method(data.signals[0])
        peaks = {}
        for factor, x in signals.items():
            (timing,) = side_by_side(partial(method, x), repeats=1 if factor == 100 else 3)
            peaks[factor] = peak_memory(partial(method, x))
            yield Measurement(f"{name}: time at {factor}×", 1e3 * timing.seconds, "ms")
        for factor, peak in peaks.items():
            yield Measurement(f"{name}: memory at {factor}×", peak, "MB")
        output = (timing.result.modes.nbytes + timing.result.residual.nbytes) / 1e6
        yield Measurement(
            f"{name}: memory over output at {factor}×",
            peak / output,
            "×",
            at_most=_MEMORY_OVER_OUTPUT,
        )
