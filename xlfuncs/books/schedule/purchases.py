"""The schedule's Purchases sheet: the list that is handed to the buyer."""

from openpyxl import Workbook

from ...planning.schedule.result import ListSchedule
from ...planning.schedule.tables import table_of
from ...xlsx.long_tables import LongTable, Watch
from ..sheet_columns import Formats, says_something
from .handed_out import add_list, rows_that_fit

_IN_ORDER = (
    *("supplier", "item", "description", "order_by", "quantity", "unit", "needed_on"),
    *("value", "supplier_total", "remark"),
)


def add_purchases(book: Workbook, schedule: ListSchedule, formats: Formats, watch: Watch) -> LongTable:
    """Adds the sheet, with the orders that are due in red, and returns its rows for `save`."""
    purchases = rows_that_fit(table_of(schedule, "purchases"))
    names = [name for name in _IN_ORDER if says_something(purchases[name])]
    if "order_by" not in names:
        names.insert(names.index("quantity"), "period")
    shown = {name: purchases[name] for name in names}
    return add_list(book, "Purchases", shown, formats, watch, red_if=("remark", '<>""'))
