# What reads text: ICU for characters and words.

BUILD_PACKAGES += libicu-dev
LIBRARIES += icu-uc

$(BUILD)/text-probe: $(call objects_of,tests/text/probe.c) $(BUILD)/libkith.a
	@$(CC) $(ALL_CFLAGS) $(LDFLAGS) $^ $(LDLIBS) -o $@

.PHONY: encoder try-encoder text-probe bench-text

encoder: all
	@scripts/need-packages curl ca-certificates
	@$(BUILD)/kith fetch-encoder

# Without the encoder, text is compared by its words, and the tests that need one are skipped.
try-encoder: all
	@[ -n "$$KITH_ENCODER" ] || $(MAKE) -s encoder || echo "Going on without the sentence encoder."

run: try-encoder
test-python: try-encoder text-probe

text-probe: all
	@$(MAKE) $(BUILD)/text-probe

# The fuzz targets of the tokenizer and of the model's files need more than the table readers.
TEXT_FUZZ_SOURCES := $(call sources_in,core/text/tokens core/text/network) \
	$(addprefix api/text/,files.c network_file.c safetensors.c tokenizer_file.c) \
	core/text/encoder.c core/text/words/words.c core/text/words/kinds.c

$(FUZZ_BUILD)/tokenizer_fuzz $(FUZZ_BUILD)/encoder_fuzz: \
		$(TEXT_FUZZ_SOURCES:%.c=$(FUZZ_BUILD)/objects/%.o)

# Rewrites the figures of docs/text.md. BERTopic gets its vectors from ONNX Runtime, so it is
# installed without PyTorch.
bench-text: encoder text-probe
	@scripts/need-venv $(VENVS)/text bench/text/requirements.txt
	@$(VENVS)/text/bin/pip install --quiet --no-deps bertopic==0.17.4
	@KITH_BINARY=$(abspath $(BUILD)/kith) $(VENVS)/text/bin/python -m bench.text $(TEXT_ARGS)
