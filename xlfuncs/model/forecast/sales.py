"""A table of items by periods that keeps only its sales, since a history by the day is mostly empty."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from ...arrays import Bools, Floats, Indexes
from ..parts import entries_of


@dataclass(frozen=True)
class SalesTable:
    """Each cell is a sale, 0 or unknown. Its length is the number of items."""

    # One entry for each sale, by item and then by period.
    items: Indexes
    periods: Indexes
    amounts: Floats
    # `is_unknown`, with eight periods to a byte.
    unknown_bits: NDArray[np.uint8]
    width: int

    @classmethod
    def of(cls, items: Indexes, periods: Indexes, amounts: Floats, is_unknown: Bools) -> "SalesTable":
        """The table of these entries. Net returns are no demand, and a sale in an unknown period does not count."""
        kept = (amounts > 0) & ~is_unknown[items, periods]
        return cls(items[kept], periods[kept], amounts[kept], np.packbits(is_unknown, axis=1), is_unknown.shape[1])

    @classmethod
    def from_full(cls, demand: Floats) -> "SalesTable":
        """The same from a full table, with NaN where demand is unknown."""
        items, periods = np.nonzero(demand > 0)
        return cls.of(items, periods, demand[items, periods], np.isnan(demand))

    @classmethod
    def joined(cls, tables: Sequence["SalesTable"]) -> "SalesTable":
        """The items of these tables, one after another."""
        firsts = np.cumsum([0, *map(len, tables)])
        return cls(
            np.concatenate([table.items + first for table, first in zip(tables, firsts, strict=False)]),
            np.concatenate([table.periods for table in tables]),
            np.concatenate([table.amounts for table in tables]),
            np.concatenate([table.unknown_bits for table in tables]),
            tables[0].width,
        )

    def __len__(self) -> int:
        return len(self.unknown_bits)

    @property
    def is_unknown(self) -> Bools:
        """Items by periods."""
        return np.unpackbits(self.unknown_bits, axis=1, count=self.width).view(bool)

    @property
    def has_sale(self) -> Bools:
        """Items by periods."""
        table = np.zeros((len(self), self.width), bool)
        table[self.items, self.periods] = True
        return table

    def some(self, rows: Indexes) -> "SalesTable":
        """The table of these items."""
        places, entries = entries_of(self.items, rows)
        return SalesTable(places, self.periods[entries], self.amounts[entries], self.unknown_bits[rows], self.width)

    def with_unknown(self, is_unknown: Bools) -> "SalesTable":
        """The same, with these cells unknown too."""
        return SalesTable.of(self.items, self.periods, self.amounts, self.is_unknown | is_unknown)

    def followed_by(self, later: "SalesTable") -> "SalesTable":
        """The same items, with some later periods."""
        items, periods = np.r_[self.items, later.items], np.r_[self.periods, later.periods + self.width]
        order, is_unknown = np.argsort(items, kind="stable"), np.hstack([self.is_unknown, later.is_unknown])
        return SalesTable.of(items[order], periods[order], np.r_[self.amounts, later.amounts][order], is_unknown)

    def sold(self) -> Floats:
        """The full table, with 0 where demand is unknown."""
        table = np.zeros((len(self), self.width))
        table[self.items, self.periods] = self.amounts
        return table

    def sums(self, columns: Indexes, count: int, values: Floats) -> Floats:
        """Items by `count` columns, from a column and a value for each entry."""
        sums = np.bincount(self.items * count + columns, values, len(self) * count)
        return sums.astype(float, copy=False).reshape(len(self), count)
