"""Builds xlfuncs.xlam from the installed xlwings' template, so that its VBA names that xlwings' DLL."""

import re
import struct
import tempfile
import zipfile
from importlib import metadata, resources
from pathlib import Path

from pyopenvba import ExcelFile
from pyopenvba.cfb import CFB
from pyopenvba.vba import compress, decompress

from .. import __version__
from ..errors import XlfuncsError
from ..files import atomic_output
from ..formulas.catalog import FUNCTIONS
from . import wrappers
from .ribbon import ribbon_xml

_TEMPLATE = "xlwings/quickstart_addin_ribbon.xlam"
_PROJECT_NAME, _PROJECT_NAME_RECORD = b"xlfuncs", 4
_HANDWRITTEN = ("Profile", "Bridge", "Help", "Repair", "Settings", "Copies", "Origins", "Lists", "Ribbon")


def write_addin(path: Path) -> None:
    """Writes the add-in to `path`, atomically. It needs neither Windows nor Excel."""
    if path.suffix.lower() != ".xlam":
        raise XlfuncsError(f"Cannot write {path}: give a name that ends in .xlam.")
    with atomic_output(path) as stream, tempfile.TemporaryDirectory() as folder:
        draft = Path(folder) / "draft.xlam"
        _write_vba(draft)
        with zipfile.ZipFile(draft) as source, zipfile.ZipFile(stream, "w") as archive:
            for name in source.namelist():
                archive.writestr(zipfile.ZipInfo(name), _rebranded(name, source.read(name)), zipfile.ZIP_DEFLATED)


def _write_vba(path: Path) -> None:
    # Found without importing xlwings, which on Windows may end Excel when this program exits.
    template = Path(str(metadata.distribution("xlwings").locate_file(_TEMPLATE)))
    with ExcelFile(template) as book:
        project = book.vba_project()
        book.set_module("xlwings", _crlf(_dll_declarations(book.get_module("xlwings")) + _source("Launch")))
        book.set_module("ThisWorkbook", book.get_module("ThisWorkbook") + _crlf(_source("ThisWorkbook")))
        for name in book.module_names():
            if name not in ("xlwings", "ThisWorkbook") and not name.startswith("Sheet"):
                project.delete_module(name)
        modules = {
            "Functions": wrappers.functions_module(FUNCTIONS.values()),
            "Declarations": wrappers.declarations_module(FUNCTIONS.values()),
            **{name: _source(name) for name in _HANDWRITTEN},
        }
        for name, source in modules.items():
            project.add_module(f"Xlfuncs{name}", _crlf(source))
        book.remove_reference("MSForms")  # there are no forms, and it names a file on its author's PC
        book.save(path)


def _dll_declarations(module: str) -> str:
    """xlwings' licence, and the declarations of the DLL that we use."""
    name_line, _, body = module.partition("\n")
    declarations, found, _ = body.partition("Public Function RunPython")
    if not found or "XLPyDLLActivateAuto" not in declarations:
        raise XlfuncsError(f"xlwings {metadata.version('xlwings')} has an add-in template that is not supported.")
    declarations = re.sub(r"(?s) *#If Mac Then.*?#End If\r?\n", "", declarations)
    declarations = re.sub(
        r"(?m)^(#Const |'Attribute |.*\b(XLPyDLLNDims|XLPyDLLVersion|PROJECT_NAME)\b).*\n", "", declarations
    )
    return f"{name_line}\nOption Explicit\nOption Private Module\n{declarations}"


def _source(name: str) -> str:
    return (resources.files(__package__) / "vba" / f"{name}.bas").read_text("ascii")


def _crlf(source: str) -> str:
    return "\r\n".join(source.splitlines()) + "\r\n"


def _rebranded(name: str, content: bytes) -> bytes:
    """One part of the template's archive, with our ribbon, names and properties in place of xlwings'."""
    if name == "customUI/customUI.xml":
        return ribbon_xml().encode()
    if name == "docProps/core.xml":
        return (
            '<cp:coreProperties xmlns:cp="http://schemas.openxmlformats.org/package/2006/metadata/core-properties" '
            'xmlns:dc="http://purl.org/dc/elements/1.1/"><dc:title>xlfuncs</dc:title>'
            f"<dc:description>Lot-size functions, version {__version__}</dc:description></cp:coreProperties>"
        ).encode()
    if name == "xl/workbook.xml":
        # The template's author's folder, and a picture setting that the schema refuses.
        content = re.sub(rb"<(mc:AlternateContent|extLst)\b.*?</\1>", b"", content)
        return re.sub(rb'(?<=<sheet name=")[^"]*', b"Sheet1", content)
    if name.startswith("xl/worksheets/sheet"):
        # The template's sheet of settings, which nothing here reads.
        content = re.sub(rb"(?s)<sheetData>.*</sheetData>", b"<sheetData/>", content)
        return re.sub(rb"(?s)<dataValidations.*</dataValidations>", b"", content)
    if name == "xl/vbaProject.bin":
        return _with_our_project_name(content)
    return content


def _with_our_project_name(content: bytes) -> bytes:
    """The VBA project, renamed in both streams that name it. Two open add-ins with one project name clash."""

    def record(name: bytes) -> bytes:
        return struct.pack("<HI", _PROJECT_NAME_RECORD, len(name)) + name

    storage = CFB.from_bytes(content)
    head, theirs, tail = re.split(rb'(?m)(?<=^Name=")([^"]*)', storage.get_stream("PROJECT"), maxsplit=1)
    storage.write_stream("PROJECT", head + _PROJECT_NAME + tail)
    directory = decompress(storage.get_stream_in_storage("VBA", "dir"))
    storage.write_stream_in_storage("VBA", "dir", compress(directory.replace(record(theirs), record(_PROJECT_NAME), 1)))
    return bytes(storage.to_bytes())
