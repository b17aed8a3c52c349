"""What a planner must change to follow the plan: which items, in what order, and why."""

from dataclasses import dataclass

import numpy as np

from ..arrays import Bools, Floats, Indexes, Texts
from ..model.figures import NEAR_BEST_MARGIN
from ..model.service.normal import keeping_cost
from .plan import Plan
from .policy import Policy, current_policy, planned_policy

# A reorder point that lacks this share of its safety stock costs a 95% service level about one point.
_TOLERATED_SHORTFALL = 0.05
# A lot that a budget, a wheel or a joint order has set may be off by this share before it counts as a change.
_TOLERATED_DRIFT = 0.01
_SHARED_PLANS = {
    "stock_budget": "Lot fits the stock budget",
    "space": "Lot fits the space",
    "line": "Lot fits the line's wheel",
    "supplier": "Lot fits the joint order",
}
# Figures that differ by less than this share differ only by rounding.
_HAIR = 1e-9


@dataclass(frozen=True)
class Changes:
    """The items whose lot or reorder point should change, with both policies and what the change gains.

    But for `rows`, arrays have an entry for every item of the list, and NaN or "" where there is nothing to say.
    """

    # The indexes of the items to change, the largest gain first.
    rows: Indexes
    current: Policy
    planned: Policy
    # What changing the lot saves a year, and frees from stock, as on the Summary.
    saving: Floats
    cash_freed: Floats
    # What moving the reorder point adds to that. Negative where it rises.
    cash_freed_by_point: Floats
    reasons: Texts
    # How many planned items need no change.
    left_out: int

    @property
    def compares_lots(self) -> bool:
        """Whether the list gives any current lot."""
        return bool(np.isfinite(self.current.lot).any())

    @property
    def compares_points(self) -> bool:
        """Whether any item has a reorder point both today and in the plan."""
        return bool(np.isfinite(self.current.reorder_point + self.planned.reorder_point).any())


def changes_of(plan: Plan) -> Changes:
    """The changes that a plan asks for.

    An item needs none if its current lot costs within 1% of the best, and its service is on target.
    """
    with np.errstate(all="ignore"):
        current, planned = current_policy(plan), planned_policy(plan)
        # No new policy is worth loading for an item that has stopped selling.
        planned = Policy(*(np.where(plan.stopped, np.nan, column) for column in planned))
        reasons = _joined(_lot_reasons(plan, current, planned), _point_reasons(plan, current, planned))
        reasons[plan.stopped] = "Stopped selling: do not reorder"
        reasons[~plan.planned] = ""
        saving = np.where(plan.compared, plan.figures["annual_saving"], np.nan)
        cash_freed = np.where(plan.compared, 0.0 - plan.figures["stock_value_change"], np.nan)
        unit_value = plan.figures["price"] / plan.items.values["reuse_rate"]
        cash_freed_by_point = (current.reorder_point - planned.reorder_point) * unit_value
    # In a list with no current lots, every lot is to be set, and that needs no reason.
    is_listed = (reasons != "") | (plan.planned & np.isnan(current.lot))
    rows = _largest_gain_first(plan, np.flatnonzero(is_listed), saving)
    left_out = int(plan.planned.sum()) - len(rows)
    return Changes(rows, current, planned, saving, cash_freed, cash_freed_by_point, reasons, left_out)


def _largest_gain_first(plan: Plan, rows: Indexes, saving: Floats) -> Indexes:
    """Items with no saving to show follow, the costliest first, and stopped items come last."""
    by_saving = np.where(np.isnan(saving), np.inf, -saving)
    return rows[np.lexsort((-plan.figures["annual_cost"][rows], by_saving[rows], plan.stopped[rows]))]


def _lot_reasons(plan: Plan, current: Policy, planned: Policy) -> Texts:
    """Why each item's lot must change, or "". The first reason that applies is given."""
    figures, values = plan.figures, plan.items.values
    now, new, moved_by = current.lot, planned.lot, figures["binding_limit"]
    is_shared = np.isin(moved_by, list(_SHARED_PLANS))
    has_drifted = np.abs(now - new) > _TOLERATED_DRIFT * new
    costs_more = figures["annual_saving"] > NEAR_BEST_MARGIN * _cost_less_material(plan)
    packs = now / values["pack_size"]
    return _first_that_applies(
        (np.isnan(now), "No current lot" if np.isfinite(now).any() else ""),
        (plan.doubted, "Check: the current lot looks misread"),
        (np.isclose(now, new, rtol=_HAIR, atol=0), ""),
        *(((moved_by == limit) & has_drifted, reason) for limit, reason in _SHARED_PLANS.items()),
        (is_shared, ""),
        (now < values["min_lot"] * (1 - _HAIR), "Lot is below the minimum"),
        (now > values["max_lot"] * (1 + _HAIR), "Lot is above the maximum"),
        (now > values["max_cycle"] * values["demand_rate"] * (1 + _HAIR), "Lot lasts too long"),
        (np.abs(packs - np.round(packs)) > 1e-6, "Lot is not whole packs"),
        (figures["annual_saving"] < -_HAIR * figures["annual_cost"], "Lot breaks a limit"),
        (costs_more & (now < new) & (moved_by == "price_break"), "A larger lot earns a price break"),
        (costs_more & (now < new), "Lot too small"),
        (costs_more, "Lot too large"),
    )


def _point_reasons(plan: Plan, current: Policy, planned: Policy) -> Texts:
    """Why each item's reorder point must change, or "". A point within a unit of the plan's is on target."""
    exact, safety_stock = plan.figures["reorder_point"], np.nan_to_num(plan.figures["safety_stock"])
    tolerated = np.maximum(_TOLERATED_SHORTFALL * safety_stock, _TOLERATED_DRIFT * exact)
    is_low = (current.reorder_point < exact - tolerated) & (current.reorder_point < np.round(exact))
    # Stock above the target's is judged as a lot is: by whether it adds 1% to the item's cost.
    cost_of_a_unit = plan.lots.in_list_order(keeping_cost(plan.lots.as_paid), len(plan.items))
    excess_cost = (current.reorder_point - planned.reorder_point) * cost_of_a_unit
    cost = _cost_less_material(plan) + np.nan_to_num(plan.figures["safety_cost"])
    return _first_that_applies(
        (is_low, "Reorder point too low"),
        (excess_cost > NEAR_BEST_MARGIN * cost, "Reorder point too high"),
    )


def _cost_less_material(plan: Plan) -> Floats:
    """The part of the annual cost that a lot can change. With a year's material in it, any lot would be within 1%."""
    return plan.figures["annual_cost"] - plan.lots.in_list_order(plan.lots.as_paid.material, len(plan.items))


def _first_that_applies(*rules: tuple[Bools, str]) -> Texts:
    reasons = np.full(len(rules[0][0]), "", dtype=object)
    for applies, reason in reversed(rules):
        reasons[applies] = reason
    return reasons


def _joined(first: Texts, second: Texts) -> Texts:
    return np.where((first != "") & (second != ""), first + ". " + second, first + second)
