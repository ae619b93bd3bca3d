#!/bin/sh
# Compiles the engine into the image, so that no visitor waits for it.
set -eu

processors=$(sh processors.sh)
cd /
# Compiled code is tied to its source's time, and a registry keeps only whole seconds of that.
find /opt/venv/lib/*/site-packages/callcentre -name '*.py' -exec touch -d '2020-01-01 00:00:00' {} +
python -m compileall -q /opt/venv/lib/*/site-packages/callcentre
for processor in $processors; do
    NUMBA_CACHE_DIR=/opt/compiled NUMBA_CPU_NAME=$processor NUMBA_CPU_FEATURES='' \
        python -c 'from callcentre.web.server import compile_engine; compile_engine()'
done
chmod -R a+rX /opt/compiled
