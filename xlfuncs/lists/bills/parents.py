"""Each line's parent: from its column, from the levels, or from the title."""

import re
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from ...arrays import Bools, Indexes
from ..files.sheets import text_of
from ..headers.bill_words import Role
from ..headers.bills import role_of
from ..questions import Question
from ..values.records import paired
from .cells import BillCells
from .codes import NO_CODE, Codes
from .levels import NO_LEVEL, depths_of, is_a_tree, rows_above

# What a bill gives once, in its first row.
_OF_A_WHOLE_BILL = (
    *(Role.NUMBER, Role.REFERENCE, Role.VERSION, Role.SITE, Role.PRIORITY, Role.DEFAULT, Role.ACTIVE, Role.STATUS),
    *(Role.TOP, Role.BASE, Role.BASE_UNIT, Role.BILL_TYPE),
)
# A shorter number in a title is more likely a plant or a quantity than an item.
_SHORTEST_NUMBER = 5


class Parents(NamedTuple):
    """By row."""

    # NO_CODE for a row that is no line, such as a top item's.
    nodes: Indexes
    # Tells apart the places in which a table gives one parent's lines again.
    listing: Indexes
    # With levels, the parent's own row, or -1. Otherwise None.
    rows: Indexes | None = None


def parents_of(cells: BillCells, components: Indexes, codes: Codes) -> Parents:
    """The parent of each row. Raises a Question if nothing names the top item."""
    role = next((each for each in (Role.PARENT, Role.NUMBER) if each in cells), None)
    named = _from_a_column(cells, role, components, codes) if role else None
    if Role.LEVEL not in cells:
        return named or Parents(np.full(len(cells), _required_top(cells, components, codes)), np.zeros(len(cells), int))
    levels = cells[Role.LEVEL]
    depths = depths_of(list(map(text_of, levels.values)))[levels.codes]
    if named and not is_a_tree(depths):
        return named
    above = rows_above(depths)
    is_top = (above < 0) & (depths != NO_LEVEL)
    nodes = np.where(above < 0, NO_CODE, components[above])
    top_row = np.maximum.accumulate(np.where(is_top, np.arange(len(cells)), 0))
    if named:
        # The column may hold each row's own parent, or its top item. If it is neither, the rows are in another order.
        if not ((named.nodes == nodes) | (named.nodes == named.nodes[top_row]) | (above < 0)).all():
            return named
        is_a_line = (named.nodes != components) & (depths != 0)
        return Parents(np.where(above < 0, np.where(is_a_line, named.nodes, NO_CODE), nodes), above, above)
    _refuse_gaps(cells, components, depths, above)
    return Parents(np.where(is_top & (depths > 0), _top(cells, components, codes, above, is_top), nodes), above, above)


def _refuse_gaps(cells: BillCells, components: Indexes, depths: Indexes, above: Indexes) -> None:
    """Raises for the first row that has no place in the tree, since every row under it would be misplaced."""
    jumps = depths > np.where(above < 0, 1, depths[above] + 1)
    has_quantity = ~np.logical_and.reduce(
        [cells[role].blank for role in (Role.QUANTITY, Role.QUANTITY_PER, Role.TOTAL_QUANTITY)]
    )
    unread = (depths == NO_LEVEL) & (components != NO_CODE) & has_quantity & ~repeats_the_headers(cells)
    cells.refuse(unread, Role.LEVEL, ", which is no level", "Give 0 for a product, 1 for its components, and so on.")
    cells.refuse(
        jumps, Role.LEVEL, ", but no row above it is one level up", "Keep the rows in the order of the export."
    )
    if cells.faults:
        raise cells.faults[0].question(int(cells.faults[0].rows.argmax()))


def repeats_the_headers(cells: BillCells) -> Bools:
    """The rows that give the headers again, as each page of a report does."""
    return cells.is_one_of(Role.COMPONENT, {cells.header(Role.COMPONENT)})


def _from_a_column(cells: BillCells, role: Role, components: Indexes, codes: Codes) -> Parents:
    blank = cells[role].blank
    # To the right of the codes, or in the first row, a blank parent marks a top item, and is not the one above.
    is_given_once = blank.any() and not blank[0] and cells.bill.columns[role] < cells.bill.columns[Role.COMPONENT]
    starts = ~blank & ~cells[Role.BASE].blank if is_given_once else np.zeros(len(cells), bool)
    if is_given_once:
        cells.fill_down(role, blank)
    nodes = codes.of(cells[role]) if role is Role.PARENT else cells[role].each(codes.bill_number, int)
    is_same_parent = np.r_[False, nodes[1:] == nodes[:-1]]
    for each in _OF_A_WHOLE_BILL:
        is_same_bill = is_same_parent & (np.diff(cells.codes(Role.VERSION), prepend=-1) == 0)
        cells.fill_down(each, blank if is_given_once else is_same_bill & (each in (Role.BASE, Role.BASE_UNIT)))
    orphans = (nodes == NO_CODE) & (components != NO_CODE) & ~np.isin(components, nodes)
    if orphans.any() and Role.LEVEL not in cells:
        place = cells.place(int(orphans.argmax()), role)
        raise Question(f"{place}: {cells.header(role)} is blank. Give the item that this component goes into.")
    return Parents(nodes, paired(np.cumsum(starts), cells.codes(Role.TOP)))


def _top(cells: BillCells, components: Indexes, codes: Codes, above: Indexes, is_top: Bools) -> int:
    """The item that the rows of level 1 go into, where there is no level 0. NO_CODE if they are the products."""
    first = text_of(cells[Role.LEVEL][int(is_top.argmax())])
    if first.strip("0.,") == "" or first.endswith(" 0") or first[1:] == "0":
        return NO_CODE
    has_lines = np.isin(np.flatnonzero(is_top), above)
    if first.startswith((".", "0.", "0,")) or not has_lines.all():
        return _required_top(cells, components, codes)
    return _top_in_captions(cells, components, codes)


def _required_top(cells: BillCells, components: Indexes, codes: Codes) -> int:
    if (top := _top_in_captions(cells, components, codes)) == NO_CODE:
        row = "a first row of level 0" if Role.LEVEL in cells else 'a column headed "Parent"'
        raise Question(
            f"{cells.table.name} is a bill of materials, but does not say which item of the list it makes. Give that "
            f"item's code in {row}, or in a title above the headers."
        )
    return top


def _top_in_captions(cells: BillCells, components: Indexes, codes: Codes) -> int:
    """The one item that the title names, or else the name of the sheet or the file. NO_CODE if there is none."""
    captions = [caption for caption in cells.bill.captions if caption]
    labelled = [value for label, value in pairs_in(captions) if role_of(label) in (Role.ITEM, Role.PARENT, Role.TOP)]
    words = [word for caption in captions for word in (caption, *re.split(r"[\s:;,()_]+", caption))]
    words = [word for word in words if not word.isdecimal() or len(word) >= _SHORTEST_NUMBER]
    for texts in (labelled, words):
        nodes = {node for text in texts if text and (node := codes.known(text)) is not None and node < codes.listed}
        if len(nodes) == 1 and not np.isin(components, list(nodes)).any():
            return nodes.pop()
    return NO_CODE


def pairs_in(captions: list[str]) -> list[tuple[str, str]]:
    """What may be a label and its value in a title: two cells in turn, or one with a colon."""
    parts = [part.strip() for caption in captions for part in caption.split(":") if part.strip()]
    return list(pairwise(parts))
