"""The Idle stock sheet: totals by reason, and then each item, the most money first."""

import numpy as np
from openpyxl import Workbook

from ...lists.apply.item_list import ItemList
from ...lists.apply.stopped import last_sales
from ...lists.phrasing import counted
from ...planning.idle_stock import IdleStock, Reason
from ...planning.plan import Plan
from ...planning.plan_columns import Kind
from ...planning.tables.table import Column
from ...planning.words.stock_wording import idle_headline
from ...planning.words.wording import amount
from ...xlsx import style
from ...xlsx.long_tables import Heading, LongTable, long_table
from ...xlsx.page import Page
from ..sheet_columns import has_fractions, heading_for, says_something

_MEANINGS = {
    Reason.HELD: "It is blocked, damaged or in quarantine, and does not count. Release it, or write it off.",
    Reason.EXPIRED: "It is past its date, and does not count.",
    Reason.EXPIRING: "The demand until its date will not use it, even oldest first, so it does not count.",
    Reason.STOPPED: "Its silence is too long for chance or a season. It gets no order.",
    Reason.RETIRED: "The item is blocked or discontinued, and this is its stock beyond a year of demand.",
    Reason.NO_DEMAND: "The list shows no demand for it at all. Check that it is not new, or sold under another code.",
    Reason.NOT_NEEDED: "It is a component, and nothing that it goes into is still made. It gets no order.",
    Reason.MAY_HAVE_STOPPED: "No sale for a year or more, but it may come back. It is still ordered when it runs low.",
    Reason.EXCESS: "The stock beyond its reorder point plus a lot. Some of it may be meant for a season.",
    Reason.EXCESS_OVER_A_LOT: "It has no reorder point, so some of this may be needed. Give a lead time.",
}
_VALUE = "Idle value"
# Longer texts wrap, so that the sheet can be read on one page across.
_WIDEST_TEXT = 34
# In characters. A narrow table is widened to this, to give the sentences above it room.
_NARROWEST_PAGE = 100


def add_idle_stock(book: Workbook, plan: Plan) -> LongTable:
    """Adds the sheet, for a plan that has idle stock, and returns its rows for `save`."""
    idle = plan.idle_stock
    assert idle is not None
    columns = [column for column in _columns(plan.items, idle) if says_something(column) or column.title == "Item"]
    headings = [_heading(column) for column in columns]
    stretch = max(_NARROWEST_PAGE / sum(heading.width for heading in headings), 1)
    headings = [heading._replace(width=heading.width * stretch) for heading in headings]
    page = Page(book, "Idle stock", [heading.width for heading in headings])
    page.paragraph(page.take(), idle_headline(idle, plan.items), style.HEADLINE)
    for line in _totals(plan.items, idle):
        page.paragraph(page.take(), line, style.STATEMENT)
    page.paragraph(page.take(), _basis(plan.items), style.NOTE)
    table = long_table(page, headings, [column.values for column in columns], header_row=page.take(gap=1))
    page.sheet.page_setup.fitToWidth = 1
    return table


def _columns(items: ItemList, idle: IdleStock) -> list[Column]:
    rows, values = idle.rows, items.values
    reserved, on_order = (np.where(values[name] > 0, values[name], np.nan) for name in ("reserved", "on_order"))
    return [
        Column("Item", Kind.TEXT, np.array(items.names, dtype=object)[rows]),
        Column("Description", Kind.TEXT, items.descriptions[rows]),
        Column("Reason", Kind.TEXT, np.array([reason.value for reason in idle.reasons], dtype=object)),
        Column(_VALUE, Kind.MONEY, idle.value),
        Column("Idle (units)", Kind.UNITS, idle.units),
        Column("Unit", Kind.TEXT, items.units[rows]),
        Column("On hand (units)", Kind.UNITS, values["on_hand"][rows]),
        Column("Reserved (units)", Kind.UNITS, reserved[rows]),
        Column("Most needed (units)", Kind.UNITS, idle.needed),
        Column("On order (units)", Kind.UNITS, on_order[rows]),
        Column("Years of cover", Kind.TENTHS, idle.years_of_cover),
        Column("Last sale", Kind.TEXT, last_sales(items)[rows]),
    ]


def _heading(column: Column) -> Heading:
    if column.kind is Kind.TEXT:
        return heading_for(column, {}, _WIDEST_TEXT)
    formats = {
        Kind.UNITS: style.UNITS if has_fractions(column.values) else style.WHOLE,
        Kind.MONEY: style.MONEY,
        Kind.TENTHS: style.TENTHS,
    }
    heading = heading_for(column, formats)
    return heading._replace(look=style.KEY_RESULT) if column.title == _VALUE else heading


def _totals(items: ItemList, idle: IdleStock) -> list[str]:
    """A line for each reason that some item has. Units are not summed, since each item has its own."""
    lines = []
    for reason, meaning in _MEANINGS.items():
        values = idle.value[idle.reasons == reason]
        if len(values):
            money = f" worth {amount(float(np.nansum(values)), items)}" if np.isfinite(values).any() else ""
            lines.append(f"{reason.value}: {counted(len(values))}{money}. {meaning}")
    return lines


def _basis(items: ItemList) -> str:
    currency = items.currency or "the list's currency"
    text = f"Reserved stock is not idle. Money is at material cost, in {currency}."
    if items.history:
        text += f" The history runs from {items.history.labels[0]} to {items.history.labels[-1]}."
    return text
