"""The strip of tabs above each part of the Optimise page."""

from typing import Any

from dash import dcc, get_relative_path, html

from callcentre.web import components as ui

TITLES = {
    "/optimise": "Cheapest",
    "/optimise/budget": "Budget",
    "/optimise/methods": "Methods",
    "/optimise/flexible": "Fixed and flexible",
    "/optimise/robustness": "Cost of robustness",
}

# Keys that each belong to one tab, or to none. A change to them starts no other tab's search.
NEVER_READ = ("name", "options", "budget", "flexible", "scenarios", "skipped_scenarios")


def never_read(*, but: tuple[str, ...] = (), also: tuple[str, ...] = ()) -> list[str]:
    return [key for key in (*NEVER_READ, *also) if key not in but]


def within(path: str, *body: Any) -> html.Div:
    links = [
        dcc.Link(title, href=get_relative_path(target), className="chosen" * (target == path))
        for target, title in TITLES.items()
    ]
    strip = html.Nav(links, className="tabs", **ui.aria(label="Ways to optimise"))
    return html.Div([strip, *body], className="stack")
