"""The Forecast sheet: each item's demand ahead, why it looks so, and how wrong it was on periods it had not seen."""

import numpy as np
from openpyxl import Workbook

from ...planning.forecast_accuracy import Accuracy, accuracy_of
from ...planning.forecast_notes import reasons
from ...planning.item_pictures import in_blocks
from ...planning.plan import Plan
from ...planning.plan_columns import Kind
from ...planning.tables.forecast import ForecastAhead
from ...planning.tables.table import Column
from ...xlsx import style
from ...xlsx.long_tables import LongTable, Watch, long_table
from ...xlsx.page import Page
from ..sheet_columns import heading_for, says_something

_HEADER_ROW, _WIDEST_TEXT = 4, 46
# The sentences above the table run across this many of its columns, so that they fit the first printed page.
_COLUMNS_OF_TEXT = 6
_FORMATS = {Kind.UNITS: style.UNITS, Kind.SHARE: "0%"}


def add_forecast(book: Workbook, plan: Plan, ahead: ForecastAhead, watch: Watch) -> LongTable:
    """Adds the sheet, for a list that has a forecast of ours, and returns its rows for `save`."""
    accuracy = accuracy_of(plan.outlook)
    columns = [
        column for column in _item_columns(plan, ahead, accuracy) if says_something(column) or column.title == "Item"
    ]
    columns += _period_columns(plan, ahead)
    headings = [heading_for(column, _FORMATS, _WIDEST_TEXT) for column in columns]
    page = Page(book, "Forecast", [heading.width for heading in headings])
    span = min(_COLUMNS_OF_TEXT, len(columns))
    page.put(1, 1, _headline(accuracy), style.HEADLINE, span=span)
    how = plan.items.options.how_to_give("table", "forecast")
    page.put(
        2, 1, f"To change it, save it as a CSV with {how}, edit that, and join it to the list.", style.NOTE, span=span
    )
    return long_table(page, headings, [column.values for column in columns], watch, header_row=_HEADER_ROW)


def _headline(accuracy: Accuracy | None) -> str:
    if accuracy is None:
        return "The history is too short to test the forecast on."
    return (
        f"On {accuracy.span}, which it had not seen, the forecast was off by "
        f"{accuracy.in_all(accuracy.of_forecast):.0%} of demand. "
        f"Last year's average was off by {accuracy.in_all(accuracy.of_average):.0%}."
    )


def _item_columns(plan: Plan, ahead: ForecastAhead, accuracy: Accuracy | None) -> list[Column]:
    rows, figures = ahead.rows, plan.figures
    columns = [
        Column("Item", Kind.TEXT, figures["item"][rows]),
        Column("Description", Kind.TEXT, figures["description"][rows]),
        Column("Why it looks so", Kind.TEXT, reasons(plan.outlook, rows)),
        Column("Coming year", Kind.UNITS, figures["forecast_demand"][rows]),
    ]
    if accuracy:
        columns.append(Column("Error, unseen", Kind.SHARE, accuracy.by_item(accuracy.of_forecast)[rows]))
        columns.append(Column("Error of last year's average", Kind.SHARE, accuracy.by_item(accuracy.of_average)[rows]))
    return columns


def _period_columns(plan: Plan, ahead: ForecastAhead) -> list[Column]:
    """Days are shown by the week. The CSV has each day."""
    ours, labels = plan.outlook.ours, ahead.periods.labels
    block = ours.model.block if ours and len(labels) >= ours.model.block else 1
    titles = labels if block == 1 else [f"Week from {label}" for label in labels[::block]]
    by_period = np.ascontiguousarray(ahead.table(lambda demand: in_blocks(demand, block).round(2)).T)
    return [Column(title, Kind.UNITS, values) for title, values in zip(titles, by_period, strict=False)]
