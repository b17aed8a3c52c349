"""What every workbook made from a list has: its totals, its warnings, its problems and its assumptions."""

from collections.abc import Sequence
from itertools import islice
from typing import NamedTuple

import numpy as np
from openpyxl import Workbook

from ..cellvalues import Cell, shorten
from ..lists.apply.item_list import ItemList
from ..lists.briefing import Briefing
from ..lists.phrasing import counted, how_many_to_show
from ..messages import Message, Rank, assumption
from ..xlsx import style
from ..xlsx.long_tables import MOST_ROWS, Heading, LongTable, long_table
from ..xlsx.page import Page

# A Summary is one page, so it has only these, each cut to a length. Assumptions has them all in full.
_WARNINGS_SHOWN, _NOTES_SHOWN, _LONGEST_WARNING, _LONGEST_READING = 5, 3, 450, 1500
_PROBLEM_HEADINGS = (("Item", 24), ("Sheet", 18), ("Cell", 12), ("Value", 18), ("Cause", 58), ("Fix", 48))


class Total(NamedTuple):
    """One line of a Summary's totals."""

    label: str
    figure: Cell
    remark: str
    # By default an int is shown as a count, and any other figure as money.
    shown_as: str | None = None
    is_red_above_zero: bool = False


def failed_items(label: str, count: int) -> Total:
    """The line that counts the items with problems."""
    return Total(label, count, "Left out of every total. See Problems." if count else "", is_red_above_zero=True)


def introduction(items: ItemList, source: list[Message]) -> str:
    """The sentences under a Summary's title. The first of `source` names the list's files."""
    currency = items.currency or "the list's currency"
    return f"From {source[0].text}. Money is in {currency}."


def add_reading(page: Page, briefing: Briefing) -> None:
    """Adds the sentences on which columns and rows gave the figures, so that a misreading is seen."""
    page.put(page.take(gap=1), 1, "What it rests on", style.SECTION)
    text = shorten(" ".join(briefing.sentences(Rank.READING)), _LONGEST_READING)
    page.paragraph(page.take(), f"{text} Assumptions lists every column, conversion and default.", style.NOTE)


def add_totals(page: Page, totals: Sequence[Total], money_format: str) -> None:
    """Adds a row for each total: its label, its figure and its remark."""
    first = page.take(len(totals), gap=1)
    for row, total in enumerate(totals, first):
        usual_format = style.WHOLE if isinstance(total.figure, int) else money_format
        page.put(row, 1, total.label, style.LABEL)
        page.put(row, 2, total.figure, style.KEY_RESULT, total.shown_as or usual_format)
        page.put(row, 3, total.remark or None, style.UNIT, span=3)
        if total.is_red_above_zero:
            page.highlight(f"B{row}", f"B{row}>0", style.RED, style.PALE_RED)


def add_what_to_check(page: Page, briefing: Briefing) -> None:
    """Adds the warnings with the most money at stake, and then any other note that holds for every item."""
    warnings = briefing.warning_texts
    lines = warnings[: how_many_to_show(len(warnings), _WARNINGS_SHOWN)]
    if len(warnings) > len(lines):
        lines.append(f"Assumptions lists {len(warnings) - len(lines):,} more, with less at stake.")
    if failed := briefing.items.count_with_problems:
        lines.insert(0, f"Not planned, and left out of every total: {counted(failed)}. See Problems.")
    page.put(page.take(gap=1), 1, "What to check", style.SECTION)
    for line in lines:
        page.paragraph(page.take(), shorten(line, _LONGEST_WARNING), style.WARNING)
    if not lines:
        page.paragraph(page.take(), "There is no warning.", style.SMALL_PRINT)
    for note in _other_notes_of_every_item(briefing)[:_NOTES_SHOWN]:
        page.paragraph(page.take(), shorten(f"For every item: {note}", _LONGEST_WARNING), style.SMALL_PRINT)


def _other_notes_of_every_item(briefing: Briefing) -> list[str]:
    """Those that are not warnings too."""
    notes = set(briefing.sentences(Rank.NOTE)) if briefing.notes_of_every_item else set()
    return [note for note in briefing.notes_of_every_item if note in notes]


def add_problems(book: Workbook, items: ItemList) -> LongTable:
    """Adds the Problems sheet, hidden if there are none, and returns its rows for `save`."""
    listed = (
        (items.names[each.item], each.sheet, each.cell, each.value, each.cause, each.fix) for each in items.problems
    )
    # A sheet holds no more. The items' own statuses still give every problem.
    rows = list(islice(listed, MOST_ROWS)) or [("", "", "", "", "None: every item is planned.", "")]
    headings = [Heading(title, width) for title, width in _PROBLEM_HEADINGS]
    page = Page(book, "Problems", [heading.width for heading in headings])
    page.sheet.sheet_state = "visible" if items.problems else "hidden"
    return long_table(page, headings, [np.array(column, dtype=object) for column in zip(*rows, strict=True)])


def add_assumptions(
    book: Workbook, briefing: Briefing, source: list[Message], method: Sequence[tuple[str, str]]
) -> None:
    """Adds the Assumptions sheet, grouped by topic. Each of `method` is a subject and its explanation."""
    assumptions = [
        *source,
        *(assumption("Warning", "", text) for text in briefing.warning_texts),
        *(assumption("Reading", "", text) for text in briefing.sentences(Rank.READING, Rank.ROUTINE)),
        *(assumption("For every item", "", text) for text in _other_notes_of_every_item(briefing)[_NOTES_SHOWN:]),
        *briefing.of_rank(Rank.ASSUMPTION),
        *(assumption("Method", *line) for line in method),
    ]
    page = Page(book, "Assumptions", [19, 24, 78], landscape=False)
    page.header(1, ["Topic", "Subject", "Detail"], left=(0, 1, 2))
    topics = list(dict.fromkeys(each.kind for each in assumptions))
    assumptions.sort(key=lambda each: topics.index(each.kind))
    for row, each in enumerate(assumptions, 2):
        page.put_row(row, 1, [text or None for text in (each.kind, each.subject, each.text)], style.LABEL)
    page.sheet.freeze_panes, page.sheet.print_title_rows = "A2", "1:1"
