"""Reorder points from a forecast, with safety stock for the errors that the list's own forecasts have made.

Times are in periods. A path is the demand to expect in each period from some time on.

    L, R      the lead time (`lead`), and the time between looks at the stock (`review`)
    cover     L + R, which a reorder point must last
    horizon   the periods for which a reorder point is meant to stand. It is 0 for one that is for today alone.

Source: derived here.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from ...arrays import Bools, Floats, Indexes
from ..forecast import Forecaster
from ..parts import by_parts
from .cases import Cases, Targets
from .forecast_errors import Errors, kinds_of, pooled_errors
from .spreads import scaled, spreads_for_each, window_lengths
from .windows import LongFlow

# The moments of the horizon at which a path is looked at, and those of a review period.
_MOMENTS, _REVIEW_CASES = 13, 6
# It shares no factor with _MOMENTS, so its multiples reach every place once.
_STRIDE = 5
# A spread that was measured over one length of time is scaled to another by this power of their ratio. The power is
# 1/2 for independent periods and 1 for a drift, and a long lead time has some of each.
_GROWTH_WITHIN_A_PERIOD, _GROWTH_PAST_THE_WINDOW = 0.5, 0.75
_TINY = 1e-300


class Times(NamedTuple):
    """Each item's lead time, its standard deviation, and its review period."""

    lead: Floats
    lead_sd: Floats
    review: Floats

    @property
    def cover(self) -> Floats:
        """The lead time and the review period together."""
        return self.lead + self.review

    def some(self, rows: Indexes | Bools) -> "Times":
        """Those of these items."""
        return Times._make(each[rows] for each in self)


class Margins(NamedTuple):
    """Each item's margin at three evenly spaced rates of demand. It is nearly a straight line between them."""

    middle_rate: Floats
    step: Floats
    low: Floats
    middle: Floats
    high: Floats

    def at(self, rates: Floats, rows: Indexes | slice = slice(None)) -> Floats:
        """The margins of these items, each at any number of rates."""
        middle_rate, step, low, middle, high = (each[rows, None] for each in self)
        place = np.clip((rates - middle_rate) / step, -1, 2)
        return middle + place * np.where(place < 0, middle - low, high - middle)


@dataclass(frozen=True)
class Uncertainty:
    """How wrong each item's forecast may be over its cover, through some horizon."""

    times: Times
    # Units a period, and the standard deviation of the error over the cover at that level.
    level: Floats
    spread: Floats
    # The periods with a sale, and those that are known.
    sales: Floats
    periods: Indexes
    # Each item's row in the tables of `errors`.
    kind: Indexes
    errors: Errors

    @classmethod
    def for_each(cls, forecaster: Forecaster, times: Times, horizons: Sequence[float]) -> list["Uncertainty"]:
        """What the history shows, for each of these horizons. Every item must have a sale in it."""
        sales, cover = forecaster.sales, times.cover
        periods = sales.width - by_parts(len(sales), sales.width, lambda part: sales.some(part).is_unknown.sum(axis=1))
        window = window_lengths(cover, periods)
        spreads = [each.at(0) for each in spreads_for_each(forecaster, window, np.array([sales.width]), horizons)]
        growth = (cover / window) ** np.where(cover < window, _GROWTH_WITHIN_A_PERIOD, _GROWTH_PAST_THE_WINDOW)
        return [
            cls(times, now.level, now.spread * growth, now.sales, periods, kinds_of(now, window), errors)
            for now, errors in zip(spreads, pooled_errors(forecaster, window, horizons), strict=True)
        ]

    def some(self, rows: Indexes | Bools) -> "Uncertainty":
        """That of these items."""
        by_item = {name: getattr(self, name)[rows] for name in ("level", "spread", "sales", "periods", "kind")}
        return replace(self, times=self.times.some(rows), **by_item)

    @property
    def evidence(self) -> Floats:
        """For each item, about how many independent errors of similar items were seen."""
        return self.errors.evidence[self.kind]

    def spread_at(self, rate: Floats) -> Floats:
        """The spread where this much is expected a period. Both are items by any number of columns."""
        return self.spread[:, None] * scaled(rate / np.maximum(self.level, _TINY)[:, None])

    def steady_point(self, rate: Floats, targets: Targets) -> Floats:
        """The least reorder point that meets the targets, if demand is expected to run at a steady rate."""
        lengths = self._lengths
        rates = np.broadcast_to(rate[:, None], lengths.shape)
        return self._cases(rates, lengths, np.ones(lengths.shape), rate * self.times.cover).least_point(targets)

    def point_over(self, path: LongFlow, starts: Floats, targets: Targets) -> Floats:
        """The least one point that meets the targets along a path, for orders that are placed at any of these times."""
        lengths = self._lengths
        expected = path.between(starts, starts + self.times.cover[:, None]).mean(axis=1)
        starts, lengths = np.repeat(starts, lengths.shape[1], axis=1), np.tile(lengths, starts.shape[1])
        # With no lead time there is still a rate of demand, for the lead time's deviation to work on.
        spans = np.maximum(lengths, 1e-6)
        rates = path.between(starts, starts + spans) / spans
        # A shortage costs the demand at the end of the window.
        at_the_end = path.between(starts + np.maximum(lengths - 0.5, 0), starts + lengths + 0.5)
        return self._cases(rates, lengths, at_the_end + _TINY, expected).least_point(targets)

    def margins(self, rates: Floats, targets: Targets) -> Margins:
        """What a reorder point adds to the demand over the cover, across the range of each item's rates."""
        lowest, highest = rates.min(axis=1), rates.max(axis=1)
        middle = (lowest + highest) / 2
        solved = [self.steady_point(rate, targets) - rate * self.times.cover for rate in (lowest, middle, highest)]
        return Margins(middle, np.maximum(highest - middle, 1e-9 * middle + _TINY), *solved)

    @property
    def _lengths(self) -> Floats:
        """Items by cases: the time to cover, which is anywhere from L to L + R."""
        lead, _, review = self.times
        count = _REVIEW_CASES if review.any() else 1
        return lead[:, None] + review[:, None] * (np.arange(count) + 0.5) / count

    def _cases(self, rates: Floats, lengths: Floats, weights: Floats, expected: Floats) -> Cases:
        from_demand = self.spread_at(rates) * np.sqrt(lengths / np.maximum(self.times.cover, _TINY)[:, None])
        from_lead_time = rates * self.times.lead_sd[:, None]
        deviations = np.maximum(np.hypot(from_demand, from_lead_time), 1e-12 * rates + 1e-100)
        shares, normal_share = weights / weights.sum(axis=1, keepdims=True), (from_lead_time / deviations) ** 2
        return Cases(rates * lengths, deviations, shares, normal_share, self.kind, expected, self.errors)


def moments(start: Floats, horizon: Floats | float) -> Floats:
    """Items by times, spread evenly through a horizon, at which an order may be placed. Both are by item."""
    if not np.any(horizon):
        return start[:, None]
    # Each has another place within its part of the horizon. At even steps they could all fall on one weekday.
    parts = np.arange(_MOMENTS)
    within = (parts * _STRIDE % _MOMENTS + 0.5) / _MOMENTS
    return start[:, None] + (parts + within) / _MOMENTS * np.reshape(horizon, (-1, 1))


def rates_over(path: LongFlow, starts: Floats, cover: Floats) -> Floats:
    """The mean demand a period over the cover that begins at each of these times, or at that time if the cover is 0."""
    spans = np.maximum(cover, 1e-6)[:, None]
    return path.between(starts, starts + spans) / spans
