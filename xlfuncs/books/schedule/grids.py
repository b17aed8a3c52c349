"""The schedule's sheets that have a column for each period: Make, Stock, Lines and the like."""

import numpy as np
from openpyxl import Workbook

from ...model.fields import Numbers
from ...planning.plan_columns import Kind
from ...planning.schedule.result import ListSchedule
from ...planning.schedule.tables import period_titles
from ...planning.tables.table import Column
from ...xlsx import style
from ...xlsx.long_tables import LongTable, Watch
from ..sheet_columns import Formats, add_table


def add_item_grids(book: Workbook, schedule: ListSchedule, formats: Formats, watch: Watch) -> list[LongTable]:
    """Adds the sheets of units by item and period, and returns their rows for `save`."""
    grids = {"Make": schedule.make, "Stock": schedule.stock}
    # With a bill, the materials are items themselves.
    grids |= {"Demand": schedule.demand} if schedule.bill else {"Material": schedule.raw}
    if schedule.supply.arriving is not None:
        grids["Arriving"] = schedule.supply.arriving
    names = Column("Item", Kind.TEXT, np.array(schedule.items.names, dtype=object)[schedule.planned])
    return [
        _add_grid(book, sheet, [names, *_by_period(schedule, Kind.UNITS, grid[schedule.planned])], formats, watch)
        for sheet, grid in grids.items()
    ]


def add_line_loads(book: Workbook, schedule: ListSchedule, formats: Formats) -> LongTable:
    """Adds the Lines sheet, with each load as a share of the open time, and returns its rows for `save`.

    Work on a closed line has no such share, and shows as a red blank.
    """
    names = Column("Line", Kind.TEXT, np.array([load.line for load in schedule.loads], dtype=object))
    shares = _by_period(schedule, Kind.SHARE, np.array([load.load for load in schedule.loads]))
    table = _add_grid(book, "Lines", [names, *shares], formats)
    table.page.highlight(f"B2:{table.last_cell}", 'OR(B2="",ROUND(B2,6)>1)', style.RED, style.PALE_RED)
    return table


def _by_period(schedule: ListSchedule, kind: Kind, grid: Numbers) -> list[Column]:
    return [Column(title, kind, values) for title, values in zip(period_titles(schedule), grid.T, strict=True)]


def _add_grid(book: Workbook, sheet: str, columns: list[Column], formats: Formats, watch: Watch = iter) -> LongTable:
    """Adds a table whose zeros are faint, so that the other figures stand out."""
    table = add_table(book, sheet, columns, formats, watch)
    table.page.highlight(f"B2:{table.last_cell}", 'AND(B2=0,B2<>"")', style.FAINT, "FFFFFF")
    return table
