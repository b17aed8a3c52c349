"""What the ribbon's buttons do with the open workbook, or its list. vba/Lists.bas carries out the answer."""

import importlib
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import NamedTuple

from ..books import reading
from ..cellvalues import printable, quote, shorten
from ..commands import what_if
from ..commands.sources import Sources
from ..errors import XlfuncsError
from ..lists.questions import Questions
from ..lists.settings import SHEET_NAME
from ..options import Options
from ..remedies import Voice
from . import offers, onedrive, origins, results
from .origins import Origin


class _Click(NamedTuple):
    task: str
    # A folder of ours, for the result.
    folder: Path
    # The list's workbook as it stands, saved in that folder; or the list's own file, if it is not open.
    file: Path
    origin: Origin
    # Where a Settings sheet would go: "own" for the list's workbook, "copy" for an unsaved copy of it, or "none".
    settings_in: str
    # The active cell's row and column, for a click on the list itself.
    selected: str = ""
    # The selected item as a result shows it, for a click on that.
    item: str = ""
    # What the user must know of the list that a result led to.
    notice: str = ""


@dataclass
class _SourcesWithNoFolder(Sources):
    # Why the workbook has no folder, and how to give it one.
    cause: str = ""

    def beside(self, name: str, setting: str) -> Path:
        raise XlfuncsError(
            f"The setting {setting} names {quote(name)}, which means a file in this workbook's folder. {self.cause}"
        )


def press(
    task: str,
    path: str,
    full_name: str,
    sheet: str = "",
    selected: str = "",
    settings_in: str = "own",
    remembered: str = "",
    open_books: str = "",
) -> str:
    """Does a button's task, and returns lines for the VBA.

    The first line is "open", "tell", "ask", "open and tell" or "open and ask". For a workbook that xlfuncs wrote it
    is "list", and the VBA goes on to `press_on_list`.

    `task` is the button's tag, and `path` is the copy of the workbook, beside which the result is written.
    `settings_in` is "copy" where the workbook must not be given another sheet. `remembered` and `open_books` are as
    vba/Origins.bas gives them.
    """
    click = _Click(task, Path(path).parent, Path(path), Origin(full_name, sheet), settings_in, selected)

    def reply() -> str:
        result = results.result_in(click.file)
        return _refer_to_list(click, result, remembered, open_books) if result else _reply(click)

    return _with_errors_told(reply)


def press_on_list(task: str, folder: str, copy: str, settings_in: str, origin: str, item: str, notice: str) -> str:
    """Does the task on the list that `press` has named. `copy` is "" if that list is not open."""
    found = Origin.from_line(origin)
    file = Path(copy) if copy else origins.local_file(found.full_name) or Path(found.full_name)
    click = _Click(task, Path(folder), file, found, settings_in, item=item, notice=notice)
    return _with_errors_told(partial(_reply, click))


def _with_errors_told(reply: Callable[[], str]) -> str:
    try:
        return reply()
    except XlfuncsError as error:
        return f"tell\n{shorten(printable(str(error)), offers.LONGEST_MESSAGE)}"
    except MemoryError:
        return "tell\nThere is not enough memory. Close other programs, or split the list."


def _refer_to_list(click: _Click, result: results.Result, remembered: str, open_books: str) -> str:
    books = dict(line.split("\t", 1) for line in open_books.split("\n") if line)
    origin = Origin.from_line(remembered) if remembered else origins.named_by(result, click.origin.full_name, books)
    book = origins.book_holding(origin, books)
    item = results.item_shown(result, click.origin.sheet, _cell(click)[0]) if click.task == "what-if-row" else ""
    notices = []
    if not remembered:
        notices.append(
            f"This is made from {shorten(printable(origin.full_name), 260)} as it is now, with its own {SHEET_NAME} "
            "sheet. Any options that were typed at a command line are not used, so figures may differ."
        )
    if result.is_reading and click.origin.sheet == SHEET_NAME:
        notices.append(
            'Changes on the reading count only once it is saved, and the list\'s setting "settings" names it.'
        )
    return "\n".join(["list", book, origin.line, item, " ".join(notices)])


def _reply(click: _Click) -> str:
    sheet = click.origin.sheet
    try:
        try:
            return _work(click, [])
        except Questions as asked:
            # Of several lists, the user means the one that is showing.
            if [each.setting for each in asked.answers] != ["sheet"] or quote(sheet) not in str(asked):
                raise
            return _work(click, [sheet])
    except Questions as asked:
        if click.notice or click.settings_in == "none":
            # The result had its answers from elsewhere, and the user is not looking at the list.
            raise XlfuncsError(
                f"This workbook was made from {click.origin.name}, which needs settings that it does not hold: open "
                "that list, and click the button there."
            ) from None
        return offers.reply_to_questions(asked, click.settings_in == "copy")


def _work(click: _Click, sheets: list[str]) -> str:
    suffix = {"report": "plan", "what-if-row": "what_if", "inspect": "reading"}.get(click.task, click.task)
    stem = "".join(letter if letter.isalnum() else "_" for letter in Path(click.origin.name).stem[:60])
    output = click.folder / f"{stem}_{suffix}.xlsx"
    flags = Options(output=str(output), sheet=sheets, voice=Voice.SHEET, is_a_click=True)
    sources = _sources(click, _further_files(click, flags))
    if click.task == "inspect":
        return _inspect(click, sources, flags, output)
    if click.task == "what-if-row":
        items = sources.read(flags)
        if click.item:
            index = results.index_of(click.item, items, click.origin.name)
        else:
            index = what_if.item_at(items, click.origin.sheet, *_cell(click))
        what_if.write(items, index, output, standalone=False)
    else:
        importlib.import_module(f"..commands.{click.task}", __package__).run(sources, flags)
    return _opening(output, click)


def _cell(click: _Click) -> tuple[int, int]:
    row, column = map(int, (click.selected or "0 0").split())
    return row, column


def _opening(output: Path, click: _Click) -> str:
    return f"open and tell\n{output}\n{click.notice}" if click.notice else f"open\n{output}"


def _further_files(click: _Click, flags: Options) -> list[Path]:
    if not click.origin.further:
        return []
    # A result does not say which of its files the list joins by itself, so the list is asked.
    alone = _sources(click, [])
    with suppress(XlfuncsError):
        alone.inspect(flags)
    return origins.further_files(click.origin, [path.name for path in alone.lists_opened[1:]])


def _sources(click: _Click, further: list[Path]) -> Sources:
    full_name, paths = click.origin.full_name, [click.file, *further]
    if Path(full_name).is_absolute():
        return Sources(paths, Path(full_name))
    cause = "This workbook is unsaved, so it has none. Save it on this PC, with the files that it needs."
    if onedrive.is_address(full_name):
        try:
            return Sources(paths, onedrive.local_file(full_name))
        except XlfuncsError as error:
            # Most lists name no other file, and need no folder.
            cause = str(error)
    return _SourcesWithNoFolder(paths, click.folder / click.origin.name, cause=cause)


def _inspect(click: _Click, sources: Sources, flags: Options, output: Path) -> str:
    """Opens the reading, and offers its settings to the list's own workbook."""
    inspection = sources.inspect(flags)
    reading.write_reading(inspection, sources.names, output, command=None)
    offer = offers.of_reading(inspection, sources.first.name, click.notice, click.settings_in == "copy")
    if not offer or click.settings_in == "none":
        return _opening(output, click)
    return f"open and ask\n{output}\n{offer}"
