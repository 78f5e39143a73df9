# `make bench-map` compares the map with UMAP, and rewrites its table in docs/profiles.md.
# SETS='seeds snips' runs only those, and rewrites nothing.

.PHONY: bench-map

bench-map: all
	@scripts/need-venv $(VENVS)/map bench/map/requirements.txt
	@KITH_BINARY=$(abspath $(BUILD)/kith) $(VENVS)/map/bin/python -m bench.map $(SETS)
