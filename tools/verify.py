"""Run notebooks with nbval against their stored outputs, two at a time.

Usage: python -m tools.verify [NOTEBOOK ...]
"""

import subprocess
import sys

from tools import prose
from tools.notebooks import NOTEBOOKS, ROOT, read
from tools.schedule import run_all


def _verify(name: str) -> subprocess.CompletedProcess[str]:
    command = [sys.executable, "-m", "pytest", "-q", "--nbval", "--nbval-current-env"]
    return subprocess.run(
        [*command, NOTEBOOKS / f"{name}.ipynb"],
        cwd=ROOT,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        text=True,
        errors="replace",
    )


def main() -> int:
    names = [
        name
        for name, path in prose.choose(__doc__).items()
        if any(cell.cell_type == "code" for cell in read(path).cells)
    ]
    failed = []
    for name, future in run_all(_verify, names):
        print(f"{name}\n{future.result().stdout}", flush=True)
        if future.result().returncode:
            failed.append(name)
    if failed:
        print(f"These notebooks failed: {', '.join(failed)}", file=sys.stderr)
    return 1 if failed else 0


if __name__ == "__main__":
    sys.exit(main())
