"""Logs that say what happened and where, and hold nothing of a plan and no link."""

import logging
import re
import time
import traceback
from typing import Any

import flask

from callcentre.web.store.database import DatabaseError, cause_of

_SLOW_SECONDS = 2

logger = logging.getLogger("callcentre.requests")


class _WithoutValues(logging.Formatter):
    def formatException(self, info: Any) -> str:
        """An exception's own words often quote its input."""
        _, error, trace = info
        cause = f": {cause_of(error)}" if isinstance(error, DatabaseError) else ""
        frames = "".join(traceback.format_tb(trace))
        return f"Traceback (most recent call last):\n{frames}{type(error).__name__}{cause}"


def keep_logs(server: flask.Flask, level: str) -> None:
    own = logging.getLogger("callcentre")
    own.setLevel(level.upper())
    if not own.handlers:
        handler = logging.StreamHandler()
        handler.setFormatter(
            _WithoutValues("[%(asctime)s] [%(process)d] [%(levelname)s] %(message)s")
        )
        own.addHandler(handler)

    @server.before_request
    def start_clock() -> None:
        flask.g.began = time.monotonic()

    server.after_request(_log_request)


def _log_request(response: flask.Response) -> flask.Response:
    """Pages, refusals and slow replies. A page's many scripts and polls are for debugging."""
    seconds, request = time.monotonic() - flask.g.began, flask.request
    is_page = request.method == "GET" and response.mimetype == "text/html"
    is_notable = is_page or response.status_code >= 400
    level = logging.INFO if is_notable or seconds > _SLOW_SECONDS else logging.DEBUG
    # A mistyped address can hold a link too.
    path = re.sub(r"[\w-]{22,}|(?<=/p/).*", "…", request.path.replace("/_dash-", "/dash/"))
    logger.log(
        level, "%s %.80r %d in %.0f ms", request.method, path, response.status_code, 1000 * seconds
    )
    return response
