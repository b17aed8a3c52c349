"""From files to an ItemList. Start here to follow how a list is read.

1. Open: files/ turns bytes into rows, and settings.py gathers the flags and the Settings sheets.
2. Propose: propose/ decides how the list would be read, as one `Proposal`; bills/ adds any bill of materials.
3. Check the tables: check/ raises its doubts about that proposal (see questions.py).
4. Apply: apply/ converts the cells to items.
5. Check the items: check/ raises the doubts that need each item's figures.
6. Compare: where a check sees a second reading, comparing.py runs steps 2 and 4 under each, and asks if they differ.

summary.py words the reading for the plan, and inspect_list.py for `xlfuncs inspect`.
"""

import gc
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import replace
from functools import partial
from typing import NamedTuple, Protocol

import numpy as np

from ..messages import Message
from ..options import Given, Options
from . import settings
from .apply.conversion import convert
from .apply.item_list import ItemList
from .bills.finding import bills_in, without_bills
from .bills.joining import is_for_the_list, with_bills
from .check import doubts_about_items, doubts_about_tables
from .comparing import compared
from .files.sheets import Book, ListError
from .propose import whole_list
from .propose.bill_table import BillTable
from .propose.open_time import take_open_time, without_their_sheets
from .propose.proposal import Proposal
from .questions import Question, Questions, without_repeats
from .summary import summary_of

# Opens a file under the settings known so far.
Opener = Callable[[Options], Book]


class Neighbours(Protocol):
    """Opens the further files that settings name."""

    def open_beside(self, name: str, options: Options) -> Book:
        """The file that a `join` setting names."""

    def open_settings(self, name: str, is_from_a_workbook: bool) -> Book:
        """The saved reading that a `settings` flag, or a workbook's Settings sheet, names."""


class Examined(NamedTuple):
    """A list as far as it could be read."""

    proposal: Proposal
    # None if the tables could not be joined. With questions open, its figures are not to be used.
    items: ItemList | None
    questions: list[Question]


class _Opened(NamedTuple):
    """The result of step 1: the files, and the settings under which they are read."""

    books: list[Book]
    # The command line, and the saved settings that it names.
    flags: Options
    # The flags, and the workbooks' own Settings sheets.
    options: Options
    nearby_values: list[Given]
    warnings: list[Message]


def read_list(openers: list[Opener], flags: Options, neighbours: Neighbours | None = None) -> ItemList:
    """The items of a list, ready to plan. Each of `openers` opens one of its files.

    Raises Questions if a doubt could change a lot, or a ListError that no setting mends.
    """
    _, items, questions = examine(openers, flags, neighbours)
    if questions or items is None:
        raise Questions(questions)
    return items


def examine(openers: list[Opener], flags: Options, neighbours: Neighbours | None = None) -> Examined:
    """The list as far as it can be read, with its open questions. Raises only if it has no table to look at."""
    try:
        with np.errstate(all="ignore"), _without_garbage_collection():
            opened = _open(openers, flags, neighbours)
            examined = _check_and_apply(_propose(opened), opened.warnings)
            questions = compared(examined.questions, opened.options, partial(_items_under, opened))
            return examined._replace(questions=questions)
    except Question as question:
        raise Questions([question]) from None


def _open(openers: list[Opener], flags: Options, neighbours: Neighbours | None) -> _Opened:
    """The files without their Settings sheets, and all the settings.

    A flag wins over the saved settings that it names, and those win over a workbook's own Settings sheet.
    """
    books, nearby_values, warnings = [], [], []
    if flags.settings:
        saved = _saved(flags.settings, neighbours, is_from_a_workbook=False)
        flags, warnings = settings.over(flags, saved.options), saved.warnings
    options = flags
    for opener in openers:
        book, sheet = settings.take_settings(opener(options))
        options = settings.over(options, sheet.options)
        books.append(book)
        nearby_values += sheet.others
        warnings += sheet.warnings
    if options.settings and not flags.settings:
        saved = _saved(options.settings, neighbours, is_from_a_workbook=True)
        options, warnings = settings.over(options, saved.options), warnings + saved.warnings
    if neighbours:
        books += [neighbours.open_beside(name, options) for name in options.join]
    return _Opened(books, flags, options, nearby_values, warnings)


def _saved(name: str, neighbours: Neighbours | None, is_from_a_workbook: bool) -> settings.SheetOfSettings:
    if neighbours is None:
        raise ListError("The setting settings names a file, which cannot be opened from here. Give its rows instead.")
    return settings.saved_settings(neighbours.open_settings(name, is_from_a_workbook))


def _propose(opened: _Opened) -> Proposal:
    """Step 2: how the files would be read."""
    bills = bills_in(opened.books, opened.options)
    if not all(bill.is_sure for bill in bills):
        try:
            proposal = _propose_without(bills, opened)
            kept = [bill for bill in bills if bill.is_sure or is_for_the_list(bill, proposal)]
            if kept == bills:
                return with_bills(proposal, bills)
        except ListError:
            kept = [bill for bill in bills if bill.is_sure]
        bills = kept if any(bill.has_lines for bill in kept) else []
    return with_bills(_propose_without(bills, opened), bills)


def _propose_without(bills: list[BillTable], opened: _Opened) -> Proposal:
    """How the files would be read, apart from these bills of materials."""
    books, of_the_list = without_bills(opened.books, opened.options, bills)
    books, open_time = take_open_time(books, of_the_list)
    choice = whole_list.sheets_to_read(books, without_their_sheets(of_the_list, open_time), opened.flags)
    tables, questions = whole_list.propose_tables(choice, of_the_list)
    nearby_values = [*opened.nearby_values, *whole_list.settings_near(tables, choice)]
    options = _with_nearby_counts(opened.options, nearby_values)
    proposal = whole_list.propose_together(tables, questions, nearby_values, choice.unread, options, bool(bills))
    return replace(proposal, open_time=open_time)


def _items_under(opened: _Opened, options: Options) -> ItemList | None:
    """The items that the same files give under other settings, whatever doubts remain. None if they give none."""
    try:
        proposal = _propose(opened._replace(options=options))
        return convert(proposal).items if proposal.sources else None
    except ListError:
        return None


def _with_nearby_counts(options: Options, nearby_values: list[Given]) -> Options:
    """The options, with any days or hours per year that stand near a table. A setting wins over those."""
    counts = Options()
    for given in nearby_values:
        if given.label in ("days_per_year", "hours_per_year"):
            with suppress(ListError):
                settings.give(counts, given.label, given.value)
    return settings.over(options, counts)


def _check_and_apply(proposal: Proposal, settings_warnings: list[Message]) -> Examined:
    """Steps 3 to 5: the items, with their messages, and every open question."""
    if not proposal.sources:
        return Examined(proposal, None, proposal.open_questions)
    doubts = doubts_about_tables(proposal)
    converted = convert(proposal)
    doubts += doubts_about_items(converted, proposal)
    said_by_checks = [doubt for doubt in doubts if isinstance(doubt, Message)]
    summary = summary_of(converted.items, proposal)
    items = replace(
        converted.items, messages=(*summary, *settings_warnings, *said_by_checks, *converted.items.messages)
    )
    raised_by_checks = [doubt for doubt in doubts if isinstance(doubt, Question)]
    questions = [*proposal.open_questions, *raised_by_checks, *converted.questions]
    return Examined(proposal, items, without_repeats(questions))


@contextmanager
def _without_garbage_collection() -> Iterator[None]:
    """Pauses the garbage collector. Rows hold no cycles, so searching a million of them for one is wasted time."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()
