# Stands in for postgres:15 where no registry can be reached. It takes the same variables and volume.
ARG BASE=debian:bookworm-slim
FROM ${BASE}
# hadolint ignore=DL3008
RUN mkdir /etc/postgresql-common \
    && echo 'create_main_cluster = false' >/etc/postgresql-common/createcluster.conf \
    && apt-get update -qq \
    && DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends postgresql \
    && rm -rf /var/lib/apt/lists/* \
    && ln -s /usr/lib/postgresql/*/bin/* /usr/local/bin \
    && install -d -o postgres -g postgres -m 700 /var/lib/postgresql/data
COPY start-postgres /usr/local/bin/
ENV PGDATA=/var/lib/postgresql/data
# hadolint ignore=DL3066
USER postgres
STOPSIGNAL SIGINT
CMD ["start-postgres"]
