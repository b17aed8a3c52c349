"""The least reorder point that meets a target, where the demand over the lead time is one of several cases.

With X that demand, r the reorder point and Q the lot:

    service level = 1 − P(X > r)        fill rate = 1 − (E(X − r)₊ − E(X − r − Q)₊) / Q

A case is a moment of the season and of the review period. In each, X is a mean plus a deviation times an error of
forecast_errors.py.

Source: derived here.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from ...arrays import Bools, Floats, Indexes
from .forecast_errors import Errors

# A large lot meets a fill rate with a reorder point below the forecast. But no shortage is planned as a certainty.
_MOST_DEVIATIONS_BELOW = 3
# Of a range that is some ten deviations wide.
_HALVINGS = 12
# No normal tail of a target that is accepted reaches further than this.
_FURTHEST_NORMAL = 6.0


class Targets(NamedTuple):
    """Each item's targets, with NaN where it has none, and its lot."""

    service_level: Floats
    fill_rate: Floats
    lot: Floats

    def some(self, rows: Indexes | Bools) -> "Targets":
        """Those of these items."""
        return Targets._make(each[rows] for each in self)


class Cases(NamedTuple):
    """The demand over each item's lead time. Tables are items by cases."""

    means: Floats
    deviations: Floats
    # Each case's share of the demand.
    shares: Floats
    # The share of the variance that comes from the lead time, which is normal.
    normal_share: Floats
    # By item: its row in the tables of `errors`, and the mean demand over its whole lead time and review period.
    kind: Indexes
    expected: Floats
    errors: Errors

    def least_point(self, targets: Targets) -> Floats:
        """The least reorder point that meets each target that is given. With neither it is the expected demand."""
        service_level, fill_rate, lot = targets
        has_level, has_fill = np.isfinite(service_level), np.isfinite(fill_rate)
        lowest = np.maximum(self.expected - _MOST_DEVIATIONS_BELOW * self.deviations.max(axis=1), 0)
        point = np.where(has_fill & ~has_level, lowest, self.expected)
        # A point that meets a service level meets the same fill rate too, so this one bounds both.
        error = self.errors.error_at(self.kind, np.nan_to_num(np.fmin(1 - service_level, 1 - fill_rate), nan=0.5))
        if self.normal_share.any():
            error = np.maximum(error, _FURTHEST_NORMAL)
        highest = (self.means + error[:, None] * self.deviations).max(axis=1)
        if has_level.any():
            point = _least(point, highest, lambda r: has_level & (self._cycles_short(r) > 1 - service_level))
        if has_fill.any():
            point = _least(point, highest, lambda r: has_fill & (self._demand_short(r, lot) > 1 - fill_rate))
        # Steady demand has a spread of rounding errors, which is no safety stock.
        return _to_12_digits(np.where(np.isclose(point, self.expected, rtol=1e-6, atol=0), self.expected, point))

    def _cycles_short(self, point: Floats) -> Floats:
        """The share of order cycles with a shortage: P(X > r)."""
        z = (point[:, None] - self.means) / self.deviations
        tail = self.errors.tail_at(self.kind[:, None], z)
        if self.normal_share.any():
            tail += self.normal_share * (_normal_tail(z) - tail)
        return (tail * self.shares).sum(axis=1)

    def _demand_short(self, point: Floats, lot: Floats) -> Floats:
        """The share of demand that is not met from stock."""
        return (self._excess(point) - self._excess(point + lot)) / lot

    def _excess(self, stock: Floats) -> Floats:
        """The mean demand beyond this stock: E(X − stock)₊."""
        z = (stock[:, None] - self.means) / self.deviations
        loss = self.errors.loss_at(self.kind[:, None], z)
        if self.normal_share.any():
            loss += self.normal_share * (np.exp(-z * z / 2) / np.sqrt(2 * np.pi) - z * _normal_tail(z) - loss)
        return (loss * self.deviations * self.shares).sum(axis=1)


def _least(low: Floats, highest: Floats, falls_short: Callable[[Floats], Bools]) -> Floats:
    """The least point, from `low` up, that does not fall short. It is found by bisection."""
    high = np.where(falls_short(low), np.maximum(highest, low), low)
    for _ in range(_HALVINGS):
        middle = (low + high) / 2
        is_short = falls_short(middle)
        low, high = np.where(is_short, middle, low), np.where(is_short, high, middle)
    return high


def _to_12_digits(point: Floats) -> Floats:
    """Sums of a path make 200 into 199.99999999999994, which a stock of 200 would then be above."""
    scale = 10 ** (11 - np.floor(np.log10(np.maximum(point, 1e-280))))
    return np.round(point * scale) / scale


def _normal_tail(z: Floats) -> Floats:
    from scipy.special import ndtr

    return ndtr(-z)
