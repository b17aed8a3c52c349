"""A problem in linear terms that every schedule obeys, so that its least cost is a bound.

    minimise   fixed + Σ (setup if a lot is made + echelon carry × level)
    where      level ≥ need,   and   level ≥ short + what the parents' levels have taken

    level   all that has been made of an item up to a period, in single units
    need    the level if every item above were made as late as it can be: the echelon demand, net of all stock
    short   what is missing for the item's own demand and safety stock if nothing is made; below 0 if there is spare
    top     a last level that some best schedule does not pass

Source: the echelon form of Afentakis and Gavish (1986); stock, lead periods and `top` are derived here.
"""

from typing import NamedTuple

import numpy as np

from ....arrays import Bools, Floats, Indexes
from ..problem import ROUNDING
from .group import Group, from_then_on
from .quick import before, lowest_levels

_HALVINGS = 26


class Relaxed(NamedTuple):
    """`need`, `short` and `ceiling` are items by periods, and the rest are by item."""

    need: Floats
    short: Floats
    # The highest levels of finished products. A component's move with its parents' lots, and are left out.
    ceiling: Floats
    fixed: Floats
    top: Floats
    # The items for which `top` is not proved. Their families have no bound.
    is_unsure: Bools


def relax(group: Group, known_cost: float | None = None) -> Relaxed:
    """The relaxed problem, in which lots may be of any size.

    With the `known_cost` of some schedule, `top` also holds where lots keep to their packs and minimums.
    """
    alone, bill, need = group.alone, group.bill, _least_levels(group)
    short = _safety_stock(group) - alone.stock_without
    # An item that is cheaper to hold than its components may be made just to use up their spare stock.
    hoards = (from_then_on(group.echelon_carry) < -ROUNDING * from_then_on(np.abs(group.carry))).any(axis=1)
    gains = (group.carry < 0).any(axis=1)
    extra, is_unsure = hoards * _made_of_spares(group, need), hoards & (gains | bill.above(gains))
    if known_cost is not None:
        lump = (alone.unit * (alone.low + alone.is_packed))[:, 0]
        # Each lot of a component can then leave spares, and only the cost of the last stock limits their use.
        is_open, carry = hoards & bill.above(lump > 0), group.carry[:, -1]
        is_unsure |= is_open & ((carry <= 0) | gains.any())
        extra = lump + np.divide(known_cost, carry, out=extra, where=is_open & ~is_unsure)
    top = _top(group, need, short, extra)
    # Safety stock is waived while the largest lots cannot build it.
    is_kept = alone.high * alone.unit * np.arange(1, group.periods + 1) >= top[:, None]
    return Relaxed(
        need=need,
        short=np.where(is_kept, short, -alone.stock_without),
        ceiling=np.where(bill.is_component[:, None], np.inf, alone.ceiling * alone.unit + np.zeros(need.shape)),
        fixed=(group.carry * alone.stock_without).sum(axis=1),
        top=top,
        is_unsure=is_unsure,
    )


def _made_of_spares(group: Group, need: Floats) -> Floats:
    """By item, no less than can be made with a part, at any level, that would otherwise be left in stock."""
    stock = group.alone.stock_without
    spare = (need + stock - group.taken(need)).max(axis=1) + np.maximum(np.diff(stock, axis=1), 0).sum(axis=1)
    spare[spare <= 100 * ROUNDING * need[:, -1]] = 0
    made = np.zeros(group.count)
    for step in reversed(group.bill.steps):
        units = np.where(step.units > 0, step.units, np.inf)
        made += np.bincount(step.parents, (spare + made)[step.components] / units, group.count)
    return made


def _least_levels(group: Group) -> Floats:
    """The levels that no schedule is ever below."""
    make, levels = np.zeros(group.setup.shape), np.zeros(group.setup.shape)
    for rows in group.bill.by_level:
        problem = group.chain.problem_under(rows, group.demand(make, rows))
        need = lowest_levels(problem) * problem.unit
        # A rise that is only rounding must not force a set-up.
        levels[rows] = np.maximum.accumulate(np.where(need - before(need) > ROUNDING * need[:, -1:], need, 0), axis=1)
        make[rows] = levels[rows] - before(levels[rows])
    return levels


def _safety_stock(group: Group) -> Floats:
    """A column: each component's safety stock, or less where the largest lot hides it.

    It is what the item needs beyond its shortage, under a demand that takes all its stock in the first period.
    """

    def first_period(rows: Indexes, more: Floats) -> tuple[Floats, Floats]:
        """The need under so much more demand, and the least safety stock that explains it."""
        demand = group.chain.own_demand[rows]
        demand[:, 0] += np.maximum(group.alone.stock_without[rows, 0], 0) + more
        problem = group.chain.problem_under(rows, demand)
        need = problem.need[:, 0]
        return need, (need - problem.is_packed[:, 0]) * problem.unit[:, 0] + problem.stock_without[:, 0]

    need, safety = first_period(group.chain.every_item, np.zeros(group.count))
    # Packs round the need up. The safety stock shows just where more demand takes one more pack.
    rows = np.flatnonzero(group.alone.is_packed[:, 0] & group.bill.is_component)
    if len(rows):
        more, step = np.zeros(len(rows)), group.alone.unit[rows, 0]
        for _ in range(_HALVINGS):
            step = step / 2
            more = np.where(first_period(rows, more + step)[0] > need[rows], more, more + step)
        safety[rows] = np.maximum(safety[rows], first_period(rows, more + 2 * step)[1])
    return np.maximum(safety, 0)[:, None]


def _top(group: Group, need: Floats, short: Floats, extra: Floats) -> Floats:
    """By item, the most that it can be asked for when its parents are at their tops, and `extra`."""
    top = np.zeros(group.count)
    for rows in group.bill.by_level:
        top[rows] = (np.maximum(need[:, -1], short.max(axis=1) + group.bill.taken_by(top)) + extra)[rows]
    return np.where(top <= need[:, -1] * (1 + 100 * ROUNDING), need[:, -1], top)
