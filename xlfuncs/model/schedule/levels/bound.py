"""A cost that no schedule can beat, from a toll on each component's shortage.

With a toll in place of the rule that a component must be there for its parents, the items part, and each has Wagner and
Whitin's problem on its echelon demand. Any tolls from 0 up give a bound. Good ones also tell parents what their
components cost, and so give good schedules.

    level   all that has been made of an item up to a period
    top     a last level that some best schedule does not pass
    toll    the cost of being one unit short of a component in a period, and the gain from having one spare

Source: Lagrangian relaxation as in Afentakis and Gavish (1986), by Barahona and Anbil's (2000) volume algorithm.
"""

from collections.abc import Iterable

import numpy as np

from ....arrays import Bools, Floats
from .group import Group, from_then_on
from .pieces import Plan, best_of
from .prices import Prices, lots_at
from .quick import before, cheapest_levels
from .relaxed import Relaxed

# The weight of the newest shortages in the direction of a step.
_NEWEST = 0.04
_STEPS_TO_A_SCHEDULE = 10
# A top is far above a need from this many times it.
_LOOSE = 1.2


def bounded(group: Group, relaxed: Relaxed, plan: Plan, steps: Iterable[int]) -> tuple[Plan, Floats]:
    """The plan, improved by the schedules that the tolls give, and a bound for each family."""
    family, is_component = group.family, group.bill.is_component[:, None]
    tolls, bound, direction = _first_tolls(group, relaxed)
    scale, pace = _scale(group, relaxed) * is_component, np.full(len(bound), 0.1)
    # A level that leaps to its top must not drown the other shortages.
    most = relaxed.need[:, -1:]
    for step in steps:
        gap = np.maximum(group.by_family(plan.costs) - bound, 0)
        if is_proved(group, plan, bound).all():
            break
        # A toll that is 0 can fall no further.
        heading = np.where((tolls > 0) | (direction > 0), direction, 0)
        slope = group.by_family(scale * heading**2)
        length = np.divide(pace * gap, slope, out=np.zeros(len(gap)), where=slope > 1e-18 * gap)
        tried = np.maximum(tolls + length[family, None] * scale * heading, 0)
        tried = _against_surplus(group, relaxed, tried)
        value, shortage = _at_tolls(group, relaxed, tried)
        direction += _NEWEST * (np.clip(shortage, -most, most) - direction)
        is_better = value > bound
        pace = np.clip(pace * np.where(is_better, 1.1, 0.95), 1e-4, 2)
        tolls, bound = np.where(is_better[family, None], tried, tolls), np.maximum(value, bound)
        if step % _STEPS_TO_A_SCHEDULE == _STEPS_TO_A_SCHEDULE - 1:
            price = from_then_on(group.carry - group.of_components(group.carry - tried))
            plan = best_of(group, plan, lots_at(group, Prices(group.setup, price)))
    return plan, np.where(group.by_family(relaxed.is_unsure.astype(float)) > 0, -np.inf, bound)


def is_proved(group: Group, plan: Plan, bounds: Floats) -> Bools:
    """The families whose cost is at its bound."""
    costs = group.by_family(plan.costs)
    return costs - bounds <= 1e-8 * np.abs(costs)


def _first_tolls(group: Group, relaxed: Relaxed) -> tuple[Floats, Floats, Floats]:
    """For each family the better of two starts: the tolls, their bounds and their shortages.

    With the lowest tolls each item bears its echelon carry. With their carry as tolls, components bear none.
    """
    tolls = np.maximum(group.carry, 0) * group.bill.is_component[:, None]
    low = _against_surplus(group, relaxed, 0 * tolls)
    (bound, shortage), (low_bound, low_shortage) = (_at_tolls(group, relaxed, each) for each in (tolls, low))
    is_low = (low_bound > bound)[group.family, None]
    return np.where(is_low, low, tolls), np.maximum(bound, low_bound), np.where(is_low, low_shortage, shortage)


def _against_surplus(group: Group, relaxed: Relaxed, tolls: Floats) -> Floats:
    """These tolls, changed until no item whose top is far above its need gains by making more than it needs.

    Such a gain would cost the bound far more than the change does. It is there when a unit's components are worth more
    than the unit, where a unit's worth is its carry less its tolls from then on.
    """
    is_loose = (relaxed.top > _LOOSE * relaxed.need[:, -1])[:, None]
    if not is_loose.any():
        return tolls
    kept = from_then_on(group.carry)
    worth = kept - from_then_on(tolls)
    worth = np.where(is_loose, np.maximum(worth, 0), worth)
    for rows, step in zip(group.bill.by_level, [*group.bill.steps, None], strict=True):
        # No toll is below 0, so their sum from then on never rises.
        worth[rows] = kept[rows] - np.maximum.accumulate(np.maximum(kept - worth, 0)[rows, ::-1], axis=1)[:, ::-1]
        if step is not None:
            cells = (step.components[:, None] * group.periods + group.starts[step.parents]).ravel()
            parts, share = np.zeros(worth.shape), np.ones(worth.size)
            np.add.at(parts, step.parents, step.units[:, None] * worth.take(cells).reshape(-1, group.periods))
            fits = np.divide(worth, parts, out=np.ones(worth.shape), where=is_loose & (parts > np.abs(worth)))
            np.minimum.at(share, cells, np.maximum(fits[step.parents], 0).ravel())
            worth *= share.reshape(worth.shape)
    return np.maximum(-np.diff(kept - worth, axis=1, append=0), 0) * group.bill.is_component[:, None]


def _at_tolls(group: Group, relaxed: Relaxed, tolls: Floats) -> tuple[Floats, Floats]:
    """Each family's bound at these tolls, and the shortages in the schedule that has that cost."""
    carry = group.echelon_carry - tolls + group.of_components(tolls)
    levels = cheapest_levels(relaxed.need, group.setup, from_then_on(carry), top=relaxed.top)
    costs = group.setup * (levels > before(levels)) + carry * levels + tolls * relaxed.short
    return group.by_family(costs.sum(axis=1) + relaxed.fixed), relaxed.short + group.taken(levels) - levels


def _scale(group: Group, relaxed: Relaxed) -> Floats:
    """A column: how far an item's toll moves for a unit short, so that steps do not depend on its units or worth."""
    rate = np.where(relaxed.need[:, -1] > 0, relaxed.need[:, -1] / group.periods, np.inf)
    # The second term moves the tolls of an item that costs nothing to hold.
    carry = np.abs(group.carry).mean(axis=1) + group.setup.mean(axis=1) / (rate * group.periods**2)
    return (carry / rate)[:, None]
