"""Run every notebook and discard its outputs, to compile the kernels and fill the cache."""

import papermill

from tools.notebooks import NOTEBOOKS, all_notebooks
from tools.schedule import in_order

if __name__ == "__main__":
    for name in in_order(all_notebooks()):  # one at a time, for Binder's builder has little memory
        print(name, flush=True)
        path = NOTEBOOKS / f"{name}.ipynb"
        papermill.execute_notebook(path, None, cwd=NOTEBOOKS, progress_bar=False)
