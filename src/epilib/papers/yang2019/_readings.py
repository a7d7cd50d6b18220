"""What each choice that the paper leaves open is worth."""

from dataclasses import replace

import pandas as pd

from epilib.datasets import Bonn
from epilib.evaluation import correlated_groups
from epilib.papers.yang2019._pipeline import make_pipeline
from epilib.papers.yang2019._shortcuts import SHORTCUTS, shortcut_scores
from epilib.papers.yang2019._trials import Bench, Trial


def readings(data: Bonn, *, n_repeats: int = 2, n_jobs: int | None = 1) -> pd.DataFrame:
    """Return the accuracy of each reading on three problems."""
    bench, groups = Bench(data, n_repeats, n_jobs), correlated_groups(data.signals)
    scaled = (("scale", make_pipeline()["scale"]),)

    def column(task: str) -> dict[str, float]:
        trials = {
            "FNN: weight decay (default)": Trial(task),
            "FNN: early stopping": Trial(task, training="early stopping"),
            "FNN: unwrapped phase": Trial(task, method="ITD unwrapped"),
            "SVM: C = 100 (default)": Trial(task, "SVM"),
            "SVM: C = 1": Trial(task, "SVM", changes=(("classifier__C", 1.0),)),
            "KNN: raw features (default)": Trial(task, "KNN"),
            "KNN: scaled features": Trial(task, "KNN", changes=scaled),
        }
        found = {name: bench.predictions(trial) for name, trial in trials.items()}
        found["FNN: twins kept in one fold"] = bench.predictions(Trial(task), groups)
        return {name: predictions.accuracy.mean() for name, predictions in found.items()}

    return pd.DataFrame({task: column(task) for task in ("A-E", "D-E", "AB-CD")})


def ewt_readings(data: Bonn, *, n_repeats: int = 2, n_jobs: int | None = 1) -> pd.DataFrame:
    """Return the rates on AB-CDE for two ways to find the EWT's bands and two of training."""
    bench = Bench(data, n_repeats, n_jobs)
    methods = {"five bands in all": "EWT", "the slowest five by scale space": "EWT by scale space"}
    rows = {
        f"{name}, {training}": bench.scores(Trial("AB-CDE", method=method, training=training))
        for name, method in methods.items()
        for training in ("decay", "early stopping")
    }
    return pd.DataFrame({name: pd.DataFrame(scores).mean() for name, scores in rows.items()}).T


def shortcuts(data: Bonn, *, n_jobs: int | None = 1) -> pd.DataFrame:
    """Return the accuracy on D-E of sound training and of each shortcut, for each span of PRCs."""
    bench = Bench(data, 2, n_jobs)

    def column(trial: Trial) -> dict[str, float]:
        scores = {
            "weight decay": bench.scores(trial),
            "early stopping": bench.scores(replace(trial, training="early stopping")),
            **{shortcut: shortcut_scores(bench, trial, shortcut) for shortcut in SHORTCUTS},
        }
        return {name: rates["accuracy"].mean() for name, rates in scores.items()}

    spans = ("1", "2", "3", "4", "1-2", "1-3", "1-4", "1-5")
    return pd.DataFrame({span: column(Trial("D-E", span=span)) for span in spans})
