"""A component's own demand, apart from what its parents take of it."""

import numpy as np

from ...arrays import indexes
from .draft import Draft
from .places import Trouble


def keep_own_demand(draft: Draft) -> None:
    """A component needs no demand of its own, so a blank or a 0 there is no problem."""
    if not draft.bill or "demand_rate" not in draft.values:
        return
    has_none = draft.bill.is_component & ~(draft.values["demand_rate"] > 0)
    for index in indexes(has_none):
        others = [
            each
            for each in draft.problems.pop(index, [])
            if "demand_rate" not in each.cause and (each.field != "demand_rate" or each.kind is Trouble.UNUSABLE)
        ]
        if others:
            draft.problems[index] = others
    draft.values["demand_rate"] = np.where(has_none, 0, draft.values["demand_rate"])
