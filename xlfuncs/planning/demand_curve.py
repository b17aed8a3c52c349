"""The demand to expect from today on, as a running total by the day."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ..arrays import Bools, Floats, Indexes


class DemandCurve(NamedTuple):
    """Some items' cumulative demand from today on: the forecast's where there is one, and the steady rate around it.

    Demand flows evenly through each period.
    """

    # Calendar days from today, rising from 0.
    days: Floats
    # Items by those days: the demand from today up to each.
    demand: Floats
    # Units a day after the last of those days.
    daily: Floats
    has_forecast: Bools

    @classmethod
    def steady(cls, daily: Floats) -> "DemandCurve":
        """The curve of items that have no forecast."""
        return cls(np.zeros(1), np.zeros((len(daily), 1)), daily, np.zeros(len(daily), bool))

    @classmethod
    def of(cls, edges: Sequence[int], forecast: Floats, listed: Bools, daily: Floats, today: int) -> "DemandCurve":
        """The curve of every item. `forecast` is items by the periods between these days, and counts if `listed`."""
        from_today = np.array(edges, float) - today
        days = np.r_[0, np.maximum(from_today, 0)]
        still_to_come = np.diff(days[1:]) / np.maximum(np.diff(from_today), 1) + (np.diff(from_today) == 0)
        listed = listed & (days[-1] > 0)
        # One table is filled and summed in place, since a long list by the day makes it large.
        steps = daily[:, None] * np.diff(days, prepend=0)
        np.multiply(forecast, still_to_come, out=steps[:, 2:], where=listed[:, None])
        return cls(days, np.cumsum(steps, axis=1, out=steps), daily, listed)

    def some(self, rows: Indexes | list[int]) -> "DemandCurve":
        """The curve of the items at these positions."""
        return DemandCurve(self.days, self.demand[rows], self.daily[rows], self.has_forecast[rows])

    def demand_within(self, days: Floats) -> Floats:
        """Each item's demand over its own number of days from today."""
        return self.demand_of(np.arange(len(self.daily)), days)

    def demand_of(self, rows: Indexes, days: Floats) -> Floats:
        """The same for the items at these positions, which may repeat."""
        step = np.maximum(np.searchsorted(self.days, days, side="right") - 1, 0)
        return self.demand[rows, step] + (days - self.days[step]) * self._rate_after(rows, step)

    def forecast_within(self, days: Floats) -> Floats:
        """The same where a forecast reaches into those days, and otherwise NaN."""
        if not self.has_forecast.any():
            return np.full(len(self.daily), np.nan)
        # A forecast that has begun covers even a lead time of 0.
        is_reached = self.has_forecast & ((days > self.days[1]) | (self.days[1] == 0))
        return np.where(is_reached, self.demand_within(days), np.nan)

    def days_until(self, units: Floats) -> Floats:
        """The days until each item's demand comes to its own number of units. 0 for none, or fewer."""
        step = np.maximum((self.demand < units[:, None]).sum(axis=1) - 1, 0)
        rows = np.arange(len(self.daily))
        with np.errstate(all="ignore"):
            days = self.days[step] + (units - self.demand[rows, step]) / self._rate_after(rows, step)
        return np.where(units <= 0, 0, days)

    def _rate_after(self, rows: Indexes, step: Indexes) -> Floats:
        following = np.minimum(step + 1, len(self.days) - 1)
        length, units = self.days[following] - self.days[step], self.demand[rows, following] - self.demand[rows, step]
        return np.where(length > 0, units / np.maximum(length, 1), self.daily[rows])
