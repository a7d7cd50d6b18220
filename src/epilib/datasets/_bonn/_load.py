"""The five sets as one object."""

from dataclasses import dataclass, field
from os import PathLike
from pathlib import Path

import numpy as np

from epilib._paths import data_folder
from epilib._types import Floats, Strings
from epilib._validation import check_choice, check_int
from epilib.datasets._bonn._files import N_PER_SET, PREFIXES, names_of, read_sets
from epilib.datasets._bonn._sources import download, not_found

FS = 173.61


@dataclass(frozen=True, eq=False)
class Bonn:
    """The five sets of the Bonn collection, or a simulation in their shape.

    Attributes
    ----------
    signals : ndarray of shape (recordings, 4097)
        The samples, in the order of sets A to E.
    sets : ndarray of str
        Each recording's set: A and B are normal, C and D interictal, E ictal.
    names : ndarray of str
        Each recording's name, such as ``"Z001"``.
    fs : float
        The sampling rate in Hz.
    simulated : bool
        Whether a model made the signals.
    """

    signals: Floats = field(repr=False)
    sets: Strings = field(repr=False)
    names: Strings = field(repr=False)
    fs: float = FS
    simulated: bool = False

    def pick(self, letter: str, number: int = 1) -> Floats:
        """Return one recording of a set, counted from 1: ``pick("E", 10)`` is S010."""
        rows = np.flatnonzero(self.sets == check_choice("letter", letter, PREFIXES))
        return self.signals[rows[check_int("number", number, 1, len(rows)) - 1]]


def load_bonn(path: str | PathLike[str] | None = None) -> Bonn:
    """Load the 500 recordings of Andrzejak et al. (2001), verified by the hash of their samples.

    Their record, doi:10.34810/data490, lists CC BY 4.0 and also restricts use to research and
    education.

    Parameters
    ----------
    path : path-like, optional
        A zip archive, or a folder with archives or text files in any letter case and nesting.
        By default ``bonn`` in the folder ``EPILIB_DATA``, to which missing sets are downloaded.
        Nothing is ever written to a path that you give.

    Returns
    -------
    Bonn

    Raises
    ------
    DataNotFoundError
        If the set is absent and cannot be downloaded. The message says what to put where.
    ValueError
        If a set is incomplete, damaged or altered.
    """
    folder = data_folder() / "bonn" if path is None else Path(path).expanduser()
    if path is None and not folder.exists():
        folder = next(data_folder().glob("[bB][oO][nN][nN]"), folder)
    sets = read_sets(folder)
    if len(sets) < len(PREFIXES):
        if path is not None:
            raise not_found(folder, sets, ["Call load_bonn() without a path to download it."])
        sets = download(folder, sets)
    return Bonn(
        signals=np.concatenate([sets[letter] for letter in PREFIXES]).astype(np.float64),
        sets=np.repeat(list(PREFIXES), N_PER_SET),
        names=np.array([name for letter in PREFIXES for name in names_of(letter)]),
    )
