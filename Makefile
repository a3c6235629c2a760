PYTHON ?= python3
PORT ?= 8000
BIN := .venv/bin
# Container images often set this. The tests start hundreds of processes, and each would compile the project again.
unexport PYTHONDONTWRITEBYTECODE

.PHONY: demo local test test-long lint bench messages schemas docs clean

demo: .venv/product ## Load the sample and serve it
	$(BIN)/mustanad demo --port $(PORT)

local: .venv/tools ## The distributed form on this machine, with no containers
	$(BIN)/python -m deploy.local --port $(PORT)

test: .venv/tools ## Every test but the long ones
	$(BIN)/pytest -m "not long" $(ARGS)

test-long: .venv/tools ## The long fault and fuzz tests
	$(BIN)/pytest -m long $(ARGS)

lint: .venv/tools ## ruff, strict mypy and the import boundaries
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

bench: .venv/tools ## The benchmarks; ARGS names some of them
	$(BIN)/pip install --quiet --disable-pip-version-check -c constraints.txt -e '.[bench]'
	$(BIN)/python -m benchmarks $(ARGS)

messages: .venv/tools ## Bring the gettext catalogues up to date with the code, and compile them
	$(BIN)/python -m tools.messages

docs: .venv/tools ## Write the generated pages of docs/reference
	$(BIN)/python -m tools.reference

schemas: .venv/product ## Write the JSON Schemas and the AsyncAPI document from the events
	$(BIN)/python -m mustanad_contracts contracts

clean:
	rm -rf .venv .cache

$(BIN)/python:
	@$(PYTHON) -c 'import sys; sys.exit("Mustanad needs Python 3.11 or later: try make PYTHON=python3.11" if sys.version_info < (3, 11) else 0)'
	@echo "Creating a Python environment in .venv..."
	@$(PYTHON) -m venv .venv

.venv/product: pyproject.toml constraints.txt | $(BIN)/python
	@echo "Installing Mustanad and the packages that it needs. The first time, this takes a minute or two..."
	@$(BIN)/pip install --quiet --disable-pip-version-check -c constraints.txt -e .
	@echo "Installed."
	@touch $@

.venv/tools: pyproject.toml constraints.txt | $(BIN)/python
	@echo "Installing Mustanad with its test and lint tools. The first time, this takes a few minutes..."
	@$(BIN)/pip install --quiet --disable-pip-version-check --no-compile -c constraints.txt -e '.[test,lint]'
	@touch $@ .venv/product
