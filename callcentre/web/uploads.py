"""Files on their way into a plan. Each is kept only while its preview is open, or for an hour."""

import secrets
import time
from dataclasses import dataclass

import flask
import sqlalchemy as sa

from callcentre.data.sheets import MAX_TABLE_BYTES, too_large
from callcentre.web.database import uploads
from callcentre.web.sessions import session_id

KEPT_SECONDS = 3600
# Another site cannot make a browser send this header, so it cannot upload in a user's name.
_OWN_PAGE_HEADER = "X-Callcentre"


@dataclass(frozen=True)
class UploadStore:
    engine: sa.Engine

    def save(self, session: str, content: bytes) -> str:
        """A session has one upload at a time."""
        upload_id = secrets.token_hex(16)
        row = {"id": upload_id, "session": session, "content": content, "created_at": time.time()}
        self.discard(session)
        with self.engine.begin() as connection:
            connection.execute(uploads.insert().values(**row))
        return upload_id

    def load(self, session: str, upload_id: str) -> bytes | None:
        is_it = (uploads.c.id == upload_id) & (uploads.c.session == session)
        with self.engine.connect() as connection:
            return connection.scalar(sa.select(uploads.c.content).where(is_it))  # type: ignore[no-any-return]

    def discard(self, session: str) -> None:
        """Anyone's old uploads go too."""
        is_old = uploads.c.created_at < time.time() - KEPT_SECONDS
        with self.engine.begin() as connection:
            connection.execute(uploads.delete().where((uploads.c.session == session) | is_old))

    def respond(self) -> tuple[dict[str, str], int]:
        """POST keeps the request's body, and DELETE discards it."""
        request = flask.request
        if _OWN_PAGE_HEADER not in request.headers:
            return {"error": "only the dashboard can upload"}, 403
        if request.method == "DELETE":
            self.discard(session_id())
            return {}, 200
        if (request.content_length or 0) > MAX_TABLE_BYTES:
            return {"error": str(too_large())}, 413
        request.max_content_length = MAX_TABLE_BYTES
        return {"id": self.save(session_id(), request.get_data(cache=False))}, 200
