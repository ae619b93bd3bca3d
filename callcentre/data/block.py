"""A block of cells copied from a spreadsheet."""

import re
from dataclasses import dataclass
from itertools import pairwise

from callcentre.data.cells import is_number, minute_of_day
from callcentre.plan.limits import MAX_FILE_BYTES, MAX_INTERVALS
from callcentre.plan.reshape import MINUTES_A_DAY

_TOTAL = re.compile(r"(grand )?totals?:?|sum", re.IGNORECASE)
# A time, perhaps after a date or a weekday, and perhaps with the interval's end after it.
_INTERVAL_START = re.compile(
    r"(?:.*?[ T])??(\d\d?:\d\d(?::00)?(?: ?[ap]m)?)(?: ?[-–].*)?", re.IGNORECASE
)


@dataclass(frozen=True)
class Block:
    rows: list[list[str]]  # of equal length, without the header, the times and any total
    header: list[str] | None
    start_minutes: list[int] | None  # each row's time of day, if the first column held times
    notes: list[str]
    day: str = ""  # the date or weekday before the first time

    @property
    def interval_minutes(self) -> int | None:
        if not self.start_minutes or len(self.start_minutes) < 2:
            return None
        return (self.start_minutes[1] - self.start_minutes[0]) % MINUTES_A_DAY


def read_block(text: str, *, may_start_with_times: bool, max_columns: int) -> Block:
    """Raises `ValueError` with the cause."""
    if len(text) > MAX_FILE_BYTES:
        raise ValueError("there is too much text to paste")
    rows = _rows(text)
    notes = []
    if len(rows) == 1 and len(rows[0]) > max_columns:
        rows = [[cell] for cell in rows[0]]
        notes.append("The row was pasted as a column.")

    header = None
    if (
        len(rows) > 1
        and any(rows[0])
        and not any(map(is_number, rows[0]))
        and not _time_in(rows[0][0])
    ):
        header, *rows = rows
    if len(rows) > 1 and _TOTAL.fullmatch(rows[-1][0]):
        rows.pop()
        notes.append("The total row was left out.")
    if len(rows) > MAX_INTERVALS:
        raise ValueError(f"{len(rows):,} rows are past the limit of {MAX_INTERVALS:,} intervals")

    times = [_time_in(row[0]) for row in rows]
    if not (may_start_with_times and len(rows[0]) > 1 and all(times)):
        return Block(rows, header, None, notes)
    minutes = [minute_of_day(time) % MINUTES_A_DAY for time in times]
    steps = [(later - earlier) % MINUTES_A_DAY for earlier, later in pairwise(minutes)]
    for index, step in enumerate(steps):
        if step != steps[0] or step == 0:
            raise ValueError(
                f"the times are not evenly spaced: {times[index + 1]} follows {times[index]}. "
                "Give every interval one row, in order, with 0 calls where the centre is closed"
            )
    day = rows[0][0].partition(times[0])[0].rstrip(" T,")
    return Block([row[1:] for row in rows], header and header[1:], minutes, notes, day)


def _rows(text: str) -> list[list[str]]:
    lines = text.lstrip("\ufeff").rstrip().splitlines()
    if not lines:
        raise ValueError("there is nothing to paste")
    separator = "\t" if "\t" in text else r";|,\s+"
    rows = [[cell.strip().strip('"') for cell in re.split(separator, line)] for line in lines]
    while not any(rows[0]) and len(rows) > 1:
        rows.pop(0)
    width = max(map(len, rows))
    if width * len(rows) > 100 * MAX_INTERVALS:
        raise ValueError(f"the block is past the limit of {MAX_INTERVALS:,} intervals")
    return [row + [""] * (width - len(row)) for row in rows]


def _time_in(cell: str) -> str:
    match = _INTERVAL_START.fullmatch(cell[:60])
    return match[1] if match else ""
