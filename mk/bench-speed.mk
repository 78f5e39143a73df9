# Every benchmark runs in one Python environment: depend on `bench-tools` and call $(BENCH_PYTHON).
# `make bench` times Kith beside its peers. CASES='tables moons' picks cases, and BENCH_ARGS holds
# other flags of bench/speed/__main__.py. FAST_RELEASE names an optimised build of release 0.1.0.

BENCH_PYTHON = KITH_BINARY=$(abspath $(BUILD)/kith) $(VENVS)/bench/bin/python
FAST_RELEASE ?= build/released/fast/kith
bench_runs = $(filter $(1),$(or $(CASES),$(1)))

.PHONY: bench bench-tools

bench-tools: all
	@scripts/need-venv $(VENVS)/bench bench/common/requirements.txt

build/released/fast/kith: build/released/Makefile
	@env -u MAKEFLAGS -u MFLAGS -u SANITIZE make -s -C $(<D) BUILD=fast CFLAGS='-O2 -Wno-error' >/dev/null

bench: bench-tools $(if $(call bench_runs,fashion moons),$(FAST_RELEASE))
	@scripts/need-packages time $(if $(call bench_runs,fashion),dataset-fashion-mnist)
	@KITH_RELEASED_BINARY=$(abspath $(FAST_RELEASE)) $(BENCH_PYTHON) -m bench.speed $(CASES) $(BENCH_ARGS)
	$(if $(CASES)$(BENCH_ARGS),,@$(MAKE) bench-text)
