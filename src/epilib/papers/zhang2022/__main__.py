"""Run the search over subsets and parameters on the Bonn set, and store it in a folder."""

import argparse
from pathlib import Path

from epilib.datasets import load_bonn
from epilib.papers.zhang2022._search import run_search

if __name__ == "__main__":
    parser = argparse.ArgumentParser("python -m epilib.papers.zhang2022", description=__doc__)
    parser.add_argument("folder", type=Path, help="where the two CSV files go")
    parser.add_argument("--jobs", type=int, default=1, help="cores to use; -1 is all")
    args = parser.parse_args()
    if not args.folder.is_dir():
        parser.error(f"folder must be an existing folder, got {args.folder}")
    run_search(load_bonn(), n_jobs=args.jobs).write(args.folder)
