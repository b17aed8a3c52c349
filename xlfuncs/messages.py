"""What a user is told about a list or its plan, as values.

A stage returns its messages, and changes nothing. `lists/briefing.py` then orders and words them all.
"""

from collections.abc import Sequence
from enum import Enum
from typing import NamedTuple

import numpy as np

from .arrays import Bools, Indexes
from .remedies import Remedy

# Some of a list's items: a mask over all of them, or their indexes.
Items = Bools | Indexes | Sequence[int]
# An item with a message of these kinds gets no other, since nothing else about it matters,
STOPPED_SELLING, NOT_ORDERED = "stopped_selling", "not_ordered"
# except that of a row which was not counted, and may be a recent sale.
BAD_DATE = "bad_date"
# This is said before all else, even the result, since the result is then seldom what was meant.
PAST_IS_SCHEDULED = "past_is_scheduled"


class Rank(Enum):
    """How much a message matters, which decides where it is shown."""

    # It could make the plan wrong, and the user can act on it. It is shown first, and in its items' notes.
    WARNING = "warning"
    # What the plan rests on. It stands beside every result, so that a misreading is seen.
    READING = "reading"
    # A routine part of the reading or the method. It is on Assumptions, and --verbose prints it.
    ROUTINE = "routine"
    # It is only in its items' notes.
    NOTE = "note"
    # A row of the Assumptions sheet.
    ASSUMPTION = "assumption"


class Message(NamedTuple):
    """One thing to tell the user. Programs and tests go by its kind, since its words may change."""

    kind: str
    rank: Rank
    text: str
    # The indexes of the items that it concerns, or None for the whole list. With no item, it is not said.
    items: tuple[int, ...] | None = None
    remedy: Remedy | None = None
    # The field, column, line or supplier that it is about. Warnings of one kind and subject are said together.
    subject: str = ""
    # The share of its items' cost that is at stake, by which warnings are ordered.
    share: float = 1.0


def warning(
    kind: str, text: str, items: Items | None = None, remedy: Remedy | None = None, subject: str = "", share: float = 1
) -> Message:
    """Something that could make the plan wrong, and that the user can act on."""
    return Message(kind, Rank.WARNING, text, _as_indexes(items), remedy, subject, share)


def reading(kind: str, text: str, remedy: Remedy | None = None) -> Message:
    """A sentence on what the plan rests on, which every reader should see."""
    return Message(kind, Rank.READING, text, remedy=remedy)


def routine(kind: str, text: str, remedy: Remedy | None = None) -> Message:
    """A fact about the reading or the method that needs no action."""
    return Message(kind, Rank.ROUTINE, text, remedy=remedy)


def note(kind: str, text: str, items: Items, remedy: Remedy | None = None) -> Message:
    """Something that a reader of these items' rows should know."""
    return Message(kind, Rank.NOTE, text, _as_indexes(items), remedy)


def assumption(topic: str, subject: str, detail: str) -> Message:
    """A row of the Assumptions sheet, such as the topic "Default", a field, and the value taken for it."""
    return Message(topic, Rank.ASSUMPTION, detail, subject=subject)


def _as_indexes(items: Items | None) -> tuple[int, ...] | None:
    if items is None:
        return None
    if isinstance(items, np.ndarray):
        return tuple((np.flatnonzero(items) if items.dtype == bool else items).tolist())
    return tuple(map(int, items))
