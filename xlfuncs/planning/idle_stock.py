"""Stock that is not earning: that of items which no longer sell, and what others hold beyond their plan."""

from collections.abc import Iterator
from dataclasses import dataclass
from enum import Enum

import numpy as np

from ..lists.apply.item_list import ItemList
from ..lists.apply.places import Trouble
from ..lists.apply.stopped import may_have_stopped
from ..messages import Message, warning
from ..model.fields import Mask, Numbers
from ..model.figures import CALENDAR_DAYS
from .alone import Lots
from .outlook import Outlook
from .plan_columns import Figures

# An excess below this share of the stock is rounding.
_HAIR = 1e-9


class Reason(Enum):
    """Why stock is idle, as the sheet words it. An item has the first that holds."""

    STOPPED = "Stopped selling"
    NO_DEMAND = "No demand"
    MAY_HAVE_STOPPED = "May have stopped"
    EXCESS = "Excess"
    EXCESS_OVER_A_LOT = "Over a lot"


@dataclass(frozen=True)
class IdleStock:
    """The items that have idle stock, the most money first. Arrays have an entry for each of them."""

    # The items' indexes in the list.
    rows: Numbers
    reasons: Numbers
    units: Numbers
    # At material cost. NaN with no price.
    value: Numbers
    # These two are NaN unless the item has an excess: the most that its plan holds, and how long its stock lasts.
    needed: Numbers
    years_of_cover: Numbers

    @property
    def total_value(self) -> float:
        """The money in idle stock, over the items that have a price."""
        return float(np.nansum(self.value))

    @property
    def unpriced(self) -> int:
        """How many of the items are in no total of money."""
        return int(np.isnan(self.value).sum())


def idle_stock_of(items: ItemList, outlook: Outlook, lots: Lots, figures: Figures) -> IdleStock | None:
    """The list's idle stock, or None if no item has any. `figures` are the Plan's."""
    # What is reserved is as good as sold.
    free = np.where(outlook.is_counted, outlook.stock, 0)
    if not (free > 0).any():
        return None
    point = _reorder_points(items, figures)
    needed = _most_needed(items, outlook, figures, point)
    excess = np.where(free % 1 == 0, np.floor(free - needed + _HAIR * free), free - needed)
    has_excess, is_readable = excess > _HAIR * free, ~_has_an_unreadable_cell(items)
    causes = {
        Reason.STOPPED: outlook.has_stopped & is_readable,
        Reason.NO_DEMAND: _has_no_demand(items) & is_readable,
        Reason.MAY_HAVE_STOPPED: _is_quiet_for_a_year(items) & is_readable,
        Reason.EXCESS: has_excess & np.isfinite(point),
        Reason.EXCESS_OVER_A_LOT: has_excess,
    }
    holds = np.array(list(causes.values())) & (free > 0)
    if not holds.any():
        return None
    reasons = np.array(list(causes), dtype=object)[holds.argmax(axis=0)]
    is_selling = (reasons == Reason.EXCESS) | (reasons == Reason.EXCESS_OVER_A_LOT)
    units = np.where(is_selling, excess, free)
    value = units * _unit_values(items, lots)
    rows = np.flatnonzero(holds.any(axis=0))
    rows = rows[np.lexsort((-units[rows], -np.nan_to_num(value[rows], nan=-1)))]
    cover = outlook.by_day.some(rows).days_until(free[rows]) / CALENDAR_DAYS
    return IdleStock(
        rows=rows,
        reasons=reasons[rows],
        units=units[rows],
        value=value[rows],
        needed=np.where(is_selling, free - excess, np.nan)[rows],
        years_of_cover=np.where(is_selling[rows], cover, np.nan),
    )


def _reorder_points(items: ItemList, figures: Figures) -> Numbers:
    """The plan's, or else the list's own. NaN with neither."""
    return np.where(
        np.isfinite(figures["reorder_point"]), figures["reorder_point"], items.values["current_reorder_point"]
    )


def _most_needed(items: ItemList, outlook: Outlook, figures: Figures, point: Numbers) -> Numbers:
    """The reorder point plus a lot, or more where stock is built up for a forecast's peak. NaN if not planned."""
    values = items.values
    safety_stock = np.nan_to_num(
        np.where(np.isfinite(figures["safety_stock"]), figures["safety_stock"], values["safety_stock"])
    )
    lot = np.maximum(figures["lot"], figures["order_quantity"])
    years = np.nan_to_num(values["lead_time"] + values["review_period"]) + np.nan_to_num(lot / values["demand_rate"])
    for_the_forecast = outlook.by_day.forecast_within(years * CALENDAR_DAYS) + safety_stock
    return np.maximum(np.where(np.isfinite(point), point, safety_stock) + lot, np.nan_to_num(for_the_forecast))


def _unit_values(items: ItemList, lots: Lots) -> Numbers:
    """The material in a finished unit, at the price that its lot pays. NaN with no price, or one of 0."""
    worth = items.values["unit_cost"] / items.values["reuse_rate"]
    paid = lots.as_paid
    worth[lots.rows] = paid.c / paid.alpha
    return np.where(items.given["unit_cost"] & (worth > 0), worth, np.nan)


def _is_quiet_for_a_year(items: ItemList) -> Mask:
    if items.history is None or "demand_rate" in items.origins:
        return np.zeros(len(items), bool)
    sales = items.history.by_month
    return may_have_stopped(items) & (sales.silence >= sales.per_year)


def _has_no_demand(items: ItemList) -> Mask:
    """The items that are not planned because their demand is 0, or they are not in the history. A blank is not a 0."""
    has_sold = np.zeros(len(items), bool)
    for periods in filter(None, (items.history, items.forecast)):
        has_sold |= periods.sales.periods > 0
    if "demand_rate" not in items.origins:
        return ~items.without_problems & ~has_sold & (items.averages is not None) & ~(items.values["demand_rate"] > 0)
    zeros = [each.item for each in items.problems if each.field == "demand_rate" and each.kind is Trouble.ZERO]
    has_ended = items.history.by_month.silence >= items.history.by_month.per_year if items.history else False
    return items.mask_of(zeros) & (~has_sold | has_ended)


def _has_an_unreadable_cell(items: ItemList) -> Mask:
    """The items with a cell that could not be read. It may hide a sale, so they are not called dead."""
    return items.mask_of([problem.item for problem in items.problems if problem.kind is Trouble.UNUSABLE])


def of_orders_with_no_demand(items: ItemList) -> Iterator[Message]:
    """A warning on the items that have no demand at all, but have more stock on order."""
    is_coming = items.values["on_order"] > 0
    if is_coming.any():
        text = "It is not selling, but more is on order. Unless it is new, see if that can be cancelled."
        yield warning("order_with_no_demand", text, is_coming & _has_no_demand(items) & ~_has_an_unreadable_cell(items))
