"""The two features of an IMF, in each reading of the paper."""

from dataclasses import dataclass

import numpy as np

from epilib._types import Floats
from epilib._validation import check_choice, check_int, check_real
from epilib.decompose import hilbert_amplitude, hilbert_frequency
from epilib.features.quadrature import direct_quadrature, split_amplitude
from epilib.features.shannon import _FORMS, shannon_entropy


@dataclass(frozen=True)
class Entropies:
    """A feature function: IMFs (..., samples) to the entropies of frequency and amplitude (..., 2).

    The fields are described in ``make_pipeline``. An absent IMF gives NaN.
    """

    fs: float
    quadrature: str = "slope"
    n_passes: int = 5
    entropy: str = "raw"
    unit: str = "table"

    def __post_init__(self) -> None:
        check_real("fs", self.fs, 0, open_low=True)
        check_choice(
            "quadrature", self.quadrature, ("slope", "angle", "hilbert", "carrier", "none")
        )
        check_int("n_passes", self.n_passes, 1)
        check_choice("entropy", self.entropy, _FORMS)
        check_choice("unit", self.unit, ("table", "hertz"))

    def __call__(self, modes: Floats) -> Floats:
        values = np.full((*modes.shape[:-1], 2), np.nan)
        present = modes.any(axis=-1)
        if present.any():
            amplitude, frequency = self._demodulate(modes[present])
            values[present, 0] = shannon_entropy(frequency, form=self.entropy)
            values[present, 1] = shannon_entropy(amplitude, form=self.entropy)
        return values

    def _demodulate(self, imfs: Floats) -> tuple[Floats, Floats]:
        rate = self.fs if self.unit == "hertz" else 1 / self.fs
        # With an axis in front, many short IMFs are not taken for a transposed matrix.
        imfs = imfs[:, np.newaxis]
        if self.quadrature == "carrier":
            imfs = split_amplitude(imfs, n_passes=self.n_passes)[1]
        if self.quadrature in ("carrier", "none"):
            amplitude, frequency = hilbert_amplitude(imfs), hilbert_frequency(imfs, rate)
        else:
            amplitude, frequency = direct_quadrature(
                imfs, rate, n_passes=self.n_passes, method=self.quadrature
            )
        return amplitude[:, 0], frequency[:, 0]
