import threading

import pytest

from callcentre.web import jobs
from callcentre.web.database import open_database
from callcentre.web.jobs import JobRunner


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
    while (status := worker.ask("slot", job_id, work)).state == "running":
        pass
    return status


def test_another_worker_reads_the_result_without_running_the_job(workers):
    work, unused = Work(), Work()
    assert workers[0].ask("slot", "job", work).state == "running"
    work.release.set()
    assert outcome(workers[1], "job", unused).result == "result"
    assert not unused.started.is_set()


def test_another_worker_cancels_the_job(workers):
    workers[0].ask("slot", "job", work := Work())
    workers[1].cancel("slot")
    assert outcome(workers[1], "job", work).state == "cancelled"


def test_a_new_job_stops_the_last_in_its_slot(workers):
    workers[0].ask("slot", "old", old := Work())
    assert old.started.wait(20)
    assert outcome(workers[1], "new", lambda _: "newer").result == "newer"
    assert old.ended.wait(20)


def test_a_job_that_falls_silent_is_run_again(workers, monkeypatch):
    stuck = threading.Event()
    workers[0].ask("slot", "job", lambda _: str(stuck.wait(20)))
    monkeypatch.setattr(jobs, "SILENT_SECONDS", 0)
    assert outcome(workers[1], "job", lambda _: "again").result == "again"
    stuck.set()


def test_a_fault_is_reported_as_one(workers):
    assert outcome(workers[0], "job", lambda _: 1 / 0).state == "failed"
