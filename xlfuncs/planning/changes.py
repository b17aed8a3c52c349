"""What a planner must change to follow the plan: which items, in what order, and why."""

from dataclasses import dataclass

import numpy as np

from ..arrays import Bools, Floats, Indexes, Texts
from ..model.service.normal import keeping_cost
from .change_reasons import lot_reasons, point_reasons
from .noise import noise_of
from .plan import Plan
from .policy import Policy, current_policy, has_a_column, planned_policy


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
    # What moving the reorder point adds to each. Negative where it rises.
    saving_by_point: Floats
    cash_freed_by_point: Floats
    # What the lot saves a year, and the reorder point too if it falls.
    gain: Floats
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
    """The changes that a plan asks for: those that are worth the trouble, and larger than the noise in the plan."""
    with np.errstate(all="ignore"):
        current, planned, noise = current_policy(plan), planned_policy(plan), noise_of(plan)
        # No new policy is worth loading for an item that has stopped selling.
        planned = Policy(*(np.where(plan.stopped, np.nan, column) for column in planned))
        fall_in_point = current.reorder_point - planned.reorder_point
        saving_by_point = fall_in_point * plan.lots.in_list_order(keeping_cost(plan.lots.as_paid), len(plan.items))
        reasons = _joined(
            lot_reasons(plan, current.lot, planned.lot, noise),
            point_reasons(plan, current.reorder_point, planned.reorder_point, saving_by_point, noise.point),
        )
        reasons[plan.stopped] = "Stopped selling: do not reorder"
        # The list itself says so of a discontinued item, which needs a change only if it still has a reorder point.
        is_retired = plan.items.retired != ""
        has_a_rule = plan.items.values["current_reorder_point"] > 0
        reasons[is_retired] = np.where(has_a_rule, "Not to be ordered: clear its reorder point", "")[is_retired]
        reasons[~plan.planned] = ""
        saving = np.where(plan.compared, plan.figures["annual_saving"], np.nan)
        cash_freed = np.where(plan.compared, 0.0 - plan.figures["stock_value_change"], np.nan)
        cash_freed_by_point = fall_in_point * plan.figures["price"] / plan.items.values["reuse_rate"]
        # A higher point buys the service that was asked for, so its cost is not held against the item.
        gain = np.where(saving_by_point > 0, np.nan_to_num(saving) + saving_by_point, saving)
    # In a list with no current lots, every lot is to be set, and that needs no reason.
    is_listed = (reasons != "") | (np.isfinite(plan.figures["lot"]) & np.isnan(current.lot) & ~_holds_only_points(plan))
    rows = _largest_gain_first(plan, np.flatnonzero(is_listed), gain)
    return Changes(
        rows=rows,
        current=current,
        planned=planned,
        saving=saving,
        cash_freed=cash_freed,
        saving_by_point=saving_by_point,
        cash_freed_by_point=cash_freed_by_point,
        gain=gain,
        reasons=reasons,
        left_out=len(np.setdiff1d(plan.lots.rows, rows)),
    )


def _holds_only_points(plan: Plan) -> Bools:
    """The items that have a reorder point in a list with no place for a lot, as under a minimum and a maximum."""
    return np.isfinite(plan.items.values["current_reorder_point"]) & (not has_a_column(plan.items, "current_lot"))


def _largest_gain_first(plan: Plan, rows: Indexes, gain: Floats) -> Indexes:
    """Items with no gain to show follow, the costliest first, and stopped items come last."""
    by_gain = np.where(np.isnan(gain), np.inf, -gain)
    return rows[np.lexsort((-plan.figures["annual_cost"][rows], by_gain[rows], plan.stopped[rows]))]


def _joined(first: Texts, second: Texts) -> Texts:
    return np.where((first != "") & (second != ""), first + ". " + second, first + second)
