# What reads text: ICU for characters and words.

BUILD_PACKAGES += libicu-dev
LIBRARIES += icu-uc

$(BUILD)/text-probe: $(call objects_of,tests/text/probe.c) $(BUILD)/libkith.a
	@$(CC) $(ALL_CFLAGS) $(LDFLAGS) $^ $(LDLIBS) -o $@
