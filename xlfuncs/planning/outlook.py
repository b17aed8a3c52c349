"""Where each item stands today: its past, the demand ahead, its usable stock and its dated receipts.

Orders, the wheel, the replay, idle stock and the schedule all read this, so they cannot disagree about it.
"""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ..arrays import Bools, Floats
from ..lists.apply.demand import DemandByPeriod
from ..lists.apply.item_list import ItemList, OpenOrders
from ..lists.apply.stopped import has_stopped
from ..model.figures import CALENDAR_DAYS
from .demand_curve import DemandCurve


@dataclass(frozen=True)
class Outlook:
    """The outlook of every item of a list."""

    # A date's ordinal.
    today: int
    # The periods of the history that have ended.
    past: DemandByPeriod | None
    # The user's forecast, which lists only the items that it speaks of.
    forecast: DemandByPeriod | None
    # Units a year, for the items and the days that have no forecast.
    steady_rate: Floats
    has_stopped: Bools
    # On hand, less what is reserved. Below 0 it is demand that waits. It is 0 for an item that is not counted.
    stock: Floats
    is_counted: Bools
    receipts: OpenOrders

    @classmethod
    def of(cls, items: ItemList) -> "Outlook":
        """The outlook that a list gives."""
        return cls(
            today=items.today,
            past=_ended_periods(items.history, items.today),
            forecast=items.forecast,
            steady_rate=items.values["demand_rate"],
            has_stopped=has_stopped(items),
            stock=items.values["on_hand"] - items.values["reserved"],
            is_counted=items.given["on_hand"],
            receipts=items.open_orders,
        )

    @property
    def can_run_out(self) -> Bools:
        """The items whose stock is known, and that still sell."""
        return self.is_counted & ~self.has_stopped

    @cached_property
    def by_day(self) -> DemandCurve:
        """The demand ahead, as a running total from today."""
        return DemandCurve.of(self.forecast, self.steady_rate / CALENDAR_DAYS, self.today)

    @cached_property
    def by_period(self) -> DemandByPeriod | None:
        """The demand ahead in the forecast's periods. An item that is left out of them has its steady rate."""
        forecast = self.forecast
        if forecast is None or (forecast.ends == len(forecast.labels)).all():
            return forecast
        table, is_unknown = forecast.table(), np.arange(len(forecast.labels)) >= forecast.ends[:, None]
        # A few orders may have been booked for it already, and those are owed whatever its rate.
        table = np.where(is_unknown, np.fmax(table, self.steady_rate[:, None] / forecast.per_year), table)
        items, periods = np.nonzero(table)
        ends = np.full(len(table), len(forecast.labels))
        return replace(forecast, items=items, periods=periods, amounts=table[items, periods], ends=ends)


def _ended_periods(history: DemandByPeriod | None, today: int) -> DemandByPeriod | None:
    """The history without a period that is still running, which would look like a sudden fall."""
    if history is None or len(history.labels) < 2 or not history.edges or history.edges[-1] <= today + 1:
        return history
    return history.part(0, len(history.labels) - 1)
