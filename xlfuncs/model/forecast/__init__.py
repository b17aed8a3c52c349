"""Demand forecasts for a whole list at once: level, trend and season, by the month, the week or the day.

`fit` sets freak periods aside (freaks.py), sums days into weeks (weeks.py), takes out the season (season.py), and
smooths what is left (smoothing.py). Times are in periods from the start of the history.

    origin   a time from which a forecast is made, using only the periods before it
    block    the periods that are forecast as one: a week of days, or else a single period
    index    a period's demand as a share of the usual, by its season and its day of the week
"""

from dataclasses import dataclass, replace

import numpy as np

from ...arrays import Bools, Floats, Indexes
from . import weeks
from .freaks import freak_periods
from .season import MOST_MONTHS, REGULAR_SHARE, Season, season_of
from .smoothing import Constants, States, constants_for, states_of, with_fading

# Leading zeros that would come by chance less often than this are the time before a launch.
_CHANCE = 0.01
# Nor is it a launch unless the item has sold in this share of the blocks since.
_SHARE_SINCE_A_LAUNCH = 0.25
# A rate is worked out through several tables of its own size, which for a long list of days would fill the memory.
_ITEMS_AT_ONCE = 1000


@dataclass(frozen=True)
class Forecaster:
    """What a history says of each item's demand. Tables are items by periods."""

    # The history that it rests on, with NaN before a launch, in a freak period, and where demand is unknown.
    demand: Floats
    freaks: Bools
    is_intermittent: Bools
    per_year: float
    # The periods that the season and the constants were fitted on. Only `continued` makes the history longer.
    fitted: int
    pattern: Floats
    season: Season
    constants: Constants
    states: States

    @property
    def periods(self) -> int:
        """How many periods the history has."""
        return self.demand.shape[1]

    @property
    def block(self) -> int:
        """How many periods a block has."""
        return self.pattern.shape[1]

    @property
    def level(self) -> Floats:
        """Each item's demand a period now, without its season."""
        return self.rate(np.array([[self.periods]]), np.full((1, 1), self.periods + 0.5))[:, 0]

    def ahead(self, count: int, skipped: int = 0) -> Floats:
        """The forecast of `count` periods, which begin `skipped` periods after the history."""
        first = self.periods + skipped
        origin, times = np.array([[self.periods]]), np.arange(first + 0.5, first + count, dtype=float)[None]
        forecast = self.index(first, count)
        for start in range(0, len(forecast), _ITEMS_AT_ONCE):
            rows = np.arange(start, min(start + _ITEMS_AT_ONCE, len(forecast)))
            forecast[rows] *= self.rate(origin, times, rows)
        return forecast

    def rate(self, origins: Indexes, times: Floats, rows: Indexes | None = None) -> Floats:
        """The demand a period at these times, without the index, as forecast from these origins.

        Each has a row for every item, or for each of `rows`, or one row for all.
        """
        before = -self.fitted % self.block
        blocks = np.clip((origins + before) // self.block, 0, self.states.level.shape[1] - 1)
        steps = np.maximum((times + before) / self.block - blocks + 0.5, 0)
        return self.states.rate(np.arange(len(self.demand)) if rows is None else rows, blocks, steps)

    def index(self, first: int, count: int) -> Floats:
        """The index of these periods. For one that was fitted on, it comes from the other years alone."""
        block, day = np.divmod(np.arange(first, first + count) - self.fitted, self.block)
        both = np.hstack([self.season.past, self.season.ahead])
        places = self.season.past.shape[1] + np.where(block < 0, block, block % self.season.ahead.shape[1])
        index = both[:, places]
        for each_day in range(self.block):
            index[:, day == each_day] *= self.pattern[:, [each_day]]
        return index

    def some(self, rows: Indexes | Bools) -> "Forecaster":
        """The forecaster of these items."""
        return replace(
            self,
            demand=self.demand[rows],
            freaks=self.freaks[rows],
            is_intermittent=self.is_intermittent[rows],
            pattern=self.pattern[rows],
            season=Season._make(each[rows] for each in self.season),
            constants=Constants._make(each[:, rows] for each in self.constants),
            states=States._make(each[rows] for each in self.states),
        )

    def continued(self, later: Floats) -> "Forecaster":
        """The same season and constants, with the level and trend carried on through some later periods."""
        demand = np.hstack([self.demand, later])
        means = weeks.block_means(weeks.in_blocks(demand, self.block, -self.fitted % self.block), self.pattern)
        states = states_of(*_without_season(means, self.season), self.constants, self.per_year / self.block)
        freaks = np.pad(self.freaks, ((0, 0), (0, later.shape[1])))
        return replace(self, demand=demand, freaks=freaks, states=states._replace(reach=self.states.reach))


def fit(demand: Floats, per_year: float) -> Forecaster:
    """The forecaster of a history: items by periods, oldest first, never negative, with NaN where it is unknown."""
    periods = demand.shape[1]
    block = weeks.block_length(per_year, periods)
    before, length = -periods % block, max(round(per_year / block), 1)
    demand = _from_launches(demand, block, length)
    blocks = weeks.in_blocks(demand, block, before)
    is_freak = _freaks(blocks, length)
    freaks = is_freak.reshape(len(blocks), -1)[:, before:]
    demand[freaks] = blocks[is_freak] = np.nan
    pattern = weeks.pattern_of(blocks)
    means = weeks.block_means(blocks, pattern)
    season = season_of(means, length)
    plain, trust = _without_season(means, season)
    is_intermittent = (means > 0).sum(axis=1) < REGULAR_SHARE * (~np.isnan(means)).sum(axis=1)
    constants = constants_for(plain, trust, is_intermittent, per_year / block)
    constants = with_fading(plain, trust, constants, is_intermittent, length)
    states = states_of(plain, trust, constants, per_year / block)
    return Forecaster(demand, freaks, is_intermittent, per_year, periods, pattern, season, constants, states)


def _from_launches(demand: Floats, block: int, length: int) -> Floats:
    """The history with NaN before each item's first sale, unless chance or a season explains the zeros before that."""
    sold, periods, year = demand > 0, demand.shape[1], block * length
    first, count = sold.argmax(axis=1), sold.sum(axis=1)
    is_early = np.arange(periods) < first[:, None]
    is_a_zero = is_early & ~np.isnan(demand)
    chance = (1 - count / (periods - first + 1)) ** is_a_zero.sum(axis=1)
    # One sale or two can fall anywhere.
    is_regular = (count > 2) & (count >= _SHARE_SINCE_A_LAUNCH * (periods - first) / block)
    # An item that sold next to nothing at the same time a year later was out of season.
    seen_again = is_a_zero[:, : max(periods - year, 0)]
    is_off_season = (first < year) & (4 * (seen_again & sold[:, year:]).sum(axis=1) < seen_again.sum(axis=1))
    return np.where(is_early & (is_regular & (chance < _CHANCE) & ~is_off_season)[:, None], np.nan, demand)


def _freaks(blocks: Floats, length: int) -> Bools:
    """In the shape of `blocks`: the largest period of each freak block."""
    known = np.nan_to_num(blocks)
    is_freak = freak_periods(np.where(np.isnan(blocks).all(axis=2), np.nan, known.sum(axis=2)), length)
    is_largest = np.arange(blocks.shape[2]) == known.argmax(axis=2)[:, :, None]
    return is_freak[:, :, None] & is_largest


def _without_season(means: Floats, season: Season) -> tuple[Floats, Floats]:
    """Each block's demand over its index, and how far to trust that. An off season says little about the level."""
    positions = (np.arange(means.shape[1]) - season.past.shape[1]) % season.ahead.shape[1]
    index = season.ahead[:, positions]
    trust = ~np.isnan(means) * np.minimum(index, 1)
    if season.ahead.shape[1] > MOST_MONTHS:
        # Weeks slip by a day or two each year, so the index is unsure in one where the season changes fast.
        around = np.stack([np.roll(season.ahead, step, axis=1) for step in (-1, 0, 1)])
        trust *= (around.min(axis=0) / around.max(axis=0))[:, positions]
    return np.nan_to_num(means) / index, trust
