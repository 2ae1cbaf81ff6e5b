# `make run` and `make test` do all the set-up, in .venv. Pass options as ARGS="...".

PYTHON ?= python3
BIN := .venv/bin

.PHONY: run test lint bench docs

run: .venv/has-panelsim
	$(BIN)/panelsim $(ARGS)

# Most of the suite's time is llvmpipe compiling shaders for a few pixels, so its optimiser is off.
test: export GALLIVM_PERF ?= nopt
test: export OPENBLAS_NUM_THREADS = 1
test: .venv/has-dev
	$(BIN)/python -m compileall -q app
	$(BIN)/python -m pytest --numprocesses auto --maxprocesses 4 --dist worksteal $(ARGS)

lint: .venv/has-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy --strict

bench: .venv/has-bench
	$(BIN)/panelsim bench $(ARGS)

docs: .venv/has-panelsim
	$(BIN)/python scripts/write_settings_page.py

$(BIN)/pip:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "panelsim needs Python 3.11 or later; name one with PYTHON=...")'
	$(PYTHON) -m venv .venv

.venv/has-panelsim: pyproject.toml | $(BIN)/pip
	$(BIN)/pip install --disable-pip-version-check --editable .
	@touch $@

.venv/has-dev .venv/has-bench: .venv/has-%: pyproject.toml | $(BIN)/pip
	$(BIN)/pip install --disable-pip-version-check --editable '.[$*]'
	@touch $@ .venv/has-panelsim
