"""The stock on order as separate orders, each with the day that it is due."""

import numpy as np

from ...cellvalues import quote
from ...messages import warning
from ...model.fields import Numbers
from ...remedies import Remedy
from ..files.sheets import text_of
from ..propose.proposal import JoinedTable, Kind
from ..questions import Question
from ..values.records import Cells
from .days import days_in
from .draft import Draft
from .field_values import FieldReader
from .item_list import OpenOrders
from .places import Origin
from .record_groups import pairs_of


def read_open_orders(draft: Draft, reader: FieldReader) -> list[Question]:
    """Sets `draft.open_orders` and the field due_date. Returns a question if a date that is set is unusable.

    An item's orders add up to its on_order, and its due_date is that of its first order.
    """
    on_order = np.maximum(np.nan_to_num(draft.values["on_order"]), 0)
    source = next((each for each in draft.sources if each.proposal.column("due_date")), None)
    dated = OpenOrders.none()
    if source and draft.given["on_order"].any():
        dated = _dated_orders(draft, reader, source, on_order)
    rest = on_order - np.bincount(dated.items, dated.quantities, len(draft))
    undated = np.flatnonzero(rest > 1e-9 * on_order)
    due, questions = _set_date(draft)
    parts = zip(dated, (undated, rest[undated], np.full(len(undated), due)), strict=True)
    draft.open_orders = orders = OpenOrders._make(np.concatenate(each) for each in parts).in_order()
    first = np.full(len(draft), np.nan)
    first[orders.items[::-1]] = orders.due[::-1]
    draft.values["due_date"], draft.given["due_date"] = first, ~np.isnan(first)
    return questions


def _set_date(draft: Draft) -> tuple[float, list[Question]]:
    """The date that a setting gives to the orders that have none."""
    given = draft.options.set.get("due_date")
    if given is None:
        return np.nan, []
    days = days_in(Cells.of([given.value]), draft.options)
    if np.isfinite(days.latest[0]) and not days.is_ambiguous[0]:
        draft.assume("Set", "due_date", f"{text_of(given.value)} (orders with no date)")
        return days.latest[0], []
    text = f"The value set for due_date is {quote(given.value)}. Write a date with the year first, as in 2027-01-31."
    if given.place:
        draft.say(warning("field_not_used", f"Not used: {text}", subject="due_date"))
        return np.nan, []
    return np.nan, [Question(text)]


def _dated_orders(draft: Draft, reader: FieldReader, source: JoinedTable, on_order: Numbers) -> OpenOrders:
    """The orders that have a due date. Adds warnings to the draft for dates that are unreadable or ambiguous."""
    column = source.proposal.column("due_date")
    assert column
    origin = draft.origins["due_date"] = Origin(source, column.position)
    cells = source.proposal.cells(column.position)
    days = days_in(cells, draft.options)
    item, record = pairs_of(source)
    quantities = _quantities(source, reader, item, record, on_order)
    is_open = quantities > 0
    draft.assume("Column", "due_date", origin.header_label)
    is_unread = is_open & days.is_unread[record]
    if is_unread.any():
        text = (
            f"{origin.header_label} holds text that is not a date, such as {quote(cells[record[is_unread][0]])}, so "
            "that order counts as due in time. Write it as 2027-01-31."
        )
        draft.say(warning("bad_due_date", text, draft.mask_of(item[is_unread])))
    draft.say(
        warning(
            "ambiguous_due_date",
            f"{origin.header_label} could have the day or the month first (mdy), so the later date is taken.",
            draft.mask_of(item[is_open & days.is_ambiguous[record]]),
            Remedy("dates", value="dmy", when="If the day is first"),
        )
    )
    is_kept = is_open & ~np.isnan(days.latest[record])
    return OpenOrders(item[is_kept], quantities[is_kept], days.latest[record][is_kept])


def _quantities(source: JoinedTable, reader: FieldReader, item: Numbers, record: Numbers, on_order: Numbers) -> Numbers:
    """The units on order for each pair of `item` and `record`.

    If the table has no quantities of its own, an item's rows share its on_order evenly.
    """
    column, count = source.proposal.column("on_order"), len(on_order)
    if column is None or source.proposal.kind not in (Kind.MASTER, Kind.PERIODS_ACROSS):
        return on_order[item] / np.bincount(item, minlength=count)[item]
    return reader.parts_of(source, column, item, record, on_order)
