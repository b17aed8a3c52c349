"""The columns of a table of purchase orders: what is still to come, and when past orders were placed and received."""

from dataclasses import replace

import numpy as np

from ...arrays import Bools
from ...cellvalues import Cell
from ...options import Options
from ..headers.fields import ITEM, ORDER_DATE, RECEIPT_DATE, RECEIVED, STATUS
from ..headers.meaning import Meaning
from ..headers.purchases import ANY_ORDER_NUMBERS, OPEN_QUANTITIES, is_ordered_quantity, positions_of
from ..headers.states import State
from .by_period import holds_days
from .dates import spans_in_a_cell
from .proposal import Column, TableProposal
from .states import marked, rows_of
from .table import Table

_REASON = "it is so headed in a table of purchase orders"


def purchase_columns(table: Table, headed: list[Column], options: Options) -> list[Column]:
    """The table's columns. `headed` are those that would give a field in any table."""
    # Here "Order quantity" is one order's, and not the lot that is used today.
    columns = [column for column in headed if column.is_chosen or column.target != "current_lot"]

    def add(role: str, candidates: list[int]) -> None:
        taken = {column.position for column in columns if column.target != ITEM}
        if role not in options.column:
            free = [position for position in candidates if position not in taken]
            columns.extend(Column(position, Meaning(role), _REASON) for position in free[:1])

    headers = table.plain_headers
    for role in (ORDER_DATE, RECEIPT_DATE):
        add(role, [position for position in positions_of(role, headers) if holds_days(table, position)])
    open_at = [position for position, header in enumerate(headers) if header in OPEN_QUANTITIES]
    ordered_at = [position for position, header in enumerate(headers) if is_ordered_quantity(header)]
    # "Pedido" is what is on order only if no other column is. Beside a quantity, it is the order's number.
    numbers_at = [position for position, header in enumerate(headers) if header in ANY_ORDER_NUMBERS]
    if plain_at := [position for position in ordered_at if position not in numbers_at]:
        ordered_at = plain_at
        columns = [column for column in columns if column.is_chosen or not _is_a_number(column, headers)]
    if open_at and "on_order" not in options.column:
        columns = [column for column in columns if column.target != "on_order"]
    if not any(column.target == "on_order" for column in columns):
        add("on_order", [position for position in [*open_at, *ordered_at] if table.holds_numbers(position)])
    add(RECEIVED, [position for position in positions_of(RECEIVED, headers) if table.holds_numbers(position)])
    return columns


def _is_a_number(column: Column, headers: list[str]) -> bool:
    """Whether a column that is read as on_order may hold the orders' numbers."""
    return column.target == "on_order" and headers[column.position] in ANY_ORDER_NUMBERS


def with_only_what_is_to_come(proposal: TableProposal, today: int) -> TableProposal:
    """The table with its on_order marked to leave out the closed orders, and what has been received of the others."""
    column, received = proposal.column("on_order"), proposal.column(RECEIVED)
    if column is None or proposal.is_history:
        return proposal
    void_rows = rows_of(marked(proposal, State.CLOSED), proposal)
    is_net = proposal.table.plain_headers[column.position] in OPEN_QUANTITIES
    if not is_net:
        void_rows |= _have_come(proposal, today)
    less_at = received.position if received and not is_net else None
    if less_at is None and not void_rows.any():
        return proposal
    netted = replace(column, void_rows=void_rows, less_at=less_at)
    return replace(proposal, columns=[netted if other is column else other for other in proposal.columns])


def _have_come(proposal: TableProposal, today: int) -> Bools:
    """The orders with a day of receipt. One that came short is still open if its state or its due date says so."""
    receipt, due = proposal.column(RECEIPT_DATE), proposal.column("due_date")
    if receipt is None or (proposal.column(RECEIVED) and proposal.column(STATUS)):
        return np.zeros(len(proposal.records), bool)
    has_come = proposal.cells(receipt.position).each(lambda cell: _last_day(cell) > 0)
    if due and proposal.column(RECEIVED):
        has_come &= proposal.cells(due.position).each(lambda cell: _last_day(cell) < today)
    return has_come


def _last_day(cell: Cell) -> int:
    return max((last for _, last in spans_in_a_cell(cell).values()), default=0)


def has_deliveries(proposal: TableProposal) -> bool:
    """Whether the table has the days on which orders were placed and received."""
    return bool(proposal.column(ORDER_DATE) and proposal.column(RECEIPT_DATE))


def has_open_orders(proposal: TableProposal) -> bool:
    """Whether any of its orders is still to come."""
    column = proposal.column("on_order")
    return column is not None and (column.void_rows is None or not column.void_rows.all())
