"""The Wheel and Runs sheets. A wheel is the repeating sequence in which a line's items take their turns."""

import math
from datetime import date

import numpy as np
from openpyxl import Workbook
from openpyxl.worksheet.pagebreak import Break

from ...cellvalues import shorten
from ...model.figures import CALENDAR_DAYS
from ...planning.ordering.orders import day_in
from ...planning.plan import Plan
from ...planning.plan_columns import Kind
from ...planning.sharing.lines import LineWheel, Run
from ...planning.sharing.wheel_stock import units_short
from ...planning.tables.table import Column
from ...planning.words import wording
from ...xlsx import charts, style
from ...xlsx.charts import Axis
from ...xlsx.long_tables import LongTable
from ...xlsx.page import Page, address
from ..sheet_columns import add_table, cell_values, columns_from_rows
from .plan_sheet import formats_of

# Beyond these a chart cannot be read, and the workbook grows slow.
_MOST_CHARTS, _MOST_CHARTED_ITEMS = 20, 80


def add_wheels(book: Workbook, plan: Plan) -> LongTable:
    """Adds the Wheel and Runs sheets, and a hidden one for the charts. Returns the rows of Runs for `save`."""
    page = Page(book, "Wheel", [36, *[15] * 7])
    page.heading("The wheels", _introduction(plan))
    runs_by_line = [line.runs() for line in plan.together.wheels]
    table = add_table(book, "Runs", _run_columns(plan, runs_by_line), formats_of(plan))
    chart_data = Page(book, "Gantt data", [36])
    chart_data.sheet.sheet_state = "hidden"
    for number, (line, runs) in enumerate(zip(plan.together.wheels, runs_by_line, strict=True)):
        if number > 0:
            page.sheet.row_breaks.append(Break(page.row - 1))
            page.take()
        page.paragraph(page.take(), wording.of_wheel(line, plan.items), style.STATEMENT)
        if _starts_from_stock(line):
            _add_first_runs(page, plan, line)
        if number < _MOST_CHARTS and len(line.rows) <= _MOST_CHARTED_ITEMS:
            _add_gantt(page, chart_data, plan, line, runs)
        _add_sequence(page, plan, line, runs)
    return table


def _run_columns(plan: Plan, runs_by_line: list[list[Run]]) -> list[Column]:
    """The columns of the Runs sheet, which has a row for every run of every line."""
    days_a_year, day_name = wording.days_of_a_line(plan.items)
    titles = [("Line", Kind.TEXT), ("Item", Kind.TEXT), ("Period", Kind.COUNT)]
    for title in ("Set-up starts", "Run starts", "Run ends", "Idle after it"):
        titles.append((f"{title} ({day_name})", Kind.DAYS))
    rows = []
    for line, runs in zip(plan.together.wheels, runs_by_line, strict=True):
        for run in runs:
            times = (run.start, run.start + line.setups[run.item], run.end, run.idle_after)
            name = plan.items.names[line.rows[run.item]]
            rows.append((line.line, name, run.period + 1, *(days_a_year * time for time in times)))
    columns = columns_from_rows(titles, rows)
    if _has_dates(plan):
        years = np.array([(run.start, run.end) for runs in runs_by_line for run in runs])
        begins, ends = day_in(plan.outlook.today, years * CALENDAR_DAYS).T
        columns += [Column("Set-up on", Kind.DATE, begins), Column("Ends on", Kind.DATE, ends)]
    return columns


def _starts_from_stock(line: LineWheel) -> bool:
    """Whether the line's sequence was chosen for the stock on hand."""
    return line.is_least_short is not None


def _has_dates(plan: Plan) -> bool:
    """Whether the runs have dates. Only a stock on hand ties a wheel to a day."""
    return any(_starts_from_stock(line) for line in plan.together.wheels)


def _introduction(plan: Plan) -> str:
    days_a_year, day_name = wording.days_of_a_line(plan.items)
    spacing = "Each item's runs are evenly spaced, and none overlap. Runs lists every run in turn."
    if not _has_dates(plan):
        return (
            f"{spacing} Times are in {day_name} from the wheel's start. An item must have the stock to last until its "
            "first run begins: give the stock on hand, and the wheel starts from it."
        )
    text = f"{spacing} Times are in {day_name} from the start of {date.fromordinal(plan.items.today).isoformat()}."
    if days_a_year != CALENDAR_DAYS:
        text += " Dates spread the working days evenly over the calendar, so they may fall on a day off."
    return text


def _add_first_runs(page: Page, plan: Plan, line: LineWheel) -> None:
    """Adds a table of each item's first run against its stock, with the dates and quantities of the Orders sheet."""
    outlook, figures = plan.outlook, plan.figures
    proof = "No wheel with these lots leaves less" if line.is_least_short else "It is not proved to leave the least"
    page.paragraph(page.take(gap=1), f"The sequence is chosen for today's stock. {proof} shortage.", style.LINE)
    titles = ["Order quantity (units)", "On hand less reserved (units)", "Stock lasts until", "Set-up on"]
    page.header(page.take(), ["First runs", *titles, "Output from", "Ends on", "Short before it (units)"])
    starts, units = line.wheel.starts, formats_of(plan)[Kind.UNITS]
    days = np.array([starts, line.outputs, starts + line.lengths]) * CALENDAR_DAYS
    days = np.vstack([figures["runs_out_in_days"][line.rows], days])
    dates = cell_values(Column("", Kind.DATE, day_in(outlook.today, days)))
    stock = np.where(outlook.is_counted, outlook.stock, np.nan)[line.rows]
    table = np.column_stack([figures["order_quantity"][line.rows], stock, *dates, units_short(outlook, line)])
    formats = [units, units, *[formats_of(plan)[Kind.DATE]] * len(dates), units]
    first_row = page.row
    for item in np.argsort(starts, kind="stable").tolist():
        row = page.take()
        page.put(row, 1, _name(plan, line, item), style.LINE)
        for column, (value, shown_as) in enumerate(zip(table[item].tolist(), formats, strict=True), 2):
            page.put(row, column, value if np.isfinite(value) else None, style.RESULT, shown_as)
    page.highlight(f"A{first_row}:H{page.row - 1}", f"$H{first_row}>0", style.RED, style.PALE_RED)


def _name(plan: Plan, line: LineWheel, item: int) -> str:
    return shorten(" ".join(plan.items.names[line.rows[item]].split()), 32)


def _add_sequence(page: Page, plan: Plan, line: LineWheel, runs: list[Run]) -> None:
    """Adds a table of each item's lot, its first run's times, and how often it runs."""
    days_a_year, day_name = wording.days_of_a_line(plan.items)
    times = [
        f"{title} ({day_name})" for title in ("First set-up starts", "Set-up", "Run", "Idle after it", "Then every")
    ]
    page.header(page.take(gap=1), ["Item, in the order of first runs", "Lot (units)", "Periods between runs", *times])
    first_runs = {run.item: run for run in reversed(runs)}
    lot_format = formats_of(plan)[Kind.UNITS]
    for item, run in sorted(first_runs.items(), key=lambda item_and_run: item_and_run[1].start):
        every, setup = int(line.wheel.multiples[item]), line.setups[item]
        row = page.take()
        page.put(row, 1, _name(plan, line, item), style.LINE)
        page.put(row, 2, float(plan.figures["lot"][line.rows[item]]), style.KEY_RESULT, lot_format)
        page.put(row, 3, every, style.RESULT)
        years = (run.start, setup, run.end - run.start - setup, run.idle_after, every * line.wheel.base)
        page.put_row(row, 4, [float(days_a_year * span) for span in years], style.RESULT, style.TWO_DECIMALS)


def _add_gantt(page: Page, data: Page, plan: Plan, line: LineWheel, runs: list[Run]) -> None:
    """Adds the line's chart, with its figures on `data`: stacked bars, in which every other one is an unseen wait."""
    days_a_year, day_name = wording.days_of_a_line(plan.items)
    order = np.argsort(line.wheel.starts, kind="stable").tolist()
    first = data.take(len(order))
    most_runs = math.ceil(line.periods_listed / int(line.wheel.multiples.min()))
    for row, item in enumerate(order, first):
        edges = [0.0, *(edge for run in runs if run.item == item for edge in (run.start, run.end))]
        data.put(row, 1, _name(plan, line, item), style.LINE)
        lengths = days_a_year * np.diff(edges)
        data.put_row(row, 2, np.pad(lengths, (0, 2 * most_runs - len(lengths))).tolist(), style.RESULT)
    columns = [f"{address(first, column)}:{address(data.row - 1, column)}" for column in range(1, 2 + 2 * most_runs)]
    shown = "the whole wheel" if line.periods_listed == line.periods else f"its first {line.periods_listed} periods"
    chart = charts.gantt_chart(
        data,
        f"{shorten(line.line, 40)}: set-ups and runs over {shown}",
        Axis("Item"),
        Axis(day_name.capitalize()),
        columns[0],
        columns[1:],
    )
    chart.y_axis.scaling.max = days_a_year * max(line.wheel.base * line.periods_listed, runs[-1].end)
    height = 8 + len(order)
    top = page.take(height, gap=1)
    charts.place(page, chart, f"A{top}:H{page.row - 1}")
