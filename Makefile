PYTHON ?= python3
BIN := .venv/bin

.PHONY: demo test soak lint bench

demo: .venv/installed
	$(BIN)/suntrack simulate --site baghdad

test: .venv/dev-installed
	$(BIN)/pytest -n auto --dist worksteal

soak: .venv/dev-installed
	$(BIN)/pytest -n auto --dist worksteal -m soak

lint: .venv/dev-installed .venv/stubs
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/lint-imports
	$(BIN)/mypy

bench: .venv/dev-installed
	$(BIN)/python -m tools.bench

$(BIN)/python:
	$(PYTHON) -m venv .venv

.venv/installed: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --disable-pip-version-check --editable .
	touch $@

.venv/dev-installed: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --disable-pip-version-check --editable ".[dev]"
	touch $@ .venv/installed

# Only the modules that CPython lacks: MicroPython's `time` and `math` would hide the host's from mypy.
.venv/stubs: | $(BIN)/python
	$(BIN)/python -m pip install --quiet --disable-pip-version-check --upgrade --target $@-all "micropython-rp2-stubs==1.29.*"
	mkdir $@
	cp -R $(addprefix $@-all/,machine.pyi micropython.pyi vfs.pyi _mpy_shed) $@
