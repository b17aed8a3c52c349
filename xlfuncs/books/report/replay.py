"""The Replay sheet: the service that the plan would have given on demand that it had not seen."""

import math
from itertools import islice

import numpy as np
from openpyxl import Workbook

from ...cellvalues import Cell, shorten
from ...lists.apply.item_list import ItemList
from ...lists.phrasing import counted
from ...model.fields import Mask
from ...model.service.replay import Outcome
from ...planning.ordering.replay import Replay, Service
from ...planning.plan_columns import Kind
from ...planning.tables.table import Table, as_rows
from ...planning.words import replay_wording
from ...xlsx import charts, style
from ...xlsx.charts import Axis, Plot
from ...xlsx.page import Page

_CHART_ROWS, _ITEMS_LISTED = 17, 10
# In units. Less than this would be shown as 0.00.
_LEAST_SHORTAGE = 0.005


def add_replay(book: Workbook, items: ItemList, replay: Replay, by_item: Table) -> None:
    """Adds the sheet: the totals, the curve of service against stock, and the items that ran short most."""
    largest = max(
        replay.service(outcome, replay.every_item).stock for outcome in (replay.plan, replay.fixed, replay.today)
    )
    shown_as = style.fitting_format(np.array([largest]))
    page = Page(book, "Replay", [40, *[max(13, style.width_for(10 * largest, shown_as))] * 7], landscape=False)
    page.sheet.page_setup.fitToHeight = 1
    page.heading("Would the plan have held?", _introduction(items, replay))
    page.paragraph(page.take(), replay_wording.headline(replay), style.HEADLINE)
    page.paragraph(page.take(), replay_wording.what_the_forecast_gained(replay), style.STATEMENT)
    stock_title = "Money in stock" if replay.is_priced else "Units in stock"
    _add_totals(page, replay, stock_title, shown_as)
    top = page.take(_CHART_ROWS, gap=1)
    _add_shortest_items(page, by_item, has_today=bool(replay.has_today.any()))
    charts.place(page, _add_curve(page, replay, stock_title, shown_as), f"A{top}:H{top + _CHART_ROWS - 1}")


def _introduction(items: ItemList, replay: Replay) -> str:
    planned_on, replayed = replay_wording.spans(replay)
    text = (
        f"Lots, seasons and safety stocks were set from {planned_on} alone, and then run on {replayed}. The plan "
        "orders as Orders does, by a forecast that moves on with each period. Unmet demand waits. "
        "A fast mover sold in most weeks or months."
    )
    if replay.freaks:
        text += f" Exceptional, but replayed in full: {counted(replay.freaks, replay.history.unit)}."
    left_out = int(items.without_problems.sum()) - len(replay.rows)
    if left_out:
        text += f" Left out: {counted(left_out)} with no earlier sale, or with no lead time that the history covers."
    unpriced = int((~items.given["unit_cost"][replay.rows]).sum())
    if replay.is_priced and unpriced:
        text += f" The money in stock leaves out {counted(unpriced)} with no price."
    if replay.leaves_out_sharing:
        text += " Each item has its lot alone here, without the budget, wheel or joint order."
    if not replay.has_today.any():
        text += " To compare today's policy, give a current lot and a reorder point or safety stock."
    return text


def _blank_if_nan(value: float) -> float | None:
    return None if math.isnan(value) else value


def _add_totals(page: Page, replay: Replay, stock_title: str, shown_as: str) -> None:
    page.header(
        page.take(gap=1),
        [
            "Policy",
            "Items",
            "Fill rate promised",
            "Fill rate achieved",
            "Service level promised",
            "Service level achieved",
            "Units short",
            stock_title,
        ],
    )
    groups = [("all items", replay.every_item)]
    if replay.is_fast.any() and not replay.is_fast.all():
        groups += [("fast movers", replay.is_fast), ("slow movers", ~replay.is_fast)]
    for name, chosen in groups:
        _add_policy_row(page, replay, f"The plan: {name}", chosen, replay.plan, shown_as)
        compared = chosen & replay.has_today
        if compared.any() and (compared != chosen).any():
            _add_policy_row(page, replay, "The plan: those with a policy today", compared, replay.plan, shown_as)
        if compared.any():
            _add_policy_row(page, replay, "Today: the same items", compared, replay.today, shown_as)
    _add_policy_row(page, replay, "One reorder point throughout: all items", replay.every_item, replay.fixed, shown_as)


def _add_policy_row(page: Page, replay: Replay, label: str, chosen: Mask, outcome: Outcome, shown_as: str) -> None:
    is_the_plan = outcome is replay.plan
    look = style.KEY_RESULT if is_the_plan else style.RESULT
    service, row = replay.service(outcome, chosen), page.take()
    rates: list[Cell] = []
    for measure, achieved in (("fill_rate", service.fill_rate), ("service_level", service.service_level)):
        promise = replay.promise(measure, chosen) if is_the_plan else None
        rates += [promise.promised if promise else None, _blank_if_nan(achieved)]
    page.put(row, 1, label, look.aligned("left"))
    page.put(row, 2, int(chosen.sum()), look, style.WHOLE)
    page.put_row(row, 3, rates, look, style.PERCENT)
    page.put(row, 7, float(outcome.units_short[chosen].sum()), look, style.UNITS)
    page.put(row, 8, service.stock, look, shown_as)


def _add_shortest_items(page: Page, by_item: Table, has_today: bool) -> None:
    count = min(int((by_item["units_short"].values > _LEAST_SHORTAGE).sum()), _ITEMS_LISTED)
    page.put(page.take(gap=1), 1, "The items that would have run short most", style.SECTION)
    if not count:
        page.paragraph(page.take(), "None would have.")
        return
    names = ["demand", "units_short", "fill_rate", "reorder_point", "lot"]
    if has_today:
        names.append("current_fill_rate")
    page.header(page.take(), ["Item", *(by_item[name].title for name in names)])
    for item, description, *figures in islice(as_rows(by_item, ["item", "description", *names]), count):
        row = page.take()
        page.put(row, 1, shorten(" ".join(f"{item or ''} {description or ''}".split()), 70), style.LABEL, "@")
        for column, (name, figure) in enumerate(zip(names, figures, strict=True), 2):
            page.put(
                row, column, figure, style.RESULT, style.PERCENT if by_item[name].kind is Kind.SHARE else style.UNITS
            )


def _add_curve(page: Page, replay: Replay, stock_title: str, shown_as: str) -> object:
    """Writes the points, and returns their chart. With today's policy, all of it is for the items that have one."""
    is_compared = not math.isnan(replay.service(replay.today, replay.has_today).fill_rate)
    chosen = replay.has_today if is_compared else replay.every_item
    measure = replay_wording.name_of(replay.promises[0]) if replay.promises else "fill rate"
    curve = [(f"A {measure} of {target:.1%}", service) for target, service in replay.curve(chosen)]
    marks: list[tuple[str, Service]] = [("The plan", replay.service(replay.plan, chosen))]
    if is_compared:
        marks.append(("Today", replay.service(replay.today, chosen)))
    whose = "" if chosen.all() else f", for the {counted(int(chosen.sum()))} with a policy today"
    page.put(page.take(gap=1), 1, f"What other targets would have given{whose}", style.SECTION)
    page.header(page.take(), ["Target", stock_title, "Fill rate achieved"])
    first = page.row
    for label, service in [*curve, *marks]:
        row = page.take()
        page.put(row, 1, label, style.LINE)
        page.put(row, 2, service.stock, style.RESULT, shown_as)
        page.put(row, 3, service.fill_rate, style.RESULT, style.PERCENT)
    last = first + len(curve) - 1
    plots = [Plot("Other targets", f"B{first}:B{last}", f"C{first}:C{last}", style.NAVY)]
    looks = ((style.GREEN, "circle"), (style.ORANGE, "square"))
    for row, ((label, _), (colour, shape)) in enumerate(zip(marks, looks, strict=False), last + 1):
        plots.append(Plot(label, f"B{row}", f"C{row}", colour, shape))
    chart = charts.scatter_chart(
        page,
        f"Service against {stock_title.lower()}",
        Axis(stock_title, shown_as),
        Axis("Fill rate achieved", "0%"),
        plots,
    )
    lowest = min(service.fill_rate for _, service in [*curve, *marks])
    chart.y_axis.scaling.min, chart.y_axis.scaling.max = _axis_start(lowest), 1
    return chart


def _axis_start(lowest_fill_rate: float) -> float:
    """The multiple of 5% that lies at least a point below the lowest fill rate, from 0 to 95%."""
    return min(max(math.floor(20 * lowest_fill_rate - 0.2) / 20, 0), 0.95)
