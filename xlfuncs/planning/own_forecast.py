"""Our own forecast of a list's items, from the periods of its history that have ended."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ..arrays import Bools, Floats, Indexes
from ..lists.apply.demand import DemandByPeriod
from ..model import forecast
from ..model.forecast.sales import SalesTable
from ..model.parts import entries_of, parts_of
from ..model.service.spreads import periods_to_stand

# A history with fewer periods is not cut in two, to test on its later part what its earlier part gives.
FEWEST_PERIODS = 9


@dataclass(frozen=True)
class OwnForecast:
    """The forecast of the items that have sold in a history."""

    past: DemandByPeriod
    # Those items' indexes in the list, rising. The model has a row for each.
    rows: Indexes
    model: forecast.Forecaster

    @classmethod
    def of(cls, past: DemandByPeriod | None, is_sound: Bools) -> "OwnForecast | None":
        """The forecast of the sound items that have a sale, or None if there are none."""
        if past is None:
            return None
        rows = np.flatnonzero(is_sound & past.listed & (past.sales.periods > 0))
        if not len(rows):
            return None
        with np.errstate(all="ignore"):
            return cls(past, rows, forecast.fit(known_demand(past, rows), past.per_year))

    @cached_property
    def is_forecast(self) -> Bools:
        """Which of the list's items have this forecast."""
        return np.isin(np.arange(len(self.past.listed)), self.rows)

    def places(self, rows: Indexes) -> Indexes:
        """The model's rows for these indexes in the list, each of which must be forecast."""
        return np.searchsorted(self.rows, rows)

    def path(self, first: int, count: int, rows: Indexes) -> Floats:
        """The demand that these items of the list expect in `count` periods, from `first` periods after the history.

        Those within the history have today's level in their own season, since what was sold has an error in it.
        """
        model, places = self.model, self.places(rows)
        if first >= 0:
            return model.ahead(count, first, places)
        back, year = min(-first, count), model.block * model.season.ahead.shape[1]
        end = np.array([[model.periods]])
        usual = model.rate(end, end + 0.5, places) * model.index(model.periods + first % year, back, places)
        return np.hstack([usual, model.ahead(count - back, 0, places)])


def known_demand(past: DemandByPeriod, rows: Indexes, first: int = 0) -> SalesTable:
    """These items by the periods from `first` on, as unknown before a launch and while out of stock."""
    tables = []
    for part in parts_of(len(rows), len(past.labels) - first):
        is_unknown = np.arange(first, len(past.labels)) < past.starts[rows[part], None]
        if past.out_of_stock is not None:
            is_unknown |= past.out_of_stock[rows[part], first:]
        places, entries = entries_of(past.items, rows[part])
        is_kept = past.periods[entries] >= first
        places, entries = places[is_kept], entries[is_kept]
        tables.append(SalesTable.of(places, past.periods[entries] - first, past.amounts[entries], is_unknown))
    return SalesTable.joined(tables)


def earlier_part(history: DemandByPeriod | None) -> DemandByPeriod | None:
    """The history without its last periods, on which plans and forecasts are tested. None if it is too short."""
    if history is None or len(history.labels) < FEWEST_PERIODS:
        return None
    # The test lasts as long as a reorder point usually stands, but leaves two thirds of the history to plan on.
    tested = min(periods_to_stand(history.per_year), len(history.labels) // 3)
    past = history.part(0, len(history.labels) - tested)
    if history.edges or history.starts.any():
        # Whether an item was new must be told from the earlier part too.
        return replace(past, starts=np.zeros_like(past.starts)).from_launches()
    return past
