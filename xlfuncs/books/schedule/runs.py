"""The schedule's Runs sheet: the list that is handed to the line."""

from openpyxl import Workbook

from ...planning.schedule.result import ListSchedule
from ...planning.schedule.tables import table_of
from ...xlsx.long_tables import LongTable, Watch
from ..sheet_columns import Formats, says_something
from .handed_out import add_list, rows_that_fit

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
    runs = rows_that_fit(table_of(schedule, "runs"))
    shown = {
        name: runs[name] for name in (_BY_THE_DAY if schedule.timing else _BY_PERIOD) if says_something(runs[name])
    }
    return add_list(book, "Runs", shown, formats, watch, red_if=("days_late", ">0"))
