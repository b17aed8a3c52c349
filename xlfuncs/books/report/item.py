"""The Item sheet: a drop-down of items, and charts of the chosen one. Plain formulas drive it, with no add-in.

A hidden sheet has a row of figures for each item. Its first row looks up the chosen item's, and the charts draw that.
"""

import re
from typing import Any

import numpy as np
from openpyxl import Workbook

from ...arrays import Floats, Indexes
from ...cellvalues import shorten
from ...lists.headers.periods import EXCEL_EPOCH
from ...planning.forecast_notes import reasons
from ...planning.item_pictures import MOST_ORDERS, DemandPictures, StockPicture, demand_pictures, stock_picture
from ...planning.plan import Plan
from ...planning.policy import whole_reorder_points
from ...planning.tables.forecast import ForecastAhead
from ...xlsx import charts, style
from ...xlsx.charts import Axis, Plot
from ...xlsx.formula import Formula
from ...xlsx.page import Page, address

# Each takes a few hundred cells, which must not make a long list's report slow.
MOST_ITEMS = 60
# One axis serves items that sell by the thousand and by the fraction.
_UNITS = "[>=1000]#,##0;General"
_DATA = "Item data"
_CHOSEN_ROW, _FIRST_ROW = 1, 2
_CHART_ROWS, _COLUMNS = 17, 5
_DATES = "mmm yy"
# In days. An order that does not exist is put this far past the axis, where it is not drawn.
_OUT_OF_SIGHT = 1000


class _ChartData:
    """The hidden sheet. Each block of columns is one series, or one figure."""

    def __init__(self, book: Workbook, labels: list[str]) -> None:
        self.page, self._count, self._columns = Page(book, _DATA, [40]), len(labels), 1
        self.page.sheet.sheet_state = "hidden"
        for row, label in enumerate(labels, _FIRST_ROW):
            self.page.put(row, 1, label, style.LINE, "@")
        self.page.put(_CHOSEN_ROW, 1, Formula(f"MATCH(chosen_item,{self._cells(1)},0)"), style.RESULT)
        self.page.define_range("item_choices", 1, _FIRST_ROW, _FIRST_ROW + self._count - 1)

    def _cells(self, column: int) -> str:
        return f"{address(_FIRST_ROW, column)}:{address(_FIRST_ROW + self._count - 1, column)}"

    def add(self, table: Any) -> str:
        """Adds a table of items by points, or one row that holds for all. Returns the cells of the chosen item."""
        sheet, first = self.page.sheet, self._columns + 1
        for values in np.transpose(table).tolist():
            self._columns += 1
            if not isinstance(values, list):
                sheet.cell(_CHOSEN_ROW, self._columns, values)
                continue
            for row, value in enumerate(values, _FIRST_ROW):
                sheet.cell(row, self._columns, value)
            sheet.cell(_CHOSEN_ROW, self._columns, f"=INDEX({self._cells(self._columns)},$A${_CHOSEN_ROW})")
        return f"{address(_CHOSEN_ROW, first)}:{address(_CHOSEN_ROW, self._columns)}"

    def add_one(self, values: list[Any]) -> Formula:
        """Adds one figure or text for each item. Returns the formula that shows the chosen item's."""
        self._columns += 1
        for row, value in enumerate(values, _FIRST_ROW):
            self.page.put(
                row, self._columns, value if isinstance(value, str) or np.isfinite(value) else "n/a", style.LINE
            )
        return Formula(f"INDEX('{_DATA}'!{self._cells(self._columns)},'{_DATA}'!$A${_CHOSEN_ROW})")


def add_item(book: Workbook, plan: Plan, ahead: ForecastAhead) -> None:
    """Adds the sheet, for a list that has a forecast of ours. It holds the items that cost most."""
    by_cost = np.lexsort((-plan.figures["annual_cost"][ahead.rows], plan.stopped[ahead.rows]))
    rows = ahead.rows[by_cost[:MOST_ITEMS]]
    page = Page(book, "Item", [21] * _COLUMNS, landscape=False)
    labels = [_label(plan, rank, index) for rank, index in enumerate(rows.tolist(), 1)]
    data = _ChartData(book, labels)
    held = f" It holds the {len(rows)} of {len(ahead.rows):,} that cost most." if len(rows) < len(ahead.rows) else ""
    page.heading("One item's forecast and stock", f"Choose an item in the yellow cell.{held}")
    row = page.take()
    page.put(row, 1, labels[0], style.INPUT.aligned("left"), "@", span=3)
    page.define("chosen_item", row, 1)
    page.offer(f"A{row}", "item_choices", "Item", "Choose the item to chart.")
    why = data.add_one(reasons(plan.outlook, rows).tolist())
    page.put(page.take(gap=1), 1, why, style.STATEMENT, span=_COLUMNS, lines=2)
    _add_figures(page, data, plan, rows)
    _place(page, _demand_chart(data, demand_pictures(plan.outlook, ahead, rows)))
    stocks = [stock_picture(plan, index) for index in rows.tolist()]
    if any(stocks):
        _place(page, _stock_chart(data, plan, rows, stocks))
        text = "Stock follows the forecast and every order that is due. An item with no day to order has no line."
        page.paragraph(page.take(), text, style.NOTE)
    page.print_these_rows_on_one_page()


def _label(plan: Plan, rank: int, index: int) -> str:
    """The rank tells equal names apart, and MATCH would take ~, * and ? for wildcards."""
    name = " ".join(f"{plan.items.names[index]} {plan.items.descriptions[index]}".split())
    return f"{rank}. {shorten(re.sub(r'[~*?]', ' ', name), 60)}"


def _add_figures(page: Page, data: _ChartData, plan: Plan, rows: Indexes) -> None:
    figures = {
        "Coming year": plan.figures["forecast_demand"],
        "Order quantity": plan.figures["order_quantity"],
        "Reorder point to load": whole_reorder_points(plan),
        "Reorder point for today": whole_reorder_points(plan, "reorder_point_now"),
        "Order now": plan.figures["order_now"],
    }
    top = page.take(2, gap=1)
    page.header(top, list(figures), left=())
    for column, values in enumerate(figures.values(), 1):
        shown_as = style.UNITS if np.nan_to_num(values[rows] % 1).any() else style.WHOLE
        page.put(top + 1, column, data.add_one(values[rows].tolist()), style.KEY_RESULT, shown_as)


def _place(page: Page, chart: Any) -> None:
    top = page.take(_CHART_ROWS, gap=1)
    charts.place(page, chart, f"A{top}:{address(top + _CHART_ROWS - 1, _COLUMNS)}")


def _demand_chart(data: _ChartData, pictures: DemandPictures) -> Any:
    past_times, times = (each - EXCEL_EPOCH * pictures.is_dated for each in (pictures.past_times, pictures.times))
    ahead = data.add(times)
    plots = [
        Plot("History", data.add(past_times), data.add(pictures.past), style.NAVY),
        Plot("Forecast", ahead, data.add(pictures.forecast.round(2)), style.ORANGE),
        Plot("About 1 in 10 above", ahead, data.add(pictures.high.round(2)), style.FAINT),
        Plot("About 1 in 10 below", ahead, data.add(pictures.low.round(2)), style.FAINT),
    ]
    x = Axis(pictures.unit.capitalize(), _DATES if pictures.is_dated else style.WHOLE)
    chart = charts.scatter_chart(data.page, "History and forecast", x, Axis(f"Units a {pictures.unit}", _UNITS), plots)
    chart.x_axis.scaling.min, chart.x_axis.scaling.max = past_times[0], times[-1]
    return chart


def _stock_chart(data: _ChartData, plan: Plan, rows: Indexes, pictures: list[StockPicture | None]) -> Any:
    nothing = StockPicture(np.array([_OUT_OF_SIGHT]), np.zeros(1), np.empty(0))
    stocks, today = [picture or nothing for picture in pictures], plan.outlook.today - EXCEL_EPOCH
    days, stock = _side_by_side([each.days for each in stocks]), _side_by_side([each.stock for each in stocks])
    order_days = np.array([np.r_[each.order_days, [_OUT_OF_SIGHT] * MOST_ORDERS][:MOST_ORDERS] for each in stocks])
    safety = np.nan_to_num(plan.figures["safety_stock"][rows, None]).repeat(2, axis=1)
    plots = [
        Plot("Stock", data.add(today + days.round(2)), data.add(stock.round(2)), style.BLUE),
        Plot("Safety stock", data.add(today + days[:, [0, -1]].round(2)), data.add(safety.round(2)), style.RED),
        Plot(
            "An order is placed",
            data.add(today + order_days.round(2)),
            data.add(np.zeros(MOST_ORDERS)),
            style.GREEN,
            "triangle",
        ),
    ]
    chart = charts.scatter_chart(data.page, "Stock ahead", Axis("Day", _DATES), Axis("Units", _UNITS), plots)
    chart.x_axis.scaling.min, chart.x_axis.scaling.max = today, today + 365
    return chart


def _side_by_side(series: list[Floats]) -> Floats:
    """The series as rows of one length. A shorter one repeats its last point, which draws nothing more."""
    length = max(map(len, series))
    return np.array([np.pad(each, (0, length - len(each)), "edge") for each in series])
