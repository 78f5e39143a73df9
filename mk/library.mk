# libkith, the shared library behind include/kith.h. See docs/library.md.

KITH_VERSION := $(shell sed -n 's/.*KITH_VERSION "\(.*\)"/\1/p' api/version.h)
SONAME := libkith.so.0
LIBRARY_OBJECTS := $(call objects_of,$(call sources_in,library))

.PHONY: library install-library uninstall-library

library: packages
	@$(MAKE) -j$(JOBS) $(BUILD)/$(SONAME)

$(BUILD)/$(SONAME): $(LIBRARY_OBJECTS) $(call objects_of,$(call sources_in,core api)) library/exports.map
	@$(CC) $(ALL_CFLAGS) $(LDFLAGS) -shared -Wl,-soname,$(SONAME),--version-script=library/exports.map \
		-Wl,--gc-sections $(if $(SANITIZE),,-Wl,--no-undefined) $(filter %.o,$^) $(LDLIBS) -o $@

install-library: library
	install -D -s -t "$(INSTALL_ROOT)/lib" $(BUILD)/$(SONAME)
	ln -sf $(SONAME) "$(INSTALL_ROOT)/lib/libkith.so"
	install -D -m 644 -t "$(INSTALL_ROOT)/include" include/kith.h
	sed 's|@PREFIX@|$(PREFIX)|; s|@VERSION@|$(KITH_VERSION)|' library/kith.pc.in >$(BUILD)/kith.pc
	install -D -m 644 -t "$(INSTALL_ROOT)/lib/pkgconfig" $(BUILD)/kith.pc

uninstall-library:
	cd "$(INSTALL_ROOT)" && rm -f lib/$(SONAME) lib/libkith.so include/kith.h lib/pkgconfig/kith.pc

$(BUILD)/tests/unit/library/%: $(BUILD)/obj/tests/unit/library/%.o $(LIBRARY_OBJECTS) $(BUILD)/libkith.a
	@mkdir -p $(@D)
	@$(CC) $(ALL_CFLAGS) $(LDFLAGS) $^ $(LDLIBS) -lcmocka -o $@

# examples/cluster.c includes the header as an installed program does.
lint-c: LANGUAGE += -Iinclude

# Python cannot load a sanitized library, so tests/python is skipped there.
ifndef SANITIZE
test-python: library
test-python: export KITH_LIBRARY = $(abspath $(BUILD)/$(SONAME))
endif
