"""Which columns hold the stock policy, and so which file is copied.

The reader passes over a column that is blank or all zeros, since it tells the plan nothing. Such a column is just the
one to fill in, so the headers are looked at again here.
"""

import re
from dataclasses import replace
from enum import Enum
from pathlib import Path
from typing import NamedTuple

import numpy as np

from ..errors import XlfuncsError
from ..lists.apply.item_list import ItemList
from ..lists.apply.measures import is_in_another_unit, measure_of_demand
from ..lists.headers.habits import LOOK_ALIKES
from ..lists.headers.meaning import WEAK, Meaning, any_meaning_of, forced_meaning
from ..lists.headers.words import Phrases, words_of
from ..lists.propose.join import join
from ..lists.propose.proposal import CHOSEN, Column, JoinedTable, Kind, TableProposal
from ..lists.propose.table import Table
from ..options import Options
from . import headers


class Role(Enum):
    """What a column of the policy holds. The value is its name in a sentence."""

    LOT = "lot"
    REORDER_POINT = "reorder point"
    SAFETY_STOCK = "safety stock"
    MAXIMUM = "maximum stock"


# The reader's name for each. It has no use for a maximum stock.
FIELDS = {Role.LOT: "current_lot", Role.REORDER_POINT: "current_reorder_point", Role.SAFETY_STOCK: "safety_stock"}
_WITH_UNIT = re.compile(r"(?P<name>[^(\[]*)(?P<unit>.*)", re.DOTALL)


class PolicyTable(NamedTuple):
    """A table, with the columns that may be written."""

    source: JoinedTable
    columns: dict[Role, Column]
    # For each column that looks like one of them but is left alone, a clause that says why.
    passed_over: list[str]

    @property
    def table(self) -> Table:
        """The headers and records that the columns are in."""
        return self.source.table


def policy_tables(items: ItemList) -> tuple[list[PolicyTable], list[str]]:
    """The tables to write, which are all in one file; and a clause for each column that is left alone."""
    found = [_policy_table(each, items) for each in _joined_tables(items) if each.proposal.kind is not Kind.PRICE_LIST]
    passed_over = [clause for each in found for clause in each.passed_over]
    holding = [each for each in found if each.columns]
    if not holding:
        raise _no_columns(items.options, passed_over)
    # A history may repeat an item's policy in each row, but the ERP loads it from the item's own record.
    holding = [each for each in holding if not each.source.proposal.is_history] or holding
    by_file: dict[Path | None, list[PolicyTable]] = {}
    for each in holding:
        by_file.setdefault(each.table.sheet.file, []).append(each)
    chosen = max(by_file.values(), key=_claim)
    elsewhere = [
        f"{each.table.header_label(column.position)}, since only one file is copied"
        for tables in by_file.values()
        if tables is not chosen
        for each in tables
        for column in each.columns.values()
    ]
    return chosen, [*passed_over, *elsewhere]


def _claim(tables: list[PolicyTable]) -> tuple[bool, int]:
    """A file in which the user has named a column comes first, and then the one with most columns."""
    columns = [column for each in tables for column in each.columns.values()]
    return any(column.is_chosen for column in columns), len(columns)


def _joined_tables(items: ItemList) -> list[JoinedTable]:
    """The list's tables, and the sheets of its items that the plan had no use for."""
    found = list(items.sources)
    for spare in items.spare_tables:
        names, joined = join([*(each.proposal for each in items.sources), spare], items.options)
        # The components that only a bill has come last, and are in no table.
        if names == items.names[: len(items) - len(items.unlisted)]:
            groups = np.r_[joined[-1].group_of_item, np.full(len(items.unlisted), -1)]
            found.append(replace(joined[-1], group_of_item=groups))
    return found


def _policy_table(source: JoinedTable, items: ItemList) -> PolicyTable:
    proposal, table = source.proposal, source.table
    columns: dict[Role, Column] = {}
    passed_over = []
    for role in Role:
        if role is Role.MAXIMUM:
            candidates = _maximums(proposal, columns.get(Role.REORDER_POINT))
        else:
            candidates = _best(_candidates(proposal, FIELDS[role], items.options))
        if not candidates:
            passed_over += _in_other_terms(proposal, role, items.options)
        elif len(candidates) > 1:
            both = " and ".join(table.header_label(each.position) for each in candidates)
            passed_over.append(f"{both}, since either could be the {role.value}")
        elif doubt := _doubt_about(candidates[0], proposal, items):
            passed_over.append(f"{table.header_label(candidates[0].position)}, since {doubt}")
        else:
            columns[role] = candidates[0]
    return PolicyTable(source, columns, passed_over)


def _candidates(proposal: TableProposal, field: str, options: Options) -> list[Column]:
    """The columns that the reader takes for this field, and the unread ones whose headers name it."""
    table = proposal.table
    found = [each for each in proposal.columns if each.target == field and each.position not in table.added]
    if field in options.column:
        return [each for each in found if each.is_chosen]
    for position in _unread(proposal):
        meaning = any_meaning_of(table.plain_headers[position])
        habit = next((each for each in LOOK_ALIKES if each.reason == proposal.set_aside.get(position)), None)
        if habit:
            meaning = Meaning(habit.stands_for, rank=WEAK)
        if meaning and meaning.field == field and not _holds_words(table, position):
            found.append(Column(position, meaning))
    return found


def _unread(proposal: TableProposal) -> list[int]:
    positions = sorted({*proposal.unknown_positions, *proposal.set_aside})
    return [position for position in positions if position not in proposal.table.added]


def _holds_words(table: Table, position: int) -> bool:
    """Keys such as FX, or "Yes", and no number at all."""
    has_words = any(text.isalnum() for text in table.sample[position].labels.values)
    return has_words and not table.holds_numbers(position)


def _best(columns: list[Column]) -> list[Column]:
    """Those with the clearest header. An ERP's own name for the lot beats a vague one, such as "Batch size"."""

    def rank(column: Column) -> tuple[bool, int]:
        return column.target == "current_lot" and column.meaning.rank == WEAK, column.meaning.rank

    return [each for each in columns if rank(each) == min(map(rank, columns))]


def _maximums(proposal: TableProposal, reorder_point: Column | None) -> list[Column]:
    table = proposal.table
    is_min_max = reorder_point is not None and table.plain_headers[reorder_point.position] in headers.BARE_MINIMUM
    found = []
    for position in _unread(proposal):
        parts = _WITH_UNIT.fullmatch(table.plain_headers[position])
        assert parts
        is_maximum = parts["name"] in headers.MAXIMUM or (is_min_max and parts["name"] in headers.BARE_MAXIMUM)
        if is_maximum and not _holds_words(table, position):
            # Its unit is read as that of any other stock level.
            found.append(Column(position, forced_meaning("safety_stock", parts["unit"])))
    return found


def _in_other_terms(proposal: TableProposal, role: Role, options: Options) -> list[str]:
    """A clause for each header such as "Safety stock (days)", which the user may expect to be written."""
    table = proposal.table
    if FIELDS.get(role) in options.column:
        return []
    return [
        f"{table.header_label(position)}, since it is not known to be a number of units"
        for position in _unread(proposal)
        if _mentions(table.plain_headers[position], headers.MENTIONS[role.value])
    ]


def _mentions(header: str, phrases: Phrases) -> bool:
    return any(words.issubset(words_of(header)) for words in phrases.word_sets)


def _doubt_about(column: Column, proposal: TableProposal, items: ItemList) -> str:
    """Why a number of units must not be written in this column, or "" if it may be."""
    meaning = column.meaning
    if not _is_a_number_of_units(meaning):
        return "it is not known to be a number of units"
    demands = measure_of_demand(items)
    if is_in_another_unit(items, meaning.measure) or (demands and meaning.measure not in (None, demands)):
        return f'it is by the "{meaning.measure}", and the demand is not'
    return "" if column.is_chosen else _other_use_of_the_header(column, proposal)


def _is_a_number_of_units(meaning: Meaning) -> bool:
    """False for a header that speaks of days, money or a percentage, or has words that were not understood."""
    has_unread_words = meaning.unknown or (meaning.has_unread_words and meaning.rank != CHOSEN)
    return not any([meaning.refused, meaning.period, meaning.percent, meaning.currency, has_unread_words])


def _other_use_of_the_header(column: Column, proposal: TableProposal) -> str:
    """What else a header that looks like the lot's means in a table such as this one, or ""."""
    table = proposal.table
    header = table.plain_headers[column.position]
    if header in headers.OF_ONE_ORDER and proposal.column("due_date"):
        return "beside a due date it may be the quantity of one order"
    is_from_sap = any(each in headers.SAP_PLANNING_TYPE for each in table.plain_headers)
    if header in headers.LOT_SIZE and is_from_sap and not table.holds_numbers(column.position):
        return "in SAP it is a key, such as FX"
    return ""


def _no_columns(options: Options, passed_over: list[str]) -> XlfuncsError:
    others = f" Not taken: {'; '.join(passed_over)}." if passed_over else ""
    return XlfuncsError(
        f"The list has no column for a current lot, a reorder point, a safety stock or a maximum stock, so "
        f"{options.how_to_give('write_back')} has nothing to fill in.{others} Export those columns too, or name one, "
        f"as with {options.how_to_choose('current_lot')}."
    )
