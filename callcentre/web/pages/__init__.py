"""The pages, by path. A new page is a module with `layout()` and `VIEWS`, and a line here."""

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

from callcentre.web.live import View
from callcentre.web.pages import forecast, scenarios, service
from callcentre.web.pages.optimise import budget, cheapest, flexible, methods, robustness


class Page(NamedTuple):
    title: str
    layout: Callable[[], Any]
    views: Sequence[View]


PAGES = {
    "/": Page("Forecast", forecast.layout, forecast.VIEWS),
    "/service": Page("Service", service.layout, service.VIEWS),
    "/optimise": Page("Optimise", cheapest.layout, cheapest.VIEWS),
    "/optimise/budget": Page("Budget", budget.layout, budget.VIEWS),
    "/optimise/methods": Page("Methods", methods.layout, methods.VIEWS),
    "/optimise/flexible": Page("Fixed and flexible", flexible.layout, flexible.VIEWS),
    "/optimise/robustness": Page("Cost of robustness", robustness.layout, robustness.VIEWS),
    "/scenarios": Page("Scenarios", scenarios.layout, scenarios.VIEWS),
}
