"""The stock on hand that cannot be used: it is held, it has expired, or it will expire before its turn comes."""

from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np

from ..arrays import Floats, Indexes, indexes
from ..lists.apply.item_list import Batches, ItemList
from ..messages import Message, note, reading

# The demand of these items, each over its own number of days from today.
DemandWithin = Callable[[Indexes, Floats], Floats]


class Unusable(NamedTuple):
    """Units by item."""

    held: Floats
    expired: Floats
    expiring: Floats

    @property
    def total(self) -> Floats:
        """All that cannot be used."""
        return self.held + self.expired + self.expiring


def unusable_of(batches: Batches, reserved: Floats, today: int, demand_within: DemandWithin) -> Unusable:
    """What cannot be used, if the batch that expires first is always used first. Reserved units go today."""
    count = len(reserved)
    has_expired = ~batches.is_held & (batches.expiry < today)
    held, expired = (np.bincount(batches.items, batches.units * rows, count) for rows in (batches.is_held, has_expired))
    expiring = np.zeros(count)
    good = np.flatnonzero(~batches.is_held & (batches.expiry >= today))
    if len(good):
        good = good[np.lexsort((batches.expiry[good], batches.items[good]))]
        items, units = batches.items[good], batches.units[good]
        before = np.cumsum(units) - units
        up_to_each = before - before[np.searchsorted(items, items)] + units
        used = reserved[items] + demand_within(items, batches.expiry[good] + 1 - today)
        lost = np.nan_to_num(up_to_each - used)
        # A unit that is begun is used.
        np.maximum.at(expiring, items, np.where(up_to_each % 1 == 0, np.floor(lost + 1e-9), lost))
    return Unusable(held.astype(float), expired.astype(float), expiring)


def of_unusable_stock(items: ItemList, unusable: Unusable) -> Iterator[Message]:
    """One sentence for the list, and a note on each item."""
    causes = dict(zip(("is blocked", "has expired", "will expire before it is used"), unusable, strict=True))
    parts = [
        f"{cause} for {items.names_in_words(indexes(units > 0))}" for cause, units in causes.items() if units.any()
    ]
    if parts:
        yield reading("unusable_stock", f"Some stock does not count: it {'; it '.join(parts)}.")
    for cause, units in causes.items():
        for index in indexes(units > 0):
            yield note("unusable_stock", f"{units[index]:,.6g} of its stock {cause}, and does not count.", [index])
