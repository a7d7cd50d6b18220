"""Other libraries' decompositions, and how far a result is from theirs."""

from types import ModuleType

import numpy as np

from epilib._types import Floats
from epilib.decompose import white_noise

#: Differences up to these shares of a signal's range count as agreement.
EMD_TOLERANCE = 1e-6
VMD_TOLERANCE = 1e-3


def pyemd_modes(x: Floats, n_modes: int = -1) -> Floats:
    """Return the IMFs of PyEMD with its default settings."""
    from PyEMD import EMD

    sifter = EMD()
    sifter.emd(x, max_imf=n_modes)
    return sifter.get_imfs_and_residue()[0]


def pyemd_ceemdan_modes(x: Floats, n_modes: int, n_trials: int, seed: int) -> Floats:
    """Return the modes of PyEMD's CEEMDAN, set to compute what epilib's improved variant does.

    It gets the same noise and stopping rule. It also departs from Colominas et al. in two ways
    that cost no time, and both are undone: it scales every mode of the noise and not just the
    first, and it leaves the mean of the noise in its first mode.
    """
    from PyEMD import CEEMDAN, EMD

    class Sifter(EMD):
        """Stops the noise at the last mode that is used, as epilib does."""

        def emd(self, signal: Floats, times: None = None, max_imf: int = -1) -> Floats:
            return super().emd(signal, times, n_modes if max_imf < 0 else max_imf)

    class Ensemble(CEEMDAN):
        def generate_noise(self, *_: object) -> Floats:
            return white_noise(seed, len(x), range(n_trials))

        def _trial_update(self, trial: int) -> Floats:
            noise = self.all_noise_EMD[trial][0]
            noise = self.epsilon * noise / noise.std()
            modes = self.emd(self._S + noise, self._T, self.max_imf)
            modes[0] -= noise
            return modes

    sifter = Sifter(svar_thr=0.0)
    ensemble = Ensemble(n_trials, 0.2, sifter, parallel=False, beta_progress=False)
    return ensemble.ceemdan(x, max_imf=n_modes)[:-1]


def vmd_modes(library: ModuleType, x: Floats) -> tuple[Floats, int]:
    """Return the modes and iteration count of vmdpy or a port of it, set as in its example."""
    modes, _, centres = library.VMD(x, 2000, 0.0, 4, 0, 1, 1e-7)
    return modes, len(centres)


def difference(x: Floats, ours: Floats, theirs: Floats) -> float:
    """Return the largest difference between two sets of modes, as a share of the signal's range."""
    if ours.shape != theirs.shape:
        return np.inf
    return float(np.abs(ours - theirs).max() / np.ptp(x))


def correlations(ours: Floats, theirs: Floats) -> Floats:
    """Return the correlation of each mode with its counterpart."""
    return np.array([np.corrcoef(a, b)[0, 1] for a, b in zip(ours, theirs, strict=False)])
