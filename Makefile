# A target makes the virtual environment that it needs. They need Python 3.11, git and cc.
PYTHON ?= python3
VENV ?= .venv
DIST ?= dist
BIN := $(abspath $(VENV))/$(if $(filter Windows_NT,$(OS)),Scripts,bin)

.PHONY: demo test lint gate compiled-wheel test-compiled clean

demo: $(VENV)/.installed
	@PATH="$(BIN):$$PATH" sh examples/demo.sh strgate.sarif

test: $(VENV)/.installed-dev
	"$(BIN)/pytest" -q -n auto

lint: $(VENV)/.installed-dev
	"$(BIN)/ruff" check
	"$(BIN)/ruff" format --check
	"$(BIN)/mypy"
	"$(BIN)/lint-imports" --no-cache

gate: $(VENV)/.installed
	"$(BIN)/strgate" scan examples --strict

compiled-wheel:
	HATCH_BUILD_HOOKS_ENABLE=1 $(PYTHON) -m pip wheel --quiet --no-deps --wheel-dir "$(DIST)" .

test-compiled: $(VENV)/.installed-dev
	"$(BIN)/pytest" -q -m compiles

clean:
	rm -rf dist .venv .hypothesis .mypy_cache .pytest_cache .ruff_cache strgate.sarif

$(VENV)/pyvenv.cfg:
	$(PYTHON) -m venv "$(VENV)"

$(VENV)/.installed: pyproject.toml | $(VENV)/pyvenv.cfg
	"$(BIN)/python" -m pip install --quiet --editable .
	@touch $@

$(VENV)/.installed-dev: pyproject.toml | $(VENV)/pyvenv.cfg
	"$(BIN)/python" -m pip install --quiet --editable '.[dev]'
	@touch $(VENV)/.installed $@
