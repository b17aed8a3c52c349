"""Freak periods: one huge order among ordinary ones. Tables are items by periods, with NaN where demand is unknown.

A period is a freak if it is far above what its neighbours, the same time in other years and the item's typical sale
would explain. It is none if the item has several such periods, which makes it lumpy by nature, or if much of the list
rose with it.

Source: the thresholds are this project's own.
"""

import numpy as np

from ...arrays import Bools, Floats, Indexes
from ..parts import parts_of

# A freak is this many times the usual, and this many of the item's deviations above it on a scale of logarithms.
_TIMES_THE_USUAL, _DEVIATIONS = 2.5, 4.5
_FEWEST_SALES = 6
# Another peak is of the same kind if it is this many times the usual, and has this share of the freak's excess.
_PEAK, _SHARE_OF_THE_EXCESS = 1.8, 1 / 4
# Peaks of one kind that come more often than this are part of the item's demand.
_YEARS_TO_A_FREAK = 1.5
# A period is high for the whole list if this share of its items, and at least this many, have a peak in it.
_SHARE_OF_THE_LIST, _FEWEST_OF_THE_LIST = 0.2, 3


def freak_periods(demand: Floats, length: int) -> Bools:
    """The freak periods of a history with `length` periods to a year."""
    freaks, peaks = np.zeros(demand.shape, bool), np.zeros(demand.shape[1], int)
    for part in parts_of(*demand.shape):
        freaks[part], peaks_of_part = _freaks_alone(demand[part], length)
        peaks += peaks_of_part
    return freaks & (peaks < max(_SHARE_OF_THE_LIST * len(demand), _FEWEST_OF_THE_LIST))


def _freaks_alone(demand: Floats, length: int) -> tuple[Bools, Indexes]:
    """The freaks by each item's own history, and how many of the items have a peak in each period."""
    freaks, known = np.zeros(demand.shape, bool), np.nan_to_num(demand)
    sales = (known > 0).sum(axis=1)
    typical = _median(np.where(known > 0, known, np.nan), sales)
    rows = np.flatnonzero((sales >= _FEWEST_SALES) & (known.max(axis=1) > _PEAK * typical))
    if not len(rows):
        return freaks, np.zeros(demand.shape[1], int)
    known, typical = known[rows], typical[rows, None]
    usual = np.maximum(_explained(known, length), typical)
    ratio, excess = known / usual, known - usual
    least_ratio = np.maximum(
        np.exp(np.minimum(_DEVIATIONS * _deviation(known, typical[:, 0], length), 50)), _TIMES_THE_USUAL
    )
    is_freak, is_peak = ratio > least_ratio[:, None], ratio > _PEAK
    smallest = np.where(is_freak, excess, np.inf).min(axis=1, keepdims=True)
    is_of_a_kind = is_peak & (excess > _SHARE_OF_THE_EXCESS * smallest)
    of_a_kind = is_of_a_kind.sum(axis=1) - (is_freak[:, 1:] & is_freak[:, :-1]).sum(axis=1)
    is_rare = of_a_kind <= np.maximum((~np.isnan(demand[rows])).sum(axis=1) / length / _YEARS_TO_A_FREAK, 1)
    freaks[rows] = is_freak & is_rare[:, None]
    return freaks, is_peak.sum(axis=0)


def _explained(known: Floats, length: int) -> Floats:
    """For each period, the most that was sold in a period next to it, or at about its time in another year.

    One order may ship over two periods. With two years to show that such a pair is no season, its neighbours count.
    """
    padded = np.pad(known, ((0, 0), (1, 1)))
    explained = np.maximum(padded[:, :-2], padded[:, 2:])
    around = np.maximum(explained, known)
    if known.shape[1] >= 2 * length > 4:
        beside_a_pair = np.maximum(known[:, :-3], known[:, 3:])
        for of_the_pair in (slice(1, -2), slice(2, -1)):
            explained[:, of_the_pair] = np.minimum(explained[:, of_the_pair], beside_a_pair)
    for shift in range(length, known.shape[1] if length > 2 else 0, length):
        explained[:, shift:] = np.maximum(explained[:, shift:], around[:, :-shift])
        explained[:, :-shift] = np.maximum(explained[:, :-shift], around[:, shift:])
    return explained


def _deviation(known: Floats, typical: Floats, length: int) -> Floats:
    """How much the logarithm of an item's sales usually varies: about its typical sale, or from year to year."""
    logarithms = np.log(np.where(known > 0, known, np.nan))
    deviation = _typical_size(logarithms - np.log(typical)[:, None])
    if known.shape[1] > length:
        deviation = np.fmin(deviation, _typical_size(logarithms[:, length:] - logarithms[:, :-length]) / np.sqrt(2))
    # Small counts vary as Poisson's do, even where they have happened not to.
    is_counted = (known % 1 == 0).all(axis=1)
    return np.maximum(deviation, is_counted / (2 * np.sqrt(typical)))


def _typical_size(differences: Floats) -> Floats:
    """Their standard deviation, from the median so that a freak does not widen it. NaN from too few."""
    counts = (~np.isnan(differences)).sum(axis=1)
    return np.where(counts >= _FEWEST_SALES, _median(np.abs(differences), counts) / 0.6745, np.nan)


def _median(values: Floats, counts: Indexes) -> Floats:
    """Of each row's `counts` known values. numpy's nanmedian is many times slower."""
    ordered, rows = np.sort(values, axis=1), np.arange(len(values))
    return (ordered[rows, np.maximum(counts - 1, 0) // 2] + ordered[rows, counts // 2]) / 2
