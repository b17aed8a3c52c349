"""How wrong the forecasts of earlier cuts turned out, pooled over similar items.

An error is (demand over a window − forecast) / spread. Items are similar if they have sold about as often and vary
about as much. Each kind of item gets a distribution of errors: its own and its neighbours', and a prior for the rest.
No item weighs more in a kind's tail than the next few do, so one item's surprise cannot set another's stock.

    window    the periods that a reorder point must cover
    cut       an earlier period, from which a forecast is made as if it were today
    horizon   the periods for which a reorder point is meant to stand
    spread    the standard deviation of the demand in a window
    kind      a class of similar items, by their number of sales and their spread as a share of the forecast
    prior     the distribution of errors that is assumed where few have been seen

Source: derived here, with this project's own constants.
"""

from collections.abc import Sequence
from functools import cache
from typing import NamedTuple

import numpy as np

from ...arrays import Floats, Indexes
from ..fields import Numbers
from ..forecast import Forecaster
from .spreads import Spreads, Windows, periods_to_stand, scaled, share_of_the_usual, spreads_of, windows_by_part

# Errors are counted on a grid that is fine near 0, and reaches from -10 to 200 spreads.
_STEP, _BELOW_ZERO = 0.04, 75
GRID = np.sinh(np.arange(-_BELOW_ZERO, 151) * _STEP)

# Kinds double: 1, 2, 4, 8 and 16 periods with a sale, by relative spreads from 1/32 to 4.
_SALES_KINDS, _SPREAD_KINDS, _LEAST_SPREAD = 5, 8, 1 / 32
_KINDS = _SALES_KINDS * _SPREAD_KINDS
_SALES_KIND, _SPREAD_KIND = np.divmod(np.arange(_KINDS), _SPREAD_KINDS)
# The weight that each kind gives to the errors of each other.
_LIKENESS = np.exp(-np.abs(_SALES_KIND[:, None] - _SALES_KIND) - np.abs(_SPREAD_KIND[:, None] - _SPREAD_KIND))

# Forecasts are made from this many earlier periods: the fewest for a long horizon, and the most for a short one.
_FEWEST_CUTS, _MOST_CUTS = 8, 36
# More items, or more errors, add time and no accuracy.
_MOST_ITEMS, _MOST_ERRORS = 4000, 500_000
_MOMENTS_A_PERIOD = 4
# The tail begins at this error. No item weighs more in it than the one at this share of its kind, or than the second.
_TAIL_FROM, _SHARE_CAPPED = 2, 0.02
# Calm kinds have a spread of under half the forecast. The others live by a few surprises, which may weigh more.
_IS_CALM, _TIMES_MORE_IF_WILD = _SPREAD_KIND <= 3, 10
# No item is cut to less than this mean excess, in spreads, over the whole of its kind.
_LEAST_CAP = 0.005
# The trend was fitted to the same periods, which flatters a calm item's errors by this share over the usual horizon.
_FLATTERY = 0.2
# An error's weight halves with every so many of the usual horizons of its age.
_HALF_LIFE = 1.5
# For a fill rate, an item counts by this power of its size. At 1, a few large items would decide for all.
# For a service level its size does not count, since a large item has large lots and hardly more cycles.
_SIZE_POWER = 0.6

# The prior counts for as much as this many independent errors.
PRIOR_ERRORS = 20
# The prior is a gamma distribution. Its spread is as uncertain as an estimate with this many degrees of freedom.
_PRIOR_FREEDOM = 7
# Measured spreads tend to be a little low, so the prior's is widened by this factor.
_PRIOR_WIDENING = 1.1
# The largest spread, as a multiple of the mean, that sets the prior's skew.
_PRIOR_MOST_SKEWED = 1.5


class Errors(NamedTuple):
    """The distribution of the errors of each kind of item. `tail` and `loss` are kinds by the points of GRID."""

    # The share of order cycles whose error is above the point.
    tail: Floats
    # The mean excess of the error over the point, as a unit of demand meets it.
    loss: Floats
    # By kind, about how many independent errors were seen.
    evidence: Floats

    def error_at(self, kind: Indexes, share: Floats) -> Floats:
        """An error that no more than this share of the cycles, or of the demand, goes beyond."""
        by_demand = np.pad(-np.diff(self.loss, axis=1) / np.diff(GRID), ((0, 0), (1, 0)), constant_values=1)
        larger = np.minimum.accumulate(np.maximum(self.tail, by_demand), axis=1)
        # Each kind's row is moved down by its number, so that one sorted search serves them all.
        places = np.searchsorted((2 * np.arange(_KINDS)[:, None] - larger).ravel(), 2 * kind - share) - kind * len(GRID)
        return GRID[np.clip(places, _BELOW_ZERO, len(GRID) - 1)]

    def tail_at(self, kind: Indexes, error: Floats) -> Floats:
        """The share of cycles with a larger error."""
        return _look_up(self.tail, kind, error)

    def loss_at(self, kind: Indexes, error: Floats) -> Floats:
        """The mean excess over this error, in spreads."""
        return _look_up(self.loss, kind, error) + np.maximum(GRID[0] - error, 0)


def kinds_of(forecast: Spreads, window: Floats) -> Indexes:
    """Each item's row in the tables of Errors, from its forecast at one cut."""
    relative = forecast.spread / np.maximum(forecast.level * window, 1e-300)
    by_sales = np.log2(np.clip(forecast.sales, 1, 2 ** (_SALES_KINDS - 1))).astype(int)
    by_spread = np.log2(np.clip(relative / _LEAST_SPREAD, 1, 2 ** (_SPREAD_KINDS - 1))).astype(int)
    return by_sales * _SPREAD_KINDS + by_spread


def pooled_errors(forecaster: Forecaster, window: Floats, horizons: Sequence[float]) -> list[Errors]:
    """For each horizon the distribution of errors, from forecasts at earlier cuts that are set against what came."""
    rows = _evenly_by_size(forecaster.level)
    trials = [_Trials(forecaster, len(rows), horizon) for horizon in horizons]
    for windows in windows_by_part(forecaster.some(rows), window[rows]):
        for each in trials:
            each.add(windows)
    return [_distribution(*each.counted(window[rows])) for each in trials]


def _distribution(counts: Floats, evidence: Floats) -> Errors:
    shares = counts / np.maximum(counts.sum(axis=2, keepdims=True), 1e-300)
    seen = _LIKENESS @ evidence
    # Each kind's distribution is a mean of all the kinds' and the prior, weighted by likeness and evidence.
    shares = ((_LIKENESS * evidence) @ shares + PRIOR_ERRORS * _prior()) / (seen + PRIOR_ERRORS)[:, None]
    # The share above each point, with half of the point's own. The mean excess is the integral of that tail.
    by_demand, by_cycle = np.cumsum(shares[..., ::-1], axis=2)[..., ::-1] - shares / 2
    strips = (by_demand[:, 1:] + by_demand[:, :-1]) / 2 * np.diff(GRID)
    loss = np.pad(np.cumsum(strips[:, ::-1], axis=1)[:, ::-1], ((0, 0), (0, 1)))
    return Errors(by_cycle, loss, seen)


def _evenly_by_size(level: Floats) -> Indexes:
    """The rows of at most _MOST_ITEMS items, evenly spaced from the smallest seller to the largest."""
    order = np.argsort(level, kind="stable")
    return order[np.linspace(0, len(order) - 1, min(len(order), _MOST_ITEMS)).round().astype(int)]


def _cuts(periods: int, per_year: float, horizon: float) -> Indexes:
    """The periods to forecast from. They span the last year at least, and each has some history before and after it."""
    usual = periods_to_stand(per_year)
    first = max(2, min(periods // 4, usual), periods - max(4 * usual, per_year + usual))
    last = periods - max(1, 0.4 * min(horizon, periods // 3))
    count = int(np.clip(2 * (last - first) / max(horizon, 1), _FEWEST_CUTS, _MOST_CUTS))
    return np.unique(np.linspace(first, last, count if first <= last else 0).round()).astype(int)


class _Trials:
    """The forecasts from earlier cuts for one horizon, and their errors, which are gathered a part at a time."""

    def __init__(self, forecaster: Forecaster, items: int, horizon: float) -> None:
        self._periods, self._horizon = forecaster.periods, horizon
        self._cuts = cuts = _cuts(forecaster.periods, forecaster.per_year, horizon)
        # Each column is one window: a cut, and a moment of the horizon after it.
        moments = int(np.clip(_MOMENTS_A_PERIOD * horizon, 1, max(_MOST_ERRORS // max(items * len(cuts), 1), 4)))
        self._of_cut = np.repeat(np.arange(len(cuts)), moments)
        self._later = np.tile((np.arange(moments, dtype=float) + 0.5) / moments * horizon, len(cuts))
        self._items = 0
        self._found: list[tuple[Numbers, ...]] = []

    def add(self, windows: Windows) -> None:
        """Measures the errors of the next part's items."""
        if not len(self._cuts):
            return
        periods, per_year, window = self._periods, windows.forecaster.per_year, windows.length
        origins = self._cuts[self._of_cut]
        ends = np.maximum(self._later, window[:, None]) + origins.astype(float)
        known = Spreads._make(each[:, self._of_cut] for each in spreads_of(windows, self._cuts, self._horizon))
        sold, expected, is_known = windows.against_forecast(origins[None], ends)
        # An error is measured in spreads, so an item needs a spread that is more than rounding.
        is_known &= (known.windows >= 2) & (known.spread > 1e-6 * known.level) & (known.level > 0)
        item, _ = np.nonzero(is_known)
        known, expected, ends = Spreads._make(each[is_known] for each in known), expected[is_known], ends[is_known]
        spread = known.spread * scaled(expected / (known.level * window[item]))
        kind = kinds_of(known, window[item])
        flattery = _FLATTERY * share_of_the_usual(self._horizon, per_year) * _IS_CALM[kind]
        errors = (sold[is_known] - expected) / spread * (1 + flattery)

        # A shortage costs the demand at a window's end, and an order is set off by the demand at its start.
        at_end = windows.sold[item, np.clip(np.ceil(ends - 1e-9).astype(int) - 1, 0, periods - 1)]
        at_start = windows.sold[item, np.maximum(ends - window[item] + 1e-9, 0).astype(int)]
        size = (expected + spread) / window[item]
        weight = 0.5 ** ((periods - ends) / (_HALF_LIFE * periods_to_stand(per_year))) / size
        weights = weight * at_end * size**_SIZE_POWER, weight * at_start
        self._found.append((item + self._items, kind, errors, at_end > 0, *weights))
        self._items += len(window)

    def counted(self, window: Floats) -> tuple[Floats, Floats]:
        """The weighted counts of the errors after all the cuts, and each kind's number of independent errors.

        The counts are two tables of kinds by GRID: the first weighted for a fill rate, the second for a service level.
        """
        if not any(len(item) for item, *_ in self._found):
            return np.zeros((2, _KINDS, len(GRID))), np.zeros(_KINDS)
        item, kind, errors, ends_in_a_sale, *weights = map(np.concatenate, zip(*self._found, strict=True))
        counts = [_on_the_grid(kind, errors, _capped(item, kind, errors, each)) for each in weights]
        # An item gives at most one independent error for each period with a sale, and one for each window's length.
        seen = np.bincount(item, minlength=len(window))
        sales = np.bincount(item, ends_in_a_sale, len(window)) / np.maximum(seen, 1)
        independent = (self._periods - self._cuts[0]) * np.minimum(sales, 1 / window) / len(self._of_cut)
        return np.array(counts), np.bincount(kind, independent[item], _KINDS).astype(float)


def _capped(item: Indexes, kind: Indexes, errors: Floats, weights: Floats) -> Floats:
    """The weights, with less for the large errors of the few items that would otherwise make up their kind's tail."""
    cell, in_tail = kind * (item.max() + 1) + item, np.maximum(errors - _TAIL_FROM, 0)
    parts = np.bincount(cell, weights * in_tail, _KINDS * (item.max() + 1)).reshape(_KINDS, -1)
    totals = np.maximum(np.bincount(kind, weights, _KINDS), 1e-300)[:, None]
    members = (np.bincount(cell, minlength=parts.size).reshape(parts.shape) > 0).sum(axis=1)
    place = np.minimum(np.maximum(members * _SHARE_CAPPED, 1).astype(int), parts.shape[1] - 1)
    of_the_next = -np.sort(-parts, axis=1)[np.arange(_KINDS), place]
    most = np.maximum((of_the_next * np.where(_IS_CALM, 1, _TIMES_MORE_IF_WILD))[:, None], _LEAST_CAP * totals)
    return weights * np.where(in_tail > 0, (most / np.maximum(parts, most)).ravel()[cell], 1)


def _on_the_grid(kind: Indexes, errors: Floats, weights: Floats) -> Floats:
    """Kinds by GRID, with each error's weight shared between the points on either side."""
    below, share = _place(errors)
    cells, size = kind * len(GRID) + below, _KINDS * len(GRID)
    lower = np.bincount(cells, weights * (1 - share), size)
    return (lower + np.bincount(cells + 1, weights * share, size)).reshape(_KINDS, len(GRID)).astype(float)


def _place(error: Floats) -> tuple[Indexes, Floats]:
    """The point of GRID below each error, and how far it is on the way to the next."""
    below = np.clip(np.arcsinh(error) / _STEP + _BELOW_ZERO, 0, len(GRID) - 2).astype(np.intp)
    return below, np.clip((error - GRID.take(below)) / np.diff(GRID).take(below), 0, 1)


def _look_up(table: Floats, kind: Indexes, error: Floats) -> Floats:
    """The table's value for each kind at each error, on a straight line between the points of GRID."""
    below, share = _place(error)
    cells = kind * len(GRID) + below
    return table.take(cells) * (1 - share) + table.take(cells + 1) * share


@cache
def _prior() -> Floats:
    """The prior's share of errors at each point of GRID, in the shape of the counts' two tables.

    Weighting a gamma distribution by its own value adds 1 to its shape. That is the first table's case, since demand
    is short just when it is high. The demand that places an order lies half outside the window, and adds a half.
    """
    from scipy.special import chdtri, gammainc

    relative = np.minimum(_LEAST_SPREAD * 2 ** (_SPREAD_KIND + 0.5), _PRIOR_MOST_SKEWED)[:, None]
    widths = _PRIOR_WIDENING * np.sqrt(_PRIOR_FREEDOM / chdtri(_PRIOR_FREEDOM, (np.arange(8) + 0.5) / 8))
    shape, edges = relative**-2, (GRID[1:] + GRID[:-1]) / 2
    scaled = np.maximum(1 + relative * edges / widths[:, None, None], 0) * shape
    below = np.array([gammainc(shape + added, scaled).mean(axis=0) for added in (1, 0.5)])
    return np.diff(below, axis=2, prepend=0, append=1)
