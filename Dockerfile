ARG BASE=python:3.11-slim-bookworm
FROM ${BASE}

ENV PATH=/opt/venv/bin:$PATH \
    PYTHONUNBUFFERED=1 \
    NUMBA_CACHE_DIR=/dev/shm/compiled \
    CALLCENTRE_DATA_DIR=/data \
    WEB_CONCURRENCY=2

WORKDIR /src
COPY requirements.txt ./
RUN python3 -m venv /opt/venv \
    && pip install --no-cache-dir -r requirements.txt \
    && useradd --system --uid 10001 --no-create-home callcentre \
    && install -d -o callcentre /data

COPY pyproject.toml README.md docker/compile.sh docker/processors.sh ./
COPY assets assets
COPY callcentre callcentre
RUN pip install --no-cache-dir --no-deps . && sh compile.sh

WORKDIR /app
COPY app.py gunicorn.conf.py docker/start.sh docker/processors.sh ./

USER 10001
VOLUME /data
EXPOSE 8050
HEALTHCHECK --interval=30s --timeout=5s --start-period=30s \
    CMD ["python", "-c", "import urllib.request as u; u.urlopen('http://127.0.0.1:8050/healthz', timeout=4)"]
CMD ["sh", "/app/start.sh"]
