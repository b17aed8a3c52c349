"""How far each item's demand over a lead time has been from its forecast. Times are in periods.

The spread is measured on whole lead times, not on periods, so errors that cancel within one add nothing to it.

    window    the periods that a reorder point must cover
    cut       an earlier origin, from which a forecast is made as if it were today
    horizon   the periods for which a reorder point is meant to stand
    spread    the standard deviation of the forecast's error over a window, at the item's level of demand

Source: exponentially weighted means; the constants and corrections are this project's own.
"""

from collections.abc import Iterator, Sequence
from functools import cached_property, lru_cache
from typing import NamedTuple

import numpy as np

from ...arrays import Bools, Floats, Indexes
from ..forecast import Forecaster
from ..parts import parts_of
from .windows import Flow

# The spread grows with this power of the demand: by 1 if errors were in proportion, and by 1/2 for Poisson's counts.
_SPREAD_POWER = 0.8
# An intermittent item's level falls with each quiet period, though its next sale will be as large as ever.
_POWER_OF_A_QUIET_SPELL = 0.3
# A period in which little is expected can still bring a surprise, so it counts as this share of the level at least.
_LEAST_SHARE = 0.5
# Nor does a level count as less than this share of the item's usual demand.
_LEAST_LEVEL = 0.1
# An error's weight halves in this many of the usual horizons.
_HALF_LIFE = 2
# A reorder point that stands for long rests on an older forecast. Errors are measured this share of the horizon late.
_STALENESS = 0.25
_BLOCKS_BEFORE_A_FORECAST = 3
# A few lead times can agree by luck. Until there are enough, some of this relative spread is added to theirs.
_USUAL_SPREAD, _ENOUGH_WINDOWS = 0.3, 12
_TINY = 1e-300


class Spreads(NamedTuple):
    """What was known of each item's demand at each cut. Every array is items by cuts."""

    # Units a period, without the season.
    level: Floats
    spread: Floats
    # How many periods had a sale, and how many windows had ended.
    sales: Floats
    windows: Floats

    def at(self, cut: int) -> "Spreads":
        """One number an item, for the cut with this index."""
        return Spreads(*(each[:, cut] for each in self))


class Windows:
    """A history's windows, to set what was sold in them against what was forecast. The forecaster is in full."""

    def __init__(self, forecaster: Forecaster, length: Floats) -> None:
        self.forecaster, self.length = forecaster, length
        self.sold, self.is_unknown = forecaster.sales.sold(), forecaster.sales.is_unknown
        self._sold, self._unknown = Flow(self.sold), Flow(self.is_unknown.astype(float))
        self._index = Flow(forecaster.index(0, forecaster.periods))

    def against_forecast(self, origins: Indexes, ends: Floats) -> tuple[Floats, Floats, Bools]:
        """For the windows that end at these times: the demand, its forecast from these origins, and which are known."""
        length = self.length[:, None]
        expected = self.forecaster.rate(origins, ends - length / 2) * self._index.over(self.length, ends)
        is_inside = (ends - length > -1e-9) & (ends < self.forecaster.periods + 1e-9)
        return self._sold.over(self.length, ends), expected, is_inside & (self._unknown.over(self.length, ends) < 1e-9)

    @cached_property
    def each(self) -> "_EachWindow":
        """The windows that end with each period."""
        is_inside = np.arange(1, self.forecaster.periods + 1) - self.length[:, None] > -1e-9
        counts = (is_inside & (self._unknown.over_each(self.length) < 1e-9)).astype(float)
        index = self._index.over_each(self.length)
        scale = counts / scaled(index / self.length[:, None])
        return _EachWindow(counts, self._sold.over_each(self.length) * counts, index * counts, scale)


class _EachWindow(NamedTuple):
    """Items by windows, with 0 for a window that is not known."""

    counts: Floats
    sold: Floats
    # The sum of its periods' indices, and what takes the season out of its error.
    indices: Floats
    scale: Floats


def windows_by_part(forecaster: Forecaster, window: Floats) -> Iterator[Windows]:
    """The windows of each part of the list in turn."""
    # Smoothing steps through the blocks one by one, so it takes more items at once than tables by the day can.
    for rows in parts_of(len(window), forecaster.blocks):
        in_full = forecaster.some(rows).in_full()
        for part in parts_of(len(rows), forecaster.periods):
            yield Windows(in_full.some(part), window[rows[part]])


def periods_to_stand(per_year: float) -> int:
    """The usual horizon: a year of months, or a quarter of weeks or days."""
    return max(round(per_year if per_year < 20 else per_year / 4), 1)


def share_of_the_usual(horizon: float, per_year: float) -> float:
    """A horizon as a share of the usual one, up to 1."""
    return min(horizon / periods_to_stand(per_year), 1)


def window_lengths(lead: Floats, periods: Indexes) -> Floats:
    """Each item's window: its lead time, but at least one period, and at most a third of its `periods` of history."""
    longest = np.maximum(periods // 3, 1)
    # Whole weeks, in case the periods are days.
    longest = np.where(longest >= 7, longest // 7 * 7, longest)
    return np.clip(lead, 1, longest)


def scaled(share_of_level: Floats) -> Floats:
    """What the spread is multiplied by where this share of the item's level is expected."""
    return np.maximum(share_of_level, _LEAST_SHARE) ** _SPREAD_POWER


def spreads_at(forecaster: Forecaster, window: Floats, cuts: Indexes, horizon: float) -> Spreads:
    """The spreads at each cut, from the errors before it alone."""
    return spreads_for_each(forecaster, window, cuts, [horizon])[0]


def spreads_for_each(forecaster: Forecaster, window: Floats, cuts: Indexes, horizons: Sequence[float]) -> list[Spreads]:
    """The same for several horizons, which share most of the work."""
    found = [[spreads_of(windows, cuts, each) for each in horizons] for windows in windows_by_part(forecaster, window)]
    return [Spreads(*map(np.concatenate, zip(*parts, strict=True))) for parts in zip(*found, strict=True)]


def spreads_of(windows: Windows, cuts: Indexes, horizon: float) -> Spreads:
    """`spreads_at` for one part of the list."""
    forecaster, length = windows.forecaster, windows.length[:, None]
    counts, sold, index, scale = windows.each
    ends = np.arange(1, forecaster.periods + 1)[None]
    origins = ends + np.floor(1e-9 - length - horizon * _STALENESS).astype(int)
    # The first windows have nothing before them to be forecast from. They are set against the first forecast there is.
    first = windows.is_unknown.argmin(axis=1)[:, None] + _BLOCKS_BEFORE_A_FORECAST * forecaster.block
    expected = forecaster.rate(np.minimum(np.maximum(origins, first), forecaster.periods), ends - length / 2) * index
    is_past, weights = _by_age(forecaster.periods, tuple(cuts.tolist()), forecaster.per_year)
    weight = np.maximum(counts @ weights, _TINY)
    usual = sold @ weights / np.maximum(index @ weights / length, _TINY)
    variance = ((sold - expected) * scale) ** 2 @ weights / weight
    level, sales = forecaster.rate(cuts[None], cuts[None].astype(float) + 0.5), (windows.sold > 0) @ is_past
    periods = np.maximum(~windows.is_unknown @ is_past, 1)
    seen = np.maximum(periods / length, np.minimum(periods, periods * 12 / forecaster.per_year))
    usual = np.where(usual > 0, usual, level * length)
    # Windows overlap, so fewer are independent than there are. And the first forecasts had seen their own periods.
    independent = np.maximum(weight**2 / np.maximum(counts @ weights**2, _TINY) / length, 1)
    variance = variance * (1 + 1 / independent) + _doubt(usual, windows.sold @ is_past / np.maximum(sales, 1), seen)
    level = np.maximum(level, _LEAST_LEVEL * usual / length)
    growth = level * length / np.maximum(usual, _TINY)
    # One sale lifts an intermittent item's level. That says little of the next few weeks, but may be the start of more.
    after_a_sale = _SPREAD_POWER * share_of_the_usual(horizon, forecaster.per_year)
    power = np.where(growth > 1, after_a_sale, _POWER_OF_A_QUIET_SPELL)
    spread = np.sqrt(variance) * growth ** np.where(forecaster.is_intermittent[:, None], power, _SPREAD_POWER)
    return Spreads(level, spread, sales, counts @ is_past)


@lru_cache(maxsize=2)
def _by_age(periods: int, cuts: tuple[int, ...], per_year: float) -> tuple[Floats, Floats]:
    """Windows by cuts: 1 if the window had ended, and its weight. Every part of a list asks for the same."""
    age = np.array(cuts) - np.arange(1, periods + 1)[:, None]
    is_past = (age >= 0).astype(float)
    return is_past, is_past * 0.5 ** (np.abs(age) / max(_HALF_LIFE * periods_to_stand(per_year), 2))


def _doubt(mean: Floats, sale: Floats, seen: Floats) -> Floats:
    """The variance added for having seen only so many windows, or months. Single units vary as Poisson's counts do."""
    share = np.clip(4 / seen**2 - 4 / _ENOUGH_WINDOWS**2, 0, 1)
    return share * np.maximum((_USUAL_SPREAD * mean) ** 2, mean * np.minimum(sale, 1))
