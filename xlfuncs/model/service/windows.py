"""Demand over spans of time, where it flows evenly through each period.

Times are in periods from the start of the history. If the first two periods have 10 and 20 units, the demand up to time
1.5 is 20.

    window   a span of time over which demand is summed, such as a lead time

Source: straight lines between the running totals of the demand.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from ...arrays import Bools, Floats, Indexes
from ..fields import Numbers
from ..parts import by_parts


class Flow:
    """A table of items by periods, which can be summed between any two times."""

    def __init__(self, demand: Numbers) -> None:
        self.periods = demand.shape[1]
        # `take` would copy any other layout at each call.
        self._demand = np.ascontiguousarray(demand)
        self._before = np.cumsum(self._demand, axis=1) - self._demand

    def until(self, times: Numbers, rows: Numbers = None) -> Numbers:
        """The demand up to each time. `times` has a row for each item, or for each of `rows`, or one row for all."""
        times = np.clip(times, 0, self.periods)
        period = np.minimum(times.astype(np.intp), self.periods - 1)
        places = period + self.periods * (np.arange(len(self._demand)) if rows is None else rows)[:, None]
        return self._before.take(places) + self._demand.take(places) * (times - period)

    def over(self, length: Numbers, ends: Numbers) -> Numbers:
        """The demand in windows that end at these times. `length` is one number an item."""
        return self.until(ends) - self.until(ends - length[:, None])

    def over_each(self, length: Floats) -> Floats:
        """The same for the windows that end with each period, several times faster. No length may be 0."""
        whole = np.minimum(np.ceil(length), self.periods + 1).astype(np.intp)
        until_start = self._earlier(self._before, whole - 1)
        if (outside := np.maximum(whole - length, 0)).any():
            until_start += self._earlier(self._demand, whole - 1) * outside[:, None]
        return np.hstack([self._before[:, 1:], self._before[:, -1:] + self._demand[:, -1:]]) - until_start

    def _earlier(self, table: Floats, by: Indexes) -> Floats:
        """Each row as it was its own number of periods earlier, with 0 before the first period."""
        most = int(by.max(initial=0))
        padded = np.hstack([np.zeros((len(table), most)), table])
        return sliding_window_view(padded, self.periods, axis=1)[np.arange(len(table)), most - by]


class LongFlow(NamedTuple):
    """The same for a long list, whose table is made a part at a time whenever it is summed."""

    # From some of `rows` to their demand in each period.
    table_of: Callable[[Indexes], Floats]
    rows: Indexes
    periods: int

    def some(self, chosen: Bools) -> "LongFlow":
        """The flow of these items."""
        return self._replace(rows=self.rows[chosen])

    def between(self, starts: Floats, ends: Floats) -> Floats:
        """The demand from each start to its end. Both are items by times."""

        def of_part(part: Indexes) -> Floats:
            flow = Flow(self.table_of(self.rows[part]))
            return flow.until(ends[part]) - flow.until(starts[part])

        return by_parts(len(self.rows), self.periods, of_part)
