"""Tell signals from the counters, clocks, markers and flags that are stored beside them."""

import re
import unicodedata

import numpy as np

from epilib._types import Floats
from epilib.io._channels import electrodes, is_scalp

_COUNTER = re.compile(
    r"\b(counter|packet|package|pkt|frame|seq|sequence|index|idx|unnamed \d+)\b"
    r"|^sample (#|number|num|no|nr|id|count|n)$|^(#|row|nr|ticks?)$"
)
# These head a counter in one file and the only signal in another.
_MAYBE_COUNTER = re.compile(r"n|no|num|number|i|id|x|k|count|record|samples?|sample interval")
_CLOCK = re.compile(r"\b(time|times|timestamps?|datetime|clock|date|ts|utc|unix|millis|micros)\b")
_MARKER = re.compile(
    r"\b(markers?|mark|mrk|mkr|events?|evt|trig|trg|triggers?|stim|sti|stimulus|stimulations?"
    r"|status|sync|annotations?|labels?|elements|comments?|notes?|remarks?|button)\b"
)
# These head a marker in one file, and in another the signal of one patient, class or trial.
_MAYBE_MARKER = re.compile(
    r"\b(class|target|y|seizure|condition|trial|epoch|session|subject|patient|id|state|stage)\b"
)
_FLAG = re.compile(
    r"\b(quality|cq|eq|hsi|interpolated|interpolation|battery|batt|impedance|impedances|imp|valid"
    r"|validation|validity|flags?|good|contact|lead ?off|head ?band|rssi|poor signal)\b"
)
# Consumer headsets put these before their raw signals.
_DERIVED = re.compile(
    r"^(delta|theta|alpha|beta|gamma|pow) [a-z]{1,2} ?(\d+|z)\b"
    r"|^(acc|accel|accelerometer|gyro|gyroscope) ?([xyz]|channel|\d)\b"
)
# Fewer values than this can rise by chance.
_ENOUGH = 32
GLANCE = 4096  # the values of a channel that are looked at


def words_of(label: str) -> str:
    """Return a heading as words in lower case: ``SampleIndex`` and ``sample_index`` are alike."""
    text = unicodedata.normalize("NFKC", label)
    text = re.sub(r"(?<=[a-z]{2})(?=[A-Z])|(?<=[A-Za-z]{3})(?=\d)|(?=#)", " ", text)
    return " ".join(re.findall(r"[^\W_]+|#", text.lower()))


def mentions_time(label: str) -> bool:
    """Tell whether a label has a word for time in it."""
    return _CLOCK.search(words_of(label)) is not None


def names_counter(label: str) -> bool:
    """Tell whether a label suits a count of samples, though it may head something else."""
    words = words_of(label)
    return bool(not words or _COUNTER.search(words) or _MAYBE_COUNTER.fullmatch(words))


def is_signal(label: str) -> bool:
    """Tell whether a label can be that of a signal, and not of a counter, clock, marker or flag."""
    words = words_of(label)
    return not any(kind.search(words) for kind in (_COUNTER, _CLOCK, _MARKER, _FLAG, _DERIVED))


def is_flag(label: str, values: Floats) -> bool:
    """Tell whether a channel without an electrode's name takes too few values to be a signal."""
    if is_scalp(electrodes(label)[0]) or not np.all(values == np.round(values)):
        return False
    levels = len(np.unique(values))
    if _MAYBE_MARKER.search(words_of(label)):
        return levels <= len(values) / 2 and (levels <= 8 or np.mean(np.diff(values) == 0) > 0.9)
    return len(values) >= _ENOUGH and levels <= 4 and not re.search(r"\d", label)


def counts(values: Floats) -> bool:
    """Tell whether values count up in ones or twos, perhaps starting again or missing a few."""
    steps = np.diff(values)
    if len(steps) == 0 or not np.all(values == np.round(values)):
        return False
    if len(values) < _ENOUGH:
        return bool(np.all(steps == 1))
    return any(np.mean(steps == step) >= 0.85 for step in (1, 2))


def keeps_time(label: str, values: Floats) -> bool:
    """Tell whether a channel counts or only ever rises, as no recorded signal does."""
    if len(values) < _ENOUGH or is_scalp(electrodes(label)[0]):
        return False
    steps = np.diff(values)
    return counts(values) or bool(np.all(steps >= 0) and np.count_nonzero(steps) >= _ENOUGH / 2)
