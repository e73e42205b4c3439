PYTHON ?= python3
BIN := .venv/bin
QGIS := scripts/in-qgis

.PHONY: env qgis demo test test-core test-qgis lint plugin bench validate

env: .venv/ready

.venv/ready: pyproject.toml
	scripts/install-system python $(PYTHON)
	$(PYTHON) -m venv .venv
	$(BIN)/pip install --quiet --disable-pip-version-check --editable '.[dev]'
	touch $@

qgis: env
	scripts/install-system qgis

demo: env
	$(BIN)/python examples/demo.py build/demo

test: test-core test-qgis

test-core: env
	scripts/install-system git
	$(BIN)/pytest -q -n 2 --ignore tests/test_in_qgis.py

test-qgis: qgis
	$(QGIS) -m pytest -q tests/in_qgis

# mypy needs the root to be named like the package.
lint: env
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	mkdir -p .venv/typing && ln -sfn ../.. .venv/typing/effect_zones
	cd .venv/typing && ../bin/mypy --config-file ../../pyproject.toml -p effect_zones

plugin:
	$(PYTHON) scripts/build_plugin.py dist/effect_zones.zip

bench: qgis
	scripts/install-system time
	$(BIN)/pip install --quiet --disable-pip-version-check --editable '.[bench]'
	$(BIN)/python benchmarks/run.py $(ONLY)

validate: env
	$(BIN)/python validation/run.py --trials "$(TRIALS)" --only $(ONLY)
