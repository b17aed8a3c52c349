"""The best schedule of a small family of items, by HiGHS.

    level   all that has been made of an item up to a period
    share   the part of one period's echelon demand that is made in a period up to it

The model is relaxed.py's, with packs and the limits on lots. A share can be above 0 only where there is a set-up, which
makes the bound without whole numbers tight. Quantities are in parts of each item's whole need.

Source: the plant-location form of Krarup and Bilde (1977), over echelon demand.
"""

import numpy as np

from ....arrays import Bools, Floats, Indexes
from ..together.highs import Model
from .group import Group
from .quick import before, lots_near, quick_lots
from .relaxed import Relaxed, relax

_GAP = 1e-7


def best_lots(group: Group, known_cost: float, nodes: int) -> tuple[list[Floats], float]:
    """Schedules made from the best that HiGHS finds in so many nodes, and a cost that none can beat."""
    relaxed = relax(group, known_cost)
    scale = np.where(relaxed.need[:, -1] > 0, relaxed.need[:, -1], np.where(relaxed.top > 0, relaxed.top, 1))[:, None]
    # HiGHS' tolerances are absolute, so the costs are brought to a usual size.
    money = (group.setup.mean() or np.abs(group.echelon_carry * scale).mean() or 1) / 100
    model = Model()
    setups = model.columns(group.setup / money, high=1, is_whole=True)
    lots = model.columns(np.zeros(setups.shape))
    highest = np.maximum(np.minimum(relaxed.ceiling, relaxed.top[:, None]), relaxed.need)
    levels = model.columns(group.echelon_carry * scale / money, high=highest / scale)
    # HiGHS measures its gap against the whole cost.
    model.columns(np.array([relaxed.fixed.sum() / money]), low=1, high=1)
    _add_levels(model, group, relaxed, scale, lots, levels)
    _add_shares(model, relaxed, scale, setups, lots)
    _add_limits(model, group, relaxed.top, scale, setups, lots)
    values, bound = model.solve(nodes, _GAP)
    if values is None:
        return [], -np.inf
    is_made = values[setups] > 0.5
    bound = -np.inf if relaxed.is_unsure.any() else bound * money
    return _cleaned(group, is_made, np.where(is_made, np.maximum(values[lots], 0) * scale, 0)), bound


def _add_levels(model: Model, group: Group, relaxed: Relaxed, scale: Floats, lots: Indexes, levels: Indexes) -> None:
    """A level is the one before it plus the lot, and a component's covers what its parents take."""
    sums, bill = model.rows(np.zeros(lots.shape), 0), group.bill
    model.add(sums, levels, 1)
    model.add(sums, lots, -1)
    model.add(sums[:, 1:], levels[:, :-1], -1)
    covers = model.rows(relaxed.short / scale, np.inf)
    model.add(covers, levels, 1)
    taking = np.take_along_axis(levels, group.ends, axis=1)[bill.parents]
    model.add(covers[bill.components], taking, -bill.units[:, None] * scale[bill.parents] / scale[bill.components])


def _add_shares(model: Model, relaxed: Relaxed, scale: Floats, setups: Indexes, lots: Indexes) -> None:
    """A lot is its shares of the echelon demand, and of a surplus that is due after the end and need not be made."""
    periods = lots.shape[1]
    ends = np.hstack([relaxed.need, relaxed.top[:, None]])
    due = (ends - before(ends)) / scale
    item, made, needed = np.nonzero(np.triu(np.ones((periods, periods + 1), bool)) & (due > 0)[:, None, :])
    shares = model.columns(np.zeros(len(item)), high=1)
    wholes = model.rows((due > 0) & (np.arange(periods + 1) < periods), 1)
    model.add(wholes[item, needed], shares, 1)
    opened = model.rows(np.full(len(item), -np.inf), 0)
    model.add(opened, shares, 1)
    model.add(opened, setups[item, made], -1)
    sums = model.rows(np.zeros(lots.shape), 0)
    model.add(sums, lots, -1)
    model.add(sums[item, made], shares, due[item, needed])


def _add_limits(model: Model, group: Group, top: Floats, scale: Floats, setups: Indexes, lots: Indexes) -> None:
    """A lot is within its minimum and maximum, and a whole number of packs."""
    alone = group.alone
    unit = alone.unit / scale
    for limit, sign in ((alone.low * unit, 1), (alone.high * unit, -1)):
        is_limited = (limit > 0 if sign > 0 else limit < top[:, None] / scale)[:, 0]
        rows = model.rows(np.zeros(lots[is_limited].shape), np.inf)
        model.add(rows, lots[is_limited], sign)
        model.add(rows, setups[is_limited], -sign * limit[is_limited])
    is_packed = alone.is_packed[:, 0]
    rows = model.rows(np.zeros(lots[is_packed].shape), 0)
    model.add(rows, lots[is_packed], 1)
    model.add(rows, model.columns(np.zeros(rows.shape), is_whole=True), -unit[is_packed])


def _cleaned(group: Group, is_made: Bools, found: Floats) -> list[Floats]:
    """Three ways to rid HiGHS' lots of its round-off, which would break a limit or cause a set-up further down."""
    late, rounded, lowered = np.zeros((3, *found.shape))
    # At these costs each lot is made in the last of HiGHS' set-ups that is in time.
    setup, price = np.where(is_made, 0, 1e3), -np.arange(group.periods) / group.periods + np.zeros(found.shape)
    # A lot that uses up a component's stock has no need of its own to be held to, and must not come out too large.
    digit = 10 ** (np.floor(np.log10(np.where(found > 0, found, 1))) - 7)
    for rows in group.bill.by_level:
        problem = group.chain.problem_under(rows, group.demand(late, rows))
        total = problem.need[:, -1:] * problem.unit
        late[rows] = quick_lots(problem, setup[rows], price[rows] / np.where(total > 0, total, 1))
        for make, near in ((rounded, np.round(found / digit) * digit), (lowered, found * (1 - _GAP))):
            make[rows] = lots_near(group.chain.problem_under(rows, group.demand(make, rows)), near[rows])
    return [late, rounded, lowered]
