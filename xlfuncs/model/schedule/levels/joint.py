"""Chooses the lots of all levels together, and shares out the work that this may take.

Work is counted in steps of about a microsecond, and never timed, so a list always gets the same schedule.

Source: derived here.
"""

from typing import NamedTuple

import numpy as np

from ....arrays import Floats, Indexes
from .. import Watch, solve
from .bound import bounded
from .chain import Chain, lot_for_lot, stock_costs
from .exact import best_lots
from .group import Group
from .pieces import Plan, cheaper
from .prices import lots_at, rolled_up
from .relaxed import relax
from .search import improved

MOST_EXACT_SHARES = 13_000
_CLOSE = 1e-7


class Joint(NamedTuple):
    """The lots, items by periods in single units, and a cost that no lots can beat."""

    make: Floats
    bound: float


def jointly(chain: Chain, level_by_level: Floats, watch: Watch = iter) -> Joint:
    """The cheapest lots that can be found. They cost no more than `level_by_level`, which must keep every limit."""
    is_linked = chain.bill.is_parent | chain.bill.is_component
    make, rows = level_by_level.copy(), np.flatnonzero(is_linked)
    bound = _least_alone(chain, np.flatnonzero(~is_linked))
    if len(rows):
        group = Group(chain, rows)
        plan = Plan(make[rows], group.chain.costs(make[rows]))
        plan = cheaper(group, plan, group.chain.follow(lot_for_lot))
        plan = cheaper(group, plan, lots_at(group, rolled_up(group)))
        rounds = min(group.count * group.periods // 4, 600)
        plan, bounds = bounded(group, relax(group), plan, range(rounds))
        plan = improved(group, plan, rounds, watch(range(rounds)))
        for family in range(len(bounds)):
            some = np.flatnonzero(group.family == family)
            if len(some) * group.periods**2 // 2 <= MOST_EXACT_SHARES:
                part, best = Group(group.chain, some), Plan(plan.make[some], plan.costs[some])
                trials, least = best_lots(part, 200)
                for trial in trials:
                    best = cheaper(part, best, trial)
                plan.make[some], plan.costs[some] = best
                bounds[family] = max(bounds[family], least)
        make[rows] = plan.make
        bound += float(np.minimum(bounds, group.by_family(plan.costs)).sum())
    return Joint(make, bound)


def _least_alone(chain: Chain, rows: Indexes) -> float:
    """The least that these items, which are in no bill, can cost."""
    if not len(rows):
        return 0.0
    problem = chain.problem_under(rows, chain.own_demand[rows])
    best = solve(problem)
    return float((stock_costs(problem, best.make) - best.gap).sum())
