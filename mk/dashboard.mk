# Builds the dashboard, the API reference and the example tables into the binary, and lints them.

BUILD_PACKAGES += libyaml-dev

STATIC := server/dashboard/static
GENERATED := $(BUILD)/generated
ASSETS := $(sort $(shell find $(STATIC) -type f -not -name '.*' -not -name '*~')) \
	$(wildcard examples/*.csv) openapi.yaml $(GENERATED)/openapi.json
# A folder changes when a file leaves it, which no remaining file would show.
ASSET_FOLDERS := $(shell find $(STATIC) examples -type d)

$(GENERATED)/yaml_to_json: $(call objects_of,mk/yaml_to_json.c)
	@mkdir -p $(@D)
	@$(CC) $(ALL_CFLAGS) $(LDFLAGS) $^ $(shell pkg-config --libs yaml-0.1 jansson) -o $@

$(GENERATED)/openapi.json: openapi.yaml $(GENERATED)/yaml_to_json
	@$(EMULATOR) $(GENERATED)/yaml_to_json <$< >$@.part
	@mv $@.part $@

$(GENERATED)/assets.c: server/dashboard/embed $(ASSETS) $(ASSET_FOLDERS)
	@mkdir -p $(@D)
	@$< $(ASSETS) >$@.part
	@mv $@.part $@

$(BUILD)/libkith.a: $(call objects_of,$(GENERATED)/assets.c)

# Debian's eslint only recommends four modules that it cannot start without. NODE_PATH lets a Node
# that is not Debian's own find them.
JS_LINT_PACKAGES := eslint node-chalk node-js-yaml node-strip-ansi node-text-table node-typescript
ESLINT := NODE_PATH=/usr/share/nodejs eslint --config server/dashboard/eslint.json --no-eslintrc
BIOME := $(VENVS)/biome/bin/biome format --indent-style=space --line-width=100 \
	--javascript-formatter-quote-style=single

.PHONY: js-tools format-js lint-js

lint: lint-js

js-tools:
	@scripts/need-packages $(JS_LINT_PACKAGES) shellcheck
	@scripts/need-conda $(VENVS)/biome biome=2.3.11

format-js: js-tools
	@$(BIOME) --write $(STATIC)

lint-js: js-tools
	$(BIOME) $(STATIC)
	$(ESLINT) $(STATIC)
	sed -n '/<script/,/<\/script/{//!s/^    //p}' examples/dashboard.html | $(ESLINT) --stdin
	tsc --project server/dashboard
	shellcheck server/dashboard/embed
