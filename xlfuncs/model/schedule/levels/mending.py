"""Lots that are put right: a component's after its parents' have changed, and those that nothing needs.

Source: derived here.
"""

import numpy as np

from ....arrays import Floats
from .chain import Chain, each_at_its_best

# Lots that are over the need by this share of it are over by rounding.
_ROUNDING = 1e-9


def mended(chain: Chain, before: Floats, after: Floats) -> Floats:
    """The lots `after`, where each item whose demand is no longer that of `before` has its best lots for the new one.

    If a component's limits allow it none, the change is given up, and `before` is returned.
    """
    if np.array_equal(before, after) or not chain.bill:
        return after
    make, earlier_demand = after.copy(), chain.demand(before)
    for rows in chain.bill.by_level[1:]:
        demand = chain.demand(make)
        rows = rows[(demand[rows] != earlier_demand[rows]).any(axis=1)]
        if len(rows):
            make[rows] = each_at_its_best(chain.problem_under(rows, demand[rows]))
        if np.isnan(make[rows]).any():
            return before
    return make


def without_surplus(chain: Chain, make: Floats) -> Floats:
    """These lots, cut at the end to what is needed, as far as the limits allow.

    Turning spare components into unwanted products can lower the holding cost, but no planner would do it.
    """
    cut = make.copy()
    for rows in chain.bill.by_level:
        problem = chain.problem_under(rows, chain.demand(cut)[rows])
        lots = np.where(problem.is_packed, np.round(cut[rows] / problem.unit), cut[rows])
        has_surplus = lots.sum(axis=1) > problem.need[:, -1] * (1 + _ROUNDING)
        lots = np.diff(np.minimum(np.cumsum(lots, axis=1), problem.need[:, -1:]), axis=1, prepend=0)
        lots = np.where(lots > _ROUNDING * problem.need[:, -1:], np.maximum(lots, problem.low), 0)
        is_cut = has_surplus & problem.is_obeyed_by(lots)
        cut[rows[is_cut]] = (lots * problem.unit)[is_cut]
    return cut if np.isfinite(chain.costs(cut)).all() else make
