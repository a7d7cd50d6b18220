"""Why the values that we do not reproduce may differ."""

from collections.abc import Collection, Iterator

from epilib.datasets import Bonn
from epilib.evaluation import Cause
from epilib.papers.bari2020._experiments import ROWS, SEIZURE_FREE
from epilib.papers.bari2020._file_loop import PAIRED, UNPAIRED, FileLoop

# The audit has the controls behind these grades.
_TRIALS = (
    (UNPAIRED, "possible", "IMFs sifted by Rilling's rule and rectified before the trim"),
    (
        PAIRED,
        "likely",
        "Rectified IMFs of the three recordings with one file number all scaled by the seizure's "
        "peak, which gives its label away (inferred; sifted by Rilling's rule)",
    ),
)


def causes(
    data: Bonn,
    missed: Collection[tuple[str, str, str]],
    *,
    n_repeats: int = 5,
    n_jobs: int | None = 1,
) -> Iterator[Cause]:
    """Yield our answer to each missed value with rectified IMFs, without and with the leak."""
    if not missed:
        return
    loop = FileLoop(data, n_repeats=n_repeats, n_jobs=n_jobs)
    for table, row, metric in sorted(missed):
        setup = ROWS[table, row]
        for divisor, evidence, cause in _TRIALS:
            values = loop.predict(setup, divisor).scores(SEIZURE_FREE)[metric]
            text = cause if setup.average else f"{cause}, with each IMF as a case"
            yield Cause(table, row, metric, values, cause=text, evidence=evidence)
