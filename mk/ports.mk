# Other compilers and another processor. Each target builds into a folder of its own, stops at
# warnings, and runs the unit tests; ONLY narrows those. See docs/install.md.

PORTS ?= build/ports
PORT_TEST = $(MAKE) all test-unit WERROR=1 BUILD=$(PORTS)/$(@:test-%=%)

# conda-forge's compilers come with a C library of their own, so they are pointed at Debian's.
debian_at = --sysroot=$(1)/ -B$(1)/usr/lib/$(2) -isystem $(1)/usr/include/$(2) \
	-L$(1)/usr/lib/$(2) -Wl,-rpath-link=$(1)/usr/lib/$(2):$(1)/lib/$(2)

.PHONY: test-clang test-gcc test-arm64

test-clang:
	@scripts/need-packages clang libomp-dev
	@$(PORT_TEST) CC=clang

NEW_GCC ?= 16.2.0
NEW_GCC_HOME = $(abspath $(PORTS))/gcc-$(NEW_GCC)

test-gcc:
	@scripts/need-conda $(NEW_GCC_HOME) gcc_impl_linux-64=$(NEW_GCC)
	@$(PORT_TEST) CC='$(NEW_GCC_HOME)/bin/x86_64-conda-linux-gnu-gcc $(call debian_at,,x86_64-linux-gnu)'

ARM_GCC ?= 14.3.0
ARM_GCC_HOME = $(abspath $(PORTS))/gcc-arm64-$(ARM_GCC)
ARM_ROOT = $(abspath $(PORTS))/debian-arm64

test-arm64:
	@scripts/need-packages qemu-user
	@scripts/need-conda $(ARM_GCC_HOME) gcc_impl_linux-aarch64=$(ARM_GCC)
	@scripts/need-sysroot $(ARM_ROOT) arm64 libgomp1 libcmocka-dev $(filter %-dev,$(BUILD_PACKAGES))
	@PKG_CONFIG_SYSROOT_DIR=$(ARM_ROOT) \
		PKG_CONFIG_LIBDIR=$(ARM_ROOT)/usr/lib/aarch64-linux-gnu/pkgconfig:$(ARM_ROOT)/usr/share/pkgconfig \
		$(PORT_TEST) EMULATOR='qemu-aarch64 -L $(ARM_ROOT)' \
		CC='$(ARM_GCC_HOME)/bin/aarch64-conda-linux-gnu-gcc $(call debian_at,$(ARM_ROOT),aarch64-linux-gnu)'
