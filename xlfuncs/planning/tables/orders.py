"""The table of orders: what to order and when, for the items whose stock is given, the most urgent first."""

import numpy as np

from ...arrays import Indexes, Texts
from ...lists.apply.stopped import last_sales, may_have_stopped
from ...model.figures import CALENDAR_DAYS
from ..ordering.orders import day_in, lead_days
from ..plan import Plan
from ..plan_columns import COLUMNS, Kind
from ..policy import whole_reorder_points
from .table import Column, Table, some_rows


def orders_table(plan: Plan) -> Table:
    """A row for each item that has a day to order, or owes more than it has."""
    return some_rows(_item_columns(plan) | _order_columns(plan) | _stock_columns(plan), _most_urgent_first(plan))


def _most_urgent_first(plan: Plan) -> Indexes:
    """The items to list, by their day to order. An order that is to be brought forward is for today.

    Of those with the same day, the ones that owe stock come first, and then those that run out longest before an order
    could arrive.
    """
    figures, values = plan.figures, plan.items.values
    rows = np.flatnonzero(np.isfinite(figures["order_in_days"]) | (figures["position"] < 0))
    owed = np.minimum(plan.outlook.stock, 0) / values["demand_rate"]
    slack = figures["runs_out_in_days"] - np.nan_to_num(values["lead_time"]) * CALENDAR_DAYS
    days = np.where(figures["bring_forward"] > 0, 0, np.nan_to_num(figures["order_in_days"]))
    return rows[np.lexsort((slack[rows], owed[rows], days[rows]))]


def _of_the_plan(plan: Plan, *names: str) -> Table:
    return {name: Column(COLUMNS[name].title, COLUMNS[name].kind, plan.figures[name]) for name in names}


def _item_columns(plan: Plan) -> Table:
    items = plan.items
    is_quiet = may_have_stopped(items)
    check_first = np.full(len(items), "", dtype=object)
    check_first[is_quiet] = "No sale after " + last_sales(items)[is_quiet]
    return _of_the_plan(plan, "item", "order_in_days", "description") | {
        # What is made is on no supplier's order.
        "supplier": Column("Supplier", Kind.TEXT, np.where(items.bill.is_parent, "", items.names_under("supplier"))),
        "timed_by": Column("Timed by", Kind.TEXT, _timed_by(plan)),
        "check_first": Column("Check first", Kind.TEXT, check_first),
    }


def _timed_by(plan: Plan) -> Texts:
    """Where each item's dates come from, if any items are planned together or could be scheduled on a line."""
    sources = np.full(len(plan.items), "Reorder point" if any(plan.together) else "", dtype=object)
    if plan.outlook.past or plan.outlook.forecast:
        sources[plan.items.given["line"]] = "Reorder point. With a schedule, follow Runs"
    is_needed = plan.figures["dependent_demand"] > 0
    sources[is_needed] = "Reorder point. With a schedule, follow Runs"
    sources[is_needed & ~plan.items.bill.is_parent & ~plan.items.given["line"]] = (
        "Reorder point. With a schedule, follow Purchases"
    )
    for wheel in plan.together.wheels:
        sources[wheel.rows] = "Wheel"
    for supplier in plan.together.suppliers:
        sources[supplier.rows] = "Reorder point. Put it on the last joint order by this day"
    return sources


def _order_columns(plan: Plan) -> Table:
    items, figures, today = plan.items, plan.figures, plan.outlook.today
    order_now, pack = figures["order_now"], items.values["pack_size"]
    order_by = day_in(today, figures["order_in_days"])
    arrives = order_by + lead_days(items)
    for wheel in plan.together.wheels:
        arrives[wheel.rows] = day_in(today, wheel.outputs * CALENDAR_DAYS)
    is_due = order_now > 0
    packs = np.where(is_due & np.isfinite(pack), np.round(order_now / pack), np.nan)
    return {
        **_of_the_plan(plan, "order_now"),
        "unit": Column("Unit", Kind.TEXT, items.units),
        "packs_now": Column("Packs now", Kind.WHOLE, packs),
        "value_now": Column("Value now", Kind.MONEY, np.where(is_due, figures["next_order_value"], np.nan)),
        "order_by": Column("Order by", Kind.DATE, order_by),
        "arrives": Column("Arrives", Kind.DATE, arrives),
        "runs_out": Column("Stock runs out", Kind.DATE, day_in(today, figures["runs_out_in_days"])),
        **_of_the_plan(plan, "order_quantity"),
    }


def _stock_columns(plan: Plan) -> Table:
    values = plan.items.values
    return {
        "reorder_point": Column(COLUMNS["reorder_point"].title, Kind.UNITS, whole_reorder_points(plan)),
        "position": Column("Position (units)", Kind.UNITS, plan.figures["position"]),
        "on_hand": Column("On hand (units)", Kind.UNITS, values["on_hand"]),
        "reserved": Column("Reserved (units)", Kind.UNITS, values["reserved"]),
        "on_order": Column("On order (units)", Kind.UNITS, values["on_order"]),
        "too_late": Column("Too late (units)", Kind.UNITS, plan.figures["too_late"]),
        "reorder_point_now": Column(
            COLUMNS["reorder_point_now"].title, Kind.UNITS, whole_reorder_points(plan, "reorder_point_now")
        ),
        "bring_forward": Column("Bring forward (units)", Kind.UNITS, plan.figures["bring_forward"]),
        "unusable": Column("Unusable (units)", Kind.UNITS, plan.outlook.unusable.total),
    }
