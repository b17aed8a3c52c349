"""The live report's sheets with a row for each item: Plan, Inputs and Workings. An item has one row on all three.

Every figure is worked out for two cases, and the prefix of a column's name says which. "given_" is an input as it was
typed. "base_" is the base case, with every lever at 0. "moved_" is an input after the levers, and a result with the
levers has no prefix. The results are listed here, and not taken from the plain report's columns.
"""

import math
from collections.abc import Sequence
from typing import NamedTuple

from openpyxl import Workbook
from openpyxl.utils import get_column_letter

from ...cellvalues import Cell
from ...formulas.calls import call
from ...model import fields
from ...model.fields import FIELDS, Field
from ...planning.plan import Plan
from ...planning.plan_columns import Kind
from ...xlsx import style
from ...xlsx.formula import Formula, quoted
from ...xlsx.long_tables import TEXT, Heading, add_headings
from ...xlsx.page import Page
from ..report.plan_sheet import formats_of, heading
from ..validation import validate
from . import reordering
from .levers import LEVERS

NO_LOT = "No lot: an input is out of range, demand passes the production rate, or the limits clash."

_FIRST_ROW = 2
_COMPARISONS = ("annual_saving", "stock_value_change")
_INPUTS = (
    (fields.DEMAND_RATE, style.UNITS),
    (fields.PRODUCTION_RATE, style.UNITS),
    (fields.SETUP_COST, style.PRICE),
    (fields.UNIT_COST, style.PRICE),
    (fields.REUSE_RATE, style.PERCENT),
    (fields.HOLDING_COST, style.PRICE),
    (fields.HOLDING_RATE, style.PERCENT),
    (fields.DISCOUNT_RATE, style.PERCENT),
    (fields.HORIZON_YEARS, style.TENTHS),
    (fields.ENDING, "General"),
    (fields.SALVAGE, style.PERCENT),
    (fields.RAW_HOLDING_COST, style.PRICE),
    *((field, style.UNITS) for field in (*fields.LIMITS, fields.CURRENT_LOT)),
)


class LiveColumn(NamedTuple):
    """A column of one of the three sheets. In its formula, {name} is this row's cell of the column of that name."""

    name: str
    heading: Heading
    formula: str = ""
    # For a column of the Inputs sheet: what may be typed there, and each item's value.
    field: Field | None = None
    values: Sequence[Cell] = ()
    # Whether the Summary adds it up. It is then blank for an item that has stopped selling.
    is_totalled: bool = False


def add_rows(book: Workbook, plan: Plan) -> None:
    """Adds the three sheets. Each column gets a defined name, such as all_lot, for the Summary's formulas."""
    sheets = {"Plan": _plan_columns(plan), "Inputs": _input_columns(plan), "Workings": _working_columns(plan)}
    for sheet, columns in sheets.items():
        page = Page(book, sheet, [column.heading.width for column in columns])
        add_headings(page, [column.heading for column in columns])
        references = _references_from(sheet, sheets)
        for position, column in enumerate(columns, 1):
            _write_column(page, position, column, column.formula.format(**references), plan)


def _references_from(sheet: str, sheets: dict[str, list[LiveColumn]]) -> dict[str, str]:
    """How a formula on this sheet refers to each column, by the column's name: "C{row}" or "Inputs!C{row}"."""
    references = {}
    for other_sheet, columns in sheets.items():
        prefix = "" if other_sheet == sheet else f"{other_sheet}!"
        for position, column in enumerate(columns, 1):
            references[column.name] = f"{prefix}{get_column_letter(position)}{{row}}"
    return references


def _write_column(page: Page, position: int, column: LiveColumn, formula: str, plan: Plan) -> None:
    is_text = column.heading.shown_as == TEXT
    shown_as = "General" if is_text else column.heading.shown_as
    look = style.INPUT if column.field else column.heading.look_of_values
    for index in range(len(plan.items)):
        page.put(_FIRST_ROW + index, position, _cell(column, formula, plan, index), look, shown_as)
    last, letter = _FIRST_ROW + len(plan.items) - 1, get_column_letter(position)
    page.define_range(f"all_{column.name}", position, _FIRST_ROW, last)
    if column.field:
        validate(page, f"{letter}{_FIRST_ROW}:{letter}{last}", column.field)
    if column.name == "status":
        page.highlight(f"A{_FIRST_ROW}:B{last}", f'$B{_FIRST_ROW}<>"ok"', style.RED, style.PALE_RED)


def _cell(column: LiveColumn, formula: str, plan: Plan, index: int) -> Cell:
    """What the column holds for one item. An item that is not planned has only its name, status and note."""
    if column.name.endswith("item"):
        return plan.figures["item"][index] or None
    if column.name == "note":
        return plan.figures["note"][index] or None
    if not plan.planned[index]:
        return plan.figures["status"][index] if column.name == "status" else None
    if math.isnan(plan.figures["lot"][index]):
        return "ok" if column.name == "status" else None
    if column.name == "is_made":
        return int(plan.items.bill.is_parent[index])
    if column.is_totalled and plan.stopped[index]:
        return None
    if column.name == "order":
        return index + 1
    if column.field:
        return column.values[index]
    return Formula(formula.replace("{row}", str(_FIRST_ROW + index)))


def _input_value(plan: Plan, field: Field, index: int) -> Cell:
    """What the Inputs sheet shows: a number, a word such as "never", or a blank for what the list did not give."""
    values, name = plan.items.values, field.name
    if name == "horizon_years":
        rate = float(values["horizon_rate"][index])
        value = 1 / rate if rate else math.inf
    else:
        value = float(values[name][index])
    if word := field.word_for(value):
        return word
    by_rate = values["holding_rate"][index] > 0
    is_default = (field.optional or name == "unit_cost") and not plan.items.given[name][index]
    is_other_form = name in ("holding_cost", "holding_rate") and by_rate != (name == "holding_rate")
    return None if is_default or is_other_form or not math.isfinite(value) else value


def _heading(name: str, plan: Plan) -> Heading:
    return heading(name, plan.figures, formats_of(plan))


def _item_column(name: str, plan: Plan) -> LiveColumn:
    return LiveColumn(name, _heading("item", plan))


def _input_columns(plan: Plan) -> list[LiveColumn]:
    rows = range(len(plan.items))
    inputs = [(field, shown_as, [_input_value(plan, field, index) for index in rows]) for field, shown_as in _INPUTS]
    if plan.has("reorder_point"):
        inputs += reordering.inputs(plan)
    columns = [_item_column("input_item", plan)]
    for field, shown_as, values in inputs:
        sizes = (
            abs(value)
            for value, is_planned in zip(values, plan.planned, strict=True)
            if is_planned and isinstance(value, float)
        )
        width = max(14, style.width_for(max(sizes, default=1), style.PRICE))
        shown = Heading(f"{field.label} ({field.unit})".removesuffix(" ()"), width, shown_as)
        columns.append(LiveColumn(f"given_{field.name}", shown, field=field, values=values))
    return columns


def _blank_on_error(formula: str) -> str:
    return f'IFERROR({formula},"")'


def _case(prefix: str, moved: dict[str, str]) -> dict[str, str]:
    """The model's arguments for a case: its own columns where it has them, and otherwise the inputs."""
    given = {field.name: f"{{given_{field.name}}}" for field, _ in _INPUTS}
    return given | {name: f"{{{prefix}{name}}}" for name in moved}


def _arguments(prefix: str, levers: dict[str, str]) -> dict[str, str]:
    """The formulas of the inputs that are worked out. `levers` has a lever's formula for each input that moves."""

    def moved(name: str, base: str) -> str:
        return levers.get(name, "{base}").replace("{base}", base)

    raw = "{given_raw_holding_cost}"
    given = {name: f"{{given_{name}}}" for name in ("demand_rate", "setup_cost", "reuse_rate", "discount_rate")}
    return {name: moved(name, cell) for name, cell in given.items() if name in levers} | {
        "unit_cost": moved("unit_cost", 'IF({given_unit_cost}="",0,{given_unit_cost})'),
        "holding_cost": moved("holding_cost", f"({{given_holding_cost}}+{{given_holding_rate}}*{{{prefix}unit_cost}})"),
        "raw_holding_cost": f"IF(ISNUMBER({raw}),{moved('holding_cost', raw)},{{{prefix}holding_cost}})",
        "horizon_rate": f'IF({{given_horizon_years}}="never",0,{moved("horizon_rate", "1/{given_horizon_years}")})',
    }


def _results(prefix: str, cells: dict[str, str], plan: Plan) -> dict[str, str]:
    """The formulas of a case's results, by name. `cells` has the model's arguments for that case."""
    lot, current, demand = f"{{{prefix}lot}}", cells["current_lot"], cells["demand_rate"]

    def cost(of: str) -> str:
        whole = call("REUSE_ANNUAL", cells, cycle=f"{of}/{demand}")
        return f"{whole}-{{is_made}}*{cells['unit_cost']}*{demand}/{cells['reuse_rate']}" if plan.items.bill else whole

    def if_compared(formula: str, *needed: str) -> str:
        return f'IF(COUNT({",".join([lot, current, *needed])})={2 + len(needed)},{_blank_on_error(formula)},"")'

    return {
        "lot": _blank_on_error(call("REUSE_LOT", cells)),
        "cycle_days": _blank_on_error(f"{lot}/{demand}*days_a_year"),
        "runs_per_year": _blank_on_error(f"{demand}/{lot}"),
        "annual_cost": _blank_on_error(cost(lot)),
        "current_lot": f'IF(ISNUMBER({current}),{current},"")',
        "annual_saving": if_compared(f"{cost(current)}-{{{prefix}annual_cost}}"),
        "stock_value_change": if_compared(
            f"{cells['unit_cost']}/{cells['reuse_rate']}*({lot}-{current})/2", "{given_unit_cost}"
        ),
    }


_MOVED = _arguments("moved_", {lever.moves: lever.formula for lever in LEVERS})
_BASE = _arguments("base_", {})


def _result_column(name: str, prefix: str, formula: str, plan: Plan) -> LiveColumn:
    shown = _heading(name, plan)
    if prefix:
        shown = shown._replace(title=f"Base {shown.title[0].lower()}{shown.title[1:]}", look=None)
    # With room for the levers to make figures larger.
    return LiveColumn(f"{prefix}{name}", shown._replace(width=shown.width + 3), formula)


def _plan_columns(plan: Plan) -> list[LiveColumn]:
    now, base = _results("", _case("moved_", _MOVED), plan), _results("base_", _case("base_", _BASE), plan)
    if plan.has("reorder_point"):
        now |= reordering.results("", _case("moved_", _MOVED))
    status = _heading("status", plan)
    return [
        _item_column("item", plan),
        LiveColumn("status", status, f'IF(ISNUMBER({{annual_cost}}),"ok",{quoted(NO_LOT)})'),
        *(_result_column(name, "", formula, plan) for name, formula in now.items()),
        *(_result_column(name, "base_", base[name], plan) for name in ("lot", "annual_cost")),
        LiveColumn("note", _heading("note", plan)),
    ]


def _working_columns(plan: Plan) -> list[LiveColumn]:
    def worked_out(prefix: str, formulas: dict[str, str], when: str) -> list[LiveColumn]:
        return [
            LiveColumn(
                f"{prefix}{name}",
                Heading(f"{FIELDS[name].label}\n{when}", 17, style.ANY_NUMBER),
                _blank_on_error(formula),
            )
            for name, formula in formulas.items()
        ]

    base = _results("base_", _case("base_", _BASE), plan)
    kept, totalled, margins = list(_COMPARISONS), [*_COMPARISONS, "annual_cost"], []
    if plan.has("reorder_point"):
        base |= reordering.results("base_", _case("base_", _BASE))
        kept += ["safety_stock", "safety_cost"]
        totalled.append("safety_cost")
        margins = [
            LiveColumn(f"{prefix}margin", Heading(f"Above lead-time demand\n{when}", 24, style.ANY_NUMBER), formula)
            for prefix, when, formula in (
                ("", "with the levers", reordering.margin("", _case("moved_", _MOVED))),
                ("base_", "base case", reordering.margin("base_", _case("base_", _BASE))),
            )
        ]
    ranked = f"{{{in_totals('', ranked_by(plan))}}}"
    return [
        _item_column("working_item", plan),
        *worked_out("moved_", _MOVED, "with the levers"),
        *worked_out("base_", _BASE, "base case"),
        *margins,
        *(
            [LiveColumn("is_made", Heading("1 if its components pay for its material", 19, style.WHOLE))]
            if plan.items.bill
            else []
        ),
        *(_result_column(name, "base_", base[name], plan)._replace(is_totalled=name in _COMPARISONS) for name in kept),
        *(_counted_column(prefix, name, plan) for prefix in ("base_", "") for name in totalled),
        LiveColumn("order", Heading("Order in the list", 11, style.WHOLE)),
        LiveColumn(
            "rank_key",
            Heading("Key for the chart's order", 19, formats_of(plan)[Kind.MONEY]),
            f"IF(ISNUMBER({ranked}),{ranked}-tie_break*{{order}}*MAX(1,ABS({ranked})),-1/tie_break-{{order}})",
        ),
    ]


def _counted_column(prefix: str, name: str, plan: Plan) -> LiveColumn:
    """A figure as the Summary adds it up. A comparison with the current lot is blank where that lot looks misread.

    The base case decides, so that a lever does not change which items are compared.
    """
    shown = _result_column(name, prefix, "", plan).heading
    is_doubted = "IF(ISNUMBER({base_annual_saving}),{base_annual_saving}>most_credible_saving*{base_annual_cost},FALSE)"
    cell = f"{{{prefix}{name}}}"
    formula = f'IF({is_doubted},"",{cell})' if name in _COMPARISONS else cell
    return LiveColumn(
        in_totals(prefix, name), shown._replace(title=f"{shown.title}, as totalled"), formula, is_totalled=True
    )


def in_totals(prefix: str, name: str) -> str:
    """The column from which the Summary takes this figure. `prefix` is "base_", or "" for the case with the levers."""
    return f"counted_{prefix}{name}"


def ranked_by(plan: Plan) -> str:
    """The figure that the Summary's chart shows."""
    return "annual_saving" if plan.compared.any() else "annual_cost"
