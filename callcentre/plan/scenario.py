"""Ways in which a day can differ from its forecast."""

from typing import Annotated, Self

from pydantic import model_validator

from callcentre.plan.limits import MAX_AGENTS, MAX_CALLERS, MAX_CALLS_PER_HOUR
from callcentre.plan.section import Section
from callcentre.plan.values import SHARE, Number, text

# Counted from the plan's start. A span may begin before the plan does, or end after it.
Minute = Annotated[float, Number(least=-1e8, most=1e8).one()]
_Factor = Annotated[float, Number(least=0.01, most=100).one()]


class Span(Section):
    from_minute: Minute
    to_minute: Minute

    @model_validator(mode="after")
    def _ends_after_it_starts(self) -> Self:
        if self.to_minute <= self.from_minute:
            raise ValueError("it must end after it starts")
        return self

    @property
    def minutes(self) -> float:
        return self.to_minute - self.from_minute

    def overlaps(self, first_minute: float, last_minute: float) -> bool:
        return self.from_minute < last_minute - 1e-6 and self.to_minute > first_minute + 1e-6


class Wave(Section):
    """The rate times 1 − share × sin(2π × time from the start / period)."""

    share: Annotated[float, SHARE.one()] = 0.1
    period_minutes: Annotated[float, Number(least=5, most=1e6).one()] = 60


class Surge(Span):
    """A triangle of extra calls."""

    peak_calls_per_hour: Annotated[float, Number(most=MAX_CALLS_PER_HOUR).one()]


class Scenario(Section):
    name: Annotated[str, text()]
    demand_factor: _Factor = 1
    demand_span: Span | None = None
    wave: Wave | None = None
    surge: Surge | None = None
    backlog: Annotated[int, Number(most=MAX_CALLERS, is_whole=True).one()] | None = None
    handle_factor: _Factor = 1
    absent_agents: Annotated[int, Number(most=MAX_AGENTS, is_whole=True).one()] = 0
    absent_share: Annotated[float, SHARE.one()] = 0
    absent_span: Span | None = None

    @property
    def spans(self) -> dict[str, Span]:
        """By key, the parts that have times."""
        return {key: value for key, value in self if isinstance(value, Span)}
