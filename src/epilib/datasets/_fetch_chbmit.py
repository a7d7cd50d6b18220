"""Download cases of CHB-MIT from PhysioNet, checked against its list of checksums."""

import re
from collections.abc import Iterable
from os import PathLike
from pathlib import Path
from tempfile import TemporaryDirectory
from urllib.parse import quote

from epilib._paths import DataNotFoundError, data_folder
from epilib.datasets._corpus import Corpus
from epilib.datasets._download import download, transfer
from epilib.datasets._layouts import open_corpus
from epilib.io import MAX_ANNOTATION_BYTES

PHYSIONET = "https://physionet.org/files/chbmit/1.0.0/"
_CASES = 24
_CHECKSUMS = "SHA256SUMS.txt"
# Only names of this form are taken from the list, so none can lead out of the folder.
_LISTED = re.compile(
    r"^([0-9a-f]{64}) +\*?(chb\d\d/chb[\w+]+\.edf|chb\d\d/chb\d\d-summary\.txt)\s*$", re.MULTILINE
)


def _case(patient: int | str) -> str:
    match = re.fullmatch(r"(?:chb)?(\d{1,2})", str(patient).strip().lower())
    if not match or not 1 <= int(match[1]) <= _CASES:
        raise ValueError(
            f"patients must be numbers from 1 to {_CASES} or names like 'chb01', got {patient!r}"
        )
    return f"chb{int(match[1]):02}"


def _checksums(url: str, folder: Path) -> dict[str, str]:
    """Fetch the list of files afresh, since nothing could show that a stored one is complete."""
    with TemporaryDirectory() as scratch:
        path = Path(scratch) / _CHECKSUMS
        try:
            transfer(url + _CHECKSUMS, path, limit=MAX_ANNOTATION_BYTES)
        except OSError as error:
            raise DataNotFoundError(
                f"could not get {url}{_CHECKSUMS} ({type(error).__name__}). Try again, or copy "
                f"the folders chb01, chb02, … from {PHYSIONET} into {folder}"
            ) from error
        text = path.read_text(encoding="latin-1")
    return {name: checksum for checksum, name in _LISTED.findall(text)}


class Mirror:
    """A host of the database. Making one fetches its list of files."""

    def __init__(self, url: str | None, folder: Path, progress: bool) -> None:
        self._base = (url or PHYSIONET).rstrip("/") + "/"
        self._checksums = _checksums(self._base, folder)
        self.folder, self.progress = folder, progress

    def listed(self, prefix: str) -> list[str]:
        """Return the paths in the database that start with ``prefix``."""
        if found := [name for name in self._checksums if name.startswith(prefix)]:
            return found
        raise DataNotFoundError(f"{self._base}{_CHECKSUMS} does not list {prefix}")

    def address(self, name: str) -> str:
        """Return where a file of the database is."""
        return self._base + quote(self.listed(name)[0])

    def get(self, name: str) -> Path:
        """Download a whole file into the folder, unless it is there, and check it."""
        path = self.folder / name
        download(self.address(name), path, self._checksums[name], progress=self.progress)
        return path


def fetch_chbmit(
    patients: int | str | Iterable[int | str],
    folder: str | PathLike[str] | None = None,
    *,
    url: str | None = None,
    progress: bool = False,
) -> Corpus:
    """Download cases of the CHB-MIT Scalp EEG Database, which is under the ODC-By 1.0 licence.

    Each file is checked against its published SHA-256. Files already there are kept, and a
    transfer that was cut off carries on where it stopped.

    Parameters
    ----------
    patients : int, str or list of them
        Cases from 1 to 24, as numbers or as names like ``"chb01"``; or ``"all"``.
    folder : path-like, optional
        Where to keep them. By default, ``chbmit`` in ``EPILIB_DATA``.
    url : str, optional
        A mirror to use in place of PhysioNet.
    progress : bool, default False
        Whether to show progress bars.

    Returns
    -------
    Corpus
        Everything that the folder now holds.
    """
    from tqdm import tqdm

    listed = (
        [patients]
        if isinstance(patients, str) or not isinstance(patients, Iterable)
        else list(patients)
    )
    cases = [_case(patient) for patient in (range(1, _CASES + 1) if listed == ["all"] else listed)]
    if not cases:
        raise ValueError("patients must name at least one case, got none")
    root = Path(folder).expanduser() if folder else data_folder() / "chbmit"
    mirror = Mirror(url, root, progress)
    names = {name for case in cases for name in mirror.listed(f"{case}/")}
    # A summary sorts before its recordings, so whatever has arrived can be opened.
    for name in tqdm(sorted(names), desc="CHB-MIT", unit="file", disable=not progress):
        mirror.get(name)
    return open_corpus(root)
