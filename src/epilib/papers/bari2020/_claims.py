"""What the paper's abstract and conclusion assert, and a test of each."""

import time

import pandas as pd

from epilib.datasets import Bonn
from epilib.evaluation import Claim, Headline, correlated_groups, select_task, verdict
from epilib.papers.bari2020._classifiers import CLASSIFIERS
from epilib.papers.bari2020._experiments import TASK, evaluate
from epilib.papers.bari2020._file_loop import RILLING_TRIALS, SETUPS, UNPAIRED, FileLoop
from epilib.papers.bari2020._modes import TRIALS
from epilib.papers.bari2020._pipeline import make_pipeline
from epilib.papers.bari2020._readings import readings

_RIVAL = 99.0  # the accuracy of Jia et al. (2017), as the paper's Table 5 quotes it
_SHUFFLES = 2  # at most, for each of the many readings
_GAIN = 1.0  # the points that count as an improvement
_BY_VERDICT = {"reproduced": "holds", "near": "holds in part"}


def _trials(data: Bonn) -> int:
    """Simulated data gets no verdict, so it is not worth a full ensemble."""
    return 5 if data.simulated else TRIALS


def _accuracies(table: pd.DataFrame) -> pd.DataFrame:
    return table[table.metric == "accuracy"].set_index("row")


def _outcome(*tests: bool) -> str:
    return "holds" if all(tests) else "holds in part" if any(tests) else "does not hold here"


def _perfect(rows: pd.DataFrame, grid: pd.DataFrame) -> Claim:
    best = grid.to_numpy().max()
    return Claim(
        "The method tells seizures from seizure-free EEG with up to 100 % accuracy.",
        f"QDA on the mean of six IMFs, under the best of {grid.size} readings that need no "
        "labels. Holds within 1 point, and in part within 3.",
        f"{rows.ours['6 IMFs']:.1f} % as we read the text, and {best:.1f} % at best.",
        _BY_VERDICT.get(verdict(rows.published["6 IMFs"], best), "does not hold here"),
    )


def _highest(grid: pd.DataFrame) -> Claim:
    best = grid.to_numpy().max()
    return Claim(
        "That accuracy is the highest reported on these recordings.",
        f"The best of those readings reaches the {_RIVAL:g} % that the paper quotes for Jia et "
        "al., the rival that it discusses. We did not rerun theirs.",
        f"The best has {best:.1f} %.",
        _outcome(best >= _RIVAL),
    )


def _normalisation(grid: pd.DataFrame) -> Claim:
    plain, trimmed = grid["two-sided", "none"][["no trim", "magnitude, kept"]]
    scaled = grid["two-sided", "mode"]["magnitude, kept"]
    return Claim(
        "Max normalisation makes the features more separable.",
        f"The step is a trim and a scaling. Each should add {_GAIN:g} point of accuracy; it "
        "holds in part if one does.",
        f"{plain:.1f} % with neither, {trimmed:.1f} % with the trim and {scaled:.1f} % with both. "
        "Scaling cannot change the two features that the paper plots.",
        _outcome(trimmed - plain >= _GAIN, scaled - trimmed >= _GAIN),
    )


def _averaging(rows: pd.DataFrame, loop: FileLoop) -> Claim:
    mean, columns = rows.ours[["mean features", "individual features"]]
    averaged, cases = (
        loop.predict(SETUPS[name], UNPAIRED).accuracy.mean()
        for name in ("QDA, 6 IMFs", "QDA, IMFs as cases")
    )
    return Claim(
        "Averaging each feature over the IMFs improves the result.",
        "The mean beats the individual features, whether those are 48 columns or a case for each "
        "IMF. It holds in part if it beats one.",
        f"The mean has {mean:.1f} % against {columns:.1f} % for 48 columns. With rectified IMFs "
        f"it has {averaged:.1f} % against {cases:.1f} % for a case an IMF.",
        _outcome(mean > columns, averaged > cases),
    )


def _first_imf(rows: pd.DataFrame) -> Claim:
    one, six = (
        rows.loc[[f"{name}, {count}" for name in CLASSIFIERS], ["published", "ours"]].to_numpy()
        for count in ("1 IMF", "6 IMFs")
    )
    published, ours = (six - one).T
    changes = ", ".join(
        f"{-loss:+.1f} ({name})" for name, loss in zip(CLASSIFIERS, ours, strict=True)
    )
    return Claim(
        "The first IMF alone loses little accuracy.",
        "With each classifier it loses no more than the paper's largest loss, "
        f"{max(published):.1f} points.",
        f"Going from six IMFs to one changes the accuracy by {changes} points.",
        _outcome(*(ours <= max(published))),
    )


def _efficient(data: Bonn) -> Claim:
    signal = data.pick("E")
    features = make_pipeline(data.fs, n_modes=1, n_trials=_trials(data))["features"]
    features.transform(signal[:100])  # compiles the sifting
    start = time.process_time()
    features.transform(signal)
    keeps_up = time.process_time() - start < len(signal) / data.fs
    return Claim(
        "The method is light enough to keep up with the EEG.",
        f"One core finds the features of the first IMF, from {TRIALS} realisations, in less time "
        "than the recording lasts.",
        f"It does{'' if keeps_up else ' not'}, on the computer that ran this. The paper gives no "
        "timings, and we timed neither a low-power device nor its rivals.",
        _outcome(keeps_up),
    )


def claims(
    data: Bonn, table: pd.DataFrame, *, n_repeats: int = 5, n_jobs: int | None = 1
) -> list[Claim]:
    """Test the paper's six claims, given its replication table."""
    rows = _accuracies(table)
    grid = readings(
        data, n_trials=_trials(data), n_repeats=min(n_repeats, _SHUFFLES), n_jobs=n_jobs
    )
    loop = FileLoop(
        data, n_trials=1 if data.simulated else RILLING_TRIALS, n_repeats=n_repeats, n_jobs=n_jobs
    )
    return [
        _perfect(rows, grid),
        _highest(grid),
        _normalisation(grid),
        _averaging(rows, loop),
        _first_imf(rows),
        _efficient(data),
    ]


def headline(
    data: Bonn, table: pd.DataFrame, *, n_repeats: int = 5, n_jobs: int | None = 1
) -> Headline:
    """Return the accuracy of QDA on the mean of six IMFs: claimed, as written and grouped."""
    six = _accuracies(table).loc["6 IMFs"]
    rows, _ = select_task(TASK, data.sets)
    pipeline = make_pipeline(data.fs, n_trials=_trials(data), n_jobs=n_jobs, cache=True)
    groups = correlated_groups(data.signals)[rows]
    grouped = evaluate(pipeline, data, n_repeats=n_repeats, groups=groups)
    return Headline(
        task="interictal against ictal (CD–E)",
        claimed=float(six.published),
        as_written=float(six.ours),
        sound=float(grouped.accuracy.mean()),
        protocol="correlated recordings kept together",
        why="Scaling by each seizure's own peak, which needs the labels, gives the published "
        "errors; that it was done is our inference.",
    )
