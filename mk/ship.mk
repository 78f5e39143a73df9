# Installing and packaging, with their linters and their slow checks. See docs/install.md.

PREFIX ?= /usr/local
INSTALL_ROOT = $(DESTDIR)$(PREFIX)
DEB_TREE := $(BUILD)/deb

.PHONY: install uninstall depends deb

install: all
	install -D -s $(BUILD)/kith "$(INSTALL_ROOT)/bin/kith"
	packaging/manual $(BUILD)/kith >$(BUILD)/kith.1
	install -D -m 644 -t "$(INSTALL_ROOT)/share/man/man1" $(BUILD)/kith.1
	sed 's|@PREFIX@|$(PREFIX)|' packaging/kith.service >$(BUILD)/kith.service
	install -D -m 644 -t "$(INSTALL_ROOT)/lib/systemd/system" $(BUILD)/kith.service
	install -D -m 644 -t "$(INSTALL_ROOT)/share/doc/kith/examples" examples/*.csv examples/cluster.*
	install -D -m 644 LICENSE "$(INSTALL_ROOT)/share/doc/kith/copyright"

uninstall:
	rm -f "$(INSTALL_ROOT)/bin/kith" "$(INSTALL_ROOT)/share/man/man1/kith.1" \
		"$(INSTALL_ROOT)/lib/systemd/system/kith.service"
	rm -rf "$(INSTALL_ROOT)/share/doc/kith"

# The packages that the binary needs at run time, for the .deb and for the image.
depends: all
	@scripts/need-packages dpkg-dev
	packaging/depends $(BUILD)/kith >$(BUILD)/depends

deb: depends
	rm -rf $(DEB_TREE)
	@$(MAKE) install DESTDIR=$(DEB_TREE) PREFIX=/usr
	packaging/debian/pack $(DEB_TREE) $(BUILD)/depends $(BUILD)

SHIP_LINT_BIN := $(VENVS)/ship-lint/bin

.PHONY: lint-ship ship-test-tools

lint: lint-ship

lint-ship: js-tools
	@scripts/need-venv $(VENVS)/ship-lint docker/lint-requirements.txt
	$(SHIP_LINT_BIN)/hadolint Dockerfile tests/docker/postgres.Dockerfile
	$(SHIP_LINT_BIN)/kubernetes-validate --strict docker/kubernetes/*.yaml
	$(SHIP_LINT_BIN)/check-jsonschema --builtin-schema vendor.compose-spec docker/compose.yaml
	shellcheck packaging/depends packaging/manual packaging/debian/p*
	$(BIOME) examples/*.mjs
	$(ESLINT) --env node examples/*.mjs

# The generator has an environment of its own, because it pins libraries that other tests use.
export KITH_CLIENT_VENV := $(abspath $(VENVS)/client)

test-tools: ship-test-tools

ship-test-tools:
	@scripts/need-packages jq nodejs groff-base sqlite3 dpkg-dev
	@scripts/need-venv $(VENVS)/client tests/ship/client-requirements.txt

# The slow checks need root. They keep their Debian roots in ROOTS.
ROOTS ?= build/roots
SLOW_CHECK = KITH_ROOTS=$(abspath $(ROOTS)) $(TEST_PYTHON) -m pytest -q

.PHONY: debian-base test-packages test-bare

debian-base:
	@tests/ship/debian-root create $(ROOTS)/base

test-packages: debian-base test-tools
	@scripts/need-packages git
	$(SLOW_CHECK) tests/ship/check_packages.py

# BARE_STEPS=run or BARE_STEPS=test does one half.
BARE_STEPS ?= run test

test-bare: debian-base
	@scripts/need-packages git curl
	tests/ship/bare $(ROOTS) $(BARE_STEPS)
