"""When a line is open, and so when a run of so much work can start and finish.

Times are whole seconds from the moment that the schedule starts. Work is in seconds of a line that is fully open, and
a period's open time is spread evenly through it.

Source: derived here.
"""

import math
from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from itertools import accumulate, pairwise

DAY = 86_400
# A run may always pause over a closure this short, such as a weekend.
_SHORT_CLOSURE = 4 * DAY
# The line is taken as fully open for this long before the first period and after the last.
_FOR_EVER = 1e13
# A time that misses a whole second by this little is on it.
_HAIR = 1e-4


class Clock:
    """One line's open time. Unless `may_pause`, no run stands idle over a longer closure."""

    def __init__(self, edges: Sequence[float], open_shares: Sequence[float], may_pause: bool = False) -> None:
        self._edges = [edges[0] - _FOR_EVER, *edges, edges[-1] + _FOR_EVER]
        self._shares = [1.0, *open_shares, 1.0]
        within = accumulate(
            share * (end - start) for share, (start, end) in zip(open_shares, pairwise(edges), strict=True)
        )
        self._worked = [-_FOR_EVER, 0.0, *within]
        self._worked.append(self._worked[-1] + _FOR_EVER)
        self.closures = _closures(edges, open_shares)
        self._barriers = (
            [] if may_pause else [(start, end) for start, end in self.closures if end - start >= _SHORT_CLOSURE]
        )

    @property
    def has_long_closures(self) -> bool:
        """Whether it would make a difference if runs could pause."""
        return bool(self._barriers)

    def worked_by(self, time: float) -> float:
        """The open time from the first edge up to this time. It is negative before that edge."""
        period = max(min(bisect_right(self._edges, time), len(self._shares)) - 1, 1)
        share = self._shares[period] if time >= self._edges[1] else 1.0
        return self._worked[period] + (time - self._edges[period]) * share

    def earliest(self, not_before: float, work: float) -> tuple[int, int]:
        """The start and the finish of a run that starts as soon as it can."""
        if not work:
            return _up(not_before), _up(not_before)
        start = _up(max(self._last_time_with(self.worked_by(not_before)), not_before))
        finish = self._finish(start, work)
        for closes, opens in self._barriers:
            if start < closes < finish:
                start, finish = _up(opens), self._finish(opens, work)
        return start, finish

    def latest(self, start_by: float, finish_by: float, work: float) -> tuple[int, int]:
        """The start and the finish of a run that starts as late as both of these times allow."""
        if not work:
            return (_down(min(start_by, finish_by)),) * 2
        start = self._start(min(self.worked_by(start_by), self.worked_by(finish_by) - work), start_by)
        finish = self._finish(start, work)
        for closes, _ in reversed(self._barriers):
            if start < closes < finish:
                start = self._start(self.worked_by(closes) - work, closes)
                finish = self._finish(start, work)
        return start, finish

    def _start(self, worked: float, at_the_latest: float) -> int:
        """The last open second by which no more than this has been worked."""
        start = self._last_time_with(worked)
        return _down(start if start <= at_the_latest + _HAIR else self._first_time_with(worked) - 1)

    def _finish(self, start: float, work: float) -> int:
        return _up(self._first_time_with(self.worked_by(start) + work - _HAIR))

    def _first_time_with(self, worked: float) -> float:
        return self._time_in(bisect_left(self._worked, worked) - 1, worked)

    def _last_time_with(self, worked: float) -> float:
        return self._time_in(bisect_right(self._worked, worked) - 1, worked)

    def _time_in(self, period: int, worked: float) -> float:
        if period <= 0:
            return self._edges[1] + worked
        period = min(period, len(self._shares) - 1)
        return self._edges[period] + (worked - self._worked[period]) / self._shares[period]


def _closures(edges: Sequence[float], open_shares: Sequence[float]) -> list[tuple[float, float]]:
    """The start and the end of each stretch of closed periods."""
    closures: list[tuple[float, float]] = []
    for share, (start, end) in zip(open_shares, pairwise(edges), strict=True):
        if not share:
            follows_on = bool(closures) and closures[-1][1] == start
            closures.append((closures.pop()[0] if follows_on else start, end))
    return closures


def _up(time: float) -> int:
    return math.ceil(time - _HAIR)


def _down(time: float) -> int:
    return math.floor(time + _HAIR)
