"""The form of a list that is printed and handed out, as Runs and Purchases are."""

import numpy as np
from openpyxl import Workbook
from openpyxl.utils import get_column_letter

from ...planning.plan_columns import Kind
from ...planning.tables.table import Table, count_of_rows, some_rows
from ...xlsx import style
from ...xlsx.long_tables import MOST_ROWS, LongTable, Watch
from ..sheet_columns import Formats, add_table, has_fractions


def rows_that_fit(table: Table) -> Table:
    """The table without its last rows, if a sheet cannot hold them all."""
    return some_rows(table, np.arange(min(count_of_rows(table), MOST_ROWS)))


def add_list(
    book: Workbook, sheet: str, shown: Table, formats: Formats, watch: Watch, red_if: tuple[str, str]
) -> LongTable:
    """Adds the sheet, one page wide. `red_if` is a column's name and a test of its cell, such as ">0"."""
    is_measured = any(has_fractions(column.values) for column in shown.values() if column.kind is Kind.UNITS)
    units = style.TWO_DECIMALS if is_measured else style.WHOLE
    table = add_table(book, sheet, list(shown.values()), {**formats, Kind.UNITS: units}, watch)
    table.page.sheet.page_setup.fitToWidth = 1
    name, test = red_if
    if name in shown:
        is_red = f"${get_column_letter(list(shown).index(name) + 1)}2{test}"
        table.page.highlight(f"A2:{table.last_cell}", is_red, style.RED, style.PALE_RED)
    return table
