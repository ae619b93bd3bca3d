"""A team at work on one server, on loopback: gunicorn with two workers, as in the Docker image."""

import itertools
import random
import sys
import tempfile
import threading
import time
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import psutil

from benchmarks.yardstick import print_table, staffed_bank, workload
from tests.support.servers import Server
from tests.support.visitor import Visitor

EDITORS, OPTIMISERS = 20, 2
EDIT_EVERY_SECONDS = 3
TOGETHER_SECONDS = 120
ALONE_EDITS = 15


def keep_editing(url, plan, seed, count):
    """The seconds from each edit to the Service page's new answer. Any error is raised."""
    visitor, draw, timings = Visitor(url), random.Random(seed), []
    due = time.monotonic() + draw.uniform(0, EDIT_EVERY_SECONDS)
    for _ in range(count):
        time.sleep(max(due - time.monotonic(), 0))
        began, row = time.monotonic(), draw.randrange(len(plan["agents"]))
        text = f"{plan['arrivals']['calls'][row] * draw.uniform(0.95, 1.05):.1f}"
        plan = visitor.ask(plan, kind="cell", column="calls", row=row, text=text)["plan"]
        assert visitor.result("service", plan)["state"] == "done"
        timings.append(time.monotonic() - began)
        assert visitor.result("details", plan)["state"] == "done"
        due += EDIT_EVERY_SECONDS
    return timings


def keep_optimising(url, is_over):
    """With no pause, and each time for other calls, so that the cache is no help."""
    visitor, plan = Visitor(url), workload("large").to_dict()
    for count in itertools.count():
        if is_over.is_set():
            return count
        plan["robustness"] = {"demand_factor": 1 + count / 1000}
        assert visitor.result("optimise", plan)["state"] == "done"
    return None


def megabytes(server):
    """What the processes share is counted once."""
    processes = (psutil.Process(server.process.pid), *server.workers())
    return sum(process.memory_full_info().pss for process in processes) / 1e6


def main(seconds=TOGETHER_SECONDS):
    bank, agents = staffed_bank()
    plan = bank.to_dict() | {"agents": agents}
    is_over, memory = threading.Event(), []
    with (
        tempfile.TemporaryDirectory() as folder,
        Server(folder) as server,
        ThreadPoolExecutor(EDITORS + OPTIMISERS) as pool,
    ):
        alone = keep_editing(server.url, plan, -1, ALONE_EDITS)
        count = seconds // EDIT_EVERY_SECONDS
        editors = [pool.submit(keep_editing, server.url, plan, n, count) for n in range(EDITORS)]
        optimisers = [pool.submit(keep_optimising, server.url, is_over) for _ in range(OPTIMISERS)]
        for _ in range(6):
            time.sleep(seconds / 6)
            memory.append(f"{megabytes(server):.0f}")
        is_over.set()
        together = np.concatenate([editor.result() for editor in editors])
        searches = sum(optimiser.result() for optimiser in optimisers)
        errors = server.log().count("[ERROR]")
    unit, slow = np.median(alone), np.percentile(together, 95)
    rows = {
        "One visitor alone: median": f"{1000 * unit:.0f} ms",
        f"Together: median of {len(together)}": f"{np.median(together) / unit:.1f} times that",
        "Together: 95th percentile (target: 5)": f"{slow / unit:.1f} times that",
        "Searches done meanwhile": f"{searches}",
        "Errors": f"{errors}",
        "Memory, at each sixth of the time (target: 2,000 MB)": f"{', '.join(memory)} MB",
    }
    print_table("A team on one server", ["Figure", "Measured"], rows.items())


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
