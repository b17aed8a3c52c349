"""The schedule's Runs sheet, which shows the table of runs."""

import numpy as np
from openpyxl import Workbook

from ...planning.schedule.result import ListSchedule
from ...planning.schedule.tables import table_of
from ...planning.tables.table import count_of_rows, some_rows
from ...xlsx import style
from ...xlsx.long_tables import MOST_ROWS, LongTable, Watch
from ..sheet_columns import Formats, add_table


def add_runs(book: Workbook, schedule: ListSchedule, formats: Formats, watch: Watch) -> LongTable:
    """Adds the sheet, with late runs in red, and returns its rows for `save`."""
    runs = table_of(schedule, "runs")
    # A sheet holds no more, and the runs that are left out are the latest.
    count = min(count_of_rows(runs), MOST_ROWS)
    columns = [column for name, column in some_rows(runs, np.arange(count)).items() if name != "line" or schedule.loads]
    table = add_table(book, "Runs", columns, formats, watch)
    table.page.highlight(f"A2:C{count + 1}", "$C2>0", style.RED, style.PALE_RED)
    return table
