"""The forecast's table: a row for each item, and a column for each period. It can be joined to a list as it is."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from ...arrays import Floats, Indexes
from ...lists.apply.item_list import ItemList
from ...model.parts import by_parts
from ..outlook import Outlook
from ..periods_ahead import PeriodsAhead, periods_after
from ..plan_columns import Kind
from .table import Column, Table


class ForecastAhead(NamedTuple):
    """The demand ahead of the items that have a history or a forecast."""

    rows: Indexes
    periods: PeriodsAhead
    # From some of `rows` to their demand in each period, and how many periods after the history those begin.
    demand_of: Callable[[Indexes], Floats]
    first: int = 0

    def table(self, shown_as: Callable[[Floats], Floats]) -> Floats:
        """What `shown_as` makes of each item's demand. It gets a part of the items at a time."""
        return by_parts(
            len(self.rows), len(self.periods.labels), lambda part: shown_as(self.demand_of(self.rows[part]))
        )


def forecast_ahead(items: ItemList, outlook: Outlook) -> ForecastAhead | None:
    """The periods from the end of the history, so that none is missing between the two, to --ahead after today."""
    past, users = outlook.past, outlook.forecast
    if past is None:
        if users is None:
            return None
        rows, labels = np.flatnonzero(users.listed & items.without_problems), _each_once(users.labels)
        return ForecastAhead(rows, PeriodsAhead(labels, labels, list(users.edges)), users.table_of)
    gone = int(outlook.start)
    first = gone if gone > past.per_year else 0
    count = gone - first + int(items.options.ahead or round(past.per_year))
    is_ours = outlook.ours.is_forecast if outlook.ours else False
    rows = np.flatnonzero((is_ours | outlook.has_users_forecast) & items.without_problems)

    def demand_of(chosen: Indexes) -> Floats:
        return np.where(outlook.has_stopped[chosen, None], 0, outlook.path(first, count, chosen))

    return ForecastAhead(rows, periods_after(past, first, count, outlook.today), demand_of, first)


def _each_once(labels: list[str]) -> list[str]:
    """Months with no year may come twice, and a table's columns cannot."""
    return labels if len(set(labels)) == len(labels) else [f"Forecast {number}" for number in range(1, len(labels) + 1)]


def forecast_table(items: ItemList, ahead: ForecastAhead | None) -> Table:
    """It has no other figures, since a reader of the file would take them for demand."""
    names = np.array(items.names, dtype=object)
    if ahead is None:
        return {"item": Column("Item", Kind.TEXT, names[:0])}
    # A planner edits these, so they have no more digits than matter.
    demand = ahead.table(lambda units: np.where(units < 10, units.round(4), units.round(2)))
    labels, headers, _ = ahead.periods
    return {
        "item": Column("Item", Kind.TEXT, names[ahead.rows]),
        **{
            name: Column(title, Kind.UNITS, values)
            for name, title, values in zip(headers, labels, demand.T, strict=True)
        },
    }
