# Every target sets up .venv from the pinned versions when it is missing or out of date.
PYTHON ?= $(shell command -v python3.11 || command -v python3 || echo python)
VENV := .venv
READY := $(VENV)/.ready
export PATH := $(CURDIR)/$(VENV)/bin:$(PATH)
BIN := $(VENV)/bin

.PHONY: book test test-unit test-notebooks test-site reproduce lab lint lock clean

book: $(READY)
	$(BIN)/jupyter-book build . --warningiserror --keep-going --all
	@echo "Open file://$(CURDIR)/_build/html/index.html in a browser."

test: test-unit test-notebooks

test-unit: $(READY)
	$(BIN)/pytest -q -n auto --maxprocesses 4 -m "not site and not slow"

test-notebooks: $(READY)
	$(BIN)/pytest -q --nbval --nbval-current-env notebooks

# The built site and JupyterLab in Chromium, installs from a wheel, and the other slow checks.
test-site: book
	$(BIN)/pytest -q -n auto --maxprocesses 4 -m "site or slow"

reproduce: $(READY)
	$(BIN)/python -m tools.reproduce $(CHAPTERS)

lab: $(READY)
	$(BIN)/jupyter lab notebooks

lint: $(READY)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

lock: $(READY)
	$(BIN)/uv pip compile pyproject.toml --extra dev --universal --python-version 3.11 \
		--no-header --no-annotate --quiet --output-file requirements.lock

clean:
	rm -rf _build

$(READY): pyproject.toml requirements.lock
	@$(PYTHON) -c 'import sys; sys.version_info < (3, 11) and sys.exit("epilib needs Python 3.11: run make PYTHON=/path/to/python3.11")'
	test -x $(BIN)/python || $(PYTHON) -m venv $(VENV)
	$(BIN)/python -m pip install --quiet --constraint requirements.lock --editable ".[dev]"
	touch $@
