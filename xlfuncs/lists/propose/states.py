"""The columns that say which items, batches and orders are real: their states, expiry dates and successors."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ...arrays import Bools
from ...options import Options
from ..headers import states
from ..headers.fields import EXPIRY_DATE, REPLACED_BY, REPLACES, RETIRED_ON, STATUS
from ..headers.meaning import WEAK, Meaning, is_quantity
from ..headers.states import State
from ..phrasing import listed
from .by_period import holds_days
from .proposal import Column, Kind, TableProposal
from .row_choice import has_few_values


class Marked(NamedTuple):
    """The rows of a table that one column gives a state."""

    position: int
    rows: Bools
    # In words such as: "Status" (C1) is "Closed" or "Cancelled".
    cause: str


def with_state_columns(proposal: TableProposal, options: Options) -> TableProposal:
    """The same table, with those of its unused columns that have one of these roles."""
    proposal = _with_stock_of_batches(proposal, options)
    headers, free = proposal.table.plain_headers, proposal.unknown_positions
    # In a history, a column that tells which rows count is about the sales.
    telling = {rows.position for rows in proposal.rows.left_out if proposal.quantities_at}
    found = {STATUS: [position for position in free if position not in telling and _gives_states(proposal, position)]}
    if proposal.kind in (Kind.MASTER, Kind.PERIODS_ACROSS) and not proposal.is_purchases:
        for role, phrases in ((REPLACED_BY, states.SUCCESSORS), (REPLACES, states.PREDECESSORS)):
            headed = [position for position in free if headers[position] in phrases]
            found[role] = [position for position in headed if _may_hold_codes(proposal, position)][:1]
        headed = [position for position in free if headers[position] in states.RETIREMENT_DATES]
        found[RETIRED_ON] = [position for position in headed if holds_days(proposal.table, position)][:1]
        if proposal.column("on_hand"):
            headed = [position for position in [*free, *proposal.set_aside] if headers[position] in states.EXPIRY_DATES]
            found[EXPIRY_DATE] = [position for position in headed if _may_hold_dates(proposal, position)][:1]
    added = {
        position: Column(position, Meaning(role), "its cells name states" if role == STATUS else "its header names it")
        for role, positions in found.items()
        if role not in options.column
        for position in positions
    }
    return replace(proposal, columns=[*proposal.columns, *added.values()]) if added else proposal


def _with_stock_of_batches(proposal: TableProposal, options: Options) -> TableProposal:
    """The table with a bare "Quantity" as its stock, if it lists batches with their expiry dates."""
    headers = proposal.table.plain_headers
    is_of_batches = all(any(header in named for header in headers) for named in (states.BATCHES, states.EXPIRY_DATES))
    has_quantities = proposal.is_purchases or any(map(proposal.column, ("on_hand", "on_order", "demand_rate")))
    if proposal.kind is not Kind.MASTER or not is_of_batches or has_quantities or "on_hand" in options.column:
        return proposal
    bare = [position for position in proposal.unknown_positions if is_quantity(headers[position])]
    if len(bare) != 1 or not proposal.table.holds_numbers(bare[0]):
        return proposal
    stock = Column(bare[0], Meaning("on_hand", rank=WEAK), "it is the quantity of a batch")
    return replace(proposal, columns=[*proposal.columns, stock])


def _may_hold_codes(proposal: TableProposal, position: int) -> bool:
    """Whether a column headed "New item" is not one of ticks, and one headed "Replacement" not one of costs."""
    cells = proposal.cells(position)
    are_ticks = has_few_values(cells) and states.are_ticks(cells.labels.values) and proposal.table.holds_text(position)
    names = proposal.cells(proposal.names_at[0]) if proposal.names_at else cells
    # Some codes have a decimal point, but then the items' own do too.
    are_money = (cells.numbers % 1 > 0).any() and not (names.numbers % 1 > 0).any()
    return not are_ticks and not are_money


def _may_hold_dates(proposal: TableProposal, position: int) -> bool:
    """Whether a column headed "Expiry" is not one of days, such as 180."""
    return proposal.table.holds_text(position) or holds_days(proposal.table, position)


def _gives_states(proposal: TableProposal, position: int) -> bool:
    if not has_few_values(proposal.rows.every_row.columns[position]):
        return False
    values = list(filter(None, proposal.rows.every_row.columns[position].labels.values))
    is_headed_so = states.names_states(proposal.table.plain_headers[position])
    if proposal.table.holds_numbers(position) and not states.are_ticks(values) and not is_headed_so:
        return False
    named = {_state_in(proposal, position, value) for value in values} - {None}
    return State.RETIRED in named if proposal.is_history else bool(named) or (is_headed_so and bool(values))


def marked(proposal: TableProposal, *wanted: State) -> list[Marked]:
    """For each column of states that gives some row one of these, those rows."""
    found = []
    for position in _status_at(proposal):
        labels = proposal.cells(position).labels
        if values := [value for value in labels.values if _meant(proposal, position, value) in wanted]:
            cause = f"{proposal.table.header_label(position)} is {listed(values, 'or', most=3)}"
            found.append(Marked(position, labels.each(values.__contains__), cause))
    return found


def rows_of(marks: list[Marked], proposal: TableProposal) -> Bools:
    """The rows that any of these marks."""
    return np.logical_or.reduce([np.zeros(len(proposal.records), bool), *(mark.rows for mark in marks)])


def unknown_states(proposal: TableProposal) -> dict[int, list[str]]:
    """By position, the values that are not known in each column that is headed as one of states."""
    values_at = {position: proposal.cells(position).labels.values for position in _status_at(proposal)}
    return {
        position: [value for value in values if not _meant(proposal, position, value)]
        for position, values in values_at.items()
        # A state that every row has sets none apart.
        if states.names_states(proposal.table.plain_headers[position]) and len(values) > 1
    }


def is_selected_by_state(proposal: TableProposal) -> bool:
    """Whether the user's settings choose this table's rows as orders or batches, and so choose no items."""
    asked_at = proposal.rows.asked_at
    of_stock = (at in _status_at(proposal) and _blocks(proposal, at) is State.HELD for at in asked_at)
    return proposal.is_purchases or (bool(asked_at) and all(of_stock))


def _status_at(proposal: TableProposal) -> list[int]:
    return [column.position for column in proposal.columns if column.target == STATUS]


def _meant(proposal: TableProposal, position: int, value: str) -> State | None:
    """A cell's state, unless the user has asked for the rows that hold it."""
    is_asked_for = value.casefold() in map(str.casefold, proposal.rows.asked_at.get(position, ()))
    is_chosen = any(column.position == position and column.is_chosen for column in proposal.columns)
    return State.LIVE if is_asked_for else _state_in(proposal, position, value, is_chosen)


def _state_in(proposal: TableProposal, position: int, value: str, is_chosen: bool = False) -> State | None:
    """What a cell says in this table, or None. A closed order means nothing in a table that has no orders."""
    header = proposal.table.plain_headers[position]
    has_stock = proposal.column("on_hand") is not None and not proposal.is_history
    if has_stock and states.is_place_of_held_stock(value, header):
        return State.HELD
    state = states.state_of(value, header) or (states.state_of(value, "Status") if is_chosen else None)
    blocks = _blocks(proposal, position)
    # An order that has expired, or a batch that is obsolete, says nothing of its item.
    if state is State.BLOCKED or (blocks is State.CLOSED and state is State.EXPIRED):
        state = blocks
    if state is State.RETIRED and states.blocks_by_its_header(header) is State.HELD and has_stock:
        state = State.HELD
    if state in (State.HELD, State.EXPIRED) and not has_stock:
        return State.LIVE if proposal.is_purchases else None
    has_orders = proposal.is_purchases or (proposal.column("on_order") and proposal.column("due_date"))
    return None if state is State.CLOSED and not has_orders and blocks is not State.CLOSED else state


def _blocks(proposal: TableProposal, position: int) -> State | None:
    """What a block in this column is on: the order, the stock or the item."""
    headers = proposal.table.plain_headers
    by_header = states.blocks_by_its_header(headers[position])
    if proposal.is_purchases:
        return State.RETIRED if by_header is State.RETIRED else State.CLOSED
    if by_header or proposal.is_history:
        return by_header
    # A table that gives nothing but stock is a stock list, and one with batches is whatever else it gives.
    gives = {column.target for column in proposal.columns} - {STATUS, EXPIRY_DATE, "reserved", "unit_cost"}
    has_batches = any(header in states.BATCHES or header in states.EXPIRY_DATES for header in headers)
    names = proposal.cells(proposal.names_at[0]) if proposal.names_at else None
    has_rows_an_item = names is not None and len(names.values) < len(names)
    is_of_stock = "on_hand" in gives and (has_batches or (gives == {"on_hand"} and has_rows_an_item))
    return State.HELD if is_of_stock else State.RETIRED
