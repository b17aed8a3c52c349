"""Each item's demand in each period."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ...arrays import Bools, Floats, Indexes
from ...model.figures import CALENDAR_DAYS
from ...model.life.silence import MonthlySales, chance_of_none
from ...model.parts import entries_of

# A run of zeros that would come by chance less often than this is taken to have a cause.
_CHANCE = 0.01
# A new item's demand is averaged over at least a fortnight.
_SHORTEST_SPAN_YEARS = 1 / 26
_MONTHS = 12


class Sales(NamedTuple):
    """By item: its first and last period with a sale, and how many periods have one."""

    first: Indexes
    last: Indexes
    periods: Indexes


class Issues(NamedTuple):
    """By entry of some demand by period, the parts that may have gone into other items. See `headers/uses.py`."""

    consumed: Floats
    either: Floats
    # The periods that the ledgers cover.
    span: range


class Recorded(NamedTuple):
    """The demand as a list with a bill gives it, before its components' consumption is taken off."""

    yearly: Floats
    history: "DemandByPeriod | None"
    # The components whose history has their consumption in it, and those for which that is far from the bill's need.
    is_consumed: Bools
    differs_from_bill: Bools


def summed_entries(items: Indexes, periods: Indexes, amounts: Floats, count: int) -> tuple[Indexes, Indexes, Floats]:
    """The same three arrays with one entry for each item and period, in that order. There are `count` periods."""
    keys, slots = np.unique(items * count + periods, return_inverse=True)
    return keys // count, keys % count, np.bincount(slots, amounts, len(keys)).astype(float)


@dataclass(frozen=True)
class DemandByPeriod:
    """Each item's demand in each period, as a sparse table.

    Only the periods that are listed are kept, since a history by the day is mostly empty. The rest are 0.
    """

    labels: list[str]
    # The name of a period's length, and how many make a year.
    unit: str
    per_year: float
    # One entry for each item and period, in that order.
    items: Indexes
    periods: Indexes
    amounts: Floats
    # The items that have a row of periods, be it blank.
    listed: Bools
    # The period from which each item is counted: 0, unless it was launched later.
    starts: Indexes
    # The period from which each item's demand is unknown: none, unless a forecast leaves the item out.
    ends: Indexes
    # The ordinal of each period's first day, and then of the day after the last. Empty if they have no year.
    edges: Sequence[int] = ()
    # Items by periods, where a ledger's balance shows that there was nothing to sell. None if it never does.
    out_of_stock: Bools | None = None

    @property
    def yearly(self) -> Floats:
        """Each item's demand a year, averaged over the periods from its start to its end."""
        is_known = self.periods < self.ends[self.items]
        return self._sums(self.amounts * is_known) * self.per_year / self._counts

    @property
    def deviation(self) -> Floats:
        """The sample standard deviation of a period's demand, scaled to a year's. NaN from a single period."""
        count, mean = self._counts, self.yearly / self.per_year
        counts = (self.periods >= self.starts[self.items]) & (self.periods < self.ends[self.items])
        squares = self._sums((self.amounts - mean[self.items]) ** 2 * counts) + (count - self._sums(counts)) * mean**2
        return np.sqrt(squares / np.where(count > 1, count - 1, np.nan) * self.per_year)

    @property
    def _counts(self) -> Indexes:
        return np.maximum(self.ends - self.starts, 1)

    @cached_property
    def sales(self) -> Sales:
        """For each item, the first and last periods with a sale, and how many have one."""
        sold = self.amounts > 0
        items, periods = self.items[sold], self.periods[sold]
        first, last = np.zeros((2, len(self.listed)), int)
        first[items[::-1]], last[items] = periods[::-1], periods
        return Sales(first, last, np.bincount(items, minlength=len(self.listed)))

    @cached_property
    def by_month(self) -> MonthlySales:
        """Whether each item sold in each month. Sales come in clusters, so single days would overstate the evidence."""
        months, is_sale = self.month_of_each, self.amounts > 0
        sold = np.zeros((len(self.listed), months[-1] + 1), bool)
        sold[self.items[is_sale], months[self.periods[is_sale]]] = True
        return MonthlySales(sold & self.listed[:, None], min(max(round(self.per_year), 1), _MONTHS))

    @property
    def month_of_each(self) -> Indexes:
        """For each period its month, from 0. Months are counted back from the end, so that the last one is whole."""
        periods = np.arange(len(self.labels))
        if self.per_year <= _MONTHS:
            return periods
        if self.edges:
            years_back = (self.edges[-1] - np.array(self.edges[1:])) / CALENDAR_DAYS
        else:
            years_back = periods[::-1] / self.per_year
        months_back = np.floor(years_back * _MONTHS + 1e-9).astype(int)
        return months_back[0] - months_back

    def end_of_month(self, month: int) -> str:
        """The name of the last period in this month of `by_month`."""
        return self.labels[int(np.searchsorted(self.month_of_each, month, side="right")) - 1]

    @property
    def began_late(self) -> Bools:
        """The items whose first sale follows more zeros than chance would give."""
        wait, count = self.sales.first, self.sales.periods
        active = self.ends - wait
        # One sale or two can fall anywhere.
        is_regular = (count > 2) | ((count == 2) & (active == 2))
        return is_regular & (chance_of_none(active, count, wait) < _CHANCE)

    def from_launches(self) -> "DemandByPeriod":
        """A copy in which each item that began over a year late is counted from its first sale.

        A shorter wait could be the item's off season.
        """
        is_new = self.began_late & (self.sales.first > self.per_year)
        # A few days' sales, scaled up to a year, would mostly be the first orders that fill the shelves.
        latest = self.ends - math.ceil(self.per_year * _SHORTEST_SPAN_YEARS)
        return replace(self, starts=np.where(is_new, np.minimum(self.sales.first, latest), 0))

    def part(self, start: int, stop: int) -> "DemandByPeriod":
        """Only the periods from `start` up to `stop`, which is left out. Items launched later start at the last."""
        if (start, stop) == (0, len(self.labels)):
            return self
        kept = (self.periods >= start) & (self.periods < stop)
        return replace(
            self,
            labels=self.labels[start:stop],
            items=self.items[kept],
            periods=self.periods[kept] - start,
            amounts=self.amounts[kept],
            starts=np.clip(self.starts - start, 0, stop - start - 1),
            ends=np.clip(self.ends - start, 0, stop - start),
            edges=self.edges[start : stop + 1],
            out_of_stock=None if self.out_of_stock is None else self.out_of_stock[:, start:stop],
        )

    def in_blocks(self, length: int) -> "DemandByPeriod":
        """A copy with each `length` periods summed into one. Periods left over at the end are dropped."""
        count = len(self.labels) // length
        kept = self.periods < count * length
        entries = summed_entries(self.items[kept], self.periods[kept] // length, self.amounts[kept], count)
        labels, starts = self.labels[: count * length : length], np.minimum(self.starts // length, count - 1)
        return DemandByPeriod(
            labels, "period", self.per_year / length, *entries, self.listed, starts, self.ends // length
        )

    def table(self) -> Floats:
        """The demand as a full array, with a row for each item and a column for each period."""
        table = np.zeros((len(self.listed), len(self.labels)))
        table[self.items, self.periods] = self.amounts
        return table

    def table_of(self, rows: Indexes) -> Floats:
        """These rows of `table`, without the memory that the whole of it takes."""
        table, (places, entries) = np.zeros((len(rows), len(self.labels))), entries_of(self.items, rows)
        table[places, self.periods[entries]] = self.amounts[entries]
        return table

    def _sums(self, weights: Floats | Bools) -> Floats:
        return np.bincount(self.items, weights, len(self.listed)).astype(float)
