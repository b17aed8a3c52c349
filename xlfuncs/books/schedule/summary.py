"""The schedule's first sheet: the answer, its totals, and what it saves against simpler rules."""

import numpy as np
from openpyxl import Workbook

from ...lists.phrasing import counted
from ...messages import Message
from ...planning.schedule import wording
from ...planning.schedule.result import ListSchedule
from ...xlsx import style
from ...xlsx.page import Page
from .. import common
from ..common import Total
from ..contents import add_contents

_QUESTIONS = {
    "Runs": "Which run starts when?",
    "Purchases": "What is ordered from each supplier, and by when?",
    "Gantt": "What is on each line, day by day?",
    "Item": "How does one item's stock go?",
    "Make": "How much of each item is made for each period?",
    "Stock": "How much is left at the end of each period?",
    "Material": "How much raw material does each period need?",
    "Demand": "How much of each item is sold, or taken by its parents?",
    "Arriving": "Which open orders arrive in each period?",
    "Cash": "What is paid out in each period?",
    "Lines": "How full is each line in each period?",
    "Capacity": "Where do a line's hours go, and what is one more worth?",
    "Items": "What does each item cost and save?",
}


def add_summary(book: Workbook, schedule: ListSchedule, source: list[Message], money_format: str) -> None:
    """Adds the sheet. Call it last, since it lists the other sheets."""
    items = schedule.items
    largest = max(np.nansum(costs) for costs in (schedule.cost, *schedule.rules.values()))
    width = max(17, style.width_for(largest, money_format))
    page = Page(book, "Summary", [34, width, width, 17, 22], landscape=False)
    page.heading("Production schedule", common.introduction(items, source))
    page.paragraph(page.take(), wording.of_schedule(schedule), style.HEADLINE)
    for sentence in wording.of_planning_together(schedule):
        page.paragraph(page.take(), sentence, style.STATEMENT)
    common.add_totals(page, _totals(schedule), money_format)
    if schedule.planned.any():
        _add_comparison_with_rules(page, schedule, money_format)
    common.add_what_to_check(page, schedule.briefing)
    common.add_reading(page, schedule.briefing)
    page.print_these_rows_on_one_page()
    add_contents(page, _QUESTIONS)


def _totals(schedule: ListSchedule) -> list[Total]:
    failed = schedule.items.count_with_problems
    unpriced = int((schedule.planned & ~schedule.items.given["unit_cost"]).sum())
    if unpriced:
        cost_remark = f"Without the material of {counted(unpriced)} with no price."
    else:
        cost_remark = "With material. Cash has it by period."
    runs_remark = "Runs has the day to start each." if schedule.timing or schedule.has_start_dates else ""
    return [
        Total("Items scheduled", int(schedule.planned.sum()), "See Make and Stock."),
        common.failed_items("Items not scheduled", failed),
        Total("Runs", schedule.count_of_runs, runs_remark),
        Total("Expected present cost", float(np.nansum(schedule.cost)), cost_remark),
    ]


def _add_comparison_with_rules(page: Page, schedule: ListSchedule, money_format: str) -> None:
    def add_row(label: str, cost: float, saving: float, items_compared: int, items_over_a_limit: int) -> None:
        row = page.take()
        page.put(row, 1, label, style.LABEL)
        page.put(row, 2, cost, style.RESULT, money_format)
        page.put(row, 3, saving, style.KEY_RESULT, money_format)
        page.put_row(row, 4, [items_compared, items_over_a_limit], style.RESULT, style.WHOLE)

    titles = ["Against", "Its present cost", "Saving", "Items compared", "Items where it breaks a limit"]
    page.header(page.take(gap=1), titles)
    for rule, costs in schedule.rules.items():
        label, compared = rule[0].upper() + rule[1:], schedule.compared(rule)
        over_a_limit = int((schedule.planned & np.isnan(costs)).sum())
        add_row(label, float(costs[compared].sum()), schedule.saving(rule), int(compared.sum()), over_a_limit)
    if schedule.fit:
        saving = schedule.fit.cost_alone - float(np.nansum(schedule.cost))
        label = "The best lots without the lines" if schedule.bill else "Each item's best alone"
        add_row(label, schedule.fit.cost_alone, saving, int(schedule.planned.sum()), 0)
        page.paragraph(page.take(), "None of these takes account of the lines, so a saving may be below 0.", style.NOTE)
