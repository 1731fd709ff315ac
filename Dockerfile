# docs/install.md explains the choices. The base must be Debian 12, whose Python is 3.11.
ARG BASE=debian:bookworm-slim

FROM ${BASE} AS runtime
RUN apt-get update \
    && apt-get install -y --no-install-recommends python3 libamplsolver0 \
    && rm -rf /var/lib/apt/lists/*
# Kernels are compiled for a generic CPU, so that their cache is valid on every host.
ENV PATH=/opt/ccnlp/bin:$PATH \
    PYOMO_CONFIG_DIR=/opt/ccnlp/pyomo \
    NUMBA_CPU_NAME=generic \
    NUMBA_CACHE_DIR=/var/cache/ccnlp/numba \
    MPLCONFIGDIR=/var/cache/ccnlp/matplotlib \
    OMP_NUM_THREADS=1 \
    OPENBLAS_NUM_THREADS=1 \
    LANG=C.UTF-8

FROM runtime AS build
RUN apt-get update \
    && apt-get install -y --no-install-recommends python3-venv g++ libamplsolver-dev
# For a private index: --build-arg PIP_INDEX_URL, and --secret id=certificates,src=FILE.
ARG PIP_INDEX_URL
COPY requirements-docker.txt /src/
RUN --mount=type=secret,id=certificates \
    if [ -s /run/secrets/certificates ]; then export PIP_CERT=/run/secrets/certificates; fi \
    && python3 -m venv /opt/ccnlp \
    && pip install --no-cache-dir --only-binary :all: --require-hashes -r /src/requirements-docker.txt
COPY pyproject.toml README.md LICENSE /src/
COPY ccnlp /src/ccnlp
# The kernels are compiled below, by the pinned numba, and not by the wheel's build.
RUN --mount=type=secret,id=certificates \
    if [ -s /run/secrets/certificates ]; then export PIP_CERT=/run/secrets/certificates; fi \
    && HATCH_BUILD_NO_HOOKS=1 pip install --no-cache-dir --no-deps /src \
    && pip check
COPY scripts/compile_kernels.py /src/
# -P: compile the installed package, not the copy beside the script.
# numba reads a cache only where it could also write, and --user may name anyone.
RUN python -m ccnlp.readers.asl_build \
    && python -P /src/compile_kernels.py \
    && python -c "import matplotlib.pyplot" \
    && chmod -R a+rwX /var/cache/ccnlp

FROM runtime
COPY --from=build /opt/ccnlp /opt/ccnlp
COPY --from=build /var/cache/ccnlp /var/cache/ccnlp
RUN useradd --create-home --uid 1000 ccnlp && install -d -o ccnlp /data
USER 1000
WORKDIR /data
ENTRYPOINT ["ccnlp"]
CMD ["--help"]
