"""The rows under a header, as times and numbers. Each distinct text is read only once."""

import re
from collections.abc import Callable
from typing import Any

import numpy as np
import pandas as pd

from callcentre import wording
from callcentre.data import moments
from callcentre.data.cells import CellReader, is_number, reads_two_ways
from callcentre.data.choices import Choices, Question
from callcentre.data.layout import Layout
from callcentre.data.sheets import Texts
from callcentre.data.vocabulary import is_total, plain, role_and_unit
from callcentre.plan import PlanError
from callcentre.plan.errors import quote
from callcentre.queueing.compiled import Floats

NO_VALUE = ("", "-", "–", "—", "--")
_UNIT_SECONDS = {"seconds": 1, "minutes": 60, "milliseconds": 1e-3, "days": 86_400}
_EPOCH = np.datetime64("1970-01-01")
_ROWS_LISTED = 8
_LEAST_LIKELY_SECONDS = 20


def mapped(texts: Texts, read: Callable[[str], Any], dtype: Any = float) -> Any:
    codes, distinct = pd.factorize(texts)
    return np.array([read(text.strip()) for text in distinct], dtype=dtype)[codes]


class Rows:
    """Leaves out blank, total and heading rows, and says so in `notes`."""

    def __init__(self, layout: Layout, choices: Choices) -> None:
        self.layout, self.choices, self.notes = layout, choices, list(layout.notes)
        header, columns = layout.header, layout.columns
        whole = header.sheet.read(sorted({0, *columns.values(), *layout.day_columns}))
        self._texts = {position: texts[header.row + 1 :] for position, texts in whole.items()}
        self.numbers = np.arange(len(self._texts[0])) + header.row + 2
        self._reader = CellReader()
        self._keep_timed_rows()
        if not len(self.numbers):
            raise PlanError("there are no rows with a time under the header")
        self._settle_decimal_mark()

    def texts(self, role: str) -> Texts:
        return self._texts[self.layout.columns[role]]

    def counts(self, position: int) -> Floats:
        return self._parsed(position, self._reader.number)

    def shares(self, position: int) -> Floats:
        """Fractions, as a workbook stores them, unless they have a sign or are past 1."""
        values = self._parsed(position, lambda text: self._reader.number(text.removesuffix("%")))
        has_sign = mapped(self._texts[position], lambda text: text.endswith("%"), bool)
        return np.asarray(np.where(has_sign | (values >= 1).any(), values / 100, values).round(14))

    def seconds(self, position: int, unit: str = "") -> tuple[Floats, str]:
        """A column of durations, and the unit of its plain numbers. `unit` is a sister column's."""
        texts, title = self._texts[position], self.layout.header.titles[position]
        values = self._parsed(position, lambda text: self._reader.seconds(re.sub("^:", "0:", text)))
        is_plain = mapped(texts, lambda text: ":" not in text, bool)
        unit = role_and_unit(title)[1] or self.choices.duration_unit or unit
        if not is_plain.all():
            timed = values[~is_plain & (values > 0)]
            # Excel takes a typed 3:05 for three hours and five minutes.
            if (
                len(timed)
                and np.median(timed) >= 3600
                and not (timed % 60).any()
                and "total" not in plain(title)
            ):
                answers = {"minutes": "minutes and seconds", "seconds": "hours and minutes"}
                if self.choices.duration_unit not in answers:
                    example = quote(texts[~is_plain & (values > 0)][0])
                    raise Question(
                        f"What is {example} in {quote(title)}?", "duration_unit", answers
                    )
                values[~is_plain] /= 60 if self.choices.duration_unit == "minutes" else 1
        if len(bare := values[is_plain & (values > 0)]) and not unit:
            if np.median(bare) < _LEAST_LIKELY_SECONDS:
                answers = {
                    "seconds": "seconds",
                    "minutes": "minutes",
                    "days": "days, as Excel stores times",
                }
                text = f"{quote(title)} is typically {np.median(bare):.3g}. In what unit?"
                raise Question(text, "duration_unit", answers)
            unit = "seconds"
            self.notes.append(f"{quote(title)} was read as seconds.")
        values[is_plain] *= _UNIT_SECONDS.get(unit, 1)
        return values, unit

    def fault(self, row: int, position: int, cause: str) -> PlanError:
        title = quote(self.layout.header.titles[position])
        return PlanError(f"row {self.numbers[row]:,}, column {title}: {cause}")

    def _parsed(self, position: int, read: Callable[[str], float]) -> Floats:
        def value_of(text: str) -> float:
            try:
                if (value := np.nan if text in NO_VALUE else read(text)) < 0:
                    raise ValueError(f"{quote(text)} is negative")
                if value > 1e12:
                    raise ValueError(f"{quote(text)} is too large")
            except ValueError as error:
                row = mapped(self._texts[position], text.__eq__, bool).argmax()
                raise self.fault(row, position, str(error)) from None
            return value

        return np.asarray(mapped(self._texts[position], value_of))

    def _keep_timed_rows(self) -> None:
        columns, stamps = self.layout.columns, self.texts("time")
        codes, distinct = pd.factorize(stamps)
        parts = list(map(moments.split_stamp, distinct))
        dates, times = (np.array([part[i] for part in parts], dtype=object) for i in (0, 1))
        time_codes, times = pd.factorize(times)
        are_hours = not any(text.strip().isdecimal() and len(text.strip()) > 2 for text in times)
        read = [moments.time_of_day(text, are_hours) or (np.nan, None) for text in times]
        clock, offsets = np.array(read, dtype=float).reshape(-1, 2)[time_codes[codes]].T
        dates = dates[codes]
        if "date" in columns:
            own = mapped(
                self.texts("date"), lambda text: moments.split_stamp(text)[0] or text, object
            )
            dates = np.where(dates == "", own, dates)
        # A workbook gives midnight as a date alone.
        if (dates != "").any() and (untimed := np.isnan(clock)).any():
            is_date = mapped(stamps[untimed], lambda text: bool(moments.date_readings(text)), bool)
            rows = np.flatnonzero(untimed)[is_date]
            dates[rows], clock[rows] = stamps[rows], 0

        is_sum = np.zeros(len(clock), dtype=bool)
        for labels in (dates, *([self.texts("queue")] if "queue" in columns else [])):
            is_sum |= mapped(labels, is_total, bool)
        skipped = np.flatnonzero(np.isnan(clock) | is_sum)
        self._explain_skipped(skipped)
        keep = np.ones(len(clock), dtype=bool)
        keep[skipped] = False
        self._texts = {position: texts[keep] for position, texts in self._texts.items()}
        self.numbers, self.clock, self.offsets = self.numbers[keep], clock[keep], offsets[keep]
        self.days = self._days(dates[keep])

    def _explain_skipped(self, rows: Any) -> None:
        """A row with figures and no time is an error, unless it says that it is a total."""
        layout, reasons = self.layout, dict[str, list[int]]()
        figures = [p for role, p in layout.columns.items() if role not in ("date", "time", "queue")]
        for row in rows:
            cells = {position: texts[row].strip() for position, texts in self._texts.items()}
            if not any(cells.values()):
                reason = "blank"
            elif any(map(is_total, cells.values())):
                reason = "totals"
            elif not any(is_number(cells[p]) for p in (*figures, *layout.day_columns)):
                reason = "text with no figures"
            else:
                stamp = cells[layout.columns["time"]]
                cause = (
                    f"{quote(stamp)} is not a time" if stamp else "there are figures but no time"
                )
                raise self.fault(row, layout.columns["time"], cause)
            reasons.setdefault(reason, []).append(int(self.numbers[row]))
        for reason, numbers in reasons.items():
            listed = ", ".join(map(str, numbers[:_ROWS_LISTED])) + "…" * (
                len(numbers) > _ROWS_LISTED
            )
            self.notes.append(f"Skipped {wording.count(len(numbers), 'row')} ({reason}): {listed}.")

    def _days(self, texts: Texts) -> Floats | None:
        """Days since 1970, or None where the rows have no dates."""
        header, is_blank = self.layout.header, texts == ""
        if is_blank.all():
            if len(header.title_dates) != 1 or self.layout.day_columns:
                return None
            texts = np.full(len(texts), *header.title_dates, dtype=object)
            if not moments.date_readings(texts[0]):
                return None
            self.notes.append(f"The date, {texts[0]}, is from the lines above the header.")
        elif is_blank.any():
            texts = pd.Series(texts, dtype=object).mask(is_blank).ffill().fillna("").to_numpy()
            self.notes.append("Rows with no date took the date above them.")
        dates = moments.read_dates(
            (text.strip() for text in pd.unique(texts)), self.choices.date_order
        )
        days = mapped(texts, lambda text: day_number(dates[text]) if text in dates else np.nan)
        if np.isnan(days).any():
            row, columns = int(np.isnan(days).argmax()), self.layout.columns
            raise self.fault(
                row, columns.get("date", columns["time"]), f"{quote(texts[row])} is not a date"
            )
        return np.asarray(days)

    def _settle_decimal_mark(self) -> None:
        layout, reader = self.layout, self._reader
        figures = [
            p for r, p in layout.columns.items() if r not in ("date", "time", "queue", "outcome")
        ]
        cells = {
            t.strip() for p in (*figures, *layout.day_columns) for t in pd.unique(self._texts[p])
        }
        reader.learn_from(cells)
        if mark := self.choices.decimal_mark or layout.header.sheet.decimal_mark:
            reader.decimal_mark, reader.is_mark_certain = mark, True
        if not reader.is_mark_certain and (unclear := sorted(filter(reads_two_ways, cells))):
            answers = {
                mark: f"{CellReader(mark).number(unclear[0].rstrip('%')):g}" for mark in ".,"
            }
            raise Question(f"What number is {quote(unclear[0])}?", "decimal_mark", answers)


def day_number(date: Any) -> float:
    return float((np.datetime64(date) - _EPOCH).astype(int))
