"""The modes of a batch, when their number is known only at the end."""

import threading

import numpy as np

from epilib._types import Floats


class GrowingModes:
    """An array of shape (signals, modes, samples) that is widened in place as rows arrive.

    Fresh memory costs a fair share of what sifting does, and only when it is first written. So
    there is room for the most modes, but the rows are packed into its beginning.
    """

    def __init__(self, count: int, room: int, samples: int) -> None:
        self._flat = np.zeros(count * room * samples)
        self._count, self._samples = count, samples
        self._width, self._filled = 1, 0
        self._lock = threading.Lock()

    def put(self, start: int, modes: Floats) -> None:
        """Store the modes of the signals from ``start`` on. Blocks may come in any order."""
        stop, width = start + len(modes), modes.shape[1]
        with self._lock:
            if width > self._width:
                old, new = self._view(self._width), self._view(width)
                for row in reversed(range(self._filled)):
                    new[row, : self._width] = old[row]
                    new[row, self._width :] = 0.0
                self._width = width
            self._view(self._width)[start:stop, :width] = modes
            self._filled = max(self._filled, stop)

    def finish(self) -> Floats:
        """Give back the unused room, and return the array. It has at least one mode."""
        self._flat.resize((self._count, self._width, self._samples), refcheck=False)
        return self._flat

    def _view(self, width: int) -> Floats:
        shape = (self._count, width, self._samples)
        return self._flat[: self._count * width * self._samples].reshape(shape)
