PYTHON ?= python3
BIN := .venv/bin

.PHONY: run install test lint compile browser postgresql benchmark screenshot pins

run: install
	$(BIN)/callcentre serve $(ARGS)

install: .venv/.installed

test: .venv/.installed-dev
	$(MAKE) --no-print-directory --jobs 3 lint compile postgresql
	OPENBLAS_NUM_THREADS=1 $(BIN)/pytest --numprocesses 3 --dist worksteal $(ARGS)

compile: .venv/.installed
	$(BIN)/python -c 'from callcentre.web.server import compile_engine; compile_engine()'

# After the browser, since only one apt can run at a time.
postgresql: browser
	@sh scripts/install_postgresql.sh

lint: .venv/.installed-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports
	@if [ -x $(BIN)/hadolint ]; then $(BIN)/hadolint Dockerfile; fi

browser: .venv/.installed-dev
	@sh scripts/install_chromium.sh $(BIN)/playwright

benchmark: .venv/.installed-dev
	$(BIN)/python -m benchmarks.run

screenshot: browser
	$(BIN)/python -m scripts.screenshots $(ARGS)

pins:
	$(PYTHON) scripts/pin_requirements.py

.venv/.installed: requirements.txt pyproject.toml
	@$(PYTHON) -c 'import sys; sys.exit(0 if sys.version_info >= (3, 11) else \
		"callcentre needs Python 3.11 or later: try make PYTHON=python3.11")'
	$(PYTHON) -m venv .venv
	$(BIN)/pip install --quiet --disable-pip-version-check --no-compile -r requirements.txt
	$(BIN)/pip install --quiet --disable-pip-version-check --no-deps --editable .
	touch $@

.venv/.installed-dev: .venv/.installed requirements-dev.txt
	$(BIN)/pip install --quiet --disable-pip-version-check --no-compile -r requirements-dev.txt
	touch $@
