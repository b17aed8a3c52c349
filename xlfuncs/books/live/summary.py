"""The live report's first sheet: the levers, and the totals and chart that follow them."""

import numpy as np
from openpyxl import Workbook

from ...formulas.calls import is_valid
from ...messages import Message
from ...model.figures import CALENDAR_DAYS
from ...planning.plan import MOST_CREDIBLE_SAVING, Plan
from ...planning.words import wording
from ...xlsx import charts, style
from ...xlsx.charts import Axis, Bars
from ...xlsx.formula import Formula, quoted
from ...xlsx.page import Page
from .. import common
from ..validation import validate
from .levers import LEVERS
from .rows import in_totals, ranked_by

_CHARTED_ITEMS, _CHART_ROWS, _LONGEST_NAME = 10, 17, 34
# The prefix of each case's names, and its look: the base case, and then the one with the levers.
_CASES = (("base_", style.RESULT), ("", style.KEY_RESULT))


def add_summary(book: Workbook, plan: Plan, source: list[Message]) -> None:
    """Adds the sheet, and defines the names of the levers and constants that the other sheets use."""
    shown_as = style.fitting_format(np.array([plan.total("annual_cost")]), smallest_whole=1000)
    width = max(17, style.width_for(10 * plan.total("annual_cost"), shown_as))
    page = Page(book, "Summary", [38, width, width, width, 17], landscape=False)
    page.sheet.page_setup.fitToHeight = 1
    page.heading(
        "Lot-size plan, live", f"{common.introduction(plan.items, source)} It needs Microsoft 365 or Excel 2024."
    )
    page.legend(1, 4)
    check = page.take()
    _add_levers(page, plan)
    _add_totals(page, plan, shown_as)
    _add_check(page, check, plan)
    if plan.selling.any():
        _add_largest_items(page, plan, shown_as)
    common.add_what_to_check(page, plan.briefing)
    common.add_reading(page, plan.briefing)
    page.put(page.take(gap=1), 1, "Constants", style.SECTION)
    for name, label, value in (
        ("days_a_year", "Days in a year", CALENDAR_DAYS),
        ("most_credible_saving", "Most credible saving, in annual costs", MOST_CREDIBLE_SAVING),
        ("tie_break", "Tie-break for the chart's order", 1e-11),
    ):
        row = page.take()
        page.put(row, 1, label, style.LINE)
        page.put(row, 2, value, style.RESULT)
        page.define(name, row, 2)


def _add_levers(page: Page, plan: Plan) -> None:
    top = page.take(gap=1)
    page.header(top, ["Levers", "Change"])
    page.put(top, 3, "Each moves every item", style.LEFT_HEADER, span=3)
    unpriced = (plan.selling & ~plan.priced).any()
    for field, moves, _ in LEVERS:
        row = page.take()
        page.put(row, 1, field.label, style.LINE)
        page.put(row, 2, 0, style.INPUT, "+0.0%;-0.0%;0.0%")
        explanation = field.help
        if unpriced and moves == "discount_rate":
            explanation += " Items with no price bear no interest on material."
        page.put(row, 3, explanation, style.UNIT, span=3)
        page.define(field.name, row, 2)
        validate(page, f"B{row}", field)


def _add_totals(page: Page, plan: Plan, shown_as: str) -> None:
    page.header(page.take(gap=1), ["Totals", "Base case", "With the levers", "Change"])
    _add_items_planned(page)
    _add_total(page, f"Total level annual cost, {wording.material(plan)}", "annual_cost", shown_as)
    _add_total(page, "Saving a year against current lots", "annual_saving", shown_as)
    _add_total(page, "Change in money tied up in stock", "stock_value_change", shown_as)
    if plan.has("reorder_point"):
        _add_total(page, "Cost of safety stock a year", "safety_cost", shown_as)
    row = page.take()
    page.put(row, 1, "Items not planned: see Problems", style.LABEL)
    page.put(row, 2, plan.items.count_with_problems, style.RESULT, style.WHOLE)
    doubted = page.take()
    page.put(doubted, 1, "Current lots that look misread", style.LABEL)
    count = f"COUNT(all_base_annual_saving)-COUNT(all_{in_totals('base_', 'annual_saving')})"
    page.put(doubted, 2, Formula(count), style.RESULT, style.WHOLE)
    page.put(doubted, 3, "Left out of the saving, the change in stock and the chart.", style.UNIT, span=3)
    page.define("items_doubted", doubted, 2)
    page.highlight(f"B{row}:B{doubted}", f"B{row}>0", style.RED, style.PALE_RED)


def _add_items_planned(page: Page) -> None:
    row = page.take()
    page.put(row, 1, "Items planned", style.LABEL)
    for column, (prefix, look) in enumerate(_CASES, 2):
        page.put(row, column, Formula(f"COUNT(all_{prefix}annual_cost)"), look, style.WHOLE)
        page.define(f"{prefix}items_planned", row, column)
    page.put(row, 4, Formula(f"C{row}-B{row}"), style.RESULT, style.WHOLE)


def _add_total(page: Page, label: str, name: str, shown_as: str) -> None:
    """Adds a row with one figure's sum in each case, and the change between them."""
    row = page.take()
    page.put(row, 1, label, style.LABEL)
    for column, (prefix, look) in enumerate(_CASES, 2):
        cells = f"all_{in_totals(prefix, name)}"
        page.put(row, column, Formula(f'IF(COUNT({cells})=0,"n/a",SUM({cells}))'), look, shown_as)
        page.define(f"{prefix}total_{name}", row, column)
    # Totals over different items cannot be compared.
    change = f'IF(items_planned=base_items_planned,IFERROR(C{row}-B{row},"n/a"),"n/a")'
    page.put(row, 4, Formula(change), style.RESULT, shown_as)


def _add_check(page: Page, row: int, plan: Plan) -> None:
    """Writes the cell that says OK, or gives the reason for the first check that fails."""
    formula = quoted("OK: every item in the totals has a lot.")
    checks = [
        *(
            (
                f'OR({lever.field.name}="",{is_valid(lever.field.name, lever.field)})',
                quoted(f"The lever for {lever.field.label.lower()} must be {lever.field.expects}."),
            )
            for lever in LEVERS
        ),
        (
            f"OR(items_planned>0,{int(not plan.planned.any())},IFERROR(ISNUMBER(EPQ_TSTAR(1,2,1,1,1)),FALSE))",
            quoted("The formulas cannot be calculated here. Open this workbook in Microsoft 365 or Excel 2024."),
        ),
        (
            "items_planned=COUNT(all_order)",
            'COUNT(all_order)-items_planned&" of the items now have no lot, and the totals leave them out. See Plan."',
        ),
    ]
    for test, reason in reversed(checks):
        formula = f"IF({test},{formula},{reason})"
    page.paragraph(row, Formula(formula), style.VERDICT)
    page.show_verdict(f"A{row}")
    page.define("checks", row, 1)


def _add_largest_items(page: Page, plan: Plan, shown_as: str) -> None:
    name = ranked_by(plan)
    candidates = plan.compared if plan.compared.any() else plan.selling
    count = min(_CHARTED_ITEMS, int(candidates.sum()))
    title = "Saving a year" if name == "annual_saving" else "Annual cost"
    top, header = page.take(_CHART_ROWS, gap=1), page.take(1 + count, gap=1)
    page.header(header, ["Item", f"{title}, base case", f"{title}, with the levers", "Place in the list", "Rank"])
    for rank, row in enumerate(range(header + 1, page.row), 1):
        page.put(row, 1, Formula(f"LEFT(INDEX(all_item,D{row}),{_LONGEST_NAME})"), style.LINE)
        for column, prefix in enumerate(("base_", ""), 2):
            page.put(row, column, Formula(f"INDEX(all_{in_totals(prefix, name)},D{row})"), style.RESULT, shown_as)
        page.put(row, 4, Formula(f"MATCH(LARGE(all_rank_key,E{row}),all_rank_key,0)"), style.RESULT, style.WHOLE)
        page.put(row, 5, rank, style.RESULT)
    names, base, now = (f"{letter}{header + 1}:{letter}{page.row - 1}" for letter in "ABC")
    bars = [Bars("Base case", base, style.PALE_GREY), Bars("With the levers", now, style.BLUE)]
    heading = "Largest savings" if name == "annual_saving" else "Largest costs"
    chart = charts.bar_chart(page, heading, Axis("Item"), Axis(title, shown_as), names, bars)
    chart.overlap = 0
    charts.place(page, chart, f"A{top}:E{top + _CHART_ROWS - 1}")
