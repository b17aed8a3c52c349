"""Chooses the lots of all levels together, and shares out the work that this may take.

Work is counted in steps of about a microsecond, and never timed, so a list always gets the same schedule.

    family   items that bills join to each other, and to no others
    share    a variable of exact.py's model, which has one for each item and each two periods

Source: derived here.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ....arrays import Floats, Indexes
from .. import Watch, solve
from .bound import bounded, is_proved
from .chain import Chain, lot_for_lot, stock_costs
from .exact import best_lots
from .group import Group
from .pieces import Plan, best_of, cheaper
from .prices import lots_at, rolled_up
from .relaxed import relax
from .search import improved

# With more items in bills × periods than this, there is no search: each family gets the best of the plain rules.
MOST_SEARCHED_CELLS = 1_000_000
# The largest family that HiGHS is given, in shares. Packs and limits on lots make each share count several times.
MOST_EXACT_SHARES = 800
_LIMITED_SHARE = 2
# The shares of all the families that HiGHS is given, and what each call counts for besides.
_ALL_SHARES, _CALL_SHARES = 12_000, 100
# A family's nodes times its shares.
_NODE_SHARES = 200_000
# A small group is searched in as many copies as make up this many items × periods.
_COPIED_CELLS, _MOST_COPIES = 4000, 12
_BOUND_WORK, _SEARCH_WORK = 6_000_000, 16_000_000


class Joint(NamedTuple):
    """The lots, items by periods in single units, and a cost that no lots can beat."""

    make: Floats
    bound: float


def jointly(chain: Chain, level_by_level: Floats, watch: Watch = iter) -> Joint:
    """The cheapest lots that can be found. They cost no more than `level_by_level`, which must keep every limit."""
    is_linked = chain.bill.is_linked
    make, rows = level_by_level.copy(), np.flatnonzero(is_linked)
    bound = _least_alone(chain, np.flatnonzero(~is_linked))
    if not len(rows):
        return Joint(make, bound)
    group = Group(chain, rows)
    (bound_steps, rounds), small = _steps(group), _small_families(group)
    copies = int(np.clip(_COPIED_CELLS // (group.count * group.periods), 1, _MOST_COPIES))
    ticks = iter(watch(range(bound_steps + rounds + len(small))))

    plan, keep = Plan(make[rows], group.chain.costs(make[rows])), best_of if rounds else cheaper
    plan = keep(group, plan, group.chain.follow(lot_for_lot))
    plan = keep(group, plan, lots_at(group, rolled_up(group)))
    plan, bounds = bounded(group, relax(group), plan, _counted(bound_steps, ticks))
    if rounds and not is_proved(group, plan, bounds).all():
        plan = improved(group, plan, copies, rounds, _counted(rounds, ticks))
    is_done = is_proved(group, plan, bounds)
    for (family, nodes), _ in zip(small, ticks, strict=False):
        if not is_done[family]:
            bounds[family] = max(bounds[family], _settle(group, plan, np.flatnonzero(group.family == family), nodes))
    # The progress bar ends when its steps do.
    list(ticks)
    make[rows] = plan.make
    return Joint(make, bound + float(np.minimum(bounds, group.by_family(plan.costs)).sum()))


def _least_alone(chain: Chain, rows: Indexes) -> float:
    """The least that these items, which are in no bill, can cost."""
    if not len(rows):
        return 0.0
    problem = chain.problem_under(rows, chain.own_demand[rows])
    best = solve(problem)
    return float((stock_costs(problem, best.make) - best.gap).sum())


def _steps(group: Group) -> tuple[int, int]:
    """How many steps of the bound and rounds of the search the work allows, and the largest family can use."""
    periods, entries = group.periods, len(group.bill.parents)
    if group.count * periods > MOST_SEARCHED_CELLS:
        return 0, 0
    work = len(group.bill.by_level) * (500 + 15 * periods)
    work += 0.35 * (group.count + entries) * periods + 0.005 * group.count * periods**2
    useful = 10 + np.bincount(group.family).max() * periods / 3
    # A step of the bound is about a quarter of a round's work.
    return int(4 * min(_BOUND_WORK / work, useful)), int(min(_SEARCH_WORK / work, useful))


def _small_families(group: Group) -> list[tuple[int, int]]:
    """The families that HiGHS is given, from the smallest up, each with its number of nodes."""
    alone = group.alone
    is_limited = (alone.is_packed | (alone.low > 0) | (alone.high < np.inf))[:, 0]
    shares = np.bincount(group.family) * group.periods * (group.periods + 1) / 2
    shares *= np.where(group.by_family(is_limited.astype(float)) > 0, _LIMITED_SHARE, 1)
    order = np.argsort(shares, kind="stable")
    fits = (shares[order] <= MOST_EXACT_SHARES) & (np.cumsum(shares[order] + _CALL_SHARES) <= _ALL_SHARES)
    return [(int(family), int(_NODE_SHARES / shares[family])) for family in order[fits]]


def _settle(group: Group, plan: Plan, rows: Indexes, nodes: int) -> float:
    """Puts HiGHS' lots for one family into the plan where they are cheaper, and returns its bound."""
    family, best = Group(group.chain, rows), Plan(plan.make[rows], plan.costs[rows])
    trials, bound = best_lots(family, float(best.costs.sum()), nodes)
    for trial in trials:
        best = best_of(family, best, trial)
    plan.make[rows], plan.costs[rows] = best
    return bound


def _counted(steps: int, ticks: Iterator[int]) -> Iterator[int]:
    """So many steps from 0, each of which moves the progress bar."""
    return (step for step, _ in zip(range(steps), ticks, strict=False))
