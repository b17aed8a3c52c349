"""The plan's figures in whole units, as an ERP takes them."""

from typing import NamedTuple

import numpy as np

from ..lists.apply.measures import is_measured
from ..model.fields import Mask, Numbers
from ..planning.plan import Plan
from ..planning.policy import has_safety_rule, planned_policy
from .policy_columns import Role

NO_TARGET = "it has no service target, or no deviation of demand to meet one with"
NOT_PLANNED, STOPPED = "it is not planned", "it has stopped selling"
RETIRED = "it is blocked, discontinued or replaced"

# A reorder point of 70.00000000001 is 70.
_HAIR = 1e-6
# Whole units may move what is measured, as resin is by the tonne, by at most this share of its lot.
_MOST_ROUNDING = 0.05
# Excel keeps 15 digits.
_LARGEST = 1e15
# By what binds a lot: the way to round it that keeps to that limit.
_ROUNDED_UP = ("min_lot", "price_break", "supplier")
_ROUNDED_DOWN = ("max_lot", "max_cycle", "stock_budget", "space")


class WholeFigures(NamedTuple):
    """Each array has an entry for every item."""

    # NaN where the plan has no such figure.
    values: dict[Role, Numbers]
    # Why the item lacks a stock level, if it lacks one.
    why_no_level: Numbers
    # Why nothing at all may be written for the item, or "".
    why_left: Numbers
    # The items for which this level has no safety stock in it, and so must never replace a higher one.
    has_no_margin: dict[Role, Mask]


def whole_figures(plan: Plan) -> WholeFigures:
    """The lot is the plan's order quantity, and stock levels are rounded up, so that service does not fall."""
    items, policy = plan.items, planned_policy(plan)
    lot, lot_fits = _whole_lots(plan, policy.lot)
    has_lead_time, has_rule = np.isfinite(policy.reorder_point), has_safety_rule(plan)
    has_no_margin = has_lead_time & ~has_rule
    point = _rounded_up(policy.reorder_point)
    safety = _rounded_up(np.where(has_rule, plan.figures["safety_stock"], np.nan))
    rounding = np.ceil(plan.figures["reorder_point"]) - plan.figures["reorder_point"]
    is_too_coarse = ~lot_fits | (is_measured(items) & (rounding > _MOST_ROUNDING * lot) & (rounding < 1 - _HAIR))

    why_left = np.full(len(items), "", dtype=object)
    why_left[is_too_coarse] = "whole units are too coarse for it"
    why_left[np.nan_to_num(point) + lot >= _LARGEST] = "its figures are too large for a cell"
    why_left[plan.doubted] = "its current lot looks misread"
    why_left[plan.stopped] = STOPPED
    why_left[items.retired != ""] = RETIRED
    why_left[~plan.planned] = NOT_PLANNED
    why_no_level = np.where(has_lead_time, NO_TARGET, "it has no lead time").astype(object)
    values = {Role.LOT: lot, Role.REORDER_POINT: point, Role.SAFETY_STOCK: safety, Role.MAXIMUM: point + lot}
    # A maximum that stands on today's reorder point has whatever margin that has.
    has_a_point_today = items.values["current_reorder_point"] > 0
    bare = {Role.REORDER_POINT: has_no_margin, Role.MAXIMUM: has_no_margin & ~has_a_point_today}
    return WholeFigures(values, why_no_level, why_left, bare)


def _rounded_up(amounts: Numbers) -> Numbers:
    return np.maximum(np.ceil(amounts - _HAIR), 0)


def _whole_lots(plan: Plan, exact: Numbers) -> tuple[Numbers, Mask]:
    """Each lot, and whether it is still the plan's. Only what is measured has a fraction to lose."""
    binding = plan.figures["binding_limit"]
    whole: Numbers = np.round(exact)
    was_whole = np.isclose(whole, exact, rtol=0, atol=_HAIR) & (whole > 0)
    whole = np.where(~was_whole & np.isin(binding, _ROUNDED_UP), np.ceil(exact), whole)
    whole = np.where(~was_whole & np.isin(binding, _ROUNDED_DOWN), np.floor(exact), whole)
    low, high, pack = (plan.lots.in_list_order(limit, len(exact)) for limit in plan.lots.limits)
    is_near = np.abs(whole - exact) <= _MOST_ROUNDING * exact
    return whole, was_whole | (is_near & (low <= whole) & (whole <= high) & ~np.isfinite(pack))
