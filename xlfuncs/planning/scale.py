"""Plans that add items or periods together lose every digit to one absurd figure, so its item is set aside."""

from collections.abc import Iterator

import numpy as np

from ..arrays import indexes
from ..lists.apply.item_list import ItemList
from ..lists.apply.places import Problem
from ..lists.values.cells import LARGEST_FIGURE
from ..model.fields import ITEM, LIMITS, RAW_HOLDING_COST

# However large these are, they only mean that there is no limit.
_MAY_BE_HUGE = ("production_rate", "max_lot", "max_cycle")
# However small these are, they only mean 0.
_MAY_BE_TINY = ("unit_cost", "horizon_rate", "discount_rate", "raw_holding_cost", "min_lot")


def problems_of_scale(items: ItemList) -> Iterator[Problem]:
    """A problem for each item with an input so large or so small that it would swamp a sum over the items."""
    is_sound = items.without_problems.copy()
    for name in (field.name for field in (*ITEM, RAW_HOLDING_COST, *LIMITS)):
        values = items.values[name]
        huge = np.isfinite(values) & (values > LARGEST_FIGURE) & (name not in _MAY_BE_HUGE)
        tiny = (values > 0) & (values < 1 / LARGEST_FIGURE) & (name not in _MAY_BE_TINY)
        for index in indexes((huge | tiny) & is_sound):
            cause = f"{name} is {values[index]:.6g}, which is too {'large' if huge[index] else 'small'} for this plan."
            yield items.problem(index, name, cause, "Check its units.")
            is_sound[index] = False
