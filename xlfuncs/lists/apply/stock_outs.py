"""The periods in which an item sold little or nothing because it was out of stock, as a ledger's balance shows."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ...arrays import Bools, Floats, Indexes
from ...model.parts import entries_of, parts_of
from ..headers.meaning import looks_like_a_price
from ..headers.row_kinds import names_money
from ..headers.vocabulary import BALANCES
from ..headers.words import word_set, words_of
from ..propose.proposal import JoinedTable
from .demand import DemandByPeriod
from .draft import Draft
from .record_groups import pairs_of

_BALANCES = word_set(BALANCES)
# Balances from before the row's movement, or that are not the stock itself.
_OTHER_BALANCES = word_set("opening start beginning before previous initial anfangsbestand safety min max order")
# A period in which the stock ended, or came back, was cut short if it sold less than this share of a usual one.
_CUT_SHORT = 0.75
# An item that runs out after more than this share of its sales is bought to order, and its quiet periods are real.
_MOST_SPELLS = 0.25


class _Balances(NamedTuple):
    """The balance after each row that counts as demand, by item and then from the earliest row."""

    items: Indexes
    periods: Indexes
    units: Floats

    def closing(self, rows: Indexes, count: int) -> Floats:
        """These items by `count` periods: the last balance, or NaN in a period with none."""
        closing, (places, entries) = np.full((len(rows), count), np.nan), entries_of(self.items, rows)
        # Of several rows of one item and period, the last that is assigned stays.
        closing[places, self.periods[entries]] = self.units[entries]
        return closing


def with_stock_outs(demand: DemandByPeriod, draft: Draft) -> DemandByPeriod:
    """The same demand, with its `out_of_stock` if a ledger has a column of balances."""
    for source in draft.sources:
        if (position := _balance_at(source)) is not None:
            out = _out_of_stock(demand, _balances(source, position))
            if out.any():
                draft.assume("Column", "balance", f"{source.table.header_label(position)}; it shows when stock ran out")
                return replace(demand, out_of_stock=out)
    return demand


def _balance_at(source: JoinedTable) -> int | None:
    proposal, table = source.proposal, source.table
    if not proposal.is_history or proposal.period_of is None:
        return None
    on_hand = [column.position for column in proposal.columns if column.target == "on_hand"]
    for position in [*on_hand, *proposal.unknown_positions, *proposal.set_aside]:
        header = table.plain_headers[position]
        is_another = (
            not _OTHER_BALANCES.isdisjoint(words_of(header)) or looks_like_a_price(header) or names_money(header)
        )
        if not _BALANCES.isdisjoint(words_of(header)) and not is_another and table.holds_numbers(position):
            return position
    return None


def _balances(source: JoinedTable, position: int) -> _Balances:
    item, record = pairs_of(source)
    all_periods = np.asarray(source.proposal.period_of)[:, 0]
    period, balance = all_periods[record], source.proposal.cells(position).numbers[record]
    steps = np.diff(period)[np.diff(item) == 0]
    is_newest_first = (steps < 0).sum() > (steps > 0).sum()
    order = np.lexsort((-record if is_newest_first else record, item))
    order = order[((period >= 0) & ~np.isnan(balance))[order]]
    return _Balances(item[order], period[order], balance[order])


def _out_of_stock(demand: DemandByPeriod, balances: _Balances) -> Bools:
    """Items by periods."""
    count, rows = len(demand.labels), np.unique(balances.items[balances.units <= 0])
    out = np.zeros((len(demand.listed), count), bool)
    for part in parts_of(len(rows), count):
        out[rows[part]] = _empty_periods(
            demand.table_of(rows[part]), balances.closing(rows[part], count), demand.per_year
        )
    return out


def _empty_periods(sold: Floats, closing: Floats, per_year: float) -> Bools:
    """An item is out from a balance of 0 until its next sale or balance, unless that is how it is always kept."""
    periods = np.arange(closing.shape[1])
    last_row = np.maximum.accumulate(np.where(np.isnan(closing), 0, periods), axis=1)
    ends_empty = np.take_along_axis(closing, last_row, axis=1) <= 0
    begins_empty = np.pad(ends_empty[:, :-1], ((0, 0), (1, 0)))
    sales = np.maximum((sold > 0).sum(axis=1), 1)
    usual = np.maximum(sold, 0).sum(axis=1) / sales
    out = (ends_empty | begins_empty) & (sold < _CUT_SHORT * usual[:, None]) & (np.cumsum(sold > 0, axis=1) > 0)
    # An item that has had no stock for a year has been dropped, and is not waiting for any.
    at_the_end = np.minimum.accumulate(out[:, ::-1], axis=1)[:, ::-1]
    out &= ~(at_the_end & (at_the_end.sum(axis=1) >= per_year)[:, None])
    spells = (ends_empty & ~begins_empty).sum(axis=1) + (ends_empty & begins_empty & (sold > 0)).sum(axis=1)
    return (
        out & (spells <= np.maximum(_MOST_SPELLS * sales, 1))[:, None] & (2 * out.sum(axis=1) < len(periods))[:, None]
    )
