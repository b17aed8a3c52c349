"""The report's first sheet: one printed page, for whoever decides."""

from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np
from openpyxl import Workbook

from ...lists.phrasing import counted
from ...messages import Message
from ...planning.against_today import Comparison, against_today
from ...planning.plan import Plan
from ...planning.plan_columns import Kind
from ...planning.tables import Report
from ...planning.words import changes_wording, replay_wording, stock_wording, wording
from ...xlsx import charts, style
from ...xlsx.page import Page
from .. import common
from ..contents import add_contents

_COLUMNS, _CHART_ROWS = 8, 14
_MOST_FIGURES = 4
# More lines and suppliers than this would not leave the page readable. Their own sheets have them all.
_GROUPS_SHOWN = 2
_QUESTIONS = {
    "Changes": "Which lots and reorder points should change, and what is each change worth?",
    "Plan": "What are all the figures for each item?",
    "Orders": "What must be ordered or made now, and what next?",
    "Item": "How will one item's demand and stock go?",
    "Forecast": "What demand is ahead, and how good is that forecast?",
    "Idle stock": "Which stock is not earning, and how much money is in it?",
    "Replay": "What service would the plan have given on our own history?",
    "Lines": "Does each line have the hours?",
    "Wheel": "In what order do the items take turns on each line?",
    "Runs": "When does each run start and end?",
    "Suppliers": "How often should we order from each supplier?",
    "Joint orders": "Which items go on which of those orders?",
    "Exchange": "What would it cost to hold less cash in stock?",
    "Totals": "What do the figures add up to, and where does the cost go?",
}


class _Figure(NamedTuple):
    """One of the large figures at the top."""

    value: float
    shown_as: str
    label: str


def add_summary(book: Workbook, report: Report, source: list[Message], chart: Any) -> None:
    """Adds the sheet: a few large figures, the plan beside today, the chart if there is one, and what to check."""
    plan = report.plan
    shown_as = style.fitting_format(np.array([plan.annual_cost]), smallest_whole=1000)
    comparisons = against_today(plan)
    largest = max([plan.annual_cost, *(abs(figure) for row in comparisons for figure in (row.today, row.plan))])
    page = Page(book, "Summary", [max(13, style.width_for(largest, shown_as))] * _COLUMNS, landscape=False)
    page.heading("Lot-size plan", f"{common.introduction(plan.items, source)} {_what_it_covers(plan)}")
    _add_large_figures(page, _large_figures(plan, _with_its_sign(shown_as, plan.items.currency)))
    verdict = wording.verdict(plan)
    if report.changes.compares_lots:
        verdict += f" {changes_wording.headline(plan, report.changes)}"
    page.paragraph(page.take(gap=1), verdict, style.STATEMENT)
    _add_comparisons(page, comparisons, shown_as)
    if chart:
        top = page.take(_CHART_ROWS, gap=1)
        charts.place(page, chart, f"A{top}:H{top + _CHART_ROWS - 1}")
    statements = [
        *wording.shared_plans(plan, _GROUPS_SHOWN),
        *stock_wording.of_idle_stock(plan),
        *stock_wording.of_planning_monthly(plan),
        *stock_wording.of_product_life(plan),
    ]
    for number, line in enumerate(statements):
        page.paragraph(page.take(gap=1 if number == 0 else 0), line, style.SMALL_PRINT)
    common.add_what_to_check(page, plan.briefing)
    common.add_reading(page, plan.briefing)
    # The links are of no use on paper.
    page.print_these_rows_on_one_page()
    add_contents(page, _QUESTIONS)


def _what_it_covers(plan: Plan) -> str:
    sentence = f"{counted(int(plan.planned.sum()))} planned"
    if stopped := int(plan.stopped.sum()):
        sentence += f"; the totals leave out {stopped:,} that {plan.how_stopped}"
    return f"{sentence}."


def _with_its_sign(money_format: str, currency: str | None) -> str:
    """A code such as EUR would not fit beside a large figure. The introduction names it."""
    return f'"{currency}"{money_format}' if currency and len(currency) == 1 else money_format


def _large_figures(plan: Plan, shown_as: str) -> list[_Figure]:
    """The first few of those that the plan has, in the order in which a director asks for them."""
    figures = []
    if plan.compared.any():
        saving, more_stock = plan.compared_total("annual_saving"), plan.compared_total("stock_value_change")
        figures.append(_Figure(abs(saving), shown_as, "saved a year" if saving >= 0 else "more cost a year"))
        if (plan.priced & plan.compared).any():
            label = "more cash in the lots" if more_stock > 0 else "cash freed from the lots"
            figures.append(_Figure(abs(more_stock), shown_as, label))
    if plan.replay:
        when = "with each item alone" if plan.replay.leaves_out_sharing else replay_wording.spans(plan.replay)[1]
        filled = plan.replay.service(plan.replay.plan, plan.replay.every_item).fill_rate
        figures.append(_Figure(filled, style.PERCENT, f"of demand met from stock, {when}"))
    figures.append(_Figure(plan.annual_cost, shown_as, f"level annual cost, {wording.material(plan)}"))
    if plan.has("order_in_days"):
        figures.append(_Figure(int((plan.figures["order_now"] > 0).sum()), style.WHOLE, "to order now"))
    if plan.priced.any():
        figures.append(_Figure(plan.total("stock_value"), shown_as, "cash in the lots, on average"))
    figures.append(_Figure(plan.total("runs_per_year"), style.UNITS, "runs or orders a year"))
    return figures[:_MOST_FIGURES]


def _add_large_figures(page: Page, figures: list[_Figure]) -> None:
    top = page.take(2, gap=1)
    starts = [1 + round(number * _COLUMNS / len(figures)) for number in range(len(figures) + 1)]
    for figure, (column, after) in zip(figures, pairwise(starts), strict=True):
        width = after - column
        page.put(top, column, figure.value, style.LARGE_FIGURE, figure.shown_as, span=width)
        page.put(top + 1, column, figure.label, style.UNDER_A_FIGURE, span=width)


def _add_comparisons(page: Page, comparisons: list[Comparison], money_format: str) -> None:
    if not comparisons:
        return
    formats = {Kind.MONEY: money_format, Kind.SHARE: style.PERCENT}
    top = page.take(gap=1)
    page.put(top, 1, "The plan beside today's policy", style.LEFT_HEADER, span=_COLUMNS - 3)
    page.header(top, ["Today", "Plan", "Change"], left=(), column=_COLUMNS - 2)
    for label, kind, today, planned in comparisons:
        row, shown_as = page.take(), formats.get(kind, style.TENTHS)
        page.put(row, 1, label, style.LABEL, span=_COLUMNS - 3)
        page.put(row, _COLUMNS - 2, today, style.RESULT, shown_as)
        page.put(row, _COLUMNS - 1, planned, style.KEY_RESULT, shown_as)
        page.put(row, _COLUMNS, planned - today, style.RESULT, f"+{shown_as};-{shown_as};{shown_as}")
