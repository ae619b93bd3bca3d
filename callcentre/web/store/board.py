"""Where long jobs are posted, so that any worker can answer for them or cancel them."""

from dataclasses import dataclass
from typing import Any, Literal, NamedTuple

import sqlalchemy as sa

from callcentre.web.store.database import insert_into
from callcentre.web.store.tables import Now, jobs

SILENT_SECONDS = 6
UNASKED_SECONDS = 90  # a tab in the background may poll only once a minute
FIRST_POLL_SECONDS = 10  # or else a newer job overtook it, on another worker
KEPT_SECONDS = 600

# A search that is cancelled can still give its best so far, which is "partial".
State = Literal["running", "done", "partial", "cancelled", "refused", "failed"]


class Slot(NamedTuple):
    visitor: str
    owner: str  # one tab of that visitor
    page: str
    view: str

    def replaces(self, other: Any) -> bool:
        """A tab wants only the latest of each view, and nothing from a page that it has left."""
        return bool(
            self.owner == other.owner and (self.view == other.view or self.page != other.page)
        )


class Status(NamedTuple):
    state: State
    share_done: float = 0.0
    result: str = ""  # or why it was refused
    retries: int = 0


@dataclass(frozen=True)
class JobBoard:
    engine: sa.Engine

    def look_up(self, slot: Slot, job_id: str) -> tuple[Status, bool] | None:
        """The job's status, and whether its worker has fallen silent. Those it replaces go."""
        is_silent = (jobs.c.updated_at <= Now() - SILENT_SECONDS).label("is_silent")
        result = sa.case((jobs.c.id == job_id, jobs.c.result), else_="").label("result")
        columns = (column for column in jobs.c if column.name != "result")
        found = None
        with self.engine.connect() as connection:
            of_tab = sa.select(*columns, result, is_silent).where(jobs.c.owner == slot.owner)
            rows = connection.execute(of_tab).all()
        for row in rows:
            if row.id == job_id:
                state: State = (
                    "cancelled"
                    if row.is_cancelled and row.is_silent and row.state == "running"
                    else row.state
                )
                found = Status(state, row.share_done, row.result, row.retries), row.is_silent
            elif slot.replaces(row):
                self.remove(slot, row.id)
        if found and found[0].state == "running":
            self._set(_is(slot, job_id), asked_at=Now())
        return found

    def post(self, slot: Slot, job_id: str, age_seconds: float) -> bool:
        """False if a newer job has the slot."""
        row = slot._asdict() | Status("running")._asdict()
        row |= {"id": job_id, "is_cancelled": False, "started_at": Now() - age_seconds}
        row |= {"updated_at": Now(), "asked_at": Now() - UNASKED_SECONDS + FIRST_POLL_SECONDS}
        insert = insert_into(jobs, self.engine).values(**row)
        is_older = (jobs.c.started_at < insert.excluded.started_at) & (jobs.c.id != job_id)
        upsert = insert.on_conflict_do_update(
            index_elements=[jobs.c.owner, jobs.c.view], set_=row, where=is_older
        )
        with self.engine.begin() as connection:
            return connection.execute(upsert.returning(jobs.c.id)).first() is not None

    def take_over(self, slot: Slot, job_id: str, retries: int) -> bool:
        """True for only one of the workers that try."""
        is_unclaimed = _is(slot, job_id) & (jobs.c.retries == retries) & (jobs.c.state == "running")
        return self._set(is_unclaimed, retries=retries + 1, share_done=0.0, updated_at=Now())

    def beat(self, slot: Slot, job_id: str, status: Status) -> Literal["cancel", "unwanted"] | None:
        """Says that the job lives, and learns of any reason to stop it."""
        update = jobs.update().where(_is(slot, job_id) & (jobs.c.retries == status.retries))
        update = update.values(share_done=status.share_done, updated_at=Now())
        is_asked = jobs.c.asked_at > Now() - UNASKED_SECONDS
        with self.engine.begin() as connection:
            row = connection.execute(update.returning(jobs.c.is_cancelled, is_asked)).first()
        return "unwanted" if row is None or not row[1] else "cancel" if row[0] else None

    def ahead_of(self, slot: Slot, job_id: str) -> tuple[int, int]:
        """The running jobs that started before this one: the visitor's own, and all."""
        own = jobs.alias()
        started = sa.select(own.c.started_at).where(own.c.id == job_id).scalar_subquery()
        is_live = (jobs.c.state == "running") & (jobs.c.updated_at > Now() - SILENT_SECONDS)
        counts = sa.select(sa.func.count().filter(jobs.c.visitor == slot.visitor), sa.func.count())
        with self.engine.connect() as connection:
            row = connection.execute(counts.where(is_live & (jobs.c.started_at < started))).one()
        return row[0], row[1]

    def finish(self, slot: Slot, job_id: str, status: Status) -> None:
        is_own = _is(slot, job_id) & (jobs.c.retries == status.retries)
        self._set(is_own, **status._asdict(), updated_at=Now())

    def cancel(self, slot: Slot) -> None:
        self._set((jobs.c.owner == slot.owner) & (jobs.c.view == slot.view), is_cancelled=True)

    def remove(self, slot: Slot, job_id: str, retries: int | None = None) -> None:
        is_it = _is(slot, job_id) & (sa.true() if retries is None else jobs.c.retries == retries)
        with self.engine.begin() as connection:
            connection.execute(jobs.delete().where(is_it))

    def _set(self, where: sa.ColumnElement[bool], **values: Any) -> bool:
        with self.engine.begin() as connection:
            return connection.execute(jobs.update().where(where).values(**values)).rowcount > 0


def _is(slot: Slot, job_id: str) -> sa.ColumnElement[bool]:
    return (jobs.c.owner == slot.owner) & (jobs.c.id == job_id)


def sweep(connection: sa.Connection) -> None:
    connection.execute(jobs.delete().where(jobs.c.updated_at < Now() - KEPT_SECONDS))
