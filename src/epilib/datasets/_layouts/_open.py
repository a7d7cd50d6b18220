"""List the files of a corpus, and try each layout on them."""

import os
import warnings
from collections.abc import Mapping
from os import PathLike
from pathlib import Path

from epilib._paths import DataNotFoundError
from epilib._validation import check_real
from epilib.datasets._chbmit import CHBMIT_FILE, chbmit_records
from epilib.datasets._corpus import Corpus
from epilib.datasets._layouts._bids import bids_corpus
from epilib.datasets._layouts._classes import classes_corpus, recordings_among
from epilib.datasets._layouts._segments import segments_corpus
from epilib.datasets._layouts._tusz import tusz_corpus
from epilib.io import OPENERS, TEXT_SUFFIXES, holds_segments

MAX_FILES = 1_000_000


def _files(folder: Path) -> list[Path]:
    """List the files in a folder, through links, leaving out hidden ones."""
    found: list[Path] = []
    for parent, folders, names in os.walk(folder, followlinks=True):
        here = Path(parent)
        above = {path.resolve() for path in (here, *here.parents)} if folders else set()
        names += [name for name in folders if name.endswith(".mefd")]  # a recording as a folder
        folders[:] = [
            name
            for name in folders
            if not name.startswith((".", "__MACOSX")) and not name.endswith(".mefd")
            if (here / name).resolve() not in above
        ]
        found += [here / name for name in names if not name.startswith((".", "~$"))]
        if len(found) > MAX_FILES:
            raise ValueError(f"{folder} holds more files than the limit of {MAX_FILES:,}")
    return sorted(found)


def _chbmit_corpus(root: Path, files: list[Path]) -> Corpus | None:
    paths = [path for path in files if CHBMIT_FILE.fullmatch(path.name)]
    # Files copied from it into class folders keep their names, so folders and summaries decide.
    in_place = any(path.parent in (root, root / path.name[:5]) for path in paths)
    if not in_place and not (paths and any(p.name.lower().endswith("-summary.txt") for p in files)):
        return None
    records, failures = chbmit_records(root, paths)
    return Corpus(root, "chbmit", tuple(records), failures)


def _is_table(path: Path) -> bool:
    return path.suffix.lower() in TEXT_SUFFIXES and holds_segments(path)


def _corpus(root: Path, fs: float | None) -> Corpus:
    if root.is_file():
        if not _is_table(root):
            raise NotADirectoryError(
                f"{root} is a file, but a corpus is a folder, or a table with a segment in each "
                "row under headings such as X1, X2, … and 'label'"
            )
        return segments_corpus(root.parent, [root], fs)
    if not root.is_dir():
        raise DataNotFoundError(f"there is no folder {root}")
    files = _files(root)
    for layout in (bids_corpus, _chbmit_corpus, tusz_corpus):
        if (corpus := layout(root, files)) is not None:
            return corpus
    recordings = recordings_among(files)
    if len({path.parent for path in recordings}) == 1 and all(map(_is_table, recordings)):
        return segments_corpus(root, recordings, fs)
    if (corpus := classes_corpus(root, files, fs)) is not None:
        return corpus
    raise DataNotFoundError(
        f"{root} holds no corpus. Expected BIDS (sub-*/…_eeg.edf with …_events.tsv), CHB-MIT "
        "(chb01/chb01_01.edf with chb01-summary.txt), TUSZ (…_s001_t000.edf with .tse or .csv), a "
        "table of labelled segments, or a subfolder for each class with files ending in "
        + ", ".join(OPENERS)
    )


def open_corpus(folder: str | PathLike[str], *, fs: float | None = None) -> Corpus:
    """List the recordings in a folder, with their patients and seizures.

    Parameters
    ----------
    folder : path-like
        A BIDS folder, CHB-MIT or TUSZ in their own layouts (or a part of any of these), a folder
        with one subfolder for each class, or a table with a labelled segment in each row. Only
        the table's signals are read at once.
    fs : float, optional
        The sampling rate in Hz of text, .npy and .mat files that do not state it.

    Returns
    -------
    Corpus
        A recording whose annotations cannot be read is left out, with a warning, and listed in
        ``failures``.
    """
    if fs is not None:
        fs = check_real("fs", fs, 0, open_low=True)
    corpus = _corpus(Path(folder).expanduser().absolute(), fs)
    report_failures(corpus.failures, len(corpus))
    return corpus


def report_failures(failures: Mapping[str, str], n_read: int) -> None:
    """Warn of the recordings left out, or raise if that is all of them."""
    if not failures:
        return
    reasons = list(dict.fromkeys(failures.values()))
    if n_read == 0:
        raise ValueError(f"none of the {len(failures)} recordings can be read: {reasons[0]}")
    more = "; the others are listed in .failures" if len(reasons) > 3 else ""
    warnings.warn(
        f"{len(failures)} of {len(failures) + n_read} recordings left out: "
        f"{'; '.join(reasons[:3])}{more}",
        stacklevel=3,
    )
