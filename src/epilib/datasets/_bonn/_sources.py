"""Fetch the Bonn set. An archive enters the data folder only after its samples are verified."""

import os
import sys
import tempfile
from pathlib import Path

from epilib._paths import DataNotFoundError
from epilib.datasets._bonn._files import PREFIXES, Samples, read_sets
from epilib.datasets._download import transfer

_BONN = "https://www.ukbonn.de/site/assets/files"
_UPF = "https://repositori.upf.edu/server/api/core/bitstreams/{}/content"
_GITHUB = (
    "https://raw.githubusercontent.com/RYH2077/EEG-Epilepsy-Datasets/"
    "185859ab48bc701c9a10f6bb2b5f76d8e28e4003/Bonn%20EEG%20dataset.zip"
)
# Each source maps the sets that an archive holds to its address.
SOURCES = {
    "University Hospital Bonn": {
        "A": f"{_BONN}/21874/z.zip",
        "B": f"{_BONN}/21872/o.zip",
        "C": f"{_BONN}/21871/n.zip",
        "D": f"{_BONN}/21870/f.zip",
        "E": f"{_BONN}/21875/s.zip",
    },
    "Universitat Pompeu Fabra": {
        "A": _UPF.format("bb2c41b0-6c8b-4c9c-b7c0-62f4f87c9b48"),
        "B": _UPF.format("ca3563e5-09bb-4373-84b3-c707e724432a"),
        "C": _UPF.format("8b2c6173-2538-41ac-bff9-d569755ade66"),
        "D": _UPF.format("91342498-960f-410f-9df8-42f3c4da2b45"),
        "E": _UPF.format("500b0f1d-aa9b-49c2-abd8-0410acd4b86c"),
    },
    "a copy on GitHub": {"ABCDE": _GITHUB},
}
_TIMEOUT = (2.5, 20)  # seconds to connect, and of silence in a transfer


def not_found(folder: Path, sets: dict[str, Samples], reasons: list[str]) -> DataNotFoundError:
    """Build the error that says which files to put where."""
    missing = ", ".join(f"{PREFIXES[letter]}.zip" for letter in PREFIXES if letter not in sets)
    lines = [
        f"The Bonn EEG set is not in {folder}.",
        *(f"  {reason}" for reason in reasons),
        f"Get {missing} from https://doi.org/10.34810/data490 and put them, zipped or unpacked, "
        f"in {folder}. EPILIB_DATA names the folder that holds bonn/. To go on without real EEG, "
        "use epilib.datasets.simulate_bonn().",
    ]
    return DataNotFoundError("\n".join(lines))


def _fetch(url: str, letters: str, folder: Path) -> dict[str, Samples]:
    name = f"{PREFIXES.get(letters, 'bonn')}.zip"
    # The draft lies beside the folder, where a reader of the folder cannot come upon it.
    with tempfile.TemporaryDirectory(prefix=".download-", dir=folder.parent) as scratch:
        draft = Path(scratch, name)
        transfer(url, draft, timeout=_TIMEOUT, progress=True)
        sets = read_sets(draft)
        if not sets.keys() >= set(letters):
            raise ValueError(f"{name} does not hold set {letters}")
        folder.mkdir(exist_ok=True)
        target = folder / name
        while target.exists():
            target = target.with_stem(f"{target.stem}-new")
        draft.replace(target)
    return sets


def download(folder: Path, sets: dict[str, Samples]) -> dict[str, Samples]:
    """Complete ``sets`` from the sources in turn, keeping the archives in ``folder``."""
    from filelock import FileLock

    if os.environ.get("EPILIB_OFFLINE"):
        raise not_found(folder, sets, ["It was not downloaded, because EPILIB_OFFLINE is set."])
    reasons = []
    try:
        folder.parent.mkdir(parents=True, exist_ok=True)
        lock = FileLock(folder.parent / ".bonn.lock").acquire()
    except OSError as error:
        raise not_found(folder, sets, [f"It cannot be downloaded there: {error}"]) from None
    with lock:
        sets = read_sets(folder)  # another process may have finished while this one waited
        for source, archives in SOURCES.items():
            try:
                for letters, url in archives.items():
                    if not sets.keys() >= set(letters):
                        print(f"Downloading Bonn set {letters} from {source}", file=sys.stderr)
                        sets |= _fetch(url, letters, folder)
            except (OSError, ValueError) as error:
                cause = error if isinstance(error, ValueError) else type(error).__name__
                reasons.append(f"Download from {source} failed: {cause}")
    if len(sets) < len(PREFIXES):
        raise not_found(folder, sets, reasons)
    return sets
