"""What timing needs to know of the items and the lines, and the jobs that this gives for some lots.

Source: derived here.
"""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ....arrays import Bools, Floats, Indexes
from .clock import DAY, Clock
from .needs import Events, Needs
from .sequence import WORK_ORDER, Deadline, Job


class Orders(NamedTuple):
    """The open orders: each one's item and units, and when it is due. NaN is overdue, or not known."""

    items: Indexes
    units: Floats
    due: Floats


def whole_units(lots: Floats) -> Floats:
    """The lots of a counted item, as the line makes them."""
    return np.ceil(lots * (1 - 1e-12) - 1e-6)


@dataclass(frozen=True)
class Plant:
    """Arrays are by item unless they say otherwise. Times are seconds from the start of the schedule."""

    # The start of each period, and the end of the last. The first may be after 0.
    edges: Floats
    # Items by periods. It flows evenly through each.
    demand: Floats
    stock: Floats
    safety_stock: Floats
    orders: Orders
    lead_time: Floats
    # The open time that one unit takes, and a set-up.
    unit_work: Floats
    setup_work: Floats
    # A run of a counted item has time for a whole number of units.
    is_counted: Bools
    # The item's line, or -1.
    line: Indexes
    # Lines by periods: the share of the time that is open. A first column is for the time before the first period,
    # and a last row for the items with no line.
    open_shares: Floats

    @cached_property
    def times(self) -> Floats:
        """The edges, after the start of the schedule."""
        return np.concatenate([[0.0], self.edges])

    def clocks(self, line: int) -> list[Clock]:
        """The line's clock; and, if it has long closures, one that lets a run pause over them."""
        shares = self.open_shares[line].tolist()
        edges, shares = (self.times.tolist(), shares) if self.edges[0] else (self.edges.tolist(), shares[1:])
        clock = Clock(edges, shares)
        return [clock, Clock(edges, shares, may_pause=True)] if clock.has_long_closures else [clock]

    def levels(self, item: int) -> Floats:
        """What the item's own demand needs by each of `times`, beyond the stock."""
        return np.concatenate([[0.0, 0.0], np.cumsum(self.demand[item])]) - self.stock[item]

    def arrivals(self, item: int) -> Events:
        """The item's open orders. One with no date to come is taken to be there from the start."""
        own = slice(*np.searchsorted(self.orders.items, [item, item + 1]))
        return Events(np.nan_to_num(self.orders.due[own]), -self.orders.units[own])

    def needs(self, item: int, draws: Events) -> Needs:
        """What runs must make of the item, with these draws on its stock.

        No run can bridge the wait for an order that comes within the lead time, so that counts from the start.
        """
        due, units = self.arrivals(item)
        return Needs.of(self.times, self.levels(item), draws.plus(Events(due * (due > self.lead_time[item]), units)))

    def needs_with_safety_stock(self, item: int, draws: Events) -> Needs:
        """The same with the safety stock on top, which may be used while an order of the period is on its way."""
        due, units = self.arrivals(item)
        from_its_period = self.times[np.searchsorted(self.times, due, "right") - 1]
        levels = self.levels(item) + self.safety_stock[item]
        return Needs.of(self.times, levels, draws.plus(Events(from_its_period, units)))

    def runs(self, item: int, make: Floats, needs: Needs, with_safety_stock: Needs | None) -> list[Job]:
        """A job for each of the item's lots."""
        periods = np.flatnonzero(make > 0)
        if not len(periods):
            return []
        lots, end = make[periods], self.edges[-1]
        begins, pace = needs.deadlines(lots)
        hard = soft = list(map(Deadline, np.minimum(begins, end).tolist(), pace.tolist()))
        if with_safety_stock:
            earlier, safe_pace = with_safety_stock.deadlines(lots)
            soft = list(
                map(
                    Deadline,
                    np.minimum(np.minimum(earlier, begins), end).tolist(),
                    np.minimum(safe_pace, pace).tolist(),
                )
            )
        work = self.setup_work[item] + self.unit_work[item] * np.maximum(
            whole_units(lots) * self.is_counted[item], lots
        )
        lead_time = float(self.lead_time[item])
        by_run = zip(periods.tolist(), work.tolist(), hard, soft, strict=True)
        return [Job(item, period, seconds, lead_time, last, safe) for period, seconds, last, safe in by_run]

    def work_orders(self, line: int) -> tuple[list[Job], list[int]]:
        """A job for each open order of the line's items; and the items of those that are due too soon.

        One with no date to come takes its hours in the first period. One that lacks time gets the time that is left.
        """
        jobs: list[Job] = []
        clock, begun, taken = self.clocks(line)[-1], [], 0.0
        chosen = np.flatnonzero(self.line[self.orders.items] == line)
        due = np.nan_to_num(self.orders.due[chosen], nan=self.edges[1])
        for index in np.argsort(due, kind="stable").tolist():
            item = int(self.orders.items[chosen[index]])
            work = float(self.setup_work[item] + self.unit_work[item] * self.orders.units[chosen[index]])
            # Each job starts and finishes on a whole second.
            left = max(clock.worked_by(due[index]) - taken - 2 * len(jobs) - 2, 0)
            # An order that is due within its lead time has surely begun.
            if work > left + 2 * len(jobs) + 3 and due[index] > self.lead_time[item] + DAY:
                begun.append(item)
            if min(work, left):
                deadline = Deadline(float(due[index]), 0)
                jobs.append(Job(item, WORK_ORDER, min(work, left), 0, deadline, deadline))
                taken += min(work, left)
        return jobs, begun
