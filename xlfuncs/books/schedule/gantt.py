"""The schedule's Gantt sheet: each line's runs, open work orders and closed time along the calendar."""

import numpy as np
from openpyxl import Workbook
from openpyxl.chart.marker import DataPoint
from openpyxl.chart.shapes import GraphicalProperties
from openpyxl.worksheet.pagebreak import Break

from ...arrays import Floats
from ...cellvalues import shorten
from ...lists.headers.periods import EXCEL_EPOCH
from ...model.schedule.by_day.clock import DAY
from ...model.schedule.by_day.sequence import WORK_ORDER
from ...planning.schedule.result import ListSchedule
from ...planning.schedule.timing import Timing
from ...xlsx import charts, style
from ...xlsx.charts import Axis
from ...xlsx.page import Page, address, storable

# A chart has two series for each run of an item, and cannot be read with more rows than this.
_MOST_LINES, _MOST_ITEMS, _MOST_RUNS = 20, 40, 30
_COLUMNS = 8
_CLOSED, _OPEN_ORDERS = "(closed)", "(open work orders)"
_COLOURS = {_CLOSED: style.FAINT, _OPEN_ORDERS: style.ORANGE}
# A label, and its bars' starts and finishes in seconds, as two columns.
_Row = tuple[str, Floats]


def add_gantt(book: Workbook, schedule: ListSchedule, timing: Timing) -> None:
    """Adds the sheet, and a hidden one with its figures, if any line has work."""
    plant, runs = timing.timetable.plant, timing.runs
    lines = [line for line in np.unique(plant.line[runs.item[runs.work > 0]]).tolist() if line >= 0]
    if not lines:
        return
    page, data = Page(book, "Gantt", [17] * _COLUMNS), Page(book, "Gantt data", [30])
    data.sheet.sheet_state = "hidden"
    more = f" These are {_MOST_LINES} of the {len(lines)} lines." if len(lines) > _MOST_LINES else ""
    page.heading("Runs along the calendar", f"Blue is a run, orange an open work order, and grey closed time.{more}")
    for count, line in enumerate(lines[:_MOST_LINES]):
        if count:
            page.sheet.row_breaks.append(Break(id=page.row - 1))
        _add_line(page, data, schedule, timing, line)


def _add_line(page: Page, data: Page, schedule: ListSchedule, timing: Timing, line: int) -> None:
    rows, end = _rows_of(schedule, timing, line)
    count = max(len(bars) for _, bars in rows)
    first = data.take(len(rows))
    for row, (label, bars) in enumerate(rows, first):
        # A stacked bar is waits and runs in turn, and the first wait runs from the start of Excel's calendar.
        lengths = np.diff(timing.as_days(bars.ravel()) - EXCEL_EPOCH, prepend=0)
        data.put(row, 1, label, style.LINE, "@")
        data.put_row(row, 2, np.pad(lengths, (0, 2 * count - len(lengths))).round(4).tolist(), style.LINE)
    labels, *columns = (f"{address(first, at)}:{address(first + len(rows) - 1, at)}" for at in range(1, 2 * count + 2))
    title = shorten(storable(schedule.items.labels["line"][line]), 40)
    chart = charts.gantt_chart(data, title, Axis("Item"), Axis("Day", "d mmm yy"), labels, columns)
    axis = chart.y_axis
    axis.scaling.min = timing.first_day - EXCEL_EPOCH
    axis.scaling.max = axis.scaling.min + np.ceil(end / DAY)
    axis.majorUnit = 7 * np.ceil(end / DAY / 7 / 14)
    for series in chart.series[1::2]:
        coloured = [(index, _COLOURS[label]) for index, (label, _) in enumerate(rows) if label in _COLOURS]
        series.dPt = [DataPoint(index, spPr=GraphicalProperties(solidFill=colour)) for index, colour in coloured]
    height = 8 + len(rows)
    top = page.take(height, gap=1)
    charts.place(page, chart, f"A{top}:{address(top + height - 1, _COLUMNS)}")
    if end < timing.timetable.plant.edges[-1]:
        page.paragraph(page.take(), "The chart ends here, to stay legible. Runs has all the runs.", style.NOTE)


def _rows_of(schedule: ListSchedule, timing: Timing, line: int) -> tuple[list[_Row], float]:
    """The chart's rows, with the items in the order of their first runs; and the time up to which it shows them all."""
    plant, runs = timing.timetable.plant, timing.runs
    spans = np.column_stack([runs.start, runs.finish])
    by_start = np.argsort(runs.start, kind="stable")
    by_start = by_start[(plant.line[runs.item] == line)[by_start] & (runs.work[by_start] > 0)]
    is_open_order = runs.period[by_start] == WORK_ORDER
    own = by_start[~is_open_order]
    names = {place: shorten(schedule.items.names[timing.rows[place]], 24) for place in runs.item[own].tolist()}
    rows = [(name, spans[own[runs.item[own] == place]]) for place, name in names.items()]
    end = min([max(plant.edges[-1], runs.finish[by_start].max()), *(bars[0, 0] for _, bars in rows[_MOST_ITEMS:])])
    others = [(_OPEN_ORDERS, spans[by_start[is_open_order]]), (_CLOSED, np.array(plant.clocks(line)[0].closures))]
    rows = [*rows[:_MOST_ITEMS], *((label, bars) for label, bars in others if len(bars))]
    end = max(min([end, *(bars[_MOST_RUNS, 0] for _, bars in rows if len(bars) > _MOST_RUNS)]), DAY)
    return [(label, bars[:_MOST_RUNS]) for label, bars in rows], float(end)
