PYTHON ?= python3
BIN := .venv/bin
LOWEST ?= .venv/lowest
OXLINT := npx --yes oxlint@1.99.0

# The search is compiled once beforehand, not in each worker.
define run-tests
$(1)/python -c "from scheduler.solving.compiling import compile_everything; compile_everything()"
$(1)/pytest --numprocesses 2 --dist loadgroup
endef

.PHONY: run test test-lowest lint

run: .venv/installed
	$(BIN)/fms-dashboard

test: .venv/installed-dev
	$(call run-tests,$(BIN))

# The tests on the lowest versions that pyproject.toml allows. The test tools are the latest that fit.
test-lowest: .venv/installed-dev
	$(BIN)/uv venv --quiet --clear --python $(BIN)/python $(LOWEST)
	$(BIN)/uv pip install --python $(LOWEST) --resolution lowest-direct --requirements pyproject.toml
	$(BIN)/uv pip freeze --quiet --python $(LOWEST) > $(LOWEST)/floors.txt
	$(BIN)/uv pip install --quiet --python $(LOWEST) --constraints $(LOWEST)/floors.txt --editable ".[dev]"
	$(call run-tests,$(LOWEST)/bin)

lint: .venv/installed-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports --no-cache
	$(OXLINT) --deny-warnings dashboard tests

$(BIN)/python:
	$(PYTHON) -m venv .venv

.venv/installed: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --editable .
	touch $@

.venv/installed-dev: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --editable ".[dev]"
	touch $@ .venv/installed
