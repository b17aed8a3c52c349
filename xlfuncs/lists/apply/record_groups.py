"""Makes one value for an item from its several records, and maps records to items.

A record is a row of a table, and a group is the records of one item in that table. `propose/` has already decided
which records form a group.
"""

import numpy as np

from ...cellvalues import quote
from ...model.fields import Mask, Numbers
from ..files.sheets import Unusable
from ..propose.proposal import JoinedTable
from ..propose.units import pieces_in, unit_key
from ..values.cells import Figures, shown
from ..values.records import varies_within
from .places import Origin

_MOST_FAULTS_AN_ITEM = 3


def summed(source: JoinedTable, figures: Figures) -> tuple[Numbers, Mask]:
    """Each group's sum, and whether all its cells are blank.

    Rows in units that cannot be added are put into `figures.faults`.
    """
    pieces, faults = in_one_unit(source)
    figures.faults |= faults
    blank = _are_blank(source, figures)
    return np.where(blank, np.nan, np.bincount(source.group_of_record, np.nan_to_num(figures.values * pieces))), blank


def mean_price(source: JoinedTable, figures: Figures, quantities: Numbers) -> tuple[Numbers, Mask]:
    """Each group's mean price by quantity. A price of 0 is one that the row does not have."""
    pieces, _ = in_one_unit(source)
    is_priced = figures.values > 0
    # The least weight leaves a plain mean where no row has a quantity.
    weights = np.where(is_priced, np.maximum(quantities * pieces, 1e-12), 0)
    prices = np.where(is_priced, figures.values / pieces, 0)
    # Measured from one of its own prices, a price that never moves comes out exactly.
    some_price = np.zeros(len(source.first_record_of_group))
    some_price[source.group_of_record[is_priced]] = prices[is_priced]
    moved = np.bincount(source.group_of_record, (prices - some_price[source.group_of_record]) * weights)
    blank = _are_blank(source, figures)
    return np.where(
        blank, np.nan, some_price + np.nan_to_num(moved / np.bincount(source.group_of_record, weights))
    ), blank


def the_same(origin: Origin, figures: Figures) -> tuple[Numbers, Mask]:
    """The value that each group's rows share, and whether all its cells are blank.

    A record that disagrees with its group's first is put into `figures.faults`.
    """
    source = origin.source
    known = np.flatnonzero(~np.isnan(figures.values))
    first = np.full(len(source.first_record_of_group), -1)
    first[source.group_of_record[known[::-1]]] = known[::-1]
    values = np.where(first < 0, np.nan, figures.values[first])
    differing = known[~np.isclose(figures.values[known], values[source.group_of_record[known]], rtol=1e-9, atol=0)]
    for index in _first_of_each_group(source, differing):
        here, there = source.table.records[index], source.table.records[first[source.group_of_record[index]]]
        figures.faults[index] = Unusable(
            shown(here.at(origin.position)),
            f"differs between this item's rows: {shown(there.at(origin.position))} in "
            f"{source.table.address(there, origin.position)} and {shown(here.at(origin.position))} here",
            "Give one value for the item, or take the field from another column.",
        )
    return values, _are_blank(source, figures)


def in_one_unit(source: JoinedTable) -> tuple[Numbers, dict[int, Unusable]]:
    """What to multiply each record's quantity by, for items whose rows are in several units; and the faults.

    Dozens become pieces. A box has no known size, so an item that is in boxes and in pieces is at fault.
    """
    unit_at = source.proposal.unit_at
    if unit_at is None or source.has_one_record_a_group:
        return 1.0, {}
    units = source.proposal.cells(unit_at).labels
    keys = np.unique([unit_key(text) for text in units.values], return_inverse=True)[1][units.codes]
    named = np.flatnonzero(~units.blank)
    is_mixed = np.zeros(len(source.first_record_of_group), bool)
    is_mixed[np.flatnonzero(varies_within(source.group_of_record[named], keys[named]))] = True
    if not is_mixed.any():
        return 1.0, {}
    pieces = np.where(
        is_mixed[source.group_of_record] & ~units.blank, units.each(lambda text: pieces_in(text) or 0, float), 1
    )
    faults = {}
    for index in _first_of_each_group(source, np.flatnonzero(pieces == 0)):
        other = named[(source.group_of_record[named] == source.group_of_record[index]) & (keys[named] != keys[index])][
            0
        ]
        faults[index] = Unusable(
            units[index],
            f"is in {quote(units[index])} here and in {quote(units[other])} in "
            f"{source.table.address(source.table.records[other], unit_at)}, which cannot be added",
            "Export the quantity in the stock's own unit, or keep only the rows of one unit.",
        )
    return np.where(pieces == 0, 1, pieces), faults


def _are_blank(source: JoinedTable, figures: Figures) -> Mask:
    return np.bincount(source.group_of_record, ~figures.blank) == 0


def _first_of_each_group(source: JoinedTable, records: Numbers) -> list[int]:
    return records[np.unique(source.group_of_record[records], return_index=True)[1]].tolist()


def items_of(source: JoinedTable, records: list[int]) -> dict[int, list[int]]:
    """The items that each of these records belongs to. A group with many of them keeps its first few."""
    groups: dict[int, list[int]] = {}
    for record in sorted(records):
        groups.setdefault(int(source.group_of_record[record]), []).append(record)
    items_by_record: dict[int, list[int]] = {}
    for item in np.flatnonzero(np.isin(source.group_of_item, list(groups))).tolist() if groups else ():
        for record in groups[int(source.group_of_item[item])][:_MOST_FAULTS_AN_ITEM]:
            items_by_record.setdefault(record, []).append(item)
    return items_by_record


def pairs_of(source: JoinedTable) -> tuple[Numbers, Numbers]:
    """Two arrays of equal length, item indexes and record indexes, that pair each item with each of its records."""
    by_group, sizes = np.argsort(source.group_of_record, kind="stable"), np.bincount(source.group_of_record)
    item = np.flatnonzero(source.group_of_item >= 0)
    counts = sizes[source.group_of_item[item]]
    offsets = (np.cumsum(sizes) - sizes)[source.group_of_item[item]] - (np.cumsum(counts) - counts)
    return np.repeat(item, counts), by_group[np.repeat(offsets, counts) + np.arange(counts.sum())]
