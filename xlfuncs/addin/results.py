"""Tells a workbook that xlfuncs wrote from a list, and reads what it says of its list and its items.

A workbook may come from anyone, so nothing that is read here is a path. origins.py decides what a name may stand for.
"""

import re
from collections.abc import Iterable
from pathlib import Path
from typing import NamedTuple
from xml.etree import ElementTree

from ..cellvalues import Cell, printable, quote
from ..errors import XlfuncsError
from ..lists.apply.item_list import ItemList
from ..lists.files import content_of, damage_reported, format_of, open_archive, sheets_in
from ..lists.files.sheets import Sheet, text_of

_REPORT_TITLES = ("Lot-size plan", "Lot-size plan, live", "Production schedule")
_READING_TITLE = "How the list is read"
_WHAT_IF_TITLE = "Lot size: what if?"
_EXAMPLES_TITLE = "The examples of Su, Lin and Chang (2014)"
_WHAT_IF_SHEETS = {"Answer", "Scenarios", "Sensitivity", "Risk", "Reuse", "Service"}
# A file's own name may hold a comma, so only one after an extension parts two names.
_FILE_NAME = re.compile(r"(.+?\.\w{2,5}|.+)(?:, |$)")
_READINGS_SOURCE = re.compile(r"From (.+)\. To change the reading")
_MOST_SOURCE_LETTERS = 2000
# Summaries cut a name to this length, and the live report does so without an ellipsis.
_SHORTEST_CUT_NAME = 34


class Result(NamedTuple):
    """A workbook of ours that is not a list."""

    # The names of the list's files, its own first. The what-if workbook and the examples record none.
    files: list[str]
    # The list's sheet, if that is recorded.
    list_sheet: str = ""
    # The sheets on which a row can stand for an item.
    sheets: tuple[Sheet, ...] = ()
    is_reading: bool = False


def result_in(path: Path) -> Result | None:
    """What this workbook says of its list, or None if it is to be read as a list.

    The title is lost when a workbook is saved in an older format or cleaned of personal data, so the sheets can
    tell too. A list into which a report's sheets were moved is still a list.
    """
    content = content_of(path)
    with damage_reported():
        if format_of(content) == "text":
            return None
        title = _title(content)
    sheets = {sheet.name: sheet for sheet in sheets_in(path.name, content, None, lambda _: 0)}
    first = next(iter(sheets))
    if "Assumptions" in sheets and (title in _REPORT_TITLES or first == "Summary"):
        source = _source_rows(sheets["Assumptions"])
        if source.get("made by", "").startswith("xlfuncs "):
            return Result(_file_names(source.get("file", "")), source.get("sheet", ""), tuple(sheets.values()))
    if "Columns" in sheets and (title == _READING_TITLE or first == "Settings"):
        for row in sheets["Columns"].head:
            if found := _READINGS_SOURCE.match(_shown(row.at(0))):
                return Result(_file_names(found[1]), is_reading=True)
    if first == "Answer" and (title == _WHAT_IF_TITLE or sheets.keys() >= _WHAT_IF_SHEETS):
        return Result([])
    return Result([]) if title == _EXAMPLES_TITLE else None


def _title(content: bytes) -> str:
    if format_of(content) not in ("xlsx", "xlsb"):
        return ""
    try:
        return ElementTree.fromstring(open_archive(content).read("docProps/core.xml")).findtext("{*}title", "")
    except (KeyError, ElementTree.ParseError):
        return ""


def _source_rows(assumptions: Sheet) -> dict[str, str]:
    """The detail of each row under the topic Source, by its subject."""
    return {_shown(row.at(1)): _shown(row.at(2)) for row in assumptions.rows() if row.at(0) == "Source"}


def _file_names(listed: str) -> list[str]:
    return _FILE_NAME.findall(listed[:_MOST_SOURCE_LETTERS])


def _shown(cell: Cell) -> str:
    """A cell's text, without the tabs and line breaks that part a reply to the VBA."""
    return printable(text_of(cell))


def item_shown(result: Result, sheet_name: str, row_number: int) -> str:
    """What this row has in the column of the nearest heading "Item" above it."""
    column, shown = None, ""
    for row in (row for sheet in result.sheets if sheet.name == sheet_name for row in sheet.rows()):
        if row.number >= row_number:
            if row.number == row_number and column is not None:
                shown = _shown(row.at(column))
            break
        if "Item" in row.cells:
            column = row.cells.index("Item")
    if not shown:
        raise XlfuncsError(
            "The selected cell is in no item's row. Select an item in the list itself, or under the heading Item "
            "in its report or schedule."
        )
    return shown


def index_of(shown: str, items: ItemList, list_name: str) -> int:
    """The index of the item that a result shows in this way: by name, with its description, or cut short."""
    (wanted,) = _squeezed([shown])
    names = _squeezed(items.names)
    described = _squeezed(f"{name} {text}" for name, text in zip(items.names, items.descriptions, strict=True))
    found = [index for index, name in enumerate(names) if name == wanted]
    found = found or [index for index, name in enumerate(described) if name == wanted]
    if not found and len(wanted) >= _SHORTEST_CUT_NAME - 1:
        found = [index for index, name in enumerate(described) if name.startswith(wanted.removesuffix("…"))]
    if len(found) == 1:
        return found[0]
    count = f"{len(found)} items" if found else "no item"
    raise XlfuncsError(f"{list_name} has {count} named {quote(shown)}: select the row in that list, and click again.")


def _squeezed(texts: Iterable[str]) -> list[str]:
    return [" ".join(printable(text).split()) for text in texts]
