"""Demand over spans of time, where it flows evenly through each period.

Times are in periods from the start of the history. If the first two periods have 10 and 20 units, the demand up to time
1.5 is 20.

    window   a span of time over which demand is summed, such as a lead time

Source: straight lines between the running totals of the demand.
"""

import numpy as np

from ..fields import Numbers


class Flow:
    """A table of items by periods, which can be summed between any two times."""

    def __init__(self, demand: Numbers) -> None:
        self.periods = demand.shape[1]
        self._demand = demand
        self._before = np.cumsum(demand, axis=1) - demand

    def until(self, times: Numbers, rows: Numbers = None) -> Numbers:
        """The demand up to each time. `times` has a row for each item, or for each of `rows`, or one row for all."""
        times = np.clip(times, 0, self.periods)
        period = np.minimum(times.astype(np.intp), self.periods - 1)
        places = period + self.periods * (np.arange(len(self._demand)) if rows is None else rows)[:, None]
        return self._before.take(places) + self._demand.take(places) * (times - period)

    def over(self, length: Numbers, ends: Numbers) -> Numbers:
        """The demand in windows that end at these times. `length` is one number an item."""
        return self.until(ends) - self.until(ends - length[:, None])
