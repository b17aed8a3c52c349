"""Sheets of titled columns, each as wide as its figures need."""

from collections.abc import Mapping, Sequence
from datetime import date

import numpy as np
from openpyxl import Workbook

from ..cellvalues import Cell
from ..lists.headers.periods import EXCEL_EPOCH
from ..model.fields import Numbers
from ..planning.plan_columns import Kind
from ..planning.tables.table import Column
from ..xlsx import style
from ..xlsx.long_tables import TITLE_MARGIN, Heading, LongTable, Watch, long_table, title_lines
from ..xlsx.page import Page

# The number format for each kind of column.
Formats = Mapping[Kind, str]

_FORMATS = {
    Kind.PRICE: style.PRICE,
    Kind.YEARS: style.YEARS,
    Kind.TENTHS: style.TENTHS,
    Kind.COUNT: style.WHOLE,
    Kind.WHOLE: style.WHOLE,
    Kind.SHARE: style.PERCENT,
    Kind.DAYS: style.TWO_DECIMALS,
    Kind.DATE: "yyyy-mm-dd",
    Kind.MOMENT: "yyyy-mm-dd hh:mm",
}
_DATE_WIDTHS = {Kind.DATE: 12.5, Kind.MOMENT: 18}
_WIDEST_TEXT = 50
_MOST_TITLE_LINES = 3


def formats_for(lots: Numbers, costs: Numbers, packs: Numbers) -> Formats:
    """The formats for a workbook: whole units and whole money, unless that would round away some of these."""
    units = style.fitting_format(lots, smallest_whole=20)
    if units == style.WHOLE and has_fractions(packs[np.isfinite(packs)]):
        units = style.TWO_DECIMALS
    return _FORMATS | {Kind.UNITS: units, Kind.MONEY: style.fitting_format(costs)}


def heading_for(column: Column, formats: Formats, widest_text: float = _WIDEST_TEXT) -> Heading:
    """The column's title, its format, and a width that fits its title and values. Text past `widest_text` wraps."""
    title, kind, values = column
    narrowest = _width_for_title(title)
    if kind is Kind.TEXT:
        # Letters are a little wider than the digits in which widths are measured, and the cell is indented.
        for_the_longest = max(map(len, values)) * 1.15 + 4
        return Heading(title, min(max(for_the_longest, narrowest + 2), widest_text))
    if kind in _DATE_WIDTHS:
        return Heading(title, max(_DATE_WIDTHS[kind], narrowest), formats[kind])
    largest = np.abs(values[np.isfinite(values)]).max(initial=1)
    if kind is Kind.SHARE:
        largest *= 100
    return Heading(title, max(style.width_for(largest, formats[kind]), narrowest, 9), formats[kind])


def _width_for_title(title: str) -> int:
    """The narrowest column in which no word is broken, and the title takes few lines."""
    width = max(map(len, title.split())) + TITLE_MARGIN + 1
    while title_lines(title, width) > _MOST_TITLE_LINES:
        width += 1
    return width


def says_something(column: Column) -> bool:
    """Whether the column holds more than blanks."""
    if column.kind is Kind.TEXT:
        return bool((column.values != "").any())
    return bool(np.isfinite(column.values).any())


def has_fractions(values: Numbers) -> bool:
    """Whether any of these is not a whole number. Blanks do not count."""
    return bool(np.nan_to_num(values % 1).any())


def cell_values(column: Column) -> Numbers:
    """The column's values as a sheet holds them: a date is Excel's number for it, or a blank if past 9999."""
    if column.kind not in _DATE_WIDTHS:
        return column.values
    return np.where(column.values <= date.max.toordinal(), column.values - EXCEL_EPOCH, np.nan)


def add_table(book: Workbook, name: str, columns: Sequence[Column], formats: Formats, watch: Watch = iter) -> LongTable:
    """Adds a sheet with these columns' headings, and returns its rows, which must be handed to `save`."""
    headings = [heading_for(column, formats) for column in columns]
    page = Page(book, name, [heading.width for heading in headings])
    return long_table(page, headings, [cell_values(column) for column in columns], watch)


def columns_from_rows(titles: Sequence[tuple[str, Kind]], rows: Sequence[Sequence[Cell]]) -> list[Column]:
    """The columns of a table that is given by row. Each of `titles` is a column's title and kind."""
    return [
        Column(title, kind, np.array(cells, object if kind is Kind.TEXT else float))
        for (title, kind), cells in zip(titles, zip(*rows, strict=True), strict=True)
    ]
