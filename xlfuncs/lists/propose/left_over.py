"""The stock policy and the open orders, among the columns that are left once a table's shape is settled.

These are looked for last, so that a "Due date" never beats a history's date and a "Reorder point" never moves a lot.
"""

from dataclasses import replace

import numpy as np

from ...options import Options
from ..headers.fields import is_left_over
from ..headers.habits import LOOK_ALIKES
from ..headers.meaning import WEAK, Meaning, any_meaning_of
from ..headers.purchases import OPEN_QUANTITIES, names_sales
from ..headers.states import are_ticks
from ..headers.words import Phrases, words_of
from ..values.cells import ColumnCells
from .proposal import Column, Kind, TableProposal
from .roles import reason_for

# In a history or a price list these are about the row's own sale or offer, not about the item's stock.
_OF_THE_ROW = ("due_date", "reserved", "blocked_stock", "scrap_rate")
_PO = Phrases("po quantity")


def with_left_over_columns(proposal: TableProposal, options: Options) -> TableProposal:
    """The same table, with the further columns that give a field."""
    candidates = [*_by_header(proposal), *_by_habit(proposal)]
    added = [column for column in candidates if column.target not in options.column and _can_be(proposal, column)]
    has_due_date = any(column.target == "due_date" for column in (*proposal.columns, *added))
    if has_due_date and "on_order" not in options.column:
        added += _open_quantities(proposal)
    taken = {column.position for column in added}
    return replace(
        proposal,
        columns=[*proposal.columns, *sorted(added, key=lambda column: column.meaning.rank)],
        set_aside={position: reason for position, reason in proposal.set_aside.items() if position not in taken},
    )


def names_a_left_over_field(header: str) -> bool:
    """Whether this header stands for one of the fields that are looked for last."""
    meaning = any_meaning_of(header)
    return meaning is not None and is_left_over(meaning.field)


def is_dated_by_due_date(proposal: TableProposal) -> bool:
    """Whether this history's only date is headed as the day that an order is due."""
    if not proposal.periods or proposal.periods.dates_at is None:
        return False
    meaning = any_meaning_of(proposal.table.plain_headers[proposal.periods.dates_at])
    return meaning is not None and meaning.field == "due_date"


def _by_header(proposal: TableProposal) -> list[Column]:
    meanings = {position: any_meaning_of(proposal.table.plain_headers[position]) for position in _free(proposal)}
    return [
        Column(position, meaning, reason_for(meaning))
        for position, meaning in meanings.items()
        if meaning and is_left_over(meaning.field)
    ]


def _free(proposal: TableProposal) -> list[int]:
    """The columns that have no role yet, and do not tell which rows count."""
    telling = {rows.position for rows in proposal.rows.left_out}
    return [position for position in proposal.unknown_positions if position not in telling]


def _by_habit(proposal: TableProposal) -> list[Column]:
    """The columns that were set aside as an ERP system's look-alikes, and stand for a left-over field."""
    return [
        Column(position, Meaning(habit.stands_for, rank=WEAK), habit.reason)
        for position, reason in proposal.set_aside.items()
        for habit in LOOK_ALIKES
        if habit.stands_for and reason == habit.reason
    ]


def _can_be(proposal: TableProposal, column: Column) -> bool:
    """Whether the kind of table, and the column's cells, fit the field that its header names."""
    if column.target in _OF_THE_ROW and proposal.kind in (Kind.HISTORY, Kind.PRICE_LIST):
        return False
    if column.target == "due_date":
        return True
    header = proposal.table.plain_headers[column.position]
    cells = proposal.cells(column.position)
    numbers = cells.numbers
    if column.target == "added_lead_time":
        return any(digit in text for text in cells.labels.values for digit in "123456789")
    if column.target == "scrap_rate":
        # A bare "Scrap" may be last year's units.
        is_a_share = column.meaning.percent or ColumnCells(cells).are_percentages() or not (numbers >= 1).any()
        return is_a_share and bool(np.nan_to_num(numbers).any())
    if column.target == "blocked_stock":
        # "Blocked" over ones and zeros is a tick.
        return bool(np.isfinite(numbers).any()) and (len(words_of(header)) > 1 or not are_ticks(cells.labels.values))
    if column.target in ("current_reorder_point", "safety_factor"):
        # Exports write 0 in a field that nobody has filled in.
        return bool(np.nan_to_num(numbers).any())
    # Text such as "Yes" is no quantity, but "2 weeks" is a period.
    return column.target == "review_period" or bool(np.isfinite(numbers).any())


def _open_quantities(proposal: TableProposal) -> list[Column]:
    """The first column such as "Open quantity" as on_order, in a master that has no other."""
    headers = proposal.table.plain_headers
    # A customer's open order takes stock away.
    is_of_sales = names_sales(headers) and not proposal.column("demand_rate")
    if proposal.column("on_order") or proposal.kind is not Kind.MASTER or is_of_sales:
        return []
    positions = [
        position for position in _free(proposal) if headers[position] in OPEN_QUANTITIES or headers[position] in _PO
    ]
    return [
        Column(position, Meaning("on_order"), "it is an open quantity beside a due date") for position in positions[:1]
    ]
