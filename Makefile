# Each target sets up its own environment in .venv.
PYTHON ?= python3
REPORT ?= reports/lug-fitting
BIN := .venv/bin

.PHONY: report test lint docs benchmark

report: .venv/installed
	@sh tools/system-packages.sh pango
	$(BIN)/stressdoc build --strict $(REPORT)

test: .venv/installed-dev
	@sh tools/system-packages.sh pango poppler chromium
	$(BIN)/pytest -n auto

lint: .venv/installed-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

docs: .venv/installed-dev
	$(BIN)/python -m tools.write_docs

benchmark: .venv/installed-dev
	@sh tools/system-packages.sh pango chromium
	$(BIN)/pip install --quiet handcalcs
	$(BIN)/python -m benchmarks.speed --large
	for name in load_cases spring_model members fatigue diff; do $(BIN)/python -m benchmarks.$$name || exit; done

$(BIN)/pip:
	$(PYTHON) -m venv .venv

.venv/installed: pyproject.toml | $(BIN)/pip
	$(BIN)/pip install --quiet --editable ".[ja]"
	@touch $@

.venv/installed-dev: pyproject.toml | $(BIN)/pip
	$(BIN)/pip install --quiet --editable ".[dev]"
	@touch $@ .venv/installed
