# `make bench-eigen` times the eigensolver beside ARPACK and CHOLMOD, which only it links, and
# rewrites the table in docs/eigensolver.md.

.PHONY: bench-eigen bench-eigen-tools

bench-eigen-tools: packages
	@scripts/need-packages libarpack2-dev libsuitesparse-dev libcmocka-dev

# The linter reads their headers.
lint-tools: bench-eigen-tools

bench-eigen: bench-eigen-tools bench-tools
	@$(MAKE) -j$(JOBS) $(BUILD)/bench-eigen
	@$(BENCH_PYTHON) -m bench.eigen $(BUILD)/bench-eigen

$(BUILD)/bench-eigen: $(call objects_of,$(call sources_in,bench/eigen) tests/unit/support/test.c) \
		$(BUILD)/libkith.a
	@$(CC) $(ALL_CFLAGS) $(LDFLAGS) $^ $(LDLIBS) -larpack -lcholmod -lcmocka -o $@
