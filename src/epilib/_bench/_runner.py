"""Find the suites, run them, and keep their rows in a CSV file."""

import csv
import importlib
import os
import pkgutil
import platform
from collections.abc import Iterable, Iterator
from importlib import metadata
from pathlib import Path
from types import ModuleType

from epilib import __version__
from epilib._parallel import n_workers, one_blas_thread
from epilib._validation import check_choice
from epilib.datasets import Bonn

Row = dict[str, str]
COLUMNS = ["suite", "measurement", "value", "unit", "target", "met", "detail", "machine"]

_PACKAGES = "numpy scipy numba scikit-learn EMD-signal emd vmdpy fast-vmdpy vmdrs-py pysdkit ewtpy"


def list_suites() -> list[str]:
    """Return the names of all suites."""
    modules = pkgutil.iter_modules([str(Path(__file__).parent)])
    return [module.name for module in modules if not module.name.startswith("_")]


def default_suites() -> list[str]:
    """Return the names of the suites that run when none is named."""
    return [name for name in list_suites() if getattr(_load(name), "DEFAULT", True)]


def list_parts(suite: str) -> list[str]:
    """Return the parts of a suite that can be run singly."""
    return list(getattr(_load(suite), "PARTS", ()))


def check_name(name: str) -> tuple[str, str]:
    """Split ``SUITE`` or ``SUITE:PART`` in two. The part of a whole suite is empty."""
    suite, colon, part = name.partition(":")
    check_choice("SUITE", suite, list_suites())
    if colon and not list_parts(suite):
        raise ValueError(f"The suite {suite} has no parts, got {name!r}")
    return suite, check_choice(f"The part of {suite}", part, list_parts(suite)) if colon else ""


def summary(name: str) -> str:
    """Return the first line of a suite's docstring."""
    return (_load(name).__doc__ or "").partition("\n")[0].replace("``", "")


def run_suite(name: str, data: Bonn, part: str = "") -> Iterator[Row]:
    """Yield the rows of a suite, or of one part. Simulated data is labelled and gets no verdict."""
    suite, machine = _load(name), describe_machine()
    parts = getattr(suite, "PARTS", None) or {"": suite.run}
    runs = [parts[part]] if part else parts.values()
    with one_blas_thread():
        for found in (found for run in runs for found in run(data)):
            met = None if data.simulated else found.met
            yield {
                "suite": name,
                "measurement": found.name,
                "value": "" if found.value is None else f"{found.value:.6g}",
                "unit": found.unit,
                "target": found.target,
                "met": {True: "yes", False: "no", None: ""}[met],
                "detail": f"Simulated EEG. {found.detail}".strip()
                if data.simulated
                else found.detail,
                "machine": machine,
            }


def read_rows(path: Path) -> list[Row]:
    """Return the rows of an earlier run, or none if the file holds anything else."""
    if not path.is_file() or path.stat().st_size == 0:
        return []
    with path.open(encoding="utf-8-sig", errors="replace", newline="") as file:
        if file.readline().strip() != ",".join(COLUMNS):
            return []
        return [{key: row[key] for key in COLUMNS} for row in csv.DictReader(file, COLUMNS)]


def merge_rows(stored: list[Row], new: list[Row]) -> list[Row]:
    """Put each new row in the place of the stored one of the same name, or else at the end."""
    return list({(row["suite"], row["measurement"]): row for row in stored + new}.values())


def write_rows(path: Path, rows: Iterable[Row]) -> None:
    """Write the rows in the order of their suites' names."""
    with path.open("w", encoding="utf-8", newline="") as file:
        writer = csv.DictWriter(file, COLUMNS, lineterminator="\n")
        writer.writeheader()
        writer.writerows(sorted(rows, key=lambda row: row["suite"]))


def describe_machine() -> str:
    """Return the processor, the system, and the versions of the packages that are installed."""
    parts = [f"Python {platform.python_version()}", f"epilib {__version__}"]
    for package in _PACKAGES.split():
        try:
            parts.append(f"{package} {metadata.version(package)}")
        except metadata.PackageNotFoundError:
            continue
    return f"{_processor()}, {n_workers(-1)} cores, {platform.system()}; {', '.join(parts)}"


def _processor() -> str:
    """Return the processor's name, and the family that numba compiles for."""
    from llvmlite.binding import get_host_cpu_name

    info = Path("/proc/cpuinfo")
    lines = info.read_text().splitlines() if info.exists() else []
    names = [line.partition(":")[2].strip() for line in lines if line.startswith("model name")]
    name = names[0] if names else platform.processor() or platform.machine()
    return f"{name} ({os.environ.get('NUMBA_CPU_NAME') or get_host_cpu_name()})"


def _load(name: str) -> ModuleType:
    return importlib.import_module(f"{__package__}.{name}")
