"""Where each item stands today: its past, the demand ahead, its usable stock and its dated receipts.

Orders, the wheel, the replay, idle stock, the schedule and the charts all read this, so they cannot disagree about it.
The demand ahead is the user's forecast where that gives one, and otherwise ours. With neither it is the steady rate.
"""

import math
from dataclasses import dataclass
from functools import cached_property, partial

import numpy as np

from ..arrays import Bools, Floats, Indexes
from ..lists.apply.demand import DemandByPeriod
from ..lists.apply.item_list import Batches, ItemList, OpenOrders
from ..lists.apply.stopped import has_stopped
from ..model.figures import CALENDAR_DAYS
from ..model.parts import by_parts, parts_of
from ..model.service.windows import LongFlow
from .demand_curve import DemandCurve
from .own_forecast import OwnForecast, earlier_part
from .periods_ahead import periods_after, place_of
from .unusable_stock import Unusable, unusable_of

# Our forecast is taken for the steady rate if no month of the coming year is further from it than this share.
_NEARLY_STEADY = 0.1


@dataclass(frozen=True)
class Outlook:
    """The outlook of every item of a list. Times in periods count from the end of `past`."""

    # A date's ordinal, and whether the user gave it. Nothing that is loaded into an ERP follows the clock.
    today: int
    is_today_given: bool
    # The periods of the history that have ended.
    past: DemandByPeriod | None
    # The user's forecast, which lists only the items that it speaks of.
    forecast: DemandByPeriod | None
    # Units a year, and the items for which that is given outright. Their history adds only its season.
    steady_rate: Floats
    is_rate_given: Bools
    is_sound: Bools
    # It gets no order: its sales have ended, or the list says that it is blocked, discontinued or replaced.
    has_stopped: Bools
    on_hand: Floats
    reserved: Floats
    batches: Batches
    is_counted: Bools
    receipts: OpenOrders

    @classmethod
    def of(cls, items: ItemList) -> "Outlook":
        """The outlook that a list gives."""
        rate = items.values["demand_rate"]
        of_periods = items.averages.yearly if items.averages else np.nan
        return cls(
            today=items.today,
            is_today_given=bool(items.options.today or (items.options.for_schedule and items.options.starts_today)),
            past=_ended_periods(items.history, items.today),
            forecast=items.forecast,
            steady_rate=rate,
            is_rate_given=~np.isclose(rate, of_periods, rtol=1e-9, atol=0),
            is_sound=items.without_problems,
            has_stopped=has_stopped(items),
            on_hand=items.values["on_hand"],
            reserved=items.values["reserved"],
            batches=items.batches,
            is_counted=items.given["on_hand"],
            receipts=items.open_orders,
        )

    @cached_property
    def unusable(self) -> Unusable:
        """The parts of the stock on hand that do not count."""
        return unusable_of(self.batches, self.reserved, self.today, lambda *which: self.by_day.demand_of(*which))

    @cached_property
    def stock(self) -> Floats:
        """The usable stock that is not reserved. Below 0 it is demand that waits. It is 0 if it is not counted."""
        return self.on_hand - self.unusable.total - self.reserved

    @property
    def can_run_out(self) -> Bools:
        """The items whose stock is known, and that still sell."""
        return self.is_counted & ~self.has_stopped

    @property
    def has_users_forecast(self) -> Bools:
        """The items that the user's own forecast speaks of."""
        return self.forecast.listed if self.forecast else np.zeros(len(self.on_hand), bool)

    @cached_property
    def ours(self) -> OwnForecast | None:
        """Our forecast from the whole history."""
        return OwnForecast.of(self.past, self.is_sound)

    @cached_property
    def earlier(self) -> OwnForecast | None:
        """Our forecast from the earlier part of the history alone, to test on the rest."""
        return OwnForecast.of(earlier_part(self.past), self.is_sound)

    @cached_property
    def now(self) -> float:
        """The time today."""
        return max(place_of(self.today, self.past), 0) if self.past else 0

    @property
    def start(self) -> float:
        """The time from which a figure that is to be loaded must hold: today if that is given, and otherwise 0."""
        return self.now if self.is_today_given else 0

    def path(self, first: int, count: int, rows: Indexes | None = None) -> Floats:
        """The demand of every item, or of some, in `count` periods from the time `first` on. It needs a history."""
        chosen = np.arange(len(self.on_hand)) if rows is None else rows
        return by_parts(len(chosen), count, lambda part: self._path_of(first, count, chosen[part]))

    def _path_of(self, first: int, count: int, rows: Indexes) -> Floats:
        assert self.past
        path = np.repeat(np.nan_to_num(self.steady_rate[rows])[:, None] / self.past.per_year, count, axis=1)
        if ours := self.ours:
            is_ours, is_given = ours.is_forecast[rows], self.is_rate_given[rows]
            path[is_ours & ~is_given] = ours.path(first, count, rows[is_ours & ~is_given])
            if (is_ours & is_given).any():
                model = ours.model.some(ours.places(rows[is_ours & is_given]))
                model = model.in_full() if first < 0 else model
                path[is_ours & is_given] *= model.index(max(model.periods + first, 0), count)
        if (users := self.forecast) and users.edges and self.past.edges:
            periods = first + np.arange(count) - round(place_of(users.edges[0], self.past))
            columns, listed = np.flatnonzero((periods >= 0) & (periods < len(users.labels))), users.listed[rows]
            path[np.ix_(listed, columns)] = np.maximum(users.table_of(rows[listed])[:, periods[columns]], 0)
        return path

    @cached_property
    def coming_year(self) -> Floats:
        """Each item's demand over the year from `start`."""
        if self.past is None:
            return self.by_day.demand_within(np.full(len(self.on_hand), float(CALENDAR_DAYS)))
        year, gone = self.past.per_year, self.start % 1
        count, rows = math.ceil(year) + 1, np.arange(len(self.on_hand))
        flow, starts = LongFlow(partial(self.path, int(self.start), count), rows, count), np.full((len(rows), 1), gone)
        return np.where(self.has_stopped, 0, flow.between(starts, starts + year)[:, 0])

    @cached_property
    def by_day(self) -> DemandCurve:
        """The demand ahead, as a running total from today."""
        daily, users = self.steady_rate / CALENDAR_DAYS, self.forecast
        if self.past is None or self.ours is None:
            if users is None or not users.edges:
                return DemandCurve.steady(daily)
            return DemandCurve.of(
                users.edges, lambda rows: np.maximum(users.table_of(rows), 0), users.listed, daily, self.today
            )
        first, year = int(self.now), math.ceil(self.past.per_year)
        last_of_users = place_of(users.edges[-1], self.past) if users and users.edges else 0
        count = max(year + 1, math.ceil(last_of_users) - first)
        varies, per_year = self.has_users_forecast.copy(), self.past.per_year
        for rows in parts_of(len(daily), count):
            path = self.path(first, count, rows)
            varies[rows] |= differs_from_steady(path[:, :year], self.steady_rate[rows] / per_year)
            daily[rows] = np.where(varies[rows], path[:, -year:].mean(axis=1) * per_year / CALENDAR_DAYS, daily[rows])
        edges = periods_after(self.past, first, count, self.today).edges
        return DemandCurve.of(edges, partial(self.path, first, count), varies & ~self.has_stopped, daily, self.today)


def differs_from_steady(path: Floats, steady: Floats) -> Bools:
    """Whether any month of a year's path is far from the steady demand a period. Days are judged by whole weeks."""
    length = 28 if path.shape[1] > 300 else max(path.shape[1] // 12, 1)
    months = path[:, : path.shape[1] // length * length].reshape(len(path), -1, length).mean(axis=2)
    return np.abs(months - steady[:, None]).max(axis=1) > _NEARLY_STEADY * steady


def _ended_periods(history: DemandByPeriod | None, today: int) -> DemandByPeriod | None:
    """The history without a period that is still running, which would look like a sudden fall."""
    if history is None or len(history.labels) < 2 or not history.edges or history.edges[-1] <= today + 1:
        return history
    return history.part(0, len(history.labels) - 1)
