"""How far each item's demand over a lead time has been from its forecast. Times are in periods.

The spread is measured on whole lead times, not on periods, so errors that cancel within one add nothing to it.

    window    the periods that a reorder point must cover
    cut       an earlier origin, from which a forecast is made as if it were today
    horizon   the periods for which a reorder point is meant to stand
    spread    the standard deviation of the forecast's error over a window, at the item's level of demand

Source: exponentially weighted means; the constants and corrections are this project's own.
"""

from typing import NamedTuple

import numpy as np

from ...arrays import Bools, Floats, Indexes
from ..forecast import Forecaster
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
_CELLS_AT_ONCE = 500_000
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
    """A history's windows, to set what was sold in them against what was forecast."""

    def __init__(self, forecaster: Forecaster, length: Floats) -> None:
        self.forecaster, self.length = forecaster, length
        self.sold = np.nan_to_num(forecaster.demand)
        self._sold, self._unknown = Flow(self.sold), Flow(np.isnan(forecaster.demand).astype(float))
        self._index = Flow(forecaster.index(0, forecaster.periods))

    def against_forecast(self, origins: Indexes, ends: Floats) -> tuple[Floats, Floats, Bools]:
        """For the windows that end at these times: the demand, its forecast from these origins, and which are known."""
        length = self.length[:, None]
        expected = self.forecaster.rate(origins, ends - length / 2) * self._index.over(self.length, ends)
        is_inside = (ends - length > -1e-9) & (ends < self.forecaster.periods + 1e-9)
        return self._sold.over(self.length, ends), expected, is_inside & (self._unknown.over(self.length, ends) < 1e-9)

    def season(self, ends: Floats) -> Floats:
        """The mean index of the windows that end at these times."""
        return self._index.over(self.length, ends) / self.length[:, None]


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
    step = max(_CELLS_AT_ONCE // forecaster.periods, 1)
    blocks = (np.arange(first, min(first + step, len(window))) for first in range(0, len(window), step))
    found = [_of_block(Windows(forecaster.some(rows), window[rows]), cuts, horizon) for rows in blocks]
    return Spreads(*map(np.concatenate, zip(*found, strict=True)))


def _of_block(windows: Windows, cuts: Indexes, horizon: float) -> Spreads:
    """`spreads_at` for a block of items that is small enough to work on at once."""
    forecaster, length = windows.forecaster, windows.length[:, None]
    ends = np.arange(1.0, forecaster.periods + 1)[None]
    origins = np.floor(ends - length - horizon * _STALENESS + 1e-9).astype(int)
    # The first windows have nothing before them to be forecast from. They are set against the first forecast there is.
    first = np.isnan(forecaster.demand).argmin(axis=1)[:, None] + _BLOCKS_BEFORE_A_FORECAST * forecaster.block
    sold, expected, is_known = windows.against_forecast(
        np.minimum(np.maximum(origins, first), forecaster.periods), ends
    )
    counts, season = is_known.astype(float), windows.season(ends)
    age = cuts - ends.T
    is_past = (age >= 0).astype(float)
    weights = is_past * 0.5 ** (np.abs(age) / max(_HALF_LIFE * periods_to_stand(forecaster.per_year), 2))

    def total(values: Floats) -> Floats:
        return (values * counts) @ weights

    weight = np.maximum(counts @ weights, _TINY)
    usual, variance = (
        total(sold) / np.maximum(total(season), _TINY),
        total(((sold - expected) / scaled(season)) ** 2) / weight,
    )
    level, sales = forecaster.rate(cuts[None], cuts[None].astype(float) + 0.5), (windows.sold > 0) @ is_past
    periods = np.maximum(~np.isnan(forecaster.demand) @ is_past, 1)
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


def _doubt(mean: Floats, sale: Floats, seen: Floats) -> Floats:
    """The variance added for having seen only so many windows, or months. Single units vary as Poisson's counts do."""
    share = np.clip(4 / seen**2 - 4 / _ENOUGH_WINDOWS**2, 0, 1)
    return share * np.maximum((_USUAL_SPREAD * mean) ** 2, mean * np.minimum(sale, 1))
