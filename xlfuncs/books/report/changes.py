"""The Changes sheet: what a planner works from, on one page across."""

import numpy as np
from openpyxl import Workbook

from ...planning.plan import Plan
from ...planning.plan_columns import Kind
from ...planning.tables import Report
from ...planning.tables.table import Column
from ...planning.words import changes_wording
from ...xlsx import style
from ...xlsx.long_tables import Heading, LongTable, long_table
from ...xlsx.page import Page
from ..sheet_columns import Formats, has_fractions, heading_for, says_something
from .plan_sheet import formats_of

# Longer texts wrap, so that the page need not shrink.
_WIDEST_TEXT = 40
_HEADER_ROW = 4
_ALWAYS_SHOWN = ("item", "lot")
_SAVING_BY_POINT = "annual_saving_by_reorder_point"


def add_changes(book: Workbook, report: Report) -> LongTable:
    """Adds the sheet, with a row for each item to change under a headline, and returns its rows for `save`."""
    plan, changes, formats = report.plan, report.changes, formats_of(report.plan)
    columns = {
        name: _with_a_row(column)
        for name, column in report.table("changes").items()
        if says_something(column) or name in _ALWAYS_SHOWN or not len(changes.rows)
    }
    # A CSV's new columns go at its end, but a reader wants the two savings side by side.
    names = [name for name in columns if name != _SAVING_BY_POINT]
    if _SAVING_BY_POINT in columns:
        last_figure = max(at for at, name in enumerate(names) if name in ("lot", "reorder_point", "annual_saving"))
        names.insert(last_figure + 1, _SAVING_BY_POINT)
    columns = {name: columns[name] for name in names}
    headings = [_heading(column, name in ("lot", "reorder_point"), formats) for name, column in columns.items()]
    page = Page(book, "Changes", [heading.width for heading in headings])
    page.paragraph(1, changes_wording.headline(plan, changes), style.HEADLINE)
    page.paragraph(2, f"{changes_wording.what_is_left_out(plan, changes)} {_note_on_units(plan)}".strip(), style.NOTE)
    table = long_table(page, headings, [column.values for column in columns.values()], header_row=_HEADER_ROW)
    page.sheet.page_setup.fitToWidth = 1
    return table


def _with_a_row(column: Column) -> Column:
    """A sheet's table must have a row, so with no changes it gets a blank one."""
    if len(column.values):
        return column
    return column._replace(values=np.array([""], dtype=object) if column.kind is Kind.TEXT else np.array([np.nan]))


def _heading(column: Column, is_planned: bool, formats: Formats) -> Heading:
    heading = heading_for(column, {**formats, Kind.UNITS: style.WHOLE}, _WIDEST_TEXT)
    if column.kind is Kind.UNITS and has_fractions(column.values):
        # Both formats show decimals only below 100, so they fit the same width. A planned figure will be typed
        # into the ERP, and keeps more of them.
        heading = heading._replace(shown_as=style.ANY_NUMBER if is_planned else style.UNITS)
    return heading._replace(look=style.KEY_RESULT) if is_planned else heading


def _note_on_units(plan: Plan) -> str:
    currency = plan.items.currency or "the list's currency"
    rounding = (
        " An item that still sells keeps today's reorder point where none is planned."
        if plan.has("reorder_point")
        else ""
    )
    return f"Quantities are in the list's units, and money is in {currency}.{rounding}"
