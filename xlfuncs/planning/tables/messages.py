"""The table of messages: all that is said about a list and its plan, with what matters most first."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ...lists.briefing import Briefing
from ...messages import Message, Rank
from ..plan_columns import Kind
from .table import Column, Table


class _Row(NamedTuple):
    rank: str
    kind: str
    item: str
    message: str
    remedy: str = ""
    money_at_stake: float = np.nan


def messages_table(briefing: Briefing) -> Table:
    """A row for each message and each item that it concerns. The item is blank in one about the whole list."""
    rows = [*_problems(briefing)]
    for said in briefing.warnings:
        rows += (row for message in said.messages for row in _rows(briefing, message, said.money_at_stake))
    for rank in (Rank.READING, Rank.ROUTINE, Rank.NOTE, Rank.ASSUMPTION):
        rows += (row for message in briefing.of_rank(rank) for row in _rows(briefing, message, np.nan))
    *texts, money = zip(*rows, strict=True)
    table = {
        name: Column(name.capitalize(), Kind.TEXT, np.array(cells, dtype=object))
        for name, cells in zip(_Row._fields, texts, strict=False)
    }
    return table | {"money_at_stake": Column("Money at stake", Kind.MONEY, np.array(money))}


def _problems(briefing: Briefing) -> Iterator[_Row]:
    items = briefing.items
    for problem in items.problems:
        text = f"{problem.sheet}!{problem.cell}: {problem.cause} {problem.fix}"
        yield _Row("problem", problem.kind.value, items.names[problem.item], text)


def _rows(briefing: Briefing, message: Message, money: float) -> Iterator[_Row]:
    items, kind, text = briefing.items, message.kind, briefing.worded(message)
    if message.rank is Rank.ASSUMPTION:
        kind, text = kind.lower().replace(" ", "_"), ": ".join(filter(None, (message.subject, text)))
    remedy = message.remedy.written(items.options.voice) if message.remedy else ""
    for name in [""] if message.items is None else (items.names[index] for index in message.items):
        yield _Row(message.rank.value, kind, name, text, remedy, money)
