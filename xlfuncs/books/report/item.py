"""The report's Item sheet: what it shows of each item. books/item_sheet.py draws it."""

import numpy as np
from openpyxl import Workbook

from ...planning.item_pictures import stock_picture
from ...planning.plan import Plan
from ...planning.policy import whole_reorder_points
from ...planning.tables.forecast import ForecastAhead
from ..item_sheet import MOST_ITEMS, Shown, add_item_sheet


def add_item(book: Workbook, plan: Plan, ahead: ForecastAhead) -> None:
    """Adds the sheet, for a list that has a forecast of ours. It holds the items that cost most."""
    by_cost = np.lexsort((-plan.figures["annual_cost"][ahead.rows], plan.stopped[ahead.rows]))
    rows = ahead.rows[by_cost[:MOST_ITEMS]]
    shown = Shown(
        rows=rows,
        count_in_all=len(ahead.rows),
        figures={
            "Coming year": plan.figures["forecast_demand"],
            "Order quantity": plan.figures["order_quantity"],
            "Reorder point to load": whole_reorder_points(plan),
            "Reorder point for today": whole_reorder_points(plan, "reorder_point_now"),
            "Order now": plan.figures["order_now"],
        },
        safety_stock=plan.figures["safety_stock"],
        stocks=[stock_picture(plan, index) for index in rows.tolist()],
        days=range(plan.outlook.today, plan.outlook.today + 365),
        marks="An order is placed",
        of_the_stock="Stock follows the forecast and every order that is due. With no day to order there is no line.",
    )
    add_item_sheet(book, plan.items, plan.outlook, ahead, shown)
