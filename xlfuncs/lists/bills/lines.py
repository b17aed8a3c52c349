"""The lines of one table of a bill."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ...arrays import Bools, Floats, Indexes, Texts
from ..headers import bill_words as words
from ..headers.bill_words import Role
from ..headers.bills import role_of
from ..headers.words import words_of
from ..propose.join import name_in, unpadded_key
from .cells import BillCells, Remark
from .codes import NO_CODE, Codes
from .in_force import in_force
from .parents import parents_of, repeats_the_headers
from .quantities import quantities_of


class Lines(NamedTuple):
    """A table's rows, between the nodes of `Codes`. Every array is by row."""

    cells: BillCells
    parents: Indexes
    components: Indexes
    # Of the component in `units`, for one of the parent in `parent_units`.
    each: Floats
    units: Texts
    parent_units: Texts
    # The rows that are lines of material at all, and those of them that count.
    is_a_line: Bools
    counts: Bools
    # Whether the row says that its component is a phantom, or that its parent is a kit.
    is_phantom: Bools
    is_of_a_kit: Bools


def lines_of(cells: BillCells, heads: list[BillCells], codes: Codes, today: int) -> Lines:
    """The lines of a table. `heads` are the tables that give each bill's base quantity apart from its lines."""
    components = np.where(repeats_the_headers(cells), NO_CODE, codes.of(cells[Role.COMPONENT]))
    is_nested = cells.is_one_of(Role.LINE_TYPE, words.NESTED_BILLS)
    if Role.PARENT not in cells and Role.NUMBER in cells and is_nested.any():
        components[is_nested] = cells[Role.COMPONENT].take(is_nested).each(codes.bill_number, int)
    parents = parents_of(cells, components, codes)
    each, units, parent_units = quantities_of(cells, parents, components)
    for head in heads:
        base, base_units = _bases(cells, head)
        each, parent_units = each / base, np.where(base_units == "", parent_units, base_units)
    is_a_line = (parents.nodes != NO_CODE) & ~repeats_the_headers(cells)
    is_a_line &= ~cells.is_one_of(Role.LINE_TYPE, words.NOT_MATERIAL)
    valid = in_force(cells, parents, components, each, is_a_line & (components != NO_CODE), today)
    is_fixed = valid & cells.is_marked(Role.FIXED)
    is_given_off = valid & ((each < 0) | cells.is_one_of(Role.LINE_TYPE, words.BY_PRODUCTS))
    cells.remarks += [
        Remark(
            is_fixed,
            "bill_fixed_quantity",
            "A fixed quantity for each run is not handled, so this need is left out. To count it, give it "
            "for one of the parent.",
        ),
        Remark(
            is_given_off,
            "bill_by_product",
            "A by-product or a negative quantity is left out, so it lowers no item's need.",
        ),
    ]
    cells.remarks += _of_unread_columns(cells)
    # A fault matters in a row that counts, that names no component, or that is left out by a date in doubt.
    matters = valid | (is_a_line & (components == NO_CODE))
    cells.faults = [
        fault._replace(rows=fault.rows & (is_a_line if fault.is_of_a_date else matters)) for fault in cells.faults
    ]
    counts = valid & ~is_fixed & ~is_given_off & (each != 0)
    is_phantom = cells.is_marked(Role.PHANTOM) | cells.has_word(Role.LINE_TYPE, words.KITS)
    # A mark on every line of a bill, bought parts and all, is about the parent.
    is_of_a_kit = (
        is_phantom & ~np.isin(components, parents.nodes) & ~np.isin(parents.nodes, parents.nodes[counts & ~is_phantom])
    )
    is_phantom &= ~np.isin(parents.nodes, parents.nodes[is_of_a_kit])
    is_of_a_kit |= cells.has_word(Role.BILL_TYPE, words.KITS)
    return Lines(
        cells, parents.nodes, components, each, units, parent_units, is_a_line, counts, is_phantom, is_of_a_kit
    )


def _of_unread_columns(cells: BillCells) -> Iterator[Remark]:
    """A remark on each column with no role that may give one which the table lacks."""
    for position, header in enumerate(cells.table.headers):
        said = set() if role_of(header) or position in cells.bill.columns.values() else set(words_of(header))
        for role, hints in words.HINTS.items():
            if said & hints and role not in cells:
                column = cells.table.records.columns[position]
                matters = ~column.blank if role is Role.ENDS else (column.numbers > 0) & (column.numbers != 1)
                text = f'{cells.table.header_label(position)} is not used. If it is the "{role.value}", head it so.'
                yield Remark(matters, f"bill_column_{role.name.lower()}", text)


def _bases(cells: BillCells, head: BillCells) -> tuple[Floats, Texts]:
    """For each line, the base quantity and its unit that a table of bills' numbers gives; or 1 and ""."""
    if Role.BASE not in head or Role.BASE in cells:
        return np.ones(len(cells)), np.full(len(cells), "", dtype=object)
    bases = head.numbers(Role.BASE)
    head.refuse(~(bases > 0), Role.BASE, "", "Give how many of the parent the bill makes.")
    if head.faults:
        raise head.faults[0].question(int(head.faults[0].rows.argmax()))
    has_alternatives = Role.PRIORITY in cells and Role.PRIORITY in head

    def keys(table: BillCells) -> list[str]:
        numbers, alternatives = (
            table[role].each(lambda cell: f"{unpadded_key(name_in(cell))}/", object)
            for role in (Role.NUMBER, Role.PRIORITY)
        )
        return (numbers + alternatives if has_alternatives else numbers).tolist()

    row_of = {key: row for row, key in reversed(list(enumerate(keys(head))))}
    rows = np.array([row_of.get(key, -1) for key in keys(cells)])
    cells.refuse(rows < 0, Role.NUMBER, f", which is not in {head.table.name}", "Add its base quantity there.")
    return bases[rows], head.texts(Role.BASE_UNIT)[rows]
