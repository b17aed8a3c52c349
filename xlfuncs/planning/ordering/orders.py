"""What to order now, and when the next order is due, from each item's stock and its reorder point, or its wheel."""

from collections.abc import Callable, Iterator
from datetime import date

import numpy as np

from ...arrays import indexes
from ...lists.apply.item_list import ItemList
from ...messages import Message, assumption, warning
from ...model.fields import Mask, Numbers
from ...model.figures import CALENDAR_DAYS
from ..alone import Lots
from ..demand_curve import DemandCurve
from ..outlook import Outlook
from ..plan_columns import Figures
from .minimum_orders import of_small_orders

# A position that equals the reorder point is due, in floating point too.
_HAIR = 1e-9


def order_figures(
    items: ItemList, outlook: Outlook, lots: Lots, reorder_point: Numbers, need: DemandCurve, quantity: Numbers
) -> Figures:
    """The Plan's order_quantity, order_now and order_in_days, and the further figures of the table of orders."""
    # An item that has stopped selling is passed over, like one whose stock is not known.
    rows, is_counted = lots.rows, outlook.can_run_out[lots.rows]
    position = np.where(is_counted, positions(items, outlook)[rows], np.nan)
    above_point = position - reorder_point
    above_point = np.where(np.abs(above_point) <= _HAIR * np.abs(reorder_point), 0, above_point)
    orders_needed = np.maximum(np.floor(-above_point / quantity + _HAIR) + 1, 0)
    # An item with no position or no reorder point stays NaN.
    order_now = np.where(above_point > 0, 0, orders_needed) * quantity
    # An item on a wheel is ordered for the day of its set-up, one lot at a time, whatever its reorder point.
    by_wheel = is_counted & lots.is_on_a_wheel
    set_up_in = np.full(len(rows), np.nan) if lots.start is None else lots.start * CALENDAR_DAYS
    order_now = np.where(by_wheel, np.where(whole_days(set_up_in) == 0, quantity, 0), order_now)
    next_order = np.where(order_now > 0, order_now, quantity)
    figures = {
        "order_quantity": quantity,
        "order_now": order_now,
        "position": position,
        "next_order": next_order,
        "next_order_value": np.where(items.given["unit_cost"][rows], _value_of(lots, next_order), np.nan),
        **{name: np.full(len(rows), np.nan) for name in ("order_in_days", "runs_out_in_days")},
    }
    if is_counted.any():
        figures |= _days_ahead(items, outlook, rows, need, above_point, is_counted)
        figures["order_in_days"] = np.where(by_wheel, set_up_in, figures["order_in_days"])
    return figures


def whole_days(days: Numbers) -> Numbers:
    """How many days after today each of these times falls. A hair before midnight is rounding."""
    return np.floor(days + 1e-6)


def day_in(today: int, days: Numbers) -> Numbers:
    """The ordinal of the day that each of these calendar days from today falls on."""
    return today + whole_days(days)


def lead_days(items: ItemList) -> Numbers:
    """Each item's lead time, rounded up to whole calendar days. 7.0000001 days are 7."""
    return np.ceil(items.values["lead_time"] * CALENDAR_DAYS - 1e-6)


def positions(items: ItemList, outlook: Outlook) -> Numbers:
    """For every item: its usable stock, plus the orders that are not due after the lead time."""
    return outlook.stock + items.values["on_order"] - due_too_late(items, outlook)


def due_too_late(items: ItemList, outlook: Outlook) -> Numbers:
    """For every item, the units on order that an order placed today would arrive before."""
    orders = outlook.receipts
    is_late = _days_until_counted(items, outlook) > _HAIR
    return np.bincount(orders.items[is_late], orders.quantities[is_late], len(items)).astype(float)


def _days_until_counted(items: ItemList, outlook: Outlook) -> Numbers:
    """For each open order, the days until it is within the lead time. NaN with no date, or no lead time."""
    orders = outlook.receipts
    return orders.due - outlook.today - items.values["lead_time"][orders.items] * CALENDAR_DAYS


def _value_of(lots: Lots, units: Numbers) -> Numbers:
    """At the price that an order of this size earns."""
    paid = lots.prices.costing_of(lots.costing, units).at_lot(units)
    return units / paid.alpha * paid.c


def _days_ahead(
    items: ItemList, outlook: Outlook, rows: Numbers, need: DemandCurve, above_point: Numbers, is_counted: Mask
) -> Figures:
    """The days until each item's next order, and until it runs out. `above_point` is position less reorder point."""
    values, orders, demand = items.values, outlook.receipts, outlook.by_day.some(rows)
    window = (values["lead_time"] + values["review_period"])[rows] * CALENDAR_DAYS

    def until_due(more: Numbers) -> Numbers:
        return np.where(above_point <= 0, 0, days_until_due(need, window, above_point + more))

    def until_empty(more: Numbers) -> Numbers:
        return demand.days_until(outlook.stock[rows] + more)

    counted_in = _days_until_counted(items, outlook)
    # Nobody knows when an overdue order will come, so it does not put off the day that stock runs out.
    arrives_in = np.where(orders.due < outlook.today, np.nan, orders.due - outlook.today)
    return {
        "order_in_days": _with_arrivals(outlook, rows, until_due, np.where(counted_in > _HAIR, counted_in, np.nan)),
        "runs_out_in_days": np.where(is_counted, _with_arrivals(outlook, rows, until_empty, arrives_in), np.nan),
    }


def days_until_due(need: DemandCurve, window: Numbers, above_point: Numbers) -> Numbers:
    """The days until so many units above today's reorder point are used up.

    The point looks `window` days ahead, so it rises before a forecast's peak does.
    """
    return np.maximum(need.days_until(need.demand_within(window) + above_point) - window, 0)


def _with_arrivals(
    outlook: Outlook, rows: Numbers, days_with: Callable[[Numbers], Numbers], counts_from: Numbers
) -> Numbers:
    """The days that `days_with` gives for some more units, with every open order that counts by then."""
    orders, days = outlook.receipts, np.full(len(outlook.stock), np.nan)
    counts = np.zeros(len(orders.items), bool)
    while True:
        days[rows] = days_with(np.bincount(orders.items[counts], orders.quantities[counts], len(days))[rows])
        joins = ~counts & (counts_from <= days[orders.items] + _HAIR)
        if not joins.any():
            return days[rows]
        counts |= joins


def of_orders(items: ItemList, outlook: Outlook, lots: Lots, figures: Figures) -> Iterator[Message]:
    """What to say of open orders that do not count, and of minimum orders. `figures` are for the items of `lots`."""
    is_counted, is_selling = outlook.can_run_out[lots.rows], ~outlook.has_stopped[lots.rows]
    if is_counted.any():
        yield from _of_open_orders(items, outlook, items.mask_of(lots.rows[is_counted & ~lots.is_on_a_wheel]))
    values, due = figures["next_order_value"][is_selling], figures["order_now"][is_selling]
    yield from of_small_orders(items, lots.rows[is_selling], values, due)


def _of_open_orders(items: ItemList, outlook: Outlook, is_counted: Mask) -> Iterator[Message]:
    orders, late = outlook.receipts, due_too_late(items, outlook)
    today = date.fromordinal(outlook.today).isoformat()
    how = items.options.how_to_give("today", "DATE")
    source = "as set" if items.options.today else f"by the clock; for another day, give {how}"
    yield assumption("Set" if items.options.today else "Default", "today", f"{today}, {source}")
    for index in indexes(is_counted & (late > 0)):
        text = (
            f"{late[index]:,.10g} on order is due after the lead time from {today}, and does not count. If it can be "
            "brought forward, do that in place of a new order."
        )
        yield warning("order_due_too_late", text, [index])
    yield warning(
        "order_overdue",
        f"An order was due before {today}. It counts as still to come: if it has come, or will not, take it off.",
        is_counted & items.mask_of(orders.items[orders.due < outlook.today]),
    )
    yield warning(
        "owed_with_no_lead_time",
        "More is owed than is on hand and on order, so order it now. For how much, give its lead time.",
        is_counted & np.isnan(items.values["lead_time"]) & (positions(items, outlook) < 0),
    )
