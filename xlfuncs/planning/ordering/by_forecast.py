"""Reorder points that rest on a forecast and its past errors: one to load, and one for today."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property, partial
from typing import NamedTuple

import numpy as np

from ...arrays import Bools, Floats, Indexes
from ...model.forecast import Forecaster
from ...model.service.cases import Targets
from ...model.service.history import Times, Uncertainty, moments, rates_over
from ...model.service.windows import LongFlow

# Demand is flat if no lead time's is further from the mean than this share of it, or if their standard deviation is
# under this many spreads.
_FLAT_SHARE, _FLAT_SPREADS = 0.05, 0.3
# From a time in periods after the history, a count of periods and some items, to their demand in those periods.
Path = Callable[[int, int, Indexes], Floats]


class ToLoad(NamedTuple):
    """Each item's reorder point for the whole horizon, and the part of it that is for the forecast's error."""

    point: Floats
    margin: Floats


@dataclass(frozen=True)
class ByForecast:
    """Some items' reorder points. Times are in periods from the end of the history."""

    model: Forecaster
    times: Times
    path: Path
    # What `path` knows these items by.
    rows: Indexes
    # When the point to load begins to stand, and for how long.
    start: float
    horizon: float
    # Whether it is also for the orders that would arrive early in the horizon, and so were due before its start.
    counts_orders_under_way: bool

    @cached_property
    def _far_and_near(self) -> list[Uncertainty]:
        return Uncertainty.for_each(self.model, self.times, [self.horizon, 0])

    @property
    def far(self) -> Uncertainty:
        """How wrong a forecast may be through the horizon."""
        return self._far_and_near[0]

    @property
    def near(self) -> Uncertainty:
        """How wrong a forecast may be over the next lead time."""
        return self._far_and_near[1]

    @cached_property
    def _cover(self) -> Floats:
        """A lead time of over a year holds every season, so no more of the path is needed."""
        return np.minimum(self.times.cover, self.model.per_year)

    def _path_around(self, start: float, horizon: float) -> tuple[LongFlow, float]:
        """The path from a lead time before `start` to one after the horizon, and where `start` is in it."""
        margin = math.ceil(self._cover.max()) + 1
        first = math.floor(start) - margin
        count = 2 * margin + math.ceil(horizon) + 1
        return LongFlow(partial(self.path, first, count), self.rows, count), start - first

    @cached_property
    def _through_the_horizon(self) -> tuple[LongFlow, float]:
        return self._path_around(self.start, self.horizon)

    @cached_property
    def rates(self) -> Floats:
        """Items by moments of the horizon: the demand a period that is expected over a lead time from then."""
        path, start = self._through_the_horizon
        return rates_over(path, moments(np.full(len(self.rows), start), self.horizon), self._cover)

    @cached_property
    def is_flat(self) -> Bools:
        """The items whose forecast has no season or trend that matters beside its error."""
        mean, cover = self.rates.mean(axis=1), self.times.cover
        swing = np.abs(self.rates - mean[:, None]).max(axis=1)
        is_small = (swing <= _FLAT_SHARE * mean) | (self.rates.std(axis=1) * cover < _FLAT_SPREADS * self.far.spread)
        return is_small | (cover > self._cover)

    def to_load(self, targets: Targets, with_seasons: bool) -> ToLoad:
        """The one reorder point that meets the targets through the horizon, whatever the season."""
        mean, varies = self.rates.mean(axis=1), ~self.is_flat
        point = self.far.steady_point(mean, targets)
        margin = point - mean * self.times.cover
        if with_seasons and varies.any():
            path, start = self._through_the_horizon
            earlier = self._cover[varies] * self.counts_orders_under_way
            starts = moments(start - earlier, self.horizon + earlier)
            point[varies] = self.far.some(varies).point_over(path.some(varies), starts, targets.some(varies))
        return ToLoad(point, margin)

    def for_today(self, now: float, targets: Targets, to_load: Floats) -> Floats:
        """The reorder point for the next lead time alone. A steady item has the one to load, so it has one figure."""
        path, start = self._path_around(now, 0)
        point = self.near.point_over(path, np.full((len(self.rows), 1), start), targets)
        is_near_enough = np.abs(point - to_load) <= np.maximum(self.near.spread, _FLAT_SHARE * to_load)
        return np.where((self.is_flat & is_near_enough) | (self.times.cover > self._cover), to_load, point)

    def demand_from(self, now: float) -> Floats:
        """The demand over the lead time and review period that `for_today` allows for."""
        path, start = self._path_around(now, 0)
        return rates_over(path, np.full((len(self.rows), 1), start), self._cover)[:, 0] * self.times.cover

    def month_by_month(self, targets: Targets) -> Floats:
        """The mean, through the horizon, of reorder points that each have to stand for only a month."""
        path, start = self._through_the_horizon
        months = max(round(self.horizon * 12 / self.model.per_year), 1)
        rates = rates_over(
            path, np.tile(start + np.linspace(0, self.horizon, months + 1), (len(self.rows), 1)), self._cover
        )
        points = rates * self.times.cover[:, None] + self.near.margins(rates, targets).at(rates)
        return np.maximum(points[:, 1:], points[:, :-1]).mean(axis=1)
