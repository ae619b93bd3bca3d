"""Defaults that gunicorn reads when it is started in this folder."""

import os

# A page polls its job while other requests go on, so each worker needs threads.
threads = 16
# Workers then share the libraries and the compiled engine, and a new one is ready at once.
preload_app = True
# A user with no home folder has nowhere to keep the control socket.
control_socket_disable = True
# Browsers hold idle connections open, and a page asks again for any work that a stop cuts short.
graceful_timeout = 3

# The engine's matrices are small: more threads for them only take cores from other visitors.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")


def when_ready(_server):
    from callcentre.web.server import compile_engine

    compile_engine()
