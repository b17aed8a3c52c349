"""A sheet's table, with its headers made whole and the settings around it set apart."""

import re
from collections.abc import Iterator
from itertools import chain, islice

from ...cellvalues import error_in, quote
from ...options import Given
from ..files.sheets import HEAD_ROWS, ListError, Row, Sheet, column_letters, text_of
from ..headers import vocabulary
from ..headers.fields import ITEM, is_core, is_rate
from ..headers.meaning import is_unit, meaning_of, period_of
from ..headers.periods import period_header
from ..headers.words import word_set, words_of
from ..values.parsing import holds_number
from ..values.records import Records
from . import labels
from .header_search import Headers, transposed
from .order_dates import LinesWithOrders
from .table import Table

_UNIT_LABELS = word_set(vocabulary.UNIT_LABELS)
_SCALED = re.compile(vocabulary.SCALED_FIGURES, re.IGNORECASE)


def table_in(sheet: Sheet, heading: Headers, name: str) -> Table:
    """The table under the headers that were found. `name` is what messages call it, or "" if it is alone."""
    above, header_record, later = _around_headers(sheet, heading)
    _refuse_scaled_figures(above)
    # The first rows may still lose cells to settings and units. The rest go straight into columns.
    first_rows = list(later if heading.across else islice(later, HEAD_ROWS))
    beside: list[Given] = []
    if not heading.across:
        header_record, first_rows, beside = labels.take_from_beside(header_record, first_rows)
    headers = [" ".join(text_of(cell).split()) for cell in header_record.cells]
    if above and above[-1].number == header_record.number - 1 and not any(labels.labelled_in(above[-1])):
        headers = _with_line_above(headers, above[-1])
    # Units are in the row under the headers; or, where items run across, in any column.
    may_give_units = first_rows if heading.across else first_rows[:1]
    for record in [line for line in may_give_units if _gives_units(line, headers)]:
        headers = _with_units(headers, record)
        first_rows.remove(record)
    records = Records.of(chain(first_rows, later), len(headers))
    nearby = []
    if not heading.across:
        records, below = labels.take_from_below(records)
        nearby = [*labels.on_their_own(above), *beside, *below]
    added = sheet.from_orders if isinstance(sheet, LinesWithOrders) else {}
    return Table(sheet, heading.across, headers, header_record, records, above, nearby, name, added)


def _around_headers(sheet: Sheet, heading: Headers) -> tuple[list[Row], Row, Iterator[Row]]:
    """The lines before the headers, the headers, and the lines after them, which are read only as they are needed."""
    if not heading.number:
        width = max((len(row.cells) for row in sheet.head), default=0)
        return [], Row(0, [f"Column {column_letters(position)}" for position in range(width)]), sheet.rows()
    lines = iter(transposed(list(sheet.rows()))) if heading.across else sheet.rows()
    above = []
    while (line := next(lines)).number != heading.number:
        above.append(line)
    if not heading.across:
        return above, line, lines
    if after := list(lines):
        return above, line, iter(after)
    # The labels are in the last column, so the items are to their left.
    return [], line, iter(above)


def _with_units(headers: list[str], record: Row) -> list[str]:
    """The headers, each with the unit that this record gives it: "Demand (per year)"."""
    units = (text_of(record.at(position)).strip("-–— ") for position in range(len(headers)))
    return [
        f"{header} ({unit})" if unit and _is_input(header) else header
        for header, unit in zip(headers, units, strict=True)
    ]


def _refuse_scaled_figures(above: list[Row]) -> None:
    """Raises if a title over the table says something such as "in thousands"."""
    for title in (cell for record in above for cell in record.cells if isinstance(cell, str)):
        if _SCALED.search(title):
            raise ListError(f"{quote(title)} says that figures are scaled. Give them in full, and remove that line.")


def _is_input(header: str) -> bool:
    meaning = meaning_of(header)
    return bool(header) and not (meaning and meaning.field == ITEM)


def _with_line_above(headers: list[str], above: Row) -> list[str]:
    """The headers, joined to the line above where that completes them: "Monthly" over "Demand"."""
    joined, spanning = [], None
    # A lone cell over the column of items is the table's title.
    is_title = not any(map(text_of, above.cells[1:])) and bool(headers[0]) and not _is_input(headers[0])
    for position, header in enumerate(headers):
        top = text_of(above.at(position))
        spanning = period_of(top) if top else spanning
        both, alone = f"{top} {header}".strip(), meaning_of(header)
        if not is_title and _completes(top, header):
            header = both
        elif not top and spanning not in (None, "year") and alone and is_rate(alone.field) and not alone.period:
            raise ListError(
                f'"{spanning}" above the headers may or may not cover {quote(header)}. Write the period in that header.'
            )
        joined.append(header)
    return joined


def _completes(top: str, header: str) -> bool:
    """Whether the text above a header is part of it. A header that is clear alone takes on only a unit."""
    both = f"{top} {header}".strip()
    if not top or not _is_input(both) or not meaning_of(both) or period_header(header):
        return False
    alone = meaning_of(header)
    is_clear_alone = alone is not None and alone.rank == 0 and is_core(alone.field)
    return not is_clear_alone or is_unit(top)


def _gives_units(record: Row, headers: list[str]) -> bool:
    """Whether the record holds the columns' units, such as "kg" and "per year", and not an item."""
    cells = [
        record.at(i) for i, header in enumerate(headers) if (meaning := meaning_of(header)) and is_core(meaning.field)
    ]
    texts = [text_of(cell) for cell in cells if text_of(cell).strip("-–— ")]
    if not texts or any(map(holds_number, cells)) or any(map(error_in, cells)):
        return False
    label = words_of(next(filter(None, map(text_of, record.cells))))
    return (len(label) == 1 and label[0] in _UNIT_LABELS) or 2 * sum(map(is_unit, texts)) >= len(texts)
