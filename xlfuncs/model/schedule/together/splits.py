"""Good schedules for a small line: the items take turns as in turns.py, but a lot may end part way through a period.

A tight line needs such lots, above all where they are whole packs. On its turn an item takes its cheapest way through
a few levels: its needs, the levels that it has, and those moved by a seeded step. The charge on overload grows from
sweep to sweep, so that the trials settle. The last axis of every array is the trial.

    need     the least that must have been made by each period; a level is all that has been made by then
    price    a charge for a unit of the line's time in one period
    excess   the time used in a period less the time open; negative where there is room
    charge   the weight on the square of an overload
    sweep    one round, in which every item has a turn

Source: derived here.
"""

from itertools import pairwise

import numpy as np

from ...fields import Numbers
from ..problem import ROUNDING
from .line import Line
from .prices import Priced

_TRIALS = 48
# There are as many sweeps as cover so many items times periods.
_SWEPT_ITEM_PERIODS = 4200
# In typical costs, for a typical run's worth of time: the range of the first charge, and the highest price.
_CHARGES = (1.0, 10.0)
_DEAREST = 100
# The last sweep's charge is so many times the first.
_GROWTH = 100
# In typical costs: the noise on the set-up costs at the start.
_NOISE = 0.15
_PRICE_STEP = 0.6
# A step is between a period's mean need and so many times less.
_STEP_RANGE = 30
# On one turn, a level rises no higher than what the item now has so many periods later.
_REACH = 2
# What a period's worth of overload counts for when trials are ranked, as a share of its price. Resizing may remove it.
_LENIENCE = 0.03


def split_schedules(line: Line, priced: Priced, seed: int) -> list[Numbers]:
    """The best schedule of each trial, the most promising first. No two have the same set-ups."""
    random, cost, count = np.random.default_rng(seed), line.typical_cost(), len(priced.lots)
    run_time = line.times(priced.lots)[priced.lots > 0].mean()
    first_charge, dearest = np.geomspace(*_CHARGES, _TRIALS) * cost / run_time**2, _DEAREST * cost / run_time
    lots = np.repeat(priced.lots[..., None], _TRIALS, 2)
    times = np.repeat(line.times(priced.lots)[..., None], _TRIALS, 2)
    prices = np.repeat(priced.prices[:, None], _TRIALS, 1) * dearest / max(priced.prices.max(), dearest)
    best, least = lots.copy(), np.full(_TRIALS, np.inf)
    for done in np.linspace(0, 1, _SWEPT_ITEM_PERIODS // priced.lots.size):
        charge = first_charge * _GROWTH**done
        for item in random.permutation(count).tolist():
            others = times.sum(axis=0) - times[item] - line.open_time[:, None]
            setup = line.problem.setup[item, :, None] + _NOISE * cost * (1 - done) * random.normal(size=others.shape)
            levels, bands = _levels(line, item, lots[item], random)
            lots[item] = _cheapest(line, item, levels, bands, setup, others + prices / charge, charge, dearest)
            times[item] = line.unit_time[item] * lots[item] + line.setup_time[item] * (lots[item] > 0)
        excess = times.sum(axis=0) - line.open_time[:, None]
        prices = np.clip(prices + _PRICE_STEP * charge * excess, 0, dearest)
        costs = np.where(lots > 0, line.problem.setup[..., None], 0) + line.unit_costs()[..., None] * lots
        value = costs.sum(axis=(0, 1)) + _LENIENCE * line.overload_price() * np.maximum(excess, 0).sum(axis=0)
        best, least = np.where(value < least, lots, best), np.minimum(value, least)
    distinct: dict[bytes, Numbers] = {}
    for trial in np.argsort(least, kind="stable"):
        distinct.setdefault((best[..., trial] > 0).tobytes(), best[..., trial])
    return list(distinct.values())


def _levels(line: Line, item: int, lots: Numbers, random: np.random.Generator) -> tuple[Numbers, list[slice]]:
    """The levels that the item may have on this turn, rising from 0, and those worth trying in each period."""
    need, now = line.problem.need[item], np.cumsum(lots, axis=0)
    step = need[-1] / len(need) * _STEP_RANGE ** -random.random(_TRIALS)
    step = np.ceil(step) if line.problem.is_packed[item, 0] else step
    moved = np.maximum(now + step * random.choice([-1, 1], now.shape), 0)
    levels = np.sort(np.vstack([np.repeat(np.append(0, need)[:, None], _TRIALS, 1), now, moved]), axis=0)
    # Repeats are dropped. A trial that then has fewer levels than another repeats its highest.
    levels = np.sort(np.where(np.diff(levels, axis=0, prepend=-1) > 0, levels, levels[-1]), axis=0)
    levels = levels[: (levels < levels[-1]).sum(axis=0).max() + 1]
    highest = now[np.minimum(np.arange(len(need)) + _REACH, len(need) - 1)]
    starts = (levels < need[:, None, None] - ROUNDING * need[-1]).sum(axis=1).min(axis=1)
    stops = (levels < highest[:, None]).sum(axis=1).max(axis=1) + 1
    return levels, list(map(slice, starts.tolist(), stops.tolist()))


def _cheapest(
    line: Line,
    item: int,
    levels: Numbers,
    bands: list[slice],
    setup: Numbers,
    excess: Numbers,
    charge: Numbers,
    dearest: float,
) -> Numbers:
    """Periods by trials: the cheapest lots, where time costs `charge` times the excess, up to `dearest`."""
    problem, scale, trials = line.problem.rows(item), line.typical_cost(), np.arange(_TRIALS)
    slack = ROUNDING * problem.need[-1]
    stock = levels - problem.need[:, None, None]
    is_held = (stock >= -slack) & (levels <= problem.ceiling[:, None, None] + slack)
    holding = np.where(is_held, stock * problem.carry[:, None, None] / scale, np.inf)
    # From each level to each other.
    lots = levels - levels[:, None]
    is_run = lots > slack
    is_barred = (lots < -slack) | (is_run & (lots < problem.low - slack)) | (lots > problem.high + slack)
    # Single precision halves the work, and only chooses among lots that are exact.
    runs, times, holding, setup, excess, charge, knee = (
        each.astype(np.float32)
        for each in (is_run, lots, holding, setup / scale, excess, charge / scale, dearest / charge)
    )
    times = times * float(line.unit_time[item, 0]) + runs * float(line.setup_time[item, 0])
    times[is_barred] = np.inf
    least, bands, ways = np.zeros((1, _TRIALS), np.float32), [slice(0, 1), *bands], []
    for t, (before, after) in enumerate(pairwise(bands)):
        over = np.maximum(times[before, after] + excess[t], 0)
        rising = np.minimum(over, knee)
        ways.append((over - rising / 2) * rising * charge + runs[before, after] * setup[t] + least[:, None])
        least = ways[t].min(axis=0) + holding[t, after]
    chosen, level = np.zeros(excess.shape), least.argmin(axis=0)
    for t in reversed(range(len(excess))):
        earlier = ways[t][:, level, trials].argmin(axis=0)
        chosen[t], level = lots[bands[t], bands[t + 1]][earlier, level, trials], earlier
    return np.where(chosen > slack, chosen, 0)
