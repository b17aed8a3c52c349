"""How much of its component each line takes, and for how much of its parent."""

from typing import NamedTuple

import numpy as np

from ...arrays import Bools, Floats, Indexes, Texts
from ...remedies import Remedy
from ..headers import bill_words as words
from ..headers.bill_words import Role
from ..headers.bills import base_in, is_of_a_line, role_of, unit_in
from ..headers.words import words_of
from ..questions import Question
from ..values.cells import LARGEST_FIGURE
from ..values.records import paired, varies_within
from .cells import BillCells, Remark
from .codes import NO_CODE
from .columns import QUANTITIES
from .parents import Parents, pairs_in

# Under "Scrap %", 0.5 is half a per cent, as it is in a master.
_TOO_MUCH_TO_LOSE = 0.5


class Quantities(NamedTuple):
    """By row. A unit is "" where the bill gives none."""

    # Of the component for one of the parent, with the scrap.
    each: Floats
    units: Texts
    parent_units: Texts


def quantities_of(cells: BillCells, parents: Parents, components: Indexes) -> Quantities:
    """The quantities of a table. Raises a Question if it has none."""
    role = _role_of_quantity(cells)
    header, amounts = cells.header(role), cells.numbers(role)
    is_a_line = components != NO_CODE
    cells.refuse(is_a_line & np.isnan(amounts), role, "", "Give how much of the component the parent takes.")
    cells.refuse(cells.are_percentages(role), role, ", a percentage", "Give the amount for one of the parent.")
    cells.refuse(~is_a_line & (amounts > 0) & (amounts != 1), Role.COMPONENT, "", "Give its code, or delete the row.")
    units = np.where(cells[Role.UNIT].blank, unit_in(header), cells.texts(Role.UNIT))
    for_so_many, of_unit = base_in(header)
    base = cells.numbers(Role.BASE)
    cells.refuse(base < 1 / LARGEST_FIGURE, Role.BASE, "", "Give how many of the parent these quantities make.")
    base = np.where(np.isnan(base), for_so_many, base)
    of_unit = of_unit or unit_in(cells.header(Role.BASE))
    parent_units = np.where(cells[Role.BASE_UNIT].blank, of_unit, cells.texts(Role.BASE_UNIT))
    if Role.BASE not in cells and Role.PARENT not in cells:
        base = np.where(True if parents.rows is None else parents.rows < 0, _base_in_title(cells) or base, base)
    if parents.rows is not None:
        of_parent = np.where(amounts[parents.rows] > 0, amounts[parents.rows], 1)
        is_nested = parents.rows >= 0
        if _is_multiplied_down(cells, role, parents, components, amounts, np.where(is_nested, of_parent, 1)):
            base = np.where(is_nested, of_parent, base)
            parent_units = np.where(is_nested, units[parents.rows], parent_units)
    return Quantities(amounts / base * (1 + _scrap(cells)) / _yield(cells), units, parent_units)


def _role_of_quantity(cells: BillCells) -> Role:
    role, name = next((role for role in QUANTITIES if role in cells), None), cells.table.name
    if role is None:
        raise Question(
            f"{name} is a bill of materials, but no column gives its quantities. Add one, or name yours with "
            f"{cells.options.how_to_choose('quantity_per')}.",
            Remedy("column", "quantity_per", "HEADER"),
        )
    if role is Role.BATCH_QUANTITY and Role.BASE not in cells and not _base_in_title(cells):
        raise Question(
            f"{cells.table.header_label(cells.bill.columns[role])} is for a batch, but no column says how much a batch "
            f'makes. Add one headed "Batch size", or name yours with {cells.options.how_to_choose("base_quantity")}.',
            Remedy("column", "base_quantity", "HEADER"),
        )
    return role


def _base_in_title(cells: BillCells) -> float:
    """The quantity of the top item that a title gives, or 0. What was asked for goes before the bill's own base."""
    for roles in ((Role.QUANTITY,), (Role.BASE,)):
        for label, value in pairs_in(cells.bill.captions):
            if role_of(label) in roles and (number := cells.number(value.split()[0])) > 0:
                return number
    return 0


def _is_multiplied_down(
    cells: BillCells, role: Role, parents: Parents, components: Indexes, amounts: Floats, of_parent: Floats
) -> bool:
    """Whether a line's quantity is for all of its parent's row, and not for one. Warns if that is only a guess."""
    header, rows = cells.header(role), parents.rows
    assert rows is not None
    if role is Role.QUANTITY_PER or (of_parent == 1).all():
        return role is Role.TOTAL_QUANTITY
    if role is Role.TOTAL_QUANTITY and (header not in words.MAY_BE_TOTAL or role.value in cells.options.column):
        return True
    # A sub-assembly that is listed twice, in different numbers, shows which it is.
    pairs = paired(parents.nodes + 1, components + 1)
    agrees = [_agrees(pairs, rows + 1, each) for each in (amounts, amounts / of_parent)]
    if agrees[0] != agrees[1]:
        return agrees[1]
    is_for_several_tops = ((rows >= 0) & (parents.nodes[rows] == NO_CODE) & (of_parent != 1)).any()
    is_total = bool(role is Role.TOTAL_QUANTITY or is_for_several_tops)
    is_in_doubt = of_parent != 1
    # Less than one for each parent, or a broken number of them, is seldom a product of whole numbers.
    if is_total or (amounts[is_in_doubt] % of_parent[is_in_doubt] == 0).all():
        taken, other = ("the top item", "one of its own parent")[:: 1 if is_total else -1]
        field = Role.QUANTITY_PER if is_total else Role.TOTAL_QUANTITY
        remedy = Remedy("column", field.value, header, when=f"If it is for {other}")
        cells.remarks.append(Remark(is_in_doubt, "bill_levels", f'"{header}" is taken as for {taken}.', remedy))
    return is_total


def _agrees(pairs: Indexes, listings: Indexes, amounts: Floats) -> bool:
    """Whether each pair of parent and component has one quantity, wherever the parent is listed."""
    lines = paired(pairs, listings)
    sums = np.bincount(lines, np.nan_to_num(amounts))[lines]
    return not varies_within(pairs, np.round(sums, 3)).any()


def _shares(cells: BillCells, role: Role) -> tuple[Floats, Bools]:
    """A column of shares as it is written, and the rows that have no % sign to say what they mean."""
    values = cells.numbers(role)
    return values, ~cells.are_percentages(role) & (values > 0)


def _scrap(cells: BillCells) -> Floats:
    (values, is_bare), header = _shares(cells, Role.SCRAP), cells.header(Role.SCRAP)
    says_per_cent = "percent" in words_of(header)
    if header in words.IN_PER_CENT or (values[is_bare] >= (_TOO_MUCH_TO_LOSE if says_per_cent else 1)).any():
        values = np.where(is_bare, values / 100, values)
    elif says_per_cent:
        text = f'"{header}" is taken as a fraction, so that 0.1 is 10%. If it is 0.1%, write it with its % sign.'
        cells.remarks.append(Remark(is_bare, "bill_scrap", text))
    cells.refuse((values < 0) | (values > 1), Role.SCRAP, ", which is out of range", "Give 0% to 100%.")
    return np.nan_to_num(values)


def _yield(cells: BillCells) -> Floats:
    values, is_bare = _shares(cells, Role.YIELD)
    values = np.where(is_bare & (values > 1), values / 100, values)
    if not is_of_a_line(cells.header(Role.YIELD)) and "percent" not in words_of(cells.header(Role.YIELD)):
        fix = 'Head it "Yield %" if it is a share, or "Batch size" if it is how many the recipe makes.'
        cells.refuse(is_bare & (cells[Role.YIELD].numbers > 1), Role.YIELD, ", which may be a share or a number", fix)
    cells.refuse((values < 0) | (values > 1), Role.YIELD, ", which is out of range", "Give a share of up to 100%.")
    return np.where(values > 0, values, 1)
