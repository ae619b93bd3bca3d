"""Defaults that gunicorn reads when it is started in this folder."""

# A page polls its job while other requests go on, so each worker needs threads.
threads = 8
# A user with no home folder has nowhere to keep the control socket.
control_socket_disable = True
# Browsers hold idle connections open, and a page asks again for any work that a stop cuts short.
graceful_timeout = 3
