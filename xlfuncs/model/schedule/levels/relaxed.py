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

from ....arrays import Bools, Floats
from ..problem import ROUNDING
from .group import Group, from_then_on
from .quick import before, lowest_levels


class Relaxed(NamedTuple):
    """`need`, `short` and `ceiling` are items by periods, and the rest are by item."""

    need: Floats
    short: Floats
    # The highest levels of finished products. A component's move with its parents' lots, and are left out.
    ceiling: Floats
    fixed: Floats
    # Where lots may be of any size, and where they keep to packs and minimums.
    top: Floats
    top_in_packs: Floats
    # The items for which `top` is not proved, and those for which `top_in_packs` is not.
    is_unsure: Bools
    is_unsure_in_packs: Bools


def relax(group: Group) -> Relaxed:
    """The relaxed problem of a group."""
    alone, bill, need = group.alone, group.bill, _least_levels(group)
    short = _safety_stock(group) - alone.stock_without
    # An item that is cheaper to hold than its components may be made just to use up their spare stock.
    hoards = (from_then_on(group.echelon_carry) < -ROUNDING * from_then_on(np.abs(group.carry))).any(axis=1)
    spare = (need + alone.stock_without - group.taken(need)).max(axis=1)
    spare += np.maximum(np.diff(alone.stock_without, axis=1), 0).sum(axis=1)
    spare[spare <= 100 * ROUNDING * need[:, -1]] = 0
    usable = np.zeros(group.count)
    for step in reversed(bill.steps):
        each = (spare + usable)[step.components]
        usable += np.bincount(
            step.parents, np.divide(each, step.units, out=0 * each, where=step.units > 0), group.count
        )
    lump = (alone.unit * (alone.low + alone.is_packed))[:, 0]
    top, top_in_packs = (_top(group, need, short, usable * hoards + extra) for extra in (0, lump))
    # Safety stock is waived while the largest lots cannot build it.
    is_kept = alone.high * alone.unit * np.arange(1, group.periods + 1) >= top_in_packs[:, None]
    is_unsure = hoards & ((gains := (group.carry < 0).any(axis=1)) | bill.above(gains))
    return Relaxed(
        need=need,
        short=np.where(is_kept, short, -alone.stock_without),
        ceiling=np.where(bill.is_component[:, None], np.inf, alone.ceiling * alone.unit + np.zeros(need.shape)),
        fixed=(group.carry * alone.stock_without).sum(axis=1),
        top=top,
        top_in_packs=top_in_packs,
        is_unsure=is_unsure,
        is_unsure_in_packs=is_unsure | hoards & bill.above(lump > 0),
    )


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
    """A column: each item's safety stock, or less where packs or the largest lot hide it.

    It is what the item needs beyond its shortage, under a demand that takes all its stock in the first period.
    """
    demand = group.chain.own_demand.copy()
    demand[:, 0] += np.maximum(group.alone.stock_without[:, 0], 0)
    problem = group.chain.problem_under(group.chain.every_item, demand)
    return np.maximum((problem.need[:, :1] - problem.is_packed) * problem.unit + problem.stock_without[:, :1], 0)


def _top(group: Group, need: Floats, short: Floats, extra: Floats) -> Floats:
    """By item, the most that it can be asked for when its parents are at their tops, and `extra`."""
    top = np.zeros(group.count)
    for rows in group.bill.by_level:
        top[rows] = (np.maximum(need[:, -1], short.max(axis=1) + group.bill.taken_by(top)) + extra)[rows]
    return np.where(top <= need[:, -1] * (1 + 100 * ROUNDING), need[:, -1], top)
