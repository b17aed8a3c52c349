"""A schedule's table of purchases: what to order from each supplier, by when, and for what money."""

import numpy as np

from ...arrays import Floats, Indexes, Texts
from ...lists.apply.measures import is_measured
from ...model.schedule.by_day.plant import whole_units
from ...model.schedule.by_day.sequence import WORK_ORDER
from ..plan_columns import Kind
from ..tables.table import Column, Table, some_rows
from .result import ListSchedule


def purchases_table(schedule: ListSchedule, period_titles: list[str]) -> Table:
    """A row for each lot of a bought item, by supplier and then by date. Add a new column at the end."""
    items = schedule.items
    item, period = np.nonzero((schedule.make > 0) & schedule.is_bought[:, None])
    quantity = schedule.raw[item, period]
    quantity = np.where(is_measured(items)[item], quantity, whole_units(quantity))
    value = np.where(items.given["unit_cost"][item], quantity * items.values["unit_cost"][item], np.nan).round(8)
    order_by, needed_on = (days[item, period] for days in _days(schedule))
    suppliers = items.names_under("supplier")[item]
    table = {
        "item": Column("Item", Kind.TEXT, np.array(items.names, dtype=object)[item]),
        "supplier": Column("Supplier", Kind.TEXT, suppliers),
        "order_by": Column("Order by", Kind.DATE, order_by),
        "quantity": Column("Quantity", Kind.UNITS, quantity),
        "unit": Column("Unit", Kind.TEXT, items.units[item]),
        "value": Column("Value", Kind.MONEY, value),
        "needed_on": Column("Due on", Kind.DATE, needed_on),
        "period": Column("Period", Kind.TEXT, np.array(period_titles, dtype=object)[period]),
        "description": Column("Description", Kind.TEXT, items.descriptions[item]),
        "remark": Column("Remark", Kind.TEXT, _remarks(schedule, item, order_by)),
    }
    _, supplier = np.unique(suppliers, return_inverse=True)
    table = some_rows(table, np.lexsort((item, period, order_by, supplier, suppliers == "")))
    return table | {"supplier_total": Column("Supplier's total", Kind.MONEY, _totals(table))}


def _days(schedule: ListSchedule) -> tuple[Floats, Floats]:
    """Items by periods: the day to order each lot, and the day on which it must then come."""
    timing = schedule.timing
    if timing is None:
        return np.where(np.isnan(schedule.start_by), schedule.needed_on, schedule.start_by), schedule.needed_on
    order_by, due = np.full((2, *schedule.make.shape), np.nan)
    runs, is_a_run = timing.runs, timing.runs.period != WORK_ORDER
    cells = timing.rows[runs.item[is_a_run]], runs.period[is_a_run]
    order_by[cells] = np.floor(timing.as_days(runs.start))[is_a_run]
    due[cells] = np.floor(timing.as_days(runs.start + timing.timetable.plant.lead_time[runs.item]))[is_a_run]
    return order_by, due


def _remarks(schedule: ListSchedule, item: Indexes, order_by: Floats) -> Texts:
    """Beside an order that is due already: that it is, and the products that wait for it."""
    items, products = schedule.items, schedule.timing.holds_up if schedule.timing else {}
    remarks = np.where(order_by < items.today, "Overdue", np.where(order_by == items.today, "Order today", ""))
    remarks = remarks.astype(object)
    for component, held_up in products.items():
        remarks[(item == component) & (order_by <= items.today)] = f"Holds up {items.names_in_words(held_up)}"
    return remarks


def _totals(table: Table) -> Floats:
    """Each supplier's total, in its first row alone. It is blank if an item has no price."""
    suppliers = table["supplier"].values
    _, first, supplier = np.unique(suppliers, return_index=True, return_inverse=True)
    totals = np.full(len(suppliers), np.nan)
    totals[first] = np.bincount(supplier, table["value"].values, len(first))
    return np.where(suppliers == "", np.nan, totals)
