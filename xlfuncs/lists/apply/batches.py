"""The parts of the stock on hand that are held back, or that have a date of expiry."""

import numpy as np

from ...arrays import Floats
from ...cellvalues import quote
from ...messages import warning
from ...remedies import Remedy
from ..headers.fields import EXPIRY_DATE
from ..headers.states import State, is_free_stock
from ..propose.join import items_named, names_with_no_row_left
from ..propose.proposal import JoinedTable
from ..propose.states import is_selected_by_state, marked, rows_of
from .days import days_in
from .draft import Draft
from .field_values import FieldReader
from .item_list import Batches
from .places import Origin
from .record_groups import pairs_of

# As the date of expiry of stock that is only marked as expired.
_LONG_AGO = 1.0


def read_batches(draft: Draft, reader: FieldReader) -> None:
    """Sets `draft.batches`. An item's batches never come to more than its on_hand."""
    origin = draft.origins.get("on_hand")
    if origin is None or origin.source.proposal.is_history:
        return
    _count_emptied_items(draft, origin.source)
    by_row, blocked = _by_row(draft, reader, origin), np.nan_to_num(draft.values["blocked_stock"])
    if blocked.any() and is_free_stock(origin.header):
        draft.values["on_hand"] += blocked
    on_hand = np.maximum(draft.values["on_hand"], 0)
    held_by_row = np.bincount(by_row.items, by_row.units * by_row.is_held, len(draft))
    # A row that is marked as blocked may give its units as blocked too.
    blocked = np.maximum(np.minimum(blocked, on_hand) - held_by_row, 0)
    rows = np.flatnonzero(blocked)
    by_column = Batches(rows, blocked[rows], np.full(len(rows), np.nan), np.ones(len(rows), bool))
    draft.batches = Batches._make(np.concatenate(parts) for parts in zip(by_column, by_row, strict=True))


def _count_emptied_items(draft: Draft, source: JoinedTable) -> None:
    """An item whose every batch a setting leaves out has a stock of 0, and not one that is unknown."""
    if is_selected_by_state(source.proposal):
        emptied = items_named(draft.names, names_with_no_row_left(source, source.proposal.rows.asked_out))
        draft.given["on_hand"][emptied] = True


def _by_row(draft: Draft, reader: FieldReader, origin: Origin) -> Batches:
    """A batch for each row of the stock's table that is held or has a date."""
    source, proposal = origin.source, origin.source.proposal
    is_held = rows_of(marked(proposal, State.HELD), proposal)
    expiry = np.where(rows_of(marked(proposal, State.EXPIRED), proposal), _LONG_AGO, _expiry_dates(draft, source))
    if not is_held.any() and np.isnan(expiry).all():
        return Batches.none()
    column = next(column for column in proposal.columns if column.position == origin.position)
    item, record = pairs_of(source)
    units = reader.parts_of(source, column, item, record, draft.values["on_hand"])
    is_kept = (units > 0) & (is_held | ~np.isnan(expiry))[record]
    return Batches(item[is_kept], units[is_kept], expiry[record][is_kept], is_held[record][is_kept])


def _expiry_dates(draft: Draft, source: JoinedTable) -> Floats:
    """By record, the last day on which it may be used, or NaN."""
    column = source.proposal.column(EXPIRY_DATE)
    if column is None:
        return np.full(len(source.proposal.records), np.nan)
    cells, header_label = source.proposal.cells(column.position), source.table.header_label(column.position)
    days, (item, record) = days_in(cells, draft.options), pairs_of(source)
    if days.is_unread.any():
        text = (
            f"{header_label} holds text that is not a date, such as {quote(cells[int(days.is_unread.argmax())])}, so "
            "that stock counts as good. Write it as 2027-01-31."
        )
        draft.say(warning("bad_expiry_date", text, draft.mask_of(item[days.is_unread[record]])))
    text = f"{header_label} could have the day or the month first (mdy), so the earlier date is taken."
    remedy = Remedy("dates", value="dmy", when="If the day is first")
    draft.say(warning("ambiguous_expiry_date", text, draft.mask_of(item[days.is_ambiguous[record]]), remedy))
    return days.earliest
