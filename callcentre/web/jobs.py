"""Runs long work on a bounded pool of threads, with its state in the database.

A job's id is a hash of all its inputs, so asking for it again is how a page polls it, and any
worker can answer. A slot, one view in one tab, holds one job: a new one stops the last. So does
leaving the page or closing the tab, or else work that nobody waits for would fill the pool. If a
worker dies, the next to be asked finds the job silent and runs it again.
"""

import contextlib
import logging
import time
from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor, wait
from typing import Any, Literal, NamedTuple

import sqlalchemy as sa

from callcentre.queueing.walk import Progress, Stopped
from callcentre.web.database import jobs

INLINE_SECONDS = 0.3
REPORT_SECONDS = 0.15
SILENT_SECONDS = 20
UNASKED_SECONDS = 90  # a tab in the background may poll only once a minute
KEPT_SECONDS = 3600

Work = Callable[[Progress], str]
# A search that is cancelled can still give its best so far, which is "partial".
State = Literal["running", "done", "partial", "cancelled", "failed"]
Condition = sa.ColumnElement[bool]

logger = logging.getLogger(__name__)


class Slot(NamedTuple):
    owner: str  # one tab of one browser session
    page: str
    view: str

    @property
    def is_its_row(self) -> Condition:
        return (jobs.c.owner == self.owner) & (jobs.c.view == self.view)


class Status(NamedTuple):
    state: State
    share_done: float = 0.0
    result: str | None = None


class JobRunner:
    def __init__(self, engine: sa.Engine, threads: int) -> None:
        self._engine = engine
        self._pool = ThreadPoolExecutor(threads, thread_name_prefix="job")
        self._running_here: dict[str, Future[None]] = {}

    def ask(self, slot: Slot, job_id: str, work: Work) -> Status:
        """Start the job unless it is known, wait a moment for it, and say how it stands."""
        job, now = slot.is_its_row & (jobs.c.id == job_id), time.time()
        row = self._row(job)
        if row is not None and row.state != "running":
            return Status(row.state, row.share_done, row.result)
        if row is None or (
            now - row.updated_at > SILENT_SECONDS and job_id not in self._running_here
        ):
            self._replace_row(slot, job_id)
            future = self._running_here[job_id] = self._pool.submit(self._run, job, work)
            future.add_done_callback(lambda _: self._running_here.pop(job_id, None))
        else:
            self._set(job, asked_at=now)
        if running := self._running_here.get(job_id):
            wait([running], INLINE_SECONDS)
        row = self._row(job)
        return Status(row.state, row.share_done, row.result) if row else Status("running")

    def cancel(self, slot: Slot) -> None:
        self._set(slot.is_its_row, is_cancelled=True)

    def _replace_row(self, slot: Slot, job_id: str) -> None:
        now = time.time()
        is_left_behind = (
            (jobs.c.owner == slot.owner) & (jobs.c.page != slot.page) & (jobs.c.state == "running")
        )
        is_old = jobs.c.updated_at < now - KEPT_SECONDS
        fresh = {"state": "running", "share_done": 0.0, "is_cancelled": False}
        with self._engine.begin() as connection:
            connection.execute(jobs.delete().where(slot.is_its_row | is_left_behind | is_old))
            connection.execute(
                jobs.insert().values(
                    **slot._asdict(), **fresh, id=job_id, updated_at=now, asked_at=now
                )
            )

    def _run(self, job: Condition, work: Work) -> None:
        last_report, is_stopped = -REPORT_SECONDS, False

        def progress(share_done: float) -> None:
            nonlocal last_report, is_stopped
            if not is_stopped and time.monotonic() - last_report >= REPORT_SECONDS:
                now, last_report = time.time(), time.monotonic()
                is_wanted = ~jobs.c.is_cancelled & (jobs.c.asked_at > now - UNASKED_SECONDS)
                is_stopped = not self._set(
                    job & is_wanted, share_done=float(share_done), updated_at=now
                )
            if is_stopped:
                raise Stopped

        result = None
        try:
            with contextlib.suppress(Stopped):
                progress(0.0)  # it may have been replaced while it waited for a thread
                result = work(progress)
            if is_stopped:  # for any reason but a cancel, it starts afresh if it is asked for again
                self._set(
                    job & jobs.c.is_cancelled,
                    state="partial" if result else "cancelled",
                    result=result,
                )
            else:
                self._set(job, state="done", result=result, updated_at=time.time())
        except Exception:
            logger.exception("A job failed")
            with contextlib.suppress(sa.exc.SQLAlchemyError):
                self._set(job, state="failed")

    def _row(self, job: Condition) -> sa.Row[Any] | None:
        with self._engine.connect() as connection:
            return connection.execute(jobs.select().where(job)).first()

    def _set(self, job: Condition, **values: Any) -> bool:
        """False if there is no such job any more."""
        with self._engine.begin() as connection:
            return connection.execute(jobs.update().where(job).values(**values)).rowcount > 0
