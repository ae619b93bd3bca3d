"""Turns a scenario into the day that the engine follows (Clarke 2007, §7.2)."""

import math
from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

import numpy as np

from callcentre import wording
from callcentre.plan import Plan, PlanError, Problem
from callcentre.plan.errors import quote
from callcentre.plan.limits import MAX_CALLERS
from callcentre.plan.scenario import Scenario, Surge, Wave
from callcentre.queueing.day import Day
from callcentre.queueing.demand import Demand, Ramp, Ripple
from callcentre.queueing.erlang import erlang_c_agents
from callcentre.staffing.methods import BUSY_DAY_FACTOR

SURGE_MINUTES = 240
SURGE_SHARE = 0.15


def scenarios_of(plan: Plan) -> tuple[Scenario, ...]:
    """The plan's own scenarios, or else the standard five sized to its forecast."""
    if plan.scenarios is not None:
        return plan.scenarios
    calls = plan.calls
    busiest = calls.index(max(calls))
    tip_minute = (busiest + 0.5) * plan.interval_minutes
    surge = Surge(
        from_minute=tip_minute - SURGE_MINUTES / 2,
        to_minute=tip_minute + SURGE_MINUTES / 2,
        peak_calls_per_hour=SURGE_SHARE * calls[busiest] / plan.interval_hours,
    )
    with_calls = (interval for interval in Day.from_plan(plan).intervals if interval.has_calls)
    first_open = next(with_calls, None)
    backlog = 2 * erlang_c_agents(first_open, plan.target.share) if first_open else 0
    return (
        Scenario(name="As forecast"),
        Scenario(name="Busy day", demand_factor=BUSY_DAY_FACTOR),
        Scenario(name="Waves", wave=Wave()),
        Scenario(name="Backlog at opening", backlog=min(backlog, plan.lines or MAX_CALLERS)),
        Scenario(name="Surge", surge=surge),
    )


def chosen_scenarios(plan: Plan, names: Sequence[str] | None = None) -> list[Scenario]:
    """Those named, or else all that the plan does not skip."""
    known = {scenario.name: scenario for scenario in scenarios_of(plan)}
    if names is None:
        names = [name for name in known if name not in plan.skipped_scenarios]
    for name in names:
        if name not in known:
            raise PlanError(
                f"there is no scenario named {quote(name)}; choose from {'; '.join(known)}"
            )
    if not names:
        raise PlanError(Problem("choose at least one scenario", "skipped_scenarios"))
    return [known[name] for name in names]


def day_under(plan: Plan, scenario: Scenario) -> Day:
    day = Day.from_plan(plan).scaled(scenario.demand_factor)
    demands = []
    for index, interval in enumerate(day.intervals):
        demand, began_minute = interval.demand, index * plan.interval_minutes
        # Where no calls are forecast the lines are shut, whatever happens outside.
        if scenario.surge and interval.has_calls:
            demand = _with_surge(demand, began_minute, scenario.surge)
        if scenario.wave and scenario.wave.share and interval.has_calls:
            period = scenario.wave.period_minutes
            phase = math.tau * (began_minute % period) / period
            demand = demand._replace(
                ripple=Ripple(scenario.wave.share, math.tau * 60 / period, phase)
            )
        demands.append(demand)
    opening = day.opening if scenario.backlog is None else scenario.backlog
    return replace(day.with_demand(demands), opening=opening)


def _with_surge(demand: Demand, began_minute: float, surge: Surge) -> Demand:
    ((hours, first_rate, last_rate),) = demand.ramps
    corners = (np.linspace(surge.from_minute, surge.to_minute, 3) - began_minute) / 60
    if corners[-1] <= 0 or corners[0] >= hours:
        return demand
    times = [0.0, *(float(c) for c in corners if 1e-9 < c < hours - 1e-9), hours]
    rates = np.interp(times, (0, hours), (first_rate, last_rate))
    rates += np.interp(times, corners, (0, surge.peak_calls_per_hour, 0))
    spans = zip(pairwise(times), pairwise(rates.tolist()), strict=True)
    return Demand(tuple(Ramp(end - start, *ends) for (start, end), ends in spans))


def describe(plan: Plan, scenario: Scenario) -> str:
    """What the scenario changes, in one line."""
    parts = []
    if change := scenario.demand_factor - 1:
        direction = "more" if change > 0 else "fewer"
        parts.append(f"{wording.setting_percent(abs(change))} {direction} calls all day")
    if wave := scenario.wave:
        swing = wording.setting_percent(wave.share)
        parts.append(f"calls swing {swing} either way every {wording.minutes(wave.period_minutes)}")
    if surge := scenario.surge:
        first, last = max(surge.from_minute, 0), min(surge.to_minute, plan.clock.total_minutes)
        parts.append(
            f"up to {wording.number(surge.peak_calls_per_hour)} more calls an hour between "
            f"{plan.clock.label(round(first))} and {plan.clock.label(round(last))}"
        )
    if scenario.backlog is not None:
        room = "" if plan.queue_places is None else ", or as many as fit"
        parts.append(f"{wording.count(scenario.backlog, 'caller')} in the system at opening{room}")
    sentence = "; ".join(parts) or "the calls come as forecast"
    return sentence[0].upper() + sentence[1:]
