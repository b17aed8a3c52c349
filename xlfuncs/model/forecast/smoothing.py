"""Level and trend, by three kinds of exponential smoothing on demand without its season.

Each kind is tried with a small grid of constants, for all items at once, and keeps each item's best. The forecast is
their mean, with more weight on a kind whose one-step errors were smaller. Times are in periods.

    simple    a level alone
    Theta     that level, plus half the slope of a straight line through the history
    damped    a level and a slope that both adapt, with a slope that dies away

Source: Brown (1959); Assimakopoulos and Nikolopoulos (2000), in the form of Hyndman and Billah (2003); Gardner and
McKenzie (1985).
"""

import itertools
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ...arrays import Bools, Floats, Indexes

# How much of an error goes into the level,
_LEVEL_GAINS = (0.03, 0.07, 0.12, 0.2, 0.3, 0.45, 0.65, 0.9)
# and for the damped trend: into the level, how much of that into the slope, and what is left of a slope after a month.
_DAMPED = tuple(itertools.product((0.1, 0.25, 0.5, 0.85), (0.03, 0.2), (0.9, 0.98)))
# An intermittent item's level rests on few sales, so it moves slowly.
_INTERMITTENT_GAINS = (0.1, 0.2)
# Until the list has many more sales than this, they are not taken to fade. Nor is less than this share left of them.
_SALES_ASSUMED, _MOST_FADED = 300, 0.8
# In its second year, an item's season is not yet told from its level. A quick level would chase the season.
_YOUNG_UNTIL_YEARS, _MOST_GAIN_WHILE_YOUNG = 1.7, 0.2
# A kind of smoothing has a weight of its mean squared error to this power.
_WEIGHT_POWER = -2
# A short history has a trend only if a straight line explains this share of its variance, over this many periods.
_CLEAR_TREND, _FEWEST_FOR_A_TREND = 0.8, 6
# A trend is followed for no longer than this, or than it has been seen. Nor does it fall below this share of the level.
_LONGEST_TREND_YEARS, _LEAST_LEFT = 2, 0.2
_TINY = 1e-300


class Constants(NamedTuple):
    """How each item is smoothed. The first axis of a table is the kind: simple, Theta and damped."""

    level_gain: Floats
    slope_gain: Floats
    damping: Floats
    first_slope: Floats
    weight: Floats


class States(NamedTuple):
    """What was known at each origin: at 0 before the first period, and at the last after all of them.

    Tables are items by origins, and each is the weighted mean over the kinds.
    """

    level: Floats
    slope: Floats
    # These are columns: what is left of that slope after a period, Theta's slope, and the most steps of trend.
    damping: Floats
    drift: Floats
    reach: Floats
    # By item.
    has_trend: Bools

    def rate(self, rows: Indexes, origins: Indexes, steps: Floats) -> Floats:
        """These items' demand a period, without its season, so many periods after each origin. The next is step 1."""
        rows, origins, steps = rows[:, None], *np.broadcast_arrays(origins, steps)
        places = rows * self.level.shape[1] + origins
        rate = np.maximum(self.level.take(places), 0)
        # Most items of a long list have no trend, which takes most of the time.
        moves = self.has_trend[rows[:, 0]]
        if moves.any():
            rows, level, slope = rows[moves, 0], rate[moves], self.slope.take(places[moves])
            steps, damping = np.minimum(np.broadcast_to(steps, rate.shape)[moves], self.reach[rows]), self.damping[rows]
            # exp is several times faster than a power.
            faded = damping / (1 - damping) * (1 - np.exp(np.log(damping) * steps))
            rate[moves] = np.maximum(level + self.drift[rows] * steps + slope * faded, _LEAST_LEFT * level)
        return rate

    def from_origin(self, first: int) -> "States":
        """Without the tables' columns before this one."""
        return self._replace(level=self.level[:, first:].copy(), slope=self.slope[:, first:].copy())


def sales_against_levels(
    demand: Floats, trust: Floats, constants: Constants, is_intermittent: Bools, year: int
) -> Floats:
    """Two sums over the intermittent items: their sales in the last year, and what their levels before it promised."""
    rows, origin = np.flatnonzero(is_intermittent), demand.shape[1] - year
    if not len(rows) or origin < year / 2:
        return np.zeros(2)
    before = Constants._make(each[:, rows] for each in constants)
    level = states_of(demand[rows, :origin], trust[rows, :origin], before, year).level[:, -1]
    demand, trust = demand[rows] * (trust[rows] > 0), trust[rows, origin:]
    # Counted in sales of each item's usual size, so that a large item does not decide for all.
    size = np.maximum(demand.sum(axis=1), _TINY) / np.maximum((demand > 0).sum(axis=1), 1)
    sold, expected = (demand[:, origin:] * trust).sum(axis=1) * (level > 0), level * trust.sum(axis=1)
    return np.array([(sold / size).sum(), (expected / size).sum()])


def left_after_fading(sold: float, expected: float) -> float:
    """The share to which the intermittent items' levels are cut, from the list's `sales_against_levels`.

    Slow items fade, but each sells too seldom to show a trend of its own. Together they do show it.
    """
    return float(np.clip((sold + _SALES_ASSUMED) / (expected + _SALES_ASSUMED), _MOST_FADED, 1))


def states_of(demand: Floats, trust: Floats, constants: Constants, per_year: float) -> States:
    """Each item's level and slope through its history, under these constants."""
    level, slope = np.zeros((2, demand.shape[1] + 1, len(demand)))
    has_trend = constants.weight[1:].sum(axis=0) != 0
    if has_trend.any():
        for origin, (levels, slopes, _) in enumerate(_run(demand, trust, constants)):
            level[origin], slope[origin] = (levels * constants.weight).sum(axis=0), slopes[2] * constants.weight[2]
    else:
        # The simple kind alone counts, as it does for most of a long and sparse list.
        level[:] = [levels for levels, _, _ in _run(demand, trust, Constants._make(each[0] for each in constants))]
        level *= constants.weight[0]
    drift = constants.first_slope[1] * constants.weight[1]
    reach = np.minimum((trust > 0).sum(axis=1), _LONGEST_TREND_YEARS * per_year)
    return States(
        level.T.copy(), slope.T.copy(), constants.damping[2][:, None], drift[:, None], reach[:, None], has_trend
    )


def _run(demand: Floats, trust: Floats, constants: Constants) -> Iterator[tuple[Floats, Floats, Floats]]:
    """Yields the level and the slope at each origin, with the error of the period before it.

    The level begins as the mean so far. A start that was fitted to later periods would hide the early errors.
    """
    level, slope = np.zeros_like(constants.level_gain), constants.first_slope
    yield level, slope, level
    seen, has_slope = np.cumsum(trust, axis=1), slope.any() or constants.slope_gain.any()
    by_period = (demand, trust, trust / np.maximum(seen, _TINY), seen > trust)
    for values, weight, share_of_all, has_begun in zip(
        *(np.ascontiguousarray(each.T) for each in by_period), strict=True
    ):
        if has_slope:
            slope = slope * np.where(has_begun, constants.damping, 1)
        expected = level + slope * has_begun if has_slope else level
        error = values - expected
        level = expected + np.maximum(constants.level_gain * weight, share_of_all) * error
        error *= weight * has_begun
        if has_slope:
            slope = slope + constants.slope_gain * constants.level_gain * error
        yield level, slope, error


def constants_for(demand: Floats, trust: Floats, is_intermittent: Bools, per_year: float) -> Constants:
    """The best constants for each item. `trust` is each period's weight, from 0 for an unknown one to 1."""
    seen, by_the_month = np.cumsum(trust > 0, axis=1), min(12 / per_year, 1)
    early_slope, _ = _line(demand, trust * (seen <= max(2 * per_year, 10)))
    slope, explained = _line(demand, trust)
    years, is_clear = seen[:, -1] / per_year, (explained > _CLEAR_TREND) & (seen[:, -1] >= _FEWEST_FOR_A_TREND)
    has_trend = ~is_intermittent & (is_clear | ((years >= _YOUNG_UNTIL_YEARS) & (seen[:, -1] >= _FEWEST_FOR_A_TREND)))
    is_young = (years >= 1) & (years < _YOUNG_UNTIL_YEARS) & ~is_clear & (per_year > 1)

    gains = np.array(_LEVEL_GAINS)[:, None]
    slow = np.linspace(*_INTERMITTENT_GAINS, len(gains))[:, None] * by_the_month**0.5
    gains = np.where(is_intermittent, slow, np.where(is_young, np.minimum(gains, _MOST_GAIN_WHILE_YOUNG), gains))
    level_gain, slope_gain, damping = np.array(_DAMPED).T[:, :, None]
    kinds: list[tuple[Floats | float, ...]] = [
        (gains, 0, 1, 0),
        (gains, 0, 1, slope / 2),
        (level_gain, slope_gain * by_the_month, damping**by_the_month, early_slope),
    ]
    counts_for = [np.ones(len(demand), bool), has_trend, has_trend]
    best = [_best_of_kind(demand, trust, kind, chosen) for kind, chosen in zip(kinds, counts_for, strict=True)]
    chosen = np.array([constants for constants, _ in best])
    squares = np.array([errors for _, errors in best])
    weight = ((squares + _TINY) / (squares.min(axis=0) + _TINY)) ** _WEIGHT_POWER
    return Constants._make([*chosen.swapaxes(0, 1), weight / weight.sum(axis=0)])


def _best_of_kind(
    demand: Floats, trust: Floats, grid: tuple[Floats | float, ...], chosen: Bools
) -> tuple[Floats, Floats]:
    """The constants of the grid that give each item the least squared error, and that error: infinite if not chosen."""
    tried = np.array(np.broadcast_arrays(*grid), float)
    squares = np.full(tried.shape[1:], np.inf)
    if chosen.any():
        constants = Constants._make([*tried.compress(chosen, axis=2), np.ones(1)])
        squares[:, chosen] = sum(error * error for _, _, error in _run(demand[chosen], trust[chosen], constants))
    best, items = squares.argmin(axis=0), np.arange(len(demand))
    return tried[:, best, items], squares[best, items]


def _line(demand: Floats, weights: Floats) -> tuple[Floats, Floats]:
    """The slope of a straight line through each item's demand, and the share of its variance that the line explains."""
    total = np.maximum(weights.sum(axis=1, keepdims=True), _TINY)
    times = np.arange(demand.shape[1], dtype=float)
    times, demand = (each - (weights * each).sum(axis=1, keepdims=True) / total for each in (times, demand))
    together = (weights * times * demand).sum(axis=1)
    slope = together / np.maximum((weights * times**2).sum(axis=1), 1e-9)
    return slope, slope * together / np.maximum((weights * demand**2).sum(axis=1), _TINY)
