"""Idle stock and the product's life in words, for the Summary and the terminal alike."""

import math

import numpy as np

from ...lists.apply.item_list import ItemList
from ...lists.apply.replan import years_to_stand
from ...lists.phrasing import counted
from ...model.life.estimate import CONFIDENCE
from ..idle_stock import IdleStock, Reason
from ..plan import Plan
from ..product_life import ProductLife, what_is_left_out
from .wording import amount

# A smaller change of lot would be shown as 0.0%.
_LEAST_CHANGE = 0.0005
# As a share of the reorder points.
_WORTH_A_WORD = 0.02
_YEARS_TO_SEE_FADING = 3


def of_idle_stock(plan: Plan) -> list[str]:
    """A line on the idle stock, or no line if there is none."""
    if plan.idle_stock is None:
        return []
    return [idle_headline(plan.idle_stock, plan.items)]


def of_planning_monthly(plan: Plan) -> list[str]:
    """A line on what loading new reorder points every month would free, if that is worth a word."""
    units, cash, options = plan.total("units_freed_monthly"), plan.total("cash_freed_monthly"), plan.items.options
    if (years_to_stand(options) or 1) <= 1 / 12 or units <= _WORTH_A_WORD * plan.total("reorder_point"):
        return []
    freed = amount(cash, plan.items) if cash else f"{units:,.0f} units"
    how = options.how_to_give("replan", "1 month")
    return [f"Planning every month would free {freed} from stock: give {how}."]


def idle_headline(idle: IdleStock, items: ItemList) -> str:
    """How much stock is idle, and how much of that belongs to items which do not sell."""
    count = len(np.unique(idle.rows))
    is_dead = np.isin(idle.reasons, np.array([Reason.STOPPED, Reason.NO_DEMAND, Reason.NOT_NEEDED], object))
    if idle.unpriced == count:
        return f"Stock is not earning in {counted(count)}. To see the money in it, give a unit_cost."
    sentence = f"Stock worth {amount(idle.total_value, items)} is not earning, in {counted(count - idle.unpriced)}"
    if dead_value := float(np.nansum(idle.value[is_dead])):
        part = "all" if is_dead[np.isfinite(idle.value)].all() else amount(dead_value, items)
        sentence += f"; {part} of that is in items that no longer sell"
    if idle.unpriced:
        return f"{sentence}. That leaves out {counted(idle.unpriced)} with no price."
    return f"{sentence}."


def of_product_life(plan: Plan) -> list[str]:
    """A paragraph on the product life that the history shows, or none if it gives no estimate."""
    life, items = plan.life, plan.items
    if life is None:
        return []
    shortest, longest = life.estimate.range
    finding = (
        f"By the history, a product lasts about {life.years:g} years ({CONFIDENCE:.0%} range {shortest:.1f} to "
        f"{longest:.1f}): {life.estimate.endings:,} items ended in {life.estimate.item_years:,.0f} item-years."
    )
    cautions = [what_is_left_out(items, life.estimate), _of_a_short_history(items), _of_missing_items(items)]
    return [" ".join(filter(None, [finding, *cautions, _advice(plan, life)]))]


def _of_a_short_history(items: ItemList) -> str:
    if items.history and items.history.by_month.months < _YEARS_TO_SEE_FADING * items.history.by_month.per_year:
        return "Under three years of history miss items that fade away slowly, so the life may be shorter."
    return ""


def _of_missing_items(items: ItemList) -> str:
    """An item master often drops the items that ended, and only the items of the list are counted."""
    if any(source.unmatched_codes for source in items.sources if source.proposal.periods):
        return "Items that are only in the history are not counted. If they ended, the life is shorter."
    return ""


def _advice(plan: Plan, life: ProductLife) -> str:
    items, options = plan.items, plan.items.options
    how = options.how_to_fill("horizon_years", f"{life.years:g}")
    is_given = items.given["horizon_rate"] & plan.selling
    if not is_given.any():
        return f"The plan assumes no end. To use this life, give {how}{_effect(plan, life)}"
    rate = float(items.values["horizon_rate"][is_given].mean())
    own_years = 1 / rate if rate else math.inf
    in_use = f"The plan uses a life of {own_years:,.3g} years" if rate else "The plan is told that products never end"
    if np.ptp(items.values["horizon_rate"][is_given]):
        in_use += " on average"
    shortest, longest = life.estimate.range
    if min(shortest, life.years) * (1 - 1e-9) <= own_years <= max(longest, life.years) * (1 + 1e-9):
        return f"{in_use}, which agrees."
    return f"{in_use}. To use the history's for every item, {_in_place_of_the_lists(items, how)}{_effect(plan, life)}"


def _in_place_of_the_lists(items: ItemList, how: str) -> str:
    """A setting fills only blanks, so a column or an earlier setting has to go."""
    steps, options = [f"give {how}"], items.options
    if "horizon_rate" in items.origins:
        steps.append(f"with {options.how_to_choose('horizon_rate', '')}")
    if "horizon_rate" in options.set or "horizon_years" in options.set:
        steps.append("in place of the life that is set now")
    return " ".join(steps)


def _effect(plan: Plan, life: ProductLife) -> str:
    """The rest of the sentence that gives the setting, and one more on a sudden ending."""
    options = plan.items.options
    if math.isnan(life.lot_change):
        return "."
    lots = "each item's lot alone" if options.shared else "lots"
    text = f": {lots} would {_change(life.lot_change)}."
    if not math.isnan(life.sudden_lot_change):
        text += (
            f" If products end without warning and leave stock behind, add {options.how_to_fill('ending', 'sudden')}: "
            f"{lots} would {_change(life.sudden_lot_change)}."
        )
    return text


def _change(share: float) -> str:
    if abs(share) < _LEAST_CHANGE:
        return "hardly change"
    return f"be {abs(share):.1%} {'larger' if share > 0 else 'smaller'} on average"
