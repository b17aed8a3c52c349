"""Lots for many items at once, under any prices: the cheapest without limits, and good ones with them.

    level   all that has been made up to a period
    need    the lowest level that meets the demand so far
    price   the cost of one more unit in a period's lot
    reach   the highest level that a period's lot may lead to

Source: Wagner and Whitin's recursion. How it keeps to limits is derived here.
"""

import numpy as np

from ....arrays import Floats
from ..problem import ROUNDING, Problem

# Items are solved in blocks of this many items times periods, few enough to stay in the cache.
_BLOCK_CELLS = 32_768
_ROUND_OFF = 1e-6


def cheapest_levels(
    need: Floats, setup: Floats, price: Floats, reach: Floats | None = None, top: Floats | None = None
) -> Floats:
    """Items by periods: the cheapest levels, where each lot lasts until the next.

    With `top`, by item, the last lot may lift the level to that, which pays where a price is below 0.
    """
    levels, size = np.empty(need.shape), max(_BLOCK_CELLS // need.shape[1], 64)
    for start in range(0, len(need), size):
        rows = slice(start, start + size)
        limits = (None if each is None else each[rows] for each in (reach, top))
        levels[rows] = _recursion(need[rows], setup[rows], price[rows], *limits)
    return levels


def _recursion(need: Floats, setup: Floats, price: Floats, reach: Floats | None, top: Floats | None) -> Floats:
    """The least costs period by period, and then the lots from the end back."""
    count, periods = need.shape
    # Periods by items, so that the candidates for a period are one block of memory.
    level, price = np.vstack([np.zeros(count), need.T]), np.ascontiguousarray(price.T)
    is_due, items = level[1:] > level[:-1], np.arange(count)
    # For each period, the least cost up to a lot in it, less what the level before it would cost at its price.
    opening = setup.T - price * level[:-1]
    least, made_in = np.zeros(count), np.empty((periods, count), int)
    for t in range(periods):
        opening[t] += least
        costs = price[: t + 1] * level[t + 1]
        costs += opening[: t + 1]
        if reach is not None:
            costs[:t][reach.T[:t] < level[t + 1]] = np.inf
        made_in[t] = best = costs.argmin(axis=0)
        np.copyto(least, costs[best, items], where=is_due[t])
    levels, last = np.zeros((periods, count)), np.full(count, periods)
    if top is not None:
        costs = opening + price * top
        rows = np.flatnonzero((costs.min(axis=0) < least) & (top > level[-1]))
        last[rows] = costs.argmin(axis=0)[rows]
        levels[last[rows], rows] = top[rows]
    # For each period, the last one before it in which something is due, or -1.
    due = np.maximum.accumulate(np.where(is_due, np.arange(periods)[:, None], -1))
    due = np.vstack([np.full(count, -1), due])
    while (is_left := (t_due := due[last, items]) >= 0).any():
        items, t_due = items[is_left], t_due[is_left]
        last = made_in[t_due, items]
        levels[last, items] = level[t_due + 1, items]
    return np.maximum.accumulate(levels).T


def quick_lots(problem: Problem, setup: Floats, price: Floats) -> Floats:
    """Lots in single units, at this price of a single unit. They may break limits that are hard to keep together."""
    need, reach = lowest_levels(problem), None
    if np.isfinite(problem.high).any() or np.isfinite(problem.ceiling).any():
        reach = np.minimum(problem.ceiling, before(need) + problem.high) + ROUNDING / 4 * need[:, -1:]
    levels = cheapest_levels(need, setup, price * problem.unit, reach)
    lots = levels - before(levels)
    if len(rows := np.flatnonzero(((lots > 0) & (lots < problem.low)).any(axis=1))):
        lots[rows] = _lots_towards(problem.rows(rows), need[rows], levels[rows])
    return lots * problem.unit


def lots_near(problem: Problem, make: Floats) -> Floats:
    """These lots in single units, changed as far as the need and the limits ask."""
    need, levels = lowest_levels(problem), np.cumsum(make / problem.unit, axis=1)
    # A level that is a need but for a solver's round-off is taken to be that need.
    for needed in need.T:
        levels = np.where(np.abs(levels - needed[:, None]) <= _ROUND_OFF * need[:, -1:], needed[:, None], levels)
    return _lots_towards(problem, need, np.where(problem.is_packed, np.round(levels), levels)) * problem.unit


def lowest_levels(problem: Problem) -> Floats:
    """The need in the problem's units, raised to where later needs can be met with lots no larger than the maximum."""
    need = problem.need.copy()
    if (need - before(need) > problem.high).any():
        for t in range(need.shape[1] - 2, -1, -1):
            need[:, t] = np.maximum(need[:, t], need[:, t + 1] - problem.high[:, 0])
    return need


def before(levels: Floats) -> Floats:
    """Each period's opening level."""
    opening = np.zeros(levels.shape)
    opening[:, 1:] = levels[:, :-1]
    return opening


def _lots_towards(problem: Problem, need: Floats, levels: Floats) -> Floats:
    """Lots that go for these levels within the limits, and are made only where those rise or the need is not met."""
    low, high, slack = problem.low[:, 0], problem.high[:, 0], ROUNDING / 4 * need[:, -1]
    wanted = np.maximum(np.minimum(levels, problem.ceiling), need)
    is_due_below = np.where(levels > before(levels), wanted, need) - slack[:, None]
    lots, level = np.zeros(need.shape), np.zeros(len(need))
    for t in range(need.shape[1]):
        lots[:, t] = np.minimum(np.maximum(wanted[:, t] - level, low), high) * (level < is_due_below[:, t])
        level += lots[:, t]
    return lots
