# The fuzz target of model files, and `make bench-models`, which rewrites the figures of
# docs/models.md. BENCH_ARGS goes to the benchmark.

# What reads a model's numbers is instrumented. The methods that a refit runs are linked as they are.
MODEL_FUZZ_SOURCES := $(call sources_in,api/model api/result core/model) api/text/stored.c \
	api/write/prediction.c $(addprefix core/space/,apply.c coder.c coding.c space.c transform.c) \
	core/tree/tree.c core/methods/refit.c tests/unit/support/forged.c

$(FUZZ_BUILD)/model_fuzz: $(MODEL_FUZZ_SOURCES:%.c=$(FUZZ_BUILD)/objects/%.o)

.PHONY: bench-models

bench-models: all test-tools
	KITH_BINARY=$(abspath $(BUILD)/kith) $(TEST_PYTHON) -m bench.models $(BENCH_ARGS)
