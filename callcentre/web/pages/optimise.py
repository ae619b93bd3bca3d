"""Optimise: how few agents, how safely?"""

from collections.abc import Sequence
from typing import Any

from dash import html

from callcentre import wording
from callcentre.plan import Plan, PlanError
from callcentre.queueing.day import Day
from callcentre.queueing.errors import BacklogError
from callcentre.queueing.evaluation import evaluate_leniently
from callcentre.queueing.results import Evaluation
from callcentre.queueing.spectrum import recovery_minutes
from callcentre.queueing.targets import interval_share
from callcentre.queueing.walk import part_of
from callcentre.staffing.brief import Brief
from callcentre.staffing.optimiser import Optimisation, optimise
from callcentre.stress.comparison import erlang_c_staffing
from callcentre.web import components as ui
from callcentre.web import grid
from callcentre.web.editing.fields import VARIES, field_text
from callcentre.web.figures import staffing as figures
from callcentre.web.live import Request, Shown, View
from callcentre.web.pages import common

QUESTION = "How few agents, how safely?"
GRID = "optimise-grid"
LIMITS_GRID = "limits-grid"
LIMITS = ("demand_factor", "recovery_limit", "min_agents", "max_agents")


def layout() -> Any:
    chart = ui.card(
        ["Agents on the phones", ui.hint("Agents")],
        ui.graph("optimise-chart", "Optimised agents beside Erlang C and the current agents", 320),
    )
    settings = ui.card(
        "Target and robustness",
        ui.fields(
            *("target.share", "target.seconds", "robustness.demand_factor"),
            *("robustness.max_eigenvalue", "target.over"),
            wide=("target.over",),
        ),
        ui.folded(
            "More limits",
            ui.fields(
                *(*common.CAPS, "min_agents", "max_agents", "target.floor_share", "eigenvalue"),
                "target.counting",
                wide=("target.counting",),
            ),
        ),
    )
    columns = [
        grid.start_column(),
        grid.shown("calls", "Calls", 72),
        grid.shown("optimised", "Optimised agents", 98, cellClass="strong ag-right-aligned-cell"),
        grid.shown("scheduled", "Scheduled", 98),
        grid.shown("erlang_c", "Erlang C"),
        grid.shown("current", "Current agents"),
        grid.shown("service_level", "Service level"),
        grid.shown("recovery", "Recovery time", 104),
        grid.shown("eigenvalue", "Eigenvalue", 100),
        grid.shown("cost", "Cost"),
    ]
    details = [
        ui.card("Interval by interval, under the forecast", grid.table(GRID, columns)),
        ui.card(
            ["Recovery time", ui.hint("Recovery time")],
            ui.graph("optimise-recovery", "Recovery time in each interval", 220),
        ),
    ]
    limits = ui.folded(
        "Robustness and limits for chosen intervals",
        grid.table(LIMITS_GRID, [grid.start_column(), *(grid.editable(n, 110) for n in LIMITS)]),
    )
    return html.Div(
        [
            OPTIMISE.frame(
                html.Div(id="optimise-answer", className="answer result"),
                html.Div([html.Div(chart, id="optimise-picture"), settings], className="with-side"),
                html.Div(details, id="optimise-details", className="stack"),
            ),
            BY_INTERVAL.frame(html.Section(limits, className="card")),
        ],
        className="stack",
    )


def render(request: Request) -> Shown:
    plan = request.plan
    hidden = {"optimise-picture.style": common.HIDDEN, "optimise-details.style": common.HIDDEN}
    if not any(plan.calls):
        return hidden | {"optimise-answer.children": common.no_calls(QUESTION)}
    try:
        result = optimise(plan, cache=request.cache, progress=part_of(request.progress, 0, 0.9))
    except PlanError as error:
        answer = common.cannot_run(QUESTION, "No staffing meets all of this.", error)
        return hidden | {"optimise-answer.children": answer}

    erlang_c, brief = erlang_c_staffing(plan), Brief(plan, request.cache)
    rivals = [_rival(request, "Erlang C", erlang_c, result.cost)]
    if plan.agents is not None:
        rivals.append(_rival(request, "Current agents", plan.agents, result.cost))
    limits = map(brief.eigenvalue_limit, range(plan.num_intervals))
    limits_minutes = [limit and recovery_minutes(limit) for limit in limits]
    return dict.fromkeys(hidden, common.VISIBLE) | {
        "optimise-answer.children": _answer(result, rivals),
        "optimise-chart.figure": figures.agents_chart(plan, result.agents, erlang_c),
        "optimise-recovery.figure": figures.recovery_chart(result.evaluation, limits_minutes),
        **grid.filled(GRID, _columns(result.evaluation, erlang_c), max_rows=12),
    }


def _answer(result: Optimisation, rivals: Sequence[Any]) -> list[Any]:
    day = result.evaluation
    plan, total = day.plan, day.total
    sentence = (
        f"{wording.number(total.paid_hours)} paid hours, with up to "
        f"{wording.count(max(result.agents), 'agent')} at once, meet "
        f"{wording.goal(plan.target)}{_robustness(plan, ' with ')}."
    )
    tiles = ui.stats(
        ui.stat("Cost", wording.money(result.cost, plan.currency), "Best found"),
        ui.stat(
            "Service level",
            wording.level(total.service_level, plan.target.share),
            "under the forecast",
        ),
        *rivals,
    )
    use: Any = ui.button(
        "Use this plan",
        ui.set_values({"agents": result.agents}, "These are now the plan's agents."),
        "primary",
    )
    if plan.agents == tuple(result.agents):
        use = ui.page_link("In use: see the service", "/service")
    name = f"Optimised{_robustness(plan, ', ')}"
    save = ui.button("Save as an option", ui.edit("save_option", name=name, agents=result.agents))
    row = html.Div([tiles, ui.actions(use, save)], className="stats-and-actions")
    return ui.answer(QUESTION, sentence, row, ui.notes(*result.notes))


def _robustness(plan: Plan, lead: str) -> str:
    extra = field_text(plan, "robustness.demand_factor").removesuffix("%")
    minutes = field_text(plan, "robustness.max_eigenvalue")
    parts = []
    if extra == VARIES:
        parts.append("extra calls by interval")
    elif extra != "0":
        parts.append(f"{extra.lstrip('-')}% {'fewer' if extra[0] == '-' else 'more'} calls")
    if minutes:
        parts.append(
            "recovery limits by interval" if minutes == VARIES else f"recovery in {minutes} min"
        )
    return lead + " and ".join(parts) if parts else ""


def _rival(request: Request, name: str, agents: Sequence[int], cost: float) -> Any:
    """Another staffing, judged by the real queue under the forecast."""
    plan = request.plan
    try:
        progress = part_of(request.progress, 0.9, 1)
        day = evaluate_leniently(plan, Day.from_plan(plan), agents, request.cache, progress)
    except BacklogError:
        return ui.stat(name, wording.NO_VALUE, "cannot keep up")
    gap = wording.money(abs(day.cost - cost), plan.currency, beside=[cost])
    price = (
        "the same"
        if abs(day.cost - cost) < 0.005
        else f"{gap} {'more' if day.cost > cost else 'less'}"
    )
    standing = "meets the target" if day.total.meets_target else "misses the target"
    if day.num_missed:
        standing = f"misses {wording.count(day.num_missed, 'interval')}"
    return ui.stat(name, wording.money(day.cost, plan.currency), f"{price}; {standing}")


def _columns(result: Evaluation, erlang_c: Sequence[int]) -> dict[str, Sequence[Any]]:
    plan, rows = result.plan, result.intervals
    costs = {interval.cost for interval in rows}
    return {
        **grid.plan_columns(plan),
        "calls": [wording.number(i.calls) for i in rows],
        "optimised": result.agents,
        "scheduled": [i.scheduled_people for i in rows],
        "erlang_c": erlang_c,
        "current": plan.agents or [wording.NO_VALUE] * len(rows),
        "service_level": [
            wording.level(i.service_level, interval_share(plan.target)) for i in rows
        ],
        "recovery": list(map(wording.recovery, rows)),
        "eigenvalue": [
            wording.NO_VALUE if i.eigenvalue is None else f"{i.eigenvalue:,.2f}" for i in rows
        ],
        "cost": [wording.money(i.cost, plan.currency, beside=costs) for i in rows],
    }


def render_limits(request: Request) -> Shown:
    return grid.filled(LIMITS_GRID, grid.plan_columns(request.plan, *LIMITS), max_rows=10)


OPTIMISE = View(
    "optimise",
    [
        *("optimise-answer.children", "optimise-picture.style", "optimise-details.style"),
        *("optimise-chart.figure", "optimise-recovery.figure", *grid.outputs(GRID)),
    ],
    render,
)
BY_INTERVAL = View("limits", grid.outputs(LIMITS_GRID), render_limits)
VIEWS = (OPTIMISE, BY_INTERVAL)
