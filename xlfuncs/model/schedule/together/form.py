"""One line's schedule as a mixed-integer programme in plant-location form, and the lots that its answer stands for.

A share is the part of one period's need that is made in a given period, at or before it. Holding each share below its
set-up gives a far tighter bound than holding each lot below a large number.

    need      the least that must have been made by each period; a level is all that has been made by then
    ceiling   the highest level that the shelf life allows

Source: the plant-location form is the usual tight one for lot sizing. The limits and overloads are derived here.
"""

from typing import NamedTuple

import numpy as np

from ...fields import Mask, Numbers
from .highs import Model
from .line import Line

# Values from HiGHS that differ by less than this share of an item's whole need are the same.
_NOISE = 1e-10


class Choices(NamedTuple):
    """What a solve may decide."""

    # Items by periods: the set-ups that must be made, and those that may be, which include them.
    forced: Mask
    allowed: Mask
    # Items by the period made by the period needed.
    shares: Mask
    # Items by periods: the lots of items with packs, or NaN where they are to be decided.
    packs: Numbers

    @classmethod
    def every(cls, line: Line) -> "Choices":
        """The choices that leave every set-up, share and number of packs open."""
        count, periods = line.problem.need.shape
        allowed = np.ones((count, periods), bool)
        return cls(~allowed, allowed, np.ones((count, periods, periods), bool), np.full(allowed.shape, np.nan))


class Goal(NamedTuple):
    """The least cost, with at most this much overload in all, and at this price for it."""

    most_overload: float = 0.0
    overload_price: float = 0.0
    # Schedules that cost more, with their overload, are of no interest.
    cutoff: float = np.inf


class Outcome(NamedTuple):
    """The lots that a solve found, or None, and a cost that no schedule among its choices can beat."""

    lots: Numbers | None
    bound: float


def best_lots(line: Line, choices: Choices, goal: Goal, nodes: int, gap: float) -> Outcome:
    """The cheapest lots that HiGHS finds among the choices, within so many nodes or the share `gap` of the best.

    They obey every item's limits. Their overload is for the caller to measure.
    """
    form = _Form(line, choices, goal)
    # Under a cutoff, finding nothing is the usual outcome, and is never reported as a proof.
    values, bound = form.model.solve(nodes, gap, confirm_infeasible=goal.cutoff == np.inf)
    bound *= line.typical_cost()
    if values is None:
        return Outcome(None, bound)
    if not form.model.has_whole_numbers():
        return Outcome(_cleaned(line, form.lots(values)), bound)
    # HiGHS lets a set-up of 1e-6 pass for none. With the whole numbers fixed, what is left is an LP with clean corners.
    setups = values[form.setups] > 0.5
    priced = Goal(np.inf, max(goal.overload_price, line.overload_price()))
    fixed = _Form(line, Choices(setups, setups, choices.shares, np.round(form.lots(values))), priced)
    values, _ = fixed.model.solve(nodes, gap)
    return Outcome(None if values is None else _cleaned(line, fixed.lots(values)), bound)


def quick_bound(line: Line, overload_price: float) -> float:
    """A bound on the cost of any schedule plus the price of its overload."""
    # Whole packs would take four times as long, for much the same bound.
    form = _Form(line.without_packs(), Choices.every(line), Goal(np.inf, overload_price))
    return form.model.quick_bound() * line.typical_cost()


def shares_of(line: Line, lots: Numbers) -> Mask:
    """The shares that these lots use, if the oldest stock goes first."""
    need, level = line.problem.need, np.cumsum(lots, axis=1)
    need_before = need - np.diff(need, axis=1, prepend=0)
    overlaps = (level[:, :, None] > need_before[:, None, :]) & ((level - lots)[:, :, None] < need[:, None, :])
    return overlaps & (lots > 0)[:, :, None]


class _LotColumns(NamedTuple):
    """The model's columns that add to a lot: for each, whose lot it is, and what a value of 1 makes and costs."""

    column: Numbers
    item: Numbers
    period: Numbers
    units: Numbers
    cost: Numbers


class _Form:
    """The programme for one line, one set of choices and one goal."""

    def __init__(self, line: Line, choices: Choices, goal: Goal) -> None:
        self.model, self._line, self._choices = Model(), line, choices
        problem, scale = line.problem, line.typical_cost()
        self._ceiling = np.broadcast_to(problem.ceiling, problem.need.shape)
        is_free = choices.allowed & ~choices.forced
        self.setups = self.model.columns(problem.setup / scale, choices.forced, choices.allowed, is_free)
        parts = zip(self._shares(), self._surpluses(), strict=True)
        self._parts = _LotColumns._make(map(np.concatenate, parts))
        self._limit_lots()
        self._count_lots()
        overloads = self._limit_time(goal)
        if np.isfinite(goal.cutoff):
            row = self.model.rows(-np.inf, goal.cutoff / scale)
            self.model.add(row, self._parts.column, self._parts.cost)
            self.model.add(row, self.setups, problem.setup / scale)
            self.model.add(row, overloads, goal.overload_price / scale)

    def lots(self, values: Numbers) -> Numbers:
        """Items by periods: the lots that these values of the columns stand for."""
        lots = np.zeros(self.setups.shape)
        np.add.at(lots, (self._parts.item, self._parts.period), self._parts.units * values[self._parts.column])
        return lots

    def _shares(self) -> _LotColumns:
        """Adds a column for each share that may be used, and the rows that make each need's shares add up to 1."""
        line, choices, model = self._line, self._choices, self.model
        due = np.diff(line.problem.need, axis=1, prepend=0)
        is_fresh = self._ceiling[:, :, None] > (line.problem.need - due)[:, None, :]
        item, made, needed = np.nonzero(
            np.triu(choices.shares) & choices.allowed[:, :, None] & (due > 0)[:, None, :] & is_fresh
        )
        units, unit_costs = due[item, needed], line.unit_costs()
        costs = units * (unit_costs[item, made] - unit_costs[item, needed]) / line.typical_cost()
        shares = model.columns(costs, 0, 1)
        model.add(self._rows_where(due > 0, 1, 1)[item, needed], shares, 1)
        self._hold_below_setups(shares, item, made)
        return _LotColumns(shares, item, made, units, costs)

    def _surpluses(self) -> _LotColumns:
        """Adds a column for what a minimum lot makes beyond all need. That is never more than one minimum lot."""
        line = self._line
        item, made = np.nonzero(self._choices.allowed & (line.problem.low > 0))
        units = line.problem.low[item, 0]
        costs = units * line.unit_costs()[item, made] / line.typical_cost()
        surpluses = self.model.columns(costs, 0, 1)
        self._hold_below_setups(surpluses, item, made)
        return _LotColumns(surpluses, item, made, units, costs)

    def _hold_below_setups(self, columns: Numbers, item: Numbers, period: Numbers) -> None:
        rows = self._rows_where(~self._choices.forced[item, period], -np.inf, 0)
        self.model.add(rows, columns, 1)
        self.model.add(rows, self.setups[item, period], -1)

    def _limit_lots(self) -> None:
        """Adds the rows that keep a lot between its minimum and its maximum, wherever it has a set-up."""
        problem, allowed = self._line.problem, self._choices.allowed
        largest = np.zeros(allowed.shape)
        np.add.at(largest, (self._parts.item, self._parts.period), self._parts.units)
        for size, binds, low, high in (
            (problem.low, allowed & (problem.low > 0), 0, np.inf),
            (problem.high, largest > problem.high, -np.inf, 0),
        ):
            rows = self._rows_where(binds, low, high)
            self._add_lots(rows, 1 / np.where(size > 0, size, 1))
            self.model.add(rows, self.setups, np.where(size > 0, -1, 0))

    def _count_lots(self) -> None:
        """Gives a lot a column of its own where it must be whole packs, or where levels have a ceiling."""
        problem, model = self._line.problem, self.model
        has_ceiling = self._ceiling < problem.need[:, -1:] + problem.low
        is_counted = self._choices.allowed & (problem.is_packed | has_ceiling.any(axis=1, keepdims=True))
        item, period = np.nonzero(is_counted)
        is_packed = problem.is_packed[item, 0]
        count = self._choices.packs[item, period]
        is_fixed = is_packed & ~np.isnan(count)
        lots = model.columns(0, np.where(is_fixed, count, 0), np.where(is_fixed, count, np.inf), is_packed & ~is_fixed)
        mean_need = problem.need[:, -1:] / problem.need.shape[1]
        size = np.where(problem.is_packed | (mean_need == 0), 1, mean_need)
        rows = self._rows_where(is_counted, 0, 0)
        self._add_lots(rows, 1 / size)
        model.add(rows[item, period], lots, -1)
        levels = self._rows_where(has_ceiling, -np.inf, (self._ceiling / size)[has_ceiling])
        model.add(levels[item], lots[:, None], np.arange(levels.shape[1]) >= period[:, None])

    def _limit_time(self, goal: Goal) -> Numbers:
        """Adds the rows that keep each period within its open time plus its overload. Returns the overload columns."""
        line, model = self._line, self.model
        rows = model.rows(-np.inf, line.open_time)
        self._add_lots(np.broadcast_to(rows, self.setups.shape), line.unit_time)
        model.add(rows, self.setups, line.setup_time)
        overloads = model.columns(np.full(len(rows), goal.overload_price / line.typical_cost()), 0, goal.most_overload)
        model.add(rows, overloads, -1)
        model.add(model.rows(-np.inf, goal.most_overload), overloads, 1)
        return overloads

    def _rows_where(self, wanted: Mask, low: Numbers, high: Numbers) -> Numbers:
        """The numbers of new rows, and -1 where none is wanted."""
        rows = np.full(wanted.shape, -1)
        rows[wanted] = self.model.rows(np.full(wanted.sum(), low), high)
        return rows

    def _add_lots(self, rows: Numbers, weight: Numbers) -> None:
        """Adds each lot to its row, times its item's weight."""
        self.model.add(
            rows[self._parts.item, self._parts.period],
            self._parts.column,
            self._parts.units * weight[self._parts.item, 0],
        )


def _cleaned(line: Line, lots: Numbers) -> Numbers | None:
    """The lots without the solver's noise, or None if they break a limit."""
    problem = line.problem
    noise = _NOISE * (problem.need[:, -1:] + problem.low)
    lots = np.where(lots > noise, np.clip(lots, problem.low, problem.high), 0)
    is_whole = problem.is_packed | (np.abs(lots - np.round(lots)) < noise / 1e4)
    lots = np.where(is_whole, np.round(lots), lots)
    # What is still short is added to the lot before it.
    last = np.maximum.accumulate(np.where(lots > 0, np.arange(lots.shape[1]), 0), axis=1)
    short = problem.need - np.cumsum(lots, axis=1)
    for item, period in np.argwhere((short > noise / 1e3) & ~problem.is_packed).tolist():
        source = last[item, period]
        if lots[item, source] > 0:
            lots[item, source] += max(problem.need[item, period] - lots[item, : period + 1].sum(), 0)
    return lots if problem.is_obeyed_by(lots).all() else None
