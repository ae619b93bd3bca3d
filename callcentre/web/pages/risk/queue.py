"""Queue length: how long a queue should we allow?"""

from typing import Any

from dash import html

from callcentre import wording
from callcentre.plan import PlanError
from callcentre.queueing.evaluation import REDIALS_APPROXIMATE
from callcentre.stress.queue_limits import QueueLimits, queue_limits
from callcentre.web import components as ui
from callcentre.web import grid
from callcentre.web.figures.risk import places_chart
from callcentre.web.live import Request, Shown, View
from callcentre.web.pages import common, tabs

QUESTION = "How long a queue should we allow?"
GRID = "places-grid"
EXPLANATION = (
    "A short queue turns callers away, and answers the rest sooner. These figures are for the "
    "whole plan, with each limit tried alone in place of the plan's own."
)


def layout() -> Any:
    chart = ui.card(
        "Against queue places",
        html.P(EXPLANATION, className="caption"),
        ui.graph("places-chart", "Service level, blocking and abandons against queue places", 370),
    )
    columns = [
        grid.shown("places", "Queue places"),
        grid.shown("level", "Service level"),
        grid.shown("blocked", "Blocked"),
        grid.shown("abandons", "Abandons"),
        grid.shown("wait", "Speed of answer"),
    ]
    body = html.Div(
        [chart, ui.card("The figures", grid.table(GRID, columns))],
        id="places-body",
        className="stack",
    )
    settings = ui.card(
        "Blocking",
        ui.fields(
            "tolerable_blocked_share", "lines", "queue_places", wide=("tolerable_blocked_share",)
        ),
    )
    return tabs.within(
        "/risk/queue",
        PLACES.frame(
            html.Div(id="places-answer", className="answer result"),
            html.Div([body, settings], className="with-side"),
        ),
    )


def render(request: Request) -> Shown:
    plan, hidden = request.plan, {"places-body.style": common.HIDDEN}
    if missing := common.not_staffed(QUESTION, plan):
        return hidden | {"places-answer.children": missing}
    try:
        result = queue_limits(plan, request.cache, request.progress)
    except PlanError as error:
        answer = common.cannot_run(QUESTION, "These agents cannot keep up.", error)
        return hidden | {"places-answer.children": answer}
    rows = result.by_places.values()
    columns = {
        "places": [f"{count:,}" for count in result.by_places],
        "level": [wording.level(calls.service_level, plan.target.share) for calls in rows],
        "blocked": [wording.percent(calls.blocked_share) for calls in rows],
        "abandons": [wording.percent(calls.abandon_share) for calls in rows],
        "wait": [wording.seconds(calls.asa_seconds) for calls in rows],
    }
    return {
        "places-answer.children": _answer(result),
        "places-body.style": common.VISIBLE,
        "places-chart.figure": places_chart(result),
        **grid.filled(GRID, columns, max_rows=17),
    }


def _answer(result: QueueLimits) -> list[Any]:
    tiles = ui.stats(
        ui.stat("Lines", wording.number(result.lines_needed), "over the whole plan"),
        ui.stat("Lines", wording.number(result.lines_for_every_interval), "in every interval"),
        ui.stat("Queue places", wording.number(result.places_needed), "over the whole plan"),
    )
    notes = [REDIALS_APPROXIMATE] * (result.plan.redials.share > 0)
    return ui.answer(QUESTION, result.summary, tiles, ui.notes(*notes))


PLACES = View(
    "places",
    ["places-answer.children", "places-body.style", "places-chart.figure", *grid.outputs(GRID)],
    render,
    ignores=tabs.never_read(but=("tolerable_blocked_share",), also=("robustness",)),
)
VIEWS = (PLACES,)
