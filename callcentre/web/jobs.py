"""Runs long work on a bounded pool of threads, with its state in the database.

A job's id is a hash of all its inputs, so asking for it again is how a page polls it, and any
worker can answer. A slot, one view in one tab, holds one job: a new one stops the last. If a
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
KEPT_SECONDS = 3600

Work = Callable[[Progress], str]
State = Literal["running", "done", "cancelled", "failed"]

logger = logging.getLogger(__name__)


class Status(NamedTuple):
    state: State
    share_done: float = 0.0
    result: str | None = None


class JobRunner:
    def __init__(self, engine: sa.Engine, threads: int) -> None:
        self._engine = engine
        self._pool = ThreadPoolExecutor(threads, thread_name_prefix="job")
        self._running_here: dict[str, Future[None]] = {}

    def ask(self, slot: str, job_id: str, work: Work) -> Status:
        """Start the job unless it is known, wait a moment for it, and say how it stands."""
        row = self._row(slot, job_id)
        if row is not None and row.state != "running":
            return Status(row.state, row.share_done, row.result)
        is_silent = row is not None and time.time() - row.updated_at > SILENT_SECONDS
        if row is None or (is_silent and job_id not in self._running_here):
            self._start(slot, job_id, work)
        if future := self._running_here.get(job_id):
            wait([future], INLINE_SECONDS)
        row = self._row(slot, job_id)
        return Status(row.state, row.share_done, row.result) if row else Status("running")

    def cancel(self, slot: str) -> None:
        with self._engine.begin() as connection:
            connection.execute(jobs.update().where(jobs.c.slot == slot).values(is_cancelled=True))

    def _start(self, slot: str, job_id: str, work: Work) -> None:
        now = time.time()
        row = {"slot": slot, "id": job_id, "state": "running", "share_done": 0.0, "updated_at": now}
        with self._engine.begin() as connection:
            is_old = jobs.c.updated_at < now - KEPT_SECONDS
            connection.execute(jobs.delete().where((jobs.c.slot == slot) | is_old))
            connection.execute(jobs.insert().values(**row, is_cancelled=False))
        future = self._running_here[job_id] = self._pool.submit(self._run, slot, job_id, work)
        future.add_done_callback(lambda _: self._running_here.pop(job_id, None))

    def _run(self, slot: str, job_id: str, work: Work) -> None:
        last_report = -REPORT_SECONDS

        def progress(share_done: float) -> None:
            nonlocal last_report
            if time.monotonic() - last_report >= REPORT_SECONDS:
                is_wanted = self._update(slot, job_id, ~jobs.c.is_cancelled, share_done=share_done)
                last_report = time.monotonic()
                if not is_wanted:
                    raise Stopped

        try:
            progress(0.0)  # it may have been replaced while it waited for a thread
            self._update(slot, job_id, result=work(progress), state="done", share_done=1.0)
        except Stopped:
            self._update(slot, job_id, jobs.c.is_cancelled, state="cancelled")
        except Exception:
            logger.exception("A job failed")
            with contextlib.suppress(sa.exc.SQLAlchemyError):
                self._update(slot, job_id, state="failed")

    def _row(self, slot: str, job_id: str) -> sa.Row[Any] | None:
        with self._engine.connect() as connection:
            query = jobs.select().where(jobs.c.slot == slot, jobs.c.id == job_id)
            return connection.execute(query).first()

    def _update(
        self, slot: str, job_id: str, *conditions: sa.ColumnElement[bool], **values: Any
    ) -> bool:
        """False if the job has been replaced, or fails the conditions."""
        update = jobs.update().where(jobs.c.slot == slot, jobs.c.id == job_id, *conditions)
        with self._engine.begin() as connection:
            return connection.execute(update.values(**values, updated_at=time.time())).rowcount > 0
