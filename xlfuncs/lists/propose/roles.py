"""Which field each column of a table stands for, by its header and by the user's word."""

from dataclasses import replace
from itertools import product
from typing import NamedTuple

import numpy as np

from ...cellvalues import quote
from ...options import Options
from ..headers.fields import ITEM, PRICE_UNIT, target_of
from ..headers.habits import LOOK_ALIKES
from ..headers.meaning import (
    LAST,
    SYSTEM,
    WEAK,
    Meaning,
    is_price_unit,
    is_result,
    may_be_money,
    meaning_of,
)
from ..headers.words import words_of
from ..questions import Question
from ..values.cells import ColumnCells
from .by_period import holds_days
from .money import has_cents, money_reason
from .price_lists import numbered_pairs
from .proposal import Column
from .table import Table

BELOW_THE_MINIMUM = "it is below the minimum lot, so it may be a multiple"

_MOST_HEADERS_LISTED = 40
# SAP's lot-sizing procedures are keys such as EX and FX.
_LONGEST_KEY = 3
# A price unit is a whole number in at least this share of the rows.
_LEAST_SHARE_WHOLE = 0.9
# A sheet's yearly set-up and holding costs are this near to each other, since its lots are rounded.
_TOTALS_TOLERANCE = 0.1


class Roles(NamedTuple):
    """What a table's headers say of its columns."""

    # Every column that may give a field, the best first.
    columns: list[Column]
    # Why each of these is not used, though its header names a field.
    set_aside: dict[int, str]


def find_named(tables: list[Table], wanted: str) -> list[list[int]]:
    """For each table, a list with the position of the column that a setting names, or an empty one.

    A header is tried before a column's letter. Raises a Question if no table has it, or one has it twice.
    """
    matches = [positions_named(table, wanted, by_letter=False) for table in tables]
    if not any(matches):
        matches = [positions_named(table, wanted, by_letter=table is tables[0] or "!" in wanted) for table in tables]
    if any(matches) and max(map(len, matches)) == 1:
        return matches
    headers = [
        table.header_label(position)
        for table in tables
        for position, header in enumerate(table.headers[:_MOST_HEADERS_LISTED])
        if header
    ]
    raise Question(
        f"{'Several headers are' if any(matches) else 'No header is'} {quote(wanted)}. Give the header, or "
        f"its {'row number' if tables[0].across else 'column letter'}, from: {', '.join(headers)}."
    )


def positions_named(table: Table, wanted: str, by_letter: bool) -> list[int]:
    """The columns that match: exactly, or else by their words, without their unit, or by their letter."""
    if table.name and wanted.casefold().startswith(f"{table.name.casefold()}!"):
        wanted = wanted[len(table.name) + 1 :]
    headers = list(enumerate(table.headers))
    return (
        [position for position, header in headers if header == " ".join(wanted.split())]
        or [position for position, header in headers if words_of(header) and words_of(header) == words_of(wanted)]
        or [position for position, header in headers if header.startswith(f"{wanted} (")]
        or [position for position, _ in headers if by_letter and wanted.upper() == table.line_name(position)]
    )


def roles_in(table: Table, chosen: list[Column], periods_at: list[int], options: Options) -> Roles:
    """The columns that may give a field, and those set aside. The user's `chosen` columns come first.

    `periods_at` are the columns whose headers are periods, which name no field.
    """
    settled = {target_of(name) for name in options.column if name != ITEM or options.column[name] == [""]}
    taken = {column.position for column in chosen}.union(periods_at)
    meanings = _meanings(table)
    columns, set_aside = list(chosen), look_alikes(table) | _yearly_totals(table, meanings)
    for position, meaning in meanings.items():
        if position in taken or position in set_aside:
            continue
        if target_of(meaning.field) in settled:
            set_aside[position] = f"a setting takes {target_of(meaning.field)} from another column, or from none"
        elif reason := _contradiction(table, position, meanings):
            set_aside[position] = reason
        else:
            columns.append(Column(position, meaning, reason_for(meaning)))
    columns = sorted((_as_its_cells_show(table, column) for column in columns), key=lambda column: column.meaning.rank)
    return Roles(columns, {position: reason for position, reason in set_aside.items() if position not in taken})


def look_alikes(table: Table) -> dict[int, str]:
    """The columns that an ERP system's habits show to be something else, each with the reason."""
    return {
        position: habit.reason
        for habit in LOOK_ALIKES
        if any(header in habit.beside for header in table.plain_headers)
        for position, header in enumerate(table.plain_headers)
        if header in habit.headers
    }


def _meanings(table: Table) -> dict[int, Meaning]:
    """By position, what each known header means, given the headers beside it."""
    headers = table.plain_headers
    meanings = {position: meaning for position, header in enumerate(headers) if (meaning := meaning_of(header))}
    meanings |= numbered_pairs(table)

    def is_given_elsewhere(field: str, position: int) -> bool:
        return any(meaning.field == field for other, meaning in meanings.items() if other != position)

    for position, header in reversed(list(enumerate(headers))):
        # A small s is salvage, unless the list has no other set-up cost.
        if header == "s" and is_given_elsewhere("setup_cost", position):
            meanings[position] = Meaning("salvage")
        elif is_price_unit(header) and is_given_elsewhere("unit_cost", position) and _counts_units(table, position):
            meanings[position] = Meaning(PRICE_UNIT)
    return meanings


def _counts_units(table: Table, position: int) -> bool:
    """Whether the column says how many units a price is for, as SAP's "Price unit" does. Odoo's is a price."""
    cells = table.sample[position]
    sizes = cells.numbers[~cells.blank]
    if "_" in table.headers[position]:
        return bool(np.isin(sizes, (0, 1, 10, 100, 1000, 10_000)).all())
    return not len(sizes) or (sizes % 1 == 0).mean() >= _LEAST_SHARE_WHOLE


def _yearly_totals(table: Table, meanings: dict[int, Meaning]) -> dict[int, str]:
    """The set-up cost and the holding cost to set aside, with the reason, if they are yearly totals and no inputs.

    At the best lot a year's set-ups cost what its stock does, so two such columns agree in every row.
    """
    costs = ([i for i, meaning in meanings.items() if meaning.field == name] for name in ("setup_cost", "holding_cost"))
    for pair in product(*costs):
        setups, holding = (table.sample[position].numbers for position in pair)
        known = (setups > 0) & (holding > 0)
        # One pair of figures may agree by chance, unless it stands among results.
        is_telling = len(set(setups[known].tolist())) > 1 or (known.any() and is_after_results(table, min(pair)))
        if is_telling and np.allclose(setups[known], holding[known], rtol=_TOTALS_TOLERANCE):
            return dict.fromkeys(pair, "it is a year's total that the sheet works out")
    return {}


def _contradiction(table: Table, position: int, meanings: dict[int, Meaning]) -> str:
    """Why the cells cannot be what the header says, or ""."""
    meaning = meanings[position]
    if meaning.field == "demand_rate":
        return money_reason(table, position) or _money_beside_units(table, position, meanings)
    if meaning.field == "current_lot" and meaning.rank == WEAK and _is_below_the_minimum(table, position, meanings):
        return BELOW_THE_MINIMUM
    if meaning.field == "max_cycle" and holds_days(table, position):
        return "it holds dates, and not a length of time"
    if meaning.field == "current_lot" and meaning.rank == WEAK and not table.holds_numbers(position):
        keys = [text for text in table.sample[position].labels.values if text.isalnum()]
        if keys and max(map(len, keys)) <= _LONGEST_KEY:
            return f"it holds keys such as {quote(keys[0])}, not quantities"
    return ""


def _money_beside_units(table: Table, position: int, meanings: dict[int, Meaning]) -> str:
    """Why a bare "Sales" is money, if it has cents and another column of demand has none; or ""."""
    if not may_be_money(table.plain_headers[position]) or not has_cents(table, position):
        return ""
    others = (other for other, meaning in meanings.items() if meaning.field == "demand_rate" and other != position)
    units_at = next((other for other in others if table.holds_numbers(other) and not has_cents(table, other)), None)
    return "" if units_at is None else f"it has decimals and {table.header_label(units_at)} has none, so it is money"


def _is_below_the_minimum(table: Table, position: int, meanings: dict[int, Meaning]) -> bool:
    """Whether a bare "Lot size" is below the minimum lot in most of the rows that have both, and in two at least."""
    minimum_at = next((other for other, meaning in meanings.items() if meaning.field == "min_lot"), None)
    if minimum_at is None:
        return False
    lots, least = table.sample[position].numbers, table.sample[minimum_at].numbers
    are_below = (lots < least)[(lots > 0) & (least > 0)]
    return bool(are_below.sum() >= 2 and 2 * are_below.sum() > len(are_below))


def reason_for(meaning: Meaning) -> str:
    """Why a header is taken to mean this, as `inspect` says it."""
    if meaning.field == ITEM or meaning.rank < WEAK:
        return "its header is the paper's symbol" if meaning.is_symbol else "its header names it"
    if SYSTEM <= meaning.rank < LAST:
        return "an ERP system heads it so"
    return "its header may mean it, and none is clearer"


def _as_its_cells_show(table: Table, column: Column) -> Column:
    """The column, but as holding_rate if it is headed as a holding cost and holds percentages."""
    if column.meaning.field == "holding_cost" and ColumnCells(table.records.columns[column.position]).are_percentages():
        return replace(column, meaning=replace(column.meaning, field="holding_rate"), reason="it holds percentages")
    return column


def is_after_results(table: Table, position: int) -> bool:
    """Whether this column stands among what the sheet works out, to the right of its EOQ."""
    return any(is_result(header) and not meaning_of(header) for header in table.headers[: position + 1])
