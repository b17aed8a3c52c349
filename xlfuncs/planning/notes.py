"""What would surprise a reader of the plan, and input that is valid but looks wrong."""

from collections import Counter
from collections.abc import Iterator

import numpy as np

from ..arrays import Bools, indexes
from ..lists.apply.demand import DemandByPeriod
from ..lists.apply.item_list import ItemList
from ..messages import Message, note, warning
from ..model.fields import ITEM, OPTIONS
from ..model.quantities import row_at
from ..model.suspicions import suspicious_rows
from ..remedies import Remedy
from .plan_columns import Figures

# A customary carrying rate this high already holds the cost of capital.
_RATE_WITH_CAPITAL = 0.15
# Demand is uneven if a period's standard deviation is over this share of its mean.
_UNEVEN = 1 / 3
# Daily demand is summed over this many days before it is judged.
_DAYS_TOGETHER = 28


def of_surprises(items: ItemList) -> Iterator[Message]:
    """What the plan does that a reader may not expect, such as one steady lot for uneven demand."""
    values, planned = items.values, items.without_problems
    says_nothing_of_raw = ~items.given["raw_holding_cost"] & (values["reuse_rate"] == 1)
    yield warning(
        "raw_stock_default",
        "Raw stock costs as much to hold as finished stock, as in the paper, and that cancels the production rate.",
        planned & says_nothing_of_raw & np.isfinite(values["production_rate"]) & (values["holding_cost"] > 0),
        Remedy("set", "raw_holding_cost", "0", when="To leave raw stock out, as textbook_lot does"),
    )
    yield from of_double_counts(items)
    is_uneven = np.zeros(len(items), bool)
    for periods in filter(None, (items.history, items.forecast)):
        is_uneven |= _is_uneven(periods)
    way = items.options.how_to_schedule
    text = f"Demand is uneven, so one steady lot may suit it badly. For what to make in each period, {way}."
    yield note("uneven_demand", text, planned & is_uneven)
    if not items.options.together and (values["joint_order_cost"][planned] > 0).any():
        remedy = Remedy("together", value="yes", when="To plan each supplier's orders")
        yield warning("joint_cost_not_used", "joint_order_cost is in no lot and no cost.", remedy=remedy)


def _is_uneven(periods: DemandByPeriod) -> Bools:
    # By the day nearly all demand looks uneven, though any lot spans many days.
    if periods.unit == "day":
        if len(periods.labels) < 2 * _DAYS_TOGETHER:
            return np.zeros(len(periods.listed), bool)
        periods = periods.in_blocks(_DAYS_TOGETHER)
    return periods.listed & (periods.deviation * periods.per_year**0.5 > _UNEVEN * periods.yearly)


def of_double_counts(items: ItemList) -> Iterator[Message]:
    """Where the cost of capital, or a whole item, is probably counted twice."""
    values, planned = items.values, items.without_problems
    yield warning(
        "capital_counted_twice",
        f"A holding rate of {_RATE_WITH_CAPITAL:.0%} or more beside a discount rate probably counts capital twice, "
        "which makes lots too small. Keep only storage and insurance in it, or drop the discount rate.",
        planned & (values["holding_rate"] >= _RATE_WITH_CAPITAL - 1e-12) & (values["discount_rate"] > 0),
    )
    if len(set(items.names)) < len(items):
        counts = Counter(items.names)
        yield warning(
            "repeated_item",
            "This name is in the list more than once. Each repeated row is planned, so the totals count it twice.",
            planned & np.array([counts[name] > 1 for name in items.names]),
        )


def of_suspicions(items: ItemList, figures: Figures) -> Iterator[Message]:
    """Inputs that are valid but look wrong, and current lots that beat the planned ones."""
    values = {field.name: items.values[field.name] for field in (*ITEM, *OPTIONS)}
    for rule, rows in suspicious_rows({**values, "cycle": figures["cycle"]}):
        suspects = indexes(rows & items.without_problems)
        if "{" in rule.message:
            for index in suspects:
                finding = rule.describe(row_at(values, (index,), (len(items),)))
                yield warning("suspicious_input", f"Check: {finding}", [index], subject=rule.field)
        else:
            # It quotes no input, and may hold for thousands of slow items.
            yield warning("suspicious_input", f"Check: {rule.message}", suspects, subject=rule.field)
    is_cheaper = figures["annual_saving"] < -1e-9 * figures["annual_cost"]
    is_shared = np.isnan(figures["lot_low"])
    yield note("current_lot_is_cheaper", "The current lot is cheaper, but breaks a limit.", is_cheaper & ~is_shared)
    text = "The current lot is cheaper for this item, but the items are planned together."
    yield note("current_lot_is_cheaper", text, is_cheaper & is_shared)
