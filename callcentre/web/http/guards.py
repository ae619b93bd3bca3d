"""Headers for every response, and plain answers to requests that are too large or make no sense."""

import logging
from collections.abc import Iterable
from typing import Any

import flask
from dash import Dash
from werkzeug.exceptions import HTTPException, RequestEntityTooLarge
from werkzeug.middleware.proxy_fix import ProxyFix

from callcentre.web.settings import MB, Settings
from callcentre.web.store.database import DatabaseError, cause_of

DATABASE_DOWN = "The server's database did not answer. Your plan is safe: try again."
_POLICY = (
    "default-src 'self'; script-src 'self' {hashes}; style-src 'self' 'unsafe-inline'; "
    "img-src 'self' data: blob:; object-src 'none'; base-uri 'self'; frame-ancestors 'self'; "
    "form-action 'self'"
)

logger = logging.getLogger(__name__)


def refusal(words: str, status: int) -> flask.Response:
    """`assets/connection.js` shows the words."""
    return flask.make_response({"error": words}, status)


def guard(app: Dash, settings: Settings) -> None:
    server = app.server
    server.config["MAX_CONTENT_LENGTH"] = int(settings.max_request_mb * MB)
    server.register_error_handler(Exception, _explain)
    server.wsgi_app = _without_prefix(server.wsgi_app, settings.path_prefix)
    if hops := settings.proxies:
        server.wsgi_app = ProxyFix(server.wsgi_app, x_for=hops, x_proto=1)

    @server.before_request
    def refuse_packed_bodies() -> None:
        """No page sends one, and Dash would unpack it past the limit on size."""
        if "Content-Encoding" in flask.request.headers:
            flask.abort(415)

    @server.after_request
    def add_headers(response: flask.Response) -> flask.Response:
        response.headers["Referrer-Policy"] = "no-referrer"
        response.headers["X-Content-Type-Options"] = "nosniff"
        if response.mimetype == "text/html":
            # Dash knows all its inline scripts only once it has served a page.
            policy = _POLICY.format(hashes=" ".join(app.csp_hashes()))
            response.headers["Content-Security-Policy"] = policy
            response.headers["Cache-Control"] = "no-store"
        return response


def _without_prefix(wsgi_app: Any, prefix: str) -> Any:
    """So that it makes no difference whether the proxy strips it."""

    def handle(environ: dict[str, Any], start_response: Any) -> Iterable[bytes]:
        if prefix and f"{environ['PATH_INFO']}/".startswith(f"{prefix}/"):
            environ["PATH_INFO"] = environ["PATH_INFO"].removeprefix(prefix) or "/"
        return wsgi_app(environ, start_response)  # type: ignore[no-any-return]

    return handle


def _explain(error: Exception) -> flask.Response:
    match error:
        case RequestEntityTooLarge():
            limit = (flask.request.max_content_length or 0) / MB
            return refusal(f"That is past the server's limit of {limit:g} MB.", 413)
        case HTTPException():
            return refusal(f"{error.name}.", error.code or 400)
        case RecursionError():
            return refusal("The request is nested too deeply.", 400)
        case MemoryError():
            return refusal("That needs more memory than the server has.", 503)
        case DatabaseError():
            logger.warning("The database failed: %s", cause_of(error))
            return refusal(DATABASE_DOWN, 503)
    logger.error("A request failed", exc_info=error)
    return refusal("That did not work. If the server was upgraded, reload this page.", 500)
