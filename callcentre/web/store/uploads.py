"""Files on their way into a plan. Each is kept only while its preview is open, or for an hour."""

import secrets
import shutil
from dataclasses import dataclass
from pathlib import Path

import sqlalchemy as sa

from callcentre.web.store.tables import Now, uploads

KEPT_SECONDS = 3600
_LARGEST_AT_ONCE = 10
_SPARE_BYTES = 10**7


@dataclass(frozen=True)
class UploadStore:
    engine: sa.Engine
    max_bytes: int
    folder: Path | None  # of a SQLite database

    def save(self, session: str, content: bytes) -> str | None:
        """A session has one upload at a time. None if there is no room for it."""
        row = {"id": secrets.token_hex(16), "session": session}
        self.discard(session)
        # SQLite writes it twice, and on a full disk could then not even delete it.
        if self.folder and shutil.disk_usage(self.folder).free < 3 * len(content) + _SPARE_BYTES:
            return None
        with self.engine.begin() as connection:
            held = connection.scalar(sa.select(sa.func.sum(sa.func.length(uploads.c.content))))
            if (held or 0) + len(content) > _LARGEST_AT_ONCE * self.max_bytes:
                return None
            connection.execute(uploads.insert().values(**row, content=content, created_at=Now()))
        return row["id"]

    def load(self, session: str, upload_id: str) -> bytes | None:
        is_it = (uploads.c.id == upload_id) & (uploads.c.session == session)
        with self.engine.connect() as connection:
            return connection.scalar(sa.select(uploads.c.content).where(is_it))  # type: ignore[no-any-return]

    def discard(self, session: str) -> None:
        with self.engine.begin() as connection:
            connection.execute(uploads.delete().where(uploads.c.session == session))


def sweep(connection: sa.Connection) -> None:
    connection.execute(uploads.delete().where(uploads.c.created_at < Now() - KEPT_SECONDS))
