"""Which row of a table is each item's own, and why the other rows are left alone."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ..arrays import Indexes, indexes
from ..cellvalues import is_blank
from ..lists.apply.item_list import ItemList
from ..lists.apply.record_groups import pairs_of
from ..lists.files.sheets import text_of
from ..lists.propose.proposal import JoinedTable
from ..lists.propose.units import unit_key
from ..lists.values.parsing import holds_number
from ..model.fields import Mask, Numbers
from .policy_columns import PolicyTable

NOT_LISTED = "it is not on Changes"
_SEVERAL_ROWS = "its plan covers several rows"


class LeftRow(NamedTuple):
    """A row in which nothing is changed."""

    number: int
    item: str
    reason: str


class Rows(NamedTuple):
    """A table's rows, sorted into those that may be written and the rest."""

    # The index of each item that may be written, and of its one record.
    own: list[tuple[int, int]]
    left: list[LeftRow]


def only_the_listed(why_left: Numbers, is_planned: Mask, listed: Indexes) -> Numbers:
    """`why_left`, with a reason for each planned item that is not among those `listed` on Changes."""
    is_listed = np.isin(np.arange(len(why_left)), listed)
    return np.where(is_planned & ~is_listed, NOT_LISTED, why_left)


def rows_of(policy: PolicyTable, items: ItemList, why_left: Numbers) -> Rows:
    """`why_left` says for each item why the plan has nothing to write, or is ""."""
    source, numbers = policy.source, policy.table.records.numbers
    reasons = why_left.copy()
    for found, reason in (
        (_has_several_rows(source) | _shares_its_demand(items) | _has_further_lines(policy, items), _SEVERAL_ROWS),
        (_shares_its_row(source), "it is planned by site, and this row is for all its sites"),
        (_is_in_another_unit(source, items), "its unit here is not that of its demand"),
    ):
        reasons[found & (reasons == "")] = reason
    own, left = [], {}
    for item, record in zip(*(each.tolist() for each in pairs_of(source)), strict=True):
        reason = "its cells are out of their columns" if record in source.proposal.shifted else reasons[item]
        if reason:
            left[record] = LeftRow(int(numbers[record]), items.names[item], reason)
        else:
            own.append((item, record))
    return Rows(own, sorted([*left.values(), *_rows_of_no_item(source)]))


def _has_several_rows(source: JoinedTable) -> Mask:
    return source.for_items(np.bincount(source.group_of_record) > 1, False)


def _shares_its_row(source: JoinedTable) -> Mask:
    """The items whose rows in this table belong to another item too."""
    owners = np.bincount(source.group_of_item[source.group_of_item >= 0], minlength=len(source.first_record_of_group))
    return source.for_items(owners > 1, False)


def _demand_tables(items: ItemList) -> list[JoinedTable]:
    if origin := items.origins.get("demand_rate"):
        return [origin.source]
    return [each for each in items.sources if each.proposal.quantities_at]


def _shares_its_demand(items: ItemList) -> Mask:
    """Where a code has a row for each warehouse, and one history, each row is planned with the demand of them all."""
    found = np.zeros(len(items), bool)
    for source in _demand_tables(items):
        found |= _shares_its_row(source)
    return found


def _has_further_lines(policy: PolicyTable, items: ItemList) -> Mask:
    """ERPNext and Odoo write an item's second warehouse on the next line, and leave the item's own cells blank."""
    source, records = policy.source, policy.table.records
    if source.names_at is None:
        return np.zeros(len(items), bool)
    planned_groups = source.group_of_item[items.without_problems]
    nameless = source.proposal.cells(source.names_at).blank & ~np.isin(source.group_of_record, planned_groups)
    lines = [records[index] for index in indexes(nameless)]
    lines += [each.record for each in source.proposal.skipped if each.kind == "a note"]
    above = [
        line.number - 1
        for line in lines
        if is_blank(line.at(source.names_at))
        and any(holds_number(line.at(column.position)) for column in policy.columns.values())
    ]
    return source.for_items(np.isin(records.numbers[source.first_record_of_group], above), False)


def units_in(source: JoinedTable) -> Numbers:
    """For each item, the unit of its first row in this table, in a form that can be compared; or ""."""
    if source.proposal.unit_at is None:
        return np.full(len(source.group_of_item), "", dtype=object)
    units = source.proposal.cells(source.proposal.unit_at).labels.each(unit_key, object)
    return source.for_items(units[source.first_record_of_group], "")


def _is_in_another_unit(source: JoinedTable, items: ItemList) -> Mask:
    own, found = units_in(source), np.zeros(len(items), bool)
    for demands in map(units_in, _demand_tables(items)):
        found |= (own != demands) & (own != "") & (demands != "")
    return found


def _rows_of_no_item(source: JoinedTable) -> Iterator[LeftRow]:
    """Those that a setting or a filter leaves out, and those whose code is not in the list."""
    choice = source.proposal.rows
    every_row = choice.every_row
    is_of_an_item = np.isin(source.group_of_record, source.group_of_item)
    for index in indexes(~np.isin(every_row.numbers, source.table.records.numbers[is_of_an_item])):
        name = "" if source.names_at is None else text_of(every_row.columns[source.names_at][index])
        reason = "it is not in the plan" if choice.counted[index] else "the row is left out of the plan"
        yield LeftRow(int(every_row.numbers[index]), name, reason)
