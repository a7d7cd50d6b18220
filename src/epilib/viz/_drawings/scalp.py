"""Real scalp EEG from CHB-MIT's first patient: a seizure that spreads, and artefacts."""

from functools import partial

import numpy as np
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure

from epilib._paths import DataNotFoundError, data_folder
from epilib.datasets import open_hour
from epilib.io import Recording, read_recording
from epilib.viz._drawings.head import ELECTRODES, PAIRS, outline_head
from epilib.viz._style import COLOURS
from epilib.viz._traces import plot_signals

# The whole record, or a clip of it, and where in each file the seizure's marked onset is.
_SEIZURE_FILES = {"chbmit/chb01/chb01_03.edf": 2996, "edf-samples/chbmit/chb01_03_Seizure.edf": 1}
_BEFORE, _AFTER = 1, 31  # seconds about that onset
_MOMENTS = ((0, 2), (4, 6), (8, 10), (28, 30))
_LANE = 450  # µV between channels
_ARTEFACTS = {"quiet": 1340, "blinks": 330, "muscle": 2420}  # seconds into the hour


def _read_seizure(channels: list[str]) -> Recording:
    for name, onset in _SEIZURE_FILES.items():
        if (path := data_folder() / name).is_file():
            return read_recording(
                path, channels=channels, start=onset - _BEFORE, stop=onset + _AFTER
            )
    raise DataNotFoundError(
        "This drawing needs CHB-MIT's chb01_03.edf: run `epilib fetch chbmit --patients 1`"
    )


def draw_seizure(figure: Figure) -> None:
    """Draw the 18 channels, and maps of how large each is in the band of the seizure."""
    from scipy.signal import butter, sosfiltfilt

    names = [f"{first}-{second}" for first, second in PAIRS]
    eeg = _read_seizure([name.upper() for name in names])
    time = np.arange(eeg.signals.shape[1]) / eeg.fs - _BEFORE
    band = partial(butter, 4, btype="bandpass", fs=eeg.fs, output="sos")
    figure.set_size_inches(8, 7.6)
    top, bottom = figure.subfigures(2, squeeze=False, height_ratios=(3, 1)).flat

    ax = top.subplots()
    lanes = -_LANE * (np.arange(len(names)) + 0.5 * np.repeat(range(5), (4, 4, 2, 4, 4)))
    traces = sosfiltfilt(band((0.5, 25)), eeg.signals) + lanes[:, None]
    ax.plot(time, traces.T, c=COLOURS["ictal"], lw=0.55)
    ax.set_yticks(lanes, names, size=8)
    ax.tick_params(axis="y", length=0)
    ax.spines["left"].set_visible(False)
    ax.set(xlabel="Time from the marked onset (s)", xmargin=0, ymargin=0.01)
    beside = ax.get_yaxis_transform()
    for text, y in (("left", lanes[:8].mean()), ("right", lanes[10:].mean())):
        ax.text(1.012, y, f"{text} side", transform=beside, rotation=270, va="center")
    ax.plot((1.008, 1.008), lanes[8] - (0, 500), transform=beside, c="k", clip_on=False)
    ax.text(1.015, lanes[8] - 250, "500 µV", transform=beside, rotation=270, va="center", size=8)

    rhythm = sosfiltfilt(band((2, 8)), eeg.signals)
    heads = bottom.subplots(1, len(_MOMENTS))
    segments = [[ELECTRODES[name] for name in pair] for pair in PAIRS]
    for head, (start, stop) in zip(heads, _MOMENTS, strict=True):
        ax.axvspan(start, stop, color="#DDD", lw=0, zorder=0)
        outline_head(head)
        sizes = rhythm[:, (time >= start) & (time < stop)].std(axis=1)
        channels = LineCollection(segments, array=sizes, cmap="Greys", clim=(0, 130), lw=6)
        head.add_collection(channels)
        head.plot(*np.transpose(list(ELECTRODES.values())), "o", ms=6, mfc="w", mec="#777")
        head.set_title(f"{start} to {stop} s", loc="center")
    bottom.colorbar(channels, ax=heads, label="Size at 2–8 Hz (µV)", aspect=10, extend="max")


def draw_artefacts(figure: Figure) -> None:
    """Draw ten seconds each of quiet EEG, blinks and muscle, from an hour without a seizure."""
    hour = open_hour().open()
    pieces = [hour.read(start, start + 10).signals[0] for start in _ARTEFACTS.values()]
    figure.set_size_inches(8, 3.4)
    plot_signals(pieces, hour.fs, labels=list(_ARTEFACTS), colours="interictal", ax=figure.gca())
