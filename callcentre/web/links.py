"""Shared links: snapshots of a plan that never change."""

import json
import re
import secrets
import time
from dataclasses import dataclass
from typing import Any, NamedTuple

import sqlalchemy as sa

from callcentre.plan import Plan, parse_plan
from callcentre.web.database import links

LINK_PREFIX = "/p/"
_ID_BYTES = 16
_ID = re.compile(r"[A-Za-z0-9_-]{22}")


class Snapshot(NamedTuple):
    plan: Plan
    page: str


@dataclass(frozen=True)
class LinkStore:
    engine: sa.Engine

    def save(self, snapshot: Snapshot) -> str:
        link_id = secrets.token_urlsafe(_ID_BYTES)
        row = {"id": link_id, "page": snapshot.page, "plan": json.dumps(snapshot.plan.to_dict())}
        with self.engine.begin() as connection:
            connection.execute(links.insert().values(**row, created_at=time.time()))
        return link_id

    def has(self, link_id: str) -> bool:
        return self._row(link_id) is not None

    def load(self, link_id: str) -> Snapshot | None:
        row = self._row(link_id)
        return Snapshot(parse_plan(row.plan.encode()), row.page) if row else None

    def _row(self, link_id: str) -> sa.Row[Any] | None:
        if not _ID.fullmatch(link_id):
            return None
        with self.engine.connect() as connection:
            return connection.execute(links.select().where(links.c.id == link_id)).first()
