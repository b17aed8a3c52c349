"""The report workbook: plain values, so that it opens for anyone.

`write_report` decides which sheets it has, and the other modules here write them. A function that adds a long table
writes only its headings, and returns the rows for `save` to write.
"""

from collections.abc import Iterable
from pathlib import Path

import numpy as np
from openpyxl import Workbook

from ...messages import Message
from ...planning.plan_columns import COLUMNS, Kind
from ...planning.sharing.budget import curve_of
from ...planning.tables import Report
from ...xlsx.long_tables import LongTable, Watch
from ...xlsx.page import new_book
from ...xlsx.save import save
from .. import common
from .changes import add_changes
from .exchange import add_exchange
from .forecast import add_forecast
from .idle_stock import add_idle_stock
from .item import add_item
from .lines import add_loads
from .orders import add_orders
from .plan_sheet import add_plan
from .replay import add_replay
from .summary import add_summary
from .suppliers import add_suppliers
from .totals import add_totals
from .wheels import add_wheels

_METHOD = (
    ("Model", "Su, Lin and Chang (2014), Model 2: the lowest expected present cost over an uncertain product life."),
    ("Material", "Its price, with the interest on paying for a lot ahead, and any stock lost at a sudden ending."),
)


def method_notes(names: Iterable[str]) -> list[tuple[str, str]]:
    """The Method rows of the Assumptions sheet: the model, and what each of these Plan columns means."""
    return [
        *_METHOD,
        *((COLUMNS[name].title, COLUMNS[name].help) for name in names if COLUMNS[name].kind is not Kind.TEXT),
    ]


def write_report(report: Report, source: list[Message], path: Path, watch: Watch) -> None:
    """Writes the report to `path`. `source` says where the list came from, and `watch` shows the progress."""
    book, plan = new_book("Lot-size plan"), report.plan
    tables = [add_changes(book, report)] if plan.planned.any() else []
    tables.append(add_plan(book, plan, watch))
    with np.errstate(all="ignore"):
        tables += _add_optional_sheets(book, report, watch)
    chart = add_totals(book, plan)
    tables.append(common.add_problems(book, plan.items))
    common.add_assumptions(book, plan.briefing, source, method_notes(plan.visible_columns))
    # Written last, since it lists the other sheets, and shown first.
    add_summary(book, report, source, chart)
    book.move_sheet("Summary", offset=1 - len(book.sheetnames))
    save(book, path, tables)


def _add_optional_sheets(book: Workbook, report: Report, watch: Watch) -> list[LongTable]:
    """Adds each sheet for which the list gives something to say, and returns their long tables."""
    tables, plan = [], report.plan
    if plan.has("order_in_days"):
        tables.append(add_orders(book, report))
    if plan.outlook.ours and report.forecast and len(report.forecast.rows):
        add_item(book, plan, report.forecast)
        tables.append(add_forecast(book, plan, report.forecast, watch))
    if plan.idle_stock:
        tables.append(add_idle_stock(book, plan))
    if plan.replay:
        add_replay(book, plan.items, plan.replay, report.table("replay"))
    if plan.loads:
        tables.append(add_loads(book, plan))
    if plan.together.wheels:
        tables.append(add_wheels(book, plan))
    if plan.together.suppliers:
        tables += add_suppliers(book, plan)
    # Over the same items as the totals, so that today's cost agrees with the saving.
    selling = plan.lots.some(plan.selling[plan.lots.rows])
    current_lots = np.where(plan.compared, plan.figures["current_lot"], np.nan)[selling.rows]
    if curve := curve_of(selling, current_lots, plan.budget):
        add_exchange(book, curve, any(plan.together))
    return tables
