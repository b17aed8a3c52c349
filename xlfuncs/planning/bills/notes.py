"""What is said of components: those that nothing needs, and those whose need is not what it seems."""

from collections.abc import Iterator

import numpy as np

from ...arrays import Bools, Floats
from ...lists.apply.item_list import ItemList
from ...messages import NOT_ORDERED, Message, note, warning
from ...model.bill import Bill
from ..plan_columns import Figures


def of_the_need(items: ItemList, need: Floats, is_unneeded: Bools, is_too_low: Bools) -> Iterator[Message]:
    """`items` have their own demand, and `need` is their parents'."""
    values = items.values
    is_coming, is_owed = values["on_order"] > 0, values["on_hand"] + values["on_order"] < values["reserved"]
    finding = "Nothing that it goes into is still made"
    yield note(NOT_ORDERED, f"{finding}, so it gets no order.", is_unneeded & ~is_coming & ~is_owed)
    text = f"{finding}, but more is on order. See if that can be cancelled."
    yield warning(NOT_ORDERED, text, is_unneeded & is_coming & ~is_owed, subject="unneeded")
    text = f"{finding}, so it gets no order, but more is owed than is on hand. Order what is owed."
    yield warning(NOT_ORDERED, text, is_unneeded & is_owed, subject="owed")
    text = "It is not to be ordered, but items that are still made need it. Name its successor, or correct the bill."
    yield warning(NOT_ORDERED, text, (items.retired != "") & (need > 0), subject="needed")
    text = "Its demand is too low, since that of an item that it goes into cannot be read. See the problems."
    yield warning("need_too_low", text, is_too_low)
    heirs = items.successors[items.bill.is_parent & (items.successors >= 0)]
    text = "It has no bill, though the item that it replaces has one, so no components are ordered for it."
    yield warning("successor_has_no_bill", text, np.unique(heirs[~items.bill.is_parent[heirs]]))


def of_whole_lots(items: ItemList, bill: Bill, figures: Figures, has_stopped: Bools) -> Iterator[Message]:
    """A warning on the components whose safety stock would not cover one run of a parent.

    A history of consumption has those runs in it. One that is worked out from the parents' sales is smooth.
    """
    taken = np.zeros(len(items))
    np.fmax.at(taken, bill.components, bill.units * np.where(has_stopped, 0, figures["lot"])[bill.parents])
    is_smooth = ~items.recorded.is_consumed if items.recorded else True
    is_exposed = np.isfinite(figures["reorder_point"]) & (taken > np.nan_to_num(figures["safety_stock"]))
    text = (
        "Its parents take it in whole lots, which its reorder point and any replay leave out, so a run will often find "
        f"it short. For orders that are timed to the runs, {items.options.how_to_schedule}."
    )
    yield warning("drawn_in_lots", text, is_smooth & is_exposed)
