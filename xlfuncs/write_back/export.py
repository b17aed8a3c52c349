"""The user's own file, from which the copy is made.

It is read from the disk again. A button plans a copy of what Excel holds, which for a CSV is not even a CSV.
"""

from collections.abc import Collection, Iterator
from contextlib import contextmanager
from functools import partial
from itertools import zip_longest
from pathlib import Path

from ..cellvalues import Cell, quote
from ..errors import XlfuncsError
from ..lists.files import content_of, damage_reported, format_of, sheets_in
from ..lists.files.sheets import ListError, Sheet
from ..lists.files.text import plain_rows
from ..lists.propose.header_search import score
from ..options import Options
from . import text_file
from .cells import CannotKeep, Edit, Place
from .comparing import first_disagreement, first_fault
from .notation import decimal_mark_in
from .workbook import WorkbookFile

_TEXT_SUFFIXES = (".csv", ".txt", ".tsv", ".tab")


class Export:
    """A text file, an xlsx or an xlsm. Any other is refused."""

    def __init__(self, path: Path, options: Options) -> None:
        self.path, self._options = path, options
        with self._refusing():
            self._content = content_of(path)
            kind = format_of(self._content)
            if kind not in ("text", "xlsx"):
                raise CannotKeep(f"it is an {kind} file, which cannot be kept whole")
            self.sheets = self._sheets_in(self._content)
            self._workbook = WorkbookFile(self._content) if kind == "xlsx" else None

    @property
    def is_text(self) -> bool:
        """Whether it is a CSV or other text file, and not a workbook."""
        return self._workbook is None

    @property
    def has_stale_formulas(self) -> bool:
        """Whether the copy that `with_edits` made has a formula that may depend on a changed cell."""
        return self._workbook is not None and self._workbook.has_stale_formulas

    def require_fitting_name(self, copy: Path) -> None:
        """The copy is in the export's format, so its name must not promise another."""
        with self._refusing():
            suffixes = (self._workbook.suffix,) if self._workbook else _TEXT_SUFFIXES
        own = self.path.suffix.lower()
        if copy.name == "-" or copy.suffix.lower() not in (own, *suffixes):
            raise XlfuncsError(
                f"Cannot write {copy}: the copy keeps the format of {self.path.name}. Give "
                f"{self._options.how_to_give('write_back')} a name that ends in {own or suffixes[0]}."
            )

    def sheet_for(self, planned: Sheet) -> Sheet:
        """The sheet on disk that this one was read from."""
        for sheet in self.sheets:
            if self.is_text or sheet.name == planned.name:
                return sheet
        raise self._not_as_planned(f"it has no sheet {quote(planned.name)}")

    def require_as_planned(self, planned: Sheet) -> None:
        """Each figure goes to the row that it was planned in, so the file must still have the same rows."""
        saved = self.sheet_for(planned)
        with self._refusing():
            if saved.is_from_one_column and not self._is_plain_text_too(saved):
                raise CannotKeep("Excel has saved its lines in one column")
            place = first_disagreement(planned, saved, self._decimal_mark(saved))
        if place:
            raise self._not_as_planned(
                f"{place.address} is {quote(_cell_at(saved, place))} in the file, but "
                f"{quote(_cell_at(planned, place))} was planned"
            )

    def _is_plain_text_too(self, sheet: Sheet) -> bool:
        """A title that is padded with separators looks like Excel's work, in a file whose lines are whole."""
        if not self.is_text:
            return False
        plain = Sheet(sheet.name, partial(plain_rows, self._content, sheet.encoding, sheet.separator))
        return all(one == other for one, other in zip_longest(plain.rows(), sheet.rows()))

    def _decimal_mark(self, sheet: Sheet) -> str | None:
        """The mark that the user has given, or else the only one that the sheet's first rows show."""
        return self._options.decimal or decimal_mark_in(cell for row in sheet.head for cell in row.cells)

    def cells_at(self, sheet: Sheet, places: Collection[Place]) -> dict[Place, Cell]:
        """What these cells hold today."""
        wanted = {place.row for place in places}
        rows = {row.number: row for row in sheet.rows() if row.number in wanted}
        return {place: rows[place.row].at(place.column) for place in places}

    def locked(self, sheet: Sheet, places: Collection[Place]) -> dict[Place, str]:
        """Those of these cells that must not be written, each with the reason."""
        with self._refusing():
            return self._workbook.locked(sheet.name, places) if self._workbook else {}

    def with_edits(self, edits: list[Edit]) -> bytes:
        """The copy's bytes, which have been read back to see that just these cells changed."""
        with self._refusing():
            if self._workbook:
                content = self._workbook.with_edits(edits)
            else:
                content = text_file.with_edits(self._content, self.sheets[0].encoding, self.sheets[0].separator, edits)
            for before, after in zip(self.sheets, self._sheets_in(content), strict=True):
                own = [each for each in edits if each.sheet == before.name]
                if own and (place := first_fault(before, after, own)):
                    raise CannotKeep(f"the copy would not read back as it should at {place.address}")
        return content

    def _sheets_in(self, content: bytes) -> list[Sheet]:
        return sheets_in(self.path.name, content, self._options.encoding, partial(score, options=self._options))

    def _not_as_planned(self, difference: str) -> XlfuncsError:
        return XlfuncsError(
            f"Cannot write back: {self.path.name} as it is saved is not the list that was planned; {difference}. "
            "If you have changed it, save it; if Excel has misread it, export it as .xlsx. Then plan "
            "it again. Nothing was written."
        )

    @contextmanager
    def _refusing(self) -> Iterator[None]:
        """Says what goes wrong under the file's name, with the way to plan without a copy."""
        start = f"Cannot write back to a copy of {self.path.name}"
        without = f"leave out {self._options.how_to_give('write_back')}"
        try:
            with damage_reported():
                yield
        except CannotKeep as cause:
            raise XlfuncsError(f"{start}, since {cause}. Export it again as .xlsx or CSV, or {without}.") from None
        except ListError as error:
            raise XlfuncsError(f"{start}. {error} Or {without}.") from error


def _cell_at(sheet: Sheet, place: Place) -> Cell:
    return next((row.at(place.column) for row in sheet.rows() if row.number == place.row), None)


def open_export(sheets: list[Sheet], sheets_read: list[Sheet], options: Options) -> Export:
    """The one file that these tables' sheets are in. `sheets_read` has them as they were before any tidying."""
    path = sheets[0].file
    if path is None:
        raise XlfuncsError(
            "write_back makes a copy of a file, and the lots are in no file. Give the export by its path."
        )
    export = Export(path, options)
    names = {sheet.name for sheet in sheets}
    for sheet in sheets_read:
        if sheet.file == path and sheet.name in names:
            export.require_as_planned(sheet)
    return export
