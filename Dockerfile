ARG BASE=python:3.11-slim-bookworm
FROM ${BASE}

ENV PATH=/opt/venv/bin:$PATH \
    PYTHONUNBUFFERED=1 \
    NUMBA_CACHE_DIR=/opt/compiled \
    CALLCENTRE_DATA_DIR=/data \
    WEB_CONCURRENCY=2

WORKDIR /app
COPY requirements.txt ./
RUN python3 -m venv /opt/venv \
    && pip install --no-cache-dir -r requirements.txt \
    && useradd --system --uid 10001 --no-create-home callcentre \
    && install -d -o callcentre /data /opt/compiled

COPY app.py gunicorn.conf.py ./
COPY assets assets
COPY callcentre callcentre

USER 10001
# So that the first visitor does not wait for the engine to compile.
RUN python -c "from callcentre.web.server import compile_engine; compile_engine()"

VOLUME /data
EXPOSE 8050
HEALTHCHECK --interval=30s --timeout=5s --start-period=30s \
    CMD ["python", "-c", "import urllib.request as u; u.urlopen('http://127.0.0.1:8050/healthz', timeout=4)"]
CMD ["gunicorn", "--bind", "0.0.0.0:8050", "app:server"]
