"""Why an item's lot or reorder point must change: it breaks a limit, or the move pays and is larger than its noise."""

import numpy as np

from ..arrays import Bools, Floats, Texts
from ..model.figures import NEAR_BEST_MARGIN, lot_figures
from .noise import SIGN_OF_A_SHIFT, Band, Noise
from .plan import Plan
from .policy import has_a_column

# A reorder point that lacks this share of its safety stock costs a 95% service level about one point.
_TOLERATED_SHORTFALL = 0.05
# A lot that a budget, a wheel or a joint order has set may be off by this share before it counts as a change.
_TOLERATED_DRIFT = 0.01
# After a shift the planned lot goes only part of the way, so a smaller share of the cost is worth having.
_GAIN_AT_RECENT_DEMAND = NEAR_BEST_MARGIN / 2
_SHARED_PLANS = {
    "stock_budget": "Lot fits the stock budget",
    "space": "Lot fits the space",
    "line": "Lot fits the line's wheel",
    "supplier": "Lot fits the joint order",
}
# Figures that differ by less than this share differ only by rounding.
_HAIR = 1e-9


def lot_reasons(plan: Plan, now: Floats, new: Floats, noise: Noise) -> Texts:
    """Why each item's lot must change, or "". The first reason that applies is given."""
    figures, values, moved_by = plan.figures, plan.items.values, plan.figures["binding_limit"]
    in_demand = np.where(now < new, noise.demand.rise, noise.demand.fall)
    # A lot goes with the root of the demand, unless it is so many days' worth.
    in_lot = np.where(moved_by == "max_cycle", in_demand, in_demand / 2)
    gap = np.abs(np.log(now / new))
    is_within_noise = gap <= in_lot
    has_drifted = (np.abs(now - new) > _TOLERATED_DRIFT * new) & ~_fit_as_they_are(plan, now, new, is_within_noise)
    # Noise is weighed by its cost, since a small step onto a price break can save much.
    least = np.maximum(NEAR_BEST_MARGIN, _excess_cost(np.exp(in_lot))) * _cost_less_material(plan)
    costs_more = figures["annual_saving"] - _cost_of_rounding(plan) > least
    packs, lags = now / values["pack_size"], _lags_recent_demand(plan, now, new, noise) & (gap > in_lot / 2)
    return _first_that_applies(
        (np.isnan(now), "No current lot" if np.isfinite(now).any() else ""),
        (plan.doubted, "Check: the current lot looks misread"),
        (np.isclose(now, new, rtol=_HAIR, atol=0), ""),
        *(((moved_by == limit) & has_drifted, reason) for limit, reason in _SHARED_PLANS.items()),
        (np.isin(moved_by, list(_SHARED_PLANS)), ""),
        (now < values["min_lot"] * (1 - _HAIR), "Lot is below the minimum"),
        (now > values["max_lot"] * (1 + _HAIR), "Lot is above the maximum"),
        (now > values["max_cycle"] * values["demand_rate"] * (1 + _HAIR + in_demand), "Lot lasts too long"),
        (np.abs(packs - np.round(packs)) > 1e-6, "Lot is not whole packs"),
        (lags & ~costs_more & (now < new), "Lot too small for recent demand"),
        (lags & ~costs_more & (now > new), "Lot too large for recent demand"),
        ((moved_by == "max_cycle") & is_within_noise, ""),
        ((figures["annual_saving"] < -_HAIR * figures["annual_cost"]) & ~is_within_noise, "Lot breaks a limit"),
        (costs_more & (now < new) & (moved_by == "price_break"), "A larger lot earns a price break"),
        (costs_more & (now < new), "Lot too small"),
        (costs_more, "Lot too large"),
    )


def _fit_as_they_are(plan: Plan, now: Floats, new: Floats, is_within_noise: Bools) -> Bools:
    """The lots within their noise, if together they take as much of a budget as the plan's. A wheel has no slack."""
    if plan.budget is None:
        return np.zeros(len(now), bool)
    figures = plan.figures
    taken = (
        figures["stock_value"] / figures["lot"] if plan.items.options.space is None else plan.items.values["unit_space"]
    )
    if abs(np.nansum((taken * (now - new))[is_within_noise])) > _TOLERATED_DRIFT * np.nansum(taken * new):
        return np.zeros(len(now), bool)
    return is_within_noise


def _lags_recent_demand(plan: Plan, now: Floats, new: Floats, noise: Noise) -> Bools:
    """Whether demand has shifted, and the new lot pays at the recent rate. A long average is slow to show that."""
    best = plan.figures["lot"] * np.sqrt(noise.recent_rate / plan.figures["demand_rate"])
    pays = _excess_cost(now / best) - _excess_cost(new / best) > _GAIN_AT_RECENT_DEMAND
    return pays & (noise.shift * np.sign(new - now) > SIGN_OF_A_SHIFT)


def _excess_cost(times_the_best: Floats) -> Floats:
    """The share that such a lot adds to the cost less material, by the textbook's curve."""
    return (times_the_best + 1 / times_the_best) / 2 - 1


def _cost_of_rounding(plan: Plan) -> Floats:
    """What the order quantity costs a year more than the lot. That part of the saving cannot be had."""
    lots = plan.lots
    of_the_whole = lot_figures(lots.costing, lots.prices, lots.lot, plan.figures["order_quantity"][lots.rows])
    return np.nan_to_num(lots.in_list_order(of_the_whole["annual_saving"], len(plan.items)))


def point_reasons(plan: Plan, now: Floats, new: Floats, saving: Floats, noise: Band) -> Texts:
    """Why each item's reorder point must change, or "". A point within a unit of the plan's is on target."""
    exact, safety_stock = plan.figures["reorder_point"], np.nan_to_num(plan.figures["safety_stock"])
    tolerated = np.maximum(_TOLERATED_SHORTFALL * safety_stock, _TOLERATED_DRIFT * exact)
    is_low = (now < exact - np.maximum(tolerated, noise.rise)) & (now < np.round(exact))
    # Stock above the target's is judged as a lot is: by whether it adds 1% to the item's cost.
    cost = _cost_less_material(plan) + np.nan_to_num(plan.figures["safety_cost"])
    return _first_that_applies(
        (is_low, "Reorder point too low"),
        ((saving > NEAR_BEST_MARGIN * cost) & (now - new > noise.fall), "Reorder point too high"),
        (np.isnan(now) & (new > 0) & has_a_column(plan.items, "current_reorder_point"), "No current reorder point"),
    )


def _cost_less_material(plan: Plan) -> Floats:
    """The part of the annual cost that a lot can change. With a year's material in it, any lot would be within 1%."""
    bought = plan.lots.as_paid.material - plan.lots.material_of_components
    return plan.figures["annual_cost"] - plan.lots.in_list_order(bought, len(plan.items))


def _first_that_applies(*rules: tuple[Bools, str]) -> Texts:
    reasons = np.full(len(rules[0][0]), "", dtype=object)
    for applies, reason in reversed(rules):
        reasons[applies] = reason
    return reasons
