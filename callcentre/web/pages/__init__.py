"""The pages, by path. A new page is a module with `layout()` and `VIEWS`, and a line here."""

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

from callcentre.web.live import View
from callcentre.web.pages import forecast, optimise, scenarios, service


class Page(NamedTuple):
    title: str
    layout: Callable[[], Any]
    views: Sequence[View]


PAGES = {
    "/": Page("Forecast", forecast.layout, forecast.VIEWS),
    "/service": Page("Service", service.layout, service.VIEWS),
    "/optimise": Page("Optimise", optimise.layout, optimise.VIEWS),
    "/scenarios": Page("Scenarios", scenarios.layout, scenarios.VIEWS),
}
