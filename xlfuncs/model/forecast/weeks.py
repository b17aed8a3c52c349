"""A history by the day is forecast by the week, and each week is then spread over its days by the item's own pattern.

A block is the periods that are forecast as one: a week of days, or else a single period. `before` unknown periods go in
front of the history to fill its first block, and as many as are needed at the end.
"""

from typing import NamedTuple

import numpy as np

from ...arrays import Floats
from .sales import SalesTable

_WEEKS_A_YEAR = 52
_FEWEST_WEEKS = 3
_TINY = 1e-12


def block_length(per_year: float, periods: int) -> int:
    """The periods in a block. With 260 working days to a year, a week has 5."""
    length = round(per_year / _WEEKS_A_YEAR)
    return length if length > 2 and periods >= _FEWEST_WEEKS * length else 1


def block_totals(sales: SalesTable, length: int, before: int) -> Floats:
    """Items by blocks: the demand, or NaN if no period of the block is known."""
    known = _known(sales, length, before) @ np.ones(length)
    return np.where(known > 0, sales.sums((sales.periods + before) // length, known.shape[1], sales.amounts), np.nan)


class OwnPatterns(NamedTuple):
    """By item: each period of a block as a share of the block's mean, the variance of those, and its count of sales."""

    shares: Floats
    noise: Floats
    sales: Floats


def own_patterns(sales: SalesTable, length: int, before: int) -> OwnPatterns:
    """What each item's own history shows."""
    day, known = (sales.periods + before) % length, _known(sales, length, before)
    known, sold = np.ones(known.shape[1]) @ known, sales.sums(day, length, np.ones(len(day)))
    seen = np.maximum(known, 1)
    means = sales.sums(day, length, sales.amounts) / seen
    level = np.maximum(means.mean(axis=1, keepdims=True), _TINY)
    squares = sales.sums(day, length, (sales.amounts - means[sales.items, day]) ** 2) + (known - sold) * means**2
    return OwnPatterns(means / level, (squares / seen**2).mean(axis=1) / level[:, 0] ** 2, sold.sum(axis=1))


def pattern_of(patterns: OwnPatterns) -> Floats:
    """Each period of a block as a share of the block's mean. A noisy item's is drawn towards the list's."""
    own, noise, weights = patterns
    if own.shape[1] == 1:
        return np.ones((len(own), 1))
    of_the_list = weights @ own / weights.sum() if weights.any() else np.ones(own.shape[1])
    difference = ((own - of_the_list) ** 2).mean(axis=1)
    trust = np.clip(1 - noise / np.maximum(difference, _TINY), 0, 1) * (weights > 0)
    return of_the_list + trust[:, None] * (own - of_the_list)


def block_means(sales: SalesTable, pattern: Floats, before: int) -> Floats:
    """The demand a period in each block. It is unknown (NaN) if the known periods usually sell under half."""
    length = pattern.shape[1]
    known_share = (_known(sales, length, before) @ pattern[:, :, None])[:, :, 0]
    totals = sales.sums((sales.periods + before) // length, known_share.shape[1], sales.amounts)
    return np.where(known_share >= length / 2, totals / np.maximum(known_share, _TINY), np.nan)


def _known(sales: SalesTable, length: int, before: int) -> Floats:
    """Items by blocks by periods: 1 where demand is known, and otherwise 0."""
    blocks = -(-(before + sales.width) // length)
    known = np.zeros((len(sales), blocks * length))
    known[:, before : before + sales.width] = ~sales.is_unknown
    return known.reshape(len(sales), blocks, length)
