"""The one place where messages are ordered and worded, for the terminal, a workbook, a dialog or Python."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ..arrays import Floats, Texts
from ..cellvalues import shorten
from ..messages import BAD_DATE, NOT_ORDERED, PAST_IS_SCHEDULED, STOPPED_SELLING, Message, Rank
from .apply.item_list import ItemList
from .phrasing import counted

# Past this many warnings of one kind about items, the rest are said as one.
_MOST_OF_A_KIND = 5


class Said(NamedTuple):
    """A warning as it is shown, which may stand for several messages."""

    text: str
    money_at_stake: float
    # The one that is quoted comes first.
    messages: list[Message]

    @property
    def leads(self) -> bool:
        """Whether it comes before all else."""
        return self.messages[0].kind == PAST_IS_SCHEDULED


@dataclass(frozen=True)
class Briefing:
    """All that is to be said about a list and its plan."""

    items: ItemList
    # In the order of the stages, with any that concern no item.
    gathered: tuple[Message, ...]
    # By item: what it costs, or NaN. A warning puts the cost of its items at stake.
    costs: Floats

    @classmethod
    def of(cls, items: ItemList, further: Iterable[Message] = (), costs: Floats | None = None) -> "Briefing":
        """The list's own messages, and those of its plan. With no costs, every item counts the same."""
        return cls(items, (*items.messages, *further), np.ones(len(items)) if costs is None else costs)

    def with_messages(self, further: Iterable[Message]) -> "Briefing":
        """This briefing with more to say."""
        return replace(self, gathered=(*self.gathered, *further))

    @cached_property
    def messages(self) -> list[Message]:
        """The messages that are said, each once."""
        stopped, said = self._stopped, []
        for message in self.gathered:
            if message.items and stopped and message.kind not in (STOPPED_SELLING, NOT_ORDERED, BAD_DATE):
                message = message._replace(items=tuple(item for item in message.items if item not in stopped))
            if message.items is None or message.items:
                said.append(message)
        return list(dict.fromkeys(said))

    @cached_property
    def _stopped(self) -> set[int]:
        final = (message for message in self.gathered if message.kind in (STOPPED_SELLING, NOT_ORDERED))
        return {item for message in final for item in message.items or ()}

    def of_rank(self, *ranks: Rank) -> list[Message]:
        """The messages that have one of these ranks."""
        return [message for message in self.messages if message.rank in ranks]

    def worded(self, message: Message) -> str:
        """A message with its remedy, in the terms of whoever reads it."""
        if message.remedy is None:
            return message.text
        return f"{message.text} {message.remedy.when}, give {message.remedy.written(self.items.options.voice)}."

    def sentences(self, *ranks: Rank) -> list[str]:
        """The messages of these ranks in words."""
        return [self.worded(message) for message in self.of_rank(*ranks)]

    def money_at_stake(self, message: Message) -> float:
        """The cost of the items that a message concerns, or the share of that which it could change."""
        costs = self._known_costs if message.items is None else self._known_costs[list(message.items)]
        return float(costs.sum()) * message.share

    @cached_property
    def _known_costs(self) -> Floats:
        return np.where(np.isfinite(self.costs), np.abs(self.costs), 0)

    @cached_property
    def warnings(self) -> list[Said]:
        """The warnings, with the most money at stake first."""
        with np.errstate(over="ignore"):
            by_stake = sorted(self.of_rank(Rank.WARNING), key=lambda message: -self.money_at_stake(message))
            said = [self._as_one(group) for group in _in_groups(by_stake)]
        return sorted(said, key=lambda warning: (not warning.leads, -warning.money_at_stake))

    @property
    def warning_texts(self) -> list[str]:
        """The warnings in words, in the same order."""
        return [warning.text for warning in self.warnings]

    def _as_one(self, group: list[Message]) -> Said:
        """The first message in full, under the names of the items of all of them."""
        first = group[0]
        if first.items is None:
            return Said(self.worded(first), self.money_at_stake(first), group)
        concerned = tuple(dict.fromkeys(item for message in group for item in message.items or ()))
        text = self.worded(first)
        if any(message.text != first.text for message in group) and len(concerned) > len(first.items):
            example = shorten(self.items.names[first.items[0]], 30)
            others = counted(len(concerned) - len(first.items), "other item")
            text = f"{example}: {text} The notes say the like of {others}."
        else:
            text = f"{self.items.names_in_words(concerned)}: {text}"
        return Said(text, self.money_at_stake(first._replace(items=concerned)), group)

    @cached_property
    def notes(self) -> dict[int, list[str]]:
        """By item, its warnings and notes in words."""
        notes: dict[int, list[str]] = {}
        for message in self.of_rank(Rank.WARNING, Rank.NOTE):
            text = self.worded(message)
            for item in message.items or ():
                notes.setdefault(item, []).append(text)
        return notes

    @cached_property
    def notes_of_every_item(self) -> list[str]:
        """The notes that all the planned items have, apart from those that have stopped. One item alone has none."""
        planned = [item for item in np.flatnonzero(self.items.without_problems).tolist() if item not in self._stopped]
        common = list(dict.fromkeys(self.notes.get(planned[0], []))) if len(planned) > 1 else []
        for item in planned:
            if not common:
                break
            common = [text for text in common if text in self.notes.get(item, ())]
        return common

    @cached_property
    def note_texts(self) -> Texts:
        """For each item, all its notes as one text, or ""."""
        return self._joined_notes(without=[])

    @property
    def own_note_texts(self) -> Texts:
        """The same without the notes of every item, which a workbook says once."""
        return self._joined_notes(without=self.notes_of_every_item) if self.notes_of_every_item else self.note_texts

    def _joined_notes(self, without: list[str]) -> Texts:
        texts = np.full(len(self.items), "", dtype=object)
        texts[list(self.notes)] = [
            " ".join(text for text in notes if text not in without) for notes in self.notes.values()
        ]
        return texts


def _in_groups(warnings: list[Message]) -> list[list[Message]]:
    """The warnings that are said as one: those about items with one kind and subject. The order is kept."""
    groups: dict[tuple[str, str | None], list[Message]] = {}
    subjects: dict[str, set[str]] = {}
    for message in warnings:
        subject: str | None = message.text if message.items is None else message.subject
        if message.items is not None:
            seen = subjects.setdefault(message.kind, set())
            if len(seen) < _MOST_OF_A_KIND:
                seen.add(message.subject)
            subject = message.subject if message.subject in seen else None
        groups.setdefault((message.kind, subject), []).append(message)
    return list(groups.values())
