"""What the ribbon's buttons do with a copy of the open workbook. vba/Lists.bas carries out the answer."""

import importlib
from collections import Counter
from dataclasses import dataclass
from pathlib import Path, PureWindowsPath
from typing import NamedTuple

from ..books import reading
from ..cellvalues import printable, quote, shorten
from ..commands import what_if
from ..commands.sources import Sources
from ..errors import XlfuncsError
from ..lists.inspection import SettingView
from ..lists.questions import Questions
from ..lists.settings import SHEET_NAME
from ..model.fields import FIELDS
from ..options import Options
from ..remedies import Voice
from . import onedrive

# A message box shows about 1,024 characters.
_LONGEST_MESSAGE = 1000
_IN_A_COPY = (
    "A file of this kind keeps only one sheet, so the sheet goes into an unsaved copy of the list. "
    "Carry on in that copy; your file is not changed."
)
# Each row of these adds to the others.
_REPEATING_LABELS = ("only", "except")


class _Click(NamedTuple):
    task: str
    # The workbook as it stands, saved in a folder of ours.
    copy: Path
    # The path or address of the user's file, or the name of a workbook that was never saved.
    full_name: str
    sheet: str
    # The active cell's row and column.
    selected: str
    # Whether a Settings sheet would go into an unsaved copy, and not into the workbook itself.
    settings_go_in_a_copy: bool


@dataclass
class _SourcesWithNoFolder(Sources):
    # Why the workbook has no folder, and how to give it one.
    cause: str = ""

    def beside(self, name: str, setting: str) -> Path:
        raise XlfuncsError(
            f"The setting {setting} names {quote(name)}, which means a file in this workbook's folder. {self.cause}"
        )


def press(task: str, path: str, full_name: str, sheet: str = "", selected: str = "", settings_in: str = "own") -> str:
    """Does a button's task, and returns lines for the VBA. The first is "open", "tell", "ask" or "open and ask".

    `task` is the button's tag, and `path` is the copy of the workbook, beside which the result is written.
    `settings_in` is "copy" where the workbook must not be given another sheet.
    """
    click = _Click(task, Path(path), full_name, sheet, selected, settings_in == "copy")
    try:
        try:
            return _work(click, [])
        except Questions as asked:
            # Of several lists, the user means the one that is showing.
            if [each.setting for each in asked.answers] != ["sheet"] or quote(sheet) not in str(asked):
                raise
            return _work(click, [sheet])
    except Questions as asked:
        return _reply_to_questions(asked, click)
    except XlfuncsError as error:
        return f"tell\n{shorten(printable(str(error)), _LONGEST_MESSAGE)}"
    except MemoryError:
        return "tell\nThere is not enough memory. Close other programs, or split the list."


def _work(click: _Click, sheets: list[str]) -> str:
    sources = _sources(click)
    suffix = {"report": "plan", "what-if-row": "what_if", "inspect": "reading"}.get(click.task, click.task)
    stem = "".join(letter if letter.isalnum() else "_" for letter in sources.first.stem[:60])
    output = click.copy.with_name(f"{stem}_{suffix}.xlsx")
    flags = Options(output=str(output), sheet=sheets, voice=Voice.SHEET)
    if click.task == "inspect":
        return _inspect(click, sources, flags, output)
    if click.task == "what-if-row":
        items = sources.read(flags)
        row, column = map(int, (click.selected or "0 0").split())
        what_if.write(items, what_if.item_at(items, click.sheet, row, column), output, standalone=False)
    else:
        importlib.import_module(f"..commands.{click.task}", __package__).run(sources, flags)
    return f"open\n{output}"


def _sources(click: _Click) -> Sources:
    if Path(click.full_name).is_absolute():
        return Sources([click.copy], Path(click.full_name))
    cause = "This workbook is unsaved, so it has none. Save it on this PC, with the files that it needs."
    if onedrive.is_address(click.full_name):
        try:
            return Sources([click.copy], onedrive.local_file(click.full_name))
        except XlfuncsError as error:
            # Most lists name no other file, and need no folder.
            cause = str(error)
    return _SourcesWithNoFolder([click.copy], click.copy.with_name(PureWindowsPath(click.full_name).name), cause=cause)


def _inspect(click: _Click, sources: Sources, flags: Options, output: Path) -> str:
    """Opens the reading, and offers its settings to the list's own workbook."""
    inspection = sources.inspect(flags)
    reading.write_reading(inspection, sources.names, output, command=None)
    # A value for a field came from this workbook, perhaps under another label, and must not be given twice.
    rows = [setting for setting in inspection.settings if not setting.value or setting.label not in FIELDS]
    if not rows:
        return f"open\n{output}"
    offer = (
        f"This new workbook shows how {shorten(printable(sources.first.name), 100)} is read.\r\r"
        f"To change the reading, add its settings to a sheet named {SHEET_NAME} in the list's workbook, with a "
        "drop-down for each column? Choose No if it is right, or to look at it first."
    )
    return "\n".join(["open and ask", str(output), _with_note_on_copy(offer, click), *_lines_of(rows)])


def _reply_to_questions(asked: Questions, click: _Click) -> str:
    offer = _with_note_on_copy(
        f"Add these to a sheet named {SHEET_NAME}, ready to fill in? Then click the button again.", click
    )
    questions = [printable(str(question)) for question in asked.questions]
    # Each question also takes a number and two line breaks.
    room = (_LONGEST_MESSAGE - len(offer)) // len(questions) - 6
    listed = [f"{number}. {shorten(text, room)}" for number, text in enumerate(questions, 1)]
    rows = _settings_that_answer(asked)
    if not rows:
        return "tell\n" + "\r\r".join(listed)
    return "\n".join(["ask", "\r\r".join([*listed, offer]), *_lines_of(rows)])


def _settings_that_answer(asked: Questions) -> list[SettingView]:
    """The rows to offer for a Settings sheet. Where two questions suggest values for one setting, the later holds."""
    rows = []
    for question in asked.questions:
        for answer in question.answers:
            value = "" if answer.is_placeholder else answer.value
            rows.append(SettingView(answer.label, value, str(question), []))
            if answer.label == "holding_cost":
                rows.append(SettingView("holding_rate", value, str(question), []))
    distinct = {(row.label, row.value if row.label in _REPEATING_LABELS else ""): row for row in rows}
    return list(distinct.values())


def _with_note_on_copy(offer: str, click: _Click) -> str:
    return f"{offer} {_IN_A_COPY}" if click.settings_go_in_a_copy else offer


def _lines_of(rows: list[SettingView]) -> list[str]:
    """The rows as vba/Settings.bas takes them."""
    counts = Counter(row.label for row in rows)
    lines = []
    for label, value, meaning, choices in rows:
        repeats = "repeats" if label in _REPEATING_LABELS or counts[label] > 1 else "once"
        lines.append("\t".join(map(printable, [label, value, meaning, repeats, *choices[: reading.MOST_CHOICES]])))
    return lines
