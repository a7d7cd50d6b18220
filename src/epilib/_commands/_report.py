"""What ``evaluate`` and ``detect`` print of scores and caveats."""

import math
from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    import pandas as pd

    from epilib.evaluation.detection import EventScores


def print_caveats(failures: Mapping[str, str], notes: Iterable[str]) -> None:
    for name, reason in failures.items():
        print(f"Left out {name}: {reason}")
    for note in notes:
        print(f"Note: {note}")


def _percent(value: float) -> str:
    return "undefined" if math.isnan(value) else f"{value:.1f} %"


def _measures(scores: Any) -> str:
    """Word the sensitivity, and the rest if there was enough quiet time to give a daily rate."""
    text = f"sensitivity {_percent(scores.sensitivity)}"
    if math.isnan(scores.false_alarms_per_day):
        return text
    return (
        f"{text}, precision {_percent(scores.precision)}, F1 {_percent(scores.f1)}, "
        f"{scores.false_alarms_per_day:.1f} false alarms a day"
    )


def print_scores(scores: "EventScores", summary: "pd.DataFrame | None" = None) -> None:
    """Print the scores of one recording, or of a corpus with its ``Evaluation.summary``."""
    lines = [
        f"Seizures found: {scores.found} of {scores.seizures}",
        f"False alarms: {scores.false_alarms}",
    ]
    if summary is None:
        lines.append(f"Scores: {_measures(scores)}")
    else:
        lines.append(f"Pooled: {_measures(scores)}")
        lines.append(f"Mean over patients, as SzCORE reports: {_measures(summary.iloc[1])}")
    if math.isnan(scores.false_alarms_per_day):
        lines.append(
            f"Only {scores.quiet:,.0f} s lie well clear of a seizure: too little to give precision,"
            " F1 or a daily rate."
        )
    print(*(f"  {line}" for line in lines), sep="\n")

    print("Without SzCORE's margins:")
    if scores.delays:
        delay = f", with a median delay of {scores.median_delay:.1f} s" * bool(scores.overlapped)
        print(f"  Seizures overlapped: {scores.overlapped} of {len(scores.delays)}{delay}")
    print(
        f"  Time in alarm: {scores.overlap:,.0f} of {scores.annotated:,.0f} s of seizure, and "
        f"{scores.detected - scores.overlap:,.0f} of the other "
        f"{scores.duration - scores.annotated:,.0f} s ({_percent(scores.other_time_in_alarm)})"
    )
