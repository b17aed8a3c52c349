"""The reorder points that would have been set on the later history, by someone who had seen only what came before."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ...arrays import Bools, Floats, Indexes
from ...lists.apply.item_list import ItemList
from ...model.forecast import Forecaster
from ...model.service.history import Margins
from ...model.service.replay import MovingPoints
from ...model.service.windows import Flow
from ..alone import Lots
from ..outlook import Outlook, differs_from_steady
from ..own_forecast import OwnForecast, known_demand
from .safety import Points, SafetyRules, Targets, demand_deviation


@dataclass(frozen=True)
class PastPoints:
    """The policies of the items of some lots, each of which sold in the earlier part and has a lead time.

    The season, the constants and the errors come from that part alone. The level and trend then move on with each
    period, as they do for a planner who makes the report again.
    """

    rules: SafetyRules
    outlook: Outlook

    @classmethod
    def of(cls, items: ItemList, outlook: Outlook, earlier: OwnForecast, lots: Lots) -> "PastPoints":
        """The policies that the list's rules give."""
        rows, values = lots.rows, items.values
        rate, cover = np.maximum(earlier.past.yearly[rows], 0), (values["lead_time"] + values["review_period"])[rows]

        def path(first: int, count: int) -> Floats:
            of_every_item = np.zeros((len(items), count))
            of_every_item[earlier.rows] = earlier.path(first, count)
            return of_every_item

        deviation = demand_deviation(items, earlier.past)[rows]
        return cls(SafetyRules(items, lots, earlier, path, 0, rate, deviation, rate * cover), outlook)

    def following(self, targets: Targets, fixed: Points) -> MovingPoints:
        """The reorder points that Orders would have followed. `fixed` is what would have been loaded at the start."""
        rules, margin = self.rules, np.nan_to_num(fixed.margin)
        margins = Margins(np.zeros(len(margin)), np.ones(len(margin)), margin, margin, margin)
        moves = rules.follows_the_forecast(fixed)
        if moves.any():
            chosen = moves[rules.has_history]
            near, aims = rules.fitted.near.some(chosen), rules.of_the_fitted(targets).some(chosen)
            margins = Margins._make(
                _with(each, moves, solved)
                for each, solved in zip(margins, near.margins(self._rates[moves], aims), strict=True)
            )
        is_steady = ~fixed.by_history & ~self._varies

        def points(places: Indexes, times: Floats) -> Floats:
            rates = self._rates_at(places, times)
            moving = rates * self._cover[places, None] + margins.at(rates, places)
            return np.maximum(np.where(is_steady[places, None], fixed.reorder_point[places, None], moving), 0)

        return points

    @cached_property
    def _model(self) -> Forecaster:
        earlier, history, ours = self.rules.ours, self.outlook.past, self.outlook.ours
        assert earlier and history and ours
        rows, cut = self.rules.lots.rows, earlier.model.periods
        later = np.where(ours.model.freaks[ours.places(rows)], np.nan, known_demand(history, rows))[:, cut:]
        return earlier.model.some(earlier.places(rows)).continued(later)

    @cached_property
    def _cover(self) -> Floats:
        return self.rules.cover * self._model.per_year

    @cached_property
    def _index(self) -> Flow:
        return Flow(self._model.index(0, self._model.periods + int(self._cover.max()) + 2))

    def _rates_at(self, places: Indexes, times: Floats) -> Floats:
        """The demand a period over a lead time from each time, as it was forecast then."""
        spans = np.maximum(self._cover[places, None], 1e-6)
        season = (self._index.until(times + spans, places) - self._index.until(times, places)) / spans
        return self._model.rate(np.floor(times + 1e-9).astype(int), times + spans / 2, places) * season

    @cached_property
    def _rates(self) -> Floats:
        """The same at the start of each replayed period."""
        times = np.arange(self._model.fitted, self._model.periods, dtype=float)
        return self._rates_at(np.arange(len(self._cover)), np.tile(times, (len(self._cover), 1)))

    @cached_property
    def _varies(self) -> Bools:
        earlier = self.rules.ours
        assert earlier
        path = earlier.path(0, int(np.ceil(earlier.past.per_year)))[earlier.places(self.rules.lots.rows)]
        return differs_from_steady(path, self.rules.rate / earlier.past.per_year)


def _with(values: Floats, chosen: Bools, new: Floats) -> Floats:
    values = values.copy()
    values[chosen] = new
    return values
