# The daemon's longer checks, and its load benchmark. BENCH_ARGS goes to the benchmark.

SOAK_ROUNDS ?= 200
SOAK_SEED ?= 1

# ThreadSanitizer watches the daemon's own code, and the rest is linked as it is. It cannot see how
# OpenMP's threads wait for each other, so jobs get one thread each.
RACE_OBJECTS := $(patsubst %.c,$(BUILD)/races/%.o,$(call sources_in,server core/base tests/races))
RACE_TESTS := tests/http -k 'test_jobs or test_admission or test_replicas or test_results \
	or upload or waiting or sigterm or one_daemon'

.PHONY: test-races soak test-schemathesis bench-load

$(BUILD)/races/%.o: %.c
	@mkdir -p $(@D)
	@$(CC) $(ALL_CFLAGS) -O1 -fsanitize=thread -MMD -MP -c $< -o $@

$(BUILD)/races/kith: $(RACE_OBJECTS) $(BUILD)/libkith.a
	@$(CC) $(ALL_CFLAGS) -fsanitize=thread $(LDFLAGS) $(METERED) $^ $(LDLIBS) -o $@

-include $(RACE_OBJECTS:.o=.d)

# ThreadSanitizer may fail to start when addresses are randomised widely, so that is turned off
# where it can be.
test-races: all test-tools
	@$(MAKE) -j$(JOBS) $(BUILD)/races/kith
	KITH_BINARY=$(abspath $(BUILD)/races/kith) OMP_THREAD_LIMIT=1 TSAN_OPTIONS=halt_on_error=1 \
		$(shell setarch -R true 2>/dev/null && echo setarch -R) \
		$(TEST_PYTHON) -m pytest -q $(RACE_TESTS)

soak:
	KITH_SOAK_ROUNDS=$(SOAK_ROUNDS) KITH_SOAK_SEED=$(SOAK_SEED) KITH_SOAK_HUGE=1 $(MAKE) test-python \
		PYTEST_ARGS='-s tests/http/test_soak.py'

test-schemathesis:
	KITH_SCHEMATHESIS_EXAMPLES=100 $(MAKE) test-python \
		PYTEST_ARGS='-s tests/http/test_openapi.py -k schemathesis'

bench-load: all build/released/fast/kith
	@scripts/need-packages wrk
	@scripts/need-venv $(VENVS)/load bench/load/requirements.txt
	KITH_BINARY=$(abspath $(BUILD)/kith) $(VENVS)/load/bin/python -m bench.load.run $(BENCH_ARGS)
