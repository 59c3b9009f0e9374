PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin

.PHONY: setup demo test lint bench

setup: $(VENV)/ready

$(VENV)/ready: pyproject.toml
	@$(PYTHON) -c "import sys; sys.exit(sys.version_info < (3, 11))" || { \
		echo "Overhaul needs Python 3.11 or later, which '$(PYTHON)' is not. Name one, as in: make demo PYTHON=python3.12" >&2; \
		exit 1; }
	$(PYTHON) -m venv $(VENV)
	$(BIN)/python -m pip install --quiet --disable-pip-version-check --editable ".[dev]"
	$(BIN)/python -m compileall -q overhaul
	@echo "Compiling the search. This happens once, and takes about a minute."
	$(BIN)/python -c "import overhaul as o; o.optimize(o.example('power-circuit'), generations=1, prove=1)"
	touch $@

demo: setup
	$(BIN)/overhaul example de1 --out demo/de1.xlsx --force
	$(BIN)/overhaul optimize demo/de1.xlsx --out demo/plan --force

test: setup
	$(BIN)/pytest --numprocesses 2 --dist loadfile

lint: setup
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

bench: setup
	$(BIN)/python -m benchmarks.search
	$(BIN)/python -m benchmarks.growth
