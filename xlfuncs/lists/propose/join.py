"""Records to items: a history's rows gathered by item, further tables joined by item code, and items split by site."""

import unicodedata
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ...cellvalues import Cell, quote
from ...model.fields import Numbers
from ...options import Options
from ...remedies import Remedy
from ..files.sheets import text_of
from ..headers.fields import ITEM
from ..questions import Question
from ..values.records import Cells, paired
from .proposal import JoinedTable, Kind, TableProposal
from .purchases import has_deliveries
from .states import is_selected_by_state


class _Site(NamedTuple):
    """An item's records at one site: the number of their group, and the site as it is written."""

    group: int
    name: str


class _ItemAtSite(NamedTuple):
    # Its index among the items before they were split.
    item: int
    # "" for an item that no table has at any site.
    site_key: str
    name: str


# The sites of each group that a table had before it was split, by each site's key.
_SitesByGroup = dict[int, dict[str, _Site]]


class _Match(NamedTuple):
    """A table whose groups have been matched to items, before it is known how many items there are in all."""

    proposal: TableProposal
    names_at: int | None
    group_of_record: Numbers
    group_by_item: dict[int, int]
    unmatched_codes: list[str]

    def joined(self, item_count: int) -> JoinedTable:
        group_of_item = np.full(item_count, -1)
        group_of_item[list(self.group_by_item)] = list(self.group_by_item.values())
        return JoinedTable(
            self.proposal,
            self.names_at,
            self.group_of_record,
            _firsts(self.group_of_record),
            group_of_item,
            self.unmatched_codes,
        )


def join(tables: list[TableProposal], options: Options) -> tuple[list[str], list[JoinedTable]]:
    """The items' names, and each table joined to them. Raises a Question if a table shares no code with the first.

    The names are those of the first table in its order, then those that only a later one has. A table that is
    apart need share no code.
    """
    first, *others = tables
    names_at = first.names_at[0] if first.names_at else None
    if others and others[0].decides_lots and not others[0].is_apart:
        names_at, _ = _shared_columns(first, others[0], options)
    group_of_record, names = _groups(first, names_at, gathered=first.gathers)
    matched = [_Match(first, names_at, group_of_record, {item: item for item in range(len(names))}, [])]
    for other in others:
        first_at, other_at = (
            (names_at or 0, other.names_at[0]) if other.is_apart else _shared_columns(first, other, options)
        )
        their_group_of, codes = _groups(other, other_at, gathered=True)
        known = list(names)
        if first_at != names_at:  # this table knows the items by another of their names
            known[: group_of_record.max() + 1] = [
                name_in(first.cells(first_at)[row]) for row in _firsts(group_of_record).tolist()
            ]
        group_by_item = matches(known, codes)
        unmatched = sorted(set(range(len(codes))) - set(group_by_item.values()))
        unmatched_codes = [codes[group] for group in unmatched]
        # Years of past orders hold many items that are long gone.
        if other.decides_lots and not has_deliveries(other):
            group_by_item |= dict(enumerate(unmatched, len(names)))
            names, unmatched_codes = [*names, *unmatched_codes], []
        matched.append(_Match(other, other_at, their_group_of, group_by_item, unmatched_codes))
    sources = [match.joined(len(names)) for match in matched]
    return _split_by_site(*_without_items_asked_out(names, sources))


def can_join(first: TableProposal, other: TableProposal) -> bool:
    """Whether the two tables share at least one item code."""
    return _best_overlap(first, other).shared_codes > 0


def lists_other_items(first: TableProposal, other: TableProposal) -> bool:
    """Whether a further table is a master of items that the first lacks, as a list of a bill's materials is."""
    is_a_master = other.kind is Kind.MASTER and not other.periods and not other.column("demand_rate")
    return is_a_master and other.decides_lots and bool(first.names_at and other.names_at) and not can_join(first, other)


def names_with_no_row_left(source: JoinedTable, rows: Numbers) -> list[str]:
    """The names of the items that are in these rows and in no row that counts. `rows` is a mask of `every_row`."""
    if source.names_at is None or not rows.any():
        return []
    counted = {name_key(name_in(cell)) for cell in source.proposal.cells(source.names_at).values}
    names = map(name_in, source.proposal.rows.every_row.columns[source.names_at].take(rows).values)
    return [name for name in dict.fromkeys(names) if name and name_key(name) not in counted]


def items_named(names: list[str], codes: list[str]) -> list[int]:
    """The indexes of the items that have one of these codes."""
    return sorted(matches(names, codes)) if codes else []


def _without_items_asked_out(names: list[str], sources: list[JoinedTable]) -> tuple[list[str], list[JoinedTable]]:
    """The names and tables without the items that --only or --except took out of one table, but another has."""
    is_kept = np.ones(len(names), bool)
    for source in sources:
        if not source.proposal.decides_lots or is_selected_by_state(source.proposal):
            continue
        gone = items_named(names, names_with_no_row_left(source, source.proposal.rows.asked_out))
        is_kept[[item for item in gone if source.group_of_item[item] < 0]] = False
    if is_kept.all() or not is_kept.any():
        return names, sources
    kept = [name for name, keeps in zip(names, is_kept, strict=True) if keeps]
    return kept, [replace(source, group_of_item=source.group_of_item[is_kept]) for source in sources]


def _split_by_site(names: list[str], sources: list[JoinedTable]) -> tuple[list[str], list[JoinedTable]]:
    """The names and tables under --by: an item for each site that any table has it at.

    A table with no sites serves all of an item's sites alike.
    """
    splits = {source: _groups_by_site(source) for source in sources if source.proposal.sites_at}
    if not splits:
        return names, sources
    items = _items_at_sites(names, {source: sites for source, (_, sites) in splits.items()})
    joined = []
    for source in sources:
        unsplit = replace(source, group_of_item=source.group_of_item[[at_site.item for at_site in items]])
        joined.append(_regrouped(unsplit, items, *splits[source]) if source in splits else unsplit)
    return [at_site.name for at_site in items], joined


def _items_at_sites(names: list[str], sites_in: dict[JoinedTable, _SitesByGroup]) -> list[_ItemAtSite]:
    items = []
    for item, name in enumerate(names):
        name_by_site: dict[str, str] = {}
        for source, sites in sites_in.items():
            for key, site in sites.get(int(source.group_of_item[item]), {}).items():
                name_by_site.setdefault(key, f"{name} / {site.name}")
        items += [_ItemAtSite(item, key, full_name) for key, full_name in (name_by_site or {"": name}).items()]
    return items


def _regrouped(
    source: JoinedTable, items: list[_ItemAtSite], group_of_record: Numbers, sites: _SitesByGroup
) -> JoinedTable:
    """The table with its records in their new groups, and each item pointed to the group of its own site."""
    group_of_item = np.full(len(items), -1)
    for index, (old_group, at_site) in enumerate(zip(source.group_of_item.tolist(), items, strict=True)):
        if site := sites.get(old_group, {}).get(at_site.site_key):
            group_of_item[index] = site.group
    return replace(
        source,
        group_of_record=group_of_record,
        first_record_of_group=_firsts(group_of_record),
        group_of_item=group_of_item,
    )


def _groups_by_site(source: JoinedTable) -> tuple[Numbers, _SitesByGroup]:
    """Each record's new group, which is one item at one site; and the sites of each old group."""
    columns = [source.proposal.cells(position).labels for position in source.proposal.sites_at]
    group_of_record = source.group_of_record
    for column in columns:
        group_of_record = paired(group_of_record, column.codes)
    groups: _SitesByGroup = {}
    for record in np.sort(_firsts(group_of_record)).tolist():
        parts = [column[record] or "(blank)" for column in columns]
        key = " / ".join(map(unpadded_key, parts))
        groups.setdefault(int(source.group_of_record[record]), {})[key] = _Site(
            int(group_of_record[record]), " / ".join(parts)
        )
    return group_of_record, groups


def _firsts(group_of_record: Numbers) -> Numbers:
    """The index of each group's first record."""
    return np.unique(group_of_record, return_index=True)[1]


def name_in(cell: Cell) -> str:
    """The code in a cell, as text."""
    name = cell.strip("\0").strip() if type(cell) is str else text_of(cell)
    # ="00417" is how exports keep Excel from dropping the zeros.
    return name[2:-1] if name[:2] == '="' and name[2:-1].isalnum() and name[-1] == '"' else name


def name_key(name: str) -> str:
    """A name as it is compared: without its case, extra spaces or a last full stop."""
    return " ".join(unicodedata.normalize("NFKC", name).casefold().split()).rstrip(".")


def unpadded_key(name: str) -> str:
    """A code without its padding: Excel drops its zeros, SAP pads them, and Odoo writes "[code] name"."""
    key = name_key(name).lstrip("'")
    key = key[1 : key.index("]")] if key.startswith("[") and "]" in key else key
    return key.lstrip("0") if key.isdecimal() else key


def _groups(proposal: TableProposal, position: int | None, gathered: bool) -> tuple[Numbers, list[str]]:
    """Each record's group, and each group's name. A record with no name is a group of its own."""
    table, count = proposal.table, len(proposal.records)
    if position is None and gathered:
        return np.zeros(count, int), [table.sheet.name]
    cells = Cells([""], np.zeros(count, int)) if position is None else proposal.cells(position)
    names = list(map(name_in, cells.values))
    if gathered:
        seen: dict[str, int] = {}
        codes = np.array([seen.setdefault(name_key(name), len(seen)) if name else -1 for name in names])[cells.codes]
        codes = np.where(codes < 0, len(seen) + np.arange(count), codes)
        # Numbered in the order of their first rows.
        _, firsts, inverse = np.unique(codes, return_index=True, return_inverse=True)
        group_of_record, firsts = np.argsort(np.argsort(firsts))[inverse], np.sort(firsts)
    else:
        group_of_record = firsts = np.arange(count)
    first_names = zip(firsts.tolist(), cells.codes[firsts].tolist(), strict=True)
    return group_of_record, [
        names[code] or table.qualified(table.place(table.records[row])) for row, code in first_names
    ]


def matches(names: list[str], codes: list[str]) -> dict[int, int]:
    """By item, the index of its code. A code that differs only in its padding matches if that leaves no doubt."""
    exact = {name_key(code): group for group, code in enumerate(codes)}
    matched = {item: exact[key] for item, key in enumerate(map(name_key, names)) if key in exact}
    # The codes that are still unmatched, by their unpadded key.
    loose: dict[str, list[int]] = {}
    for group in set(exact.values()) - set(matched.values()):
        loose.setdefault(unpadded_key(codes[group]), []).append(group)
    if not loose:
        return matched
    spellings: dict[str, set[str]] = {}
    for name in names:
        spellings.setdefault(unpadded_key(name), set()).add(name_key(name))
    for item, key in enumerate(map(unpadded_key, names)):
        if item not in matched and len(loose.get(key, ())) == len(spellings[key]) == 1:
            matched[item] = loose[key][0]
    return matched


class _Overlap(NamedTuple):
    shared_codes: int
    first_at: int
    other_at: int


def _best_overlap(first: TableProposal, other: TableProposal) -> _Overlap:
    """The column of each table such that the two share the most codes."""
    other_columns = _codes_by_column(other)
    overlaps = [
        _Overlap(len(first_codes & other_codes), first_at, other_at)
        for first_at, first_codes in _codes_by_column(first).items()
        for other_at, other_codes in other_columns.items()
    ]
    return max(overlaps, key=lambda overlap: overlap.shared_codes, default=_Overlap(0, 0, 0))


def _codes_by_column(table: TableProposal) -> dict[int, set[str]]:
    """The codes in each column that may name the items. If none may, the first column with no role is tried."""
    columns = table.rows.every_row.columns
    return {
        position: {unpadded_key(name_in(cell)) for cell in columns[position].values} - {""}
        for position in table.names_at or table.unknown_positions[:1]
    }


def _shared_columns(first: TableProposal, other: TableProposal, options: Options) -> tuple[int, int]:
    """The position in each table of the codes that join them. Raises a Question if they share none."""
    count, first_at, other_at = _best_overlap(first, other)
    if count:
        return first_at, other_at
    examples = " and ".join(
        f"{table.table.header_label(table.names_at[0])} holds {quote(table.cells(table.names_at[0])[0])}"
        if table.names_at
        else f"{table.table.name} has no column of them"
        for table in (first, other)
    )
    order = " Give the products first, and the materials after them." if first.is_beside_a_bill else ""
    raise Question(
        f"{first.table.name} and {other.table.name} share no item code: {examples}.{order} Name the column of "
        "codes with "
        f"{options.how_to_choose(ITEM)}, once for each header.",
        Remedy("column", ITEM, "HEADER"),
    )
