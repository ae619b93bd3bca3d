"""Finds a staffing that meets a plan's target and robustness."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from callcentre import wording
from callcentre.plan import PlanError, Problem, load_plan
from callcentre.plan.loading import PlanSource
from callcentre.plan.model import at
from callcentre.queueing.cache import TransitionCache
from callcentre.queueing.day import Day
from callcentre.queueing.evaluation import evaluate_leniently
from callcentre.queueing.results import Evaluation
from callcentre.queueing.walk import Progress, no_progress, part_of
from callcentre.staffing.brief import Brief
from callcentre.staffing.sequential import staff_in_turn

if TYPE_CHECKING:
    import pandas as pd

MANY_LOST_SHARE = 0.1


@dataclass(frozen=True)
class Optimisation:
    evaluation: Evaluation  # of the chosen agents, under the forecast
    lower_bound: float | None
    notes: tuple[str, ...]

    @property
    def agents(self) -> list[int]:
        return self.evaluation.agents

    @property
    def cost(self) -> float:
        return self.evaluation.cost

    def to_dict(self) -> dict[str, Any]:
        """Strict JSON data."""
        return self.evaluation.to_dict() | {
            "agents": self.agents,
            "lower_bound": self.lower_bound,
            "notes": list(self.notes),
        }

    def to_frame(self) -> "pd.DataFrame":
        """One row for each interval."""
        return self.evaluation.to_frame()


def optimise(
    plan: PlanSource, *, cache: TransitionCache | None = None, progress: Progress = no_progress
) -> Optimisation:
    """The fewest agents, interval by interval. Raises `PlanError` if no staffing will do."""
    plan = load_plan(plan)
    if plan.target.over == "day":
        cause = (
            'the optimiser does not yet handle a whole-"day" target; use "interval" or "instant"'
        )
        raise PlanError(Problem(cause, "target.over"))
    brief = Brief(plan, cache or TransitionCache())
    agents = staff_in_turn(brief, part_of(progress, 0, 0.85))
    evaluation = evaluate_leniently(
        plan, Day.from_plan(plan), agents, brief.cache, part_of(progress, 0.85, 1)
    )
    return Optimisation(evaluation, None, (*evaluation.notes, *_notes(brief, evaluation)))


def _notes(brief: Brief, evaluation: Evaluation) -> Iterator[str]:
    plan, total = brief.plan, evaluation.total
    if any(
        brief.is_impatient(index) and at(plan.robustness.max_eigenvalue, index) is not None
        for index in range(plan.num_intervals)
    ):
        yield (
            "The recovery-time limit is ignored where patience is no longer than the handle time: "
            "callers hanging up already clear the backlog; limit abandons instead."
        )
    lost_share = (total.abandon_share or 0) + (total.blocked_share or 0)
    if lost_share > MANY_LOST_SHARE:
        yield (
            f"This plan loses {wording.percent(lost_share)} of callers, who hang up or are "
            "blocked. A cap on abandons or on blocking would keep more of them."
        )
    if total.run_over_hours > 0:
        yield (
            f"Leavers run over by {total.run_over_hours:,.1f} hours in all to finish their calls. "
            "The cost does not include them."
        )
