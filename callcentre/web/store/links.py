"""Shared links: snapshots of a plan that never change, until their author withdraws them.

The author's browser makes up a secret key, and the link's id is a hash of it. So a share that is
sent twice makes one link, and those who have only the link cannot withdraw it.
"""

import base64
import hashlib
import json
import re
from dataclasses import dataclass
from typing import Literal, NamedTuple

import sqlalchemy as sa

from callcentre.plan import Plan, parse_plan
from callcentre.web.store.database import insert_into
from callcentre.web.store.tables import Now, links

LINK_PREFIX = "/p/"
_ID_BYTES = 16
_ID = re.compile(r"[A-Za-z0-9_-]{22}")
_KEY = re.compile(r"[0-9a-f]{64}")


class Snapshot(NamedTuple):
    plan: Plan
    page: str


def id_of(key: str) -> str:
    if not _KEY.fullmatch(key):
        raise ValueError("the link's key is damaged")
    digest = hashlib.sha256(key.encode()).digest()
    return base64.urlsafe_b64encode(digest[:_ID_BYTES]).decode().rstrip("=")


@dataclass(frozen=True)
class LinkStore:
    engine: sa.Engine

    def save(self, key: str, snapshot: Snapshot) -> str:
        """It returns only once the link is on disk."""
        row = {"id": id_of(key), "page": snapshot.page, "plan": json.dumps(snapshot.plan.to_dict())}
        insert = insert_into(links, self.engine).values(**row, created_at=Now())
        with self.engine.begin() as connection:
            connection.execute(insert.on_conflict_do_nothing())
        return row["id"]

    def withdraw(self, key: str) -> None:
        with self.engine.begin() as connection:
            connection.execute(links.update().where(links.c.id == id_of(key)).values(plan=""))

    def standing(self, link_id: str) -> Literal["shared", "withdrawn", "unknown"]:
        row = self._row(link_id)
        return "unknown" if row is None else "shared" if row.plan else "withdrawn"

    def load(self, link_id: str) -> Snapshot | None:
        row = self._row(link_id)
        return Snapshot(parse_plan(row.plan.encode()), row.page) if row and row.plan else None

    def _row(self, link_id: str) -> sa.Row[str, str] | None:
        if not _ID.fullmatch(link_id):
            return None
        with self.engine.connect() as connection:
            own = sa.select(links.c.plan, links.c.page).where(links.c.id == link_id)
            return connection.execute(own).first()
