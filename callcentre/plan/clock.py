"""Clock times of a plan. Intervals follow each other in elapsed time; the zone only labels them."""

import re
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta
from functools import cached_property
from zoneinfo import ZoneInfo, ZoneInfoNotFoundError

from callcentre.plan.errors import quote

MINUTES_A_DAY = 24 * 60

_START = re.compile(r"(?:(\d{4})-(\d\d)-(\d\d)[T ])?(\d\d?):(\d\d)(?::00)?", re.ASCII)
_NO_DATE = (2001, 1, 1)
_WEEKDAYS = ("Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun")


def parse_start(start: object) -> tuple[datetime, bool]:
    """The local time that `start` names, and whether it has a date."""
    match = _START.fullmatch(start) if isinstance(start, str) else None
    if not match:
        raise ValueError(f"{quote(start)} is not a time like 07:00 or 2026-03-02T07:00")
    has_date = match[1] is not None
    year, month, day = map(int, match.groups()[:3]) if has_date else _NO_DATE
    if not 1900 <= year <= 9000:
        raise ValueError(f"{quote(start)} is not between the years 1900 and 9000")
    try:
        return datetime(year, month, day, int(match[4]), int(match[5])), has_date
    except ValueError:
        raise ValueError(f"{quote(start)} is not a real date or time") from None


def minute_of(time: str) -> int:
    """Of a time of day that is known to be like 07:00."""
    return int(time[:2]) * 60 + int(time[3:])


def parse_zone(name: object) -> ZoneInfo:
    try:
        return ZoneInfo(name)  # type: ignore[arg-type]
    except (ZoneInfoNotFoundError, ValueError, TypeError, OSError):
        raise ValueError(f"{quote(name)} is not a time zone name like Europe/London") from None


@dataclass(frozen=True)
class Clock:
    start: str
    timezone: str | None
    interval_minutes: float
    num_intervals: int

    @cached_property
    def has_date(self) -> bool:
        return parse_start(self.start)[1]

    @cached_property
    def _zone(self) -> ZoneInfo | None:
        # With no date there is no telling whether the clocks change.
        return parse_zone(self.timezone) if self.timezone and self.has_date else None

    @cached_property
    def origin(self) -> datetime:
        """The first instant, on a clock that never changes."""
        return parse_start(self.start)[0].replace(tzinfo=self._zone or UTC).astimezone(UTC)

    @property
    def total_minutes(self) -> float:
        return self.interval_minutes * self.num_intervals

    @property
    def is_whole_days(self) -> bool:
        """Of 24 hours each: a day on which the clocks change does not repeat."""
        ends_as_it_began = self.local(0).time() == self.local(self.total_minutes).time()
        return ends_as_it_began and round(self.total_minutes) % MINUTES_A_DAY == 0

    @property
    def start_exists(self) -> bool:
        """False for a time that is skipped when the clocks go forward."""
        return self.local(0).replace(tzinfo=None) == parse_start(self.start)[0]

    def local(self, minutes: float) -> datetime:
        moment = self.origin + timedelta(seconds=round(minutes * 60))
        return moment.astimezone(self._zone) if self._zone else moment

    def stamp(self, minutes: float) -> str:
        """A time in the form of the plan's own `start`."""
        moment = self.local(minutes)
        return f"{moment.date()}T{_time_of_day(moment)}" if self.has_date else _time_of_day(moment)

    def time(self, minutes: float) -> str:
        return _time_of_day(self.local(minutes))

    def label(self, minutes: float) -> str:
        """A time as a manager reads it, with as much of the date as tells it from others."""
        moment = self.local(minutes)
        time = _time_of_day(moment)
        if self._zone and moment.replace(fold=1 - moment.fold).utcoffset() != moment.utcoffset():
            time += f" {moment.tzname()}"  # this hour comes twice
        day = self.day_label(minutes)
        return f"{day} {time}" if day else time

    def day_label(self, minutes: float) -> str:
        """Empty in a plan of one day."""
        if self.total_minutes <= (25 if self._zone else 24) * 60:
            return ""
        moment = self.local(minutes)
        if not self.has_date:
            return f"Day {(moment.date() - self.origin.date()).days + 1}"
        weekday = _WEEKDAYS[moment.weekday()]
        return weekday if self.total_minutes <= 7 * 24 * 60 else f"{weekday} {moment:%d %b}"

    @property
    def hours_label(self) -> str:
        return f"from {self.label(0)} to {self.label(self.total_minutes)}"

    def interval_label(self, index: int) -> str:
        return self.label(index * self.interval_minutes)


def _time_of_day(moment: datetime) -> str:
    seconds = f":{moment.second:02}" if moment.second else ""
    return f"{moment.hour:02}:{moment.minute:02}{seconds}"
