"""L, the unit of every benchmark: SciPy's LSODA solving the `bank` day once."""

import multiprocessing
import resource
import statistics
import sys
import time
from functools import cache, partial
from pathlib import Path

import numpy as np
from scipy.integrate import solve_ivp

import callcentre

WORKLOADS = Path(__file__).parent / "workloads"
NUM_STATES = 520


def workload(name):
    return callcentre.load_plan(WORKLOADS / f"{name}.json")


def best_seconds(work, repeats=5, warm=True):
    """The fastest of several runs, after one that loads the compiled code."""
    if warm:
        work()
    timings = []
    for _ in range(repeats):
        began = time.perf_counter()
        work()
        timings.append(time.perf_counter() - began)
    return min(timings)


def print_table(title, header, rows):
    print(f"\n{title}\n")
    for row in (header, ["---"] * len(header), *rows):
        print(f"| {' | '.join(row)} |", flush=True)


def _peak_megabytes(work, name):
    work(workload(name))
    unit = 1 if sys.platform == "darwin" else 1024
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * unit / 1e6


def peak_megabytes(work, name):
    """Of a whole new process, libraries included."""
    with multiprocessing.get_context("forkserver").Pool(1) as pool:
        return pool.apply(_peak_megabytes, (work, name))


def lsoda_run(plan, agents):
    """Stepped rates, the banded analytic Jacobian, rtol 1e-3 and atol 1e-6."""
    states = np.arange(NUM_STATES)
    p = np.where(states == 0, 1.0, 0.0)
    for calls, on_duty in zip(plan.calls, agents, strict=True):
        up = np.where(states < NUM_STATES - 1, calls / plan.interval_hours, 0.0)
        down = np.minimum(states, on_duty) * 3600 / plan.handle_seconds
        down += np.maximum(states - on_duty, 0) * 3600 / plan.patience_seconds
        bands = np.array([down, -(up + down), up])

        def slope(_hours, p, bands=bands):
            change = bands[1] * p
            change[:-1] += bands[0, 1:] * p[1:]
            change[1:] += bands[2, :-1] * p[:-1]
            return change

        p = solve_ivp(
            slope,
            (0, plan.interval_hours),
            p,
            method="LSODA",
            jac=lambda _hours, _p, bands=bands: bands,
            lband=1,
            uband=1,
            rtol=1e-3,
            atol=1e-6,
        ).y[:, -1]
    return p


@cache
def staffed_bank():
    bank = workload("bank")
    return bank, callcentre.optimise(bank).agents


def lsoda_seconds(repeats=1):
    return best_seconds(partial(lsoda_run, *staffed_bank()), repeats, warm=False)


def in_l(measure_seconds, rounds=7):
    """The median ratio. L is taken beside each timing, since a shared machine's speed drifts."""
    return f"{statistics.median(measure_seconds() / lsoda_seconds() for _ in range(rounds)):.3g} L"


def time_in_l(work, rounds=7):
    return in_l(partial(best_seconds, work, repeats=1), rounds)
