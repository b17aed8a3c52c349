"""The reorder points that would have been set on the later history, by someone who had seen only what came before."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ...arrays import Bools, Floats, Indexes
from ...lists.apply.item_list import ItemList
from ...model.forecast import Forecaster, joined
from ...model.parts import by_parts, parts_of
from ...model.service.history import Margins
from ...model.service.windows import Flow
from ..alone import Lots
from ..outlook import Outlook, differs_from_steady
from ..own_forecast import OwnForecast, known_demand
from .safety import Points, SafetyRules, Targets, demand_deviation


class Following(NamedTuple):
    """Reorder points that move with the forecast. Arrays are by item."""

    cover: Floats
    margins: Margins
    # These items keep their fixed point.
    is_steady: Bools
    fixed: Floats

    def at(self, rates: Floats, places: Indexes) -> Floats:
        """These items' points, each at a row of the rates of `PastPoints.rates_at`."""
        moving = rates * self.cover[places, None] + self.margins.at(rates, places)
        return np.maximum(np.where(self.is_steady[places, None], self.fixed[places, None], moving), 0)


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
        deviation = demand_deviation(items, earlier.past)[rows]
        return cls(SafetyRules(items, lots, earlier, earlier.path, 0, rate, deviation, rate * cover), outlook)

    def following(self, targets: Targets, fixed: Points) -> Following:
        """The reorder points that Orders would have followed. `fixed` is what would have been loaded at the start."""
        rules, margin = self.rules, np.nan_to_num(fixed.margin)
        margins = Margins(np.zeros(len(margin)), np.ones(len(margin)), margin, margin, margin)
        moves = rules.follows_the_forecast(fixed)
        if moves.any():
            chosen = moves[rules.has_history]
            near, aims = rules.fitted.near.some(chosen), rules.of_the_fitted(targets).some(chosen)
            margins = Margins._make(
                _with(each, moves, solved)
                for each, solved in zip(margins, near.margins(self._range_of_rates[moves], aims), strict=True)
            )
        return Following(self._cover, margins, ~fixed.by_history & ~self._varies, fixed.reorder_point)

    @cached_property
    def _first(self) -> int:
        """A period before the order of any lot that arrives in the replay."""
        assert self.rules.ours
        return max(self.rules.ours.model.periods - int(self._cover.max()) - 2, 0)

    @cached_property
    def _model(self) -> Forecaster:
        earlier, history, ours = self.rules.ours, self.outlook.past, self.outlook.ours
        assert earlier and history and ours
        cut, models = earlier.model.periods, []
        for part in parts_of(len(self._cover), earlier.model.blocks):
            rows = self.rules.lots.rows[part]
            is_freak = ours.model.freaks.some(ours.places(rows)).has_sale[:, cut:]
            later = known_demand(history, rows, cut).with_unknown(is_freak)
            models.append(earlier.model.some(earlier.places(rows)).continued(later).since(self._first))
        return joined(models)

    @cached_property
    def _cover(self) -> Floats:
        assert self.rules.ours
        return self.rules.cover * self.rules.ours.past.per_year

    def rates_at(self, places: Indexes, times: Floats) -> Floats:
        """The demand a period over a lead time from each time, as it was forecast then. Ask for a part at a time."""
        model, first, spans = self._model, self._first, np.maximum(self._cover[places, None], 1e-6)
        items, rows = np.unique(places, return_inverse=True)
        index = Flow(model.index(first, model.periods - first + int(spans.max()) + 2, items))
        season = (index.until(times - first + spans, rows) - index.until(times - first, rows)) / spans
        return model.rate(np.floor(times + 1e-9).astype(int), times + spans / 2, places) * season

    @cached_property
    def _range_of_rates(self) -> Floats:
        """Each item's lowest and highest of those, at the starts of the replayed periods."""
        times = np.arange(self._model.fitted, self._model.periods, dtype=float)

        def of_part(part: Indexes) -> Floats:
            rates = self.rates_at(part, times[None])
            return np.column_stack([rates.min(axis=1), rates.max(axis=1)])

        return by_parts(len(self._cover), self._model.periods - self._first, of_part)

    @cached_property
    def _varies(self) -> Bools:
        earlier, rows = self.rules.ours, self.rules.lots.rows
        assert earlier
        year, steady = int(np.ceil(earlier.past.per_year)), self.rules.rate / earlier.past.per_year
        return by_parts(
            len(rows), year, lambda part: differs_from_steady(earlier.path(0, year, rows[part]), steady[part])
        )


def _with(values: Floats, chosen: Bools, new: Floats) -> Floats:
    values = values.copy()
    values[chosen] = new
    return values
