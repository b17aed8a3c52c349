"""The schedule's Capacity sheet: each line's load against its open time, as a chart and by period."""

from typing import Any

import numpy as np
from openpyxl import Workbook
from openpyxl.chart import LineChart, Reference, Series
from openpyxl.chart.marker import Marker
from openpyxl.chart.shapes import GraphicalProperties
from openpyxl.drawing.line import LineProperties
from openpyxl.worksheet.pagebreak import Break

from ...cellvalues import shorten
from ...planning.schedule.result import LineLoad, ListSchedule
from ...planning.schedule.wording import LineTime
from ...xlsx import charts, style
from ...xlsx.charts import Axis, Bars
from ...xlsx.page import Page, storable

_CHART_ROWS = 17
# Past these the sheet is slow to write and to open. The Lines sheet still has every line.
_MOST_LINES, _MOST_ROWS = 50, 20_000


def add_capacity(book: Workbook, schedule: ListSchedule, titles: list[str]) -> None:
    """Adds the sheet, with the lines that lack the most time first. `titles` name the periods."""
    time, most_lines = LineTime.of(schedule), min(_MOST_LINES, _MOST_ROWS // len(titles))
    loads = sorted(schedule.loads, key=lambda load: -load.missing.sum())[:most_lines]
    # What more time is worth is known only for a schedule that was fitted to its lines, and does fit.
    has_worth = schedule.fit is not None and not schedule.is_overloaded
    page = Page(book, "Capacity", [16, *[14] * 5, 18], landscape=False)
    introduction = f"Times are in {time.name}. Load is running and set-ups, as a share of the open time."
    if any(load.work_orders.any() for load in loads):
        introduction += " Running includes the open work orders."
    if has_worth:
        introduction += (
            " The worth of more time is an estimate. A period with idle time has some if a larger run nearly fits."
        )
    if len(loads) < len(schedule.loads):
        introduction += f" These are {len(loads)} of the lines; the Lines sheet has them all."
    page.heading("Load against capacity", introduction)
    for number, load in enumerate(loads):
        if number:
            page.sheet.row_breaks.append(Break(id=page.row - 1))
        _add_line(page, load, titles, time, has_worth)


def _add_line(page: Page, load: LineLoad, titles: list[str], time: LineTime, has_worth: bool) -> None:
    page.put(page.take(gap=1), 1, load.line, style.SECTION)
    top, header = page.take(_CHART_ROWS), page.take(gap=1)
    headings = ["Period", "Running", "Set-ups", "Open", "Missing", "Load"]
    page.header(header, [*headings, f"Worth of one more {time.one}"] if has_worth else headings)
    times = (
        np.column_stack([load.running + load.work_orders, load.setting_up, load.open, load.missing]) * time.in_a_period
    )
    for period, (title, share) in enumerate(zip(titles, load.load.tolist(), strict=True)):
        row = page.take()
        page.put(row, 1, title, style.LINE)
        page.put_row(row, 2, times[period].tolist(), style.RESULT, style.TENTHS)
        page.put(row, 6, share if load.open[period] > 0 else "closed", style.RESULT, style.PERCENT)
        if has_worth:
            page.put(row, 7, float(load.worth[period] / time.in_a_period), style.RESULT, style.MONEY)
    first, last = header + 1, page.row - 1
    page.highlight(f"E{first}:F{last}", f"$E{first}>0", style.RED, style.PALE_RED)
    labels, running, set_ups = (f"{letter}{first}:{letter}{last}" for letter in "ABC")
    chart = charts.column_chart(
        page,
        f"{shorten(storable(load.line), 40)}: load against capacity",
        Axis("Period"),
        Axis(time.name[0].upper() + time.name[1:], style.WHOLE if times.max() >= 10 else style.TENTHS),
        labels,
        [Bars("Running", running, style.BLUE), Bars("Set-ups", set_ups, style.ORANGE)],
    )
    chart += _capacity_line(Reference(page.sheet, 4, first, 4, last), chart)
    charts.place(page, chart, f"A{top}:G{top + _CHART_ROWS - 1}")


def _capacity_line(cells: Reference, bars: Any) -> Any:
    """A line to draw over these bars, on their axes."""
    series = Series(cells, title="Open")
    series.cat, series.smooth, series.marker = bars.series[0].cat, False, Marker("none")
    series.graphicalProperties = GraphicalProperties(ln=LineProperties(solidFill=style.RED, w=charts.LINE_WIDTH))
    line = LineChart(varyColors=False)
    line.series.append(series)
    return line
