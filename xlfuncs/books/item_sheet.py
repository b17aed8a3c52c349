"""The Item sheet: a drop-down of items, and charts of the chosen one. Plain formulas drive it, with no add-in.

A hidden sheet has a row of figures for each item. Its first row looks up the chosen item's, and the charts draw that.
"""

import re
from typing import Any, NamedTuple

import numpy as np
from openpyxl import Workbook

from ..arrays import Floats, Indexes
from ..cellvalues import shorten
from ..lists.apply.item_list import ItemList
from ..lists.headers.periods import EXCEL_EPOCH
from ..planning.forecast_notes import reasons
from ..planning.item_pictures import MOST_ORDERS, DemandPictures, StockPicture, demand_pictures
from ..planning.outlook import Outlook
from ..planning.tables.forecast import ForecastAhead
from ..xlsx import charts, style
from ..xlsx.charts import Axis, Plot
from ..xlsx.formula import Formula
from ..xlsx.page import Page, address

# Each takes a few hundred cells, which must not make a long list's report slow.
MOST_ITEMS = 60
# One axis serves items that sell by the thousand and by the fraction.
_UNITS = "[>=1000]#,##0;General"
_DATA = "Item data"
_CHOSEN_ROW, _FIRST_ROW = 1, 2
_CHART_ROWS, _COLUMNS = 17, 5
_DATES = "mmm yy"
# In days. An order that does not exist is put this far past the axis, where it is not drawn.
_OUT_OF_SIGHT = 50_000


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


class Shown(NamedTuple):
    """What the sheet shows of some items. Arrays are for every item of the list."""

    # The items' indexes, and how many there were to choose from.
    rows: Indexes
    count_in_all: int
    # By title, five at most.
    figures: dict[str, Floats]
    safety_stock: Floats
    # For each of `rows`. Its days count from the first of `days`, which are the ordinals that the chart spans.
    stocks: list[StockPicture | None]
    days: range
    # What a mark on the chart of stock stands for, and a note under that chart.
    marks: str
    of_the_stock: str


def add_item_sheet(
    book: Workbook, items: ItemList, outlook: Outlook, ahead: ForecastAhead | None, shown: Shown
) -> None:
    """Adds the sheet. It charts the forecast only if `ahead` is given."""
    rows, page = shown.rows, Page(book, "Item", [21] * _COLUMNS, landscape=False)
    labels = [_label(items, rank, index) for rank, index in enumerate(rows.tolist(), 1)]
    data = _ChartData(book, labels)
    held = (
        f" It holds the {len(rows)} of {shown.count_in_all:,} that matter most."
        if len(rows) < shown.count_in_all
        else ""
    )
    page.heading(f"One item's {'forecast and ' if ahead else ''}stock", f"Choose an item in the yellow cell.{held}")
    row = page.take()
    page.put(row, 1, labels[0], style.INPUT.aligned("left"), "@", span=3)
    page.define("chosen_item", row, 1)
    page.offer(f"A{row}", "item_choices", "Item", "Choose the item to chart.")
    if ahead:
        why = data.add_one(reasons(outlook, rows).tolist())
        page.put(page.take(gap=1), 1, why, style.STATEMENT, span=_COLUMNS, lines=2)
    _add_figures(page, data, shown)
    if ahead:
        _place(page, _demand_chart(data, demand_pictures(outlook, ahead, rows)))
    if any(shown.stocks):
        _place(page, _stock_chart(data, shown))
        page.paragraph(page.take(), shown.of_the_stock, style.NOTE)
    page.print_these_rows_on_one_page()


def _label(items: ItemList, rank: int, index: int) -> str:
    """The rank tells equal names apart, and MATCH would take ~, * and ? for wildcards."""
    name = " ".join(f"{items.names[index]} {items.descriptions[index]}".split())
    return f"{rank}. {shorten(re.sub(r'[~*?]', ' ', name), 60)}"


def _add_figures(page: Page, data: _ChartData, shown: Shown) -> None:
    top = page.take(2, gap=1)
    page.header(top, list(shown.figures), left=())
    for column, of_every_item in enumerate(shown.figures.values(), 1):
        values = of_every_item[shown.rows]
        shown_as = style.UNITS if np.nan_to_num(values % 1).any() else style.WHOLE
        page.put(top + 1, column, data.add_one(values.tolist()), style.KEY_RESULT, shown_as)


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


def _stock_chart(data: _ChartData, shown: Shown) -> Any:
    nothing = StockPicture(np.array([_OUT_OF_SIGHT]), np.zeros(1), np.empty(0))
    stocks, today = [picture or nothing for picture in shown.stocks], shown.days.start - EXCEL_EPOCH
    days, stock = _side_by_side([each.days for each in stocks]), _side_by_side([each.stock for each in stocks])
    order_days = np.array([np.r_[each.order_days, [_OUT_OF_SIGHT] * MOST_ORDERS][:MOST_ORDERS] for each in stocks])
    safety = np.nan_to_num(shown.safety_stock[shown.rows, None]).repeat(2, axis=1)
    plots = [
        Plot("Stock", data.add(today + days.round(2)), data.add(stock.round(2)), style.BLUE),
        Plot("Safety stock", data.add(today + days[:, [0, -1]].round(2)), data.add(safety.round(2)), style.RED),
        Plot(
            shown.marks,
            data.add(today + order_days.round(2)),
            data.add(np.zeros(MOST_ORDERS)),
            style.GREEN,
            "triangle",
        ),
    ]
    chart = charts.scatter_chart(data.page, "Stock ahead", Axis("Day", "d mmm yy"), Axis("Units", _UNITS), plots)
    chart.x_axis.scaling.min, chart.x_axis.scaling.max = today, today + len(shown.days)
    return chart


def _side_by_side(series: list[Floats]) -> Floats:
    """The series as rows of one length. A shorter one repeats its last point, which draws nothing more."""
    length = max(map(len, series))
    return np.array([np.pad(each, (0, length - len(each)), "edge") for each in series])
