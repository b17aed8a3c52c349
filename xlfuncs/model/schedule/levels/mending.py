"""The components' lots, after their parents' have been changed.

Source: derived here.
"""

import numpy as np

from ....arrays import Floats
from .chain import Chain, each_at_its_best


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
