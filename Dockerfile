# Any Debian or Ubuntu image will do as the base.
ARG BASE=debian:bookworm-slim

FROM ${BASE} AS build
WORKDIR /src
COPY scripts/need-packages scripts/
RUN scripts/need-packages make dpkg-dev
# The Makefile names the packages. They get a layer of their own, which outlives a change to the code.
COPY Makefile ./
COPY mk mk
RUN make packages
COPY . .
ARG CFLAGS=-O2
RUN make depends && strip build/kith
# ENCODER=1 downloads the model that embeds text into the image.
ARG ENCODER=0
RUN mkdir /shipped && cp LICENSE /shipped \
    && if [ "$ENCODER" = 1 ]; then \
        scripts/need-packages curl ca-certificates && build/kith fetch-encoder /shipped/encoder \
            && chmod -R a+rX /shipped; \
    fi

FROM ${BASE} AS runtime
COPY --from=build /src/build/depends /usr/share/kith/
RUN apt-get update -qq \
    && DEBIAN_FRONTEND=noninteractive \
        apt-get satisfy -y -qq --no-install-recommends "$(cat /usr/share/kith/depends)" \
    && apt-get clean \
    && rm -rf /var/lib/apt/lists/* \
    && groupadd --gid 10001 kith \
    && useradd --uid 10001 --gid kith --no-log-init --home-dir /var/lib/kith \
        --shell /usr/sbin/nologin kith \
    && install -d -o kith -g kith -m 700 /var/lib/kith
COPY --from=build /shipped /usr/share/kith
COPY --from=build /src/build/kith /usr/local/bin/kith

LABEL org.opencontainers.image.title="Kith" \
    org.opencontainers.image.description="Finds the clusters in a table" \
    org.opencontainers.image.licenses="MIT"
# Variables instead of flags, so that `kith health` finds the daemon wherever it is moved to.
ENV KITH_LISTEN=0.0.0.0:8080 KITH_DATA=/var/lib/kith
# By number, so that Kubernetes can tell that it is not root.
USER 10001:10001
VOLUME /var/lib/kith
EXPOSE 8080
STOPSIGNAL SIGTERM
HEALTHCHECK --interval=10s --timeout=5s --start-period=30s CMD ["kith", "health"]
ENTRYPOINT ["kith"]
CMD ["serve"]
