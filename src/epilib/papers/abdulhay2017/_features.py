"""The pipeline's first step: from signals to the entropies of their IMFs."""

from dataclasses import KW_ONLY, dataclass
from typing import Any, ClassVar

from sklearn.ensemble import RandomForestClassifier
from sklearn.pipeline import Pipeline

from epilib._types import Floats
from epilib._validation import check_int
from epilib.decompose import emd
from epilib.features import FeatureStep, mode_features
from epilib.papers.abdulhay2017._entropies import Entropies

N_IMFS = 14
MAX_SIFTS = 2000


def feature_names(n_imfs: int = N_IMFS) -> list[str]:
    """The paper's names: f1, a1, f2, a2 and so on."""
    return [f"{letter}{k}" for k in range(1, n_imfs + 1) for letter in "fa"]


def features_a_split(n_imfs: int) -> int:
    """WEKA's default: 1 + log2 of the features, rounded down. That is the paper's five of 28."""
    return (2 * check_int("n_imfs", n_imfs, 1)).bit_length()


@dataclass(eq=False, repr=False)
class EntropyFeatures(FeatureStep):
    """The entropies of each IMF's frequency and amplitude. ``make_pipeline`` has the parameters."""

    fs: float = 173.61
    _: KW_ONLY
    n_imfs: int = N_IMFS
    stop: str = "rilling"
    max_sifts: int = MAX_SIFTS
    plateau: str = "up"
    quadrature: str = "wu"
    n_passes: int = 5
    entropy: str = "deviation"
    unit: str = "duration"
    n_jobs: int | None = 1
    cache: bool = False

    _aliases: ClassVar[dict[str, str]] = {"n_modes": "n_imfs"}

    def sifting(self) -> dict[str, Any]:
        """Return the settings of ``emd``, apart from the number of modes."""
        return {"stop": self.stop, "max_sifts": self.max_sifts, "plateau": self.plateau}

    def entropies(self) -> Entropies:
        """Return the function that describes the IMFs."""
        return Entropies(self.fs, self.quadrature, self.n_passes, self.entropy, self.unit)

    def _check(self) -> None:
        check_int("n_imfs", self.n_imfs, 1)
        check_int("max_sifts", self.max_sifts, 1)
        self.entropies()

    def _table(self, signals: Floats) -> Floats:
        params = {"n_modes": self.n_imfs, **self.sifting()}
        return self._recall(mode_features, signals, emd, params, [self.entropies()], self.n_jobs)

    def _names(self, n_samples: int) -> list[str]:
        return feature_names(self.n_imfs)

    def _adapt(self, pipeline: Pipeline, changed: set[str]) -> None:
        forest = pipeline.named_steps.get("forest")
        if "n_imfs" in changed and isinstance(forest, RandomForestClassifier):
            forest.set_params(max_features=features_a_split(self.n_imfs))
