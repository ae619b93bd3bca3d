"""Ways in which a day can differ from its forecast."""

from typing import Annotated, Self

from pydantic import model_validator

from callcentre.plan.limits import MAX_CALLERS, MAX_CALLS_PER_HOUR
from callcentre.plan.section import Section
from callcentre.plan.values import Number, text

# A surge may begin before the plan does, or end after it.
_Minute = Annotated[float, Number(least=-1e8, most=1e8).one()]


class Wave(Section):
    """The rate times 1 − share × sin(2π × time from the start / period)."""

    share: Annotated[float, Number(most=1).one()] = 0.1
    period_minutes: Annotated[float, Number(least=5, most=1e6).one()] = 60


class Surge(Section):
    """A triangle of extra calls, placed in minutes from the plan's start."""

    from_minute: _Minute
    to_minute: _Minute
    peak_calls_per_hour: Annotated[float, Number(most=MAX_CALLS_PER_HOUR).one()]

    @model_validator(mode="after")
    def _ends_after_it_starts(self) -> Self:
        if self.to_minute <= self.from_minute:
            raise ValueError("the surge must end after it starts")
        return self


class Scenario(Section):
    name: Annotated[str, text()]
    demand_factor: Annotated[float, Number(least=0.01, most=100).one()] = 1
    wave: Wave | None = None
    surge: Surge | None = None
    backlog: Annotated[int, Number(most=MAX_CALLERS, is_whole=True).one()] | None = None
