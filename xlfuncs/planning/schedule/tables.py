"""A schedule's result tables. Programs rely on the columns' names and order, so add a new one at the end."""

from collections import Counter

import numpy as np

from ...arrays import Floats
from ..plan_columns import Kind
from ..tables.forecast import forecast_ahead, forecast_table
from ..tables.messages import messages_table
from ..tables.table import Column, Table
from .result import ListSchedule


def table_of(schedule: ListSchedule, name: str) -> Table:
    """The table of this name, which is one of options.TABLES_OF["schedule"]."""
    if name == "messages":
        return messages_table(schedule.briefing)
    if name == "forecast":
        return forecast_table(schedule.items, forecast_ahead(schedule.items, schedule.outlook))
    return _runs(schedule) if name == "runs" else _by_item_and_period(schedule)


def period_titles(schedule: ListSchedule) -> list[str]:
    """A different title for each period, as a table's columns need. A second "Jan" becomes "Jan (2)"."""
    seen, titles = Counter[str](), []
    for label in schedule.periods.labels:
        seen[label] += 1
        titles.append(label if seen[label] == 1 else f"{label} ({seen[label]})")
    return titles


def _by_item_and_period(schedule: ListSchedule) -> Table:
    """A row for each item and period. An item with a problem has no figures, since even its demand may be misread."""
    items, labels, supply = schedule.items, schedule.periods.labels, schedule.supply

    def figures(title: str, kind: Kind, table: Floats | float) -> Column:
        by_period = np.broadcast_to(table, schedule.make.shape)
        return Column(title, kind, np.where(schedule.planned[:, None], by_period, np.nan).ravel())

    return {
        "item": Column("Item", Kind.TEXT, np.array(items.names, dtype=object).repeat(len(labels))),
        "period": Column("Period", Kind.TEXT, np.tile(np.array(labels, dtype=object), len(items))),
        "demand": figures("Demand (units)", Kind.UNITS, schedule.demand),
        "make": figures("Make (units)", Kind.UNITS, schedule.make),
        "stock": figures("Stock (units)", Kind.UNITS, schedule.stock),
        "status": Column("Status", Kind.TEXT, items.statuses().repeat(len(labels))),
        "arriving": figures("Arriving (units)", Kind.UNITS, 0.0 if supply.arriving is None else supply.arriving),
        "safety_stock": figures("Safety stock (units)", Kind.UNITS, supply.safety[:, None]),
        "start_by": figures("Start by", Kind.DATE, schedule.start_by),
        "days_late": figures("Days late", Kind.WHOLE, schedule.days_late),
    }


def _runs(schedule: ListSchedule) -> Table:
    """A row for each run, the earliest start first. So those that are late lead."""
    items, periods = schedule.items, schedule.periods
    item, period = np.nonzero(schedule.make > 0)
    start, late = schedule.start_by[item, period], schedule.days_late[item, period]
    needed_on = np.array(periods.edges, float)[period] if periods.edges else np.full(len(period), np.nan)
    order = np.lexsort((period * np.isnan(needed_on), np.where(np.isnan(start), needed_on, start), np.isnan(late)))
    item, period = item[order], period[order]
    return {
        "item": Column("Item", Kind.TEXT, np.array(items.names, dtype=object)[item]),
        "start_by": Column("Start by", Kind.DATE, start[order]),
        "days_late": Column("Days late", Kind.WHOLE, late[order]),
        "make": Column("Make (units)", Kind.UNITS, schedule.make[item, period]),
        "needed_on": Column("Needed on", Kind.DATE, needed_on[order]),
        "period": Column("Period", Kind.TEXT, np.array(period_titles(schedule), dtype=object)[period]),
        "line": Column("Line", Kind.TEXT, items.names_under("line")[item]),
    }
