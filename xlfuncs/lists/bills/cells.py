"""The cells of one table of a bill as numbers, marks and days, with what is wrong or doubtful in each row."""

import math
from collections import Counter
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from ...arrays import Bools, Floats, Indexes, Texts
from ...cellvalues import Cell, is_blank, quote
from ...options import Options
from ...remedies import Remedy
from ..files.sheets import Percent, column_letters, text_of
from ..headers.bill_words import YES, Role
from ..headers.words import Phrases, folded, word_set
from ..propose.bill_table import BillTable
from ..questions import Question
from ..values.cells import LARGEST_FIGURE, ColumnCells, shown
from ..values.parsing import PLAIN, parse
from ..values.records import Cells
from .columns import QUANTITIES

_FIGURES = (*QUANTITIES, Role.BASE, Role.SCRAP, Role.YIELD, Role.PRICE)


class Fault(NamedTuple):
    """Rows that cannot be read. It stops the plan only if one of them is for an item of the list."""

    rows: Bools
    question: Callable[[int], Question]
    is_of_a_date: bool = False


class Remark(NamedTuple):
    """Rows to warn of, if one is for an item of the list. `text` follows the place of the first."""

    rows: Bools
    kind: str
    text: str
    remedy: Remedy | None = None


class BillCells:
    """Reads a table's columns by their roles. Every array is by row, and a role with no column is blank."""

    def __init__(self, bill: BillTable, options: Options, mark_of_the_list: str | None) -> None:
        self.bill, self.table, self.options = bill, bill.table, options
        self.faults: list[Fault] = []
        self.remarks: list[Remark] = []
        self._columns = {role: bill.table.records.columns[position] for role, position in bill.columns.items()}
        self._mark = options.decimal or self._own_mark() or mark_of_the_list

    def __len__(self) -> int:
        return len(self.table.records)

    def __contains__(self, role: Role) -> bool:
        return role in self._columns

    def __getitem__(self, role: Role) -> Cells:
        return self._columns[role] if role in self else Cells([None], np.zeros(len(self), np.int32))

    def _own_mark(self) -> str | None:
        votes = sum((ColumnCells(self[role]).votes for role in _FIGURES if role in self), Counter[str]())
        if votes:
            return votes.most_common(1)[0][0]
        return "." if self.table.sheet.separator == "," else None

    def fill_down(self, role: Role, rows: Bools) -> None:
        """Gives the blank cells among these rows the value above them."""
        if role in self:
            self._columns[role] = self[role].filled_down(rows & self[role].blank)

    def header(self, role: Role) -> str:
        """The header of the column with this role, or ""."""
        return self.table.headers[self.bill.columns[role]] if role in self else ""

    def address(self, row: int, role: Role) -> str:
        """A cell's address, such as "C7"."""
        return f"{column_letters(self.bill.columns[role])}{self.table.records.numbers[row]}"

    def place(self, row: int, role: Role = Role.COMPONENT) -> str:
        """A cell's address with its table's name."""
        return self.table.qualified(self.address(row, role))

    def refuse(self, rows: Bools, role: Role, cause: str, fix: str, *answers: Remedy) -> None:
        """Records a fault in these rows. `cause` follows the cell's value."""

        def question(row: int) -> Question:
            value = "blank" if self[role].blank[row] else quote(shown(self[role][row]))
            return Question(f"{self.place(row, role)}: {self.header(role)} is {value}{cause}. {fix}", *answers)

        if rows.any():
            self.faults.append(Fault(rows, question, role in (Role.STARTS, Role.ENDS)))

    def texts(self, role: Role) -> Texts:
        """Each row's cell as text."""
        return self[role].each(text_of, object)

    def codes(self, role: Role) -> Indexes:
        """A number for each different text."""
        return self[role].labels.codes

    def is_marked(self, role: Role) -> Bools:
        """The rows that say yes."""
        return self[role].each(lambda cell: folded(text_of(cell)) in YES)

    def is_one_of(self, role: Role, phrases: Phrases | set[str]) -> Bools:
        """The rows that hold one of these phrases."""
        return self[role].each(lambda cell: text_of(cell) in phrases)

    def has_word(self, role: Role, vocabulary: frozenset[str]) -> Bools:
        """The rows that hold one of these words."""
        return self[role].each(lambda cell: not vocabulary.isdisjoint(word_set(text_of(cell).replace("/", " "))))

    def number(self, cell: Cell) -> float:
        """A cell's number under the table's decimal mark, or NaN. A percentage is a Percent."""
        if isinstance(cell, str) and self._mark == "." and PLAIN.fullmatch(cell):
            cell = float(cell)
        elif isinstance(cell, str):
            parsed = parse(cell.strip())
            cell = parsed.under(self._mark) if parsed else None
        return cell if isinstance(cell, float) and abs(cell) < LARGEST_FIGURE else math.nan

    def are_percentages(self, role: Role) -> Bools:
        """The rows that have a % sign or format."""
        return self[role].each(lambda cell: isinstance(cell, Percent) or (isinstance(cell, str) and "%" in cell))

    def numbers(self, role: Role) -> Floats:
        """Each row's number, or NaN. A cell that holds anything else is a fault."""
        values = self[role].each(self.number, float)
        unread = np.isnan(values)
        unread[unread] = self[role].take(unread).each(lambda cell: not is_blank(cell) and text_of(cell) != "-")
        if unread.any():
            is_a_number = unread & self[role].each(lambda cell: isinstance(cell, str) and parse(cell) is not None)
            fix = f"Say which mark the files use, with {self.options.how_to_give('decimal', 'point')} (or comma)."
            if self._mark:
                self.refuse(is_a_number, role, ", which is not written like the other numbers", "Type it again.")
            self.refuse(is_a_number, role, ", whose mark may be decimal or for thousands", fix)
            self.refuse(unread, role, ", which is not a number", "Give a number alone, and any unit in its own column.")
        return values
