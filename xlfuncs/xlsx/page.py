"""Laying out one worksheet in the house style."""

import math
import re
import textwrap
from collections.abc import Sequence

from openpyxl import Workbook
from openpyxl.formatting.rule import Rule
from openpyxl.styles import Font
from openpyxl.styles.differential import DifferentialStyle
from openpyxl.utils import get_column_letter
from openpyxl.workbook.defined_name import DefinedName
from openpyxl.worksheet.datavalidation import DataValidation
from openpyxl.worksheet.hyperlink import Hyperlink
from openpyxl.worksheet.properties import PageSetupProperties

from ..cellvalues import Cell, shorten
from . import style
from .formula import Formula
from .style import Style
from .styler import styler_of

_NOT_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
# Excel would read _x0041_ as "A".
_LOOKS_ESCAPED = re.compile("_(?=x[0-9A-Fa-f]{4}_)")
_LONGEST_CELL_TEXT = 32_767


def storable(text: str) -> str:
    """The text as a cell can hold it: cut to Excel's limit, with a mark for each character that XML forbids."""
    text = _LOOKS_ESCAPED.sub("_x005F_", text)
    return shorten(_NOT_XML.sub("\ufffd", text), _LONGEST_CELL_TEXT)


def address(row: int, column: int, fixed: bool = False) -> str:
    """A cell's address: "B3" for row 3 and column 2, or "$B$3" if it is fixed."""
    mark = "$" if fixed else ""
    return f"{mark}{get_column_letter(column)}{mark}{row}"


def new_book(title: str) -> Workbook:
    """A workbook with no sheets yet."""
    book = Workbook()
    book.remove(book.worksheets[0])
    book.properties.title = title
    return book


class Page:
    """A new worksheet that prints one page wide. Rows and columns count from 1.

    A sheet of fixed layout names its rows. One that grows asks `take` for the next free ones.
    """

    def __init__(self, book: Workbook, name: str, widths: Sequence[float], landscape: bool = True) -> None:
        self.book, self.name, self.widths = book, name, widths
        # The first row that no block has taken.
        self.row = 1
        self._styler = styler_of(book)
        self.sheet = sheet = book.create_sheet(name)
        for column, width in enumerate(widths, 1):
            sheet.column_dimensions[get_column_letter(column)].width = width
        sheet.sheet_view.showGridLines = False
        sheet.sheet_properties.pageSetUpPr = PageSetupProperties(fitToPage=True)
        sheet.page_setup.orientation = "landscape" if landscape else "portrait"
        sheet.page_setup.fitToHeight = 0
        margins = sheet.page_margins
        margins.left = margins.right = margins.top = 0.5
        margins.bottom, margins.footer = 0.7, 0.3
        sheet.oddFooter.left.text, sheet.oddFooter.right.text = "&F: &A", "Page &P of &N"

    def put(
        self,
        row: int,
        column: int,
        value: Cell,
        look: Style,
        shown_as: str = "General",
        span: int = 1,
        lines: int = 1,
    ) -> None:
        """Write a cell, merged over `span` columns. Text gets the height it needs; a formula gets `lines`."""
        cell = self.sheet.cell(row, column)
        if isinstance(value, Formula):
            cell.value = f"={value}"
        elif isinstance(value, str):
            cell.value, cell.data_type = storable(value), "s"
            if look.wrap:
                lines = max(lines, self.lines_needed(value, look, column, span))
        else:
            cell.value = value
        self._styler.apply(cell, look, shown_as)
        if span > 1:
            self._styler.merge(cell, span)
        dimension = self.sheet.row_dimensions[row]
        dimension.height = max(dimension.height or 0, look.height(lines))

    def link(self, row: int, column: int, sheet: str) -> None:
        """Writes the name of another sheet, as a link to it."""
        self.put(row, column, sheet, style.LINK)
        self.sheet.cell(row, column).hyperlink = Hyperlink(address(row, column), location=f"'{sheet}'!A1")

    def take(self, count: int = 1, gap: int = 0) -> int:
        """Reserves the next `count` rows, after `gap` empty ones, and returns the first of them."""
        self.row += gap + count
        return self.row - count

    def lines_needed(self, text: str, look: Style, column: int, span: int = 1) -> int:
        """A generous estimate of the lines that the text wraps to. Excel does not fit merged cells by itself."""
        # Widths are in digits of an 11-point font, and two of them go to the cell's margins.
        room = (sum(self.widths[column - 1 : column - 1 + span]) - 2) * 11 / look.size
        characters = max(1, math.floor(room * (0.98 if look.bold else 1.05)))
        return sum(_wrapped_lines(line, characters) for line in text.split("\n"))

    def put_row(self, row: int, column: int, values: Sequence[Cell], look: Style, shown_as: str = "General") -> None:
        """Writes the values side by side, from this column on."""
        for offset, value in enumerate(values):
            self.put(row, column + offset, value, look, shown_as)

    def header(self, row: int, titles: Sequence[str], left: Sequence[int] = (0,), column: int = 1) -> None:
        """Writes column titles, aligned right like their numbers, except at the offsets in `left`."""
        for offset, title in enumerate(titles):
            self.put(row, column + offset, title, style.LEFT_HEADER if offset in left else style.HEADER)

    def paragraph(self, row: int, text: str, look: Style = style.PROSE) -> None:
        """Writes text across the whole width of the page."""
        self.put(row, 1, text, look, span=len(self.widths))

    def heading(self, title: str, introduction: str) -> None:
        """Writes the sheet's title and introduction, in rows 1 and 2."""
        self.put(1, 1, title, style.TITLE)
        self.paragraph(2, introduction, style.NOTE)
        self.row = 3

    def print_these_rows_on_one_page(self) -> None:
        """Prints the rows that have been taken so far, and no later ones, shrunk to one page if they need it."""
        self.sheet.print_area = f"A1:{address(self.row - 1, len(self.widths))}"
        self.sheet.page_setup.fitToHeight = 1

    def legend(self, row: int, column: int) -> None:
        """Writes two cells side by side that show how an input and a formula look."""
        self.put(row, column, "Input", style.INPUT)
        self.put(row, column + 1, "Formula", style.RESULT)

    def define(self, name: str, row: int, column: int) -> None:
        """Gives a cell a name that any formula in the workbook can use."""
        self.book.defined_names[name] = DefinedName(name, attr_text=f"'{self.name}'!{address(row, column, True)}")

    def define_range(self, name: str, column: int, first: int, last: int) -> None:
        """Gives a name to the rows `first` to `last` of a column."""
        cells = f"{address(first, column, True)}:{address(last, column, True)}"
        self.book.defined_names[name] = DefinedName(name, attr_text=f"'{self.name}'!{cells}")

    def highlight(self, cells: str, condition: str, colour: str, background: str) -> None:
        """Colours the cells while `condition` holds. It is a formula for the first cell, and the first rule wins."""
        look = DifferentialStyle(font=Font(color=f"FF{colour}"), fill=style.fill(background))
        self.sheet.conditional_formatting.add(cells, Rule("expression", formula=[condition], dxf=look, stopIfTrue=True))

    def show_verdict(self, cells: str) -> None:
        """Colours each cell green while its text starts with OK, and otherwise red."""
        self.highlight(cells, f'LEFT({cells.split(":")[0]},2)="OK"', style.GREEN, style.PALE_GREEN)
        self.highlight(cells, "TRUE", style.RED, style.PALE_RED)

    def require(self, cells: str, test: str, title: str, prompt: str, error: str) -> None:
        """Let Excel refuse an entry that fails the test."""
        self._add_validation(cells, DataValidation("custom", formula1=test), title, prompt, error)

    def offer(self, cells: str, source: str, title: str, prompt: str) -> None:
        """Gives the cells a drop-down. `source` is a range, or choices between commas inside one pair of quotes."""
        self._add_validation(cells, DataValidation("list", formula1=source), title, prompt, "Choose from the list.")

    def _add_validation(self, cells: str, rule: DataValidation, title: str, prompt: str, error: str) -> None:
        rule.allow_blank = rule.showErrorMessage = rule.showInputMessage = True
        # Excel takes no longer texts than these.
        rule.promptTitle = rule.errorTitle = shorten(title, 32)
        rule.prompt, rule.error = shorten(prompt, 255), shorten(error, 225)
        rule.add(cells)
        self.sheet.add_data_validation(rule)


def _wrapped_lines(line: str, characters: int) -> int:
    # Most texts are short, and wrapping is slow. A tab is wider than one character.
    if len(line) <= characters and "\t" not in line:
        return 1
    return len(textwrap.wrap(line, characters)) or 1
