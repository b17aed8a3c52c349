"""What is charted of an item: its history with the forecast and its range, and its stock under the coming orders."""

from typing import NamedTuple

import numpy as np

from ..arrays import Floats, Indexes
from ..model.figures import CALENDAR_DAYS
from ..model.service.spreads import periods_to_stand, scaled, spreads_at
from .ordering.orders import days_until_due
from .outlook import Outlook
from .plan import Plan
from .tables.forecast import ForecastAhead

# Four periods in five fall within this many deviations of the forecast, if its errors are normal.
_RANGE = 1.28
_YEARS_SHOWN = 4
MOST_ORDERS, _STEPS = 26, 52


class DemandPictures(NamedTuple):
    """Some items' demand by period, with days summed into weeks. Tables are items by periods."""

    unit: str
    # The first day of each past and each coming period, as an ordinal; or its number, if the periods have no dates.
    past_times: Floats
    times: Floats
    is_dated: bool
    past: Floats
    forecast: Floats
    low: Floats
    high: Floats


class StockPicture(NamedTuple):
    """One item's stock as points joined by straight lines, and the days of its orders. Days count from today."""

    days: Floats
    stock: Floats
    order_days: Floats


def demand_pictures(outlook: Outlook, ahead: ForecastAhead, rows: Indexes) -> DemandPictures:
    """The pictures of some of the items of `ahead`, in a list that has a forecast of ours."""
    ours = outlook.ours
    assert ours is not None
    past, block = ours.past, ours.model.block
    count = min(len(past.labels), round(_YEARS_SHOWN * past.per_year)) // block * block
    first, coming = len(past.labels) - count, ahead.demand_of(rows)
    forecast = in_blocks(coming, block) if coming.shape[1] >= block else coming.mean(axis=1, keepdims=True) * block
    spread, is_ours = np.zeros(forecast.shape), ours.is_forecast[rows]
    if is_ours.any():
        model = ours.model.some(ours.places(rows[is_ours]))
        window, end = np.full(is_ours.sum(), float(block)), np.array([model.periods])
        known = spreads_at(model, window, end, periods_to_stand(past.per_year))
        spread[is_ours] = np.nan_to_num(known.spread * scaled(forecast[is_ours] / (known.level * block)))
    past_times, times = (
        np.arange(first + 1.0, first + count + 1),
        first + count + ahead.first + 1 + np.arange(coming.shape[1]),
    )
    if past.edges:
        past_times, times = np.array(past.edges[first:-1], float), np.array(ahead.periods.edges[:-1])
    return DemandPictures(
        unit=past.unit if block == 1 else "week",
        past_times=past_times[::block],
        times=times[::block][: forecast.shape[1]].astype(float),
        is_dated=bool(past.edges),
        past=in_blocks(past.table_of(rows)[:, first:], block),
        forecast=forecast,
        low=np.maximum(forecast - _RANGE * spread, 0),
        high=forecast + _RANGE * spread,
    )


def in_blocks(table: Floats, block: int) -> Floats:
    """The sum of each `block` columns. Any that are left over are dropped."""
    return table[:, : table.shape[1] // block * block].reshape(len(table), -1, block).sum(axis=2)


def stock_picture(plan: Plan, index: int) -> StockPicture | None:
    """The stock for a year, or until its last listed order arrives. None for an item that has no day to order."""
    figures, outlook = plan.figures, plan.outlook
    if not np.isfinite(figures["order_in_days"][index]):
        return None
    order_days, quantities, wait = _orders(plan, index)
    until = min(CALENDAR_DAYS, max(order_days[-1] + wait, 1))
    receipts = outlook.receipts
    is_own = receipts.items == index
    # An order with no date, or an overdue one, is counted on, so it is drawn as coming within the lead time.
    due = np.where(receipts.due[is_own] >= outlook.today, receipts.due[is_own] - outlook.today, wait)
    arrivals, units = np.r_[due, order_days + wait], np.r_[receipts.quantities[is_own], quantities]
    days = np.unique(np.r_[np.linspace(0, until, _STEPS + 1), np.sort(arrivals[arrivals <= until])[: 2 * MOST_ORDERS]])
    sold = outlook.by_day.some([index] * len(days)).demand_within(days)
    before, after = (
        outlook.stock[index] + come @ units - sold for come in (arrivals < days[:, None], arrivals <= days[:, None])
    )
    is_kept = np.column_stack([before != after, np.ones(len(days), bool)]).ravel()
    return StockPicture(
        np.repeat(days, 2)[is_kept], np.column_stack([before, after]).ravel()[is_kept], order_days[order_days <= until]
    )


def _orders(plan: Plan, index: int) -> tuple[Floats, Floats, float]:
    """The days of the item's next orders, their quantities, and the days until each arrives."""
    figures, values = plan.figures, plan.items.values
    first, quantities = figures["order_in_days"][index], np.full(MOST_ORDERS, figures["order_quantity"][index])
    quantities[0] = figures["next_order"][index]
    if np.isfinite(figures["start"][index]):
        wait = values["setup_time"][index] * CALENDAR_DAYS + figures["run_days"][index] / 2
        return first + np.arange(MOST_ORDERS) * figures["cycle_days"][index], quantities, float(np.nan_to_num(wait))
    need = plan.need.some([int(np.searchsorted(plan.lots.rows, index))] * MOST_ORDERS)
    window = np.full(MOST_ORDERS, (values["lead_time"][index] + values["review_period"][index]) * CALENDAR_DAYS)
    above_point = plan.outlook.stock[index] + values["on_order"][index] - figures["reorder_point_now"][index]
    days = np.fmax(days_until_due(need, window, above_point + np.cumsum(quantities) - quantities), first)
    days[0] = first
    return days, quantities, float(values["lead_time"][index] * CALENDAR_DAYS)
