"""The two features of an IMF, in each reading of the paper."""

from dataclasses import dataclass

import numpy as np

from epilib._types import Floats
from epilib._validation import check_choice, check_int, check_real
from epilib.decompose import hilbert_amplitude, hilbert_frequency
from epilib.features.quadrature import direct_quadrature, split_amplitude
from epilib.features.shannon import FORMS, shannon_entropy

DURATION = 23.6  # of a Bonn recording, in seconds
_QUADRATURES = ("wu", "slope", "angle", "hilbert", "carrier", "none")


@dataclass(frozen=True)
class Entropies:
    """A feature function: IMFs (..., samples) to the entropies of frequency and amplitude (..., 2).

    The fields are described in ``make_pipeline``. An absent IMF gives NaN.
    """

    fs: float
    quadrature: str = "wu"
    n_passes: int = 5
    entropy: str = "deviation"
    unit: str = "duration"

    def __post_init__(self) -> None:
        check_real("fs", self.fs, 0, open_low=True)
        check_choice("quadrature", self.quadrature, _QUADRATURES)
        check_int("n_passes", self.n_passes, 1)
        check_choice("entropy", self.entropy, FORMS)
        check_choice("unit", self.unit, ("duration", "table", "hertz"))

    def __call__(self, modes: Floats) -> Floats:
        values = np.full((*modes.shape[:-1], 2), np.nan)
        present = modes.any(axis=-1)
        if present.any():
            # With an axis in front, many short IMFs are not taken for a transposed matrix.
            amplitude, frequency = self._demodulate(modes[present][:, np.newaxis])
            values[present, 0] = shannon_entropy(frequency[:, 0], form=self.entropy)
            values[present, 1] = shannon_entropy(amplitude[:, 0], form=self.entropy)
        return values

    def _demodulate(self, imfs: Floats) -> tuple[Floats, Floats]:
        rate = {"duration": 1 / DURATION, "table": 1 / self.fs, "hertz": self.fs}[self.unit]
        if self.quadrature == "carrier":
            imfs = split_amplitude(imfs, n_passes=self.n_passes)[1]
        if self.quadrature in ("carrier", "none"):
            return hilbert_amplitude(imfs), hilbert_frequency(imfs, rate)
        amplitude, frequency = direct_quadrature(
            imfs, rate, n_passes=self.n_passes, method=self.quadrature
        )
        if self.quadrature == "wu":
            # Wu's routine gives no amplitude. Table 1 has that of Rilling's hhspectrum.
            amplitude = hilbert_amplitude(imfs)[..., 1:-1]
        return amplitude, frequency
