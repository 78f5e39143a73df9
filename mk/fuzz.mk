# `make fuzz` runs each reader's libFuzzer target for FUZZ_SECONDS under ASan and UBSan, and
# `make fuzz-csv` runs one. What they learn is kept in FUZZ_CORPUS, as is any input that fails.

FUZZ_SECONDS ?= 1
FUZZ_BUILD := build/fuzz
FUZZ_CORPUS ?= $(FUZZ_BUILD)/corpus
FUZZ_CC ?= clang
FUZZ_FLAGS = $(filter-out -fopenmp,$(LANGUAGE)) -O1 -gline-tables-only \
	-fsanitize=fuzzer,address,undefined -fno-sanitize-recover=all

FUZZ_NAMES := $(patsubst tests/fuzz/%_fuzz.c,%,$(wildcard tests/fuzz/*_fuzz.c))
FUZZ_SOURCES := $(call sources_in,api/read) api/write/labeled_csv.c api/write/sink.c \
	$(call sources_in,core/base) core/space/sparse.c tests/fuzz/exercise.c tests/fuzz/archive.c

.PHONY: fuzz fuzz-tools

fuzz: fuzz-tools
	@$(MAKE) -j$(JOBS) --output-sync=target $(FUZZ_NAMES:%=$(FUZZ_BUILD)/%.run)

fuzz-%: fuzz-tools
	@$(MAKE) -j$(JOBS) $(FUZZ_BUILD)/$*.run

fuzz-tools: packages
	@scripts/need-packages clang libclang-rt-dev libomp-dev

$(FUZZ_BUILD)/objects/%.o: %.c
	@mkdir -p $(@D)
	@$(FUZZ_CC) $(FUZZ_FLAGS) -MMD -MP -c $< -o $@

# The rest of the core comes from the plain build.
$(FUZZ_BUILD)/%_fuzz: $(FUZZ_BUILD)/objects/tests/fuzz/%_fuzz.o \
		$(FUZZ_SOURCES:%.c=$(FUZZ_BUILD)/objects/%.o) $(BUILD)/libkith.a
	@$(FUZZ_CC) $(FUZZ_FLAGS) $(filter %.o,$^) $(BUILD)/libkith.a $(LDLIBS) \
		$(shell $(CC) -print-file-name=libgomp.so) -o $@

$(FUZZ_BUILD)/%.run: $(FUZZ_BUILD)/%_fuzz
	@mkdir -p $(FUZZ_CORPUS)/$*
	@OPENBLAS_NUM_THREADS=1 $< -max_total_time=$(FUZZ_SECONDS) -max_len=4096 -len_control=20 -timeout=20 \
		-dict=tests/fuzz/words.dict -artifact_prefix=$(FUZZ_CORPUS)/$*- \
		$(FUZZ_CORPUS)/$* tests/fuzz/seeds/$* 2>$(FUZZ_BUILD)/$*.log || \
		{ tail -n 60 $(FUZZ_BUILD)/$*.log; exit 1; }
	@echo "fuzz $*: $$(tail -n 1 $(FUZZ_BUILD)/$*.log)"

-include $(shell find $(FUZZ_BUILD)/objects -name '*.d' 2>/dev/null)
