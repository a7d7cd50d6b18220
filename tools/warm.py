"""Run every chapter and discard its outputs, to compile the kernels and fill the cache."""

import papermill

from tools.notebooks import NOTEBOOKS

if __name__ == "__main__":
    for path in sorted(NOTEBOOKS.glob("*.ipynb")):
        print(path.stem, flush=True)
        papermill.execute_notebook(path, None, cwd=NOTEBOOKS, progress_bar=False)
