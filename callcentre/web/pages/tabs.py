"""The strip of tabs above a page that has several parts."""

from typing import Any

from dash import dcc, get_relative_path, html

from callcentre.web import components as ui

TITLES = {
    "/optimise": "Cheapest",
    "/optimise/budget": "Budget",
    "/optimise/methods": "Methods",
    "/optimise/flexible": "Fixed and flexible",
    "/optimise/robustness": "Cost of robustness",
    "/risk": "Good and bad days",
    "/risk/recovery": "Recovery",
    "/risk/queue": "Queue length",
}

# Keys that each belong to one tab, or to none. A change to them starts no other tab's long work.
NEVER_READ = (
    *("name", "options", "budget", "flexible", "scenarios", "skipped_scenarios"),
    *("simulation", "backlog", "tolerable_blocked_share", "shift_rules", "shifts"),
)


def never_read(*, but: tuple[str, ...] = (), also: tuple[str, ...] = ()) -> list[str]:
    return [key for key in (*NEVER_READ, *also) if key not in but]


def page_of(path: str) -> str:
    return "/" + path.split("/")[1].replace("forecast", "")


def within(path: str, *body: Any) -> html.Div:
    links = [
        dcc.Link(title, href=get_relative_path(target), className="chosen" * (target == path))
        for target, title in TITLES.items()
        if page_of(target) == page_of(path)
    ]
    strip = html.Nav(links, className="tabs", **ui.aria(label="Parts of this page"))
    return html.Div([strip, *body], className="stack")
