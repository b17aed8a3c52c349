"""Demand forecasts for a whole list at once: level, trend and season, by the month, the week or the day.

`fit` sets freak periods aside (freaks.py), sums days into weeks (weeks.py), takes out the season (season.py), and
smooths what is left (smoothing.py). Times are in periods from the start of the history.

    origin   a time from which a forecast is made, using only the periods before it
    block    the periods that are forecast as one: a week of days, or else a single period
    index    a period's demand as a share of the usual, by its season and its day of the week
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from ...arrays import Bools, Floats, Indexes
from ..parts import by_parts, parts_of
from . import weeks
from .freaks import freak_periods
from .sales import SalesTable
from .season import MOST_MONTHS, REGULAR_SHARE, ListSeason, Season, list_season_of, or_zero, season_of
from .smoothing import Constants, States, constants_for, left_after_fading, sales_against_levels, states_of

# Leading zeros that would come by chance less often than this are the time before a launch.
_CHANCE = 0.01
# Nor is it a launch unless the item has sold in this share of the blocks since.
_SHARE_SINCE_A_LAUNCH = 0.25


@dataclass(frozen=True)
class Forecaster:
    """What a history says of each item's demand.

    As fitted, it can only look ahead. The season and the level of every past block would fill the memory for a long
    list, so `in_full` works them out again for a part of it.
    """

    # The history that it rests on, unknown also before a launch and in a freak period.
    sales: SalesTable
    # The sales that were set aside as freaks.
    freaks: SalesTable
    is_intermittent: Bools
    per_year: float
    # The periods that the season and the constants were fitted on. Only `continued` makes the history longer.
    fitted: int
    pattern: Floats
    list_season: ListSeason
    season: Season
    constants: Constants
    states: States

    @property
    def periods(self) -> int:
        """How many periods the history has."""
        return self.sales.width

    @property
    def block(self) -> int:
        """How many periods a block has."""
        return self.pattern.shape[1]

    @property
    def blocks(self) -> int:
        """How many blocks the history has."""
        return -(-(self.periods + self._before) // self.block)

    @property
    def _before(self) -> int:
        return -self.fitted % self.block

    @property
    def level(self) -> Floats:
        """Each item's demand a period now, without its season."""
        return self.rate(np.array([[self.periods]]), np.full((1, 1), self.periods + 0.5))[:, 0]

    def ahead(self, count: int, skipped: int = 0, rows: Indexes | None = None) -> Floats:
        """The forecast of `count` periods, which begin `skipped` periods after the history, for all items or some."""
        first, chosen = self.periods + skipped, np.arange(len(self.sales)) if rows is None else rows
        origin, times = np.array([[self.periods]]), np.arange(first + 0.5, first + count, dtype=float)[None]
        return by_parts(
            len(chosen),
            count,
            lambda part: self.index(first, count, chosen[part]) * self.rate(origin, times, chosen[part]),
        )

    def rate(self, origins: Indexes, times: Floats, rows: Indexes | None = None) -> Floats:
        """The demand a period at these times, without the index, as forecast from these origins.

        Each has a row for every item, or for each of `rows`, or one row for all.
        """
        blocks = np.clip((origins + self._before) // self.block, 0, self.blocks)
        steps = np.maximum((times + self._before) / self.block - blocks + 0.5, 0)
        columns = blocks - (self.blocks + 1 - self.states.level.shape[1])
        assert columns.min(initial=0) == 0, "An earlier origin needs the forecaster in full."
        return self.states.rate(np.arange(len(self.sales)) if rows is None else rows, columns, steps)

    def index(self, first: int, count: int, rows: Indexes | slice = slice(None)) -> Floats:
        """The index of these periods. For one that was fitted on, it comes from the other years alone."""
        block, day = np.divmod(np.arange(first, first + count) - self.fitted, self.block)
        both = np.hstack([self.season.past[rows], self.season.ahead[rows]])
        places = self.season.past.shape[1] + np.where(block < 0, block, block % self.season.ahead.shape[1])
        assert places.min(initial=0) == 0, "An earlier period needs the forecaster in full."
        return both.take(places, axis=1) * self.pattern[rows].take(day, axis=1)

    def some(self, rows: Indexes) -> "Forecaster":
        """The forecaster of these items."""
        if np.array_equal(rows, np.arange(len(self.sales))):
            return self
        return replace(
            self,
            sales=self.sales.some(rows),
            freaks=self.freaks.some(rows),
            is_intermittent=self.is_intermittent[rows],
            pattern=self.pattern[rows],
            season=Season._make(each[rows] for each in self.season),
            constants=Constants._make(each[:, rows] for each in self.constants),
            states=States._make(each[rows] for each in self.states),
        )

    def in_full(self) -> "Forecaster":
        """The same, with the season and the states of every block of the history that it was fitted on."""
        means = weeks.block_means(self.sales, self.pattern, self._before)
        season = season_of(means, self.list_season)
        states = states_of(*_without_season(means, season), self.constants, self.per_year / self.block)
        return replace(self, season=season, states=states)

    def continued(self, later: SalesTable) -> "Forecaster":
        """In full, with the same season and constants, and the level and trend carried on through later periods."""
        season = season_of(weeks.block_means(self.sales, self.pattern, self._before), self.list_season)
        sales = self.sales.followed_by(later)
        means = weeks.block_means(sales, self.pattern, self._before)
        states = states_of(*_without_season(means, season), self.constants, self.per_year / self.block)
        return replace(self, sales=sales, season=season, states=states._replace(reach=self.states.reach))

    def since(self, origin: int) -> "Forecaster":
        """From a forecaster in full, one that keeps only what forecasts from this origin on need."""
        first = (origin + self._before) // self.block
        season = self.season._replace(past=self.season.past[:, first:].copy())
        return replace(self, season=season, states=self.states.from_origin(first))


def joined(parts: Sequence[Forecaster]) -> Forecaster:
    """One forecaster from those of the parts of a list."""
    return replace(
        parts[0],
        sales=SalesTable.joined([part.sales for part in parts]),
        freaks=SalesTable.joined([part.freaks for part in parts]),
        is_intermittent=np.concatenate([part.is_intermittent for part in parts]),
        pattern=np.concatenate([part.pattern for part in parts]),
        season=Season._make(map(np.concatenate, zip(*(part.season for part in parts), strict=True))),
        constants=Constants._make(map(np.hstack, zip(*(part.constants for part in parts), strict=True))),
        states=States._make(map(np.concatenate, zip(*(part.states for part in parts), strict=True))),
    )


def fit(sales: SalesTable, per_year: float) -> Forecaster:
    """The forecaster of a history. Each step works on a part of the list at a time, and pools what the parts show."""
    periods = sales.width
    block = weeks.block_length(per_year, periods)
    before, length = -periods % block, max(round(per_year / block), 1)
    blocks = (periods + before) // block
    parts = list(parts_of(len(sales), blocks))
    sales = SalesTable.joined([_from_launches(sales.some(part), block, length) for part in parts])
    sales, freaks = _without_freaks(sales, block, length)
    own = [weeks.own_patterns(sales.some(part), block, before) for part in parts]
    pattern = weeks.pattern_of(weeks.OwnPatterns._make(map(np.concatenate, zip(*own, strict=True))))
    means = by_parts(len(sales), blocks, lambda part: weeks.block_means(sales.some(part), pattern[part], before))
    list_season, models, last_year = list_season_of(means, length), [], np.zeros(2)
    for part in parts:
        own_means = means[part]
        season = season_of(own_means, list_season)
        plain, trust = _without_season(own_means, season)
        is_intermittent = (own_means > 0).sum(axis=1) < REGULAR_SHARE * (~np.isnan(own_means)).sum(axis=1)
        constants = constants_for(plain, trust, is_intermittent, per_year / block)
        last_year += sales_against_levels(plain, trust, constants, is_intermittent, length)
        in_full = Forecaster(
            sales=sales.some(part),
            freaks=freaks.some(part),
            is_intermittent=is_intermittent,
            per_year=per_year,
            fitted=periods,
            pattern=pattern[part],
            list_season=list_season,
            season=season,
            constants=constants,
            states=states_of(plain, trust, constants, per_year / block),
        )
        models.append(in_full.since(periods))
    del means
    return _with_fading(joined(models), left_after_fading(*last_year))


def _with_fading(model: Forecaster, left: float) -> Forecaster:
    """The intermittent items' levels cut to this share. They have no trend to cut."""
    share = np.where(model.is_intermittent, left, 1)
    constants = model.constants._replace(weight=model.constants.weight * share)
    return replace(model, constants=constants, states=model.states._replace(level=model.states.level * share[:, None]))


def _from_launches(sales: SalesTable, block: int, length: int) -> SalesTable:
    """The history as unknown before each item's first sale, unless chance or a season explains the zeros before it."""
    sold, periods, year = sales.has_sale, sales.width, block * length
    first, count = sold.argmax(axis=1), np.bincount(sales.items, minlength=len(sales))
    is_early = np.arange(periods) < first[:, None]
    is_a_zero = is_early & ~sales.is_unknown
    chance = (1 - count / (periods - first + 1)) ** is_a_zero.sum(axis=1)
    # One sale or two can fall anywhere.
    is_regular = (count > 2) & (count >= _SHARE_SINCE_A_LAUNCH * (periods - first) / block)
    # An item that sold next to nothing at the same time a year later was out of season.
    seen_again = is_a_zero[:, : max(periods - year, 0)]
    is_off_season = (first < year) & (4 * (seen_again & sold[:, year:]).sum(axis=1) < seen_again.sum(axis=1))
    return sales.with_unknown(is_early & (is_regular & (chance < _CHANCE) & ~is_off_season)[:, None])


def _without_freaks(sales: SalesTable, block: int, length: int) -> tuple[SalesTable, SalesTable]:
    """The history with the largest period of each freak block as unknown, and the sales of those periods."""
    before = -sales.width % block
    blocks = (sales.width + before) // block
    is_freak = freak_periods(
        by_parts(len(sales), blocks, lambda part: weeks.block_totals(sales.some(part), block, before)), length
    )
    in_block = (sales.periods + before) // block
    entries = np.flatnonzero(is_freak[sales.items, in_block])
    entries = entries[np.argsort(-sales.amounts[entries], kind="stable")]
    largest = entries[np.unique(sales.items[entries] * blocks + in_block[entries], return_index=True)[1]]
    freaks = replace(sales, items=sales.items[largest], periods=sales.periods[largest], amounts=sales.amounts[largest])
    rest = [sales.some(part).with_unknown(freaks.some(part).has_sale) for part in parts_of(len(sales), blocks)]
    return SalesTable.joined(rest), freaks


def _without_season(means: Floats, season: Season) -> tuple[Floats, Floats]:
    """Each block's demand over its index, and how far to trust that. An off season says little about the level."""
    positions = (np.arange(means.shape[1]) - season.past.shape[1]) % season.ahead.shape[1]
    index = season.ahead[:, positions]
    trust = ~np.isnan(means) * np.minimum(index, 1)
    if season.ahead.shape[1] > MOST_MONTHS:
        # Weeks slip by a day or two each year, so the index is unsure in one where the season changes fast.
        around = np.stack([np.roll(season.ahead, step, axis=1) for step in (-1, 0, 1)])
        trust *= (around.min(axis=0) / around.max(axis=0))[:, positions]
    return or_zero(means) / index, trust
