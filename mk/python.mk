# The Python package: its wheel, its slow checks and its benchmarks. See docs/python.md.
# tests/python runs with `make test`. SPARK_ROWS='1000000 2000000' picks the sizes of bench-spark.

IN_CHECKOUT = KITH_LIBRARY=$(abspath $(BUILD)/$(SONAME)) PYTHONPATH=$(CURDIR)/python:$(CURDIR)
SPARK_PYTHON = $(IN_CHECKOUT) $(abspath $(VENVS))/spark/bin/python

.PHONY: wheel test-wheel spark-tools test-spark bench-spark bench-python

wheel: library test-tools
	KITH_LIBRARY=$(abspath $(BUILD)/$(SONAME)) $(TEST_PYTHON) -m pip wheel --quiet --no-deps \
		--wheel-dir $(BUILD) ./python

test-wheel: debian-base test-tools
	@scripts/need-packages git
	$(SLOW_CHECK) -s tests/python/check_wheel.py

spark-tools: library
	@command -v java >/dev/null || scripts/need-packages default-jre-headless
	@scripts/need-venv $(VENVS)/spark tests/python/spark-requirements.txt

# The fixtures above tests/python need packages that Spark's environment lacks.
test-spark: spark-tools
	$(SPARK_PYTHON) -m pytest -q -s --noconftest tests/python/check_spark.py

bench-spark: spark-tools
	$(SPARK_PYTHON) -m bench.python.spark $(SPARK_ROWS)

bench-python: library test-tools
	$(IN_CHECKOUT) $(TEST_PYTHON) -m bench.python.calls
