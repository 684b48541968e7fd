# Each target sets up what it needs in .venv. Only Python 3.11 or later is assumed.

NEW_ENOUGH := import sys; sys.exit(sys.version_info < (3, 11))
PYTHON ?= $(shell for each in python3 python3.13 python3.12 python3.11 python3.14 python; do \
	$$each -c '$(NEW_ENOUGH)' 2>/dev/null && echo $$each && break; done)
VENV ?= .venv
BIN := $(VENV)/bin
INSTALL := $(BIN)/python -m pip install --quiet --disable-pip-version-check --constraint constraints.txt
DEMOS := steel-load-factors steel-critical-temperature

.PHONY: help demo test slow released lint messages lowest benchmark

help:
	@echo "make demo       calibrate load factors, find a critical temperature, and write two workbooks"
	@echo "make test       run the tests"
	@echo "make slow       run the longest examples, which make test leaves out"
	@echo "make released   compare the examples of each release with the figures that it gave"
	@echo "make lint       run ruff, mypy and import-linter"
	@echo "make messages   bring the catalogues of the workbook's languages up to date"
	@echo "make lowest     run the demo and an xlsx table on the lowest versions that pyproject.toml allows"
	@echo "make benchmark  measure the times and the memory of docs/performance.md, in about half an hour"

demo: $(VENV)/has-calibeta
	@for name in $(DEMOS); do $(BIN)/calibrate run calibrate/examples/$$name.toml --out out/$$name || exit; done
	@echo; echo "The workbooks are:"
	@for name in $(DEMOS); do echo "  $$(pwd)/out/$$name/report.xlsx"; done

test: $(VENV)/has-dev $(VENV)/has-dask
	$(BIN)/python -m pytest -n 2

slow: $(VENV)/has-dev
	$(BIN)/python -m pytest -n 2 -m slow

released: $(VENV)/has-calibeta
	$(BIN)/python tests/released/check.py

lint: $(VENV)/has-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

messages: $(VENV)/has-calibeta
	$(BIN)/python -m reports.language.extract $(NEW)

# The lowest versions have wheels only for the older Pythons, so one of those is taken if it is there.
lowest:
	@for each in python3.11 python3.12 "$(PYTHON)"; do "$$each" -c 'import ensurepip' 2>/dev/null && break; done; \
	"$$each" .ci/lowest.py $(VENV)-lowest $(DEMOS)

benchmark: $(VENV)/has-calibeta
	$(BIN)/python -m tests.benchmarks.run
	$(BIN)/python -m tests.benchmarks.fire

$(VENV)/has-calibeta: pyproject.toml constraints.txt
	@test -n "$(PYTHON)" || { echo "Python 3.11 or later was not found. Install it, or set PYTHON=path."; exit 1; }
	@echo "Setting up $(VENV), which takes a minute or two the first time."
	@test -x $(BIN)/pip || "$(PYTHON)" -m venv $(VENV)
	$(INSTALL) --editable .
	@touch $@

# An extra of pyproject.toml: has-dev, has-dask, has-sections.
$(VENV)/has-%: $(VENV)/has-calibeta
	$(INSTALL) --editable ".[$*]"
	@touch $@
