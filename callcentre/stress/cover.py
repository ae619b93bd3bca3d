"""A staffing that passes several scenarios at once: the fewest agents for each interval in turn."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cache as remembered

from callcentre.plan import Plan, Problem
from callcentre.plan.model import Target
from callcentre.queueing.cache import TransitionCache
from callcentre.queueing.errors import BacklogError, NoSteadyStateError
from callcentre.queueing.targets import misses
from callcentre.queueing.walk import Handover, Progress, advance, no_progress
from callcentre.staffing.brief import Brief, InfeasibleError
from callcentre.staffing.levelling import last_level
from callcentre.staffing.sequential import least_passing
from callcentre.stress.scenarios import BadDay, chosen_scenarios

_LEVEL_PRECISION = 5e-3


def cover(plan: Plan, cache: TransitionCache, progress: Progress = no_progress) -> list[int]:
    """Agents that pass the plan's chosen scenarios. It is not proven to be the cheapest."""
    days = [BadDay(plan, scenario) for scenario in chosen_scenarios(plan)]
    brief, target = Brief(plan, cache), plan.target

    def staffed(level: float) -> list[int]:
        return _in_turn(brief, days, brief.at_level(level).plan.target, progress)

    def falls_short(level: float) -> bool:
        agents = staffed(level)
        return not all(day.evaluate(agents, cache, progress).total.meets_target for day in days)

    level = target.share
    if target.over == "day":  # the lowest common level with which every day passes
        highest = max(target.share, target.floor_share)
        level = last_level(falls_short, target.floor_share, highest, _LEVEL_PRECISION)[1]
    return staffed(level)


def _in_turn(brief: Brief, days: Sequence[BadDay], target: Target, progress: Progress) -> list[int]:
    agents: list[int] = []
    handovers = [Handover()] * len(days)
    for index in range(brief.plan.num_intervals):
        progress(index / brief.plan.num_intervals)
        count, handovers = _fewest(brief, days, target, index, handovers, not any(agents))
        agents.append(count)
    return agents


def _fewest(
    brief: Brief,
    days: Sequence[BadDay],
    target: Target,
    index: int,
    before: Sequence[Handover],
    is_opening: bool,
) -> tuple[int, list[Handover]]:
    @remembered
    def after(which: int, agents: int) -> Handover | None:
        """None if that day misses."""
        day, present = days[which].day, days[which].on_duty(index, agents)
        try:
            try:
                passage, handover = advance(day, index, before[which], present, brief.cache)
            except NoSteadyStateError:  # as in the comparison, it then opens empty
                day = replace(day, opening="empty")
                passage, handover = advance(day, index, before[which], present, brief.cache)
        except BacklogError:
            return None
        return None if misses(target, index, passage) else handover

    def passes(agents: int) -> bool:
        return all(after(which, agents) for which in range(len(days)))

    fewest, most = brief.fewest_allowed(index, is_opening), brief.most_allowed(index)
    guess = round(max(each.day.intervals[index].load for each in days))
    count = least_passing(passes, fewest, most, guess)
    if count is None:
        failing = [d.scenario.name for which, d in enumerate(days) if not after(which, most)]
        cause = (
            f"even {most:,} agents, the most allowed, miss the target in "
            f"“{(failing or [days[0].scenario.name])[0]}”; allow more agents or lines, or untick it"
        )
        raise InfeasibleError(Problem(cause, "", index, brief.day.clock.interval_label(index)))
    return count, [after(which, count) or Handover() for which in range(len(days))]
