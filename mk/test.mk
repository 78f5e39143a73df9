# Unit tests are one cmocka program a file; the rest is pytest on the real binary.
# ONLY=word runs the unit tests whose path holds that word. PYTEST_ARGS goes to pytest.
# EMULATOR runs the programs of a build for another processor.

TEST_PACKAGES := libcmocka-dev curl openssl procps postgresql chromium fonts-dejavu-core
TEST_PYTHON := $(VENVS)/test/bin/python
PYTEST_SPREAD := --numprocesses=$(JOBS) --dist=loadfile
PYTEST_ARGS ?= tests $(PYTEST_SPREAD)

UNIT_SUPPORT := $(call sources_in,tests/unit/support)
UNIT_SOURCES := $(filter-out $(UNIT_SUPPORT),$(call sources_in,tests/unit))
UNIT_CHOSEN := $(foreach file,$(UNIT_SOURCES),$(if $(findstring $(or $(ONLY),/),$(file)),$(file)))
UNIT_PROGRAMS := $(patsubst %.c,$(BUILD)/%,$(UNIT_CHOSEN))

.PHONY: test test-tools test-unit test-python test-sanitized unit-runs

test: test-unit test-python

test-tools: packages
	@scripts/need-packages $(TEST_PACKAGES)
	@scripts/need-venv $(VENVS)/test tests/requirements.txt

test-unit: packages
	@scripts/need-packages libcmocka-dev
	@$(MAKE) -j$(JOBS) --output-sync=target unit-runs

unit-runs: $(UNIT_PROGRAMS:=.run)

$(BUILD)/tests/unit/%.run: $(BUILD)/tests/unit/%
	@$(if $(EMULATOR),KITH_EMULATED=1 $(EMULATOR)) $< 2>&1

test-python: all test-tools
	KITH_BINARY=$(abspath $(BUILD)/kith) $(TEST_PYTHON) -m pytest -q $(PYTEST_ARGS)

# The browser and packaging tests reach no C code that the others do not, and scoring whole
# collections of sets adds only time.
UNSANITIZED := --ignore=tests/browser --ignore=tests/ship --ignore=tests/accuracy/test_published.py \
	--ignore=tests/accuracy/test_generated.py --ignore=tests/accuracy/test_business.py \
	--deselect=tests/accuracy/test_cases.py::test_fresh_draws_of_a_kind \
	--deselect=tests/cli/test_cli_refit.py::test_customers_keep_their_numbers_for_ten_weeks

test-sanitized:
	$(MAKE) test SANITIZE=address,undefined CFLAGS='-O1 -g1' PYTEST_ARGS='tests $(PYTEST_SPREAD) $(UNSANITIZED)'

$(BUILD)/libsupport.a: $(call objects_of,$(UNIT_SUPPORT))
	@rm -f $@
	@$(AR) rcsT $@ $^

$(BUILD)/tests/unit/%: $(BUILD)/obj/tests/unit/%.o $(BUILD)/libsupport.a $(BUILD)/libkith.a
	@mkdir -p $(@D)
	@$(CC) $(ALL_CFLAGS) $(LDFLAGS) $(METERED) $^ $(LDLIBS) -lcmocka -o $@
