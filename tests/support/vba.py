"""Runs a built add-in's own VBA in pyOpenVBA's interpreter. Imports nothing from pytest, so it runs under wine.

`system` supplies what the interpreter lacks: LoadLibrary, XLPyDLLActivateAuto, CreateObject and Shell.
"""

import io
import os
import re
from pathlib import Path
from types import SimpleNamespace

import openpyxl
from pyopenvba import ExcelFile
from pyopenvba.apps.excel import ExcelApplication
from pyopenvba.exceptions import VBARuntimeError
from pyopenvba.interpreter._objects import VBAObject
from pyopenvba.interpreter._values import EMPTY, MISSING, VBAArray, VBAErrorValue, VBAInt

# Excel's XlCVError enumeration.
CODES = {"#DIV/0!": 2007, "#VALUE!": 2015, "#NAME?": 2029, "#NUM!": 2036, "#N/A": 2042, "#SPILL!": 2045}
OMITTED = MISSING
# Of Excel's XlFileFormat enumeration.
XLSX = 51

_STAND_INS = """
Public Function LoadLibrary(ByVal name As String) As Long
    LoadLibrary = OutsideSystem.load_library(name)
End Function
Public Function XLPyDLLActivateAuto(ByRef result As Variant, ByVal config As String, ByVal mode As Long) As Long
    XLPyDLLActivateAuto = OutsideSystem.activate(config, mode)
    If IsObject(OutsideSystem.result()) Then Set result = OutsideSystem.result() Else result = OutsideSystem.result()
End Function
Public Function CreateObject(ByVal name As String) As Object
    Set CreateObject = OutsideSystem.create(name)
End Function
Public Sub Shell(ByVal line As String, ByVal look As Long)
    OutsideSystem.shell line
End Sub
"""


class Error(str):
    """A real error value, as opposed to its text."""


class Doubles(list):
    """The rows of an array that VBA declared As Double."""


def to_vba(value):
    if isinstance(value, Error):
        return VBAErrorValue(CODES[value])
    if isinstance(value, list | tuple):
        if not isinstance(value[0], list | tuple):
            return VBAArray([(0, len(value) - 1)], items=list(map(to_vba, value)))
        items = [to_vba(cell) for column in zip(*value, strict=True) for cell in column]
        return VBAArray([(1, len(value)), (1, len(value[0]))], items=items)
    if type(value) is int:
        return VBAInt(value)
    if value is None:
        return EMPTY
    return value if isinstance(value, str | float | bool | VBAObject | VBAArray) or value is MISSING else Outside(value)


def from_vba(value):
    if isinstance(value, VBAErrorValue):
        return Error(next(text for text, code in CODES.items() if code == value.number))
    if isinstance(value, VBAArray):
        cells, height = list(map(from_vba, value.items)), value.bounds[0][1] - value.bounds[0][0] + 1
        kind = Doubles if value.element_type == "Double" else list
        return cells if value.dimensions == 1 else kind(cells[row::height] for row in range(height))
    if isinstance(value, VBAInt):
        return int(value)
    return None if value is EMPTY else value


class Outside(VBAObject):
    """Any Python object, as VBA sees it."""

    def __init__(self, target):
        self.target = target

    def vba_get(self, name, args=(), named=None):
        spelling = next((each for each in dir(self.target) if each.lower() == name.lower()), name)
        found = getattr(self.target, spelling)
        return to_vba(found(*map(from_vba, args)) if callable(found) else found)

    vba_call = vba_get


def override(target, **members):
    """Answer these members of one of the interpreter's objects."""
    original = target.vba_get

    def get(name, args=(), named=None):
        return members[name.lower()](*args) if name.lower() in members else original(name, args, named)

    target.vba_get = target.vba_call = get


class Excel:
    def __init__(self, addin, system):
        self.app = ExcelApplication()
        self.book = self.app.add_workbook()
        host, outside = self.app.interpreter.host, Outside(system)
        known = host.global_object
        host.global_object = lambda name: outside if name == "outsidesystem" else known(name)
        with ExcelFile(addin) as file:
            self.sources = file.vba_modules()
        for name, source in self.sources.items():
            if name.lower().startswith(("xlfuncs", "xlwings")):
                self.app.add_module(re.sub(r"(?m)^(Attribute|\s*(Private )?Declare) .*\n", "", source), name=name)
        self.app.add_module(_STAND_INS, name="StandIns")
        # The times and macros that OnTime has been asked to run.
        self.timers = []
        application, set_property = self.app.application, self.app.application.vba_set
        override(application, ontime=self._on_time)
        # Each result that a button has opened. Unless they are shown, the list stays the active workbook.
        self.opened, self.shows_results = [], False
        override(application.workbooks_, add=self._add)
        application.vba_set = lambda name, *rest, **named: (
            None if name.lower() == "enablecancelkey" else set_property(name, *rest, **named)
        )

    def _on_time(self, when, macro, _latest=MISSING, schedule=True):
        if schedule:
            self.timers.append((when, macro))
        elif (when, macro) in self.timers:
            self.timers.remove((when, macro))
        else:
            raise VBARuntimeError(1004, "Method 'OnTime' of object '_Application' failed")
        return EMPTY

    def range(self, rows, corner="A1"):
        """A real Range holding these cells."""
        cells = self.book.active_sheet.vba_get("Range", [corner]).vba_get("Resize", [len(rows), len(rows[0])])
        cells.vba_set("Value2", to_vba(rows))
        return cells

    def holding(self, rows, file=None, file_format=XLSX):
        """Type this list into the workbook, which is unsaved or was opened from `file`. The interpreter cannot copy or
        open a file as Excel does, so that is done here; `opened` is returned."""
        self.range(rows)
        if file:
            self.book.path, self.book.name = str(file.parent), file.name
        self._let_it_be_copied(self.book, file_format)
        return self.opened

    def open(self, path, file_format=XLSX):
        """Open this .xlsx file, as a user would."""
        book = self.app.open_workbook(path)
        self._let_it_be_copied(book, file_format)
        return book

    def select(self, book, sheet, cell):
        book.vba_get("Activate")
        book.sheet_named(sheet).vba_get("Activate")
        book.active_sheet.vba_get("Range", [cell]).vba_get("Select")

    def _add(self, path=None):
        """Workbooks.Add: the file becomes the active workbook, unsaved and with a number after its name."""
        if path is None:
            return self.app.application.workbooks_.Add()
        self.opened.append(openpyxl.load_workbook(io.BytesIO(Path(path).read_bytes()), data_only=True))
        if not self.shows_results:
            return self.book
        # As values, since the interpreter takes seconds to enter a what-if workbook's formulas again.
        self.opened[-1].save(path)
        book = self.open(path)
        book.path, book.name = "", f"{Path(path).stem}{len(self.opened)}"
        return book

    def _let_it_be_copied(self, book, file_format):
        def save_copy(path):
            target, place = Path(path.replace("\\", os.sep)), (book.path, book.name, book.saved)
            self.app.save(target.with_suffix(".xlsx"), workbook=book).rename(target)
            book.path, book.name, book.saved = place

        def save_as(path, _format):
            name = Path(path.replace("\\", os.sep)).name.lower()
            if any(each.name.lower() == name for each in self.app.application.workbooks_.books):
                raise VBARuntimeError(1004, "You cannot save this workbook with the same name as another open workbook")
            save_copy(path)

        def copy_sheets():
            first, *others = book.sheets_
            first.Copy()
            twin = self.app.application.active_book
            for sheet in others:
                sheet.Copy(After=twin.sheets_[-1])
            # The interpreter cannot save formats that came from another workbook.
            for cell in (cell for sheet in twin.sheets_ for cell in sheet.cells_.values()):
                cell.style = None
            self._let_it_be_copied(twin, XLSX)
            return EMPTY

        def worksheets(*index):
            found = book.Worksheets(*index)
            if not index:
                override(found, copy=copy_sheets)
            return found

        override(
            book, savecopyas=save_copy, saveas=save_as, worksheets=worksheets, fileformat=lambda: VBAInt(file_format)
        )

    def click(self, tag):
        """Click a button, and wait until its work is done."""
        self.begin(tag)
        while self.timers:
            self.tick()

    def begin(self, tag):
        self.call("XlfuncsWorkOnList", Outside(SimpleNamespace(Tag=tag)))

    def tick(self):
        """Run the macro that the timer holds."""
        self.call(self.timers.pop(0)[1].partition("!")[2])

    def call(self, name, *arguments):
        return from_vba(self.app.interpreter.run(name, list(map(to_vba, arguments))))
