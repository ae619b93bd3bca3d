PYTHON ?= python3
BIN := .venv/bin

.PHONY: run install test lint browser benchmark screenshot pins

run: install
	$(BIN)/callcentre serve $(ARGS)

install: .venv/.installed

test: lint browser
	@sh scripts/install_postgresql.sh
	$(BIN)/pytest --numprocesses 2 --dist loadfile $(ARGS)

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
	$(BIN)/pip install --quiet --disable-pip-version-check -r requirements.txt
	$(BIN)/pip install --quiet --disable-pip-version-check --no-deps --editable .
	touch $@

.venv/.installed-dev: .venv/.installed requirements-dev.txt
	$(BIN)/pip install --quiet --disable-pip-version-check -r requirements-dev.txt
	touch $@
