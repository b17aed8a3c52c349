"""What must be told from the list's own figures, and not from those that the bill has added."""

from dataclasses import replace

import numpy as np

from ...arrays import Bools
from ...lists.apply.bill_in_use import needs_no_demand
from ...lists.apply.item_list import ItemList


def as_listed(items: ItemList) -> ItemList:
    """The list with the quantities that its files give. Scrap and yield make fractions even of counted items."""
    own = items.own or items
    if own.recorded is None:
        return own
    return replace(own, history=own.recorded.history, values={**own.values, "demand_rate": own.recorded.yearly})


def needs_no_lot(items: ItemList) -> Bools:
    """The kits, and the components that have no demand. They have no lot, and that is no problem."""
    if not items.bill:
        return np.zeros(len(items), bool)
    may_be_none = needs_no_demand(items.bill, items.successors, items.is_kit)
    return items.is_kit | (may_be_none & (items.values["demand_rate"] == 0))
