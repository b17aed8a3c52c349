"""When to order and how much, once the lots are chosen: safety stock, reorder points, orders, and their replay."""

from ...lists.apply.item_list import ItemList
from ...messages import Message
from ..alone import Lots
from ..outlook import Outlook
from ..plan_columns import Figures
from .order_quantity import order_quantities
from .orders import of_orders, order_figures
from .reorder import reorder_figures


def ordering_of(items: ItemList, outlook: Outlook, lots: Lots) -> tuple[Figures, list[Message]]:
    """The figures on reorder points and orders, with an entry for each item of `lots`, and what to say of them."""
    figures, of_safety_stock = reorder_figures(items, outlook, lots)
    quantities, of_rounding = order_quantities(items, lots)
    figures |= order_figures(items, outlook, lots, figures["reorder_point"], quantities)
    return figures, [*of_safety_stock, *of_rounding, *of_orders(items, outlook, lots, figures)]
