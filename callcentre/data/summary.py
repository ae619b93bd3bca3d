"""What a file holds, so that a user can check it against their own totals."""

from typing import Any

import pandas as pd

from callcentre import wording
from callcentre.data.moments import day_name
from callcentre.data.traffic import Traffic
from callcentre.data.vocabulary import ROLES

_WORDS = {
    "calls": "calls",
    "answered": "answered",
    "abandoned": "hung up",
    "blocked": "blocked",
    "agent_intervals": "agent-intervals",
}


def _totals(table: pd.DataFrame) -> dict[str, float]:
    table = table.rename(columns={"agents": "agent_intervals"})
    totals = {key: round(float(table[key].sum()), 6) for key in _WORDS if key in table}
    if "handled" in table and table["handled"].sum() > 0:
        totals["handle_seconds"] = float(table["work_seconds"].sum() / table["handled"].sum())
    return totals


def summarise(traffic: Traffic) -> dict[str, Any]:
    """Strict JSON data."""
    table, titles = traffic.table, traffic.layout.header.titles
    by_day = table.groupby(traffic.local_starts.dt.date) if traffic.is_dated else []
    total = _totals(table)
    if traffic.callers and traffic.callers.patience_seconds:
        total["patience_seconds"] = traffic.callers.patience_seconds
    return {
        "rows": traffic.num_rows,
        "interval_minutes": traffic.interval_minutes,
        "columns": {role: titles[position] for role, position in traffic.layout.columns.items()},
        "total": total,
        "days": {day_name(day): _totals(rows) for day, rows in by_day},
        "queues": {name: _totals(rows) for name, rows in table.groupby("queue") if name},
    }


def in_words(totals: dict[str, float]) -> str:
    parts = [
        f"{wording.number(totals[key])} {words}" for key, words in _WORDS.items() if key in totals
    ]
    for key, words in (("handle_seconds", "handle time"), ("patience_seconds", "patience")):
        if key in totals:
            parts.append(f"{words} {totals[key]:,.1f} s")
    return ", ".join(parts)


def whole_file(summary: dict[str, Any]) -> str:
    days = f" over {wording.count(len(summary['days']), 'day')}" if summary["days"] else ""
    return f"{wording.count(summary['rows'], 'row')}{days}: {in_words(summary['total'])}."


def columns_in_words(summary: dict[str, Any]) -> str:
    return (
        "; ".join(f"{ROLES[role]} from “{title}”" for role, title in summary["columns"].items())
        + "."
    )
