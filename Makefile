# `make run` starts the daemon and `make test` runs every test. Both install what is missing.
# The other targets are in mk/, one file a topic.

MAKEFLAGS += --no-builtin-rules --no-print-directory
JOBS ?= $(shell nproc)
VENVS ?= build/venv
export KITH_DATASETS ?= $(abspath ../shared/data)

# SANITIZE=address,undefined or SANITIZE=thread builds into a folder of its own.
comma := ,
BUILD ?= build$(if $(SANITIZE),/$(subst $(comma),-,$(SANITIZE)))

BUILD_PACKAGES := gcc libc6-dev pkg-config libmicrohttpd-dev libjansson-dev libuv1-dev \
	libopenblas-dev liblapacke-dev libsqlite3-dev libpq-dev zlib1g-dev libzip-dev libexpat1-dev \
	libsodium-dev
LIBRARIES := libmicrohttpd jansson libuv openblas lapacke sqlite3 libpq zlib libzip expat libsodium

# A newer compiler's new warning stops a developer's build (WERROR=1, or CI), but not a user's.
STRICTNESS := $(if $(CI)$(filter 1,$(WERROR)),-Werror)
# At -O2 GCC vectorises only the cheapest loops. Clang warns where it declines an `omp simd` hint.
IS_CLANG := $(findstring clang,$(shell $(CC) --version 2>&1))
VECTOR_FLAGS := $(if $(IS_CLANG),-Wno-pass-failed,-fvect-cost-model=dynamic)

# Contracting a*b+c is off so that a result does not depend on which vector code runs.
CFLAGS ?= -O2 -g
LANGUAGE = -std=c17 -D_GNU_SOURCE -fopenmp -I. \
	$(patsubst -I%,-isystem %,$(shell pkg-config --cflags $(LIBRARIES)))
ALL_CFLAGS = $(LANGUAGE) -Wall -Wextra $(STRICTNESS) -Wshadow -Wstrict-prototypes -Wformat=2 \
	-fPIC -fno-semantic-interposition -fno-math-errno -ffp-contract=off $(VECTOR_FLAGS) \
	$(CPPFLAGS) $(CFLAGS) \
	$(if $(SANITIZE),-fsanitize=$(SANITIZE) -fno-sanitize-recover=all -fno-omit-frame-pointer)
LDLIBS = -Wl,--as-needed $(shell pkg-config --libs $(LIBRARIES)) -lm

# What server/base/meter.c counts. Link with these flags to use a Meter.
METERED := $(foreach name,malloc calloc realloc reallocarray aligned_alloc posix_memalign strdup \
	strndup asprintf vasprintf free,-Wl,--wrap=$(name))

sources_in = $(sort $(shell find $(1) -name '*.c' 2>/dev/null))
objects_of = $(patsubst %.c,$(BUILD)/obj/%.o,$(1))
SOURCES := $(filter-out server/main.c,$(call sources_in,core api server))

.PHONY: all packages run clean
.SECONDARY:

# A second make does the compiling, because pkg-config can answer only once the packages are there.
all: packages
	@$(MAKE) -j$(JOBS) $(BUILD)/kith

packages:
	@scripts/need-packages $(BUILD_PACKAGES)

run: all
	@exec $(BUILD)/kith serve

clean:
	rm -rf build

$(BUILD)/obj/%.o: %.c
	@mkdir -p $(@D)
	@echo "cc $<"
	@$(CC) $(ALL_CFLAGS) -MMD -MP -c $< -o $@

$(BUILD)/libkith.a: $(call objects_of,$(SOURCES))
	@rm -f $@
	@$(AR) rcsT $@ $^

$(BUILD)/kith: $(call objects_of,server/main.c) $(BUILD)/libkith.a
	@$(CC) $(ALL_CFLAGS) $(LDFLAGS) $(METERED) $^ $(LDLIBS) -o $@

include $(sort $(wildcard mk/*.mk))
-include $(shell find $(BUILD)/obj -name '*.d' 2>/dev/null)
