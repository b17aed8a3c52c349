"""Items that go into each other: what their lots take, what those cost, and the lots that a rule gives level by level.

Source: derived here.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ....arrays import Floats, Indexes
from ...bill import Bill
from .. import rules, solve
from ..problem import Problem

# Gives the lots of a problem's items in single units, with NaN for an item that can have none.
Rule = Callable[[Problem], Floats]


@dataclass(frozen=True)
class Chain:
    """Tables are items by periods, in single units."""

    # Its units are for one good unit of the parent.
    bill: Bill
    # By item: how many periods before its own a lot takes its components. None is taken before the first period.
    lead_periods: Indexes
    own_demand: Floats
    # The problem of some items under this whole demand for them, with their stock, open orders and limits.
    problem_under: Callable[[Indexes, Floats], Problem]

    @cached_property
    def every_item(self) -> Indexes:
        """The indexes of all the items."""
        return np.arange(self.bill.count)

    def demand(self, make: Floats) -> Floats:
        """Each item's own demand, plus what these lots take of it."""
        return self.own_demand + self.bill.taken_by(started(make, self.lead_periods))

    def problem(self, make: Floats) -> Problem:
        """Every item's problem, under the demand that these lots give."""
        return self.problem_under(self.every_item, self.demand(make))

    def costs(self, make: Floats) -> Floats:
        """By item, the present cost of its set-ups and of carrying its stock. Infinite if its lots break a limit."""
        problem = self.problem(make)
        lots = np.where(problem.is_packed, np.round(make / problem.unit), make)
        return np.where(problem.is_obeyed_by(lots), stock_costs(problem, make), np.inf)

    def follow(self, rule: Rule) -> Floats:
        """The lots that the rule gives each level in turn, from the finished products down."""
        make = np.zeros(self.own_demand.shape)
        for rows in self.bill.by_level:
            make[rows] = rule(self.problem_under(rows, self.demand(np.nan_to_num(make))[rows]))
        return make


def started(make: Floats, lead_periods: Indexes) -> Floats:
    """These lots, each moved to the period in which its run starts."""
    if not lead_periods.any():
        return make
    moved, (items, periods) = np.zeros(make.shape), np.nonzero(make)
    np.add.at(moved, (items, np.maximum(periods - lead_periods[items], 0)), make[items, periods])
    return moved


def stock_costs(problem: Problem, make: Floats) -> Floats:
    """By item, the present cost of these lots' set-ups, and of carrying the stock that they leave."""
    return (np.where(make > 0, problem.setup, 0) + problem.carry / problem.unit * problem.stock(make)).sum(axis=1)


def each_at_its_best(problem: Problem) -> Floats:
    """The rule that gives each item its own cheapest lots."""
    return solve(problem).make


def lot_for_lot(problem: Problem) -> Floats:
    """The rule that makes only what each period needs."""
    return rules.lot_for_lot(problem) * problem.unit
