PYTHON ?= python3
export VENV ?= .venv
BIN := $(VENV)/bin

.PHONY: setup demo test lint bench

setup demo test:
	$(PYTHON) run.py $@

lint: setup
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

bench: setup
	$(BIN)/python -m benchmarks.search
	$(BIN)/python -m benchmarks.growth
