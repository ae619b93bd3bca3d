"""Parts that several pages show."""

from typing import Any

from callcentre.plan import PlanError
from callcentre.queueing.errors import NoSteadyStateError
from callcentre.web import components as ui
from callcentre.web.editing.fields import in_page_words

HIDDEN = {"display": "none"}
VISIBLE: dict[str, str] = {}

CAPS = (
    "target.max_abandon_share",
    "target.max_blocked_share",
    "target.max_asa_seconds",
    "target.max_occupancy",
)


def no_calls(question: str) -> list[Any]:
    way_on = ui.actions(ui.page_link("Add the forecast", "/", "primary"))
    return ui.answer(question, "There are no calls in this plan yet.", way_on)


def cannot_run(question: str, headline: str, error: PlanError, *buttons: Any) -> list[Any]:
    if isinstance(error, NoSteadyStateError):
        does = ui.set_values({"opening": "empty"}, "The centre now opens with nobody waiting.")
        buttons = (ui.button("Open empty", does, "primary"), *buttons)
    return ui.answer(
        question, headline, ui.notes(in_page_words(error)), ui.actions(*buttons), tone="bad"
    )
