"""Items that share a supplier's orders."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ...cellvalues import quote
from ...lists.apply.item_list import ItemList
from ...lists.apply.places import Problem
from ...messages import Message, warning
from ...model.cycles import Group
from ...model.fields import Numbers
from ...model.joint.minimum import orders_above_minimum, smallest_order
from ...model.joint.orders import JointOrders, best_joint_orders
from ..alone import Lots
from ..ordering.minimum_orders import minimum_of
from ..outlook import Outlook


class SupplierOrders(NamedTuple):
    """One supplier's joint orders, and their cost beside that of ordering each item alone."""

    supplier: str
    rows: Numbers
    orders: JointOrders
    # Money a year, with material and the joint cost: together, and with every item on orders of its own.
    cost: float
    cost_alone: float
    material: float
    # Money an order: the least that the supplier accepts, or 0, and the least that is planned.
    minimum: float
    smallest_order: float


class OrdersFound(NamedTuple):
    """What came of planning one supplier's orders."""

    orders: SupplierOrders | None
    problems: list[Problem]
    messages: list[Message]


def suppliers_to_plan(items: ItemList, outlook: Outlook, alone: Lots) -> tuple[dict[str, Numbers], Message]:
    """For each supplier whose items depend on each other, their positions in `alone`; and a warning on the rest.

    A minimum order alone binds only the items that are on no line and have no price breaks, and only if one of them
    would fall short of it. An item that has stopped selling is never ordered, so it does not help to reach a minimum.
    """
    suppliers, left_out = {}, []
    is_free = ~items.given["line"][alone.rows] & ~alone.has_breaks
    is_selling = ~outlook.has_stopped[alone.rows]
    value = alone.lot * alone.as_paid.c / alone.costing.x.alpha
    for name, members in items.groups("supplier", alone.rows).items():
        if items.given["joint_order_cost"][alone.rows[members]].any():
            suppliers[name] = members
            continue
        members = members[is_selling[members]]
        is_short = value[members] < minimum_of(items, alone.rows[members])
        left_out += alone.rows[members][is_short & ~is_free[members]].tolist()
        if (is_short & is_free[members]).any():
            suppliers[name] = members[is_free[members]]
    text = (
        "Its lot falls short of min_order_value, which is not planned for with price breaks or on a line. Order it "
        "with the supplier's other items, or give it a min_lot."
    )
    return suppliers, warning("minimum_not_planned", text, left_out)


def orders_for(items: ItemList, outlook: Outlook, lots: Lots, supplier: str, minimum: float) -> OrdersFound:
    """The cheapest joint orders found for these items.

    If there are none, each item gets a problem; or only a warning, if they share a minimum order and no joint cost.
    """
    given = items.values["joint_order_cost"][lots.rows]
    costs, x = np.unique(given[~np.isnan(given)]), lots.costing.x
    if len(costs) > 1:
        cause = f"{quote(supplier)} has more than one joint_order_cost: {costs[0]:.15g} and {costs[1]:.15g}."
        return _refused(items, lots, "joint_order_cost", cause, "Give one for each supplier.")
    is_selling = ~outlook.has_stopped[lots.rows]
    joint_cost, spend = float(costs.sum()), np.where(is_selling, x.D * x.c / x.alpha, 0)
    minimum = minimum if is_selling.any() else 0
    group = Group.of(x, lots.limits.low, lots.limits.high)
    orders = orders_above_minimum(group, joint_cost, spend, minimum) if minimum else None
    messages = list(_of_the_minimum(items, lots, supplier, minimum, is_met=orders is not None)) if minimum else []
    if orders is None and len(costs):
        orders = best_joint_orders(group, joint_cost)
        if orders is None:
            cause = f"No order interval was found for {quote(supplier)} within its items' limits."
            return _refused(items, lots, "supplier", cause, "Relax a min_lot, max_lot or max_cycle.")
    if orders is None:
        return OrdersFound(None, [], messages)
    # On an order of its own, an item has to reach the minimum alone.
    least_lot = np.minimum(np.where(spend > 0, minimum * x.D / spend, 0), lots.limits.high)
    alone = Group.of(x._replace(S=x.S + joint_cost), np.maximum(lots.limits.low, least_lot), lots.limits.high)
    twice = float(lots.material_of_components.sum())
    cost = float(group.costs(orders.multiples * orders.base).sum()) + orders.joint_cost - twice
    cost_alone = float(alone.costs(alone.alone).sum()) - twice
    found = SupplierOrders(
        supplier, lots.rows, orders, cost, cost_alone, group.material - twice, minimum, smallest_order(orders, spend)
    )
    return OrdersFound(found, [], messages)


def _of_the_minimum(items: ItemList, lots: Lots, supplier: str, minimum: float, is_met: bool) -> Iterator[Message]:
    given = items.values["min_order_value"][lots.rows]
    if ((given > 0) & (given != minimum)).any():
        text = f"{quote(supplier)} has more than one min_order_value. The largest, {minimum:,.15g}, is used."
        yield warning("minimums_differ", text, lots.rows, subject=supplier)
    if not is_met:
        text = (
            f"No orders to {quote(supplier)} were found that reach its min_order_value of {minimum:,.15g}, so that is "
            "not met. Give each item a price, or relax a max_lot or max_cycle."
        )
        yield warning("minimum_not_met", text, lots.rows, subject=supplier)


def _refused(items: ItemList, lots: Lots, field: str, cause: str, fix: str) -> OrdersFound:
    return OrdersFound(None, [items.problem(index, field, cause, fix) for index in lots.rows.tolist()], [])
