"""Reads Excel 97-2003 workbooks through xlrd. An encrypted xlsx comes in the same container, and is refused here."""

import functools
import io
import struct
from collections.abc import Iterator
from typing import Any

import xlrd
from xlrd.compdoc import CompDoc

from ...cellvalues import VALUE_ERROR, Cell
from .filters import under_filters
from .formats import Reading, encrypted, reading
from .sheets import Row, Sheet

# Kinds of record in [MS-XLS]. _SHEET_NAME also says where a sheet's own records start, and among those _FILTER_MODE
# says that a filter is in force.
_SHEET_NAME, _END_OF_SHEET, _FILTER_MODE = 0x85, 0x0A, 0x9B
_SHEET_LINKS, _NO_KNOWN_KIND = 0x17, 0xFFFF
_WORKSHEET = 0


def sheets(content: bytes) -> list[Sheet]:
    """The sheets of an Excel 97-2003 workbook."""
    if "EncryptedPackage".encode("utf-16-le") in content:
        raise encrypted()
    _refuse_endless_chains(content)
    try:
        book = _opened(content)
    except xlrd.XLRDError as error:
        if "encrypted" in str(error):
            raise encrypted() from None
        if "EXTERNSHEET" not in str(error):
            raise
        book = _opened(_without_sheet_links(content))
    custom = {key: entry.format_str for key, entry in book.format_map.items()}
    readings = [reading(style.format_key, custom, bool(book.datemode)) for style in book.xf_list]
    return [
        Sheet(
            sheet.name,
            functools.partial(_rows, sheet, readings),
            bool(sheet.visibility),
            filtered_rows=functools.partial(_filtered_rows, sheet, content),
        )
        for sheet in book.sheets()
    ]


def _opened(content: bytes) -> Any:
    return xlrd.open_workbook(file_contents=content, formatting_info=True, ragged_rows=True, logfile=io.StringIO())


def _without_sheet_links(content: bytes) -> bytes:
    """The workbook's records, in which xlrd will skip the table of links between sheets.

    Some old exporters miscount that table's entries. Only formulas and names use it, and no cell's value does.
    """
    stream, position = bytearray(_stream_of(content)), 0
    for kind, data in _records(bytes(stream), 0):
        if kind == _SHEET_LINKS:
            struct.pack_into("<H", stream, position, _NO_KNOWN_KIND)
        position += 4 + len(data)
    return bytes(stream)


def _stream_of(content: bytes) -> bytes:
    container = CompDoc(content, logfile=io.StringIO())
    return container.get_named_stream("Workbook") or container.get_named_stream("Book")


def _filtered_rows(sheet: Any, content: bytes) -> set[int]:
    """The numbers of the rows that a filter hides, as opposed to those hidden by hand."""
    hidden = [index + 1 for index, row in sheet.rowinfo_map.items() if row.hidden]
    if not hidden or not _is_filtered(sheet.number, content):
        return set()
    # Excel keeps a filter's range under this name.
    name = sheet.book.name_and_scope_map.get(("_filterdatabase", sheet.number))
    if name is None or name.result is None or name.result.kind != xlrd.oREF:
        return set()
    # xlrd counts rows from 0, and a range's first row is the header, which no filter hides.
    return under_filters(hidden, [range(area.rowxlo + 2, area.rowxhi + 1) for area in name.result.value])


def _is_filtered(sheet_index: int, content: bytes) -> bool:
    """Whether a filter is in force on this sheet. xlrd skips the record that says so, so it is looked for here."""
    stream = _stream_of(content)
    entries = [struct.unpack_from("<IxB", data) for kind, data in _records(stream, 0) if kind == _SHEET_NAME]
    starts = [start for start, kind in entries if kind == _WORKSHEET]
    return any(kind == _FILTER_MODE for kind, _ in _records(stream, starts[sheet_index]))


def _records(stream: bytes, position: int) -> Iterator[tuple[int, bytes]]:
    """Yields the kind and data of each record from this position to the end of its sheet."""
    while position + 4 <= len(stream):
        kind, size = struct.unpack_from("<HH", stream, position)
        if kind == _END_OF_SHEET:
            return
        yield kind, stream[position + 4 : position + 4 + size]
        position += 4 + size


def _refuse_endless_chains(content: bytes) -> None:
    """Raises ValueError if damage has joined a small stream's sectors in a loop, which xlrd would follow for ever."""
    container = CompDoc(content, logfile=io.StringIO())
    for entry in container.dirlist:
        if entry.name.lower() in ("workbook", "book") and entry.tot_size < container.min_size_std_stream:
            sector, seen = entry.first_SID, set()
            while sector >= 0:
                if sector in seen:
                    raise ValueError("sectors in a loop")
                seen.add(sector)
                sector = container.SSAT[sector]


def _rows(sheet: Any, readings: list[Reading]) -> Iterator[Row]:
    def value(cell: Any) -> Cell:
        if cell.ctype in (xlrd.XL_CELL_NUMBER, xlrd.XL_CELL_DATE):
            return readings[cell.xf_index](cell.value)
        if cell.ctype == xlrd.XL_CELL_ERROR:
            return xlrd.error_text_from_code.get(cell.value, VALUE_ERROR)
        return bool(cell.value) if cell.ctype == xlrd.XL_CELL_BOOLEAN else cell.value

    for number, cells in enumerate(sheet.get_rows(), 1):
        yield Row(number, list(map(value, cells)))
