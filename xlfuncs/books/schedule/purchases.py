"""The schedule's Purchases sheet: the list that is handed to the buyer."""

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

_IN_ORDER = (
    *("supplier", "item", "description", "order_by", "quantity", "unit", "needed_on"),
    *("value", "supplier_total", "remark"),
)


def add_purchases(book: Workbook, schedule: ListSchedule, formats: Formats, watch: Watch) -> LongTable:
    """Adds the sheet, with the orders that are due in red, and returns its rows for `save`."""
    purchases = table_of(schedule, "purchases")
    purchases = some_rows(purchases, np.arange(min(count_of_rows(purchases), MOST_ROWS)))
    names = [name for name in _IN_ORDER if says_something(purchases[name])]
    if "order_by" not in names:
        names.insert(names.index("quantity"), "period")
    units = style.TWO_DECIMALS if has_fractions(purchases["quantity"].values) else style.WHOLE
    table = add_table(book, "Purchases", [purchases[name] for name in names], {**formats, Kind.UNITS: units}, watch)
    table.page.sheet.page_setup.fitToWidth = 1
    if "remark" in names:
        is_due = f'${get_column_letter(names.index("remark") + 1)}2<>""'
        table.page.highlight(f"A2:{table.last_cell}", is_due, style.RED, style.PALE_RED)
    return table
