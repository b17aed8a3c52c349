"""One item's stock from today on, under its demand, its open orders and its runs. Times are in calendar days."""

from typing import NamedTuple

import numpy as np

from ...model.fields import Numbers
from ..outlook import Outlook


class Runs(NamedTuple):
    """An item's evenly spaced runs. Output flows from day `first` for `length` days, which may be 0."""

    first: float
    length: float
    every: float
    lot: float


class Shortage(NamedTuple):
    """When an item first runs out, in days from today, and how bad that gets."""

    begins: float
    # The days without stock in all, and the most units that are owed at once.
    days: float
    deepest: float


class StockPath(NamedTuple):
    """An item's stock as points joined by straight lines.

    The points include each crossing of 0. A delivery is two points on one day.
    """

    days: Numbers
    stock: Numbers

    @classmethod
    def of(cls, outlook: Outlook, index: int, until: float, runs: Runs | None = None) -> "StockPath":
        """The stock of the item at `index` up to day `until`.

        Overdue and undated orders do not count, as nobody knows when they come.
        """
        orders, curve = outlook.receipts, outlook.by_day
        counts = (orders.items == index) & (orders.due >= outlook.today)
        due, units = orders.due[counts] - outlook.today, orders.quantities[counts]
        # Output in all is straight between these days.
        edges: Numbers = np.zeros(1)
        made: Numbers = np.zeros(1)
        if runs:
            begins = np.arange(runs.first, until, runs.every)
            if runs.length > 0 and len(begins):
                edges = np.column_stack([begins, begins + runs.length]).ravel()
                made = runs.lot * (np.arange(1, len(edges) + 1) // 2)
            else:
                due, units = np.r_[due, begins], np.r_[units, np.full(len(begins), runs.lot)]
        days = np.unique(np.minimum(np.r_[curve.days, due, edges, until], until))
        demand = np.interp(days, curve.days, curve.some([index]).demand[0])
        demand += curve.daily[index] * np.maximum(days - curve.days[-1], 0)
        arriving = np.bincount(np.searchsorted(days, due[due <= until]), units[due <= until], len(days))
        after = outlook.stock[index] + np.cumsum(arriving) + np.interp(days, edges, made) - demand
        # What arrives today is there from the start.
        return cls(np.repeat(days, 2)[1:], np.column_stack([after - arriving, after]).ravel()[1:]).with_crossings()

    def with_crossings(self) -> "StockPath":
        """The same path, with a point wherever it crosses 0."""
        days, stock = self
        before = np.flatnonzero(stock[:-1] * stock[1:] < 0)
        crossings = days[before] + (days[before + 1] - days[before]) * stock[before] / (
            stock[before] - stock[before + 1]
        )
        return StockPath(np.insert(days, before + 1, crossings), np.insert(stock, before + 1, 0))

    @property
    def units_late(self) -> Numbers:
        """For a path with no runs: the units that could not be served, up to each point. Today's backlog counts."""
        owed = np.maximum(-self.stock, 0)
        return np.cumsum(np.maximum(np.diff(owed, prepend=0), 0))

    def shortage(self, hair: float, since: float = 0) -> Shortage | None:
        """The shortage from day `since` on, or None if no more than `hair` units are ever owed."""
        days, stock = self.days[self.days >= since], self.stock[self.days >= since]
        is_short = stock < -hair
        if not is_short.any():
            return None
        lengths = np.diff(days)[is_short[:-1] | is_short[1:]]
        return Shortage(float(days[max(is_short.argmax() - 1, 0)]), float(lengths.sum()), float(-stock.min()))
