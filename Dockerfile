# OCR-D's base image; any Debian or Ubuntu image with Python 3.10 or later will do too.
ARG DOCKER_BASE_IMAGE=ocrd/core:latest
FROM $DOCKER_BASE_IMAGE
ARG VCS_REF
ARG BUILD_DATE
LABEL org.opencontainers.image.base.name=ocrd/core \
      org.label-schema.vcs-ref=$VCS_REF \
      org.label-schema.build-date=$BUILD_DATE \
      org.opencontainers.image.title="ocrd_tfskew" \
      org.opencontainers.image.description="Orientation, text lines at any angle, and script" \
      org.opencontainers.image.licenses="Apache-2.0" \
      org.opencontainers.image.revision=$VCS_REF \
      org.opencontainers.image.created=$BUILD_DATE

ENV DEBIAN_FRONTEND=noninteractive PYTHONIOENCODING=utf8 LC_ALL=C.UTF-8 LANG=C.UTF-8 \
    XDG_DATA_HOME=/usr/local/share XDG_CONFIG_HOME=/usr/local/share/ocrd-resources

RUN apt-get update && apt-get install -y --no-install-recommends git libmagic1 libfribidi0 fonts-hosny-amiri \
    && rm -rf /var/lib/apt/lists/*

WORKDIR /build/ocrd_tfskew
COPY . .
# The processing server knows only the processors in ocrd-all-tool.json.
RUN pip install --no-cache-dir . \
    && core=$(python -c 'import ocrd; print(ocrd.__path__[0])') \
    && ocrd ocrd-tool ocrd-tool.json dump-tools > "$core/ocrd-all-tool.json" \
    && ocrd ocrd-tool ocrd-tool.json dump-module-dirs > "$core/ocrd-all-module-dir.json" \
    && rm -rf /build/ocrd_tfskew

WORKDIR /data
VOLUME /data
