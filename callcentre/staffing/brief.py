"""What a plan asks of the optimiser, interval by interval."""

from dataclasses import dataclass
from functools import cached_property

from callcentre.plan import Plan, PlanError
from callcentre.plan.limits import MAX_AGENTS
from callcentre.plan.model import at
from callcentre.queueing.cache import TransitionCache
from callcentre.queueing.day import Day
from callcentre.queueing.errors import BacklogError, NoSteadyStateError
from callcentre.queueing.passage import Passage
from callcentre.queueing.targets import misses
from callcentre.queueing.walk import Handover, advance


class InfeasibleError(PlanError):
    """No staffing meets the plan's constraints."""


@dataclass(frozen=True)
class Trial:
    """One number of agents, tried in one interval."""

    agents: int
    misses: tuple[str, ...]
    passage: Passage | None = None
    handover: Handover = Handover()  # noqa: RUF009 - immutable


@dataclass(frozen=True)
class Brief:
    plan: Plan
    cache: TransitionCache

    @cached_property
    def day(self) -> Day:
        """The day to staff for: the forecast times the demand factor."""
        return Day.from_plan(self.plan).scaled(self.plan.robustness.demand_factor)

    def fewest_allowed(self, index: int, is_opening: bool) -> int:
        fewest = at(self.plan.min_agents, index) or 0
        if self.day.intervals[index].has_calls:
            fewest = max(fewest, 1)
        if fewest and is_opening and isinstance(self.plan.opening, int):
            places = self.plan.queue_places  # the callers at opening must fit
            fewest = fewest if places is None else max(fewest, self.plan.opening - places)
        return fewest

    def most_allowed(self, index: int) -> int:
        most = at(self.plan.max_agents, index)
        return MAX_AGENTS if most is None else most

    def eigenvalue_limit(self, index: int) -> float | None:
        """The limit in force: none without calls, or where hanging up already clears a backlog."""
        if not self.day.intervals[index].has_calls or self.is_impatient(index):
            return None
        return at(self.plan.robustness.max_eigenvalue, index)

    def is_impatient(self, index: int) -> bool:
        interval = self.day.intervals[index]
        return max(interval.patience_seconds, default=float("inf")) <= interval.handle_seconds

    def recovers(self, index: int, agents: int) -> bool:
        limit, interval = self.eigenvalue_limit(index), self.day.intervals[index]
        if limit is None:
            return True
        # An overloaded queue also settles fast: full.
        if agents < interval.agents_to_keep_up:
            return False
        return (self.cache.eigenvalue(interval, agents) or 0) <= limit

    def more_agents_can_hurt(self, index: int) -> bool:
        """An answered caller holds a line longer than an impatient one, so blocking can rise."""
        interval, target = self.day.intervals[index], self.plan.target
        is_quick_to_leave = any(p < interval.handle_seconds for p in interval.patience_seconds)
        minds_blocking = at(target.max_blocked_share, index) is not None or target.counting in (
            "credit_early_abandons",
            "ignore_early_abandons",
            "virtual",
        )
        return interval.lines is not None and is_quick_to_leave and minds_blocking

    def try_agents(self, index: int, before: Handover, agents: int) -> Trial:
        """Against the target and its caps; `recovers` has the recovery-time limit."""
        try:
            passage, handover = advance(self.day, index, before, agents, self.cache)
        except NoSteadyStateError:
            return Trial(agents, ("opening",))
        except BacklogError:
            return Trial(agents, ("backlog",))
        return Trial(agents, misses(self.plan.target, index, passage), passage, handover)
