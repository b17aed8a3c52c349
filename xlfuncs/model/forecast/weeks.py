"""A history by the day is forecast by the week, and each week is then spread over its days by the item's own pattern.

Tables are items by periods, with NaN where demand is unknown. A block is the periods that are forecast as one: a week
of days, or else a single period.
"""

import numpy as np

from ...arrays import Floats

_WEEKS_A_YEAR = 52
_FEWEST_WEEKS = 3
_TINY = 1e-12


def block_length(per_year: float, periods: int) -> int:
    """The periods in a block. With 260 working days to a year, a week has 5."""
    length = round(per_year / _WEEKS_A_YEAR)
    return length if length > 2 and periods >= _FEWEST_WEEKS * length else 1


def in_blocks(demand: Floats, length: int, before: int) -> Floats:
    """Items by blocks by periods. `before` unknown periods go in front, and as many as are needed at the end."""
    after = -(before + demand.shape[1]) % length
    return np.pad(demand, ((0, 0), (before, after)), constant_values=np.nan).reshape(len(demand), -1, length)


def pattern_of(blocks: Floats) -> Floats:
    """Each period of a block as a share of the block's mean. A noisy item's is drawn towards the list's."""
    if blocks.shape[2] == 1:
        return np.ones((len(blocks), 1))
    seen = np.maximum((~np.isnan(blocks)).sum(axis=1), 1)
    means = np.nansum(blocks, axis=1) / seen
    level = np.maximum(means.mean(axis=1, keepdims=True), _TINY)
    own, weights = means / level, (blocks > 0).sum(axis=(1, 2))
    of_the_list = weights @ own / weights.sum() if weights.any() else np.ones(blocks.shape[2])
    noise = (np.nansum((blocks - means[:, None]) ** 2, axis=1) / seen**2).mean(axis=1) / level[:, 0] ** 2
    difference = ((own - of_the_list) ** 2).mean(axis=1)
    trust = np.clip(1 - noise / np.maximum(difference, _TINY), 0, 1) * (weights > 0)
    return of_the_list + trust[:, None] * (own - of_the_list)


def block_means(blocks: Floats, pattern: Floats) -> Floats:
    """The demand a period in each block. It is unknown if the known periods usually sell under half."""
    known_share = (~np.isnan(blocks) * pattern[:, None]).sum(axis=2)
    is_known = known_share >= blocks.shape[2] / 2
    return np.where(is_known, np.nansum(blocks, axis=2) / np.maximum(known_share, _TINY), np.nan)
