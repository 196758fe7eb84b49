# The lab image. `orchestrator image build --base IMAGE` builds it from this file, and
# `--from-apt` from the same list of packages. Haulbed itself is mounted when a container starts.
ARG BASE=debian:12-slim
FROM ${BASE}
COPY packages /tmp/packages
# The JRE's installation needs the manual's folder, which slim images lack.
RUN mkdir -p /usr/share/man/man1 \
    && apt-get update \
    && DEBIAN_FRONTEND=noninteractive xargs -a /tmp/packages apt-get install -y --no-install-recommends \
    && { java --version | head -n 1 | grep -qE " (1[7-9]|[2-9][0-9])" \
        || { echo "Haulbed needs Java 17: use Debian 12 or Ubuntu 24.04, or later" >&2; exit 1; }; } \
    && apt-get clean \
    && rm -rf /tmp/packages /var/lib/apt/lists/*
