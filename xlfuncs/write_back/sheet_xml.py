"""Changing some cells in the XML of an xlsx worksheet, and no other byte.

An XML library would write the whole part again in its own way. So the parser only says where each cell lies.
"""

import re
from collections.abc import Collection, Mapping
from dataclasses import dataclass, field
from xml.parsers import expat
from xml.sax.saxutils import escape

from ..lists.files.xlsx_cells import column_index
from .cells import FORMULA, CannotKeep, Place

_START_TAG = re.compile(rb"""<(?P<prefix>[^\s/>:]+:|)\w+(?P<attributes>(?:[^>"'/]|"[^"]*"|'[^']*')*+)(?P<empty>/?)>""")
_ATTRIBUTE = re.compile(rb"""\s+(?P<name>[^\s=]+)\s*=\s*(?:"[^"]*"|'[^']*')""")
# A cell's type, and its links to data about its old value.
_OF_THE_OLD_VALUE = (b"t", b"cm", b"vm")
_CORNER = re.compile(r"([A-Z]{1,3})\$?([0-9]+)")
# How many elements lie around a row's cell: the worksheet, its sheetData and the row.
_CELL_DEPTH = 3


@dataclass
class _Cell:
    """A cell's element, by the offsets of its bytes."""

    start: int
    end: int
    style: str
    has_formula: bool = False


@dataclass
class _Row:
    # What its tags start with, such as b"x:".
    prefix: bytes
    # The style of the cells that it leaves out, if it has its own.
    style: str | None
    cells: dict[int, _Cell] = field(default_factory=dict)
    # The offset after its last cell.
    end_of_cells: int = 0


class SheetXml:
    """A worksheet, with the whereabouts of some of its cells."""

    def __init__(self, xml: bytes, places: Collection[Place]) -> None:
        if b"\0" in xml[:100] or b"<!DOCTYPE" in xml:
            raise CannotKeep("a sheet's XML is not in the usual form")
        self._xml, self._places = xml, places
        self._wanted_rows = {place.row for place in places}
        self._rows: dict[int, _Row] = {}
        self._column_styles: list[tuple[range, str]] = []
        # The rows and columns of each merged cell and each array formula, with why its cells cannot be written.
        self._blocks: list[tuple[range, range, str]] = []
        # Where the parser is: the elements that are open, and the row and cell that it is in.
        self._open: list[str] = []
        self._number, self._column = 0, -1
        self._parser = expat.ParserCreate()
        self._parser.StartElementHandler, self._parser.EndElementHandler = self._start, self._end
        self._parser.Parse(xml, True)

    def locked(self) -> dict[Place, str]:
        """Those of the cells that must not be written, each with the reason."""
        found = {place: FORMULA for place in self._places if (cell := self._cell_at(place)) and cell.has_formula}
        by_row: dict[int, list[Place]] = {}
        for place in self._places:
            by_row.setdefault(place.row, []).append(place)
        for rows, columns, reason in self._blocks:
            for number in by_row.keys() & rows:
                found |= {place: reason for place in by_row[number] if place.column in columns}
        return found

    def style_at(self, place: Place) -> str:
        """The index of a cell's style. A cell that is not in the file has its row's, or else its column's."""
        if cell := self._cell_at(place):
            return cell.style
        of_column = next((style for columns, style in self._column_styles if place.column in columns), "0")
        return self._rows[place.row].style or of_column

    def with_contents(self, contents: Mapping[Place, int | str]) -> bytes:
        """The XML with these of the cells changed."""
        pieces, copied_to = [], 0
        for start, end, _, element in sorted(self._splice(place, content) for place, content in contents.items()):
            pieces += [self._xml[copied_to:start], element]
            copied_to = end
        return b"".join([*pieces, self._xml[copied_to:]])

    def _cell_at(self, place: Place) -> _Cell | None:
        return self._rows[place.row].cells.get(place.column)

    def _splice(self, place: Place, content: int | str) -> tuple[int, int, int, bytes]:
        """The offsets of the bytes to replace, the column, which orders new cells, and the new element."""
        row = self._rows[place.row]
        if cell := self._cell_at(place):
            tag = start_tag_at(self._xml, cell.start)
            kept = attributes_without(tag, _OF_THE_OLD_VALUE)
            return cell.start, cell.end, place.column, _element(tag["prefix"], kept, content)
        start = min((each.start for at, each in row.cells.items() if at > place.column), default=row.end_of_cells)
        new, style = f' r="{place.address}"', self.style_at(place)
        if style != "0":
            new += f' s="{int(style)}"'
        return start, start, place.column, _element(row.prefix, new.encode(), content)

    def _start(self, tag: str, attributes: dict[str, str]) -> None:
        name, parent = tag.rpartition(":")[2], self._open[-1] if self._open else ""
        self._open.append(name)
        if (parent, name) == ("row", "c"):
            self._start_cell(attributes)
        elif (parent, name) == ("sheetData", "row"):
            self._start_row(attributes)
        elif (parent, name) == ("c", "f"):
            self._note_formula(attributes)
        elif name == "mergeCell":
            self._note_block(attributes.get("ref", ""), "it is a merged cell")
        elif (parent, name) == ("cols", "col") and "style" in attributes:
            columns = range(int(attributes["min"]) - 1, int(attributes["max"]))
            self._column_styles.append((columns, attributes["style"]))

    def _start_row(self, attributes: dict[str, str]) -> None:
        self._number, self._column = int(attributes.get("r") or self._number + 1), -1
        if self._number in self._rows:
            raise CannotKeep(f"a sheet has two rows numbered {self._number}")
        if self._number in self._wanted_rows:
            style = attributes.get("s") if attributes.get("customFormat") in ("1", "true") else None
            self._rows[self._number] = _Row(start_tag_at(self._xml, self._parser.CurrentByteIndex)["prefix"], style)

    def _start_cell(self, attributes: dict[str, str]) -> None:
        if row := self._rows.get(self._number):
            address = attributes.get("r")
            self._column = column_index(address.rstrip("0123456789")) if address else self._column + 1
            start = self._parser.CurrentByteIndex
            row.cells[self._column] = _Cell(start, start, attributes.get("s", "0"))

    def _note_formula(self, attributes: dict[str, str]) -> None:
        if row := self._rows.get(self._number):
            row.cells[self._column].has_formula = True
        # Of the cells that such a formula fills, only the first says so.
        if attributes.get("t") in ("array", "dataTable"):
            self._note_block(attributes.get("ref", ""), FORMULA)

    def _note_block(self, reference: str, reason: str) -> None:
        if corners := [Place(int(row), column_index(letters)) for letters, row in _CORNER.findall(reference)]:
            first, last = corners[0], corners[-1]
            rows = range(first.row, min(last.row, max(self._wanted_rows, default=0)) + 1)
            self._blocks.append((rows, range(first.column, last.column + 1), reason))

    def _end(self, _: str) -> None:
        name = self._open.pop()
        if name == "c" and len(self._open) == _CELL_DEPTH and (row := self._rows.get(self._number)):
            cell = row.cells[self._column]
            tag = start_tag_at(self._xml, cell.start)
            cell.end = tag.end() if tag["empty"] else self._xml.index(b">", self._parser.CurrentByteIndex) + 1
            row.end_of_cells = cell.end


def start_tag_at(xml: bytes, offset: int) -> re.Match[bytes]:
    """The tag that starts here, with its `prefix`, its `attributes`, and `empty` if it has no end tag."""
    if tag := _START_TAG.match(xml, offset):
        return tag
    raise CannotKeep("its XML is not in the usual form")


def attributes_without(tag: re.Match[bytes], names: Collection[bytes]) -> bytes:
    """The tag's other attributes, as they are written."""
    return b"".join(each[0] for each in _ATTRIBUTE.finditer(tag["attributes"]) if each["name"] not in names)


def _element(prefix: bytes, attributes: bytes, content: int | str) -> bytes:
    """A cell. Text is written in the cell itself, so that the workbook's shared strings need not change."""
    if isinstance(content, int):
        form, value = b"<@c%b><@v>%b</@v></@c>", str(content)
    else:
        form, value = b'<@c%b t="inlineStr"><@is><@t>%b</@t></@is></@c>', escape(content)
    return form.replace(b"@", prefix) % (attributes, value.encode("ascii", "xmlcharrefreplace"))
