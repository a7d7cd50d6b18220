"""The paper's three sets of data: Bonn (A), CHB-MIT (B) and a mixture of the two (C)."""

from dataclasses import dataclass
from os import PathLike
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy.signal import butter, sosfiltfilt

from epilib._cache import cached
from epilib._types import Floats, Strings
from epilib._validation import check_choice, check_real
from epilib.datasets import Bonn, Corpus, Windows, load_windows, open_corpus
from epilib.evaluation import correlated_groups
from epilib.io import resample
from epilib.papers.lu2018._features import RATE

WINDOW = 23.6
STATES = ("normal", "interictal", "ictal")

_STATE_OF_SET = {"A": "normal", "B": "normal", "C": "interictal", "D": "interictal", "E": "ictal"}
_BAND = (0.35, 45.0)
_FILTER_ROWS = 32  # at a time, since filtering takes a dozen times their memory
_CALM = 3600.0  # seconds between a normal segment and any seizure
# Table 3's rates imply that 42.1 % of CP-1 and CP-2 and 26.7 % of CP-3 are ictal. All of Bonn
# with this many scalp segments a class gives both: 267 / 634 and 267 / 1001.
_SCALP_IN_C = 167


@dataclass(frozen=True, eq=False)
class Segments:
    """Labelled segments of 23.6 s. Each array has one entry a segment.

    Attributes
    ----------
    signals : ndarray of shape (segments, samples)
    states : ndarray of str
        ``"normal"``, ``"interictal"`` or ``"ictal"``.
    sources : ndarray of str
        ``"Bonn"`` or ``"CHB-MIT"``.
    groups : ndarray of str
        What must stay on one side of a split: a patient, or Bonn's correlated recordings.
    fs : float
        The sampling rate in Hz.
    """

    signals: Floats
    states: Strings
    sources: Strings
    groups: Strings
    fs: float

    def take(self, which: Any) -> "Segments":
        """Return the segments picked by a mask, an array of positions or a slice."""
        columns = self.signals, self.states, self.sources, self.groups
        signals, states, sources, groups = (column[which] for column in columns)
        return Segments(signals, states, sources, groups, self.fs)


def _normalise(signals: Floats) -> Floats:
    spread = signals.std(axis=1, keepdims=True)
    return (signals - signals.mean(axis=1, keepdims=True)) / np.where(spread > 0, spread, 1)


def _band_pass(signals: Floats, fs: float) -> Floats:
    # A mirror image of the whole segment lets the slow edge of the filter settle.
    sections = butter(4, _BAND, "bandpass", fs=fs, output="sos")
    filtered = np.empty_like(signals)
    for start in range(0, len(signals), _FILTER_ROWS):
        rows = slice(start, start + _FILTER_ROWS)
        filtered[rows] = sosfiltfilt(
            sections, signals[rows], padtype="even", padlen=signals.shape[1] - 1
        )
    return filtered


def _draw(states: Strings, most: int | None = None) -> NDArray[np.intp]:
    """Pick equally many rows of each state that occurs: as many as the rarest has, or `most`."""
    generator = np.random.default_rng(0)
    pools = [np.flatnonzero(states == state) for state in STATES if state in states]
    count = min(most or len(states), *map(len, pools))
    return np.sort(np.concatenate([generator.choice(pool, count, replace=False) for pool in pools]))


def data_a(bonn: Bonn, *, normalise: bool = False, band_pass: bool = False) -> Segments:
    """Return Data A: Bonn's sets A and B as normal, C and D as interictal, and E as ictal.

    Parameters
    ----------
    bonn : Bonn
    normalise, band_pass : bool
        Whether to give each recording zero mean and unit variance, and whether to keep only 0.35
        to 45 Hz. The paper names both steps where it describes Data C.
    """
    signals = _normalise(bonn.signals) if normalise else bonn.signals
    return Segments(
        _band_pass(signals, bonn.fs) if band_pass else signals,
        np.array([_STATE_OF_SET[letter] for letter in bonn.sets]),
        np.full(len(signals), "Bonn"),
        cached(correlated_groups)(bonn.signals).astype(str),
        bonn.fs,
    )


def _states(windows: Windows, horizon: float) -> Strings:
    """Name each window's state, or give "" to one that is in none of the three."""
    ahead, behind = windows.to_onset, windows.since_seizure
    conditions = [
        windows.labels == "seizure",
        (ahead < horizon) & (behind >= horizon),
        np.minimum(ahead, behind) >= max(horizon, _CALM),
    ]
    return np.select(conditions, ["ictal", "interictal", "normal"], "")


def data_b(
    chbmit: Corpus | str | PathLike[str],
    *,
    channel: str = "C3-P3",
    horizon: float = 1800.0,
    n_jobs: int | None = 1,
) -> Segments:
    """Return Data B: one channel of CHB-MIT at 256 Hz, in classes of equal size.

    The paper gives no counts, but the rates of its Table 2 imply equal classes. So each is drawn
    at random, with a fixed seed, down to the size of the smallest, and the other hours are never
    read. A class of which the corpus has nothing is left out.

    Parameters
    ----------
    chbmit : Corpus or its folder
        The whole database, some of its patients, or the book's excerpt.
    channel : str
        The paper names none.
    horizon : float
        A segment is interictal if it ends less than this many seconds before a seizure and starts
        at least as long after the last. It is normal if no seizure is known within an hour of
        it, nor within the horizon.
    n_jobs : int
        How many recordings to read at once; -1 is one for each core.
    """
    check_real("horizon", horizon, 0, open_low=True)
    corpus = chbmit if isinstance(chbmit, Corpus) else open_corpus(chbmit)
    cut: dict[str, Any] = {"window": WINDOW, "channel": channel, "fs": RATE, "edges": "restart"}
    candidates: list[tuple[str, float, str]] = []

    def survey(windows: Windows) -> NDArray[np.bool_]:
        listed = zip(windows.records, windows.starts, _states(windows, horizon), strict=True)
        candidates.extend(entry for entry in listed if entry[2])
        return np.zeros(len(windows), dtype=bool)

    load_windows(corpus, select=survey, **cut)
    states = np.array([state for _, _, state in candidates], dtype=str)
    if "ictal" not in states or (states == "ictal").all():
        raise ValueError(
            f"chbmit must hold stretches of {WINDOW} s both with and without a seizure, but "
            f"{corpus.folder} has {' and '.join(np.unique(states)) or 'no'} segments only"
        )
    drawn = {candidates[row][:2] for row in _draw(states)}
    names = {name for name, _ in drawn}

    def is_drawn(windows: Windows) -> list[bool]:
        return [place in drawn for place in zip(windows.records, windows.starts, strict=True)]

    records = [record for record in corpus if record.name in names]
    kept = load_windows(records, select=is_drawn, n_jobs=n_jobs, **cut)
    sources = np.full(len(kept), "CHB-MIT")
    return Segments(kept.signals, _states(kept, horizon), sources, kept.patients, RATE)


def data_c(bonn: Bonn, scalp: Segments, *, normalise: str = "Bonn") -> Segments:
    """Return Data C: all of Bonn and part of Data B, at 256 Hz and filtered to 0.35–45 Hz.

    Up to 167 segments a class come from Data B. The paper gives no counts. This mixture has the
    share of seizures that its Table 3 implies, but is probably not the authors' own: Chen's method
    would score far more on it than they report. Bonn names no patients, so its groups of correlated
    recordings are dealt out among Data B's patients: leaving one out then tests both sources.

    Parameters
    ----------
    bonn : Bonn
    scalp : Segments
        The result of :func:`data_b`.
    normalise : {"Bonn", "both", "neither"}
        Whose segments get zero mean and unit variance. The paper says it of Bonn's alone.
    """
    check_choice("normalise", normalise, ("Bonn", "both", "neither"))
    a, b = data_a(bonn), scalp.take(_draw(scalp.states, _SCALP_IN_C))
    first, second = resample(a.signals, a.fs, RATE), resample(b.signals, b.fs, RATE)
    first = first if normalise == "neither" else _normalise(first)
    second = _normalise(second) if normalise == "both" else second
    length = min(first.shape[1], second.shape[1])
    patients = np.unique(b.groups)
    return Segments(
        _band_pass(np.vstack([first[:, :length], second[:, :length]]), RATE),
        np.concatenate([a.states, b.states]),
        np.concatenate([a.sources, b.sources]),
        np.concatenate([patients[a.groups.astype(int) % len(patients)], b.groups]),
        RATE,
    )
