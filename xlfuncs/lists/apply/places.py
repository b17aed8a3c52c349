"""Where a list's items stand in its tables, so that a problem can name its cell."""

import re
from collections.abc import Iterable, Mapping, Sequence
from enum import Enum
from typing import NamedTuple

import numpy as np

from ...arrays import Bools, Indexes
from ...cellvalues import is_blank, shorten
from ...errors import InputError
from ..files.sheets import Row
from ..phrasing import counted
from ..propose.proposal import JoinedTable
from ..values.cells import shown

# How many items a message names before it trails off.
_MOST_NAMED = 3
_ZERO = re.compile(r"-?0+([.,]0*)?")


class Trouble(Enum):
    """What kind of problem an item has."""

    BLANK = "blank_cell"
    ZERO = "zero_cell"
    # A cell or a row that holds something, which cannot be used.
    UNUSABLE = "unusable_cell"
    # No one cell is at fault.
    NO_PLAN = "no_plan"


class Problem(NamedTuple):
    """Why an item cannot be planned: the cell, its value, what is wrong, and how to mend it."""

    item: int
    kind: Trouble
    # The field that the cell gives, or "".
    field: str
    sheet: str
    cell: str
    value: str
    cause: str
    fix: str


def by_item(problems: Iterable[Problem]) -> tuple[Problem, ...]:
    """The problems in the order of their items."""
    return tuple(sorted(problems, key=lambda problem: problem.item))


class Origin(NamedTuple):
    """A column of one of the tables."""

    source: JoinedTable
    position: int

    @property
    def header(self) -> str:
        """The column's header as the list writes it."""
        return self.source.table.headers[self.position]

    @property
    def header_label(self) -> str:
        """The header and its place, for a message."""
        return self.source.table.header_label(self.position)

    def problem(self, item: int, record: Row, field: str, cause: str, fix: str) -> Problem:
        """An item's problem with this column's cell in one record."""
        table, cell = self.source.table, record.at(self.position)
        value = shorten(shown(cell), 200)
        kind = Trouble.BLANK if is_blank(cell) else Trouble.ZERO if _ZERO.fullmatch(value) else Trouble.UNUSABLE
        return Problem(item, kind, field, table.sheet.name, table.address(record, self.position), value, cause, fix)


def problem_in_row(item: int, kind: Trouble, source: JoinedTable, record: Row, cause: str, fix: str) -> Problem:
    """An item's problem with a whole record. Its cells are not repeated, since they may hold a customer's name."""
    return Problem(item, kind, "", source.table.sheet.name, source.table.place(record), "", cause, fix)


class Places:
    """What a list shares with its draft: the items' names, their tables, and the column that gave each field."""

    names: list[str]
    sources: list[JoinedTable]
    origins: Mapping[str, Origin]
    unlisted: Mapping[int, tuple[str, str]]

    def __len__(self) -> int:
        return len(self.names)

    def mask_of(self, rows: Indexes | Sequence[int]) -> Bools:
        """A mask over all the items that is true at these indexes."""
        mask = np.zeros(len(self), bool)
        mask[np.asarray(rows, int)] = True
        return mask

    def problem(self, item: int, field: str, cause: str, fix: str) -> Problem:
        """An item's problem, at the cell that gives this field, or at its row if none does."""
        if item in self.unlisted:
            return Problem(item, Trouble.NO_PLAN, "", *self.unlisted[item], "", cause, fix)
        origin = self.origins.get(field)
        if origin and (record := origin.source.record_for(item)):
            return origin.problem(item, record, field, cause, fix)
        source, record = next((each, record) for each in self.sources if (record := each.record_for(item)))
        return problem_in_row(item, Trouble.NO_PLAN, source, record, cause, fix)

    def problem_of_fault(self, item: int, fault: InputError) -> Problem:
        """The model's error as an item's problem. Its first sentence is the cause, and the rest the fix."""
        cause, _, fix = str(fault).partition(". ")
        return self.problem(item, fault.field, f"{cause.rstrip('.')}.", fix or "Check its units.")

    def names_in_words(self, rows: Sequence[int]) -> str:
        """Words for the items at these indexes: "Bolt" for one, and "5 items (Bolt, Nut, Pin, …)" for several."""
        first_names = dict.fromkeys(self.names[index] for index in rows[:_MOST_NAMED])
        names = ", ".join(shorten(name, 30) for name in first_names)
        if len(rows) > _MOST_NAMED:
            names += ", …"
        return names if len(rows) == 1 else f"{counted(len(rows))} ({names})"
