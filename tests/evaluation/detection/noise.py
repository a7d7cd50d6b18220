"""Recordings in which loud noise stands for a seizure."""

import edfio
import numpy as np
from sklearn.neighbors import KNeighborsClassifier
from sklearn.pipeline import Pipeline
from sklearn.preprocessing import FunctionTransformer

from epilib.datasets import Record
from epilib.io import Event, Recording

FS = 64
SETTINGS = {"window": 1, "fs": FS}
SEIZURE = Event(20, 15)


def pipeline(classifier=None):
    spread = FunctionTransformer(np.std, kw_args={"axis": 1, "keepdims": True})
    return Pipeline([("features", spread), ("classifier", classifier or KNeighborsClassifier(1))])


def noise(seconds=60, events=(SEIZURE,), seed=0, fs=FS, gain=20):
    x = np.random.default_rng(seed).standard_normal(seconds * fs)
    for event in events:
        x[round(event.onset * fs) : round(event.end * fs)] *= gain
    return x


def save(folder, name, x, **fields):
    np.save(folder / f"{name}.npy", x)
    return Record(folder / f"{name}.npy", fields.pop("patient", name), name=name, fs=FS, **fields)


def save_edf(folder, name, channels, events=(SEIZURE,)):
    signals = [
        edfio.EdfSignal(x, FS, label=label, physical_dimension="uV", physical_range=(-200, 200))
        for label, x in channels.items()
    ]
    edfio.Edf(signals).write(folder / f"{name}.edf")
    return Record(folder / f"{name}.edf", name, events, name=name)


def in_memory(x, fs=FS):
    return Recording(x[None], fs, ["EEG"])


def montage(channels):
    return Recording(np.array(list(channels.values())), FS, list(channels))
