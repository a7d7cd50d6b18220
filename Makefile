# Every target installs what it needs into .venv, at the pinned versions.
PYTHON ?= $(shell command -v python3.11 || command -v python3 || echo python)
VENV := .venv
# $(HAS)NAME stands for the extra NAME of pyproject.toml.
HAS := $(VENV)/.has-
export PATH := $(CURDIR)/$(VENV)/bin:$(PATH)
BIN := $(VENV)/bin
# The workers share the cores, so each gets one BLAS thread.
PYTEST := OPENBLAS_NUM_THREADS=1 $(BIN)/pytest -q -n auto --maxprocesses 4

.PHONY: book test test-unit test-notebooks test-site reproduce lab lint lock clean

book: $(HAS)book
	$(BIN)/jupyter-book build . --warningiserror --keep-going --all
	@echo "Open file://$(CURDIR)/_build/html/index.html in a browser."

test: test-unit test-notebooks

test-unit: $(HAS)test
	$(PYTEST) -m "not site and not slow"

test-notebooks: $(HAS)test
	$(BIN)/python -m tools.verify $(CHAPTERS)

# The built site and JupyterLab in Chromium, installs from a wheel, and the other slow checks.
test-site: $(HAS)test book
	$(PYTEST) -m "site or slow"

reproduce: $(HAS)notebooks $(HAS)book
	$(BIN)/python -m tools.reproduce $(CHAPTERS)

lab: $(HAS)notebooks
	$(BIN)/jupyter lab --LabApp.default_url=/lab/tree/notebooks/start.ipynb

lint: $(HAS)lint node_modules
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	npx eslint .
	npx tsc

lock: $(HAS)lock
	$(BIN)/uv pip compile pyproject.toml --extra dev --universal --python-version 3.11 \
		--no-header --no-annotate --quiet --output-file requirements.lock

clean:
	rm -rf _build

node_modules: package.json package-lock.json
	npm ci --silent
	touch $@

$(HAS)%: pyproject.toml requirements.lock
	@$(PYTHON) -c 'import sys; sys.version_info < (3, 11) and sys.exit("epilib needs Python 3.11 or later: run make PYTHON=/path/to/python3.11")'
	test -x $(BIN)/python || $(PYTHON) -m venv $(VENV)
	$(BIN)/python -m pip install --quiet --constraint requirements.lock --editable ".[$*]"
	touch $@
