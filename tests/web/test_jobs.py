import contextlib
import threading

import pytest

from callcentre.queueing.walk import Stopped
from callcentre.web import jobs
from callcentre.web.database import open_database
from callcentre.web.jobs import JobRunner, Slot

SLOT = Slot("tab", "/optimise", "view")


@pytest.fixture
def workers(tmp_path, monkeypatch):
    monkeypatch.setattr(jobs, "INLINE_SECONDS", 0.01)
    monkeypatch.setattr(jobs, "REPORT_SECONDS", 0.01)
    return [JobRunner(open_database(tmp_path), threads=2) for _ in range(2)]


class Work:
    """Runs, reporting progress, until it is released or stopped."""

    def __init__(self):
        self.started, self.release, self.ended = (threading.Event() for _ in range(3))

    def __call__(self, progress):
        self.started.set()
        try:
            for _ in range(3000):
                progress(0.5)
                if self.release.wait(0.01):
                    return "result"
            raise TimeoutError
        finally:
            self.ended.set()


def outcome(worker, job_id, work):
    while (status := worker.ask(SLOT, job_id, work)).state == "running":
        pass
    return status


def test_another_worker_reads_the_result_without_running_the_job(workers):
    work, unused = Work(), Work()
    assert workers[0].ask(SLOT, "job", work).state == "running"
    work.release.set()
    assert outcome(workers[1], "job", unused).result == "result"
    assert not unused.started.is_set()


def test_another_worker_cancels_the_job(workers):
    workers[0].ask(SLOT, "job", work := Work())
    workers[1].cancel(SLOT)
    assert outcome(workers[1], "job", work).state == "cancelled"


def test_a_new_job_stops_the_last_in_its_slot(workers):
    workers[0].ask(SLOT, "old", old := Work())
    assert old.started.wait(20)
    assert outcome(workers[1], "new", lambda _: "newer").result == "newer"
    assert old.ended.wait(20)


def test_a_cancelled_search_gives_its_best_so_far(workers):
    work = Work()

    def search(progress):
        with contextlib.suppress(Stopped):
            work(progress)
        return "best so far"

    workers[0].ask(SLOT, "job", search)
    assert work.started.wait(20)
    workers[1].cancel(SLOT)
    assert outcome(workers[1], "job", search)[::2] == ("partial", "best so far")


def test_leaving_a_page_stops_its_job_but_not_another_tab_s(workers):
    left, other = Work(), Work()
    workers[0].ask(SLOT, "left", left)
    workers[0].ask(SLOT._replace(owner="other tab"), "other", other)
    assert left.started.wait(20)
    workers[1].ask(Slot("tab", "/", "forecast"), "next", lambda _: "shown")
    assert left.ended.wait(20)
    assert not other.ended.is_set()
    other.release.set()


def test_a_job_that_nobody_asks_after_stops(workers, monkeypatch):
    workers[0].ask(SLOT, "job", work := Work())
    assert work.started.wait(20)
    monkeypatch.setattr(jobs, "UNASKED_SECONDS", 0)
    assert work.ended.wait(20)


def test_a_job_that_falls_silent_is_run_again(workers, monkeypatch):
    stuck = threading.Event()
    workers[0].ask(SLOT, "job", lambda _: str(stuck.wait(20)))
    monkeypatch.setattr(jobs, "SILENT_SECONDS", 0)
    assert outcome(workers[1], "job", lambda _: "again").result == "again"
    stuck.set()


def test_a_fault_is_reported_as_one(workers):
    assert outcome(workers[0], "job", lambda _: 1 / 0).state == "failed"
