"""The items that the list itself says are not to be ordered, and what a replaced one hands to its successor."""

from collections.abc import Iterator

import numpy as np

from ...arrays import Bools, Floats, Indexes, indexes
from ...cellvalues import quote, shorten
from ...messages import NOT_ORDERED, note, reading, warning
from ..files.sheets import text_of
from ..headers.fields import REPLACED_BY, REPLACES, RETIRED_ON
from ..headers.states import State
from ..propose.join import matches
from ..propose.proposal import JoinedTable
from ..propose.states import Marked, marked
from .days import days_in
from .draft import Draft
from .item_list import OpenOrders
from .places import Origin, Trouble

# Exports write these where an item has no successor.
_NO_CODE = ("", "0", "-", "n/a", "none", "no", "false")
_NO_DEMAND = ("demand_rate", Trouble.ZERO)


def find_retired(draft: Draft, today: int) -> None:
    """Sets `draft.retired` and `draft.successors`, and says which items get no order."""
    draft.retired = np.full(len(draft), "", dtype=object)
    _find_successors(draft)
    for source in draft.sources:
        for mark in [*marked(source.proposal, State.RETIRED), *_past_their_end(draft, source, today)]:
            # An item that is blocked at one of its sites is still ordered for the others.
            in_every_row = source.for_items(np.bincount(source.group_of_record, ~mark.rows) == 0, False)
            if rows := indexes(in_every_row & (draft.retired == "")):
                draft.retired[rows] = "it is blocked or discontinued"
                draft.say(reading("retired", f"No order for {draft.names_in_words(rows)}, since {mark.cause}."))
                draft.say(note(NOT_ORDERED, f"It gets no order, since {mark.cause}.", rows))


def _past_their_end(draft: Draft, source: JoinedTable, today: int) -> Iterator[Marked]:
    if column := source.proposal.column(RETIRED_ON):
        rows = days_in(source.proposal.cells(column.position), draft.options).latest <= today
        yield Marked(column.position, rows, f"{source.table.header_label(column.position)} has passed")


def _find_successors(draft: Draft) -> None:
    next_item = np.full(len(draft), -1)
    for origin, role in _columns_of_codes(draft):
        codes, other = _codes_in(draft, origin)
        rows = np.flatnonzero((other >= 0) & (other != np.arange(len(draft))))
        if role == REPLACES:
            next_item[other[rows]] = rows
            continue
        next_item[rows] = other[rows]
        for index in indexes((other < 0) & (codes != "")):
            text = (
                f"{origin.header_label} is {quote(codes[index])}, which is not in the list, so the item is planned as "
                "if it were not replaced. Add its successor, or correct the code."
            )
            draft.say(warning("unknown_successor", text, [index]))
    draft.successors = _last_in_each_chain(draft, next_item)
    replaced = indexes(draft.successors >= 0)
    for index in replaced:
        successor = int(draft.successors[index])
        draft.retired[index] = f"it is replaced by {shorten(draft.names[successor], 30)}"
        draft.say(note(NOT_ORDERED, f"It gets no order, since {draft.retired[index]}.", [index]))
        text = f"Its demand, stock and open orders include those of {shorten(draft.names[index], 30)}."
        draft.say(note("successor", text, [successor]))
    if replaced:
        text = f"Replaced: {draft.names_in_words(replaced)}. The demand and the stock go to the successor."
        draft.say(reading("replaced", text))


def _columns_of_codes(draft: Draft) -> Iterator[tuple[Origin, str]]:
    for source in draft.sources:
        for role in (REPLACES, REPLACED_BY):
            if column := source.proposal.column(role):
                yield Origin(source, column.position), role


def _codes_in(draft: Draft, origin: Origin) -> tuple[np.ndarray, Indexes]:
    """For each item, the code that this column names, or ""; and the index of the item with that code, or -1."""
    source = origin.source
    cells = source.proposal.cells(origin.position)
    by_group = np.full(len(source.first_record_of_group), "", dtype=object)
    texts = cells.each(lambda cell: "" if text_of(cell).casefold() in _NO_CODE else text_of(cell), object)
    by_group[source.group_of_record[texts != ""]] = texts[texts != ""]
    codes = source.for_items(by_group, "")
    rows = np.flatnonzero(codes != "")
    # An item at a site hands over to its successor at the same site.
    sites = [" / " + draft.names[row].split(" / ", 1)[-1] if draft.options.by else "" for row in rows]
    other = np.full(len(draft), -1)
    for position, index in matches(list(codes[rows] + np.array(sites, object)), draft.names).items():
        other[rows[position]] = index
    return codes, other


def _last_in_each_chain(draft: Draft, next_item: Indexes) -> Indexes:
    """For each replaced item, the one that is in use today; otherwise -1."""
    last = next_item.copy()
    for _ in range(len(draft).bit_length()):
        last = np.where((last >= 0) & (last[last] >= 0), last[last], last)
    in_a_loop = (last >= 0) & (next_item[last] >= 0)
    text = "Its successors replace each other in a circle, so none is taken as replaced. Clear the newest one's cell."
    draft.say(warning("successors_in_a_loop", text, in_a_loop))
    return np.where(in_a_loop, -1, last)


def inherited(draft: Draft, values: Floats) -> Floats:
    """For each item, the sum of these values over the items that it replaces."""
    is_replaced = draft.successors >= 0
    return np.bincount(draft.successors[is_replaced], np.nan_to_num(values[is_replaced]), len(draft)).astype(float)


def hand_over_yearly_demand(draft: Draft) -> None:
    """Adds a replaced item's column of demand to its successor's, which may be blank or 0 so far."""
    demand = draft.values["demand_rate"]
    more = inherited(draft, demand)
    text = (
        "Its demand is added to that of the item that it replaces. If it has that in it already, clear the old one's."
    )
    draft.say(warning("demand_of_both", text, (more > 0) & (demand >= more / 2)))
    for index in indexes(more > 0):
        others = [each for each in draft.problems.pop(index, []) if (each.field, each.kind) != _NO_DEMAND]
        if others:
            draft.problems[index] = others
        demand[index], draft.given["demand_rate"][index] = np.nan_to_num(demand[index]) + more[index], True


def hand_over_stock(draft: Draft, today: int) -> None:
    """Moves each replaced item's usable stock and open orders to its successor. What cannot be used stays."""
    is_replaced = draft.successors >= 0
    if not is_replaced.any():
        return
    batches, orders, heir = draft.batches, draft.open_orders, np.where(is_replaced, draft.successors, range(len(draft)))
    stays: Bools = batches.is_held | (batches.expiry < today)
    for name in ("on_hand", "reserved", "on_order"):
        kept = np.bincount(batches.items, batches.units * stays, len(draft)) if name == "on_hand" else 0
        moved = np.where(is_replaced, draft.values[name] - kept, 0)
        draft.values[name] = draft.values[name] - moved + inherited(draft, moved)
        draft.given[name] = draft.given[name] | (inherited(draft, draft.given[name].astype(float)) > 0)
    draft.batches = batches._replace(items=np.where(stays, batches.items, heir[batches.items]))
    draft.open_orders = OpenOrders(heir[orders.items], orders.quantities, orders.due).in_order()
