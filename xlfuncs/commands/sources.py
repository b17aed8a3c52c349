"""A command's input: the files opened and read, and a refusal that says how to answer it."""

import os
import shlex
import sys
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from itertools import pairwise
from pathlib import Path, PureWindowsPath

from ..cellvalues import printable, quote
from ..lists.apply.item_list import ItemList
from ..lists.files import open_sheets
from ..lists.files.sheets import Book, FaultInFile, ListError, Row, Sheet, faults_in
from ..lists.headers.fields import DATE, ITEM
from ..lists.inspect_list import inspection_of
from ..lists.inspection import Inspection
from ..lists.propose.header_search import score
from ..lists.questions import Questions
from ..lists.reader import examine, read_list
from ..lists.settings import count_settings
from ..options import Options
from ..progress import watched
from ..remedies import Remedy, flag_of


@dataclass
class Sources:
    """The files that a command is given, and those that it has read.

    The reader opens every file through this, since settings can name further ones. Each is noted as it is opened,
    so that the report can list it and no output can replace it.
    """

    paths: list[Path]
    # What to call the first file, and where its neighbours are, if it is only a copy.
    original: Path | None = None
    # The files read so far: those of the list, and those of saved settings.
    lists_opened: list[Path] = field(default_factory=list)
    settings_opened: list[Path] = field(default_factory=list)
    # Every sheet of the list's files, as it was read.
    sheets_opened: list[Sheet] = field(default_factory=list)

    @property
    def first(self) -> Path:
        """The list's own file, beside which outputs go."""
        return self.original or self.paths[0]

    @property
    def opened(self) -> list[Path]:
        """Every file that has been read, none of which may be overwritten."""
        return [*self.lists_opened, *self.settings_opened]

    @property
    def names(self) -> str:
        """The list's files by name, as the Summary shows them."""
        if not self.paths:
            return "a program's table"
        return ", ".join([self.first.name, *(path.name for path in self.lists_opened[1:])])

    def read(self, flags: Options) -> ItemList:
        """The items of the files. Raises Questions if the reading needs an answer first."""
        return read_list([partial(self.open, path) for path in self.paths], flags, self)

    def inspect(self, flags: Options) -> Inspection:
        """How the files would be read, with any open questions."""
        return inspection_of(examine([partial(self.open, path) for path in self.paths], flags, self))

    def open(self, path: Path, options: Options) -> Book:
        """The sheets of one of the list's files. The reader calls this once it knows the encoding."""
        if any(os.path.exists(path) and path.samefile(each) for each in self.lists_opened):
            raise ListError(f"{path} is given twice. Give each file once.")
        joined_as = str(path) if self.lists_opened else ""
        with faults_in(joined_as):
            sheets = open_sheets(path, options.encoding, partial(score, options=options))
        file = path if self.lists_opened else self.original or path
        name = path.name if self.lists_opened else self.first.name
        sheets = [replace(sheet, file=file) for sheet in sheets]
        self.lists_opened.append(path)
        self.sheets_opened += sheets
        return Book(name, [replace(sheet, read=partial(_watched_rows, sheet, joined_as)) for sheet in sheets])

    def open_settings(self, name: str, is_from_a_workbook: bool) -> Book:
        """The sheets of a file of saved settings. A name from a workbook is looked for in the list's folder."""
        path = self.beside(name, "settings") if is_from_a_workbook else Path(name)
        try:
            sheets = open_sheets(path, None, count_settings)
        except ListError as error:
            raise ListError(f"{path}: {error}") from error
        self.settings_opened.append(path)
        return Book(path.name, sheets)

    def open_beside(self, name: str, options: Options) -> Book:
        """A further file of the list, which the setting join names."""
        return self.open(self.beside(name, "join"), options)

    def beside(self, name: str, setting: str) -> Path:
        """The path of the file `name` in the list's folder, for the setting that names it.

        A workbook may come from anyone, so its settings reach no further than its own folder.
        """
        if not self.paths:
            raise ListError(
                f"The setting {setting} names a file, but the list is in no folder. Give that file as a list."
            )
        if PureWindowsPath(name).name != name or ":" in name or name == "..":
            raise ListError(f"The setting {setting} is {quote(name)}, but must be a file's name alone, with no folder.")
        return self.first.parent / name


def _watched_rows(sheet: Sheet, joined_as: str) -> Iterator[Row]:
    rows = watched("Reading", sheet.read())
    return _with_faults_named(rows, joined_as) if joined_as else rows


def _with_faults_named(rows: Iterator[Row], name: str) -> Iterator[Row]:
    with faults_in(name):
        yield from rows


def refusal(error: ListError, source: Path, command: Sequence[str]) -> ListError:
    """The error under its file's name. Questions come with the command that answers them."""
    if not isinstance(error, Questions):
        return ListError(printable(str(error) if isinstance(error, FaultInFile) else f"{source}: {error}"))
    asked = [str(each) for each in error.questions]
    lines = [f"{source}: {asked[0]}"]
    if len(asked) > 1:
        lines = [f"{source}: there are {len(asked)} questions.", *(f"{n}. {text}" for n, text in enumerate(asked, 1))]
    if error.answers:
        words = [*_without_replaced(command, error.answers), *(word for each in error.answers for word in _flag(each))]
        has_placeholder = any(each.is_placeholder for each in error.answers)
        fill = ", with your own values for the words in capitals" if has_placeholder else ""
        lines += [f"To answer, run this{fill}:", f"  xlfuncs {' '.join(map(as_typed, words))}"]
    return ListError("\n".join(map(printable, lines)))


def _flag(answer: Remedy) -> list[str]:
    if answer.value == "yes" and not answer.field:
        return [flag_of(answer.setting)]
    value = f"{answer.field}={answer.value}" if answer.field else answer.value
    return [f"{flag_of(answer.setting)}={value}"] if value.startswith("-") else [flag_of(answer.setting), value]


def _without_replaced(command: Sequence[str], answers: list[Remedy]) -> list[str]:
    """The command's words, without the flags that these answers give anew, and without those flags' values."""
    whole = {flag_of(each.setting) for each in answers if not each.field}
    # Each joined file may need a setting of its own for its codes and its dates.
    by_field = {(flag_of(each.setting), each.field) for each in answers if each.field not in ("", ITEM, DATE)}
    dropped = set()
    for index, (word, value) in enumerate(pairwise(command)):
        if word in whole or (word == flag_of("column") and (word, value.partition("=")[0]) in by_field):
            dropped |= {index, index + 1}
    return [word for index, word in enumerate(command) if index not in dropped]


def as_typed(word: str) -> str:
    """A word of a command, quoted if it must be. Double quotes serve every shell, unless they would expand it."""
    plain = "_-./=:%\\" if sys.platform == "win32" else "_-./=:%"
    if all(letter.isalnum() or letter in plain for letter in word):
        return word
    if sys.platform == "win32":
        return '"' + word.replace('"', '""') + '"'
    return shlex.quote(word) if any(letter in '$`\\"!' for letter in word) else f'"{word}"'
