"""A table: headers, and one record for each line under them."""

from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from ...cellvalues import quote
from ...options import Given
from ..files.sheets import Row, Sheet, column_letters
from ..headers.nested import plain_headers
from ..values.records import Cells, Records

_ROWS_SAMPLED = 1000
# Squares modulo a prime scatter the sampled rows, and do so alike in every run.
_PRIME = 1009


@dataclass(frozen=True, eq=False)
class Table:
    """Headers and their records. Where items run across the sheet, a record is a column of the sheet."""

    sheet: Sheet
    across: bool
    headers: list[str]
    header_record: Row
    records: Records
    # The lines before the headers, such as a title.
    above: list[Row]
    # Settings that stand above, beside or below it.
    nearby: list[Given]
    # Its file's or sheet's name, where there are several tables to tell apart.
    name: str = ""
    # For each column that is not in the sheet itself, where it comes from.
    added: dict[int, str] = field(default_factory=dict)

    @cached_property
    def plain_headers(self) -> list[str]:
        """The headers as their meaning is looked up: "Quantity" for "Order Lines/Quantity"."""
        return plain_headers(self.headers)

    @cached_property
    def sample(self) -> list[Cells]:
        """Each column, in some rows from all through the table. Enough to judge what it holds."""
        step = len(self.records) // _ROWS_SAMPLED
        if step <= 1:
            return self.records.columns
        # Not evenly spaced, or a file with a row for each of twelve months might show only January.
        rows = np.arange(_ROWS_SAMPLED) * step + np.arange(_ROWS_SAMPLED) ** 2 % _PRIME % step
        return [column.take(rows) for column in self.records.columns]

    def with_column(self, header: str, cells: Cells, source: str) -> "Table":
        """The table with one more column, which is not in the sheet. `source` says where it comes from."""
        records = replace(self.records, columns=[*self.records.columns, cells])
        return replace(
            self, headers=[*self.headers, header], records=records, added=self.added | {len(self.headers): source}
        )

    def holds_numbers(self, position: int) -> bool:
        """Whether any cell in a sample of the column is a number."""
        return bool(np.isfinite(self.sample[position].numbers).any())

    def holds_text(self, position: int) -> bool:
        """Whether most of its filled cells are not numbers."""
        cells = self.sample[position]
        return 2 * np.isfinite(cells.numbers).sum() < (~cells.blank).sum()

    def address(self, record: Row, position: int) -> str:
        """A cell's address, such as "C7". For a column that is not in the sheet, the record's place."""
        if position in self.added:
            return self.place(record)
        row, column = (position + 1, record.number - 1) if self.across else (record.number, position)
        return f"{column_letters(column)}{row}"

    def place(self, record: Row) -> str:
        """Where a record is, such as "Row 7" or "Column C"."""
        return f"Column {column_letters(record.number - 1)}" if self.across else f"Row {record.number}"

    def header_label(self, position: int) -> str:
        """A header with its address, for a message: "Demand" (C1)."""
        if not self.header_record.number and position not in self.added:
            return f"column {self.qualified(column_letters(position))}"
        place = self.added.get(position) or self.qualified(self.address(self.header_record, position))
        line = "row" if self.across else "column"
        return f"{quote(self.headers[position]) if self.headers[position] else f'a {line} with no header'} ({place})"

    def way_to_name(self, position: int) -> str:
        """What to give --column. A letter, where a header is not alone or a shell would read it as more than text."""
        header = self.headers[position] if self.header_record.number else ""
        is_plain = bool(header) and all(letter.isalnum() or letter in " _-./" for letter in header)
        return self.qualified(header if is_plain and self.headers.count(header) == 1 else self.line_name(position))

    def way_to_select(self, position: int) -> str:
        """What to give --only or --except, which look in every table."""
        header = self.headers[position]
        is_plain = bool(header) and self.headers.count(header) == 1 and set(header).isdisjoint('=:"$`!%\\')
        return header if is_plain else self.qualified(self.line_name(position))

    def line_name(self, position: int) -> str:
        """A column's letter, or across the sheet a row's number."""
        return str(position + 1) if self.across else column_letters(position)

    def qualified(self, place: str) -> str:
        """A place with the table's name before it, such as "Sales!C7", if there are several tables."""
        return f"{self.name}!{place}" if self.name else place
