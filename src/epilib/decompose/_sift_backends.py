"""The settings of sifting, and the two back ends that EMD, EEMD and CEEMDAN run on."""

from dataclasses import dataclass

import numpy as np

from epilib._types import Floats, Ints
from epilib._validation import check_choice, check_int, check_real
from epilib.decompose import _sift
from epilib.decompose._base import Decomposition
from epilib.decompose._sift_envelopes import FLAT

# Each stopping rule's code in the kernel, and its default threshold if it has one.
_RULES: dict[str, tuple[int, float | None]] = {
    "pyemd": (_sift.PYEMD, 0.2),
    "sd": (_sift.SD, 0.2),
    "extrema": (_sift.EXTREMA, None),
    "fixed": (_sift.FIXED, None),
    "rilling": (_sift.RILLING, 0.05),
    "quinn": (_sift.QUINN, 0.1),
}
_PYEMD_RULES = ("pyemd", "fixed")
_MAX_SIFTS = 1000
_OWN_MAX_SIFTS = {"fixed": 10, "pyemd": 999}  # PyEMD's limit of 1000 allows 999 sifts

# PyEMD has one absolute threshold that cannot be set. At this scale it never applies.
_PYEMD_SCALE = 2.0**40


@dataclass(frozen=True)
class Sifter:
    """A back end with its stopping rule."""

    backend: str
    rule: _sift.Rule

    @classmethod
    def checked(
        cls,
        backend: str,
        stop: str,
        threshold: float | None,
        max_sifts: int | None,
        plateau: str = "even",
    ) -> "Sifter":
        """Check the user's arguments and fill in the defaults."""
        check_choice("backend", backend, ("epilib", "pyemd"))
        code, default = _RULES[check_choice("stop", stop, _RULES)]
        round_up = check_choice("plateau", plateau, ("even", "up")) == "up"
        if backend == "pyemd":
            check_choice("with backend='pyemd', plateau", plateau, ("even",))
            check_choice("with backend='pyemd', stop", stop, _PYEMD_RULES)
        if threshold is None:
            threshold = default or 0.0
        elif default is None:
            raise ValueError(f"threshold must be None with stop={stop!r}, got {threshold!r}")
        else:
            threshold = check_real("threshold", threshold, 0, open_low=True)
        if max_sifts is None:
            max_sifts = _OWN_MAX_SIFTS.get(stop, _MAX_SIFTS)
        max_sifts = check_int("max_sifts", max_sifts, 1, 10**9)
        return cls(backend, (code, threshold, max_sifts, round_up))

    def add_modes(
        self, signals: Floats, gains: Floats, noises: Floats, totals: Floats, found: Ints
    ) -> None:
        """Do what `epilib.decompose._sift.add_modes` describes, with this back end."""
        if self.backend == "epilib":
            _sift.add_modes(signals, gains, noises, self.rule, totals, found)
            return
        for row, (signal, gain) in enumerate(zip(signals, gains, strict=True)):
            for noise in noises:
                modes = _pyemd_modes(signal + gain * noise, totals.shape[1], self.rule)
                totals[row, : len(modes)] += modes
                found[row] = max(found[row], len(modes))

    def add_plain_modes(self, signals: Floats, totals: Floats, found: Ints) -> None:
        """Add each signal's own modes, without noise, to ``totals``."""
        rows, samples = signals.shape
        self.add_modes(signals, np.zeros(rows), np.zeros((1, samples)), totals, found)


def _pyemd_modes(signal: Floats, n_modes: int, rule: _sift.Rule) -> Floats:
    """Run PyEMD with the thresholds that depend on the signal's unit switched off."""
    from PyEMD import EMD

    code, threshold, max_sifts, _ = rule
    sifter = EMD(
        FIXE=max_sifts if code == _sift.FIXED else 0,
        MAX_ITERATION=max_sifts + 1,
        energy_ratio_thr=threshold,
        svar_thr=0.0,
        total_power_thr=0.0,
        range_thr=FLAT * _PYEMD_SCALE,
    )
    with np.errstate(divide="ignore", invalid="ignore"):  # one of its tests divides by the mode
        sifter.emd(signal * _PYEMD_SCALE, max_imf=n_modes)
        if len(sifter.imfs) == n_modes - 1:
            # It drops a mode that ends with two extrema, but only if that is the last asked for.
            sifter.emd(signal * _PYEMD_SCALE, max_imf=n_modes + 1)
    return sifter.imfs[:n_modes] / _PYEMD_SCALE


def normalise(x: Floats) -> tuple[Floats, Floats]:
    """Return the signals as rows with a largest magnitude of 1, and each row's divisor."""
    rows = np.atleast_2d(x)
    peaks = np.maximum(rows.max(axis=1), -rows.min(axis=1))[:, None]
    peaks[peaks == 0] = 1.0
    return rows / peaks, peaks


def count_octaves(samples: int) -> int:
    """Return about how many modes a signal can have: each has half the extrema of the last."""
    return samples.bit_length() - 1


def trim(modes: Floats, found: Ints) -> Floats:
    """Drop the modes that no signal has, but keep one."""
    return np.ascontiguousarray(modes[..., : max(1, found.max()), :])


def restore(x: Floats, modes: Floats, peaks: Floats, found: Ints) -> Decomposition:
    """Give the modes of normalised rows the unit and the shape of ``x``."""
    modes *= peaks[:, :, None]
    modes = modes.reshape(*x.shape[:-1], *modes.shape[1:])
    return Decomposition(modes, x - modes.sum(axis=-2), found.reshape(x.shape[:-1]))
