"""A component's history and forecast, from those of the items that it goes into."""

from dataclasses import replace
from typing import Any

import numpy as np

from ...arrays import Bools, Floats, Indexes
from ...lists.apply.demand import DemandByPeriod
from ...model.bill import Bill
from ..outlook import Outlook
from ..periods_ahead import place_of

# A scipy.sparse.csr_array with a row for each item.
Sparse = Any


def steps_of(bill: Bill) -> list[Sparse]:
    """For each level, its units as a table of components by parents."""
    from scipy.sparse import csr_array

    return [csr_array((step.units, (step.components, step.parents)), (bill.count,) * 2) for step in bill.steps]


def need_of(steps: list[Sparse], own: Sparse) -> Sparse:
    """What this demand needs of each item, through every level. There must be a step."""
    need = steps[0] @ own
    for step in steps[1:]:
        need = need + (step @ own + step @ need)
    return need


def whole_history(
    history: DemandByPeriod, bill: Bill, rate: Floats, recorded: DemandByPeriod, is_consumed: Bools
) -> DemandByPeriod:
    """The history with what each component's parents sold, or with its recorded consumption if it has some.

    `rate` is each item's own yearly demand, and 0 for one that drives nothing.
    """
    has_sold, steps = (rate > 0) & (history.sales.periods > 0), steps_of(bill)
    is_exploded, count = bill.below(has_sold) & ~is_consumed, len(history.labels)
    # Beside parents that have a history, one that has none counts at its steady rate.
    steady = np.flatnonzero((rate > 0) & ~has_sold & (bill.above(is_exploded) | is_exploded))
    own = _rows_of(history, has_sold) + _table(steady, np.tile(rate[steady, None] / history.per_year, count), len(rate))
    starts = np.where(has_sold, history.starts, count - 1)
    for step in bill.steps:
        np.minimum.at(starts, step.components, starts[step.parents])
    whole = _only(own + need_of(steps, own), is_exploded) + _rows_of(recorded, is_consumed)
    starts = np.where(is_consumed, recorded.starts, np.where(is_exploded, starts, history.starts))
    return replace(_with_rows(history, whole, is_exploded | is_consumed), starts=starts)


def whole_forecast(outlook: Outlook, bill: Bill, rate: Floats) -> DemandByPeriod | None:
    """The user's forecast, for every component of an item that it speaks of too. `outlook` is of own demand."""
    users, past = outlook.forecast, outlook.past
    if users is None:
        return None
    is_exploded, count = bill.below(users.listed & ~outlook.has_stopped), len(users.labels)
    counts = (bill.above(is_exploded) | is_exploded) & ~outlook.has_stopped
    given, others = np.flatnonzero(counts & users.listed), np.flatnonzero(counts & ~users.listed & (rate > 0))
    ahead = np.tile(rate[others, None] / users.per_year, count)
    if past and len(others):
        first = round(place_of(users.edges[0], past)) if users.edges and past.edges else 0
        ahead = outlook.path(first, count, others)
    own = _table(np.r_[given, others], np.vstack([np.maximum(users.table_of(given), 0), ahead]), len(rate))
    return _with_rows(users, _only(own + need_of(steps_of(bill), own), is_exploded), is_exploded)


def _table(rows: Indexes, values: Floats, count: int) -> Sparse:
    from scipy.sparse import csr_array

    places, periods = np.nonzero(values)
    return csr_array((values[places, periods], (rows[places], periods)), (count, values.shape[1]))


def _rows_of(periods: DemandByPeriod, chosen: Bools) -> Sparse:
    from scipy.sparse import csr_array

    kept, shape = chosen[periods.items], (len(chosen), len(periods.labels))
    return csr_array((periods.amounts[kept], (periods.items[kept], periods.periods[kept])), shape)


def _only(table: Sparse, chosen: Bools) -> Sparse:
    """The same table, emptied in place of all but the chosen rows."""
    table.data *= np.repeat(chosen, np.diff(table.indptr))
    table.eliminate_zeros()
    return table


def _with_rows(periods: DemandByPeriod, table: Sparse, chosen: Bools) -> DemandByPeriod:
    """These periods, with the chosen items' demand from a table that has no other rows."""
    whole = _rows_of(periods, ~chosen) + table
    whole.sort_indices()
    return replace(
        periods,
        items=np.repeat(np.arange(len(chosen)), np.diff(whole.indptr)),
        periods=whole.indices.astype(int),
        amounts=whole.data,
        listed=periods.listed | chosen,
        ends=np.where(chosen, len(periods.labels), periods.ends),
    )
