"""Joins the bills to a list's items. A component that the list lacks becomes a further item."""

import re
from dataclasses import replace

import numpy as np

from ...arrays import Bools, Floats, Indexes, Texts, indexes
from ...model.bill import Bill
from ..headers.bill_words import Role
from ..headers.bills import role_of
from ..propose.bill_table import BillTable, JoinedBill
from ..propose.proposal import Proposal
from ..questions import Question
from ..values.records import paired
from .cells import BillCells
from .codes import Codes
from .doubts import doubts, each_line_once, of_what_is_passed_over
from .lines import Lines, lines_of
from .links import asked_out, kits_in_the_list, links_of
from .structure import Entries, flattened, reached, refuse_loops_and_depth
from .units import factors, fill_units

_CODE_AND_NAME = re.compile(r"\[([^\]]+)\]\s*(.*)", re.DOTALL)


def is_for_the_list(bill: BillTable, proposal: Proposal) -> bool:
    """Whether a table that may be a bill is one: the list has a demand without it, and has its parents."""
    if not proposal.sources or not any(table.periods or table.column("demand_rate") for table in proposal.tables):
        return False
    codes, cells = Codes(proposal), BillCells(bill, proposal.options, None)
    try:
        lines = lines_of(cells, [], codes, proposal.today)
    except Question:
        return Role.QUANTITY_PER in cells
    if Role.LEVEL in cells and Role.QUANTITY in cells and cells[Role.LEVEL].numbers[0] != 0:
        # A product heads its bill once. Other quantities there are stock on a shelf's level, or the like.
        tops = cells[Role.QUANTITY].numbers[~lines.is_a_line]
        if (np.nan_to_num(tops, nan=1) != 1).any():
            return False
    parents, components = lines.parents[lines.counts], lines.components[lines.counts]
    known = np.r_[np.arange(codes.listed), links_of(proposal, [], codes).components]
    is_known = np.isin(parents, known) & (parents != components)
    has_several = len(np.unique(paired(parents, components))) > len(np.unique(parents))
    is_headed = role_of(cells.header(Role.COMPONENT)) is Role.COMPONENT or any(
        role in cells for role in (Role.QUANTITY_PER, Role.BASE, Role.LEVEL)
    )
    return bool(is_known.any() and (is_headed or has_several or (components[is_known] < codes.listed).any()))


def with_bills(proposal: Proposal, tables: list[BillTable]) -> Proposal:
    """The proposal with these bills and the items that they add, or with the question that they raise."""
    proposal = replace(proposal, bill_tables=tables)
    if not tables or not proposal.sources:
        return proposal
    try:
        bill, names = _joined(proposal, tables)
    except Question as question:
        return replace(proposal, open_questions=[*proposal.open_questions, question])
    absent = np.full(len(names), -1)
    sources = [replace(source, group_of_item=np.r_[source.group_of_item, absent]) for source in proposal.sources]
    return replace(proposal, names=[*proposal.names, *names], sources=sources, bill=bill)


def _joined(proposal: Proposal, bill_tables: list[BillTable]) -> tuple[JoinedBill, list[str]]:
    options, codes = proposal.options, Codes(proposal)
    if options.by:
        raise Question(
            f"A bill of materials cannot be planned with {options.how_to_give('by')}, since it does not say which "
            f"site supplies which. Plan one site at a time, with {options.how_to_select('only', options.by[0])}."
        )
    read = [BillCells(bill, options, proposal.tables[0].decimal_mark) for bill in bill_tables]
    heads = [cells for cells in read if not cells.bill.has_lines]
    tables = [lines_of(cells, heads, codes, proposal.today) for cells in read if cells.bill.has_lines]
    links = links_of(proposal, heads, codes)
    is_listed, is_a_number = np.arange(len(codes)) < codes.listed, np.zeros(len(codes), bool)
    is_a_number[list(codes.bill_numbers.values())] = True
    every = Entries.joined([links, *(_entries(lines, lines.counts, lines.each) for lines in tables)])
    is_used = reached(every.parents, every.components, is_listed)
    is_asked_out = asked_out(proposal, codes)
    messages = doubts(tables, is_used, codes) + of_what_is_passed_over(every, is_used, is_asked_out, codes)
    refuse_loops_and_depth(every.some(is_used[every.parents]), codes.names, is_a_number)

    used = [lines.counts & is_used[lines.parents] for lines in tables]
    units, converted, prices = _in_the_lists_units(proposal, tables, used, links, codes)
    entries = Entries.joined([links.some(is_used[links.parents]), each_line_once(converted, codes, messages)])
    is_kit = _kits(proposal, tables, entries, codes)
    is_hidden = is_a_number | is_asked_out | (is_kit & ~is_listed)
    is_parent = np.bincount(entries.parents, minlength=len(codes)) > 0
    is_link = np.arange(len(entries.parents)) < is_used[links.parents].sum()
    passes = (
        is_link | (is_hidden | is_kit)[entries.components] | (entries.passes_through & is_parent[entries.components])
    )
    entries = flattened(entries._replace(passes_through=passes), len(codes))
    is_item = is_listed | (is_used & ~is_hidden)
    entries, item_of = entries.some(is_item[entries.parents]), np.cumsum(is_item) - 1
    bill = Bill(int(is_item.sum()), item_of[entries.parents], item_of[entries.components], entries.units)

    descriptions, places = _first_mentions(tables, used, is_item & ~is_listed)
    names = []
    for node in indexes(is_item & ~is_listed):
        match = _CODE_AND_NAME.fullmatch(codes.names[node])
        names.append(match[1] if match else codes.names[node])
        descriptions[node] = match[2] if match else descriptions[node]
    unlisted = {int(item_of[node]): place for node, place in places.items()}
    kept = (descriptions[is_item], units[is_item], prices[is_item])
    return JoinedBill(bill, is_kit[is_item] & bill.is_parent, unlisted, *kept, messages), names


def _entries(lines: Lines, rows: Bools, each: Floats) -> Entries:
    return Entries(lines.parents, lines.components, each, lines.is_phantom).some(rows)


def _in_the_lists_units(
    proposal: Proposal, tables: list[Lines], used: list[Bools], links: Entries, codes: Codes
) -> tuple[Texts, list[Entries], Floats]:
    """Each node's unit, each table's entries in those units, and each node's price on the bill or NaN."""
    units, prices = np.full(len(codes), "", dtype=object), np.full(len(codes), np.nan)
    units[: codes.listed] = codes.texts([source.proposal.unit_at for source in proposal.sources])
    is_guessed = (units == "") & (np.arange(len(codes)) < codes.listed)
    units[links.components] = np.where(units[links.components] == "", units[links.parents], units[links.components])
    fill_units(units, tables, used)
    converted = []
    for lines, rows in zip(tables, used, strict=True):
        of_component = factors(lines, rows, lines.components, lines.units, units, is_guessed, codes)
        of_parent = factors(lines, rows, lines.parents, lines.parent_units, units, is_guessed, codes)
        converted.append(_entries(lines, rows, lines.each * of_component / of_parent))
        price = lines.cells[Role.PRICE].each(lines.cells.number, float) / of_component
        priced = np.flatnonzero(rows & (price > 0))[::-1]
        prices[lines.components[priced]] = price[priced]
    return units, converted, prices


def _kits(proposal: Proposal, tables: list[Lines], entries: Entries, codes: Codes) -> Bools:
    """By node: it has components, and its bill, a master, or every line that takes it calls it a phantom or a kit."""
    count = len(codes)
    is_kit = np.zeros(count, bool)
    is_kit[: codes.listed] = kits_in_the_list(proposal, codes)
    marked, unmarked = np.zeros((2, count), bool)
    for lines in tables:
        is_kit[lines.parents[lines.counts & lines.is_of_a_kit]] = True
        marked[lines.components[lines.counts & lines.is_phantom]] = True
        unmarked[lines.components[lines.counts & ~lines.is_phantom]] = True
    return (is_kit | (marked & ~unmarked)) & (np.bincount(entries.parents, minlength=count) > 0)


def _first_mentions(tables: list[Lines], used: list[Bools], is_new: Bools) -> tuple[Texts, dict[int, tuple[str, str]]]:
    """For each of these nodes, the description in the first line that takes it, and that line's sheet and cell."""
    descriptions, places = np.full(len(is_new), "", dtype=object), {}
    for lines, rows in reversed(list(zip(tables, used, strict=True))):
        rows_at: Indexes = np.flatnonzero(rows & is_new[lines.components])
        nodes, firsts = np.unique(lines.components[rows_at], return_index=True)
        descriptions[nodes] = lines.cells.texts(Role.DESCRIPTION)[rows_at[firsts]]
        for node, row in zip(nodes.tolist(), rows_at[firsts].tolist(), strict=True):
            places[node] = lines.cells.table.name, lines.cells.address(row, Role.COMPONENT)
    return descriptions, places
