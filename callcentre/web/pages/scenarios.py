"""Scenarios: what if the day goes wrong?"""

from typing import Any

from dash import dcc, html

from callcentre import wording
from callcentre.plan import Plan
from callcentre.queueing.day import Day
from callcentre.queueing.errors import BacklogError
from callcentre.queueing.evaluation import evaluate_leniently
from callcentre.queueing.targets import interval_share
from callcentre.queueing.walk import part_of
from callcentre.stress.comparison import Comparison, Outcome, compare, options_of
from callcentre.stress.scenarios import day_under, describe, scenarios_of
from callcentre.web import components as ui
from callcentre.web import grid
from callcentre.web.editing.fields import OPTION_NAME, in_page_words
from callcentre.web.figures.service import service_chart
from callcentre.web.live import Request, Shown, View
from callcentre.web.pages import common

QUESTION = "What if the day goes wrong?"
GRID = "scenarios-grid"
PICK = "scenarios-pick"
LEVELS = {
    "interval_min": "Worst interval",
    "interval_mean": "Average interval",
    "interval_max": "Best interval",
    "whole_day": "Whole day",
    "instant_min": "Worst instant",
    "instant_mean": "Average instant",
    "instant_max": "Best instant",
}
# The figure that decides each kind of target.
JUDGED_BY = {"interval": "interval_min", "instant": "instant_min", "day": "whole_day"}


def layout() -> Any:
    curves = CURVES.frame(
        dcc.Store(PICK),
        ui.card(
            html.Span(id="curves-title"),
            html.P(id="curves-caption", className="caption result"),
            html.Div(
                ui.graph("curves-chart", "Service level in the chosen scenario", 300),
                id="curves-picture",
            ),
        ),
    )
    columns = [
        grid.words("scenario", "Scenario", 150),
        grid.words("option", "Option", 170, tooltipField="option"),
        grid.words("status", "Result", 92),
        *(grid.shown(key, label, 84) for key, label in LEVELS.items()),
        grid.shown("abandons", "Abandons"),
    ]
    body = [
        html.Div(id="scenarios-map", className="result"),
        curves,
        html.Div(id="scenarios-options"),
        ui.card(["All the service levels", ui.hint("Service level")], grid.table(GRID, columns)),
    ]
    return SCENARIOS.frame(
        html.Div(id="scenarios-answer", className="answer result"),
        html.Div(body, id="scenarios-body", className="stack"),
    )


def render(request: Request) -> Shown:
    plan = request.plan
    if not any(plan.calls):
        return {
            "scenarios-answer.children": common.no_calls(QUESTION),
            "scenarios-body.style": common.HIDDEN,
        }
    result = compare(plan, cache=request.cache, progress=request.progress)
    return {
        "scenarios-answer.children": _answer(result),
        "scenarios-body.style": common.VISIBLE,
        "scenarios-map.children": _heat_map(result),
        "scenarios-options.children": _saved_options(plan),
        **grid.filled(GRID, _columns(result), max_rows=15),
    }


def _answer(result: Comparison) -> list[Any]:
    best = result.options[result.best_option]
    ways: list[Any] = []
    if not result.has_safe_option:
        ways.append(ui.page_link("Find a more robust staffing", "/optimise", "primary"))
    elif best.agents != result.plan.agents:
        does = ui.set_values({"agents": best.agents}, f"“{best.name}” is now the plan's staffing.")
        ways.append(ui.button("Use this option", does, "primary"))
    tone = "good" if result.has_safe_option else "bad"
    return ui.answer(QUESTION, result.recommendation, ui.actions(*ways), tone=tone)


def _heat_map(result: Comparison) -> Any:
    plan = result.plan
    key = JUDGED_BY[plan.target.over]
    header = [
        html.Th("Staffing option", scope="col"),
        html.Th("Cost", scope="col", className="cost"),
    ]
    header += [
        html.Th([scenario.name, ui.hint(scenario.name, describe(plan, scenario))], scope="col")
        for scenario in result.scenarios
    ]
    rows = [
        html.Tr(
            [
                html.Th(option.name, scope="row"),
                html.Td(wording.money(option.cost, plan.currency), className="cost"),
                *(_cell(plan, outcome, getattr(outcome, key)) for outcome in outcomes),
            ]
        )
        for option, outcomes in zip(result.options, result.outcomes, strict=True)
    ]
    caption = (
        f"{LEVELS[key]} service level, against a target of {wording.goal(plan.target)}. "
        "Choose a cell to see its day."
    )
    table = html.Table([html.Thead(html.Tr(header)), html.Tbody(rows)], className="heat-map")
    return ui.card(
        "Options against scenarios",
        html.P(caption, className="caption"),
        html.Div(table, className="scrolls"),
    )


def _cell(plan: Plan, outcome: Outcome, level: float | None) -> html.Td:
    margin = abs((level or 0) - plan.target.share)
    shade = 1 + (margin > 0.05) + (margin > 0.15)
    verb, mark = ("passes", "✓") if outcome.passes else ("misses", "✕")
    text = wording.level(level, plan.target.share)
    does = {"command": "pick", "store": PICK, "value": [outcome.option, outcome.scenario]}
    label = f"{outcome.option}, {outcome.scenario}: {text}, {verb}"
    more = {"title": outcome.note or None, **ui.aria(label=label)}
    star = "*" if outcome.note else ""
    return html.Td(ui.button(f"{mark} {text}{star}", does, f"cell {verb}-{shade}", **more))


def _saved_options(plan: Plan) -> Any:
    rows = [
        html.Li(
            [
                ui.text_box(
                    f"{OPTION_NAME}{index}", f"Name of option {index + 1}", value=option.name
                ),
                ui.button(
                    "Use",
                    ui.set_values(
                        {"agents": option.agents}, f"“{option.name}” is now the plan's staffing."
                    ),
                ),
                ui.button("Remove", ui.edit("remove_option", name=option.name), "quiet"),
            ]
        )
        for index, option in enumerate(plan.options)
    ]
    save = ui.edit("save_option", name="Saved agents", agents=plan.agents)
    return ui.card(
        "Saved options",
        html.P(
            "Save a staffing here or on the Optimise page to keep it in the comparison.",
            className="caption",
        ),
        html.Ul(rows, className="options"),
        tools=ui.button("Save the current agents", save) if plan.agents else None,
    )


def _columns(result: Comparison) -> dict[str, list[Any]]:
    rows = [outcome for column in zip(*result.outcomes, strict=True) for outcome in column]
    share = interval_share(result.plan.target)
    return {
        "scenario": [outcome.scenario for outcome in rows],
        "option": [outcome.option for outcome in rows],
        "status": ["✓ Passes" if outcome.passes else "✕ Misses" for outcome in rows],
        **{key: [wording.level(getattr(o, key), share) for o in rows] for key in LEVELS},
        "abandons": [wording.percent(outcome.abandon_share) for outcome in rows],
        "is_missed": [not outcome.passes for outcome in rows],
    }


def render_curves(request: Request) -> Shown:
    plan, cache, progress = request.plan, request.cache, request.progress
    options, scenarios = options_of(plan), scenarios_of(plan)
    option_name, scenario_name = request.choices[f"{PICK}.data"] or (None, None)
    # Until a cell is chosen: the current agents on a busy day.
    option = next((o for o in options if o.name == option_name), options[plan.agents is not None])
    scenario = next((s for s in scenarios if s.name == scenario_name), scenarios[:2][-1])
    shown = {"curves-title.children": f"{option.name}: {scenario.name}"}
    try:
        day = day_under(plan, scenario)
        result = evaluate_leniently(plan, day, option.agents, cache, part_of(progress, 0, 0.5))
        forecast = evaluate_leniently(
            plan, Day.from_plan(plan), option.agents, cache, part_of(progress, 0.5, 1)
        )
    except BacklogError as error:
        return shown | {
            "curves-caption.children": in_page_words(error),
            "curves-picture.style": common.HIDDEN,
        }
    caption = " ".join((f"{describe(plan, scenario)}.", wording.verdict(result), *result.notes))
    return shown | {
        "curves-caption.children": caption,
        "curves-picture.style": common.VISIBLE,
        "curves-chart.figure": service_chart(result, forecast),
    }


SCENARIOS = View(
    "scenarios",
    [
        *("scenarios-answer.children", "scenarios-body.style", "scenarios-map.children"),
        *("scenarios-options.children", *grid.outputs(GRID)),
    ],
    render,
)
CURVES = View(
    "curves",
    [
        "curves-title.children",
        "curves-caption.children",
        "curves-picture.style",
        "curves-chart.figure",
    ],
    render_curves,
    controls=[f"{PICK}.data"],
)
VIEWS = (SCENARIOS, CURVES)
