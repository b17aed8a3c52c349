"""When to order and how much, once the lots are chosen: safety stock, reorder points, orders, and their replay."""

from typing import NamedTuple

from ...lists.apply.item_list import ItemList
from ...messages import Message
from ..alone import Lots
from ..demand_curve import DemandCurve
from ..outlook import Outlook
from ..plan_columns import Figures
from .order_quantity import order_quantities
from .orders import of_orders, order_figures
from .reorder import reordering_of


class Ordering(NamedTuple):
    """The figures on reorder points and orders, with an entry for each item of some lots, and what to say of them."""

    figures: Figures
    # What uses up the stock above each item's reorder point for today.
    need: DemandCurve
    messages: list[Message]


def ordering_of(items: ItemList, outlook: Outlook, lots: Lots) -> Ordering:
    """The reorder points and orders of the items of `lots`."""
    figures, need, of_safety_stock = reordering_of(items, outlook, lots)
    quantities, of_rounding = order_quantities(items, lots)
    figures |= order_figures(items, outlook, lots, figures["reorder_point_now"], need, quantities)
    return Ordering(figures, need, [*of_safety_stock, *of_rounding, *of_orders(items, outlook, lots, figures)])
