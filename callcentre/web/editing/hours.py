"""Edits to the opening hours and the interval length."""

import math
import re
from dataclasses import replace
from datetime import timedelta

from callcentre.data.cells import minute_of_day
from callcentre.plan import Plan
from callcentre.plan.clock import Clock, parse_start
from callcentre.plan.examples import new_plan
from callcentre.plan.loading import revise
from callcentre.plan.reshape import MINUTES_A_DAY, reshape
from callcentre.web.editing.outcome import Outcome, reshape_notices

_DAY_NUMBER = re.compile(r"day (\d{1,5}) (.*)", re.IGNORECASE)


def show_opens(plan: Plan) -> str:
    return plan.start.replace("T", " ")


def show_closes(plan: Plan) -> str:
    clock = plan.clock
    return (clock.stamp if clock.has_date else clock.label)(clock.total_minutes).replace("T", " ")


def read_start(plan: Plan, text: str) -> str:
    """A time alone keeps the plan's date."""
    if "-" in text:
        return f"{parse_start(text.strip())[0]:%Y-%m-%dT%H:%M}"
    hour, minute = divmod(minute_of_day(text) % MINUTES_A_DAY, 60)
    return f"{plan.start[:-5]}{hour:02}:{minute:02}"


def checked_interval(minutes: float) -> float:
    """The length, if the plan format allows it."""
    return revise(new_plan(), {"interval_minutes": minutes}).interval_minutes


def set_opens(plan: Plan, text: str) -> Outcome:
    old, start = plan.clock, read_start(plan, text)
    if start[-5:] == plan.start[-5:]:  # the same hours on another date
        return Outcome(revise(plan, {"start": start}))
    if old.has_date and start[:-5] != plan.start[:-5]:  # and other hours too
        plan = revise(plan, {"start": start[:-5] + plan.start[-5:]})
    later_minutes = minute_of_day(start[-5:]) - minute_of_day(plan.start[-5:])
    minutes = old.total_minutes - later_minutes
    if old.total_minutes <= MINUTES_A_DAY:
        minutes = minutes % MINUTES_A_DAY or MINUTES_A_DAY
    return _span(plan, replace(plan.clock, start=start), minutes)


def set_closes(plan: Plan, text: str) -> Outcome:
    clock = plan.clock
    opens = clock.local(0).replace(tzinfo=None)
    midnight = opens.replace(hour=0, minute=0)
    if "-" in text:
        if not clock.has_date:
            raise ValueError("give the opening time a date first")
        closes = parse_start(text.strip())[0]
    elif match := _DAY_NUMBER.fullmatch(text.strip()):
        closes = midnight + timedelta(days=int(match[1]) - 1, minutes=minute_of_day(match[2]))
    else:  # a time alone is on the plan's last day
        closes = midnight + timedelta(minutes=minute_of_day(text))
        if clock.day_label(0):
            closes += clock.local(clock.total_minutes - 1).date() - opens.date()
        elif closes <= opens:
            closes += timedelta(days=1)
    end = replace(clock, start=f"{closes:%Y-%m-%dT%H:%M}").origin
    minutes = (end - clock.origin).total_seconds() / 60
    if minutes <= 0:
        raise ValueError("the centre must close after it opens")
    return _span(plan, clock, minutes)


def set_interval(plan: Plan, minutes: float) -> Outcome:
    clock = replace(plan.clock, interval_minutes=checked_interval(minutes))
    return _span(plan, clock, plan.clock.total_minutes)


def _passes_midnight(clock: Clock) -> bool:
    return clock.local(0).date() != clock.local(clock.total_minutes - 1 / 60).date()


def _span(plan: Plan, clock: Clock, minutes: float) -> Outcome:
    clock = replace(clock, num_intervals=math.ceil(minutes / clock.interval_minutes - 1e-9))
    reshaped = reshape(plan, clock)
    notices = reshape_notices(reshaped)
    if _passes_midnight(clock) and not _passes_midnight(plan.clock):
        notices = (
            f"The plan now runs past midnight, for {clock.total_minutes / 60:g} hours.",
            *notices,
        )
    if clock.total_minutes - minutes > 1e-6:
        closes = show_closes(reshaped.plan)
        notices = (f"The plan closes at {closes}, so that its last interval is whole.", *notices)
    return Outcome(reshaped.plan, notices)
