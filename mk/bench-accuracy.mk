# `make bench-accuracy` scores Kith and its peers on every labelled set, and `make bench-ablation`
# shows what each step of the default method is worth. Both rewrite docs/accuracy.md.
# The peers' scores are kept in ACCURACY_CACHE, so a second run is quick.

ACCURACY_CACHE ?= build/accuracy
ACCURACY_PYTHON := $(VENVS)/accuracy/bin/python

.PHONY: accuracy-tools bench-accuracy bench-ablation

accuracy-tools: packages
	@scripts/need-packages r-cran-mlbench
	@scripts/need-venv $(VENVS)/accuracy bench/accuracy/requirements.txt

bench-accuracy: all accuracy-tools
	@KITH_BINARY=$(abspath $(BUILD)/kith) $(ACCURACY_PYTHON) -m bench.accuracy $(ACCURACY_CACHE)

bench-ablation: accuracy-tools
	@$(MAKE) all BUILD=build/ablation CPPFLAGS=-DKITH_ABLATION
	@KITH_BINARY=$(abspath build/ablation/kith) $(ACCURACY_PYTHON) -m bench.accuracy.ablation
