"""How much of one item must have been made by each moment, and so by when each of its runs must give output.

    level   all that has been made of the item so far
    pace    the longest time over which a run's output may come, if it begins just as the stock ends

Source: derived here.
"""

from typing import NamedTuple

import numpy as np

from ....arrays import Floats

# A level that is out by this share of all the item's demand is out by rounding.
_ROUNDING = 1e-9
# A component is there this many seconds before its parent starts, so that no rounding puts it after.
HANDOVER = 5


class Events(NamedTuple):
    """Units that leave the stock all at once, as a run's materials do. An arrival is negative."""

    times: Floats
    units: Floats

    @classmethod
    def none(cls) -> "Events":
        """No events."""
        return cls(np.empty(0), np.empty(0))

    def plus(self, other: "Events") -> "Events":
        """These events and the others."""
        return Events(np.concatenate([self.times, other.times]), np.concatenate([self.units, other.units]))


class Needs(NamedTuple):
    """The level that is needed, as points joined by straight lines. An event is two points at one time."""

    times: Floats
    levels: Floats

    @classmethod
    def of(cls, times: Floats, levels: Floats, events: Events) -> "Needs":
        """The needs that change evenly between these times, with the events on top. None is before the first time."""
        if not len(events.times):
            return cls(times, levels)
        every, at = np.unique(np.concatenate([np.maximum(events.times, times[0]), times]), return_inverse=True)
        jumps = np.bincount(at[: len(events.times)], events.units, len(every))
        after = np.interp(every, times, levels) + np.cumsum(jumps)
        # What happens at the first time has happened from the start.
        return cls(np.repeat(every, 2)[1:], np.column_stack([after - jumps, after]).ravel()[1:])

    @property
    def rounding(self) -> float:
        """A shortage that is no more than this is none."""
        return _ROUNDING * float(np.abs(self.levels).max() + np.ptp(self.levels))

    def first_above(self, levels: Floats) -> Floats:
        """For each level, the time from which more is needed; or infinity if that is never."""
        after = np.searchsorted(np.maximum.accumulate(self.levels), levels + self.rounding, "right")
        before, within = np.maximum(after - 1, 0), np.minimum(after, len(self.times) - 1)
        rise = self.levels[within] - self.levels[before]
        share = np.maximum(levels - self.levels[before], 0) / np.where(rise > 0, rise, np.inf)
        times = self.times[before] + share * (self.times[within] - self.times[before])
        return np.where(after < len(self.times), times, np.inf)

    def deadlines(self, lots: Floats) -> tuple[Floats, Floats]:
        """For each of these lots in turn: the time at which its output must begin, and its pace."""
        after = np.cumsum(lots)
        before = after - lots
        begins = self.first_above(before)
        pace = self.first_above(after - 3 * self.rounding) - np.where(np.isfinite(begins), begins, 0)
        # Demand may be faster in some part of a lot's time than over the whole of it.
        is_a_peak = self.levels >= np.maximum.accumulate(self.levels)
        times, levels = self.times[is_a_peak], self.levels[is_a_peak]
        lot = np.searchsorted(after, levels)
        is_within = (lot < len(lots)) & (levels > before[np.minimum(lot, len(lots) - 1)] + 2 * self.rounding)
        times, levels, lot = times[is_within], levels[is_within], lot[is_within]
        np.minimum.at(pace, lot, (times - begins[lot]) * lots[lot] / (levels - before[lot]))
        return begins, np.maximum(pace, 0)


def stock_under(times: Floats, levels: Floats, events: Events, begins: Floats, ends: Floats, lots: Floats) -> Needs:
    """The stock, in place of the levels, where each lot's output comes evenly from its beginning to its end."""
    flows = ends > begins
    every = np.unique(np.clip(np.concatenate([times, begins, ends]), times[0], times[-1]))
    made = np.clip((every[:, None] - begins[flows]) / (ends - begins)[flows], 0, 1) @ lots[flows]
    events = events.plus(Events(ends[~flows], -lots[~flows]))
    is_within = events.times <= times[-1]
    short = Needs.of(every, np.interp(every, times, levels) - made, Events(*(each[is_within] for each in events)))
    return Needs(short.times, -short.levels)
