"""The schedule's Runs sheet: the list that is handed to the line."""

import numpy as np
from openpyxl import Workbook
from openpyxl.utils import get_column_letter

from ...planning.plan_columns import Kind
from ...planning.schedule.result import ListSchedule
from ...planning.schedule.tables import table_of
from ...planning.tables.table import count_of_rows, some_rows
from ...xlsx import style
from ...xlsx.long_tables import MOST_ROWS, LongTable, Watch
from ..sheet_columns import Formats, add_table, has_fractions, says_something

_BY_THE_DAY = (
    "item",
    "description",
    "line",
    "start",
    "finish",
    "hours",
    "make",
    "unit",
    "ready",
    "days_late",
    "remark",
)
_BY_PERIOD = ("item", "description", "start_by", "days_late", "make", "unit", "needed_on", "period", "line")


def add_runs(book: Workbook, schedule: ListSchedule, formats: Formats, watch: Watch) -> LongTable:
    """Adds the sheet, with late runs in red, and returns its rows for `save`."""
    runs = table_of(schedule, "runs")
    # A sheet holds no more, and the runs that are left out are the latest.
    count = min(count_of_rows(runs), MOST_ROWS)
    runs = some_rows(runs, np.arange(count))
    names = [name for name in (_BY_THE_DAY if schedule.timing else _BY_PERIOD) if says_something(runs[name])]
    units = style.TWO_DECIMALS if has_fractions(runs["make"].values) else style.WHOLE
    table = add_table(book, "Runs", [runs[name] for name in names], {**formats, Kind.UNITS: units}, watch)
    table.page.sheet.page_setup.fitToWidth = 1
    if "days_late" in names:
        is_late = f"${get_column_letter(names.index('days_late') + 1)}2>0"
        table.page.highlight(f"A2:{table.last_cell}", is_late, style.RED, style.PALE_RED)
    return table
