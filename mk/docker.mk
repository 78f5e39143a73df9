# Checks on a real Docker engine, which need no registry: the base image comes from debootstrap.
# Set BASE_IMAGE and POSTGRES_IMAGE to use images that the engine has. See docs/install.md.

BASE_IMAGE ?= kith-test-base
POSTGRES_IMAGE ?= kith-test-postgres
IMAGES = BASE_IMAGE=$(BASE_IMAGE) POSTGRES_IMAGE=$(POSTGRES_IMAGE) REPLICA_IMAGE=kith-test \
	RELEASED_IMAGE=kith-test-released
DOCKER_BUILD = docker build --quiet --build-arg BASE=$(BASE_IMAGE)
# Only the images with these checks' own names are made here.
lacks_image = $(if $(filter kith-test-%,$(1)),! docker image inspect $(1) >/dev/null 2>&1,false)

.PHONY: test-docker bench-container base-image postgres-image released-image kith-image

base-image:
	@if $(call lacks_image,$(BASE_IMAGE)); then \
		$(MAKE) debian-base && tar -C $(ROOTS)/base -c . | docker import - $(BASE_IMAGE); fi

postgres-image: base-image
	@if $(call lacks_image,$(POSTGRES_IMAGE)); then \
		$(DOCKER_BUILD) -t $(POSTGRES_IMAGE) -f tests/docker/postgres.Dockerfile tests/docker; fi

released-image: base-image
	@if $(call lacks_image,kith-test-released); then \
		git archive $(RELEASE) | $(DOCKER_BUILD) --build-arg CFLAGS=-O1 -t kith-test-released -; fi

kith-image: base-image
	$(DOCKER_BUILD) -t kith-test .

test-docker: test-tools postgres-image released-image kith-image
	$(IMAGES) $(TEST_PYTHON) -m pytest -q $(DOCKER_TESTS)

DOCKER_TESTS ?= $(wildcard tests/docker/check_*.py)

# Two minutes of mixed load on a container of 512 MB. It rewrites its table in docs/operating.md.
bench-container: test-tools kith-image
	$(IMAGES) $(TEST_PYTHON) -m bench.load.container $(BENCH_ARGS)
