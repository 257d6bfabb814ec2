# UNTESTED: this image has never been built or run.
# From the top of the source: docker build -f deploy/Dockerfile -t slewlog .
FROM python:3.14-slim

RUN --mount=type=bind,target=/source \
    pip install --no-cache-dir -c /source/constraints.txt "/source[postgres]" \
    && useradd --system --no-create-home slewlog \
    && install -d -o slewlog -m 700 /data

USER slewlog
ENV SLEWLOG_HOME=/data
VOLUME /data
EXPOSE 8000
CMD ["slewlog", "serve", "--host", "0.0.0.0"]
