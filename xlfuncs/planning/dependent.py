"""A list in which each component's demand includes its parents' need."""

from dataclasses import replace
from types import MappingProxyType

import numpy as np

from ..lists.apply.item_list import ItemList


def with_dependent_demand(items: ItemList) -> ItemList:
    """The list as a report plans it. One with no bill is returned as it is."""
    if not items.bill:
        return items
    own = np.nan_to_num(items.values["demand_rate"])
    whole = own + items.bill.through(items.values["reuse_rate"]).dependent(own)
    return replace(items, values=MappingProxyType({**items.values, "demand_rate": whole}))
