"""Figures and verdicts in a manager's words, the same on the pages and on the command line."""

import math
from collections.abc import Iterable
from typing import TYPE_CHECKING

from callcentre.plan.clock import Clock
from callcentre.plan.model import Target
from callcentre.plan.shifts import Shift

if TYPE_CHECKING:
    from callcentre.queueing.results import Evaluation, IntervalFigures

NO_VALUE = "–"

CAPPED_FIGURES = {
    "max_abandon_share": "the share who hang up",
    "max_blocked_share": "the share blocked",
    "max_asa_seconds": "the speed of answer",
    "max_occupancy": "occupancy",
}
_MISSES = {
    "share": "service level",
    "floor_share": "service level",
    "max_abandon_share": "abandons",
    "max_blocked_share": "blocking",
    "max_asa_seconds": "speed of answer",
    "max_occupancy": "occupancy",
}
REASONS = {key: words.capitalize() for key, words in _MISSES.items()} | {
    "floor_share": "Lowest interval",
    "max_eigenvalue": "Recovery time",
    "min_agents": "Fewest agents",
    "opening": "Callers at opening",
    "backlog": "Backlog",
    "whole_day": "Whole-day target",
    "later_intervals": "Helps later intervals",
    "closed": "Closed",
}
OVERLOADED = (
    "“Overloaded” means that, at the peak, calls come faster than agents finish them. "
    "The target can still be met, if it is brief or some callers hang up."
)
SERVICE_LEVELS = {
    "interval_min": "Worst interval",
    "interval_mean": "Average interval",
    "interval_max": "Best interval",
    "whole_day": "Whole day",
    "instant_min": "Worst instant",
    "instant_mean": "Average instant",
    "instant_max": "Best instant",
}
PROVEN = "Proven cheapest"
SAME_COST = "the same"


def percent(share: float | None) -> str:
    return NO_VALUE if share is None else f"{share:.1%}"


def level(share: float | None, target_share: float) -> str:
    """A service level, never rounded up to a target that it misses."""
    if share is None or not target_share - 5e-4 <= share < target_share - 1e-9:
        return percent(share)
    return f"{min(share, target_share - 1e-4):.2%}"


def chance(share: float | None) -> str:
    """In whole points, but never rounded to never or always."""
    if share is None:
        return NO_VALUE
    return "under 1%" if 0 < share < 0.01 else "over 99%" if 0.99 < share < 1 else f"{share:.0%}"


def setting_percent(share: float) -> str:
    return f"{share * 100:.6g}%"


def seconds(value: float | None) -> str:
    return NO_VALUE if value is None else f"{value:,.{1 if value < 100 else 0}f} s"


def minutes(value: float) -> str:
    if value >= 600:
        return f"{value / 60:,.0f} h"
    return f"{value:.1f} min".replace(".0 ", " ")


def number(value: float | None) -> str:
    return NO_VALUE if value is None else f"{value:,.1f}".removesuffix(".0")


def money(amount: float, currency: str, beside: Iterable[float] = ()) -> str:
    """In whole units if it is large. Amounts that stand `beside` each other are shown alike."""
    amounts = (amount, *beside)
    is_whole = max(amounts) >= 1000 or all(round(each, 2) == round(each) for each in amounts)
    digits = f"{abs(amount):,.{0 if is_whole else 2}f}"
    space = " " if currency[-1:].isalpha() else ""
    return f"{'−' if amount < 0 else ''}{currency}{space}{digits}"


def cost_gap(cost: float, other: float, currency: str) -> str:
    if max(cost, other) >= 1000 and abs(cost - other) >= 1:
        cost, other = round(cost), round(other)  # as they are shown, so that the sum can be checked
    if abs(cost - other) < 0.005:
        return SAME_COST
    gap = money(abs(cost - other), currency, beside=[other])
    return f"{gap} {'more' if cost > other else 'less'}"


def proof(cost: float, lower_bound: float | None) -> str:
    """The gap is rounded up, so that the claim is true."""
    if lower_bound is not None and lower_bound >= cost:
        return PROVEN
    if lower_bound is None or cost > 1.25 * lower_bound:  # so wide a gap says nothing
        return "Best found"
    gap_percent = 100 * (cost / lower_bound - 1)
    scale = 100 if gap_percent < 0.1 else 10
    return f"Within {math.ceil(gap_percent * scale) / scale:g}% of the cheapest"


def standing(meets_target: bool, intervals_missed: int) -> str:
    if intervals_missed:
        return f"misses {count(intervals_missed, 'interval')}"
    return "meets the target" if meets_target else "misses the target"


def count(amount: int, noun: str) -> str:
    return f"{amount:,} {noun}{'' if amount == 1 else 's'}"


def people(amount: int) -> str:
    return "1 person" if amount == 1 else f"{amount:,} people"


def breaks(clock: Clock, shift: Shift) -> str:
    """With no day, which the shift's start gives."""
    return ", ".join(
        f"{clock.time(rest.from_minute)}–{clock.time(rest.to_minute)}" + " paid" * rest.is_paid
        for rest in shift.breaks
    )


def goal(target: Target) -> str:
    when = {"interval": "", "instant": " at every instant", "day": " over the day"}[target.over]
    return f"{setting_percent(target.share)} in {target.seconds:g} s{when}"


def recovery(interval: "IntervalFigures") -> str:
    if interval.is_overloaded:
        return "overloaded"
    return NO_VALUE if interval.recovery_minutes is None else minutes(interval.recovery_minutes)


def status(interval: "IntervalFigures") -> str:
    if not interval.calls:
        return "No calls" if interval.agents else "Closed"
    return (
        "Misses " + ", ".join(_MISSES[key] for key in interval.misses)
        if interval.misses
        else "Meets"
    )


def verdict(result: "Evaluation") -> str:
    """Such as "Meets 80% in 20 s in 30 of 32 intervals. Weakest: 09:00, 71.0%."."""
    if result.weakest is None:
        return "There are no calls in this plan."
    target, (index, lowest) = result.plan.target, result.weakest
    weakest = f"Weakest: {result.plan.clock.interval_label(index)}, {level(lowest, target.share)}."
    total, missed = result.num_with_calls, result.num_missed
    aim = goal(target) + (", within the caps," if target.cap_keys else "")
    if target.over == "day":
        outcome = "Meets" if result.total.meets_target else "Misses"
        below = f", and {count(missed, 'interval')} below the floor or over a cap" if missed else ""
        day_level = level(result.total.service_level, target.share)
        return f"{outcome} {aim} with {day_level}{below}. {weakest}"
    if total == 1:
        return f"{'Misses' if missed else 'Meets'} {aim} with {level(lowest, target.share)}."
    met = f"{total - missed:,} of {total:,}" if missed else f"all {total:,}"
    return f"Meets {aim} in {met} intervals. {weakest}"


def totals(result: "Evaluation") -> tuple[str, str]:
    """The service and the cost of the whole plan."""
    plan, total = result.plan, result.total
    return (
        f"In all: {number(total.calls)} calls, service level "
        f"{level(total.service_level, plan.target.share)}, "
        f"{percent(total.abandon_share)} hang up, {percent(total.blocked_share)} blocked, "
        f"speed of answer {seconds(total.asa_seconds)}.",
        f"{number(total.paid_hours)} paid hours cost {money(result.cost, plan.currency)}.",
    )
