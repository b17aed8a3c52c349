"""A sheet of cells, whatever kind of file it came from, and the limits on its size."""

from collections.abc import Callable, Collection, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cached_property, lru_cache, partial
from itertools import islice
from pathlib import Path
from typing import NamedTuple

from ...cellvalues import Cell, is_blank
from ...errors import XlfuncsError

# A full Excel sheet has 1,048,576 rows. This leaves room to spare.
MOST_ROWS = 1_200_000
MOST_COLUMNS = 16_384
MOST_CELLS = 20_000_000
MOST_TEXT_BYTES = 200_000_000
MOST_UNPACKED_BYTES = 1_000_000_000
# Headers are looked for in this many rows, blank ones aside.
HEAD_ROWS = 200


class ListError(XlfuncsError):
    """The list as a whole cannot be read."""


class TooLarge(ListError):
    """The error for a list that is past one of the limits on size."""

    def __init__(self, limit: int, unit: str) -> None:
        super().__init__(f"The list is past the limit of {limit:,} {unit}. Split it, or remove what is not needed.")


class FaultInFile(ListError):
    """A fault in one of several files or sheets. Its text starts with that one's name."""


@contextmanager
def faults_in(name: str) -> Iterator[None]:
    """Puts this name before any fault that is raised, unless it is "" or the fault has one. Questions pass."""
    try:
        yield
    except ListError as error:
        if not name or type(error) not in (ListError, TooLarge):
            raise
        raise FaultInFile(str(error) if str(error).startswith(name) else f"{name}: {error}") from error


class Percent(float):
    """A number shown with a % sign. Its value is the fraction."""


class Padded(float):
    """A number shown with leading zeros, as item codes are."""

    digits = 0


@dataclass(frozen=True)
class Unusable:
    """A cell that cannot be used as a number, such as a date, with the words for a message about it.

    `cause` follows the column's name, as in "is a date or time", and `fix` is a whole sentence.
    """

    shown: str
    cause: str
    fix: str
    # Whether it is text that is no number at all.
    is_words: bool = False

    def __str__(self) -> str:
        return self.shown

    def __hash__(self) -> int:
        # Every date of a ledger is hashed, and a string remembers its own hash.
        return hash(self.shown)


UNSAVED_FORMULA = Unusable("formula", "is a formula with no saved value", "Open the file in Excel and save it.")


@lru_cache(maxsize=8192)
def date_cell(shown: str) -> Unusable:
    """The cell for a date or a time. It is cached, since a dictionary finds the same object without comparing."""
    return Unusable(shown, "is a date or time", "Format the cell as a number and type the value again.")


class Row(NamedTuple):
    """One row of a sheet: its number there, and its cells."""

    number: int
    cells: list[Cell]

    def at(self, column: int) -> Cell:
        """The cell in this column, counted from 0, or None beyond the row's end."""
        return self.cells[column] if column < len(self.cells) else None


def numbered(numbers: Iterable[int], lines: Iterable[list[Cell]]) -> Iterator[Row]:
    """A Row for each number and its cells, in half the time that calling Row takes."""
    return map(partial(tuple.__new__, Row), zip(numbers, lines, strict=True))


@dataclass(frozen=True)
class Sheet:
    """One worksheet or text file as rows of cells, whatever format it came in."""

    name: str
    # Starts afresh at each call, so that a sheet can be looked at without reading all of it.
    read: Callable[[], Iterable[Row]]
    hidden: bool = False
    # These three are for text files, and for a sheet whose rows are lines of text. `description` words the format.
    separator: str = ""
    description: str = ""
    code_page_is_a_guess: bool = False
    # The numbers of the rows that a filter hides; `rows` yields them too. Ask after reading every row.
    filtered_rows: Callable[[], Collection[int]] = frozenset
    # A text file's encoding, and "" for a workbook.
    encoding: str = ""
    # Whether its cells were split out of lines of text that stood in one column.
    is_from_one_column: bool = False
    # The user's own file, if it came from one.
    file: Path | None = None

    def rows(self) -> Iterator[Row]:
        """Yields the rows that are not blank. Raises TooLarge once the sheet is past a limit."""
        count = cell_count = 0
        for row in self.read():
            cells = row.cells
            width = len(cells)
            first = cells[0] if width else None
            # The first cell settles it for nearly every row, with no call.
            may_be_blank = not first or (isinstance(first, str) and first.isspace())
            if may_be_blank and all(map(is_blank, cells)):
                continue
            count += 1
            cell_count += width
            if width > MOST_COLUMNS:
                raise TooLarge(MOST_COLUMNS, "columns")
            if count > MOST_ROWS:
                raise TooLarge(MOST_ROWS, "rows")
            if cell_count > MOST_CELLS:
                raise TooLarge(MOST_CELLS, "cells")
            yield row

    @cached_property
    def head(self) -> list[Row]:
        """The first HEAD_ROWS rows, without reading the rest."""
        return list(islice(self.rows(), HEAD_ROWS))


class Book(NamedTuple):
    """The sheets of one input file, or of a range that Excel has passed in, and its name for messages."""

    name: str
    sheets: list[Sheet]


def column_letters(index: int) -> str:
    """The letters of the column at this position: A for 0, and AA for 26."""
    return (column_letters(index // 26 - 1) if index >= 26 else "") + chr(ord("A") + index % 26)


def text_of(cell: Cell) -> str:
    """A cell as trimmed text, for a name or a header: 12.0 gives "12", and a code keeps its leading zeros."""
    if isinstance(cell, float):
        return f"{cell:.0f}".zfill(getattr(cell, "digits", 0)) if cell.is_integer() else f"{cell:.15g}"
    return "" if cell is None else str(cell).strip("\0").strip()
