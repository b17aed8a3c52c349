"""The schedule workbook: what to make, hold and buy in each period. Each module here writes one kind of sheet."""

from pathlib import Path

from ...messages import Message
from ...planning.plan_columns import Kind
from ...planning.schedule.result import ListSchedule
from ...planning.schedule.tables import period_titles
from ...xlsx.long_tables import LongTable, Watch
from ...xlsx.page import new_book
from ...xlsx.save import save
from .. import common
from ..sheet_columns import formats_for
from .capacity import add_capacity
from .cash import add_cash
from .gantt import add_gantt
from .grids import add_item_grids, add_line_loads
from .item import add_item
from .items import add_items
from .purchases import add_purchases
from .runs import add_runs
from .summary import add_summary

_METHOD = (
    (
        "Periods",
        "For its cost, a period's demand is due and its lot arrives at its start. Stock is what is carried out.",
    ),
    ("Present cost", "Set-ups, material and holding, discounted, less the material in any stock left at the end."),
    ("Ending", "A forecast already shows a planned ending, so the product's life counts only for a sudden one."),
    ("Limits", "A lot is at most what the production rate makes in a period, and no unit waits longer than max_cycle."),
    ("Raw stock", "It costs nothing here, since material is used in the period that it is bought in."),
    ("Safety stock", "It is part of the stock shown and costed. Stock that starts below it is rebuilt at once."),
    ("Rules", "Each makes a lot when it must, under the same limits, stock and orders, and is costed in the same way."),
    ("Lines", "A run takes its set-up time and its units at the production rate, between its start and its finish."),
    ("Timing", "Demand and open time are spread evenly through a period. A run is as late as the safety stock allows."),
    ("Steady lot", "The report's lot for the average demand, for an item that has no current lot."),
)


_OF_A_BILL = (
    ("Components", "A run takes them when it starts. An open work order is taken to have had its own."),
    ("Material", "It is paid for once, where it is bought. A made item's unit cost only values its stock."),
)


def write_schedule(schedule: ListSchedule, source: list[Message], path: Path, watch: Watch) -> None:
    """Writes the workbook to `path`. `source` says where the list came from, and `watch` shows the progress."""
    book, items = new_book("Production schedule"), schedule.items
    lots, costs = schedule.make[schedule.make > 0], schedule.cost[schedule.cost > 0]
    formats = formats_for(lots, costs, items.values["pack_size"])
    tables: list[LongTable] = []
    if (schedule.timing or schedule.has_start_dates) and schedule.count_of_runs:
        tables.append(add_runs(book, schedule, formats, watch))
    if (items.bill or items.given["supplier"].any()) and schedule.make[schedule.is_bought].any():
        tables.append(add_purchases(book, schedule, formats, watch))
    if schedule.timing:
        add_gantt(book, schedule, schedule.timing)
        add_item(book, schedule, schedule.timing)
    if schedule.planned.any():
        tables += add_item_grids(book, schedule, formats, watch)
        add_cash(book, schedule, formats[Kind.MONEY])
    if schedule.loads:
        tables.append(add_line_loads(book, schedule, formats))
        add_capacity(book, schedule, period_titles(schedule))
    tables.append(add_items(book, schedule, formats))
    tables.append(common.add_problems(book, items))
    common.add_assumptions(book, schedule.briefing, source, _METHOD + (_OF_A_BILL if items.bill else ()))
    # The Summary is written last, since it lists the other sheets, and is shown first.
    add_summary(book, schedule, source, formats[Kind.MONEY])
    book.move_sheet("Summary", offset=1 - len(book.sheetnames))
    save(book, path, tables)
