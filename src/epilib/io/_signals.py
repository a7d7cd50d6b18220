"""What counts as signals: an array, a Recording or MNE's Raw."""

from numpy.typing import ArrayLike

from epilib._types import Floats
from epilib._validation import check_finite
from epilib.io._mne import is_raw
from epilib.io._recording import Recording, read_recording

# A matrix with this many times more rows than columns, and rows this short, is a recording with
# its channels in columns. Batches of one-second windows have longer rows.
_TRANSPOSED_RATIO = 8
_TRANSPOSED_COLUMNS = 32


def check_signals(x: ArrayLike, *, min_samples: int = 4, name: str = "x") -> Floats:
    """Return one signal or a batch of them as float64. The result may be ``x`` itself.

    An MNE Raw or a Recording gives its channels, in microvolts.
    """
    if isinstance(x, Recording) or is_raw(x):
        x = read_recording(x).signals
    array = check_finite(x, name)
    if array.ndim not in (1, 2):
        raise ValueError(
            f"{name} must have shape (samples,) or (signals, samples), got {array.shape}"
        )
    samples = array.shape[-1]
    if array.ndim == 2:
        rows = len(array)
        if rows == 0:
            raise ValueError(f"{name} must hold at least one signal, got shape {array.shape}")
        narrow = 0 < samples <= _TRANSPOSED_COLUMNS and rows > _TRANSPOSED_RATIO * samples
        if narrow or 0 < samples < min_samples <= rows:
            raise ValueError(
                f"{name} has shape {array.shape}, which looks transposed: the shape must be "
                f"(signals, samples), so pass {name}.T"
            )
    if samples < min_samples:
        raise ValueError(f"{name} is too short: it needs {min_samples} samples, got {samples}")
    return array
