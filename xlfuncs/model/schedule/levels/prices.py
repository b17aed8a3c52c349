"""What a parent's lot costs once its components are counted, and the lots that such costs give level by level.

    setup   the cost of having a lot in a period, with the set-ups that it causes further down
    price   the cost of one more unit in that lot, with the carrying that it causes or saves further down

Source: `rolled_up` is Blackburn and Millen's (1982) modified costs. `at_the_margin` is derived here.
"""

from typing import NamedTuple

import numpy as np

from ....arrays import Bools, Floats, Indexes
from .group import Group, from_then_on
from .quick import before, quick_lots

_TINY = 1e-300


class Prices(NamedTuple):
    """Items by periods, for single units."""

    setup: Floats
    price: Floats


def lots_at(group: Group, prices: Prices, make: Floats | None = None, is_free: Bools | None = None) -> Floats:
    """Each level's lots at these prices. An item keeps those of `make` unless it `is_free` or its demand moves."""
    chain = group.chain
    make = np.zeros(group.setup.shape) if make is None else make.copy()
    is_free = np.ones(group.count, bool) if is_free is None else is_free.copy()
    for level in group.bill.by_level:
        if len(rows := level[is_free[level]]):
            problem = chain.problem_under(rows, group.demand(make, rows))
            lots = quick_lots(problem, prices.setup[rows], prices.price[rows])
            has_moved = np.zeros(group.count, bool)
            has_moved[rows] = ~np.isclose(lots, make[rows], rtol=1e-13, atol=0).all(axis=1)
            is_free[group.bill.components[has_moved[group.bill.parents]]] = True
            make[rows] = lots
    return make


def rolled_up(group: Group) -> Prices:
    """Blackburn and Millen's costs, which take it that a component's lot lasts for k of its parent's.

    The parent bears 1/k of its set-ups, and k times its echelon carry. Parents share a component by their use of it.
    """
    bill, own = group.bill, group.chain.own_demand.sum(axis=1)
    volume = own + bill.dependent(own)
    setup, echelon = group.setup.copy(), np.maximum(group.echelon_carry, 0)
    carry = echelon.copy()
    for step in reversed(bill.steps):
        parents, components = step.parents, step.components
        # The square of an item's best cycle is in proportion to its set-up cost over this.
        holding = carry.mean(axis=1) * volume
        ours, theirs = (
            setup.mean(axis=1)[components] * holding[parents],
            setup.mean(axis=1)[parents] * holding[components],
        )
        k = np.sqrt(np.clip(ours, theirs, theirs * group.periods**2) / np.maximum(theirs, _TINY))
        k = np.where(theirs > 0, k, np.where((ours > 0) & (holding[components] == 0), group.periods, 1))
        share = step.units * volume[parents] / np.maximum(volume[components], _TINY)
        np.add.at(setup, parents, (share / k)[:, None] * setup[components])
        np.add.at(carry, parents, (step.units * k)[:, None] * carry[components])
    return Prices(setup, from_then_on(carry))


def at_the_margin(group: Group, make: Floats, setup: Floats, sharing: float) -> Prices:
    """The costs of changing one item's lots, while the others' stay as near to `make` as they can.

    In each period a parent either draws on a component's earlier lot, or has it made then and bears part of that
    set-up: its share of the lot, to the power `sharing`. `setup` stands for the items' own set-up costs.
    """
    period, kept = np.arange(group.periods), from_then_on(group.carry)
    setup, price = setup.copy(), kept.copy()
    levels = np.cumsum(make, axis=1)
    stock = np.maximum(group.alone.stock_without + levels - group.taken(levels), 0)
    is_made = make > 0
    # The periods of the lots before and after each period, or -1 and the number of periods where there is none.
    earlier = before(np.maximum.accumulate(np.where(is_made, period + 1, 0), axis=1)).astype(int) - 1
    later = np.minimum.accumulate(np.where(is_made, period, group.periods)[:, ::-1], axis=1)[:, ::-1]
    # A new lot would take over what is left of the one before it.
    left = before(stock - stock.min(axis=1, keepdims=True))
    usual = make.sum(axis=1, keepdims=True) / np.maximum(is_made.sum(axis=1, keepdims=True), 1)
    size = np.where(is_made, make, np.where(left > 1e-9 * usual, left, usual))
    for step in reversed(group.bill.steps):
        rows, place = np.unique(step.components, return_inverse=True)
        here, next_lot = price[rows], np.minimum(later[rows], group.periods - 1)
        # What is drawn from opening stock is made up for by the first lot.
        drawn = _at(here, np.where(earlier[rows] >= 0, earlier[rows], next_lot))
        can_draw = (earlier[rows] >= 0) | (stock[rows] > 0) & ~is_made[rows]
        # A new set-up saves the carrying of what is left. Or the next lot is brought forward, and none is added.
        added = setup[rows] - left[rows] * np.maximum(drawn - here, 0)
        forward = np.where(
            later[rows] < group.periods, _at(make[rows], next_lot) * (here - _at(here, next_lot)), np.inf
        )
        added = np.maximum(np.minimum(added, forward), 0)

        cells, units = (place[:, None], group.starts[step.parents]), step.units[:, None]
        taken, lot = units * size[step.parents], make[rows][cells]
        share = np.minimum(units * make[step.parents], lot) / np.maximum(lot, _TINY)
        borne = np.where(lot > 0, setup[rows][cells] * share**sharing, added[cells])
        is_drawn = can_draw[cells] & (taken * (drawn - here)[cells] < borne)
        np.add.at(setup, step.parents, np.where(is_drawn, 0, borne))
        np.add.at(price, step.parents, units * (np.where(is_drawn, drawn[cells], here[cells]) - kept[rows][cells]))
    return Prices(setup, price)


def _at(table: Floats, periods: Indexes) -> Floats:
    return np.take_along_axis(table, periods, axis=1)
