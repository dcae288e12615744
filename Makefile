PYTHON ?= python3
BIN := .venv/bin
export PATH := $(CURDIR)/$(BIN):$(PATH)

.PHONY: study install test lint bench lock

study: install
	$(BIN)/snakemake --cores all

install: .venv/installed

.venv/installed: requirements.txt pyproject.toml
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "Pickett needs Python 3.11 or later: try make PYTHON=python3.11")'
	test -x $(BIN)/pip || $(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet --requirement requirements.txt
	$(BIN)/python -m pip install --quiet --no-deps --editable .
	touch $@

test: install
	$(BIN)/pytest --numprocesses 2

lint: install
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/snakefmt --check Snakefile workflow

bench: install
	-$(MAKE) --no-print-directory .venv-bench/installed
	$(BIN)/python benchmarks/run_all.py

# PyClaw is built with gfortran. A peer that does not install is reported as missing.
.venv-bench/installed: benchmarks/requirements.txt
	test -x .venv-bench/bin/pip || $(BIN)/python -m venv .venv-bench
	.venv-bench/bin/python -m pip install --quiet --constraint $< pympdata
	.venv-bench/bin/python -m pip install --quiet --requirement $<
	touch $@

lock:
	$(BIN)/uv pip compile pyproject.toml --extra dev --universal --python-version 3.11 \
		--no-annotate --custom-compile-command "make lock" --quiet --output-file requirements.txt
	$(BIN)/python -c 'import sys, tomllib; print(*tomllib.load(sys.stdin.buffer)["project"]["optional-dependencies"]["bench"], sep="\n")' < pyproject.toml \
		| $(BIN)/uv pip compile - --constraint requirements.txt --universal --python-version 3.11 \
		--no-annotate --custom-compile-command "make lock" --quiet --output-file benchmarks/requirements.txt
