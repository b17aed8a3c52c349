"""The colours, number formats and cell styles that every workbook shares."""

from dataclasses import dataclass, replace
from typing import Any, Literal

from numpy.typing import NDArray
from openpyxl.cell import Cell
from openpyxl.styles import Alignment, Border, Font, PatternFill, Side

NAVY, BLUE, ORANGE, GREEN, RED, GREY = "1F3864", "2E75B6", "C55A11", "38761D", "C00000", "595959"
PALE_BLUE, PALE_YELLOW, PALE_GREEN, PALE_RED, PALE_GREY = "DDEBF7", "FFF9DB", "E2EFDA", "F8CBAD", "D9D9D9"
FAINT = "A6A6A6"

# Number formats. One that starts with [<100] shows decimals only below 100.
WHOLE = "#,##0"
TWO_DECIMALS = "#,##0.00"
MONEY = TWO_DECIMALS
UNITS = "[<100]#,##0.00;#,##0"
PRICE = "#,##0.00##"
TENTHS = "#,##0.0"
ANY_NUMBER = "[<100]#,##0.0###;#,##0"
YEARS = "0.000"
PERCENT = "0.0%"

# Excel's limits, in characters and in points.
_WIDEST_COLUMN, _TALLEST_ROW = 255, 409


def fitting_format(amounts: NDArray[Any], smallest_whole: float = 100) -> str:
    """A format of whole numbers if every amount is at least `smallest_whole`, and otherwise one with decimals."""
    smallest = amounts.min(initial=smallest_whole)
    if smallest >= smallest_whole:
        return WHOLE
    return TWO_DECIMALS if smallest >= 0.1 else "#,##0.00000"


def width_for(largest: float, shown_as: str) -> float:
    """A column width in which this amount, or its negative, does not show as ####."""
    decimals = len(shown_as.partition(".")[2])
    return min(_WIDEST_COLUMN, len(f"{largest:,.{decimals}f}") * 1.1 + 4)


def fill(colour: str) -> PatternFill:
    """A solid background in a colour such as "DDEBF7"."""
    return PatternFill("solid", start_color=f"FF{colour}", end_color=f"FF{colour}")


@dataclass(frozen=True)
class Style:
    """How a cell looks, apart from its number format."""

    colour: str = "000000"
    background: str | None = None
    size: int = 11
    bold: bool = False
    align: str | None = None
    vertical: str = "center"
    wrap: bool = False
    # Whether a thin line runs under the cell.
    ruled: bool = True
    indent: int = 0
    underlined: bool = False

    def aligned(self, align: str) -> "Style":
        """The same style, aligned "left" or "right"."""
        return replace(self, align=align)

    def height(self, lines: int) -> float:
        """The height in points of a row with this many lines of text."""
        return min(_TALLEST_ROW, lines * self.size * 1.3 + 3)

    def apply(self, cell: Cell) -> None:
        """Sets the cell's font, alignment, background and rule."""
        underline: Literal["single"] | None = "single" if self.underlined else None
        cell.font = Font(name="Calibri", size=self.size, bold=self.bold, color=f"FF{self.colour}", underline=underline)
        cell.alignment = Alignment(
            horizontal=self.align,
            vertical=self.vertical,
            wrap_text=self.wrap,
            indent=1 if self.align == "left" and self.ruled else self.indent,
        )
        if self.background:
            cell.fill = fill(self.background)
        if self.ruled:
            cell.border = Border(bottom=Side("thin", color=f"FF{PALE_GREY}"))


TITLE = Style(NAVY, size=18, bold=True, ruled=False)
SECTION = Style(NAVY, size=13, bold=True, ruled=False)
PROSE = Style(wrap=True, vertical="top", ruled=False)
NOTE = Style(GREY, size=10, wrap=True, vertical="top", ruled=False)
SMALL_PRINT = Style(size=10, align="left", wrap=True)
LARGE_FIGURE = Style(NAVY, PALE_BLUE, size=24, bold=True, align="center", vertical="bottom", ruled=False)
UNDER_A_FIGURE = Style(GREY, PALE_BLUE, size=10, align="center", vertical="top", wrap=True, ruled=False)
HEADLINE = Style(NAVY, PALE_BLUE, size=13, bold=True, align="left", wrap=True)
STATEMENT = Style(NAVY, PALE_BLUE, align="left", wrap=True)
HEADER = Style("FFFFFF", NAVY, bold=True, align="right", wrap=True)
LEFT_HEADER = HEADER.aligned("left")
SUBHEADER = Style(GREY, PALE_BLUE, size=9, align="right", wrap=True)
LABEL = Style(align="left", wrap=True)
LINE = Style(align="left")
LINK = Style(BLUE, align="left", underlined=True)
UNIT = Style(GREY, size=10, align="left", wrap=True)
INPUT = Style("0000FF", PALE_YELLOW, align="right")
RESULT = Style(align="right")
KEY_RESULT = Style(NAVY, PALE_BLUE, bold=True, align="right")
WARNING = Style("7F3F00", "FCE4D6", size=10, align="left", wrap=True)
VERDICT = Style(bold=True, align="left", wrap=True)
