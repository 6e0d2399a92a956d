# Each target makes its own virtual environment. Only Python 3.11 or later and make are needed.
PYTHON ?= python3
ARGS ?= derive stokes --order 8

EXTRAS_run = plot
EXTRAS_test = test
EXTRAS_lint = lint,plot,spectra
EXTRAS_docs = docs
EXTRAS_benchmark = benchmark
PYTEST = .venv-test/bin/python -m pytest -n auto --dist loadfile

.PHONY: run test test-slow lint docs gallery generated benchmarks

run: .venv-run/ready
	@.venv-run/bin/stokes-sym $(ARGS)

test: .venv-test/ready
	$(PYTEST) -m "not slow"

test-slow: .venv-test/ready
	$(PYTEST) -m slow

lint: .venv-lint/ready
	.venv-lint/bin/ruff check .
	.venv-lint/bin/ruff format --check .
	.venv-lint/bin/mypy
	.venv-lint/bin/lint-imports

docs: .venv-docs/ready
	.venv-docs/bin/sphinx-build --quiet --fail-on-warning --fresh-env docs build/html
	@echo "Open build/html/index.html"

gallery: .venv-test/ready
	.venv-test/bin/python -m docs.refresh
	.venv-test/bin/python -m docs.two_means

generated: .venv-run/ready
	.venv-run/bin/python -m derivations
	.venv-run/bin/python -m stokes_sym.ocean.sea.generate

benchmarks: .venv-benchmark/ready
	.venv-benchmark/bin/python -m benchmarks

.venv-%/ready: pyproject.toml
	$(PYTHON) -m venv .venv-$*
	.venv-$*/bin/python -m pip install --quiet --disable-pip-version-check -e ".[$(EXTRAS_$*)]"
	touch $@
