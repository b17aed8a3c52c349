"""One item of a list, in the what-if workbook."""

import difflib
import math
from pathlib import Path

import numpy as np

from ..arrays import indexes
from ..books import what_if
from ..books.templates import write_template
from ..books.what_if.inputs import INPUTS
from ..cellvalues import Cell, quote
from ..lists.apply.item_list import ItemList
from ..lists.briefing import Briefing
from ..lists.files.sheets import ListError
from ..model.fields import FILL_RATE
from ..model.figures import CALENDAR_DAYS
from ..planning.alone import Lots, lots_alone, problems_alone
from ..planning.dependent import with_dependent_demand
from ..planning.ordering.reorder import rules_today
from ..planning.ordering.safety import Targets
from ..planning.outlook import Outlook


def item_named(items: ItemList, code: str) -> int:
    """The index of the item with this code or name, whatever its case and spacing."""
    wanted = " ".join(code.casefold().split())
    names = [" ".join(name.casefold().split()) for name in items.names]
    found = [index for index, name in enumerate(names) if name == wanted]
    # The template's own items are a code and a name in one cell.
    found = found or [index for index, name in enumerate(names) if name.partition(" ")[0] == wanted]
    if len(found) > 1:
        raise ListError(f"{quote(code)} names {len(found)} items. Give the whole name, or give each its own code.")
    if not found:
        close = difflib.get_close_matches(code, items.names[:10_000], 1)
        hint = f"Did you mean {quote(close[0])}?" if close else f"The first is {quote(items.names[0])}."
        raise ListError(f"No item is {quote(code)}. {hint}")
    return found[0]


def item_at(items: ItemList, sheet: str, row: int, column: int) -> int:
    """The index of the item in whose row this cell lies. Rows and columns count from 1."""
    for source in (each for each in items.sources if each.table.sheet.name == sheet):
        number = column if source.table.across else row
        groups = source.group_of_record[source.table.records.numbers == number]
        if found := indexes(np.isin(source.group_of_item, groups)):
            return found[0]
    raise ListError("The selected cell is in no item's row. Select a cell of the item, in the list itself.")


def write(items: ItemList, index: int, path: Path, standalone: bool) -> Path | None:
    """Writes one item's what-if workbook. If an edited file had that name, returns the name that it is kept under."""
    with np.errstate(all="ignore"):
        items = with_dependent_demand(items)
        found = lots_alone(items)
        items = items.with_problems(problems_alone(items, found))
    if not items.without_problems[index]:
        raise ListError(f"{quote(items.names[index])} cannot be planned. {items.statuses()[index]}")
    if index not in found.rows:
        raise ListError(f"{quote(items.names[index])} has no lot, since {items.retired[index]}.")
    with np.errstate(all="ignore"):
        deviation, differences = _service_in_the_report(items, found, index)
    inputs = _inputs(items, index) | _service_inputs(items, index, deviation)
    notes = [*Briefing.of(items).notes.get(index, []), *differences]
    if items.own and items.values["demand_rate"][index] > items.own.values["demand_rate"][index]:
        notes.append("Its demand includes its parents' need, by the bill.")
    if items.bill.is_parent[index]:
        notes.append("The costs here include its material. The report counts that under its components.")
    if items.has_breaks[index]:
        own = found.some(found.rows == index)
        notes = [
            *notes,
            f"This workbook has no price breaks: every lot pays {inputs['unit_cost']:.10g}. With them, the "
            f"report's lot is {own.lot[0]:,.6g}.",
        ]
    book = what_if.build(items.names[index], inputs, notes)
    return write_template("what-if", path, standalone, book)


def _service_in_the_report(items: ItemList, found: Lots, index: int) -> tuple[float, list[str]]:
    """The item's deviation of demand, and a note if the report's reorder point is not the Service sheet's."""
    rules, place = rules_today(items, Outlook.of(items), found), int(np.searchsorted(found.rows, index))
    points = rules.points(Targets.of(items, found.rows))
    reasons = (
        (points.by_history, "the list's own forecast errors"),
        (points.by_own_stock, "the list's own safety stock"),
        (rules.value("review_period") > 0, "the review period"),
        (~np.isclose(points.lead_demand, rules.rate * rules.cover) & ~points.by_history, "the forecast"),
    )
    used = [words for applies, words in reasons if applies[place]]
    deviation, point = float(rules.deviation[place]), float(points.reorder_point[place])
    if not used or math.isnan(point):
        return deviation, []
    return deviation, [
        f"The Service sheet uses the normal formula. The report uses {' and '.join(used)}, and its reorder point is "
        f"{point:,.6g}."
    ]


def _inputs(items: ItemList, index: int) -> dict[str, Cell]:
    """The item's values by the Inputs sheet's names, with a blank where the list leaves a field at its default."""
    known = {name: float(values[index]) for name, values in items.values.items() if values.dtype == float}
    known["horizon_years"] = 1 / known["horizon_rate"] if known["horizon_rate"] else math.inf
    known["effective_rate"] = math.expm1(known["discount_rate"])
    inputs: dict[str, Cell] = {}
    for field, _, _ in INPUTS:
        value = known[field.name]
        is_default = field.optional and field.name in items.given and not items.given[field.name][index]
        inputs[field.name] = field.word_for(value) or (None if is_default or math.isinf(value) else value)
    return inputs


def _service_inputs(items: ItemList, index: int, deviation: float) -> dict[str, Cell]:
    days = (float(items.values[name][index]) * CALENDAR_DAYS for name in ("lead_time", "lead_time_sd"))
    known = dict(zip(("lead_days", "lead_days_sd", "demand_sd"), (*days, float(deviation)), strict=True))
    measure = {"service_measure": FILL_RATE.label} if items.given["fill_rate"][index] else {}
    return {name: None if math.isnan(value) else value for name, value in known.items()} | measure
