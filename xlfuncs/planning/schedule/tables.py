"""A schedule's result tables. Programs rely on the columns' names and order, so add a new one at the end."""

from collections import Counter

import numpy as np

from ...arrays import Floats
from ...lists.apply.measures import is_measured
from ...model.schedule.by_day.clock import DAY
from ...model.schedule.by_day.plant import whole_units
from ...model.schedule.by_day.sequence import WORK_ORDER
from ..plan_columns import Kind
from ..tables.forecast import forecast_ahead, forecast_table
from ..tables.messages import messages_table
from ..tables.table import Column, Table, some_rows
from .purchases import purchases_table
from .result import ListSchedule
from .timing import YEAR


def table_of(schedule: ListSchedule, name: str) -> Table:
    """The table of this name, which is one of options.TABLES_OF["schedule"]."""
    if name == "messages":
        return messages_table(schedule.briefing)
    if name == "forecast":
        return forecast_table(schedule.items, forecast_ahead(schedule.items, schedule.outlook))
    if name == "purchases":
        return purchases_table(schedule, period_titles(schedule))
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
        **{
            name: column._replace(values=_in_cells(schedule, column.values))
            for name, column in _times(schedule).items()
        },
    }


def _times(schedule: ListSchedule) -> Table:
    """The start, finish and hours of each of the timing's runs and work orders. With no timing there are none."""
    start = finish = years = np.empty(0)
    if timing := schedule.timing:
        start, finish, years = (
            timing.as_days(timing.runs.start),
            timing.as_days(timing.runs.finish),
            timing.runs.work / YEAR,
        )
    return {
        "start": Column("Start", Kind.MOMENT, start),
        "finish": Column("Finish", Kind.MOMENT, finish),
        "hours": Column("Hours", Kind.TENTHS, years * (schedule.items.options.hours_per_year or np.nan)),
    }


def _in_cells(schedule: ListSchedule, by_run: Floats) -> Floats:
    """A figure of each run, in the row of its item and period."""
    table = np.full(schedule.make.shape, np.nan)
    if timing := schedule.timing:
        is_a_run = timing.runs.period != WORK_ORDER
        table[timing.rows[timing.runs.item[is_a_run]], timing.runs.period[is_a_run]] = by_run[is_a_run]
    return table.ravel()


def _runs(schedule: ListSchedule) -> Table:
    """A row for each run, and with timing for each open work order too, in order of start."""
    items, timing = schedule.items, schedule.timing
    item, period = (timing.rows[timing.runs.item], timing.runs.period) if timing else np.nonzero(schedule.make > 0)
    is_a_run = period != WORK_ORDER
    needed_on = schedule.needed_on[item, period]
    make = np.where(is_a_run, schedule.make[item, period], np.nan)
    make = np.where(is_measured(items)[item], make, whole_units(make))
    blanks = np.full(len(item), np.nan)
    times = (
        _times(schedule)
        if timing
        else {name: column._replace(values=blanks) for name, column in _times(schedule).items()}
    )
    start_by, late, ready = schedule.start_by[item, period], schedule.days_late[item, period], blanks
    if timing:
        runs = timing.runs
        start_by, late = (
            np.floor(times["start"].values),
            np.where(runs.lateness > 0, np.ceil(runs.lateness / DAY), np.nan),
        )
        lead_time = timing.timetable.plant.lead_time[runs.item]
        ready = np.where(
            is_a_run & (lead_time > 0),
            np.floor(timing.as_days(np.maximum(runs.finish, runs.start + lead_time))),
            np.nan,
        )
    table = {
        "item": Column("Item", Kind.TEXT, np.array(items.names, dtype=object)[item]),
        "start_by": Column("Start by", Kind.DATE, start_by),
        "days_late": Column("Days late", Kind.WHOLE, late),
        "make": Column("Make (units)", Kind.UNITS, make),
        "needed_on": Column("Needed on", Kind.DATE, np.where(is_a_run, needed_on, np.nan)),
        "period": Column("Period", Kind.TEXT, np.array([*period_titles(schedule), ""], dtype=object)[period]),
        "line": Column("Line", Kind.TEXT, items.names_under("line")[item]),
        **times,
        "ready": Column("All ready on", Kind.DATE, ready),
        "description": Column("Description", Kind.TEXT, items.descriptions[item]),
        "unit": Column("Unit", Kind.TEXT, items.units[item]),
        "remark": Column("Remark", Kind.TEXT, np.where(is_a_run, "", "Open work order").astype(object)),
    }
    first = times["start"].values if timing else np.where(np.isnan(start_by), needed_on, start_by)
    order = np.lexsort((period, -schedule.bill.level[item], first))
    return some_rows(table, order[schedule.is_run[item[order]]])
