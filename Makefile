PYTHON ?= python3
BIN := .venv/bin
export PATH := $(CURDIR)/$(BIN):$(PATH)

# Without bytecode, each of a study's processes would compile its libraries again.
unexport PYTHONDONTWRITEBYTECODE

# uv is the quicker, but only pip knows a mirror that pip.conf names.
PIP_INSTALL := $(BIN)/python -m pip install --quiet --constraint requirements.txt
install-pinned = $(BIN)/uv pip install --quiet --python $(BIN)/python \
	--constraint requirements.txt $(1) || { echo "Trying pip instead."; $(PIP_INSTALL) $(1); }
PYTEST := $(BIN)/pytest --numprocesses 2 --dist loadgroup

.PHONY: study install test test-slow test-oldest test-newest bench lock
.PHONY: docs reference pictures
.PHONY: lint lint-style lint-types lint-layers lint-dependencies lint-workflow

study: .venv/runtime
	$(BIN)/snakemake --cores all

install: .venv/installed $(if $(PYTHONDONTWRITEBYTECODE),.venv/compiled)

$(BIN)/uv:
	@$(PYTHON) -c 'import sys; v = sys.version_info[:2]; sys.exit(None if (3, 11) <= v <= (3, 14) \
		else "Pickett needs Python 3.11 to 3.14, and $(PYTHON) is %d.%d. " % v \
		+ "Name another, as in: make PYTHON=python3.13. Or use conda: see docs/how-to/install.md.")'
	$(PYTHON) -m venv .venv
	$(PIP_INSTALL) uv

# Only what a study needs.
.venv/runtime: requirements.txt pyproject.toml | $(BIN)/uv
	$(call install-pinned,--editable .)
	touch $@

# The tools for tests and lint too.
.venv/installed: .venv/runtime
	$(call install-pinned,--requirement requirements.txt)
	touch $@

# For a shell in which Python may not write bytecode itself. Some packages ship files that fail.
.venv/compiled: .venv/installed
	$(BIN)/python -W ignore -m compileall -qq -j 0 -x /tests/ .venv/lib || true
	touch $@

test: .venv/installed
	$(PYTEST) -m "not slow"

test-slow: .venv/installed
	$(PYTEST) -m slow

test-oldest: .venv/installed
test-oldest test-newest: test-%:
	.ci/versions-check $*

lint: lint-style lint-types lint-layers lint-dependencies lint-workflow

lint-style: .venv/installed
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/snakefmt --check Snakefile workflow

lint-types: .venv/installed
	$(BIN)/mypy

lint-layers: .venv/installed
	$(BIN)/lint-imports --no-cache

lint-dependencies: .venv/installed
	$(BIN)/deptry src

lint-workflow: .venv/installed
	$(BIN)/python .ci/lint_workflow.py

# Always afresh, since Sphinx would not check the links of a page that has not changed.
docs: .venv/installed
	rm -rf build/manual
	$(BIN)/sphinx-build --quiet --fail-on-warning --conf-dir tools/docs . build/manual
	@echo "Open build/manual/index.html"

reference: .venv/installed
	$(BIN)/python -m pickett.json_schemas schemas
	$(BIN)/python tools/docs/reference.py docs/reference

pictures: .venv/installed
	$(BIN)/python tools/docs/tutorial.py

bench: install
	-$(MAKE) --no-print-directory .venv-bench/installed
	$(BIN)/python benchmarks/run_all.py

# PyClaw is built with gfortran. A peer that does not install is reported as missing.
.venv-bench/installed: benchmarks/requirements.txt
	test -x .venv-bench/bin/pip || $(BIN)/python -m venv .venv-bench
	.venv-bench/bin/python -m pip install --quiet --constraint $< pympdata
	.venv-bench/bin/python -m pip install --quiet --requirement $<
	touch $@

lock: | $(BIN)/uv
	$(BIN)/uv pip compile pyproject.toml --extra dev --universal --python-version 3.11 \
		--no-annotate --custom-compile-command "make lock" --quiet --output-file requirements.txt
	$(BIN)/python -c 'import sys, tomllib; print(*tomllib.load(sys.stdin.buffer)["project"]["optional-dependencies"]["bench"], sep="\n")' < pyproject.toml \
		| $(BIN)/uv pip compile - --constraint requirements.txt --universal --python-version 3.11 \
		--no-annotate --custom-compile-command "make lock" --quiet --output-file benchmarks/requirements.txt
