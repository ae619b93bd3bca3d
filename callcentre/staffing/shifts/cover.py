"""The cheapest shifts that put enough people in each interval: an integer program, on HiGHS.

A start has one variable for its people, and one for each time at which each of its breaks can
begin. So breaks add to the program's size, and do not multiply it.
"""

import math
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from itertools import pairwise
from typing import Any, NamedTuple

import highspy
import numpy as np
from scipy.sparse import csc_array

from callcentre.plan import PlanError, Problem
from callcentre.plan.shifts import Break, Shift
from callcentre.queueing.walk import Stopped
from callcentre.staffing.allowance import Allowance
from callcentre.staffing.shifts.rota import Rota, Whole
from callcentre.staffing.shifts.rules import Rules, Start

MAX_ENTRIES = 3_000_000
# Most covers are proven at the first node. The rest are within a shift or two by then, and a limit
# on nodes, unlike one on time, gives the same answer on every machine.
MAX_NODES = 200


class Covered(NamedTuple):
    rota: Rota
    bound: float  # no cover of the same people costs less


class _Choice(NamedTuple):
    start: Start
    column: int
    break_columns: list[range]


class Cover:
    def __init__(self, rules: Rules, allowance: Allowance) -> None:
        self._hours, self._allowance = rules.hours, allowance
        self._costs: list[float] = []
        self._entries: list[tuple[int, int, int]] = []  # row, column and factor
        self._limits = [(0.0, math.inf)] * self._hours.count  # the first rows are the intervals'
        self._choices = [self._add_start(start) for start in rules.starts]
        self._add_head_counts()
        rows, columns, factors = np.array(self._entries, dtype=int).reshape(-1, 3).T
        shape = len(self._limits), len(self._costs)
        self._matrix = csc_array((factors.astype(float), (rows, columns)), shape)

    def cheapest(
        self, fewest: Whole, most: Whole, demands: Sequence[Mapping[int, int]] = ()
    ) -> Covered | None:
        """None if there is no cover. Raises `Stopped` if none was found in the time.

        A demand has agents by interval, and is met by reaching any one of them.
        """
        solver = self._solver(self._costs, fewest, most)
        self._add_demands(solver, fewest, demands)
        values = self._solve(solver)
        return None if values is None else Covered(self._rota(values), self._bound(solver))

    def with_fewest_people(self, rota: Rota) -> Rota:
        """The same agents at no more cost. Two half-timers often tie with one full-timer."""
        heads = np.zeros(len(self._costs))
        heads[[choice.column for choice in self._choices]] = 1
        most = self._hours.people_for(np.add(rota.agents, 1)) - 1
        solver = self._solver(heads, self._hours.people_for(rota.agents), most)
        scale = max(max(self._costs, default=0), 1e-9)
        columns = np.arange(len(heads), dtype=np.int32)
        limit = rota.cost / scale + 1e-7
        solver.addRow(-math.inf, limit, len(heads), columns, np.array(self._costs) / scale)
        values = self._solve(solver)
        found = rota if values is None else self._rota(values)
        return found if found.cost <= rota.cost * (1 + 1e-12) else rota

    def shortfall(self, fewest: Whole, most: Whole) -> Whole:
        """The people missing in each interval, or too many if negative, at the best attempt."""
        count = self._hours.count
        solver = self._solver(np.zeros(len(self._costs)), fewest, most)
        for factor in (1.0, -1.0):
            for row in range(count):
                # Too many is blamed only where too few will not explain it.
                solver.addCol(1 if factor > 0 else 1e4, 0, math.inf, 1, [row], [factor])
        values = self._solve(solver)
        assert values is not None
        return values[-2 * count : -count] - values[-count:]

    def _add_column(self, cost: float, intervals: Whole, factor: int) -> int:
        self._entries += [(row, len(self._costs), factor) for row in intervals.tolist()]
        if len(self._entries) > MAX_ENTRIES:
            cause = "they allow too many shifts to search; use longer steps, or fewer types"
            raise PlanError(Problem(cause, "shift_rules"))
        self._costs.append(cost)
        return len(self._costs) - 1

    def _add_row(self, factors: dict[int, int], least: float, most: float) -> None:
        self._entries += [(len(self._limits), *entry) for entry in factors.items()]
        self._limits.append((least, most))

    def _add_start(self, start: Start) -> _Choice:
        hours, kind = self._hours, start.kind
        self._allowance.report()
        begins = start.first * hours.plan.interval_minutes
        span = begins, begins + kind.minutes
        column = self._add_column(hours.pay(*span, kind.pay_per_hour), hours.filled(*span), 1)
        break_columns = []
        for rule, window in zip(kind.breaks, start.breaks, strict=True):
            for offset in window:
                leaves = begins + offset * hours.plan.interval_minutes
                span = leaves, leaves + rule.minutes
                saved = 0 if rule.is_paid else hours.pay(*span, kind.pay_per_hour)
                self._add_column(-saved, hours.touched(*span), -1)
            break_columns.append(range(len(self._costs) - len(window), len(self._costs)))
            self._add_row(dict.fromkeys(break_columns[-1], 1) | {column: -1}, 0, 0)

        # Where windows overlap, no more people begin a break than have ended the one before.
        laid = zip(kind.breaks, start.breaks, break_columns, strict=True)
        for (rule, window, columns), (_, next_window, next_columns) in pairwise(laid):
            taken = hours.holding(rule.minutes)
            for position, offset in enumerate(next_window):
                if offset < window[-1] + taken:
                    ended = [c for c, o in zip(columns, window, strict=True) if o + taken <= offset]
                    begun = dict.fromkeys(next_columns[: position + 1], -1)
                    self._add_row(dict.fromkeys(ended, 1) | begun, 0, math.inf)
        return _Choice(start, column, break_columns)

    def _add_head_counts(self) -> None:
        columns = defaultdict(list)
        for start, column, _ in self._choices:
            columns[start.kind, start.day].append(column)
        for (kind, _), own in columns.items():
            if kind.min_people or kind.max_people is not None:
                most = math.inf if kind.max_people is None else kind.max_people
                self._add_row(dict.fromkeys(own, 1), kind.min_people, most)

    def _add_demands(
        self, solver: Any, fewest: Whole, demands: Sequence[Mapping[int, int]]
    ) -> None:
        """An interval's row gets a ladder of yes-or-no steps up from its fewest people."""
        steps, reached, last = {}, fewest.copy(), dict[int, int]()
        for index, agents in sorted({pair for demand in demands for pair in demand.items()}):
            people = self._hours.people_for([agents] * len(fewest))[index]
            column = steps[index, agents] = solver.getNumCol()
            solver.addCol(0, 0, 1, 1, [index], [float(reached[index] - people)])
            solver.changeColIntegrality(column, highspy.HighsVarType.kInteger)
            if index in last:
                solver.addRow(0, 1, 2, [last[index], column], [1.0, -1.0])
            reached[index], last[index] = people, column
        for demand in demands:
            columns = [steps[pair] for pair in demand.items()]
            solver.addRow(1, math.inf, len(columns), columns, np.ones(len(columns)))

    def _solver(self, costs: Any, fewest: Whole, most: Whole) -> Any:
        program, limits = highspy.HighsLp(), np.array(self._limits)
        limits[: len(fewest)] = np.column_stack([fewest, most])
        program.num_row_, program.num_col_ = self._matrix.shape
        self._scale = float(np.abs(costs).max(initial=0)) or 1.0  # pay may be in any currency
        program.col_cost_ = np.asarray(costs) / self._scale
        program.col_lower_, program.col_upper_ = np.zeros(len(costs)), np.full(len(costs), np.inf)
        program.row_lower_, program.row_upper_ = limits.T.copy()
        program.integrality_ = [highspy.HighsVarType.kInteger] * len(costs)
        program.a_matrix_.start_, program.a_matrix_.index_ = (
            self._matrix.indptr,
            self._matrix.indices,
        )
        program.a_matrix_.value_ = self._matrix.data
        solver = highspy.Highs()
        for option, value in {"output_flag": False, "threads": 1, "mip_rel_gap": 0.0}.items():
            solver.setOptionValue(option, value)
        solver.passModel(program)
        return solver

    def _solve(self, solver: Any) -> Whole | None:
        """The first cover is needed however long it takes, so time stops only its improvement."""
        allowance = self._allowance

        def watch(event: Any) -> None:
            has_cover = event.data_out.mip_primal_bound < math.inf
            try:
                allowance.check() if has_cover else allowance.check_grace()
                if has_cover and event.data_out.mip_node_count > MAX_NODES:
                    event.interrupt()
            except Stopped:
                event.interrupt()

        if not solver.getNumCol():
            is_met = max(solver.getLp().row_lower_) <= 0
            return np.zeros(0, dtype=int) if is_met else None
        solver.cbMipInterrupt.subscribe(watch)
        solver.run()
        if solver.getInfo().primal_solution_status == highspy.kSolutionStatusFeasible:
            return np.asarray(np.rint(solver.getSolution().col_value).astype(int))
        if solver.getModelStatus() == highspy.HighsModelStatus.kInterrupt:
            raise Stopped
        return None

    def _bound(self, solver: Any) -> float:
        return (
            max(float(solver.getInfo().mip_dual_bound), 0.0) * self._scale if self._costs else 0.0
        )

    def _rota(self, values: Whole) -> Rota:
        shifts = [shift for choice in self._choices for shift in self._shifts(choice, values)]
        shifts.sort(key=lambda shift: (shift.from_minute, -shift.to_minute))
        return Rota(self._hours, tuple(shifts))

    def _shifts(self, choice: _Choice, values: Whole) -> Iterator[Shift]:
        """Whoever takes one break first takes the next first too, which keeps them in order."""
        (kind, first, windows, _), length = choice.start, self._hours.plan.interval_minutes
        if not (people := int(values[choice.column])):
            return
        offsets = [
            np.repeat(window, values[columns]).tolist()
            for window, columns in zip(windows, choice.break_columns, strict=True)
        ]
        groups = Counter(zip(*offsets, strict=True)) if offsets else {(): people}
        for pattern, count in groups.items():
            breaks = (
                Break(
                    from_minute=(first + offset) * length,
                    to_minute=(first + offset + self._hours.holding(rule.minutes)) * length,
                    is_paid=rule.is_paid,
                )
                for rule, offset in zip(kind.breaks, pattern, strict=True)
            )
            yield Shift(
                name=kind.name,
                from_minute=first * length,
                to_minute=max(
                    first * length + kind.minutes,
                    (first + self._hours.holding(kind.minutes)) * length,
                ),
                people=count,
                breaks=tuple(breaks),
                pay_per_hour=kind.pay_per_hour,
            )
