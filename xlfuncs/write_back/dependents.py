"""Whether any formula of a workbook depends on the cells that change.

A chain of formulas starts with one that refers to a changed cell itself, so only those are looked for. Where a
formula's text does not show what it refers to, it counts.
"""

import re
from bisect import bisect_left
from collections.abc import Iterable, Iterator
from typing import NamedTuple
from xml.etree.ElementTree import Element, fromstring

from ..lists.files.package import chunks, elements, tables_of
from ..lists.files.xlsx import Workbook
from ..lists.files.xlsx_cells import column_index
from .cells import Edit

_FORMULA_TAG = re.compile(rb"<(?:\w+:)?f[\s/>]")
_CELL, _COLUMN, _ROW = r"\$?[A-Z]{1,3}\$?[0-9]+", r"\$?[A-Z]{1,3}", r"\$?[0-9]+"
_TOKEN = re.compile(
    rf"""
    "(?:[^"]|"")*+"
    | (?:(?P<sheet>'(?:[^']|'')++'|(?:\[[0-9]+\])?[\w.]++(?::[\w.]++)?)!)?
      (?: (?P<area>{_CELL}(?::{_CELL})?|{_COLUMN}:{_COLUMN}|{_ROW}:{_ROW})(?![\w.(\[])
        | (?P<name>[\w.\\]++)(?P<columns>\[(?:'.|[^\[\]']|\[(?:'.|[^\[\]'])*+\])*+\])? )
    | (?P<operator>[:\[])
    """,
    re.VERBOSE | re.IGNORECASE,
)
_CORNER = re.compile(r"(?:(\$?)([A-Z]+))?(?:(\$?)([0-9]+))?")
_TABLE_COLUMN = re.compile(r"\[((?:'.|[^\[\]'#])(?:'.|[^\[\]'])*)\]")
# These reach cells that the formula does not name.
_ROAMING = frozenset({"indirect", "offset"})
# More than a sheet has of either rows or columns.
_ANY = 2**21


class _Area(NamedTuple):
    rows: range
    columns: range


class _Shifts(NamedTuple):
    """The least and the most that a relative reference moves, in the cells that share its formula."""

    rows: tuple[int, int] = (0, 0)
    columns: tuple[int, int] = (0, 0)


# A name's relative references move with the cell that uses it.
_ANYWHERE = _Shifts((-_ANY, _ANY), (-_ANY, _ANY))


def has_dependents(book: Workbook, edits: list[Edit]) -> bool:
    """Whether a formula in a cell of any sheet may give another result after these edits."""
    sheets = [sheet for sheet in book.worksheets() if _FORMULA_TAG.search(book.archive.read(sheet.part))]
    if not sheets or not edits:
        return False
    changed = _Changed(book, edits)
    return any(
        changed.is_used_by(text, sheet.name, shifts)
        for sheet in sheets
        for text, shifts in _formulas(chunks(book.archive, sheet.part))
    )


class _Changed:
    """The changed cells, and the names and the columns of tables that stand for them. Names are in small letters."""

    def __init__(self, book: Workbook, edits: list[Edit]) -> None:
        # By sheet and column, the rows in order.
        self._rows: dict[str, dict[int, list[int]]] = {}
        for sheet, place, _ in sorted(edits, key=lambda edit: edit.place):
            self._rows.setdefault(sheet.casefold(), {}).setdefault(place.column, []).append(place.row)
        self._tables: dict[str, set[str]] = {}
        for entry in book.worksheets():
            for table in map(fromstring, tables_of(book.archive, entry.part)):
                self._add_table(table, entry.name)
        self._names = set(_ROAMING)
        self._add_names(book.root.findall("{*}definedNames/{*}definedName"))

    def is_used_by(self, formula: str, sheet: str | None, shifts: _Shifts) -> bool:
        """Whether a formula on this sheet refers to a changed cell. With no sheet, it may be on any."""
        for token in _TOKEN.finditer(formula):
            name = (token["name"] or "").casefold()
            if token["area"]:
                named = token["sheet"] and token["sheet"].strip("'").replace("''", "'")
                is_used = self._lies_in(_area(token["area"], shifts), named or sheet)
            elif name in self._tables:
                is_used = self._is_among(token["columns"] or "", self._tables[name])
            else:
                # A colon here joins what a function returns, as in A1:INDEX(...).
                is_used = name in self._names or bool(token["operator"])
            if is_used:
                return True
        return False

    def _lies_in(self, area: _Area, sheet: str | None) -> bool:
        is_one_sheet = sheet is not None and ":" not in sheet
        sheets = [self._rows.get(sheet.casefold(), {})] if sheet and is_one_sheet else self._rows.values()
        return any(
            column in area.columns and bisect_left(rows, area.rows.start) < bisect_left(rows, area.rows.stop)
            for columns in sheets
            for column, rows in columns.items()
        )

    @staticmethod
    def _is_among(brackets: str, changed: set[str]) -> bool:
        """Whether what follows a table's name takes in a changed column. No column, or a run of them, counts."""
        named = {re.sub("'(.)", r"\1", each).casefold() for each in _TABLE_COLUMN.findall(brackets)}
        return not named or "]:[" in brackets.replace(" ", "") or not named.isdisjoint(changed)

    def _add_table(self, table: Element, sheet: str) -> None:
        rows, columns = _area(table.get("ref", "A1"), _Shifts())
        headers = (each.get("name", "") for each in table.iterfind("{*}tableColumns/{*}tableColumn"))
        changed = {
            # A line break in a header is stored as _x000a_.
            re.sub("_x([0-9a-f]{4})_", lambda code: chr(int(code[1], 16)), header.casefold())
            for column, header in zip(columns, headers, strict=False)
            if self._lies_in(_Area(rows, range(column, column + 1)), sheet)
        }
        if changed:
            self._tables[table.get("displayName", "").casefold()] = changed

    def _add_names(self, definitions: list[Element]) -> None:
        """One name may be defined by another, so this goes on until it finds no more."""
        while found := {each for each in definitions if self.is_used_by(each.text or "", None, _ANYWHERE)}:
            self._names |= {each.get("name", "").casefold() for each in found}
            definitions = [each for each in definitions if each not in found]


def _formulas(xml: Iterable[bytes]) -> Iterator[tuple[str, _Shifts]]:
    """Each formula of a sheet. One that is filled down is stored once, with the cells that share it."""
    for cell in elements(xml, "}c", "}row"):
        formula = cell.find("{*}f")
        if formula is None or not formula.text:
            continue
        if formula.get("t") != "shared":
            yield formula.text, _Shifts()
        elif cell.get("r") and formula.get("ref"):
            own, shared = _area(cell.attrib["r"], _Shifts()), _area(formula.attrib["ref"], _Shifts())
            moves = ((span.start - at.start, span.stop - at.stop) for span, at in zip(shared, own, strict=True))
            yield formula.text, _Shifts(*moves)
        else:
            yield formula.text, _ANYWHERE


def _area(reference: str, shifts: _Shifts) -> _Area:
    """All the cells that a reference such as $C2:D2 or C:C covers, as it moves by these shifts."""
    rows: list[int] = []
    columns: list[int] = []
    for corner in reference.upper().split(":"):
        parts = _CORNER.fullmatch(corner)
        fixes_column, letters, fixes_row, number = parts.groups() if parts else (None,) * 4
        rows += _reach(int(number), bool(fixes_row), shifts.rows) if number else [0, _ANY]
        columns += _reach(column_index(letters), bool(fixes_column), shifts.columns) if letters else [0, _ANY]
    return _Area(range(min(rows), max(rows) + 1), range(min(columns), max(columns) + 1))


def _reach(start: int, is_fixed: bool, shifts: tuple[int, int]) -> list[int]:
    return [start] if is_fixed else [start + shift for shift in shifts]
