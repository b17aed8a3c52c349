"""The schedule's Items sheet: each item's status, totals and savings."""

import numpy as np
from openpyxl import Workbook

from ...model.fields import Numbers
from ...planning.plan_columns import Kind
from ...planning.schedule.result import ListSchedule
from ...planning.tables.table import Column
from ...xlsx import style
from ...xlsx.long_tables import LongTable
from ..sheet_columns import Formats, add_table


def add_items(book: Workbook, schedule: ListSchedule, formats: Formats) -> LongTable:
    """Adds the sheet, with the items that have a problem in red, and returns its rows for `save`."""
    items = schedule.items

    def if_planned(values: Numbers) -> Numbers:
        return np.where(schedule.planned, values, np.nan)

    columns = [
        Column("Item", Kind.TEXT, np.array(items.names, dtype=object)),
        Column("Status", Kind.TEXT, items.statuses()),
        Column("Lots" if schedule.bill else "Runs", Kind.COUNT, if_planned((schedule.make > 0).sum(axis=1))),
        Column("Demand (units)", Kind.UNITS, if_planned(schedule.demand.sum(axis=1))),
        Column("Made (units)", Kind.UNITS, schedule.make.sum(axis=1)),
        Column("Present cost", Kind.MONEY, schedule.cost),
        *(Column(f"Saving against {rule}", Kind.MONEY, schedule.savings(rule)) for rule in schedule.rules),
    ]
    free, arriving, safety = schedule.supply
    if safety.any():
        columns.append(Column("Safety stock (units)", Kind.UNITS, if_planned(safety)))
    if arriving is not None or items.given["reserved"].any():
        columns.append(Column("Free at the start (units)", Kind.UNITS, if_planned(free)))
    if ((notes := schedule.briefing.own_note_texts) != "").any():
        columns.append(Column("Note", Kind.TEXT, notes))
    table = add_table(book, "Items", columns, formats)
    table.page.highlight(f"A2:B{len(items) + 1}", '$B2<>"ok"', style.RED, style.PALE_RED)
    return table
