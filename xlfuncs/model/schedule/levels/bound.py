"""A cost that no schedule can beat, from a toll on each component's shortage.

With a toll in place of the rule that a component must be there for its parents, the items part, and each has Wagner and
Whitin's problem on its echelon demand. Any tolls from 0 up give a bound. Good ones also tell parents what their
components cost, and so give good schedules.

    level   all that has been made of an item up to a period
    toll    the cost of being one unit short of a component in a period, and the gain from having one spare

Source: Lagrangian relaxation as in Afentakis and Gavish (1986), by Barahona and Anbil's (2000) volume algorithm.
"""

import os
from collections.abc import Iterable

import numpy as np

from ....arrays import Floats
from .group import Group, from_then_on
from .pieces import Plan, cheaper
from .prices import Prices, lots_at
from .quick import before, cheapest_levels
from .relaxed import Relaxed

P = eval(os.environ.get("P", "{}"))

# The weight of the newest shortages in the direction of a step.
_NEWEST = P.get("new", 0.1)
_STEPS_TO_A_SCHEDULE = 10


def bounded(group: Group, relaxed: Relaxed, plan: Plan, steps: Iterable[int]) -> tuple[Plan, Floats]:
    """The plan, improved by the schedules that the tolls give, and a bound for each family."""
    family, is_component = group.family, group.bill.is_component[:, None]
    # At these tolls a component's stock is free to its parents, so each item is planned as if alone.
    tolls = np.maximum(group.carry, 0) * is_component
    bound, direction = _at_tolls(group, relaxed, tolls)
    scale, pace = _scale(group, relaxed) * is_component, np.full(len(bound), 0.1)
    for step in steps:
        gap = np.maximum(group.by_family(plan.costs) - bound, 0)
        if (gap <= 1e-9 * np.abs(bound)).all():
            break
        heading = np.where((tolls > 0) | (direction > 0), direction, 0)
        slope = group.by_family(scale * heading**2)
        length = np.divide(pace * gap, slope, out=np.zeros(len(gap)), where=slope > 1e-18 * gap)
        tried = np.maximum(tolls + length[family, None] * scale * heading, 0)
        value, shortage = _at_tolls(group, relaxed, tried)
        direction += _NEWEST * (shortage - direction)
        is_better = value > bound
        pace = np.clip(pace * np.where(is_better, P.get("up", 1.1), P.get("dn", 0.95)), 1e-4, 2)
        tolls, bound = np.where(is_better[family, None], tried, tolls), np.maximum(value, bound)
        if step % _STEPS_TO_A_SCHEDULE == _STEPS_TO_A_SCHEDULE - 1:
            price = from_then_on(group.carry - group.of_components(group.carry - tried))
            plan = cheaper(group, plan, lots_at(group, Prices(group.setup, price)))
    return plan, np.where(group.by_family(relaxed.is_unsure.astype(float)) > 0, -np.inf, bound)


def _at_tolls(group: Group, relaxed: Relaxed, tolls: Floats) -> tuple[Floats, Floats]:
    """Each family's bound at these tolls, and the shortages in the schedule that has that cost."""
    carry = group.echelon_carry - tolls + group.of_components(tolls)
    levels = cheapest_levels(relaxed.need, group.setup, from_then_on(carry), top=relaxed.top)
    costs = group.setup * (levels > before(levels)) + carry * levels + tolls * relaxed.short
    return group.by_family(costs.sum(axis=1) + relaxed.fixed), relaxed.short + group.taken(levels) - levels


def _scale(group: Group, relaxed: Relaxed) -> Floats:
    """A column: how far an item's toll moves for a unit short, so that steps do not depend on its units or worth."""
    rate = relaxed.need[:, -1] / group.periods
    carry, setup = np.abs(group.carry).mean(axis=1), group.setup.mean(axis=1)
    cycle = np.sqrt(np.divide(2 * setup, carry * rate, out=np.ones(group.count), where=carry * rate > 0))
    lot = rate * np.clip(cycle, 1, group.periods) ** P.get("cy", 1)
    return np.divide(carry, lot, out=np.zeros(group.count), where=lot > 0)[:, None]
