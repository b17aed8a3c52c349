"""Items that bills join, with the parts of their costs and limits that no lots can change.

    level           all that has been made of an item up to a period, in single units
    carry           the present cost of one unit of an item's stock at the end of a period
    echelon carry   the cost of a level that is one unit higher: its carry, less that of the components that it uses up

Source: echelon stock is Clark and Scarf's idea.
"""

from functools import cached_property
from typing import Any

import numpy as np

from ....arrays import Floats, Indexes
from ...bill import Bill
from .chain import Chain, started


class Group:
    """Some items of a chain, with all that they go into and are made of. Tables are items by periods."""

    def __init__(self, whole: Chain, rows: Indexes, copies: int = 1) -> None:
        """With several `copies`, the items are there so many times over, one set after another."""
        bill, firsts = whole.bill.among(rows), len(rows) * np.arange(copies)[:, None]
        parents, components, rows = (
            (firsts + bill.parents).ravel(),
            (firsts + bill.components).ravel(),
            np.tile(rows, copies),
        )
        self.chain = Chain(
            Bill(len(rows), parents, components, np.tile(bill.units, copies)),
            whole.lead_periods[rows],
            whole.own_demand[rows],
            lambda some, demand: whole.problem_under(rows[some], demand),
        )
        self.bill = self.chain.bill
        self.count, self.periods = shape = self.chain.own_demand.shape
        # The problem if no parent were made.
        self.alone = self.chain.problem(np.zeros(shape))
        self.setup = self.alone.setup + np.zeros(shape)
        self.carry = self.alone.carry / self.alone.unit + np.zeros(shape)
        lead, period = self.chain.lead_periods[:, None], np.arange(self.periods)
        # The period in which a lot takes its components, and the last period whose lot has taken them by each period.
        self.starts, self.ends = np.maximum(period - lead, 0), np.minimum(period + lead, self.periods - 1)

    @cached_property
    def family(self) -> Indexes:
        """For each item, a number from 0 that it shares with just the items that bills join it to."""
        return joined(self.count, self.bill.parents, self.bill.components)

    @cached_property
    def echelon_carry(self) -> Floats:
        """The cost of a level that is one unit higher in one period."""
        return self.carry - self.of_components(self.carry)

    @cached_property
    def _units(self) -> Any:
        """Components by parents."""
        from scipy.sparse import csr_array

        return csr_array((self.bill.units, (self.bill.components, self.bill.parents)), (self.count, self.count))

    def by_family(self, values: Floats) -> Floats:
        """The sum for each family of these values, which are by item or items by periods."""
        return np.bincount(self.family, values if values.ndim == 1 else values.sum(axis=1)).astype(float)

    def demand(self, make: Floats, rows: Indexes) -> Floats:
        """The whole demand for these items under these lots."""
        return (self.chain.own_demand + self._units @ started(make, self.chain.lead_periods))[rows]

    def taken(self, levels: Floats) -> Floats:
        """How much of each item its parents have taken by each period, if these are their levels."""
        return self._units @ np.take_along_axis(levels, self.ends, axis=1)

    def of_components(self, values: Floats) -> Floats:
        """The worth of what one unit of level takes, if these are the values of a unit of stock in each period."""
        cells = self.ends + self.periods * np.arange(self.count)[:, None]
        sums = np.bincount(cells.ravel(), (self._units.T @ values).ravel(), values.size)
        return sums.astype(float).reshape(values.shape)


def joined(count: int, ones: Indexes, others: Indexes) -> Indexes:
    """For each of so many things, a number from 0 that it shares with those that these pairs join it to."""
    from scipy.sparse import coo_array
    from scipy.sparse.csgraph import connected_components

    pairs = coo_array((np.ones(len(ones)), (ones.astype(np.int32), others.astype(np.int32))), (count, count))
    return connected_components(pairs, directed=False)[1].astype(np.intp)


def from_then_on(carry: Floats) -> Floats:
    """For each period, the sum of its cost and all later ones: the cost of a unit that is made then and kept."""
    return np.cumsum(carry[:, ::-1], axis=1)[:, ::-1]
