"""Changing some cells of an xlsx or xlsm, with every other part of it kept byte for byte.

The one exception is a flag in the workbook's own part, if a formula depends on a changed cell.
"""

import io
import zipfile
from collections.abc import Collection

from ..lists.files import open_archive
from ..lists.files.sheets import Percent
from ..lists.files.xlsx import RESULTS_ARE_SAVED, Workbook
from .cells import CannotKeep, Edit, Place
from .dependents import has_dependents
from .recalculation import with_recalculation
from .sheet_xml import SheetXml


class WorkbookFile:
    """An xlsx or xlsm. Ask which cells are `locked` before changing any."""

    def __init__(self, content: bytes) -> None:
        self._content = content
        self._archive = open_archive(content)
        names = self._archive.namelist()
        if len(set(names)) < len(names):
            raise CannotKeep("two of its parts have the same name")
        if any(name.startswith("_xmlsignatures/") for name in names):
            raise CannotKeep("it is signed, and any change would break the signature")
        self._book = Workbook(self._archive)
        self._parts = {each.name: each.part for each in self._book.worksheets()}
        self._sheets: dict[str, SheetXml] = {}
        # Set by `with_edits`.
        self.has_stale_formulas = False

    @property
    def suffix(self) -> str:
        """The ending of the name under which Excel will open it."""
        has_types = "[Content_Types].xml" in self._archive.namelist()
        types = self._archive.read("[Content_Types].xml") if has_types else b""
        return ".xlsm" if b"sheet.macroEnabled.main" in types else ".xlsx"

    def locked(self, sheet: str, places: Collection[Place]) -> dict[Place, str]:
        """Those of these cells that must not be written, each with the reason."""
        xml = self._sheets[sheet] = SheetXml(self._archive.read(self._parts[sheet]), places)
        misleading = (place for place in places if not self._shows_a_number(xml.style_at(place)))
        return dict.fromkeys(misleading, "it is formatted as a date or a percentage") | xml.locked()

    def _shows_a_number(self, style: str) -> bool:
        shown = self._book.cells.readings.get(style, float)(1.0)
        return isinstance(shown, float) and not isinstance(shown, Percent)

    def with_edits(self, edits: list[Edit]) -> bytes:
        """The same workbook, with these cells changed."""
        if not edits:
            return self._content
        changed = {
            self._parts[name]: xml.with_contents({each.place: each.content for each in edits if each.sheet == name})
            for name, xml in self._sheets.items()
        }
        comment = self._archive.comment
        self.has_stale_formulas = has_dependents(self._book, edits)
        if self.has_stale_formulas and not self._book.recalculates_on_opening:
            changed[self._book.part] = with_recalculation(self._archive.read(self._book.part))
            comment += RESULTS_ARE_SAVED
        stream = io.BytesIO()
        with zipfile.ZipFile(stream, "w") as copy:
            copy.comment = comment
            for member in self._archive.infolist():
                copy.writestr(_entry_like(member), changed.get(member.filename) or self._archive.read(member))
        return stream.getvalue()


def _entry_like(member: zipfile.ZipInfo) -> zipfile.ZipInfo:
    """Under the name that the file itself spells, which the reader may have tidied."""
    entry = zipfile.ZipInfo(member.orig_filename, member.date_time)
    entry.compress_type, entry.comment = member.compress_type, member.comment
    entry.create_system, entry.external_attr = member.create_system, member.external_attr
    return entry
