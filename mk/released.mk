# Holds today's binary to release 0.1.0, which is built from the history: the release's own tests
# run against today's binary, and today's binary opens stores that the release wrote.
# RELEASED_BINARY names a build of the release that is at hand. RELEASED_ARGS goes to its tests.

RELEASE := 2dcf2da
RELEASED := build/released
RELEASED_BINARY ?= $(RELEASED)/build/kith
RELEASED_ARGS ?= tests/http tests/cli tests/input

.PHONY: test-released released-tests released-stores

test-released: released-stores released-tests

$(RELEASED)/Makefile:
	@scripts/need-packages git
	@rm -rf $(RELEASED) && mkdir -p $(RELEASED)
	git archive --output=$(RELEASED).tar $(RELEASE)
	@tar -xmf $(RELEASED).tar -C $(RELEASED) && rm $(RELEASED).tar

# It clusters only a few small tables, so it is built for the speed of building.
$(RELEASED)/build/kith: $(RELEASED)/Makefile
	@env -u MAKEFLAGS -u MFLAGS -u SANITIZE make -s -C $(RELEASED) CFLAGS='-O0 -Wno-error' >/dev/null

released-tests: all test-tools $(RELEASED)/Makefile
	cd $(RELEASED) && KITH_BINARY=$(abspath $(BUILD)/kith) PYTHONPATH=$(CURDIR)/tests/released \
		$(abspath $(TEST_PYTHON)) -m pytest -q -p excuses $(RELEASED_ARGS)

released-stores: all test-tools $(RELEASED_BINARY)
	KITH_BINARY=$(abspath $(BUILD)/kith) KITH_RELEASED_BINARY=$(abspath $(RELEASED_BINARY)) \
		$(TEST_PYTHON) -m pytest -q tests/released/check_stores.py
