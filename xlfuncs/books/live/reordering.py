"""The live report's safety stock and reorder points: their inputs, and their formulas.

A history or a forecast cannot be a formula of one row. Each comes in as a correction to the normal formula for steady
demand, sized so that the base case is the plain report. The levers then move the formula and the correction alike.
"""

import math

import numpy as np

from ...cellvalues import Cell
from ...formulas.calls import call
from ...lists.headers.fields import LIST_FIELDS
from ...model import fields
from ...model.fields import NOT_NEGATIVE, Domain, Field, Numbers
from ...model.figures import CALENDAR_DAYS
from ...planning.plan import Plan
from ...xlsx import style

_YEARS = _RATIO = "0.0000"
_CORRECTION = Field(
    "history_correction", "", "History's correction", "units", Domain("of any size", low=-1e300),
    "What the list's own forecast errors add to the safety stock of the normal formula.",
)  # fmt: skip
_DEMAND_RATIO = Field(
    "demand_ratio", "", "Lead-time demand", "× steady", NOT_NEGATIVE,
    "The demand to expect over the lead time, from the history or a forecast, as a multiple of steady demand.",
)  # fmt: skip
_DUE_LATE = Field(
    "due_late", "", "Of that, due too late", "units", NOT_NEGATIVE, "Units on order that are due after the lead time."
)
_POINT_NOW = Field(
    "point_now", "", "Today's point is higher by", "units", Domain("of any size", low=-1e300),
    "How far the reorder point for today, which follows the forecast, is above the one to load.",
)  # fmt: skip
_DAYS_RATIO = Field(
    "days_ratio", "", "Days to the order", "× steady", NOT_NEGATIVE,
    "The days until the next order, with the forecast and later deliveries, as a multiple of those without.",
)  # fmt: skip


def inputs(plan: Plan) -> list[tuple[Field, str, list[Cell]]]:
    """Columns for the Inputs sheet: the field, its number format and each item's value."""
    items, figures, values = plan.items, plan.figures, plan.items.values

    def given(field: Field) -> Numbers:
        return np.where(items.given[field.name], values[field.name], np.nan)

    rate, late = values["demand_rate"], figures["too_late"]
    with np.errstate(all="ignore"):
        demand_ratio = figures["lead_demand"] / (rate * (values["lead_time"] + values["review_period"]))
        steady_days = np.maximum(figures["position"] - figures["reorder_point_now"], 0) / rate * CALENDAR_DAYS
        days_ratio = figures["order_in_days"] / steady_days
    usable = given(fields.ON_HAND) - plan.outlook.unusable.total
    higher_now = figures["reorder_point_now"] - figures["reorder_point"]
    columns = (
        (fields.LEAD_TIME, _YEARS, given(fields.LEAD_TIME)),
        (fields.LEAD_TIME_SD, _YEARS, given(fields.LEAD_TIME_SD)),
        (fields.DEMAND_SD, style.UNITS, figures["formula_sd"]),
        (fields.SERVICE_LEVEL, style.PERCENT, given(fields.SERVICE_LEVEL)),
        (fields.FILL_RATE, style.PERCENT, given(fields.FILL_RATE)),
        # With no stock figure, an item that has stopped selling gets no day to order.
        (LIST_FIELDS["on_hand"].spec, style.UNITS, np.where(plan.stopped, np.nan, usable)),
        (fields.ON_ORDER, style.UNITS, given(fields.ON_ORDER)),
        (_DUE_LATE, style.UNITS, np.where(late > 0, late, np.nan)),
        (fields.RESERVED, style.UNITS, given(fields.RESERVED)),
        (fields.REVIEW_PERIOD, _YEARS, given(fields.REVIEW_PERIOD)),
        (fields.SAFETY_FACTOR, "0.00", given(fields.SAFETY_FACTOR)),
        (fields.SAFETY_STOCK, style.UNITS, given(fields.SAFETY_STOCK)),
        (_CORRECTION, style.UNITS, figures["history_correction"]),
        (_DEMAND_RATIO, _RATIO, _unless_one(demand_ratio)),
        (_POINT_NOW, style.UNITS, np.where(np.abs(higher_now) > 1e-9, higher_now, np.nan)),
        (_DAYS_RATIO, _RATIO, _unless_one(days_ratio)),
    )
    return [
        (field, shown_as, [value if math.isfinite(value) else None for value in column.tolist()])
        for field, shown_as, column in columns
    ]


def _unless_one(ratio: Numbers) -> Numbers:
    """The ratios, with a blank for 1, so that only a real correction is shown."""
    return np.where(np.abs(ratio - 1) < 1e-12, np.nan, ratio)


# The time that a reorder point must cover.
_COVER = "({given_lead_time}+{given_review_period})"


def margin(prefix: str, cells: dict[str, str]) -> str:
    """The formula for what the reorder point adds to the demand over the lead time, or "" where no rule applies.

    `cells` has the model's arguments for the case whose columns begin with `prefix`.
    """
    demand = cells["demand_rate"]
    moved = f"{demand}/{{given_demand_rate}}"
    deviation = f"{{given_demand_sd}}*{moved}"
    given = {name: f"{{given_{name}}}" for name in ("service_level", "fill_rate", "lead_time_sd")}
    safety = call("REUSE_SAFETY", cells | given, demand_sd=deviation, lead_time=_COVER, lot=f"{{{prefix}lot}}")
    for_service = f"IF(COUNT({{given_service_level}},{{given_fill_rate}})>0,{safety},0)"
    for_factor = f"{{given_safety_factor}}*(({deviation})^2*{_COVER}+({demand}*{{given_lead_time_sd}})^2)^0.5"
    for_targets = f"MAX({for_service},{for_factor})+{{given_history_correction}}*{moved}"
    has_target = "COUNT({given_service_level},{given_fill_rate},{given_safety_factor})>0"
    varies = "OR(ISNUMBER({given_demand_sd}),{given_lead_time_sd}>0)"
    stated = 'IF(ISNUMBER({given_safety_stock}),{given_safety_stock},"")'
    return f'IF(ISNUMBER({{given_lead_time}}),IFERROR(IF(AND({has_target},{varies}),{for_targets},{stated}),""),"")'


def results(prefix: str, cells: dict[str, str]) -> dict[str, str]:
    """The formulas of the Plan's columns on reordering, by name. The arguments are those of `margin`."""
    demand, above, safety = cells["demand_rate"], f"{{{prefix}margin}}", f"{{{prefix}safety_stock}}"
    interest = (
        f'{cells["discount_rate"]}+IF({cells["ending"]}="sudden",{cells["horizon_rate"]}*(1-{cells["salvage"]}),0)'
    )
    keeping = f"{cells['holding_cost']}+({interest})*{cells['unit_cost']}/{cells['reuse_rate']}"
    point = f"MAX(0,{demand}*{_COVER}*{_or_one('demand_ratio')}+IF(ISNUMBER({above}),{above},0))"
    position = "{given_on_hand}-{given_reserved}+{given_on_order}-{given_due_late}"
    due = (
        f"MAX(0,{position}-{{{prefix}reorder_point}}-{{given_point_now}})/{demand}*days_a_year*{_or_one('days_ratio')}"
    )
    return {
        "safety_stock": f'IF(ISNUMBER({above}),MAX(0,{above}),"")',
        "reorder_point": f'IF(COUNT({{given_lead_time}},{{{prefix}lot}})=2,{point},"")',
        "safety_cost": f'IFERROR({safety}*({keeping}),"")',
        "order_in_days": f'IF(ISNUMBER({{given_on_hand}}),IFERROR({due},""),"")',
    }


def _or_one(name: str) -> str:
    return f"IF(ISNUMBER({{given_{name}}}),{{given_{name}}},1)"
