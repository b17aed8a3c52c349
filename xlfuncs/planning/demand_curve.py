"""The demand to expect from today on, as a running total by the day."""

from collections.abc import Callable, Sequence
from functools import cache
from typing import NamedTuple

import numpy as np

from ..arrays import Bools, Floats, Indexes
from ..model.parts import by_parts


class DemandCurve(NamedTuple):
    """Some items' cumulative demand from today on: the forecast's where there is one, and the steady rate around it.

    Demand flows evenly through each period.
    """

    # Calendar days from today, rising from 0.
    days: Floats
    # From some items' positions, and a place in `days` for each, to their demand from today up to that day. Only items
    # with a forecast need a table for it, and the curves of `some` share that table.
    total_at: Callable[[Indexes, Indexes], Floats]
    # Units a day after the last of those days.
    daily: Floats
    has_forecast: Bools

    @classmethod
    def steady(cls, daily: Floats) -> "DemandCurve":
        """The curve of items that have no forecast."""
        return cls(np.zeros(1), lambda rows, _: np.zeros(len(rows)), daily, np.zeros(len(daily), bool))

    @classmethod
    def of(
        cls, edges: Sequence[int], forecast: Callable[[Indexes], Floats], listed: Bools, daily: Floats, today: int
    ) -> "DemandCurve":
        """The curve of every item. `forecast` gives some of the `listed` items by the periods between these days."""
        from_today = np.array(edges, float) - today
        days = np.r_[0, np.maximum(from_today, 0)]
        still_to_come = np.diff(days[1:]) / np.maximum(np.diff(from_today), 1) + (np.diff(from_today) == 0)
        listed = listed & (days[-1] > 0)
        rows = np.flatnonzero(listed)

        def totals_of(part: Indexes) -> Floats:
            steps = daily[rows[part], None] * np.diff(days, prepend=0)
            steps[:, 2:] = forecast(rows[part]) * still_to_come
            return np.cumsum(steps, axis=1)

        steady = cls(days, lambda items, steps: daily[items] * days[steps], daily, listed)
        return steady.with_totals(listed, totals_of)

    def with_totals(self, chosen: Bools, totals_of: Callable[[Indexes], Floats]) -> "DemandCurve":
        """The curve with other running totals for the chosen items. `totals_of` takes places among those items.

        They are worked out when one is first wanted, which for a list with no stock and no lead time is never.
        """
        places = np.cumsum(chosen) - 1

        @cache
        def table() -> Floats:
            with np.errstate(all="ignore"):
                return by_parts(int(chosen.sum()), len(self.days), totals_of)

        def total_at(rows: Indexes, steps: Indexes) -> Floats:
            totals, is_chosen = np.empty(len(rows)), chosen[rows]
            totals[~is_chosen] = self.total_at(rows[~is_chosen], steps[~is_chosen])
            if is_chosen.any():
                totals[is_chosen] = table()[places[rows[is_chosen]], steps[is_chosen]]
            return totals

        return self._replace(total_at=total_at)

    @property
    def demand(self) -> Floats:
        """Items by `days`: the demand from today up to each. It is large, so take `some` items first."""
        rows, steps = np.indices((len(self.daily), len(self.days)))
        return self.total_at(rows.ravel(), steps.ravel()).reshape(rows.shape)

    def some(self, rows: Indexes | list[int]) -> "DemandCurve":
        """The curve of the items at these positions."""
        kept = np.asarray(rows, np.intp)
        return DemandCurve(
            self.days,
            lambda places, steps: self.total_at(kept[places], steps),
            self.daily[kept],
            self.has_forecast[kept],
        )

    def demand_within(self, days: Floats) -> Floats:
        """Each item's demand over its own number of days from today."""
        return self.demand_of(np.arange(len(self.daily)), days)

    def demand_of(self, rows: Indexes, days: Floats) -> Floats:
        """The same for the items at these positions, which may repeat."""
        step = np.maximum(np.searchsorted(self.days, days, side="right") - 1, 0)
        return self.total_at(rows, step) + (days - self.days[step]) * self._rate_after(rows, step)

    def forecast_within(self, days: Floats) -> Floats:
        """The same where a forecast reaches into those days, and otherwise NaN."""
        if not self.has_forecast.any():
            return np.full(len(self.daily), np.nan)
        # A forecast that has begun covers even a lead time of 0.
        is_reached = self.has_forecast & ((days > self.days[1]) | (self.days[1] == 0))
        rows, demand = np.flatnonzero(is_reached & ~np.isnan(days)), np.full(len(days), np.nan)
        demand[rows] = self.demand_of(rows, days[rows])
        return demand

    def days_until(self, units: Floats) -> Floats:
        """The days until each item's demand comes to its own number of units. 0 for none, or fewer."""
        rows, step, last = np.arange(len(self.daily)), np.zeros(len(self.daily), np.intp), len(self.days) - 1
        # A search by halves for the last day whose total is still below the units.
        for power in reversed(range(last.bit_length())):
            further = np.minimum(step + 2**power, last)
            step = np.where(self.total_at(rows, further) < units, further, step)
        with np.errstate(all="ignore"):
            days = self.days[step] + (units - self.total_at(rows, step)) / self._rate_after(rows, step)
        return np.where(units <= 0, 0, days)

    def _rate_after(self, rows: Indexes, step: Indexes) -> Floats:
        following = np.minimum(step + 1, len(self.days) - 1)
        length, units = (
            self.days[following] - self.days[step],
            self.total_at(rows, following) - self.total_at(rows, step),
        )
        return np.where(length > 0, units / np.maximum(length, 1), self.daily[rows])
