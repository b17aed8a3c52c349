"""A small chart of all the units that were read, by period, in which a gap or a wrong column shows at a glance."""

from ..lists.apply.item_list import ItemList
from ..lists.control_totals import units_by_period
from ..xlsx import charts, style
from ..xlsx.charts import Axis, Bars
from ..xlsx.page import Page

_CHART_ROWS = 14


def add_units_by_period(page: Page, items: ItemList) -> None:
    """Adds the chart and, under it, its figures, to a page of five columns. A list with no periods gets neither."""
    read = units_by_period(items)
    if read is None:
        return
    series = [("History", read.history, style.BLUE), ("The list's forecast", read.forecast, style.GREEN)]
    series = [(name, units, colour) for name, units, colour in series if units.any()] or series[:1]
    top = page.take(_CHART_ROWS, gap=1)
    header = page.take(1 + len(read.labels), gap=1)
    page.header(header, ["Units read, in the period from", *(name for name, _, _ in series)])
    for index, label in enumerate(read.labels):
        page.put(header + 1 + index, 1, label, style.LABEL, "@")
        page.put_row(
            header + 1 + index, 2, [float(units[index]) or None for _, units, _ in series], style.RESULT, style.WHOLE
        )
    first, last = header + 1, header + len(read.labels)
    bars = [
        Bars(name, f"{column}{first}:{column}{last}", colour)
        for column, (name, _, colour) in zip("BC", series, strict=False)
    ]
    chart = charts.column_chart(
        page, "Units read, all items together", Axis("Period"), Axis("Units", style.WHOLE), f"A{first}:A{last}", bars
    )
    if len(bars) == 1:
        chart.legend = None
    charts.place(page, chart, f"A{top}:E{top + _CHART_ROWS - 1}")
