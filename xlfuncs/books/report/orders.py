"""The Orders sheet, which shows the table of orders."""

from datetime import date

import numpy as np
from openpyxl import Workbook
from openpyxl.utils import get_column_letter

from ...planning.plan_columns import Kind
from ...planning.tables import Report
from ...planning.tables.table import Column, Table, count_of_rows
from ...xlsx import style
from ...xlsx.long_tables import Heading, LongTable, long_table
from ...xlsx.page import Page
from ..sheet_columns import Formats, cell_values, has_fractions, heading_for
from .plan_sheet import formats_of

_SUPPLIER_TOTALS = ("supplier_items", "supplier_total")
# These are left out where every row would be blank or 0.
_OPTIONAL = (
    *("description", "supplier", "timed_by", "check_first", "unit"),
    *("packs_now", "value_now", "reserved", "too_late", "bring_forward", "unusable"),
    *_SUPPLIER_TOTALS,
)
# Longer names wrap, so that the sheet can be read on one page across.
_WIDEST_TEXT = 28


def add_orders(book: Workbook, report: Report) -> LongTable:
    """Adds the sheet and returns its rows for `save`."""
    orders, formats = report.table("orders"), formats_of(report.plan)
    shown = {
        name: orders[name]
        for name in _in_order(orders)
        if name not in _OPTIONAL or _holds_more_than_zeros(orders[name])
    }
    if "reorder_point_now" not in report.plan.visible_columns:
        del shown["reorder_point_now"]
    headings = [_heading(name, column, formats) for name, column in shown.items()]
    page = Page(book, "Orders", [heading.width for heading in headings])
    table = long_table(page, headings, [cell_values(column) for column in shown.values()])
    page.sheet.page_setup.fitToWidth = 1
    footer = page.sheet.oddFooter
    if footer is not None:
        footer.center.text = f"Orders on {date.fromordinal(report.plan.outlook.today).isoformat()}"
    _mark_what_is_urgent(page, list(shown), count_of_rows(orders) + 1)
    return table


def _in_order(orders: Table) -> list[str]:
    """A supplier's totals are last in the table. On the sheet they follow the values that they sum."""
    names = [name for name in orders if name not in _SUPPLIER_TOTALS]
    place = names.index("value_now") + 1
    return [*names[:place], *_SUPPLIER_TOTALS, *names[place:]]


def _holds_more_than_zeros(column: Column) -> bool:
    if column.kind is Kind.TEXT:
        return bool((column.values != "").any())
    return bool(np.nan_to_num(column.values).any())


def _heading(name: str, column: Column, formats: Formats) -> Heading:
    if column.kind is Kind.UNITS and not has_fractions(column.values):
        formats = {**formats, Kind.UNITS: style.WHOLE}
    elif formats[Kind.UNITS] == style.WHOLE and name in (
        "order_now",
        "order_quantity",
        "reorder_point",
        "reorder_point_now",
    ):
        # What is shown is what will be typed into an order, so a measured quantity keeps its decimals.
        formats = {**formats, Kind.UNITS: style.TWO_DECIMALS}
    heading = heading_for(column, formats, _WIDEST_TEXT)
    return heading._replace(look=style.KEY_RESULT) if name in ("order_now", "supplier_total") else heading


def _mark_what_is_urgent(page: Page, names: list[str], last_row: int) -> None:
    """In red: an item that is due, and a day of running out that comes before the order could."""
    arrives, runs_out = (get_column_letter(names.index(name) + 1) for name in ("arrives", "runs_out"))
    page.highlight(f"A2:B{last_row}", "$B2=0", style.RED, style.PALE_RED)
    is_short = f'AND(${runs_out}2<>"",${runs_out}2<${arrives}2)'
    page.highlight(f"{runs_out}2:{runs_out}{last_row}", is_short, style.RED, style.PALE_RED)
