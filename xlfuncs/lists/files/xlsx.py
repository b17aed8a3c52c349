"""Reads xlsx and xlsm workbooks: their sheets, texts and number formats. xlsx_cells.py reads the cells.

No library is used: openpyxl needs two passes to tell a formula with no saved value from a blank, and calamine reads
errors as blanks.
"""

import zipfile
from collections import deque
from collections.abc import Iterator
from typing import NamedTuple
from xml.etree.ElementTree import fromstring

from .filters import HiddenRows, active_filters, under_filters
from .formats import Reading, reading
from .package import chunks, local_name, part_of_kind, related_parts, tables_of, worksheet_part
from .sheets import Row, Sheet
from .xlsx_cells import CellReader
from .xlsx_text import shared_strings

# Ends the zip comment of a copy in which write-back has asked for a recalculation. A formula's 0 is real there.
RESULTS_ARE_SAVED = b"xlfuncs: results are saved"


class SheetEntry(NamedTuple):
    """A worksheet, as the workbook lists it."""

    name: str
    part: str
    is_hidden: bool


def sheets(archive: zipfile.ZipFile) -> list[Sheet]:
    """The worksheets of an xlsx workbook. Their rows are read only when asked for."""
    book = Workbook(archive)
    worksheets = []
    for entry in book.worksheets():
        sheet = _Worksheet(book, entry.part)
        worksheets.append(Sheet(entry.name, sheet.rows, entry.is_hidden, filtered_rows=sheet.filtered_rows))
    return worksheets


class Workbook:
    """An open xlsx: its list of sheets, and in `cells` a reader with the strings and formats that they share."""

    def __init__(self, archive: zipfile.ZipFile) -> None:
        self.archive = archive
        self.part = part = part_of_kind(related_parts(archive, ""), "officeDocument") or ""
        self.root = fromstring(archive.read(part))
        if local_name(self.root.tag) != "workbook":
            raise ValueError("an Office file of another kind")
        self.related = related_parts(archive, part)
        strings = part_of_kind(self.related, "sharedStrings")
        settings = self.root.find("{*}calcPr")
        self.recalculates_on_opening = settings is not None and settings.get("fullCalcOnLoad") in ("1", "true")
        self.cells = CellReader(
            shared_strings(chunks(archive, strings)) if strings else [],
            self._readings(),
            uncalculated=self.recalculates_on_opening and not archive.comment.endswith(RESULTS_ARE_SAVED),
        )

    def worksheets(self) -> Iterator[SheetEntry]:
        """Yields the worksheets in the order of their tabs. Chart sheets are left out."""
        for entry in self.root.iterfind("{*}sheets/{*}sheet"):
            link = next((value for key, value in entry.attrib.items() if local_name(key) == "id"), "")
            if part := worksheet_part(self.related, link):
                yield SheetEntry(entry.attrib["name"], part, entry.get("state", "visible") != "visible")

    def _readings(self) -> dict[str, Reading]:
        """For each cell style, by its index as text, the function that turns a stored number into a cell."""
        part = part_of_kind(self.related, "styles")
        if not part:
            return {}
        styles = fromstring(self.archive.read(part))
        custom = {
            int(entry.attrib["numFmtId"]): entry.get("formatCode", "")
            for entry in styles.iterfind("{*}numFmts/{*}numFmt")
        }
        from_1904 = any(
            properties.get("date1904") in ("1", "true") for properties in self.root.iterfind("{*}workbookPr")
        )
        cell_styles = styles.iterfind("{*}cellXfs/{*}xf")
        return {
            str(index): reading(int(style.get("numFmtId", 0)), custom, from_1904)
            for index, style in enumerate(cell_styles)
        }


class _Worksheet:
    def __init__(self, book: Workbook, part: str) -> None:
        self._book, self._part = book, part
        self._hidden: HiddenRows | None = None

    def rows(self) -> Iterator[Row]:
        self._hidden = yield from self._book.cells.rows(chunks(self._book.archive, self._part))

    def filtered_rows(self) -> set[int]:
        if self._hidden is None:
            deque(self.rows(), maxlen=0)  # reading every row sets self._hidden
        if not self._hidden or not self._hidden.numbers:
            return set()
        tables = map(fromstring, tables_of(self._book.archive, self._part))
        filters = self._hidden.filters + [rows for table in tables for rows in active_filters(table)]
        return under_filters(self._hidden.numbers, filters)
