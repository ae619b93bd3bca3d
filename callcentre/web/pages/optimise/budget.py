"""Budget: what does this much money buy?"""

from typing import Any

from dash import html

from callcentre import wording
from callcentre.plan import PlanError
from callcentre.staffing.baselines import erlang_c_staffing
from callcentre.staffing.budget import Spending, spend
from callcentre.web import components as ui
from callcentre.web.figures.costs import budget_chart
from callcentre.web.figures.staffing import agents_chart
from callcentre.web.live import Request, Shown, View
from callcentre.web.pages import common, tabs

QUESTION = "What does this much money buy?"


def layout() -> Any:
    curve = ui.card(
        "Cost against service level", ui.graph("budget-curve", "Cost against service level", 320)
    )
    agents = ui.card(
        "Agents on the phones", ui.graph("budget-agents", "The agents that the budget buys", 260)
    )
    settings = ui.card(
        "Budget",
        html.P(
            "The weakest interval is raised first. Your caps and robustness still hold.",
            className="caption",
        ),
        ui.fields("budget", "target.seconds"),
    )
    return tabs.within(
        "/optimise/budget",
        BUDGET.frame(
            html.Div(id="budget-answer", className="answer result"),
            html.Div(
                [html.Div([curve, agents], id="budget-pictures", className="stack"), settings],
                className="with-side",
            ),
        ),
    )


def render(request: Request) -> Shown:
    plan, hidden = request.plan, {"budget-pictures.style": common.HIDDEN}
    if not any(plan.calls):
        return hidden | {"budget-answer.children": common.no_calls(QUESTION)}
    erlang_c = erlang_c_staffing(plan)
    budget, notes = plan.budget, []
    if budget is None:
        budget = plan.total_cost(erlang_c)
        notes.append("No budget is set yet, so this spends what Erlang C's staffing would cost.")
    try:
        result = spend(plan, budget, cache=request.cache, progress=request.progress)
    except PlanError as error:
        answer = common.cannot_run(
            QUESTION, "No staffing fits this budget and these limits.", error
        )
        return hidden | {"budget-answer.children": answer}
    return {
        "budget-answer.children": _answer(result, notes),
        "budget-pictures.style": common.VISIBLE,
        "budget-curve.figure": budget_chart(result),
        "budget-agents.figure": agents_chart(plan, result.agents, erlang_c, "Within budget"),
    }


def _answer(result: Spending, notes: list[str]) -> list[Any]:
    day = result.evaluation
    plan, total = day.plan, day.total
    standing = wording.standing(total.meets_target, day.num_missed)
    tiles = ui.stats(
        ui.stat(
            "Cost",
            wording.money(day.cost, plan.currency),
            f"{wording.number(total.paid_hours)} paid hours",
        ),
        ui.stat(
            "Service level",
            wording.level(total.service_level, plan.target.share),
            "under the forecast",
        ),
        ui.stat("Target", wording.setting_percent(plan.target.share), f"this staffing {standing}"),
    )
    name = f"Budget of {wording.money(result.budget, plan.currency)}"
    row = html.Div(
        [tiles, common.use_and_save(plan, result.agents, name)], className="stats-and-actions"
    )
    return ui.answer(QUESTION, result.summary, row, ui.notes(*notes, *result.notes))


BUDGET = View(
    "budget",
    [
        "budget-answer.children",
        "budget-pictures.style",
        "budget-curve.figure",
        "budget-agents.figure",
    ],
    render,
    ignores=tabs.never_read(but=("budget",)),
)
VIEWS = (BUDGET,)
