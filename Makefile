PYTHON ?= python3
BIN := .venv/bin

.PHONY: demo test check

demo: .venv/installed
	$(BIN)/python manage.py demo

test: .venv/dev-installed
	$(BIN)/python -m pytest -q -n 2 --dist loadfile

check: .venv/dev-installed
	$(BIN)/ruff format --check .
	$(BIN)/ruff check .
	$(BIN)/mypy
	$(BIN)/lint-imports

.venv/installed: requirements.txt
	$(PYTHON) -m venv .venv
	$(BIN)/pip install -q -r requirements.txt
	touch $@

.venv/dev-installed: .venv/installed tests/requirements.txt
	$(BIN)/pip install -q -r tests/requirements.txt
	touch $@
