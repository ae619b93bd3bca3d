"""What the user has settled about a file, and the questions that are left."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from callcentre.plan import PlanError

ALL_QUEUES = "all"
NO_COLUMN = "none"


@dataclass(frozen=True)
class Choices:
    """Empty text means that the file has to speak for itself."""

    sheet: str = ""
    queue: str = ""
    columns: Mapping[str, str] = field(default_factory=dict)  # by role: a heading, or a number
    values: str = ""  # what a grid of times and days holds: "calls" or "agents"
    date_order: str = ""
    decimal_mark: str = ""
    duration_unit: str = ""
    repeats: str = ""
    timezone: str = ""  # the file's times are UTC, to be shown in this zone
    local_zone: str = ""  # the file's times are on this zone's clocks
    interval_minutes: int | None = None


class Question(PlanError):
    """The file can be read in several ways. `answers` has the values for `choice`, with labels."""

    def __init__(
        self, text: str, choice: str = "", answers: Mapping[str, str] | None = None
    ) -> None:
        super().__init__(text)
        self.choice, self.answers = choice, dict(answers or {})
