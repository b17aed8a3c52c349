"""The bill as a plan follows it."""

from dataclasses import replace

import numpy as np

from ..lists.apply.item_list import ItemList
from ..model.bill import Bill


def bill_in_use(items: ItemList) -> Bill:
    """The bill for one good unit of each parent, in which a replaced component has given way to its successor."""
    if not items.bill:
        return Bill.none(len(items))
    bill = items.bill.through(np.where(items.values["reuse_rate"] > 0, items.values["reuse_rate"], 1))
    successors = items.successors[bill.components]
    return replace(bill, components=np.where(successors >= 0, successors, bill.components))
