"""Limits on how often something may be done, which hold across all workers."""

import hashlib
import secrets
from dataclasses import dataclass

import sqlalchemy as sa

from callcentre.web.store.tables import Now, deeds

LONGEST_SECONDS = 3600


@dataclass(frozen=True)
class Ration:
    engine: sa.Engine
    kind: str
    seconds: float
    each: int
    in_all: int  # since a new session, or another address, is easily had

    def take(self, doer: str) -> str | None:
        """A receipt, or None past the limit. Noted before it is counted, so no race slips by."""
        receipt, doer = secrets.token_hex(16), hashlib.sha256(doer.encode()).hexdigest()
        is_recent = (deeds.c.kind == self.kind) & (deeds.c.at > Now() - self.seconds)
        counts = sa.select(sa.func.count(), sa.func.count().filter(deeds.c.doer == doer))
        with self.engine.begin() as connection:
            connection.execute(
                deeds.insert().values(id=receipt, kind=self.kind, doer=doer, at=Now())
            )
        with self.engine.connect() as connection:
            in_all, own = connection.execute(counts.where(is_recent)).one()
        if own <= self.each and in_all <= self.in_all:
            return receipt
        self.give_back(receipt)
        return None

    def give_back(self, receipt: str) -> None:
        with self.engine.begin() as connection:
            connection.execute(deeds.delete().where(deeds.c.id == receipt))


def sweep(connection: sa.Connection) -> None:
    connection.execute(deeds.delete().where(deeds.c.at < Now() - LONGEST_SECONDS))
