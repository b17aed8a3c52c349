"""Which rows count as demand: those that the user asks for, less receipts, transfers and cancelled orders."""

from collections.abc import Iterator
from fractions import Fraction

import numpy as np

from ...model.fields import Mask, Numbers
from ...options import Options
from ..headers import row_kinds
from ..headers.meaning import looks_like_a_price
from ..headers.row_kinds import Movement
from ..phrasing import listed
from ..values.records import Cells, varies_within
from .proposal import LeftOut, Movements, RowChoice
from .selection import Selection, rows_with
from .table import Table

# A column with more different values than this names no kinds of row.
MOST_KINDS = 60
_NOT_DEMAND = (Movement.RECEIPT, Movement.OTHER)
# Cancelled rows undo other rows of the file if at least this share of them have the opposite sign.
_LEAST_SHARE_UNDOING = 0.9
_LEAST_SHARE_PRICED = 0.9
# Under a header that says nothing, at least this share of the different labels must name a movement.
_LEAST_SHARE_KNOWN = Fraction(2, 3)


def choose_rows(
    table: Table, selection: Selection, quantities_at: list[int], labels_at: list[int], items: Numbers, options: Options
) -> RowChoice:
    """The rows that count, with the reason why each of the others does not.

    `labels_at` are the columns that may name kinds of row, and `items` numbers each row's item.
    """
    counted, left_out = np.ones(len(table.records), bool), []

    def leave_out(rows: Mask, position: int | None, is_asked_for: bool, cause: str = "") -> None:
        rows = rows & counted
        if rows.any():
            left_out.append(
                LeftOut(int(rows.sum()), cause or _cause(table, position or 0, rows), position, is_asked_for)
            )
            counted[rows] = False

    for rows, position, cause in _asked_out(table, selection, options):
        leave_out(rows, position, is_asked_for=True, cause=cause)
    asked_out = ~counted
    columns = table.records.columns
    amounts = np.nansum([columns[position].numbers for position in quantities_at], axis=0) if labels_at else 0
    labels = {position: columns[position].labels for position in labels_at if has_few_values(columns[position])}
    movements = _movements(table, labels, items, selection)
    returns = np.zeros(len(counted), bool)
    for position, cells in labels.items():
        if position not in selection.only:
            leave_out(
                _cancelled_or_unconfirmed(cells, table.plain_headers[position], amounts, items),
                position,
                is_asked_for=False,
            )
    if movements:
        kinds = labels[movements.position].each(movements.kinds.get, object)
        returns = kinds == Movement.RETURN
        if movements.position not in selection.only:
            leave_out(np.isin(kinds, np.array(_NOT_DEMAND, object)), movements.position, is_asked_for=False)
    sign = _sign_of_demand(table, quantities_at, counted & ~returns)
    if sign > 0 and len(quantities_at) == 1 and (price_at := _price_at(table)) is not None:
        cause = f"the quantity is negative and {table.header_label(price_at)} is 0, as in a write-off"
        leave_out(_write_offs(table, quantities_at[0], price_at) & ~returns, None, is_asked_for=False, cause=cause)
    return RowChoice(table.records, counted, asked_out, selection.values, left_out, movements, returns[counted], sign)


def _price_at(table: Table) -> int | None:
    return next((position for position, header in enumerate(table.plain_headers) if looks_like_a_price(header)), None)


def _write_offs(table: Table, quantity_at: int, price_at: int) -> Mask:
    """The negative rows at a price of 0, in a table whose sales have prices. A return would be repaid."""
    quantities = table.records.columns[quantity_at].numbers
    if not (quantities < 0).any():
        return np.zeros(len(quantities), bool)
    prices = table.records.columns[price_at].numbers
    return (quantities < 0) & (prices == 0) & ((prices[quantities > 0] > 0).mean() >= _LEAST_SHARE_PRICED)


def has_few_values(cells: Cells) -> bool:
    """Whether the column has few enough different values to name kinds of row, or sites."""
    return len(cells.values) <= 2 * MOST_KINDS and len(cells.labels.values) <= MOST_KINDS


def hidden_by_filter(table: Table) -> Mask:
    """The records that a filter in the sheet hides."""
    hidden = () if table.across else table.sheet.filtered_rows()
    return np.isin(table.records.numbers, list(hidden))


def _asked_out(table: Table, selection: Selection, options: Options) -> Iterator[tuple[Mask, int | None, str]]:
    """For each setting that leaves rows out: those rows, the column that tells them, and the cause in words."""
    columns = table.records.columns
    for position, values in selection.only.items():
        yield (
            ~rows_with(columns[position], values),
            position,
            f"{table.header_label(position)} is not {_as_asked(table, position, values)}",
        )
    for position, values in selection.excepted.items():
        yield (
            rows_with(columns[position], values),
            position,
            f"{table.header_label(position)} is {_as_asked(table, position, values)}",
        )
    if options.hidden_rows == "skip":
        yield hidden_by_filter(table), None, "a filter hides them"


def _as_asked(table: Table, position: int, values: list[str]) -> str:
    may_be_quoted = row_kinds.may_be_quoted(table.plain_headers[position], values)
    return listed(values, "or") if may_be_quoted else "a value that a setting names"


def _cause(table: Table, position: int, rows: Mask) -> str:
    values = table.records.columns[position].labels.take(rows).values
    return f"{table.header_label(position)} is {listed(values, 'or')}"


def _cancelled_or_unconfirmed(labels: Cells, header: str, amounts: Numbers, items: Numbers) -> Mask:
    """The cancelled and unconfirmed rows. Those with the other sign undo an order in the file, and stay."""
    rows = labels.each(lambda text: row_kinds.is_cancelled(text, header))
    drafts = labels.each(lambda text: row_kinds.is_not_confirmed(text, header))
    # "Draft" in every row of some items, and in no row of the others, is the item's own status.
    if drafts.any() and _varies_within_an_item(labels, items):
        rows |= drafts
    if not rows.any() or rows.all():
        return rows
    is_undoing = np.sign(amounts[rows]) == -np.sign(np.median(amounts[~rows]))
    return np.zeros(len(rows), bool) if is_undoing.mean() >= _LEAST_SHARE_UNDOING else rows


def _varies_within_an_item(labels: Cells, items: Numbers) -> bool:
    """Whether some item has several different labels, so that they describe rows and not items."""
    return bool(varies_within(items[~labels.blank], labels.codes[~labels.blank]).any())


def _movements(table: Table, labels: dict[int, Cells], items: Numbers, selection: Selection) -> Movements | None:
    """The column that says best what kind of movement each row is. A type says more than a direction."""
    candidates = filter(None, (_as_movements(table, position, cells, items) for position, cells in labels.items()))

    def merit(column: Movements) -> tuple[bool, bool, int, int]:
        known = [kind for kind in column.kinds.values() if kind]
        header = table.plain_headers[column.position]
        how_clear = 2 if row_kinds.names_movements(header) else int(row_kinds.names_a_type(header))
        return column.position in selection.values, bool(known), how_clear, len(column.kinds)

    return max(candidates, key=merit, default=None)


def _as_movements(table: Table, position: int, labels: Cells, items: Numbers) -> Movements | None:
    """The column as kinds of movement, or None. The less its header says, the more its values must show.

    A department may be called Sales, and a payment a Transfer, so a known word or two is not enough.
    """
    header, texts = table.plain_headers[position], list(filter(None, labels.values))
    is_headed_so = row_kinds.names_movements(header)
    are_sap_codes = is_headed_so or any(text[:3] == row_kinds.TELLING_SAP_CODE for text in texts)
    kinds = {text: row_kinds.movement_of(text, header, are_sap_codes) for text in texts}
    if is_headed_so:
        return Movements(position, kinds) if texts else None
    known = [kind for kind in kinds.values() if kind]
    if not known or row_kinds.names_a_place(header):
        return None
    return Movements(position, kinds) if _values_show_movements(header, labels, known, items) else None


def _values_show_movements(header: str, labels: Cells, known: list[Movement], items: Numbers) -> bool:
    """Whether the labels alone show kinds of movement. `known` has the movement of each label that names one."""
    label_count = sum(map(bool, labels.values))
    has_usage_among_others = Movement.USAGE in known and len(set(known)) > 1
    if row_kinds.names_a_type(header):
        if Movement.RECEIPT not in known and not has_usage_among_others:
            return False
        # "Purchase" for some items and "Production" for others is how each is supplied.
        return len(known) == label_count or _varies_within_an_item(labels, items)
    is_mostly_known = len(known) >= _LEAST_SHARE_KNOWN * label_count
    return is_mostly_known and has_usage_among_others and _varies_within_an_item(labels, items)


def _sign_of_demand(table: Table, quantities_at: list[int], rows: Mask) -> int:
    """-1 if most quantities are negative, as a stock ledger's issues are."""
    signs = [np.sign(np.nan_to_num(table.records.columns[position].numbers[rows])).sum() for position in quantities_at]
    return -1 if sum(signs) < 0 else 1
