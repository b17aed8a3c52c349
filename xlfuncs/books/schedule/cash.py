"""The schedule's Cash sheet: what is paid out in each period, as a chart and a table."""

import numpy as np
from openpyxl import Workbook

from ...cellvalues import Cell
from ...planning.schedule.result import ListSchedule
from ...planning.schedule.tables import period_titles
from ...xlsx import charts, style
from ...xlsx.charts import Axis, Bars
from ...xlsx.page import Page

_CHART_ROWS = 17


def add_cash(book: Workbook, schedule: ListSchedule, money_format: str) -> None:
    """Adds the sheet, for a schedule in which some item is planned."""
    values, planned = schedule.items.values, schedule.planned
    price, has_run = values["unit_cost"][planned], schedule.make[planned] > 0
    material = price @ schedule.raw[planned]
    setups = values["setup_cost"][planned] @ has_run
    in_stock = (price / values["reuse_rate"][planned]) @ schedule.stock[planned]
    figures = np.column_stack([has_run.sum(axis=0), material, setups, material + setups, in_stock])

    width = max(17, style.width_for(max((material + setups).sum(), in_stock.max()), money_format))
    page = Page(book, "Cash", [16, 10, *[width] * 4], landscape=False)
    page.heading(
        "Cash by period",
        "A lot is paid for in the period that it is for. Nothing is discounted.",
    )
    chart_top, header = page.take(_CHART_ROWS), page.take(gap=1)
    page.header(
        header,
        ["Period", "Lots" if schedule.bill else "Runs", "Material", "Set-ups", "Cash out", "Money in stock at its end"],
    )
    for title, cells in zip(period_titles(schedule), figures.tolist(), strict=True):
        _add_row(page, title, cells, style.RESULT, money_format)
    last_period = page.row - 1
    # The money in stock is a level and not a flow, so it has no total.
    _add_row(page, "Total", [*figures.sum(axis=0)[:-1].tolist(), None], style.KEY_RESULT, money_format)

    labels, material_cells, setup_cells = (f"{letter}{header + 1}:{letter}{last_period}" for letter in "ACD")
    bars = [Bars("Material", material_cells, style.BLUE), Bars("Set-ups", setup_cells, style.ORANGE)]
    chart = charts.column_chart(
        page, "Cash out by period", Axis("Period"), Axis("Cash out", money_format), labels, bars
    )
    charts.place(page, chart, f"A{chart_top}:F{chart_top + _CHART_ROWS - 1}")


def _add_row(page: Page, title: str, cells: list[Cell], look: style.Style, money_format: str) -> None:
    row = page.take()
    runs, *amounts = cells
    page.put(row, 1, title, look.aligned("left"))
    page.put(row, 2, runs, look, style.WHOLE)
    page.put_row(row, 3, amounts, look, money_format)
