PYTHON ?= python3
VENV ?= .venv
BIN := $(abspath $(VENV))/bin
UV := $(BIN)/uv pip install --quiet --python $(BIN)/python --constraint constraints.txt

.PHONY: demo test lint types docs pins

demo: $(VENV)/.installed
	$(BIN)/slowsteam demo

test: lint types $(VENV)/duckdb-1.1
	$(BIN)/pytest -n 2 --dist loadfile

lint: $(VENV)/.installed
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .

# mypy does not follow setuptools' package-dir, so it checks a folder of links laid out like the wheel.
types: $(VENV)/.installed
	@tree=$$(mktemp -d) && trap 'rm -rf "$$tree"' EXIT && mkdir "$$tree/slowsteam" && \
	ln -s "$(CURDIR)"/slowsteam/* "$(CURDIR)"/cli "$(CURDIR)"/flows "$(CURDIR)"/tasks "$(CURDIR)"/sql "$$tree/slowsteam" && \
	cd "$$tree" && $(BIN)/mypy --config-file "$(CURDIR)/pyproject.toml" --cache-dir "$(CURDIR)/.mypy_cache" -p slowsteam

docs: $(VENV)/.installed
	$(BIN)/python docs/generate.py

pins: $(VENV)/.installed
	$(BIN)/uv pip compile --quiet --universal --python-version 3.11 --no-header --no-annotate --all-extras \
		pyproject.toml -o constraints.txt

# The oldest client that must read results.duckdb. It has no wheel for the newest Pythons, and its test then skips.
$(VENV)/duckdb-1.1: | $(VENV)/.installed
	-$(BIN)/uv pip install --quiet --python $(BIN)/python --only-binary :all: --target $@ duckdb==1.1.3

$(VENV)/.installed: pyproject.toml constraints.txt
	$(PYTHON) -m venv $(VENV)
	$(BIN)/python -m pip install --quiet --constraint constraints.txt uv
	$(UV) --compile-bytecode --editable ".[gurobi,dask,dev]"
	touch $@
