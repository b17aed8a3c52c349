"""What reorder points and a lot Q would have done on a history, in closed form. Times are in periods.

Demand flows evenly through each period, and unmet demand waits. Let C(t) be the demand up to t, and r(t) the reorder
point then. Orders keep the supply above the highest that C + r has been, which is M(t). With no starting stock chosen,
the supply is equally likely to be anywhere in (M, M + Q]. With a window W, and X(t) = C(t) − M(t − W):

    units short = ∫ clip(X / Q, 0, 1) dC(t)
    late lots   = ∫ [X > 0] dM(t − W) / Q
    stock       = the mean over t of Q/2 − X + ((X)₊² − (X − Q)₊²) / 2Q

W is the lead time, plus a wait that is uniform over the review period. For a constant r, X is a straight line between
whole times and whole times plus W, so the integrals over t are exact. The wait is averaged over a few lengths.

    (y)₊      y if it is positive, and otherwise 0
    piece     a span of time in which X is a straight line
    stretch   one of a few equal parts of the replayed time

Source: derived here.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from ..fields import Numbers
from .windows import Flow

# The lengths of wait that stand for a review period.
WAITS = 8
# The replayed time is counted in this many stretches, to see how much the result varies between them.
STRETCHES = 6
# Steady demand that uses up the reorder point exactly is not short, in floating point either.
_SLACK = 1e-9
# From some items' indexes, and a row of times for each, to their reorder points at those times.
MovingPoints = Callable[[Numbers, Numbers], Numbers]


class Outcome(NamedTuple):
    """What a policy did in the replay. Each figure is items by stretches, and adds up over an item's stretches."""

    units_short: Numbers
    units_wanted: Numbers
    # Lots that arrive after the stock has run out, and all lots.
    late_lots: Numbers
    lots: Numbers
    # The stretch's part of the mean stock on hand.
    stock: Numbers

    def rows(self, chosen: Numbers) -> "Outcome":
        """The outcome of the chosen items alone."""
        return Outcome._make(each[chosen] for each in self)


class Replayer:
    """Some items' demand from period `start` on, ready to be replayed under any number of policies.

    `demand` is items by periods, and not negative. Each item's `lead` plus `review` is at most `start`.

    >>> steady = Replayer(np.full((1, 4), 10.0), start=2, lead=np.array([1.0]), review=np.array([0.0]))
    >>> float(steady.outcome(point=np.array([5.0]), lot=np.array([20.0])).units_short.sum())
    5.0
    """

    def __init__(self, demand: Numbers, start: int, lead: Numbers, review: Numbers) -> None:
        periods, self._windows = demand.shape[1] - start, _windows(lead, review)
        self._shape = len(demand), min(STRETCHES, periods)
        # X bends where either end of the window crosses into a new period. So a window of 2.3 periods cuts each period
        # in two: the 0.3 before the bend, and the 0.7 after it.
        item, length, _ = self._windows
        knots = np.arange(2 * periods + 1)
        ends = start + knots // 2 + knots % 2 * (length % 1)[:, None]
        self._ordered_at, flow = ends - length[:, None], Flow(demand)
        self._sold_then, self._sold = flow.until(self._ordered_at, item), flow.until(ends, item)
        self._time = np.diff(ends) / periods
        stretch = np.arange(periods) * self._shape[1] // periods
        self._first_pieces = 2 * np.searchsorted(stretch, range(self._shape[1]))

    @property
    def orders(self) -> tuple[Numbers, Numbers]:
        """The items and the times at which the reorder point counts: a row of times for each window."""
        return self._windows.item, self._ordered_at

    def outcome(self, point: Numbers | MovingPoints, lot: Numbers) -> Outcome:
        """What would have happened under one lot for each item, and a reorder point that is constant or moves."""
        item = self._windows.item
        return self.at_points(point(item, self._ordered_at) if callable(point) else point[item, None], lot)

    def at_points(self, points: Numbers, lot: Numbers) -> Outcome:
        """The same from the reorder points at the times of `orders`."""
        item = self._windows.item
        kept_above, q = np.maximum.accumulate(self._sold_then + points, axis=1), lot[item, None]
        short = self._sold - kept_above
        short[np.abs(short) <= _SLACK * (points + q) + 1e-14 * self._sold] = 0
        low, high = np.minimum(short[:, 1:], short[:, :-1]), np.maximum(short[:, 1:], short[:, :-1])
        # Only a piece in which X passes 0 can be short, and most do not.
        passes = np.nonzero(high > 0)
        unmet, late, backlog = np.zeros((3, *high.shape))
        lots = q[passes[0], 0]
        late[passes], excess, square = _above(low[passes], high[passes])
        _, excess_of_lot, square_of_lot = _above(low[passes] - lots, high[passes] - lots)
        unmet[passes], backlog[passes] = (excess - excess_of_lot) / lots, (square - square_of_lot) / (2 * lots)
        wanted, ordered = np.diff(self._sold), np.diff(kept_above) / q
        return Outcome(
            units_short=self._sums(wanted * np.clip(unmet, 0, 1)),
            units_wanted=self._sums(wanted),
            late_lots=self._sums(ordered * late),
            lots=self._sums(ordered),
            stock=np.maximum(self._sums(self._time * ((q - low - high) / 2 + backlog)), 0),
        )

    def _sums(self, of_pieces: Numbers) -> Numbers:
        """Items by stretches: the sum over each stretch's pieces, averaged over the item's windows."""
        item, _, weight = self._windows
        by_window = np.add.reduceat(of_pieces, self._first_pieces, axis=1) * weight[:, None]
        return np.add.reduceat(by_window, np.searchsorted(item, np.arange(self._shape[0])), axis=0)


def relative_error(missed: Numbers, chances: Numbers) -> float:
    """The standard error of Σ missed / Σ chances, as a share of it. Both are items by stretches.

    Shortages cluster in items and in time, so it is the larger of the errors between items and between stretches.
    """
    if not missed.any():
        return 0.0
    surplus = missed / missed.sum() - chances / chances.sum()
    groupings = [sums for sums in (surplus.sum(axis=0), surplus.sum(axis=1)) if len(sums) > 1]
    return max((float(np.sqrt(len(sums) * sums.var(ddof=1))) for sums in groupings), default=1.0)


class _Windows(NamedTuple):
    """One row for each window. An item has one window, or WAITS of them if it has a review period."""

    item: Numbers
    length: Numbers
    # The window's share among those of its item.
    weight: Numbers


def _windows(lead: Numbers, review: Numbers) -> _Windows:
    """The windows of all the items: each one's lead time, plus waits that are evenly spaced over its review period."""
    counts = np.where(review > 0, WAITS, 1)
    item = np.repeat(np.arange(len(lead)), counts)
    wait_number = np.arange(len(item)) - (np.cumsum(counts) - counts)[item]
    # A lead time of 14 days that was converted to years and back is 14 and a little, which the rounding undoes.
    length = np.round(lead[item] + review[item] * (wait_number + 0.5) / WAITS, 12)
    return _Windows(item, length, 1 / counts[item])


def _above(low: Numbers, high: Numbers) -> tuple[Numbers, Numbers, Numbers]:
    """Over pieces in which X runs from `low` to `high`: the share above 0, and the means of (X)₊ and of its square."""
    most, least = np.maximum(high, 0), np.maximum(low, 0)
    share = most / np.maximum(np.maximum(high - low, most), np.finfo(float).tiny)
    return share, share * (most + least) / 2, share * (most * most + most * least + least * least) / 3
