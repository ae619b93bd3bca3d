"""Staffing options against scenarios (Clarke 2007, §7.2 and appendix E)."""

from dataclasses import dataclass, field
from statistics import fmean
from typing import TYPE_CHECKING, Any, NamedTuple

from callcentre import wording
from callcentre.plan import Plan, load_plan
from callcentre.plan.limits import MAX_AGENTS
from callcentre.plan.loading import PlanSource
from callcentre.plan.scenario import Scenario
from callcentre.queueing.cache import TransitionCache
from callcentre.queueing.errors import BacklogError
from callcentre.queueing.evaluation import evaluate_leniently
from callcentre.queueing.results import Evaluation
from callcentre.queueing.walk import Progress, no_progress, part_of
from callcentre.staffing.baselines import erlang_c_staffing
from callcentre.staffing.flexible import CURRENT_AGENTS
from callcentre.stress.scenarios import day_under, describe, scenarios_of

if TYPE_CHECKING:
    import pandas as pd

ERLANG_C = "Erlang C"
HELD_AT_LIMIT = f"Erlang C is held to the limit of {MAX_AGENTS:,} agents."


class Option(NamedTuple):
    name: str
    agents: tuple[int, ...]
    cost: float


@dataclass(frozen=True)
class Outcome:
    """One option in one scenario. The seven service levels are those of appendix E."""

    option: str
    scenario: str
    passes: bool = False
    instant_min: float | None = None
    instant_mean: float | None = None  # over time
    instant_max: float | None = None
    interval_min: float | None = None
    interval_mean: float | None = None  # unweighted
    interval_max: float | None = None
    whole_day: float | None = None  # weighted by calls
    abandon_share: float | None = None
    blocked_share: float | None = None
    intervals_missed: int | None = None
    note: str = ""


@dataclass(frozen=True)
class Comparison:
    plan: Plan = field(repr=False)
    options: tuple[Option, ...]
    scenarios: tuple[Scenario, ...]
    outcomes: tuple[tuple[Outcome, ...], ...] = field(repr=False)  # by option, then scenario

    @property
    def best_option(self) -> int:
        """The index of the cheapest option among those that pass the most scenarios."""
        return min(range(len(self.options)), key=lambda i: (-self._passed(i), self.options[i].cost))

    @property
    def has_safe_option(self) -> bool:
        return self._passed(self.best_option) == len(self.scenarios)

    @property
    def recommendation(self) -> str:
        best, total = self.best_option, len(self.scenarios)
        option = self.options[best]
        priced = f"“{option.name}”, costing {wording.money(option.cost, self.plan.currency)},"
        if self.has_safe_option:
            return f"{priced} is the cheapest option that passes every scenario."
        if not self._passed(best):
            return "No option meets the target in any scenario."
        failed = ", ".join(o.scenario for o in self.outcomes[best] if not o.passes)
        return (
            f"No option passes every scenario. {priced} passes {self._passed(best)} of {total}, "
            f"and misses in: {failed}."
        )

    def _passed(self, option: int) -> int:
        return sum(outcome.passes for outcome in self.outcomes[option])

    def to_dict(self) -> dict[str, Any]:
        """Strict JSON data."""
        return {
            "options": [o._asdict() | {"agents": list(o.agents)} for o in self.options],
            "scenarios": [
                {"name": s.name, "description": describe(self.plan, s)} for s in self.scenarios
            ],
            "outcomes": [dict(vars(outcome)) for row in self.outcomes for outcome in row],
            "recommendation": self.recommendation,
        }

    def to_frame(self) -> "pd.DataFrame":
        """One row for each option in each scenario."""
        import pandas as pd

        return pd.DataFrame(self.to_dict()["outcomes"])


def compare(
    plan: PlanSource, *, cache: TransitionCache | None = None, progress: Progress = no_progress
) -> Comparison:
    """Erlang C, the current agents and the saved options, each in every scenario."""
    plan, cache = load_plan(plan), cache or TransitionCache()
    options, scenarios = options_of(plan), scenarios_of(plan)
    days = [day_under(plan, scenario) for scenario in scenarios]
    rows, done, total = [], 0, len(options) * len(scenarios)
    for option in options:
        row = []
        for scenario, day in zip(scenarios, days, strict=True):
            part = part_of(progress, done / total, (done + 1) / total)
            try:
                result = evaluate_leniently(plan, day, option.agents, cache, part)
                row.append(_outcome(option, scenario, result))
            except BacklogError as error:
                row.append(Outcome(option.name, scenario.name, note=error.problems[0].cause))
            done += 1
        rows.append(tuple(row))
    return Comparison(plan, options, scenarios, tuple(rows))


def options_of(plan: Plan) -> tuple[Option, ...]:
    erlang_c = erlang_c_staffing(plan)
    is_saved = any(o.name.endswith(f". {ERLANG_C}") and o.agents == erlang_c for o in plan.options)
    named = [] if is_saved else [(ERLANG_C, erlang_c)]
    if plan.agents is not None:
        named.append((CURRENT_AGENTS, plan.agents))
    built_in = [name for name, _ in named]
    named += [
        (f"{o.name} (saved)" if o.name in built_in else o.name, o.agents) for o in plan.options
    ]
    return tuple(Option(name, agents, plan.total_cost(agents)) for name, agents in named)


def _outcome(option: Option, scenario: Scenario, result: Evaluation) -> Outcome:
    levels = [i.service_level for i in result.intervals if i.service_level is not None]
    instants = [p.instant_service_levels for p in result.passages if p and p.instant_service_levels]
    is_held = option.name == ERLANG_C and MAX_AGENTS in option.agents
    return Outcome(
        option.name,
        scenario.name,
        passes=result.total.meets_target,
        instant_min=min((lowest for lowest, _, _ in instants), default=None),
        instant_mean=fmean(mean for _, mean, _ in instants) if instants else None,
        instant_max=max((highest for _, _, highest in instants), default=None),
        interval_min=min(levels, default=None),
        interval_mean=fmean(levels) if levels else None,
        interval_max=max(levels, default=None),
        whole_day=result.total.service_level,
        abandon_share=result.total.abandon_share,
        blocked_share=result.total.blocked_share,
        intervals_missed=result.num_missed,
        note=" ".join((*result.notes, HELD_AT_LIMIT) if is_held else result.notes),
    )
