"""The schedule's Item sheet: what it shows of each item. books/item_sheet.py draws it."""

import numpy as np
from openpyxl import Workbook

from ...model.schedule.by_day.clock import DAY
from ...planning.item_pictures import MOST_ORDERS, StockPicture
from ...planning.schedule.result import ListSchedule
from ...planning.schedule.timing import Timing
from ...planning.tables.forecast import forecast_ahead
from ..item_sheet import MOST_ITEMS, Shown, add_item_sheet

# A chart of more points than this takes too many cells, and shows no more.
_MOST_POINTS = 300


def add_item(book: Workbook, schedule: ListSchedule, timing: Timing) -> None:
    """Adds the sheet. It holds the items that go short, then the products and then the components that cost most."""
    items, outlook = schedule.items, schedule.outlook
    is_short = items.mask_of(list(timing.shortages))
    keys = (-schedule.whole_cost, schedule.bill.is_component, ~is_short)
    rows = timing.rows[np.lexsort([key[timing.rows] for key in keys])[:MOST_ITEMS]]
    shown = Shown(
        rows=rows,
        count_in_all=len(timing.rows),
        figures={
            "Free stock today": schedule.supply.free,
            "Demand": schedule.demand.sum(axis=1).round(),
            "Lots": (schedule.make > 0).sum(axis=1),
            "Units in them": schedule.make.sum(axis=1).round(),
            "Safety stock": schedule.supply.safety.round(),
        },
        safety_stock=schedule.supply.safety,
        stocks=[_stock_picture(timing, index) for index in rows.tolist()],
        days=range(timing.first_day, schedule.periods.edges[-1]),
        marks="A run starts, or an order is placed" if schedule.bill else "A run starts",
        of_the_stock="Stock follows the demand, the open orders and the output of each run.",
    )
    ahead = forecast_ahead(items, outlook) if outlook.ours and items.options.starts_today else None
    has_every_item = ahead is not None and np.isin(rows, ahead.rows).all()
    add_item_sheet(book, items, outlook, ahead if has_every_item else None, shown)


def _stock_picture(timing: Timing, index: int) -> StockPicture:
    days, stock = timing.stock(index)
    starts = timing.runs.of_item(int(np.searchsorted(timing.rows, index))).start
    return StockPicture(days[:_MOST_POINTS], stock[:_MOST_POINTS], np.sort(starts)[:MOST_ORDERS] / DAY)
