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
_OF_OPEN_ORDERS = ("too_late", "bring_forward", "position", "order_now")


def order_figures(
    items: ItemList, outlook: Outlook, lots: Lots, reorder_point: Numbers, need: DemandCurve, quantity: Numbers
) -> Figures:
    """The Plan's order_quantity, order_now and order_in_days, and the further figures of the table of orders."""
    # An item that has stopped selling is passed over, like one whose stock is not known.
    rows, is_counted = lots.rows, outlook.can_run_out[lots.rows]
    runs_out = np.where(is_counted, _days_until_empty(outlook, rows), np.nan) if is_counted.any() else np.nan
    is_late = _days_until_counted(items, outlook) > _HAIR
    to_hasten = _to_bring_forward(items, outlook, lots, is_late, reorder_point, runs_out)
    too_late, forward = (_units_of(outlook, orders)[rows] for orders in (is_late & ~to_hasten, to_hasten))
    position = np.where(is_counted, outlook.stock[rows] + items.values["on_order"][rows] - too_late, np.nan)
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
        "next_order_value": np.where(
            items.given["unit_cost"][rows] & ~lots.is_made, _value_of(lots, next_order), np.nan
        ),
        "too_late": too_late,
        "bring_forward": forward,
        "order_in_days": np.full(len(rows), np.nan),
        "runs_out_in_days": np.full(len(rows), runs_out),
    }
    if is_counted.any():
        until_due = _days_until_ordered(items, outlook, rows, need, above_point, is_late & ~to_hasten)
        figures["order_in_days"] = np.where(by_wheel, set_up_in, until_due)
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


def _units_of(outlook: Outlook, chosen: Mask) -> Numbers:
    """For every item, the units of these open orders."""
    orders = outlook.receipts
    return np.bincount(orders.items[chosen], orders.quantities[chosen], len(outlook.stock)).astype(float)


def _to_bring_forward(
    items: ItemList, outlook: Outlook, lots: Lots, is_late: Mask, reorder_point: Numbers, runs_out: Numbers
) -> Mask:
    """The orders that are due after the lead time, but before the stock runs out, and that spare a second order."""
    orders, late = outlook.receipts, outlook.receipts.quantities * is_late
    position = outlook.stock + items.values["on_order"] - _units_of(outlook, is_late)
    point = lots.in_list_order(np.where(lots.is_on_a_wheel, np.nan, reorder_point), len(items))
    lasts = lots.in_list_order(np.full(len(lots.rows), runs_out), len(items))
    # The orders are by item and then by date.
    before = np.cumsum(late) - late
    with_earlier_ones = position[orders.items] + before - before[np.searchsorted(orders.items, orders.items)]
    is_needed = with_earlier_ones <= point[orders.items] * (1 + _HAIR)
    return is_late & is_needed & (orders.due - outlook.today <= lasts[orders.items] + _HAIR)


def _days_until_counted(items: ItemList, outlook: Outlook) -> Numbers:
    """For each open order, the days until it is within the lead time. NaN with no date, or no lead time."""
    orders = outlook.receipts
    return orders.due - outlook.today - items.values["lead_time"][orders.items] * CALENDAR_DAYS


def _value_of(lots: Lots, units: Numbers) -> Numbers:
    """At the price that an order of this size earns."""
    paid = lots.prices.costing_of(lots.costing, units).at_lot(units)
    return units / paid.alpha * paid.c


def _days_until_ordered(
    items: ItemList, outlook: Outlook, rows: Numbers, need: DemandCurve, above_point: Numbers, is_late: Mask
) -> Numbers:
    """The days until each item's next order. `above_point` is its position less its reorder point."""
    window = (items.values["lead_time"] + items.values["review_period"])[rows] * CALENDAR_DAYS

    def until_due(more: Numbers) -> Numbers:
        return np.where(above_point <= 0, 0, days_until_due(need, window, above_point + more))

    return _with_arrivals(outlook, rows, until_due, np.where(is_late, _days_until_counted(items, outlook), np.nan))


def _days_until_empty(outlook: Outlook, rows: Numbers) -> Numbers:
    """The days until each item runs out, with no further order."""
    orders, demand = outlook.receipts, outlook.by_day.some(rows)
    # Nobody knows when an overdue order will come, so it does not put off the day that stock runs out.
    arrives_in = np.where(orders.due < outlook.today, np.nan, orders.due - outlook.today)
    return _with_arrivals(outlook, rows, lambda more: demand.days_until(outlook.stock[rows] + more), arrives_in)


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
    is_counted, is_bought = outlook.can_run_out[lots.rows], ~outlook.has_stopped[lots.rows] & ~lots.is_made
    if is_counted.any():
        in_list_order = {name: lots.in_list_order(figures[name], len(items)) for name in _OF_OPEN_ORDERS}
        by_reorder_point = items.mask_of(lots.rows[is_counted & ~lots.is_on_a_wheel])
        yield from _of_open_orders(items, outlook, in_list_order, by_reorder_point)
    values, due = figures["next_order_value"][is_bought], figures["order_now"][is_bought]
    yield from of_small_orders(items, lots.rows[is_bought], values, due)


def _of_open_orders(items: ItemList, outlook: Outlook, figures: Figures, is_counted: Mask) -> Iterator[Message]:
    orders, late, forward = outlook.receipts, figures["too_late"], figures["bring_forward"]
    today = date.fromordinal(outlook.today).isoformat()
    how = items.options.how_to_give("today", "DATE")
    source = "as set" if items.options.today else f"by the clock; for another day, give {how}"
    yield assumption("Set" if items.options.today else "Default", "today", f"{today}, {source}")
    for index in indexes(is_counted & (forward > 0)):
        day = date.fromordinal(outlook.today + int(lead_days(items)[index])).isoformat()
        text = (
            f"Bring forward the {forward[index]:,.10g} on order to {day}, to keep the safety stock. The stock lasts "
            "until it is due, so it counts in place of a second order."
        )
        yield warning("bring_forward", text, [index])
    for index in indexes(is_counted & (late > 0) & (figures["order_now"] > 0)):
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
        is_counted & np.isnan(items.values["lead_time"]) & (figures["position"] < 0),
    )
