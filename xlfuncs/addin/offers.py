"""A button's offer to add rows to the list's Settings sheet: the dialog's text, and the rows for vba/Settings.bas.

`in_a_copy` says that the sheet would go into an unsaved copy, and not into the workbook itself.
"""

from collections import Counter

from ..books import reading
from ..cellvalues import printable, shorten
from ..lists.inspection import Inspection, SettingView
from ..lists.questions import Questions
from ..lists.settings import SHEET_NAME
from ..model.fields import FIELDS

# A message box shows about 1,024 characters.
LONGEST_MESSAGE = 1000
_IN_A_COPY = (
    "A file of this kind keeps only one sheet, so the sheet goes into an unsaved copy of the list. "
    "Carry on in that copy; your file is not changed."
)
# Each row of these adds to the others.
_REPEATING_LABELS = ("only", "except")


def of_reading(inspection: Inspection, list_name: str, notice: str, in_a_copy: bool) -> str:
    """The lines that offer the reading's settings, or "" if it has none."""
    # A value for a field came from this workbook, perhaps under another label, and must not be given twice.
    rows = [setting for setting in inspection.settings if not setting.value or setting.label not in FIELDS]
    if not rows:
        return ""
    shown = f"This new workbook shows how {shorten(printable(list_name), 100)} is read. {notice}".rstrip()
    offer = (
        f"{shown}\r\rTo change the reading, add its settings to a sheet named {SHEET_NAME} in the list's workbook, "
        "with a drop-down for each column? Choose No if it is right, or to look at it first."
    )
    return "\n".join([_with_note_on_copy(offer, in_a_copy), *_lines_of(rows)])


def reply_to_questions(asked: Questions, in_a_copy: bool) -> str:
    """The whole reply: the questions, and an offer of the rows that would answer them, if there are any."""
    offer = _with_note_on_copy(
        f"Add these to a sheet named {SHEET_NAME}, ready to fill in? Then click the button again.", in_a_copy
    )
    questions = [printable(str(question)) for question in asked.questions]
    # Each question also takes a number and two line breaks.
    room = (LONGEST_MESSAGE - len(offer)) // len(questions) - 6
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


def _with_note_on_copy(offer: str, in_a_copy: bool) -> str:
    return f"{offer} {_IN_A_COPY}" if in_a_copy else offer


def _lines_of(rows: list[SettingView]) -> list[str]:
    """The rows as vba/Settings.bas takes them."""
    counts = Counter(row.label for row in rows)
    lines = []
    for label, value, meaning, choices in rows:
        repeats = "repeats" if label in _REPEATING_LABELS or counts[label] > 1 else "once"
        lines.append("\t".join(map(printable, [label, value, meaning, repeats, *choices[: reading.MOST_CHOICES]])))
    return lines
