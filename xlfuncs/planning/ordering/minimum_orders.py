"""Orders that fall short of a supplier's minimum value."""

from collections.abc import Iterator

import numpy as np

from ...arrays import Floats, Indexes
from ...cellvalues import quote
from ...lists.apply.item_list import ItemList
from ...messages import Message, warning
from ...remedies import Remedy

_HALF_A_CENT = 0.005


def minimum_of(items: ItemList, rows: Indexes) -> float:
    """The largest min_order_value among these items, which share a supplier. 0 if none has one."""
    return float(np.nan_to_num(items.values["min_order_value"][rows]).max(initial=0))


def of_small_orders(items: ItemList, rows: Indexes, value: Floats, order_now: Floats) -> Iterator[Message]:
    """Warnings on the orders that fall short of min_order_value, for the items with these indexes.

    `value` is that of each item's next order. What is due now from one supplier goes on one order.
    """
    if not items.given["min_order_value"].any():
        return
    minimum = np.nan_to_num(items.values["min_order_value"][rows])
    # These items share an order, so what matters is its total and not their own value.
    shares_an_order = np.zeros(len(rows), bool)
    for supplier, members in items.groups("supplier", rows).items():
        minimum[members] = least = minimum_of(items, rows[members])
        due = members[order_now[members] > 0]
        shares_an_order[members if items.options.together else due] = True
        total = value[due].sum()
        if len(due) and total < least - _HALF_A_CENT:
            text = (
                f"Today's order to {quote(supplier)} comes to {total:,.2f}, which is {least - total:,.2f} short of its "
                f"minimum of {least:,.2f}. Add the items that are due next, or order more."
            )
            yield warning("order_below_minimum", text, rows[due], subject=supplier)
    is_short = ~shares_an_order & (value < minimum - _HALF_A_CENT)
    has_supplier = items.given["supplier"][rows]
    cause, purpose = "An order of this item alone falls short of min_order_value.", "To plan orders that reach it"
    for chosen, when in ((has_supplier, purpose), (~has_supplier, f"{purpose}, name its supplier. Then")):
        remedy = Remedy("together", value="yes", when=when)
        yield warning("lot_below_minimum", cause, rows[is_short & chosen], remedy, subject=when)
    text = "It has no price, so its orders cannot be checked against min_order_value."
    yield warning("minimum_not_checked", text, rows[(minimum > 0) & np.isnan(value)])
