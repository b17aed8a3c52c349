"""Telling items from the totals, notes and repeated headers among them."""

import math
import re
from functools import cached_property

import numpy as np

from ...cellvalues import Cell, error_in
from ...model.fields import Mask, Numbers
from ...options import Options
from ..files.sheets import ListError, Row, Unusable, text_of
from ..headers import vocabulary
from ..headers.fields import is_core
from ..headers.words import word_set, words_of
from ..values.parsing import holds_number
from .header_search import fields_named
from .proposal import Skipped
from .table import Table

_TOTALS = word_set(vocabulary.TOTALS)
_SUMMARIES = _TOTALS | word_set(vocabulary.SUMMARIES)
_SUMMARY_LABELS = _SUMMARIES | word_set("grand sub sous general all item")
# A quick look before the words are taken apart.
_MAY_BE_SUMMARY = re.compile("|".join([*_SUMMARIES, *vocabulary.TOTALS.split()]))
_MARKED_AS_NOTE = re.compile(r":|^[*#(]|^\W+$|\.$|^(?i:notes?\b|source\b|end of|page \d|\d+ (row|record|item))")
_WORDS_IN_A_SENTENCE = 4
# Where no column names the items, the word "Total" is looked for in this many columns.
_LABEL_COLUMNS = 3


def split_records(
    table: Table, inputs: list[int], name_at: int | None, demand_at: int | None, options: Options
) -> tuple[Mask, list[Skipped]]:
    """Which records are items, and what each of the others is. `inputs` are the columns that should hold figures."""
    sorter = _Sorter(table, inputs, name_at, demand_at, options)
    skipped = [Skipped(table.records[index], kind) for index in sorter.doubtful_rows() if (kind := sorter.sort(index))]
    if not sorter.is_item.any():
        raise ListError(f"{table.name or 'It'} has headers but no items. Add one row for each item.")
    return sorter.is_item, skipped


def rows_with_data(table: Table, positions: list[int]) -> Mask:
    """The rows that have a number, or an error in place of one, in any of these columns."""
    has_data = np.zeros(len(table.records), bool)
    for position in positions:
        if not has_data.all():
            has_data |= table.records.columns[position].each(_is_data)
    return has_data


def has_total_word(cell: Cell) -> bool:
    """Whether the cell has a word such as "Total" in it, as "MUG Total" does."""
    return _may_be_summary(cell) and not _TOTALS.isdisjoint(words_of(cell))


def _may_be_summary(cell: Cell) -> bool:
    return isinstance(cell, str) and bool(_MAY_BE_SUMMARY.search(cell.lower()))


def _is_data(cell: Cell) -> bool:
    return holds_number(cell) or isinstance(cell, Unusable) or bool(error_in(cell))


class _Sorter:
    """Sorts rows into items and the rest. A row with a name and figures is an item; the others are taken in turn."""

    def __init__(
        self, table: Table, inputs: list[int], name_at: int | None, demand_at: int | None, options: Options
    ) -> None:
        self.table, self.inputs, self.name_at, self.demand_at, self.options = table, inputs, name_at, demand_at, options
        self.labels = [i for i in range(len(table.headers)) if i not in self.inputs][:_LABEL_COLUMNS] or self.inputs[:1]
        self.has_data = self._rows_with_data()
        self.data_numbers = table.records.numbers[self.has_data]
        self.is_item = np.ones(len(table.records), bool)
        self.names_a_field: dict[tuple[str, ...], bool] = {}
        # Each of these is a count of rows and their demand: of the rows that have been skipped so far,
        self.skipped = np.zeros(2)
        # and of the items above the last total.
        self.before_group = np.zeros(2)

    def _rows_with_data(self) -> Mask:
        columns = self.table.records.columns
        if not self.inputs:  # a master that only names its items
            return np.ones(len(self.table.records), bool) if self.name_at is None else ~columns[self.name_at].blank
        return rows_with_data(self.table, self.inputs)

    def doubtful_rows(self) -> list[int]:
        """The indexes of the rows that lack figures or a name, or whose name may be that of a total."""
        columns = self.table.records.columns
        doubtful = ~self.has_data
        for position in self.labels if self.name_at is None else [self.name_at]:
            doubtful |= columns[position].each(_may_be_summary)
        if self.name_at is not None:
            doubtful |= columns[self.name_at].blank
        return np.flatnonzero(doubtful).tolist()

    def sort(self, index: int) -> str | None:
        """What this row is, or None for an item. It records the answer, so call it from the top row down."""
        record = self.table.records[index]
        kind = "a total" if self._is_total(record, index) else None
        if kind:
            self.before_group = self._items_before(index)
        elif not self.has_data[index]:
            kind = self._kind_without_numbers(record, index)
        if kind:
            self.is_item[index] = False
            self.skipped = self.skipped + np.array([1, self._demand_before[index + 1] - self._demand_before[index]])
        return kind

    @cached_property
    def _demand_before(self) -> Numbers:
        """The demand of all the rows before each row."""
        if self.demand_at is None:
            return np.zeros(len(self.table.records) + 1)
        return np.r_[
            0, np.cumsum(np.nan_to_num(self.table.records.columns[self.demand_at].numbers, posinf=0, neginf=0))
        ]

    def _items_before(self, index: int) -> Numbers:
        """The count and the demand of the items above this row."""
        return np.array([index, self._demand_before[index]]) - self.skipped

    def _name(self, record: Row) -> str:
        return "" if self.name_at is None else text_of(record.at(self.name_at))

    def _is_total(self, record: Row, index: int) -> bool:
        """Whether the row is a total. "Total" is one; "Total Care Shampoo" only if it sums the rows above."""
        name = self._name(record)
        label = name or next(filter(None, (text_of(record.at(position)) for position in self.labels)), "")
        if _may_be_summary(label):
            words = set(words_of(label))
            if words & _SUMMARIES and words <= _SUMMARY_LABELS:
                return True
            return bool(words & _TOTALS) and (self._adds_up(index, fewest=1) or self._names_the_group(label, index))
        return self.name_at is not None and not name and self._adds_up(index, fewest=2)

    def _names_the_group(self, label: str, index: int) -> bool:
        """Whether it is "MUG Total" under the rows of MUG, whatever its figures."""
        above = self._name(self.table.records[index - 1]) if index else ""
        rest = words_of(label.replace(above, "", 1)) if above and above in label else ()
        return bool(rest) and _TOTALS.issuperset(rest)

    def _adds_up(self, index: int, fewest: int) -> bool:
        """Whether its demand is that of all the items above it, or of those since the last total."""
        demand, above = self._demand_before[index + 1] - self._demand_before[index], self._items_before(index)
        return bool(demand) and any(
            count >= fewest and math.isclose(demand, total, rel_tol=1e-4)
            for count, total in (above, above - self.before_group)
        )

    def _kind_without_numbers(self, record: Row, index: int) -> str | None:
        """What a row with no figures is, or None for an item whose missing figures have to be reported."""
        if self._describes_the_columns(record):
            return "a note"
        if self._repeats_headers(record):
            return "headers again"
        filled = sum(bool(text_of(record.at(position)).strip("-–—= ")) for position in self.inputs)
        if self.table.across and filled:
            return "a note"
        if filled >= 2 or self._has_an_items_name(record, index, has_filled_input=filled > 0):
            return None
        return "a note"

    def _has_an_items_name(self, record: Row, index: int, has_filled_input: bool) -> bool:
        """Whether the name is a code among the data, or a few words in a row that belongs to the table."""
        name = self._name(record)
        if not name or _MARKED_AS_NOTE.search(name):
            return False
        has_data_below = len(self.data_numbers) > 0 and record.number < self.data_numbers[-1]
        if has_data_below and any(map(str.isdigit, name)):
            return True
        return (self._follows_on(index) or has_filled_input) and len(name.split()) < _WORDS_IN_A_SENTENCE

    def _describes_the_columns(self, record: Row) -> bool:
        """Whether it is a row such as "Mandatory:" or "Type:", between a template's headers and its data."""
        is_above_data = len(self.data_numbers) > 0 and record.number < self.data_numbers[0]
        return is_above_data and text_of(record.at(0)).endswith(":")

    def _repeats_headers(self, record: Row) -> bool:
        """Whether the row gives the table's headers again. Raises if it gives other headers."""
        table = self.table

        def are_the_same(positions: list[int]) -> bool:
            return all(text_of(record.at(i)) == text_of(table.header_record.at(i)) for i in positions)

        if are_the_same([position for position in range(len(table.headers)) if position not in table.added]):
            return True
        # Two headers need one besides the name. Those cells repeat from row to row, and so are quick to look up.
        others = tuple(cell for at, cell in enumerate(record.cells) if at != self.name_at and isinstance(cell, str))
        if others not in self.names_a_field:
            self.names_a_field[others] = bool(fields_named(list(others), self.options))
        if not self.names_a_field[others] and not any("/" in cell for cell in others):
            return False
        if len(set(filter(is_core, fields_named(record.cells, self.options).values()))) < 2:
            return False
        if table.across or are_the_same(self.inputs):
            return True
        raise ListError(f"{table.place(record)} starts a second table with other headers. Give it its own sheet.")

    def _follows_on(self, index: int) -> bool:
        """Whether the line above is an item, or is the headers of a table with no item yet."""
        numbers = self.table.records.numbers
        skipped_count, _ = self.skipped
        if index == skipped_count:
            return numbers[index] == self.table.header_record.number + 1
        return self.is_item[index - 1] and numbers[index] == numbers[index - 1] + 1
