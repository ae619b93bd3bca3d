"""Finds the cheapest staffing that meets a plan's target and robustness, with a proof."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

from callcentre import wording
from callcentre.plan import load_plan
from callcentre.plan.loading import PlanSource
from callcentre.plan.model import at
from callcentre.queueing.cache import TransitionCache
from callcentre.queueing.errors import OutgrownError
from callcentre.queueing.evaluation import evaluate_forecast
from callcentre.queueing.results import Evaluation
from callcentre.queueing.walk import Progress, Stopped, no_progress
from callcentre.staffing.allowance import DEFAULT_SECONDS, Allowance
from callcentre.staffing.brief import Brief, InfeasibleError
from callcentre.staffing.reasons import what_set
from callcentre.staffing.search import close_gap
from callcentre.staffing.sequential import staff_in_turn
from callcentre.staffing.standing import Standing
from callcentre.staffing.whole_day import close_day_gap, level_for_the_day

if TYPE_CHECKING:
    import pandas as pd

MANY_LOST_SHARE = 0.1


@dataclass(frozen=True)
class Optimisation:
    evaluation: Evaluation  # of the chosen agents, under the forecast
    lower_bound: float | None
    set_by: tuple[str, ...] = field(repr=False)
    stopped_by: str | None  # "time_limit" or "cancel", if the search did not run its course
    notes: tuple[str, ...]

    @property
    def agents(self) -> list[int]:
        return self.evaluation.agents

    @property
    def cost(self) -> float:
        return self.evaluation.cost

    @property
    def proof(self) -> str:
        return wording.proof(self.cost, self.lower_bound)

    def to_dict(self) -> dict[str, Any]:
        """Strict JSON data."""
        result = self.evaluation.to_dict()
        for interval, reason in zip(result["intervals"], self.set_by, strict=True):
            interval["set_by"] = reason
        return result | {
            "agents": self.agents,
            "lower_bound": self.lower_bound,
            "proof": self.proof,
            "stopped_by": self.stopped_by,
            "notes": list(self.notes),
        }

    def to_frame(self) -> "pd.DataFrame":
        """One row for each interval."""
        return self.evaluation.to_frame().assign(set_by=self.set_by)


def optimise(
    plan: PlanSource,
    *,
    time_limit_seconds: float = DEFAULT_SECONDS,
    cache: TransitionCache | None = None,
    progress: Progress = no_progress,
) -> Optimisation:
    """The cheapest agents found in the time. Raises `PlanError` if no staffing will do."""
    brief = Brief(load_plan(plan), cache or TransitionCache())
    allowance = Allowance(time_limit_seconds, progress)
    return described(brief, *cheapest(brief, allowance), allowance.stopped_by)


def described(
    brief: Brief, agents: Sequence[int], bound: float | None, stopped_by: str | None
) -> Optimisation:
    """All the figures of what a search found."""
    evaluation = evaluate_forecast(brief.plan, agents, brief.cache)
    stopped_by = None if bound == evaluation.cost else stopped_by
    notes = (*evaluation.notes, *staffing_notes(brief, evaluation))
    return Optimisation(evaluation, bound, tuple(what_set(brief, agents)), stopped_by, notes)


def cheapest(brief: Brief, allowance: Allowance) -> tuple[list[int], float | None]:
    """The agents and a lower bound. The first plan is always found, however long it takes."""
    plan, standing, failure = brief.plan, Standing(brief), None
    is_whole_day = plan.target.over == "day"
    try:
        standing.agents = (level_for_the_day if is_whole_day else staff_in_turn)(
            brief, allowance.report
        )
    except InfeasibleError as error:
        # More agents earlier may yet make it possible, unless it is the recovery time that fails.
        if error.problems[0].field == "robustness.max_eigenvalue":
            raise
        failure = error

    # Under finish_call a search would earn unpaid overtime by sawing the agents up and down.
    if plan.shift_end == "hand_back":
        with suppress(Stopped, OutgrownError):
            _search(standing, allowance)
        if (
            plan.agents is not None
            and not standing.is_proven
            and _closes_as_usual(brief, plan.agents)
        ):
            standing.offer(plan.agents)
    if standing.agents is None:
        assert failure is not None
        raise _unsettled(failure, allowance)
    return standing.agents, standing.cost if standing.is_proven else standing.bound


def _search(standing: Standing, allowance: Allowance) -> None:
    brief = standing.brief
    if not any(interval.has_calls for interval in brief.day.intervals):
        standing.raise_bound(standing.cost)
    elif brief.plan.target.over != "day":
        close_gap(standing, allowance.check)
    elif standing.agents is None:  # a floor or a cap may need help from earlier intervals
        floors = Standing(brief.at_level(brief.plan.target.floor_share))
        close_gap(floors, allowance.check)
        if floors.agents:
            standing.agents = level_for_the_day(brief, allowance.check, at_least=floors.agents)
            close_day_gap(standing, allowance.check)
    else:
        close_day_gap(standing, allowance.check)


def _closes_as_usual(brief: Brief, agents: Sequence[int]) -> bool:
    return all(brief.fewest_allowed(i, False) or not count for i, count in enumerate(agents))


def _unsettled(failure: InfeasibleError, allowance: Allowance) -> Exception:
    if allowance.stopped_by == "cancel":
        return Stopped()
    if allowance.stopped_by:
        why = "The time ran out before more agents in earlier intervals could be ruled out."
        return InfeasibleError(*failure.problems, why)
    return failure


def lost_share(evaluation: Evaluation) -> float:
    return (evaluation.total.abandon_share or 0) + (evaluation.total.blocked_share or 0)


def staffing_notes(brief: Brief, evaluation: Evaluation) -> Iterator[str]:
    plan, total = brief.plan, evaluation.total
    if any(
        brief.is_impatient(index) and at(plan.robustness.max_eigenvalue, index) is not None
        for index in range(plan.num_intervals)
    ):
        yield (
            "The recovery-time limit is ignored where patience is no longer than the handle time: "
            "callers hanging up already clear the backlog; limit abandons instead."
        )
    if lost_share(evaluation) > MANY_LOST_SHARE:
        yield (
            f"This plan loses {wording.percent(lost_share(evaluation))} of callers, who hang up or "
            "are blocked. A cap on abandons or on blocking would keep more of them."
        )
    if total.run_over_hours > 0:
        yield (
            f"Leavers run over by {total.run_over_hours:,.1f} hours in all to finish their calls. "
            "The cost does not include them, so no search was made to exploit that: each interval "
            "has the fewest agents that it needs."
        )
