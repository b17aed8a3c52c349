"""One line's items, in the terms that its solvers take.

    need       the least that must have been made by each period; a level is all that has been made by then
    carry      the present cost of a level that is one unit higher in one period
    setup      the present cost of a set-up in each period
    overload   the time that the lots of a period take, beyond the time that the line is open

Source: derived here.
"""

from typing import NamedTuple

import numpy as np

from ...fields import Numbers
from ..problem import Problem

# An overload of less than this share of a period is rounding.
NO_OVERLOAD = 1e-9


class Line(NamedTuple):
    """The items of one line, with the time that they take and the time that the line is open.

    Lots are in the problem's units. Times are shares of the line's longest period, so they are all near 1.
    """

    problem: Problem
    # Columns: the time that one unit takes, and one set-up.
    unit_time: Numbers
    setup_time: Numbers
    # The time that the line is open in each period.
    open_time: Numbers

    def times(self, lots: Numbers) -> Numbers:
        """Items by periods: the time that each lot takes."""
        return self.unit_time * lots + np.where(lots > 0, self.setup_time, 0)

    def overload(self, lots: Numbers) -> Numbers:
        """The time that is missing in each period."""
        missing = self.times(lots).sum(axis=0) - self.open_time
        return np.where(missing > NO_OVERLOAD, missing, 0)

    def unit_costs(self) -> Numbers:
        """Items by periods: the cost of making one unit then, and keeping it to the end."""
        return np.cumsum(self.problem.carry[:, ::-1], axis=1)[:, ::-1]

    def costs(self, lots: Numbers) -> Numbers:
        """Each item's cost of set-ups and of making early. No schedule changes the rest of its cost."""
        problem = self.problem
        setups = np.where(lots > 0, problem.setup, 0)
        return (setups + problem.carry * (np.cumsum(lots, axis=1) - problem.need)).sum(axis=1)

    def typical_cost(self) -> float:
        """The usual cost of an item in a period. Costs are divided by it for HiGHS, whose tolerances are absolute."""
        problem = self.problem
        mean_need = problem.need[:, -1:] / problem.need.shape[1]
        return float((problem.setup + np.abs(problem.carry) * mean_need).mean()) or 1.0

    def overload_price(self) -> float:
        """A price for a whole period's overload that is far above what avoiding it costs."""
        return 1000 * self.typical_cost() * len(self.unit_time)

    def without_costs(self) -> "Line":
        """The same line, for questions about overload alone."""
        nothing = np.zeros(self.problem.need.shape)
        return self._replace(problem=self.problem._replace(setup=nothing, carry=nothing))

    def without_packs(self) -> "Line":
        """The same line if lots could be parts of packs. Needs stay whole packs, so its bounds are near and true."""
        return self._replace(problem=self.problem._replace(is_packed=np.zeros_like(self.problem.is_packed)))

    def part(self, items: Numbers, lots: Numbers) -> "Line":
        """Some of the items, in the time that the others' lots leave. That time may be negative."""
        others = np.delete(self.times(lots), items, axis=0).sum(axis=0)
        return Line(self.problem.rows(items), self.unit_time[items], self.setup_time[items], self.open_time - others)

    def is_better(self, lots: Numbers, than: Numbers) -> bool:
        """Whether `lots` has less overload than `than`, or the same overload at a lower cost."""
        ours, theirs = self.overload(lots).sum(), self.overload(than).sum()
        if abs(ours - theirs) > NO_OVERLOAD:
            return bool(ours < theirs)
        return bool(self.costs(lots).sum() < self.costs(than).sum() - 1e-9 * self.typical_cost())
