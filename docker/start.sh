#!/bin/sh
set -eu

NUMBA_CPU_NAME=$(sh /app/processors.sh | head -n 1)
export NUMBA_CPU_NAME NUMBA_CPU_FEATURES=''
# numba reads only a cache that it can write to, and /dev/shm is writable in a read-only container.
mkdir -p "$NUMBA_CACHE_DIR"
cp -R /opt/compiled/. "$NUMBA_CACHE_DIR"
exec gunicorn --bind 0.0.0.0:8050 --worker-tmp-dir /dev/shm app:server
