"""Finding a sheet's headers, and whether its items run down the rows or across the columns.

Each of the first rows is scored by the fields that it names, and so is each of the first columns. The best row wins,
unless a column scores higher and its labels are not just item codes or settings. A "line" is a row or a column.
"""

import re
from collections import Counter
from itertools import islice, pairwise
from typing import NamedTuple

from ...cellvalues import Cell, is_blank
from ...options import Options
from ..files.sheets import MOST_CELLS, MOST_COLUMNS, ListError, Row, Sheet, TooLarge, text_of
from ..headers.breaks import break_header
from ..headers.fields import DATE, ITEM, REQUIRED, is_core
from ..headers.meaning import is_quantity, meaning_of
from ..headers.nested import plain_headers
from ..headers.periods import date_header, names_a_time, period_cell, period_header
from ..headers.purchases import is_purchases
from ..headers.words import words_of
from ..values.parsing import holds_number
from ..values.timeline import timelines
from .by_period import period_columns

# Labels of items across the columns are looked for in this many columns.
_LABEL_COLUMNS = 30
# So many lines after a candidate are searched for figures.
_LINES_LOOKED_AT = 20
# A word that comes more often down a column is a kind of row, such as Sale or Consumption, and no label.
_MOST_REPEATS_OF_A_LABEL = 3
# "SALE-001" and "SALE-002" are one word with a serial number. "Sales 2024" and "Sales 2025" are two labels.
_SERIAL_NUMBER = re.compile(r"\b(?!(?:19|20)\d\d\b)\d{3,}")
# What a field adds to a line's score: one that a lot rests on, the item's name, and any other.
_CORE_WEIGHT, _ITEM_WEIGHT, _OTHER_WEIGHT = 2, 1, 0.25
_SCORE_OF_A_SMALL_LIST = _ITEM_WEIGHT + _CORE_WEIGHT
# Stands for demand that comes by period, where no column gives it outright.
BY_PERIOD = "demand by period"
# Stands for a quantity beside a price. It is no one column, so it is kept at a position that no sheet has.
PRICE_BREAKS = "price breaks"
_NO_POSITION = MOST_COLUMNS
# Stands likewise for the headers of purchase orders, which may have no figure under them but dates.
PURCHASES = "purchase orders"
# Headers with no figures under them count for little beside those of any table that has some.
_EMPTY_TABLE_DIVISOR = 100
# A series of periods may have gaps, but its span is at most this many times its count of periods.
_WIDEST_SPAN = 3
# A column holds names if more than this share of its cells are words.
_SHARE_OF_WORDS = 0.8
# So many rows under the best row of headers are compared with the best column.
_ROWS_COMPARED = 3


class Headers(NamedTuple):
    """A row or column that may hold the headers."""

    across: bool = False
    number: int = 0
    # The field at each position, and the positions that name theirs in words, not by a symbol.
    at: dict[int, str] = {}  # noqa: RUF012
    worded: frozenset[int] = frozenset()
    # How many lines after it hold a number, up to a few.
    lines: int = 0

    @property
    def fields(self) -> set[str]:
        """The fields that the line names."""
        return set(self.at.values())

    @property
    def has_demand(self) -> bool:
        """Whether the line names a demand, in one column or by period."""
        return not self.fields.isdisjoint(("demand_rate", BY_PERIOD))

    @property
    def score(self) -> float:
        """How much the line looks like headers: the sum of the weights of its fields."""
        return sum(map(_weight, self.fields))


def _weight(name: str) -> float:
    if is_core(name) or name in (BY_PERIOD, PURCHASES):
        return _CORE_WEIGHT
    return _ITEM_WEIGHT if name == ITEM else _OTHER_WEIGHT


def fields_named(cells: list[Cell], options: Options) -> dict[int, str]:
    """The field that each cell would name as a header, by position. A `column` setting wins over the vocabulary."""
    chosen = {words_of(header): name for name, headers in options.column.items() for header in headers if header}
    fields = {}
    texts = {position: cell for position, cell in enumerate(cells) if isinstance(cell, str)}
    for (position, cell), plain in zip(texts.items(), _plain_texts(list(texts.values())), strict=True):
        if chosen and words_of(cell) and words_of(cell) in chosen:
            fields[position] = chosen[words_of(cell)]
        elif meaning := meaning_of(plain):
            fields[position] = meaning.field
    return fields


def _plain_texts(cells: list[Cell]) -> list[str]:
    return plain_headers(list(map(text_of, cells)))


def first_line_of_text(sheet: Sheet) -> Headers:
    """The headers where none is known: the first row of words that is over half as wide as the table."""
    widths = [sum(not is_blank(cell) for cell in row.cells) for row in sheet.head]
    for index, row in enumerate(sheet.head):
        if widths[index] > max(1, max(widths) / 2) and not any(map(holds_number, row.cells)):
            # A file with a row for each unit sold has dates, and perhaps no other figure.
            lines = _lines_with_numbers(sheet.head[index + 1 :]) or _lines_with_dates(sheet.head[index + 1 :])
            return Headers(number=row.number, lines=lines)
    return Headers()


def _lines_with_numbers(records: list[Row]) -> int:
    return sum(any(map(holds_number, record.cells)) for record in records)


def _lines_with_dates(records: list[Row]) -> int:
    return sum(any(period_cell(text_of(cell), "") for cell in record.cells) for record in records)


def score(sheet: Sheet, options: Options) -> float:
    """How well the sheet reads as a list."""
    headers = find_headers(sheet, options)
    return headers.score if headers.lines else headers.score / _EMPTY_TABLE_DIVISOR


def find_headers(sheet: Sheet, options: Options, row_number: int | None = None) -> Headers:
    """The row or column that reads best as the sheet's headers, or the row that `row_number` gives.

    If no line names a field, the result has no fields and a score of 0.
    """
    if row_number is not None:
        return _given_row(sheet, row_number, options) if row_number else Headers(lines=len(sheet.head))
    head = _without_a_title(sheet.head, options)
    down = _best_row(head, options)
    across = _best_column(head, down, options)
    if across.score <= down.score or _are_not_headers(across, down, sheet.head):
        return down
    return across


def _given_row(sheet: Sheet, row_number: int, options: Options) -> Headers:
    rows = list(islice((row for row in sheet.rows() if row.number >= row_number), _LINES_LOOKED_AT + 1))
    if not rows or rows[0].number != row_number:
        raise ListError(f"header-row is {row_number}, but that row is empty. Give the row that holds the headers.")
    return _as_headers(rows, 0, options, across=False, with_periods=True)


def _best_row(head: list[Row], options: Options) -> Headers:
    rows = [_as_headers(head, index, options, across=False, with_periods=True) for index in range(len(head))]
    return _best([row for index, row in enumerate(rows) if row.at and not _is_a_row_of_data(row, head, index)])


def _without_a_title(head: list[Row], options: Options) -> list[Row]:
    """The rows, with no cell in one that is a title, so that "Sales 2025-01 to 2025-06" heads no demand."""
    for index, (row, under) in enumerate(pairwise(head[:_LINES_LOOKED_AT])):
        own, headers = ([cell for cell in each.cells if not is_blank(cell)] for each in (row, under))
        is_alone_over_words = len(own) == 1 < len(headers) and not any(map(holds_number, headers))
        if is_alone_over_words and not is_blank(row.at(0)) and ITEM in fields_named(headers, options).values():
            return [*head[:index], Row(row.number, [None]), *head[index + 1 :]]
    return head


def _best_column(head: list[Row], down: Headers, options: Options) -> Headers:
    """The best headers for items that run across the sheet. `down` is the best row."""
    columns = transposed([Row(position, row.cells[: 2 * _LABEL_COLUMNS]) for position, row in enumerate(head, 1)])
    # Item codes such as M1 and M2 read as months, so periods count down a column only if nothing else does.
    with_periods = not any(map(is_core, down.fields)) and not down.has_demand and not _has_items_beside_dates(down)
    indexes = range(min(len(columns), _LABEL_COLUMNS))
    return _best([_as_headers(columns, index, options, across=True, with_periods=with_periods) for index in indexes])


def transposed(rows: list[Row]) -> list[Row]:
    """Each column that holds something, as a record whose positions are the sheet's rows."""
    if not rows:
        return []
    width, height = max(len(row.cells) for row in rows), rows[-1].number
    if width * height > MOST_CELLS:
        raise TooLarge(MOST_CELLS, "cells")
    columns: list[list[Cell]] = [[None] * height for _ in range(width)]
    for row in rows:
        for column, cell in zip(columns, row.cells, strict=False):
            column[row.number - 1] = cell
    return [Row(number, cells) for number, cells in enumerate(columns, 1) if not all(map(is_blank, cells))]


def _best(candidates: list[Headers]) -> Headers:
    """The candidate with the highest score, or the first of equals. But a list's headers beat any line of settings."""

    def merit(headers: Headers) -> tuple[bool, float]:
        has_items_and_input = ITEM in headers.fields and headers.score >= _SCORE_OF_A_SMALL_LIST
        heads_a_list = len(headers.fields) > 1 and (headers.has_demand or has_items_and_input)
        return heads_a_list, headers.score

    return max([Headers(), *candidates], key=merit)


def _as_headers(records: list[Row], index: int, options: Options, *, across: bool, with_periods: bool) -> Headers:
    """What the line at this index would give, if it held the headers."""
    record, later = records[index], records[index + 1 : index + 1 + _LINES_LOOKED_AT]
    # Labels in the last column have their figures to the left.
    data_lines = records[:index] if across and not later else later
    fields = _fields_headed(record, data_lines, across, options)
    worded = frozenset(position for position in fields if not _is_symbol(record.cells[position]))
    if with_periods and later and _may_head_periods(records, index, bool(fields), across):
        fields |= _by_period(record, later, fields)
    if not across and ITEM in fields.values() and DATE not in fields.values():
        fields |= _price_breaks(record, fields)
    if fields and not across and is_purchases(_plain_texts(record.cells)):
        fields[_NO_POSITION + 1] = PURCHASES
    lines = _lines_with_numbers(records[index + 1 :]) if fields else 0
    return Headers(across, record.number, fields, worded, lines)


def _may_head_periods(records: list[Row], index: int, names_fields: bool, across: bool) -> bool:
    """Whether to search this line for periods. One that names no field is searched only if it is among the first."""
    if not names_fields and index >= _LINES_LOOKED_AT:
        return False
    return not across or _has_a_column_an_item(records, index)


def _fields_headed(record: Row, data_lines: list[Row], across: bool, options: Options) -> dict[int, str]:
    """The fields that the line names, by position, less the cells that only look like headers."""
    named = fields_named(record.cells, options)
    labels = {position: _SERIAL_NUMBER.sub("", text_of(record.cells[position])) for position in named}
    repeats = Counter(labels.values())

    def is_header(position: int) -> bool:
        cell = record.cells[position]
        has_numbers = any(holds_number(line.at(position)) for line in data_lines)
        if _is_symbol(cell):
            # A class C in the data has no numbers under it, and is seldom the only C.
            return has_numbers and repeats[labels[position]] == 1
        if across and repeats[labels[position]] > _MOST_REPEATS_OF_A_LABEL:
            return False
        # With a number beside it and none under it, it is a setting's label.
        return named[position] == ITEM or has_numbers or not holds_number(record.at(position + 1))

    return {position: name for position, name in named.items() if is_header(position)}


def _is_symbol(cell: Cell) -> bool:
    meaning = meaning_of(cell)
    return meaning is not None and meaning.is_symbol


def _is_a_row_of_data(candidate: Headers, head: list[Row], index: int) -> bool:
    """Whether a row that seems to name fields, as "Sales" may, has figures in a column that an earlier row heads."""
    row = head[index]
    figures = [column for column, cell in enumerate(row.cells) if holds_number(cell) and column not in candidate.at]
    if not figures or (ITEM in candidate.fields and candidate.score > _SCORE_OF_A_SMALL_LIST):
        return False
    top = index - 1
    while top >= 0 and any(holds_number(head[top].at(position)) for position in figures):
        top -= 1
    if top < 0 or any(map(holds_number, head[top].cells)):
        return False
    filled = [position for position, cell in enumerate(row.cells) if not is_blank(cell)]
    return not any(is_blank(head[top].at(position)) for position in filled[1:])


def _has_items_beside_dates(down: Headers) -> bool:
    return ITEM in down.fields and DATE in down.fields


def _has_a_column_an_item(columns: list[Row], index: int) -> bool:
    """Whether periods may run down this column with an item in each of the others. A ledger's dates do not."""
    texts = {position: text_of(cell) for position, cell in enumerate(columns[index].cells)}
    stamps = {position: period[0] for position, text in texts.items() if text and (period := period_header(text))}
    others = (*columns[:index], *columns[index + 1 :])
    # Labels such as "SALE-001" are a series only by their numbers.
    positions = list(stamps) or next(iter(period_columns(list(texts.values()))), [])
    if any(_are_names([column.at(position) for position in positions]) for column in others):
        return False
    readings = timelines(list(stamps.values()), "", in_order=True).values() if stamps else ()
    # A series names each period once, and at least a third of those in its span.
    return not readings or any(
        len(set(timeline.positions)) == len(stamps) and len(timeline.labels) <= _WIDEST_SPAN * len(stamps)
        for timeline in readings
    )


def _are_names(cells: list[Cell]) -> bool:
    """Whether the cells are mostly words, as a ledger's items are, and not all of those words are times."""
    texts = (text_of(cell).strip("-–—") for cell in cells if not holds_number(cell))
    words = list(filter(None, texts))
    return len(words) > _SHARE_OF_WORDS * len(cells) and not all(map(names_a_time, set(words)))


def _by_period(record: Row, later: list[Row], fields: dict[int, str]) -> dict[int, str]:
    """The positions that give demand by period: a series of periods, or else a date and a quantity."""
    headers = _plain_texts(record.cells)
    series = period_columns(headers)
    # A line of figures is no line of dates, though 45000 can be either.
    if series and (ITEM in fields.values() or not any(headers[position].isdecimal() for position in series[0])):
        return dict.fromkeys(series[0], BY_PERIOD)
    return _date_and_quantity(headers, later, fields)


def _date_and_quantity(headers: list[str], later: list[Row], fields: dict[int, str]) -> dict[int, str]:
    """A history's first date, and its last quantity unless a column is headed as demand."""
    worded = {position: header for position, header in enumerate(headers) if not header.isdecimal()}
    dates = [position for position, header in worded.items() if position not in fields and date_header(header)]
    dates += [position for position, name in fields.items() if name == DATE]
    if not dates:
        return {}
    if "demand_rate" in fields.values():
        return {dates[0]: DATE}
    quantities = [
        position
        for position, header in worded.items()
        if is_quantity(header) and any(holds_number(line.at(position)) for line in later)
    ]
    return {dates[0]: DATE} | dict.fromkeys(quantities[-1:], BY_PERIOD)


def _price_breaks(record: Row, fields: dict[int, str]) -> dict[int, str]:
    """An entry for PRICE_BREAKS if the line heads a quantity and a price. Only the rows can tell if they are breaks."""
    halves = [half for cell in record.cells if isinstance(cell, str) and (half := break_header(cell))]
    has_quantity = any(not half.is_price for half in halves)
    has_price = any(half.is_price for half in halves) or "unit_cost" in fields.values()
    return {_NO_POSITION: PRICE_BREAKS} if has_quantity and has_price else {}


def _are_not_headers(across: Headers, down: Headers, head: list[Row]) -> bool:
    """Whether the best column's labels are only codes in the best row's table, or settings around that table."""
    index = next((index for index, row in enumerate(head) if row.number == down.number), 0)
    body = head[index + 1 : index + 1 + _ROWS_COMPARED]
    inputs = _inputs_with_figures(down, body)
    if not inputs:
        return False
    is_column_of_names = across.number - 1 == _names_position(down, head[index])
    if _has_only_symbols(across):
        return not is_column_of_names or _symbols_are_item_codes(across, down, inputs)
    # Where the first items' names would be, words that name fields show that the items run across.
    first_rows = {index + 1, index + 2} if len(body) == _ROWS_COMPARED else {index + 1}
    if is_column_of_names and not first_rows.isdisjoint(across.at):
        return False
    if across.has_demand:
        return ITEM in down.fields and down.has_demand
    return ITEM in down.fields or down.has_demand


def _inputs_with_figures(down: Headers, body: list[Row]) -> list[int]:
    """The columns that are headed as an input, and have a number in these rows."""
    inputs = [position for position, name in down.at.items() if name != ITEM]
    return [position for position in inputs if any(holds_number(row.at(position)) for row in body)]


def _symbols_are_item_codes(across: Headers, down: Headers, inputs: list[int]) -> bool:
    """Whether letters such as A to D, in the column of names, are items and not the paper's symbols.

    They are if the row heads an input in words. Beside months they are too, unless they give all that a lot needs.
    """
    if not down.worded.isdisjoint(inputs):
        return True
    return {ITEM, BY_PERIOD} <= down.fields and not across.fields.issuperset(REQUIRED)


def _names_position(down: Headers, row: Row) -> int:
    """The column that is headed as the item, or else the first that has a header."""
    first_filled = next(position for position, cell in enumerate(row.cells) if not is_blank(cell))
    return next((position for position, name in down.at.items() if name == ITEM), first_filled)


def _has_only_symbols(headers: Headers) -> bool:
    """Whether every input that the line names is named by one of the paper's symbols."""
    return BY_PERIOD not in headers.fields and all(headers.at[position] in (ITEM, DATE) for position in headers.worded)
