"""Stock that is not earning: that of items which no longer sell, and what others hold beyond their plan."""

from collections.abc import Iterator
from dataclasses import dataclass
from enum import Enum

import numpy as np

from ..lists.apply.item_list import ItemList
from ..lists.apply.places import Trouble
from ..lists.apply.stopped import has_ceased_to_sell, may_have_stopped
from ..messages import Message, warning
from ..model.fields import Mask, Numbers
from ..model.figures import CALENDAR_DAYS
from .alone import Lots
from .bills.as_listed import needs_no_lot
from .outlook import Outlook
from .plan_columns import Figures

# An excess below this share of the stock is rounding.
_HAIR = 1e-9


class Reason(Enum):
    """Why stock is idle, as the sheet words it. The first three are of batches. The rest has the first that holds."""

    HELD = "Blocked"
    EXPIRED = "Expired"
    EXPIRING = "Will expire"
    STOPPED = "Stopped selling"
    RETIRED = "Discontinued"
    NO_DEMAND = "No demand"
    NOT_NEEDED = "No longer used"
    MAY_HAVE_STOPPED = "May have stopped"
    EXCESS = "Excess"
    EXCESS_OVER_A_LOT = "Over a lot"


@dataclass(frozen=True)
class IdleStock:
    """The idle stock, the most money first. Arrays have an entry for each item and reason."""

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
        return len(np.unique(self.rows[np.isnan(self.value)]))


def idle_stock_of(items: ItemList, outlook: Outlook, lots: Lots, figures: Figures) -> IdleStock | None:
    """The list's idle stock, or None if no item has any. `figures` are the Plan's."""
    # What is reserved is as good as sold.
    free = np.where(outlook.is_counted & ~items.is_kit, outlook.stock, 0)
    if not (free > 0).any() and not outlook.unusable.total.any():
        return None
    point = _reorder_points(items, figures)
    needed = _most_needed(items, outlook, figures, point)
    # An item that is being run down may still sell what it has.
    is_retired = items.retired != ""
    needed = np.where(is_retired, np.nan_to_num(items.values["demand_rate"]), needed)
    excess = np.where(free % 1 == 0, np.floor(free - needed + _HAIR * free), free - needed)
    has_excess, is_readable = excess > _HAIR * free, ~_has_an_unreadable_cell(items)
    causes = {
        Reason.STOPPED: has_ceased_to_sell(items) & is_readable,
        Reason.NOT_NEEDED: needs_no_lot(items) & is_retired & is_readable,
        Reason.NO_DEMAND: _has_no_demand(items) & is_readable,
        Reason.RETIRED: has_excess & is_retired,
        Reason.MAY_HAVE_STOPPED: _is_quiet_for_a_year(items) & is_readable,
        Reason.EXCESS: has_excess & np.isfinite(point),
        Reason.EXCESS_OVER_A_LOT: has_excess,
    }
    holds = np.array(list(causes.values())) & (free > 0)
    reasons = np.array(list(causes), dtype=object)[holds.argmax(axis=0)]
    is_selling = np.isin(reasons, np.array([Reason.RETIRED, Reason.EXCESS, Reason.EXCESS_OVER_A_LOT], object))
    # Reasons by items: the three kinds of batch, and then the usable stock.
    units = np.array([*outlook.unusable, np.where(is_selling, excess, free) * holds.any(axis=0)])
    kinds, rows = np.nonzero(units > 0)
    if not len(rows):
        return None
    value = units[kinds, rows] * _unit_values(items, lots)[rows]
    order = np.lexsort((rows, -units[kinds, rows], -np.nan_to_num(value, nan=-1)))
    kinds, rows, is_of_a_batch = kinds[order], rows[order], kinds[order] < len(outlook.unusable)
    has_cover = is_selling[rows] & ~is_of_a_batch
    return IdleStock(
        rows=rows,
        reasons=np.where(is_of_a_batch, np.array(list(Reason), object)[kinds], reasons[rows]),
        units=units[kinds, rows],
        value=value[order],
        needed=np.where(has_cover, (free - excess)[rows], np.nan),
        years_of_cover=np.where(has_cover, outlook.by_day.some(rows).days_until(free[rows]) / CALENDAR_DAYS, np.nan),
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
    # A component whose parents cannot be read may well be needed.
    has_sold = items.bill.is_component.copy()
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
