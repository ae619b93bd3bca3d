"""The pages, by path. A new page is a module with `layout()` and `VIEWS`, and a line here."""

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

from callcentre.web.live import View
from callcentre.web.pages import forecast, service, summary
from callcentre.web.pages.importing import preview
from callcentre.web.pages.optimise import budget, cheapest, flexible, methods, robustness
from callcentre.web.pages.risk import days, queue, recovery
from callcentre.web.pages.scenarios import overview
from callcentre.web.pages.shifts import overview as shifts


class Page(NamedTuple):
    title: str
    layout: Callable[[], Any]
    views: Sequence[View]


PAGES = {
    "/": Page("Forecast", forecast.layout, forecast.VIEWS),
    "/forecast/import": Page("Import", preview.layout, preview.VIEWS),
    "/service": Page("Service", service.layout, service.VIEWS),
    "/optimise": Page("Optimise", cheapest.layout, cheapest.VIEWS),
    "/optimise/budget": Page("Budget", budget.layout, budget.VIEWS),
    "/optimise/methods": Page("Methods", methods.layout, methods.VIEWS),
    "/optimise/flexible": Page("Fixed and flexible", flexible.layout, flexible.VIEWS),
    "/optimise/robustness": Page("Cost of robustness", robustness.layout, robustness.VIEWS),
    "/scenarios": Page("Scenarios", overview.layout, overview.VIEWS),
    "/risk": Page("Risk", days.layout, days.VIEWS),
    "/risk/recovery": Page("Recovery", recovery.layout, recovery.VIEWS),
    "/risk/queue": Page("Queue length", queue.layout, queue.VIEWS),
    "/shifts": Page("Shifts", shifts.layout, shifts.VIEWS),
    "/summary": Page("Summary", summary.layout, summary.VIEWS),
}
