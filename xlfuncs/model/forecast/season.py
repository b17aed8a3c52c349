"""The season: each period's demand as a share of the usual, as far as that comes back from year to year.

Tables are items by periods, with NaN where demand is unknown.

    swing        a period's demand over the mean of the year around it, less 1
    position     a period's place in the year
    pair         two swings of one item that are a year apart
    likeness     the share of the swings' variance that comes back a year later
    index        1 plus the swing that is to be expected

An item's swings are split into the part that follows the whole list and a part of its own. Each is averaged by
position, and shrunk towards 0 as far as its noise warrants.

Source: classical ratios to a moving average, with shrinkage and constants that are this project's own.
"""

from typing import NamedTuple

import numpy as np

from ...arrays import Bools, Floats, Indexes
from ..parts import by_parts, parts_of

# A year's weight is this share of the next one's.
_YEAR_WEIGHT = 0.85
# An item's likeness is drawn towards that of the list, which counts for as much as this many pairs of its own.
_PAIRS_OF_THE_LIST = 6
# Until pairs show otherwise, this much of a swing that the whole list shares is taken to be a one-off.
_USUAL_SHOCK, _PAIRS_ASSUMED = 0.04, 2
# A likeness is cut by about this many of its standard errors, since some of many items will look seasonal by chance.
_DOUBT = 0.5
# The weight of the assumption that an item follows the list as the average item does.
_PULL_TO_THE_LIST = 4
# The correlation of one week with the next. It is above 0 in a season, and about -0.3 with a peak once a month.
_RHYTHM_BELOW = -0.15
# A year of more periods than this is one of weeks.
MOST_MONTHS = 13
# An item that sells in a smaller share of its periods is intermittent. It has a season of its own only if little of its
# swings fails to repeat: this much for each sale past the second, up to a limit.
REGULAR_SHARE, _UNREPEATED_A_SALE, _MOST_UNREPEATED = 0.75, 0.04, 0.35
_FEWEST_ITEMS_OF_A_LIST = 3
_LOWEST_INDEX = 0.02
_TINY = 1e-12


class Season(NamedTuple):
    """Each item's indices."""

    # By position, from the period after the history on.
    ahead: Floats
    # For the history's periods up to its last, from the other years alone. A forecast of one could not have known more.
    past: Floats


class ListSeason(NamedTuple):
    """What the whole list says of the season. With it, any item's season follows from that item's own history."""

    # The periods to a year.
    length: int
    # By period.
    swings: Floats
    # The share of the items' own swings that does not come back.
    unrepeated: float


def list_season_of(demand: Floats, length: int) -> ListSeason:
    """That of a history with `length` periods to a year."""
    if length < 2 or demand.shape[1] < length:
        return ListSeason(length, np.zeros(demand.shape[1]), 1)
    swings = by_parts(len(demand), demand.shape[1], lambda part: _swings(demand[part], length))
    shared = _swings_of_the_list(swings)
    unrepeated = all_pairs = float(_PAIRS_ASSUMED)
    for part in parts_of(*swings.shape):
        whole, noise, pairs = _noise(swings[part] - _following(swings[part], shared) * shared, length)
        unrepeated += float(np.minimum(noise / np.maximum(whole, _TINY), 2) @ pairs)
        all_pairs += pairs.sum()
    return ListSeason(length, shared, unrepeated / all_pairs)


def season_of(demand: Floats, of_the_list: ListSeason) -> Season:
    """The season of some of the list's items. It is 1 throughout for under a year of history."""
    (count, periods), (length, shared, unrepeated) = demand.shape, of_the_list
    if length < 2 or periods < length:
        return Season(np.ones((count, length)), np.ones((count, periods)))
    swings = _swings(demand, length)
    following = _following(swings, shared)
    list_ahead, list_past = _repeating(shared[None], length, _likeness_of_the_list(shared, length), is_shared=True)
    own = swings - following * shared
    likeness = _likeness_of_items(own, length, (demand > 0).sum(axis=1), unrepeated)
    own_ahead, own_past = np.zeros((count, length)), np.zeros((count, periods))
    # Most items of a long list have no season of their own.
    if (has_own := likeness != 0).any():
        own_ahead[has_own], own_past[has_own] = _repeating(own[has_own], length, likeness[has_own])
    ahead = np.maximum(1 + following * list_ahead + own_ahead, _LOWEST_INDEX)
    past = np.maximum(1 + following * list_past + own_past, _LOWEST_INDEX)
    scale = ahead.mean(axis=1, keepdims=True)
    return Season(ahead / scale, past / scale)


def _swings(demand: Floats, length: int) -> Floats:
    usual = _mean_of_the_year_around(demand, length)
    return np.where(usual > _TINY, demand / np.maximum(usual, _TINY) - 1, np.nan)


def _mean_of_the_year_around(demand: Floats, length: int) -> Floats:
    """NaN for an item with under a year of demand. Near either end it continues the nearest trend."""
    periods = demand.shape[1]
    is_known = ~np.isnan(demand)
    sums, seen = (np.pad(np.cumsum(each, axis=1), ((0, 0), (1, 0))) for each in (or_zero(demand), is_known))
    means = (sums[:, length:] - sums[:, :-length]) / np.maximum(seen[:, length:] - seen[:, :-length], 1)
    first, last = is_known.argmax(axis=1)[:, None], periods - length
    wanted = np.arange(periods) - (length - 1) / 2
    nearest = np.minimum(np.maximum(wanted, first), last)
    row_starts = np.arange(len(means))[:, None] * means.shape[1]

    def at(start: Floats) -> Floats:
        start = np.clip(start, 0, last)
        lower, upper = np.floor(start).astype(int), np.ceil(start).astype(int)
        return (means.take(lower + row_starts) + means.take(upper + row_starts)) / 2

    middle = at(nearest)
    span = np.clip(last - first, 0, length)
    at_start = (at(first + span) - at(first)) / length
    at_end = (means[:, -1:] - at(last - span)) / length
    slope = np.where(wanted < nearest, at_start, at_end)
    usual = np.clip(middle + slope * (wanted - nearest), middle / 2, middle * 2)
    return np.where(first <= last, usual, np.nan)


def _swings_of_the_list(swings: Floats) -> Floats:
    """By period, the mean swing of the items, less what so few items would show by chance."""
    variance = by_parts(len(swings), swings.shape[1], lambda part: _mean_square(swings[part]))
    if (variance > 0).sum() < _FEWEST_ITEMS_OF_A_LIST:
        return np.zeros(swings.shape[1])
    # A wild item counts for less than a calm one, but the calmest must not be all that is heard.
    weights = 1 / np.maximum(variance, np.median(variance[variance > 0])) ** 0.5
    parts = list(parts_of(*swings.shape))
    total = np.maximum(sum(weights[part] @ ~np.isnan(swings[part]) for part in parts), _TINY)
    mean = sum(weights[part] @ or_zero(swings[part]) for part in parts) / total
    by_chance = (sum(weights[part] ** 2 @ or_zero(swings[part] - mean) ** 2 for part in parts) / total**2).mean()
    return mean * np.clip(1 - 2 * by_chance / max((mean**2).mean(), _TINY), 0, 1)


def _mean_square(swings: Floats) -> Floats:
    return (or_zero(swings) ** 2).sum(axis=1) / np.maximum((~np.isnan(swings)).sum(axis=1), 1)


def or_zero(values: Floats) -> Floats:
    """With 0 for NaN. numpy's nan_to_num is several times slower."""
    return np.where(np.isnan(values), 0, values)


def _following(swings: Floats, shared: Floats) -> Floats:
    """How strongly each item follows the list's swings: a slope, drawn towards 1. It is a column."""
    is_known = ~np.isnan(swings)
    left = or_zero(swings - shared)
    noise = (left**2).sum(axis=1) / np.maximum(is_known.sum(axis=1), 1)
    slope = 1 + left @ shared / (is_known @ shared**2 + _PULL_TO_THE_LIST * noise + _TINY)
    return slope[:, None]


def _noise(swings: Floats, length: int) -> tuple[Floats, Floats, Indexes]:
    """By item: the swings' mean square, that of what does not repeat a year later, and how many pairs show this."""
    changes = swings[:, length:] - swings[:, : swings.shape[1] - length]
    seen, pairs = (~np.isnan(swings)).sum(axis=1), (~np.isnan(changes)).sum(axis=1)
    whole = np.nansum(swings**2, axis=1) / np.maximum(seen, 1)
    return whole, np.nansum(changes**2, axis=1) / np.maximum(2 * pairs, 1), pairs * (whole > _TINY)


def _likeness_of_the_list(shared: Floats, length: int) -> Floats:
    """A large swing that many items share is likely to come back, even before the history can show that it does."""
    whole, noise, pairs = _noise(shared[None], length)
    noise = (noise * pairs + _USUAL_SHOCK**2 * _PAIRS_ASSUMED) / (pairs + _PAIRS_ASSUMED)
    return np.clip(1 - noise / np.maximum(whole, _TINY), 0, 0.999) * ~_is_a_rhythm(shared[None], length)


def _likeness_of_items(swings: Floats, length: int, sales: Indexes, of_the_list: float) -> Floats:
    """Each item's own, drawn towards the list's."""
    whole, noise, pairs = _noise(swings, length)
    unrepeated = noise / np.maximum(whole, _TINY)
    # Ratios of variances are averaged as logarithms, which come out too low by about 1 / pairs.
    own = np.log(np.clip(unrepeated, 1e-4, 2)) + 1 / np.maximum(pairs, 1)
    weight = pairs + _PAIRS_OF_THE_LIST
    drawn = (own * pairs + np.log(min(of_the_list, 1)) * _PAIRS_OF_THE_LIST + _DOUBT * np.sqrt(pairs)) / weight
    # Two of a few scattered sales often fall a year apart by chance, so such an item's years must be nearly the same.
    is_scattered = sales < REGULAR_SHARE * (~np.isnan(swings)).sum(axis=1)
    repeats = (pairs >= length / 2) & (unrepeated < np.minimum(_UNREPEATED_A_SALE * (sales - 2), _MOST_UNREPEATED))
    is_chance = is_scattered & ~repeats
    return np.clip(1 - np.exp(drawn), 0, 0.999) * ~(is_chance | _is_a_rhythm(swings, length))


def _is_a_rhythm(swings: Floats, length: int) -> Bools:
    """The rows in which a high week is followed by a low one, as when demand peaks at each month's end.

    Such peaks come back each year too, but they are no season, since they drift from one week into the next.
    """
    if length <= MOST_MONTHS:
        return np.zeros(len(swings), bool)
    known = or_zero(swings)
    return (known[:, 1:] * known[:, :-1]).sum(axis=1) / ((known**2).sum(axis=1) + _TINY) < _RHYTHM_BELOW


def _repeating(swings: Floats, length: int, likeness: Floats, is_shared: bool = False) -> tuple[Floats, Floats]:
    """The part of the swings that comes back: for each position ahead, and for each period from its other years."""
    count, periods = swings.shape
    years = -(-periods // length)
    by_year = np.pad(swings, ((0, 0), (years * length - periods, 0)), constant_values=np.nan).reshape(count, years, -1)
    weights = ~np.isnan(by_year) * _YEAR_WEIGHT ** np.arange(years - 1.0, -1, -1)[:, None]
    weighted = weights * or_zero(by_year)
    sums = [each.sum(axis=1, keepdims=True) for each in (weighted, weights, weights**2)]

    def shrunk(total: Floats, weight: Floats, squares: Floats) -> Floats:
        seen, alike = weight**2 / np.maximum(squares, _TINY), likeness[:, None, None]
        return total / np.maximum(weight, _TINY) * seen * alike / np.maximum(1 + (seen - 1) * alike, _TINY)

    ahead = shrunk(*sums)
    others = shrunk(sums[0] - weighted, sums[1] - weights, sums[2] - weights**2)
    # A position that has been seen only once has no other year to go by, but it may have the other items.
    past = np.where(sums[1] - weights > _TINY, others, ahead if is_shared else 0)
    return ahead[:, 0], past.reshape(count, -1)[:, years * length - periods :]
