"""Connections to PostgreSQL for which a server that has gone quiet is an error, not a long wait."""

import time
from typing import Any

import psycopg

CONNECT_SECONDS = 2
REPLY_SECONDS = 8


class _Connection(psycopg.Connection[Any]):
    def wait(self, gen: Any, interval: float = 0.1, timeout: float | None = None) -> Any:
        """A frozen server's kernel still answers TCP, so no setting of libpq would notice."""
        began = time.monotonic()
        try:
            return super().wait(gen, interval, timeout or REPLY_SECONDS)
        except Exception:
            if time.monotonic() - began < REPLY_SECONDS:
                raise
            self.pgconn.finish()
            raise psycopg.OperationalError(f"no answer in {REPLY_SECONDS} s") from None


def connect(_dialect: Any, _record: Any, arguments: Any, options: dict[str, Any]) -> Any:
    """For SQLAlchemy's `do_connect` event."""
    options.setdefault("connect_timeout", CONNECT_SECONDS)
    return _Connection.connect(*arguments, **options)
