"""An item's stock policy as an ERP holds it, a lot and a reorder point: the list's own, and the plan's."""

from typing import NamedTuple

import numpy as np

from ..arrays import Bools, Floats
from ..lists.apply.item_list import ItemList
from ..lists.apply.measures import is_measured
from ..lists.headers.meaning import any_meaning_of
from .bills.as_listed import as_listed
from .ordering.safety import Targets
from .plan import Plan

# Rounding up must not turn 40.000000001 into 41.
_HAIR = 1e-6


class Policy(NamedTuple):
    """A lot and a reorder point for every item of the list, with NaN where there is no figure."""

    lot: Floats
    reorder_point: Floats


def current_policy(plan: Plan) -> Policy:
    """What the list says is done today.

    If it gives a safety stock but no reorder point, the point is that stock plus the demand over the lead time.
    """
    values = plan.items.values
    point = values["current_reorder_point"]
    point = np.where(np.isfinite(point), point, values["safety_stock"] + plan.figures["lead_demand"])
    return Policy(plan.figures["current_lot"], np.where(np.isfinite(point), point, np.nan))


def has_a_column(items: ItemList, field: str) -> bool:
    """Whether the list has a place for this field. A column that is all blank or 0 is not read, but can be filled."""
    if field in items.origins:
        return True
    if field in items.options.column:
        return any(items.options.column[field])
    meanings = (any_meaning_of(header) for source in items.sources for header in source.table.plain_headers)
    return any(meaning and meaning.field == field for meaning in meanings)


def whole_reorder_points(plan: Plan, name: str = "reorder_point") -> Floats:
    """The reorder points as every sheet shows them: rounded up to a whole unit, unless measured and under 1."""
    point = plan.figures[name]
    rounded = np.ceil(point - _HAIR) + 0.0
    return np.where(is_measured(as_listed(plan.items)) & (point < 1), point, rounded) if (point < 1).any() else rounded


def planned_policy(plan: Plan) -> Policy:
    """What to type into the ERP: the order quantity, and the whole reorder point.

    With no service target and no safety stock, the plan's point covers only the average demand of the lead time.
    That is no reason to lower today's point, so a higher one is kept.
    """
    point, today = whole_reorder_points(plan), current_policy(plan).reorder_point
    keeps_todays = ~has_safety_rule(plan) & (today > point)
    return Policy(plan.figures["order_quantity"], np.where(keeps_todays, today, point))


def has_safety_rule(plan: Plan) -> Bools:
    """The items whose safety stock is planned, or is the list's own.

    A safety stock of 0 in the list is no rule, since exports write 0 in a field that nobody has filled in.
    """
    values, safety = plan.items.values, plan.figures["safety_stock"]
    has_target = Targets.of(plan.items, np.arange(len(plan.items))).any
    varies = np.isfinite(plan.figures["formula_sd"]) | (values["lead_time_sd"] > 0)
    return np.isfinite(safety) & ((safety > 0) | (has_target & varies))
