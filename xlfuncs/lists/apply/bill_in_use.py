"""The bill as it stands today: with successors in place of replaced components, and without retired parents."""

from dataclasses import replace

import numpy as np

from ...arrays import Bools, Floats, Indexes, Texts
from ...model.bill import Bill


def with_successors(bill: Bill, successors: Indexes) -> Bill:
    """The bill in which a replaced component's successor takes its place, unless that would then contain itself."""
    heirs = successors[bill.components]
    if not (heirs >= 0).any():
        return bill
    from scipy.sparse import csr_array
    from scipy.sparse.csgraph import connected_components

    components = np.where(heirs >= 0, heirs, bill.components)
    links = (np.tile(bill.parents, 2), np.r_[components, bill.components])
    graph = csr_array((np.ones(len(links[0])), links), (bill.count, bill.count))
    loop = connected_components(graph, connection="strong")[1]
    return replace(bill, components=np.where(loop[components] == loop[bill.parents], bill.components, components))


def for_good_units(bill: Bill, reuse_rate: Floats) -> Bill:
    """The bill through each parent's reuse rate. One that could not be read counts as 100%."""
    return bill.through(np.where(reuse_rate > 0, reuse_rate, 1))


def in_use(bill: Bill, successors: Indexes, retired: Texts) -> Bill:
    """The entries of the parents that are still made."""
    return with_successors(bill, successors).some((retired == "")[bill.parents])


def needs_no_demand(bill: Bill, successors: Indexes, is_kit: Bools) -> Bools:
    """The items for which a blank or a 0 is a proper demand: components, their successors, and kits."""
    return bill.is_component | with_successors(bill, successors).is_component | is_kit
