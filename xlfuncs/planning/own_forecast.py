"""Our own forecast of a list's items, from the periods of its history that have ended."""

from dataclasses import dataclass, replace

import numpy as np

from ..arrays import Bools, Floats, Indexes
from ..lists.apply.demand import DemandByPeriod
from ..model import forecast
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

    @property
    def is_forecast(self) -> Bools:
        """Which of the list's items have this forecast."""
        return np.isin(np.arange(len(self.past.listed)), self.rows)

    def places(self, rows: Indexes) -> Indexes:
        """The model's rows for these indexes in the list, each of which must be forecast."""
        return np.searchsorted(self.rows, rows)

    def path(self, first: int, count: int) -> Floats:
        """The demand to expect in `count` periods, from `first` periods after the history.

        Those within the history have today's level in their own season, since what was sold has an error in it.
        """
        model = self.model
        if first >= 0:
            return model.ahead(count, first)
        back, year = min(-first, count), model.block * model.season.ahead.shape[1]
        usual = model.level[:, None] * model.index(model.periods + first % year, back)
        return np.hstack([usual, model.ahead(count - back)])


def known_demand(past: DemandByPeriod, rows: Indexes) -> Floats:
    """These items by periods, with NaN before a launch and while out of stock. Net returns are no demand."""
    is_unknown = np.arange(len(past.labels)) < past.starts[rows, None]
    if past.out_of_stock is not None:
        is_unknown |= past.out_of_stock[rows]
    demand = past.table()[rows]
    demand[demand < 0] = 0
    demand[is_unknown] = np.nan
    return demand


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
