"""Results as plain text, for the command line."""

from collections.abc import Sequence

from callcentre import wording
from callcentre.queueing.results import Evaluation
from callcentre.queueing.targets import interval_share
from callcentre.staffing.optimiser import Optimisation
from callcentre.stress.comparison import Comparison
from callcentre.stress.scenarios import describe
from callcentre.wording import percent


def evaluation(result: Evaluation) -> str:
    return _paragraphs(result.plan.name, wording.verdict(result), *_day(result), *result.notes)


def optimisation(result: Optimisation) -> str:
    day = result.evaluation
    method = "Best found: the fewest agents for each interval in turn."
    return _paragraphs(
        day.plan.name, f"{method}\n{wording.verdict(day)}", *_day(day), *result.notes
    )


def comparison(result: Comparison) -> str:
    plan, share = result.plan, interval_share(result.plan.target)
    header = ["Option", "Cost", "Worst interval", "Whole day", "Worst instant", "Hang up", "Result"]
    blocks = []
    for scenario, outcomes in zip(
        result.scenarios, zip(*result.outcomes, strict=True), strict=True
    ):
        rows = [
            [
                option.name,
                wording.money(option.cost, plan.currency),
                wording.level(outcome.interval_min, share),
                wording.level(outcome.whole_day, plan.target.share),
                wording.level(outcome.instant_min, share),
                percent(outcome.abandon_share),
                f"{'Passes' if outcome.passes else 'Misses'}. {outcome.note}".rstrip(". "),
            ]
            for option, outcome in zip(result.options, outcomes, strict=True)
        ]
        blocks.append(f"{scenario.name}. {describe(plan, scenario)}.\n{_table(header, rows)}")
    return _paragraphs(plan.name, result.recommendation, *blocks)


def _day(result: Evaluation) -> tuple[str, str]:
    plan, total, clock = result.plan, result.total, result.plan.clock
    header = ["Start", "Calls", "Agents", "Service level", "Erlang C says", "Hang up", "Blocked"]
    header += ["Speed of answer", "Occupancy", "Recovery", "Target"]
    rows = [
        [
            clock.interval_label(index),
            wording.number(interval.calls),
            f"{interval.agents:,}",
            wording.level(interval.service_level, interval_share(plan.target)),
            percent(interval.erlang_c_service_level),
            percent(interval.abandon_share),
            percent(interval.blocked_share),
            wording.seconds(interval.asa_seconds),
            percent(interval.occupancy),
            wording.recovery(interval),
            wording.status(interval),
        ]
        for index, interval in enumerate(result.intervals)
    ]
    summary = (
        f"In all: {wording.number(total.calls)} calls, service level "
        f"{wording.level(total.service_level, plan.target.share)}, "
        f"{percent(total.abandon_share)} hang up, {percent(total.blocked_share)} blocked, "
        f"speed of answer {wording.seconds(total.asa_seconds)}.\n"
        f"{wording.number(total.paid_hours)} paid hours cost "
        f"{wording.money(result.cost, plan.currency)}."
    )
    return _table(header, rows), summary


def _table(header: Sequence[str], rows: Sequence[Sequence[str]]) -> str:
    """The first and last columns are words, set left; the others are figures, set right."""
    widths = [max(map(len, column)) for column in zip(header, *rows, strict=True)]
    lines = []
    for first, *figures, last in (header, *rows):
        aligned = (figure.rjust(width) for figure, width in zip(figures, widths[1:], strict=False))
        lines.append("  ".join((first.ljust(widths[0]), *aligned, last)))
    return "\n".join(lines)


def _paragraphs(*paragraphs: str) -> str:
    return "\n\n".join(paragraphs)
