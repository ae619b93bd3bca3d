"""The one reader: from a file's bytes to calls, handle times and agents by interval and queue."""

import datetime as dt
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from callcentre import wording
from callcentre.data import moments, vocabulary
from callcentre.data.callers import Callers, estimate_callers
from callcentre.data.choices import ALL_QUEUES, Choices, Question
from callcentre.data.layout import Header, Layout, find_layout
from callcentre.data.rows import Rows, day_number
from callcentre.plan import PlanError
from callcentre.plan.clock import parse_zone
from callcentre.plan.errors import quote
from callcentre.queueing.compiled import Floats

LOG_INTERVAL_MINUTES = 30
# These add up across rows. A mean handle time is work_seconds / handled.
COUNTS = ("calls", "answered", "abandoned", "blocked", "handled", "work_seconds")
RATES = ("pay", "shrinkage")
_ALIKE_BY_CHANCE = 0.005  # of a log's rows


@dataclass(frozen=True)
class Traffic:
    layout: Layout
    # One row for each start and queue. Starts are in UTC if there is a `zone`, and else as written.
    table: pd.DataFrame
    interval_minutes: int
    zone: str | None
    is_dated: bool  # with real dates or weekdays; otherwise all the rows are one plan
    num_rows: int
    callers: Callers | None  # from a call log
    notes: tuple[str, ...]

    @property
    def local_starts(self) -> pd.Series:
        starts = self.table["start"]
        return (
            starts.dt.tz_localize("UTC").dt.tz_convert(self.zone).dt.tz_localize(None)
            if self.zone
            else starts
        )

    @property
    def days(self) -> list[dt.date]:
        return sorted(self.local_starts.dt.normalize().drop_duplicates().dt.date)

    @property
    def queues(self) -> list[str]:
        return sorted(self.table["queue"].unique())


def read_traffic(header: Header, choices: Choices) -> Traffic:
    """Raises `Question` where the file can be read in more than one way, or else `PlanError`."""
    layout = find_layout(header, choices)
    rows, callers = Rows(layout, choices), None
    if layout.day_columns:
        table = _grid(rows, choices)
    else:
        table = pd.DataFrame(
            _log_figures(rows) if layout.is_call_log else _interval_figures(rows), copy=False
        )
        table["second"] = _seconds(rows)
        table["row"], table["offset"] = rows.numbers, rows.offsets
        table["queue"] = _queues(rows)
    table = _one_queue(table, choices.queue)
    if "utc" in vocabulary.plain(header.cells[layout.columns["time"]]).split():
        table["offset"] = table["offset"].fillna(0)
    zone = _place_in_zone(table, choices, layout.is_call_log, rows.notes)

    if layout.is_call_log:
        table = _without_copied_calls(table, choices.repeats, rows.notes)
        table = table if table["calls"].all() else table[table["calls"] > 0]
        if table.empty:
            raise PlanError("none of the calls asked for an agent")
        if rows.days is None:
            rows.notes.append("No dates were found, so all the calls were taken for one day's.")
        callers = _callers(table)
        minutes = choices.interval_minutes or LOG_INTERVAL_MINUTES
        table = table.assign(
            second=table["second"].astype("int64") // (60 * minutes) * (60 * minutes)
        )
    else:
        table = _without_repeats(table, choices.repeats, rows.notes)
        minutes = _interval_minutes(table, choices)
        if vocabulary.is_an_end(title := header.titles[layout.columns["time"]]):
            table = table.assign(second=table["second"] - 60 * minutes)
            rows.notes.append(f"{quote(title)} was taken for the end of each interval.")
    table = table.assign(start=pd.to_datetime(table["second"].astype("int64"), unit="s"))
    is_dated = bool(layout.day_columns) or rows.days is not None
    notes = (*header.sheet.notes, *rows.notes)
    return Traffic(
        layout,
        summed(table, ["start", "queue"]).astype({"queue": object}),
        minutes,
        zone,
        is_dated,
        len(rows.numbers),
        callers,
        notes,
    )


def summed(table: pd.DataFrame, keys: list[str], agents: str = "sum") -> pd.DataFrame:
    ways = dict.fromkeys(COUNTS, "sum") | dict.fromkeys(RATES, "mean") | {"agents": agents}
    groups = table.groupby(keys, observed=True)
    return groups.agg({k: way for k, way in ways.items() if k in table}).reset_index()


def _queues(rows: Rows) -> Any:
    if "queue" not in rows.layout.columns:
        return ""
    codes, distinct = rows.distinct(rows.layout.columns["queue"])
    names = pd.Categorical([name.strip() for name in distinct])[codes]
    if not rows.layout.is_call_log and names[0] and (is_blank := names == "").any():
        rows.notes.append("Rows with no queue took the queue above them.")  # as merged cells do
        return pd.Series(names).mask(is_blank).ffill().array
    return names


def _seconds(rows: Rows) -> Any:
    if rows.days is not None:
        return rows.days * moments.DAY_SECONDS + rows.clock
    clock, steps = rows.clock, np.diff(rows.clock) % moments.DAY_SECONDS
    # Evenly spaced times that go on past midnight are one stretch, not rows out of order.
    if len(steps) and (steps == steps[0]).all() and 0 < steps[0] < moments.DAY_SECONDS / 2:
        clock = clock[0] + steps[0] * np.arange(len(clock))
    elif len(steps) and steps.max() <= 2 * 3600 and steps.sum() < moments.DAY_SECONDS:
        clock = (
            clock[0] + np.append(0, steps).cumsum()
        )  # a night with a row missing, or several queues
    return day_number(moments.FIRST_MONDAY) * moments.DAY_SECONDS + clock


def _grid(rows: Rows, choices: Choices) -> pd.DataFrame:
    cells = rows.layout.header.cells
    titles = {p: moments.split_stamp(cells[p])[0] or cells[p] for p in rows.layout.day_columns}
    dates, values = (
        moments.read_dates(titles.values(), choices.date_order),
        choices.values or "calls",
    )
    rows.notes.append(f"The grid's figures were taken for {values}.")
    queues = _queues(rows)
    days = (
        {
            "second": day_number(dates[title]) * moments.DAY_SECONDS + rows.clock,
            values: rows.counts(position),
            "row": rows.numbers,
            "offset": rows.offsets,
            "queue": queues,
        }
        for position, title in titles.items()
    )
    table = pd.concat(map(pd.DataFrame, days), ignore_index=True).dropna(subset=[values])
    if table.empty:
        raise PlanError("the grid has no figures")
    return table


def _interval_figures(rows: Rows) -> dict[str, Any]:
    columns, notes = rows.layout.columns, rows.notes
    roles = ("calls", "answered", "abandoned", "blocked", "agents", "pay")
    figures = {role: rows.counts(columns[role]) for role in roles if role in columns}
    if "shrinkage" in columns:
        figures["shrinkage"] = rows.shares(columns["shrinkage"])
    if "calls" not in figures and "answered" in figures:
        parts = [role for role in ("answered", "abandoned", "blocked") if role in figures]
        figures["calls"] = np.nansum([figures[role] for role in parts], axis=0)
        notes.append(f"No column has the calls offered, so they are those {' plus '.join(parts)}.")
    if "calls" not in figures:
        return figures
    if num_empty := int(np.isnan(figures["calls"]).sum()):
        notes.append(f"{wording.count(num_empty, 'row')} with no figure for calls counted as 0.")
    handled = np.nan_to_num(figures.get("answered", figures["calls"]))
    if (handle := _handle_seconds(rows, handled)) is not None:
        # A handle time given for no calls is kept, but weighs next to nothing.
        figures["handled"] = np.where(handle > 0, np.maximum(handled, 2.0**-40), 0)
        figures["work_seconds"] = figures["handled"] * np.nan_to_num(handle)
    return figures


def _handle_seconds(rows: Rows, handled: Floats) -> Floats | None:
    columns, unit = rows.layout.columns, ""

    def mean(role: str) -> Floats | None:
        nonlocal unit
        if role not in columns and f"total_{role}" not in columns:
            return None
        # Talk in minutes does not make the wrap-up so.
        sister = unit if unit == "seconds" else ""
        if role in columns and not _is_total(rows, columns[role], handled):
            values, unit = rows.seconds(columns[role], sister)
            return values
        position = columns[role if role in columns else f"total_{role}"]
        values, unit = rows.seconds(position, sister, handled)
        return np.asarray(np.where(handled > 0, values / np.maximum(handled, 1e-9), np.nan))

    if (handle := mean("handle")) is not None:
        return handle
    if (talk := mean("talk")) is None:
        return None
    hold, wrap = mean("hold"), mean("wrap")
    rows.notes.append(
        f"Handle time is talk{'' if hold is None else ' plus hold'}"
        + (": no wrap-up was found." if wrap is None else " plus wrap-up.")
    )
    others = [np.nan_to_num(part) for part in (hold, wrap) if part is not None]
    return np.where(talk > 0, talk + sum(others), 0) if others else talk


def _is_total(rows: Rows, position: int, handled: Floats) -> bool:
    """A heading such as "Handle time" may be either. A total rises and falls with the calls."""
    title = rows.layout.header.titles[position]
    if rows.layout.is_call_log or vocabulary.is_an_average(title):
        return False
    values = rows.durations(position)
    if (is_known := (values > 0) & (handled > 0)).sum() < 3:
        return False
    whole, each = np.log(values[is_known]), np.log(values[is_known] / handled[is_known])
    is_long = np.median(whole) >= np.log(3600) > np.median(each)
    if not is_long and not (whole.std() > 0.15 and each.std() < 0.6 * whole.std()):
        return False
    answers = {"total": "The total for a row's calls", "average": "The average for one call"}
    if rows.choices.durations not in answers:
        raise Question(f"{quote(title)} looks like a total. What is it?", "durations", answers)
    return rows.choices.durations == "total"


def _log_figures(rows: Rows) -> dict[str, Any]:
    columns, count = rows.layout.columns, len(rows.numbers)
    hung_up, answered, is_call = np.zeros(count, bool), np.ones(count, bool), np.ones(count, bool)

    def says(role: str, test: Any) -> Any:
        codes, distinct = rows.distinct(columns[role])
        return np.array([bool(test(vocabulary.plain(text))) for text in distinct])[codes]

    handle = _handle_seconds(rows, np.ones(count))
    if "outcome" in columns:
        hung_up, answered = (
            says("outcome", vocabulary.HUNG_UP.search),
            says("outcome", vocabulary.ANSWERED.search),
        )
        hung_up &= ~answered  # "Agent hung up" ends a call that was answered
        is_call = ~says("outcome", vocabulary.NEVER_A_CALL.search)
        if (others := is_call & ~hung_up & ~answered).any():
            names = ", ".join(map(quote, pd.unique(rows.texts("outcome")[others])[:6]))
            rows.notes.append(
                f"{others.sum():,} calls with other outcomes count as offered: {names}."
            )
    elif "abandoned" in columns:
        hung_up, answered = (
            says("abandoned", words.__contains__) for words in (vocabulary.YES, vocabulary.NO)
        )
        if (unclear := ~hung_up & ~answered).any():
            row = int(unclear.argmax())
            raise rows.fault(
                row, columns["abandoned"], f"{quote(rows.texts('abandoned')[row])} is not yes or no"
            )
    elif handle is not None:
        answered = handle > 0
        if (hung_up := ~answered).any():
            rows.notes.append(
                "No outcomes were found, so calls with no talk time count as hung up."
            )
    figures: dict[str, Any] = {}
    if "wait" in columns:
        figures["wait"] = rows.seconds(columns["wait"], "seconds")[0]
        is_call &= ~(hung_up & (figures["wait"] == 0))
    if not is_call.all():
        rows.notes.append(
            f"Left out {wording.count(int((~is_call).sum()), 'row')} that never asked for an "
            "agent: "
            "phantom calls, and hang-ups with no time in the queue."
        )
    figures |= {"calls": is_call * 1.0, "answered": answered * 1.0, "abandoned": hung_up * 1.0}
    if handle is not None:
        figures["handled"] = (answered & ~np.isnan(handle)) * 1.0
        figures["work_seconds"] = figures["handled"] * np.nan_to_num(handle)
    return figures


def _callers(log: pd.DataFrame) -> Callers:
    handle = np.full(len(log), np.nan)
    if "handled" in log:
        handle = np.where(log["handled"] > 0, log["work_seconds"], np.nan)
    # Patience needs every caller's wait, answered or not.
    waits = log["wait"].fillna(0).to_numpy() if "wait" in log else np.zeros(len(log))
    return estimate_callers(waits, (log["abandoned"] > 0).to_numpy() & ("wait" in log), handle)


def _one_queue(table: pd.DataFrame, wanted: str) -> pd.DataFrame:
    names = sorted(table["queue"].unique())
    if matching := [name for name in names if wanted and name.casefold() == wanted.casefold()]:
        return table[table["queue"].isin(matching)].copy()
    if wanted == ALL_QUEUES or (not wanted and len(names) == 1):
        return table
    answers = {ALL_QUEUES: "All of them, added up"} | {name: name for name in names[:200] if name}
    raise Question(
        f"There is no queue {quote(wanted)}. Which one?" if wanted else "Which queue?",
        "queue",
        answers,
    )


def _place_in_zone(
    table: pd.DataFrame, choices: Choices, is_log: bool, notes: list[str]
) -> str | None:
    """Turns the table's seconds into UTC, if a zone is chosen."""
    has_offsets, zone = table["offset"].notna().any(), choices.timezone or choices.local_zone
    is_converted = choices.timezone or (
        zone and table["offset"].notna().all() and table["offset"].any()
    )
    if has_offsets and not is_converted:
        notes.append(
            "The times are marked with a zone, but were taken as they are written. "
            "Give a time zone to convert them."
        )
    if not zone:
        return None
    try:
        name = parse_zone(zone).key
    except ValueError as error:
        raise PlanError(f"time zone: {error}") from None
    if table["second"].min() < day_number(dt.date(1950, 1, 1)) * moments.DAY_SECONDS:
        if not choices.timezone:
            return None
        raise PlanError("a time zone needs dates, and the file has none")
    if is_converted:
        table["second"] -= table["offset"].fillna(0)
        notes.append(f"The times were converted to {name}.")
        return name
    written = pd.DatetimeIndex(pd.to_datetime(table["second"].astype("int64"), unit="s"))
    # When the clocks go back, the first of two rows with one time is the summer one.
    is_first = ~table.duplicated(["second", "queue"]).to_numpy()
    if is_log:
        is_first = _before_clocks_go_back(written, name, notes)
    placed = written.tz_localize(name, ambiguous=is_first, nonexistent=pd.Timedelta(hours=1))
    table["second"] = placed.as_unit("s").asi8
    return name


def _before_clocks_go_back(written: pd.DatetimeIndex, zone: str, notes: list[str]) -> Any:
    """In a log that is in time order, the second pass of the hour begins with one step back."""
    is_first = np.ones(len(written), dtype=bool)
    placed = written.tz_localize(zone, ambiguous="NaT", nonexistent="shift_forward")
    twice = pd.Series(written).loc[placed.isna()]
    for day, times in twice.groupby(twice.dt.date):
        steps_back = times.diff() < pd.Timedelta(minutes=-5)
        if steps_back.sum() == 1:
            is_first[times.index] = ~steps_back.cummax()
        else:
            notes.append(
                f"On {day} an hour comes twice, and the order of the rows does not tell the two "
                "apart: all their calls were put in the first."
            )
    return is_first


def _without_copied_calls(log: pd.DataFrame, way: str, notes: list[str]) -> pd.DataFrame:
    """Two exports that overlap share rows. A few calls are alike to the second by chance."""
    if "work_seconds" not in log or not (log["second"].head(200) % 60).any():
        return log
    seconds, work = log["second"].to_numpy(), log["work_seconds"].to_numpy()
    is_alike = pd.Series(seconds + work * np.pi).duplicated().to_numpy()  # a quick first look
    if (is_alike & (work > 0)).sum() <= max(_ALIKE_BY_CHANCE * len(log), 1) and way != "first":
        return log
    is_copy = log.duplicated(log.columns.drop("row"))
    if not is_copy.any() or way == "sum":
        return log
    copies = f"{wording.count(int(is_copy.sum()), 'row')}, from row {log['row'][is_copy].min():,},"
    if not way:
        text = f"{copies} repeat an earlier call's time and figures. Are they copies?"
        raise Question(text, "repeats", {"first": "Yes: leave them out", "sum": "No: count them"})
    notes.append(f"{copies} were left out as copies of earlier calls.")
    return log[~is_copy]


def _without_repeats(table: pd.DataFrame, way: str, notes: list[str]) -> pd.DataFrame:
    keys = ["second", "queue"]
    if not (is_repeat := table.duplicated(keys)).any():
        return table
    first = table[is_repeat].iloc[0]
    where = f"Row {int(first['row']):,} repeats an earlier row's time"
    if (
        not way
        and len(copies := table.drop_duplicates(table.columns.drop("row")))
        == len(table) - is_repeat.sum()
    ):
        notes.append(
            f"{where} and figures. Such copies, {is_repeat.sum():,} in all, were left out."
        )
        return copies
    answers = {"sum": "Add them up", "first": "Keep the first", "last": "Keep the last"}
    if way not in answers:
        text = (
            f"{where}, with other figures. If the clocks went back, give the local time zone. "
            "Otherwise, what should be done?"
        )
        raise Question(text, "repeats", answers)
    notes.append(
        f"{wording.count(int(is_repeat.sum()), 'row')} with a repeated time: "
        f"{answers[way].lower()}."
    )
    return table if way == "sum" else table.drop_duplicates(keys, keep=way)


def _interval_minutes(table: pd.DataFrame, choices: Choices) -> int:
    seconds = np.unique(table["second"].to_numpy().astype("int64"))
    if len(seconds) == 1:
        if choices.interval_minutes:
            return choices.interval_minutes
        raise Question(
            "There is one row. How long is its interval?",
            "interval_minutes",
            {str(m): f"{m} minutes" for m in (15, 30, 60)},
        )
    gaps = pd.Series(np.diff(seconds))
    usual, finest = int(gaps.mode().min()), int(gaps.min())
    # Missing rows make longer gaps, so the finest stands if it is a usual length and fits them all.
    step = (
        finest if finest in (900, 1800, 3600) and usual <= 4 * finest and len(gaps) < 12 else usual
    )
    phases = (table["second"] % step).astype("int64")
    if step % 60 or (phases != phases.mode().iloc[0]).any():
        row = (
            int(table["row"][phases != phases.mode().iloc[0]].min())
            if step % 60 == 0
            else int(table["row"].min())
        )
        raise PlanError(
            f"row {row:,}: its time does not fit the other rows' intervals of {step / 60:g} minutes"
        )
    if step >= moments.DAY_SECONDS:
        raise PlanError("there is one row a day; staffing needs the calls by time of day")
    return step // 60
