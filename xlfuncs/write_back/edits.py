"""The cells of one table that change, and those that must stay as they are."""

import math
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ..cellvalues import Cell, is_blank, quote
from ..lists.files.sheets import Percent
from ..lists.propose.proposal import Column
from ..lists.propose.units import unit_key
from ..lists.values.cells import ColumnCells, shown
from ..lists.values.parsing import parse
from ..model.fields import Numbers
from ..planning.plan import Plan
from .cells import FORMULA, Edit, Place
from .export import Export
from .figures import NO_TARGET, WholeFigures
from .notation import Notation, decimal_mark_in, notation_of
from .policy_columns import PolicyTable, Role
from .reorder_rows import IN_THE_ROW, without_a_reorder_row
from .rows import LeftRow, rows_of, units_in

# What people and exports write for no value.
_NOTHING = {"-", "–", "—", "n/a", "na", "none", "null"}


class LeftCell(NamedTuple):
    """A cell that is not changed, in a row whose other cells may be."""

    place: Place
    item: str
    role: Role
    reason: str
    # The index of its record in the table.
    record: int


class _Edited(NamedTuple):
    """A cell that gets a new figure."""

    edit: Edit
    role: Role
    # The indexes of its item in the list, and of its record in the table.
    item: int
    record: int
    # Whether the figure is a stock level with no safety stock in it.
    has_no_margin: bool


@dataclass(frozen=True)
class TableEdits:
    """What happens to one table."""

    policy: PolicyTable
    left_rows: list[LeftRow]
    # The planned items that have no row in it.
    absent: list[str]
    left_cells: list[LeftCell]
    edited: list[_Edited]

    @property
    def edits(self) -> list[Edit]:
        """Each cell to write, with its new content."""
        return [cell.edit for cell in self.edited]

    @property
    def counts(self) -> Counter[Role]:
        """How many cells of each column change."""
        return Counter(cell.role for cell in self.edited)

    @property
    def roles_by_record(self) -> dict[int, set[Role]]:
        """The figures that change in each record, by its index."""
        found: dict[int, set[Role]] = {}
        for cell in self.edited:
            found.setdefault(cell.record, set()).add(cell.role)
        return found

    @property
    def without_margin(self) -> list[int]:
        """The items that are given a stock level with no safety stock in it."""
        return [cell.item for cell in self.edited if cell.has_no_margin]


@dataclass(frozen=True)
class _PolicyCells:
    """The cells of a table that may be written, as the file holds them today."""

    sheet_name: str
    # The index of each item and of its record. Each column's places are in the same order.
    rows: list[tuple[int, int]]
    places: dict[Role, list[Place]]
    held: dict[Place, Cell]
    # The cells that must not be written, each with the reason.
    locked: dict[Place, str]
    notations: dict[Role, Notation]


def edits_in(policy: PolicyTable, plan: Plan, figures: WholeFigures, export: Export) -> TableEdits:
    """Sorts a table's rows and cells into those that get a new figure and those that are left alone."""
    names = plan.items.names
    rows = rows_of(policy, plan.items, figures.why_left)
    cells = _policy_cells(policy, rows.own, export)
    outcomes = [outcome for role in policy.columns for outcome in _in_one_column(policy, role, cells, figures, names)]
    return TableEdits(
        policy,
        left_rows=rows.left,
        absent=[names[index] for index in np.flatnonzero(plan.planned & (policy.source.group_of_item < 0))],
        left_cells=[outcome for outcome in outcomes if isinstance(outcome, LeftCell)],
        edited=[outcome for outcome in outcomes if isinstance(outcome, _Edited)],
    )


def _policy_cells(policy: PolicyTable, rows: list[tuple[int, int]], export: Export) -> _PolicyCells:
    sheet = export.sheet_for(policy.table.sheet)
    places = {
        role: [_place(policy, record, column.position) for _, record in rows] for role, column in policy.columns.items()
    }
    every_place = [place for of_a_column in places.values() for place in of_a_column]
    held = export.cells_at(sheet, every_place)
    decimal = policy.source.proposal.decimal_mark or decimal_mark_in(held.values())
    notations = {
        role: notation_of([held[place] for place in places[role]], decimal, is_text_file=export.is_text)
        for role in places
    }
    locked = export.locked(sheet, every_place)
    for record, reason in without_a_reorder_row(policy, (record for _, record in rows)).items():
        locked |= {
            _place(policy, record, policy.columns[role].position): reason for role in IN_THE_ROW if role in places
        }
    return _PolicyCells(sheet.name, rows, places, held, locked, notations)


def _in_one_column(
    policy: PolicyTable, role: Role, cells: _PolicyCells, figures: WholeFigures, names: list[str]
) -> Iterator[LeftCell | _Edited]:
    """What becomes of each cell. One that already holds its planned figure is neither edited nor listed."""
    notation = cells.notations[role]
    amounts, reasons = _in_the_columns_unit(policy, policy.columns[role], figures.values[role])
    reasons = np.where(np.isnan(figures.values[role]), figures.why_no_level, reasons)
    has_no_margin = figures.has_no_margin.get(role, np.zeros(len(names), bool))
    for (item, record), place in zip(cells.rows, cells.places[role], strict=True):
        held = cells.held[place]
        today = _number_in(held, notation)
        reason = str(reasons[item]) or cells.locked.get(place) or _why_not_replaced(held)
        if reason:
            yield LeftCell(place, names[item], role, reason, record)
        elif has_no_margin[item] and today is not None and math.ceil(today) >= amounts[item]:
            yield LeftCell(place, names[item], role, NO_TARGET, record)
        elif today != amounts[item]:
            edit = Edit(cells.sheet_name, place, notation.like(held, int(amounts[item])))
            yield _Edited(edit, role, item, record, bool(has_no_margin[item]))


def _place(policy: PolicyTable, record: int, position: int) -> Place:
    number = int(policy.table.records.numbers[record])
    return Place(position + 1, number - 1) if policy.table.across else Place(number, position)


def _in_the_columns_unit(policy: PolicyTable, column: Column, units: Numbers) -> tuple[Numbers, Numbers]:
    """For each item, the figure to write, and why it cannot be written or ""."""
    source, reasons = policy.source, np.full(len(units), "", dtype=object)
    if measure := column.meaning.measure:
        own = units_in(source)
        reasons[(own != "") & (own != unit_key(measure))] = f'its unit is not the "{measure}" of the header'
    if not column.scale:
        return units, reasons
    # The reader multiplied this column by the units in a pack.
    cells = ColumnCells(source.proposal.cells(column.scale.position))
    sizes = cells.read(column.meaning, source.proposal.decimal_mark, "").values
    packs = units / source.for_items(sizes[source.first_record_of_group], np.nan)
    is_whole = np.isclose(packs, np.round(packs), rtol=1e-9, atol=0) & (packs > 0)
    reasons[~is_whole] = "the lot is not a whole number of its packs"
    return np.round(packs), reasons


def _why_not_replaced(cell: Cell) -> str:
    """Anything but a number or a blank is somebody's remark, or is in some other unit."""
    if is_blank(cell) or (isinstance(cell, float) and not isinstance(cell, Percent)):
        return ""
    if isinstance(cell, str):
        text = cell.strip()
        if text.startswith("=") and not text.startswith('="'):
            return FORMULA
        number = parse(text)
        if text.lower() in _NOTHING or (number and not number.currency and "%" not in text):
            return ""
    return f"it holds {quote(shown(cell))}, which is not a number of units"


def _number_in(cell: Cell, notation: Notation) -> float | None:
    if isinstance(cell, str):
        number = parse(cell)
        cell = number.under(notation.decimal) if number else None
    return cell if isinstance(cell, float) and math.isfinite(cell) else None
