"""The Totals sheet: what the plan adds up to, its largest savings, and where its cost goes."""

from typing import Any

import numpy as np
from openpyxl import Workbook

from ...cellvalues import shorten
from ...lists.phrasing import counted
from ...model.lot.costs import CostSplit
from ...planning.plan import Plan
from ...planning.words import wording
from ...xlsx import charts, style
from ...xlsx.charts import Axis, Bars
from ...xlsx.page import Page
from .. import common
from ..common import Total
from ..units_by_period import add_units_by_period

_CHARTED_ITEMS = 10
_SPLIT_LABELS = CostSplit("Set-ups", "Material", "Raw stock", "Finished stock", "Salvage")


def add_totals(book: Workbook, plan: Plan) -> Any:
    """Adds the sheet. Returns the chart of its largest savings or costs, for the Summary, or None if it has none."""
    shown_as = style.fitting_format(np.array([plan.annual_cost]), smallest_whole=1000)
    largest = max(
        plan.annual_cost, abs(plan.compared_total("annual_saving")), abs(plan.compared_total("stock_value_change"))
    )
    page = Page(book, "Totals", [42, max(20, style.width_for(largest, shown_as)), 21, 21, 21], landscape=False)
    page.heading("Totals", "They leave out any item that is not planned, or gets no more orders.")
    common.add_totals(page, [*_main_totals(plan), *_budget_totals(plan), *_further_totals(plan)], shown_as)
    chart = None
    if plan.annual_cost > 0:
        chart = _add_largest_savings(page, plan, shown_as)
        _add_cost_split(page, plan, shown_as)
    add_units_by_period(page, plan.items.own or plan.items)
    return chart


def _main_totals(plan: Plan) -> list[Total]:
    planned = int(plan.planned.sum())
    failed, noted = len(plan.planned) - planned, int((plan.briefing.own_note_texts[plan.planned] != "").sum())
    joint_costs = ", and joint order costs" if plan.together.suppliers else ""
    saving = plan.compared_total("annual_saving") if plan.compared.any() else "n/a"
    stock_change = plan.compared_total("stock_value_change") if (plan.priced & plan.compared).any() else "n/a"
    return [
        Total("Items planned", planned, f"{counted(noted)} with a note in Plan." if noted else ""),
        common.failed_items("Items not planned", failed),
        Total("Total level annual cost", plan.annual_cost, f"Planned items, {wording.material(plan)}{joint_costs}."),
        Total("Saving a year against current lots", saving, _saving_remark(plan)),
        Total("Change in money tied up in stock", stock_change, _stock_remark(plan)),
    ]


def _budget_totals(plan: Plan) -> list[Total]:
    budget = plan.budget
    if not budget:
        return []
    unit = "of money in stock" if budget.setting == "stock_budget" else "of space"
    used = f"{budget.used:,.2f}" if budget.used < 1000 else f"{budget.used:,.0f}"
    return [
        Total("Cost of the budget a year", budget.cost, f"Against each item's lot alone. The plan uses {used} {unit}."),
        Total("Worth of one more unit of budget", float(budget.worth), "A year.", shown_as="#,##0.0000"),
    ]


def _further_totals(plan: Plan) -> list[Total]:
    """The totals for price breaks, safety stock and orders, where the plan has them."""
    totals: list[Total] = []
    if plan.has("break_saving"):
        taking = counted(int((plan.figures["break_taken"] > 0).sum()))
        remark = f"By {taking}, against the best lots with no break."
        totals.append(Total("Saved a year by price breaks", plan.total("break_saving"), remark))
    if plan.has("safety_value"):
        totals.append(Total("Money tied up in safety stock", plan.total("safety_value"), "At material cost."))
    if plan.has("safety_cost"):
        totals.append(
            Total("Cost of safety stock a year", plan.total("safety_cost"), "On top of the annual cost above.")
        )
    if plan.has("order_in_days"):
        totals.append(Total("Items to order now", int((plan.figures["order_now"] > 0).sum()), "See Orders."))
    return totals


def _saving_remark(plan: Plan) -> str:
    compared, doubted = int(plan.compared.sum()), int(plan.doubted.sum())
    stopped = int(plan.stopped_with_a_saving.sum())
    if not compared and stopped:
        return "The items with a current lot have stopped selling."
    if not compared:
        return "The current lots look misread. See the Summary." if doubted else "Needs current_lot."
    without = int(plan.planned.sum()) - compared - doubted - stopped
    remark = f"Over the {counted(compared)} with a current lot; {without:,} planned without one."
    if doubted:
        remark += f" Leaves out {doubted:,} more whose current lot looks misread."
    if stopped:
        remark += f" Leaves out {counted(stopped, 'stopped item')}."
    if plan.together.suppliers:
        remark += " Joint order costs aside."
    return remark


def _stock_remark(plan: Plan) -> str:
    if not plan.priced.any() or (plan.compared.any() and not (plan.priced & plan.compared).any()):
        return "Needs unit_cost."
    return "The same items, at material cost. Negative is cash freed."


def _add_largest_savings(page: Page, plan: Plan, shown_as: str) -> Any:
    """Adds a table of the items that save most, or that cost most if nothing is saved. Returns its chart."""
    savings = np.where(plan.compared, plan.figures["annual_saving"], 0)
    has_savings = (savings > 0).any()
    title = "Saving a year" if has_savings else "Annual cost"
    amounts = savings if has_savings else np.where(plan.selling, plan.figures["annual_cost"], 0)
    order = [index for index in np.argsort(-amounts, kind="stable")[:_CHARTED_ITEMS] if amounts[index] > 0]
    header = page.take(1 + len(order), gap=1)
    page.header(header, ["Item", title, "Current lot", "Planned lot", "Runs a year"])
    lot_format = style.fitting_format(plan.figures["lot"][order], smallest_whole=20)
    for row, index in enumerate(order, header + 1):
        page.put(row, 1, shorten(" ".join(plan.items.names[index].split()), 34), style.LABEL, "@")
        page.put(row, 2, float(amounts[index]), style.RESULT, shown_as)
        lots = (float(plan.figures[column][index]) for column in ("current_lot", "lot"))
        page.put_row(row, 3, [lot if np.isfinite(lot) else None for lot in lots], style.RESULT, lot_format)
        page.put(row, 5, float(plan.figures["runs_per_year"][index]), style.RESULT, style.TENTHS)
    last = header + len(order)
    return charts.bar_chart(
        page,
        "Largest savings" if has_savings else "Largest costs",
        Axis("Item"),
        Axis(title, shown_as),
        f"A{header + 1}:A{last}",
        [Bars(title, f"B{header + 1}:B{last}", style.BLUE)],
    )


def _add_cost_split(page: Page, plan: Plan, shown_as: str) -> None:
    parts = [(label, plan.total(name)) for name, label in _SPLIT_LABELS._asdict().items()]
    if plan.together.suppliers:
        parts.append(("Joint order costs", plan.together.joint_cost))
    top = page.take(2 + len(parts), gap=1)
    page.header(top, ["Where the annual cost goes", "Cost a year", "Share"])
    total = plan.annual_cost
    for row, (label, cost) in enumerate([*parts, ("Total", total)], top + 1):
        look = style.KEY_RESULT if label == "Total" else style.RESULT
        page.put(row, 1, label, look.aligned("left"))
        page.put(row, 2, cost, look, shown_as)
        page.put(row, 3, cost / total, look, style.PERCENT)
