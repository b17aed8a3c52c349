"""Planning items together: a wheel for each line, and joint orders for each supplier.

A wheel is a repeating sequence of runs in which a line's items take turns.
"""

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ...arrays import indexes
from ...lists.apply.item_list import ItemList
from ...lists.apply.places import Problem
from ...lists.files.sheets import ListError
from ...lists.questions import Question, Questions
from ...messages import Message, warning
from ...model.fields import Mask, Numbers
from ...remedies import Remedy
from ..alone import Lots
from ..ordering.minimum_orders import minimum_of
from ..outlook import Outlook
from .lines import LineWheel, wheel_for
from .suppliers import SupplierOrders, orders_for, suppliers_to_plan
from .wheel_stock import of_shortages, started_from_stock


class Together(NamedTuple):
    """The lines' wheels and the suppliers' joint orders. Both are empty unless the items are planned together."""

    wheels: list[LineWheel]
    suppliers: list[SupplierOrders]

    @property
    def joint_cost(self) -> float:
        """What the suppliers' orders cost a year, beyond the items' own set-ups."""
        return sum(supplier.orders.joint_cost for supplier in self.suppliers)


class LotsTogether(NamedTuple):
    """The result of `plan_together`, for the items that are still planned."""

    lots: Lots
    together: Together
    # For each of those items "line" or "supplier", or "" if it keeps the lot that it had alone.
    moved_by: Numbers
    # For the items whose line or supplier cannot be planned.
    problems: list[Problem]
    messages: list[Message]


def plan_together(items: ItemList, outlook: Outlook, alone: Lots) -> LotsTogether:
    """The lots under the lines' wheels and the suppliers' joint orders."""
    lines = items.groups("line", alone.rows)
    suppliers, of_items_left_out = suppliers_to_plan(items, outlook, alone)
    if not lines and not suppliers and len(alone.rows):
        _ask_what_is_shared(items)
    _refuse_what_is_not_solved(items, alone, lines, suppliers)
    together, demand, lot = Together([], []), alone.costing.x.D, alone.lot.copy()
    start, moved_by = np.full(len(lot), np.nan), np.full(len(lot), "", dtype=object)
    problems: list[Problem] = []

    for name, members in lines.items():
        line = wheel_for(items, alone.some(members), name)
        if not isinstance(line, LineWheel):
            problems += line
            continue
        line = started_from_stock(outlook, line)
        together.wheels.append(line)
        lot[members] = demand[members] * line.wheel.multiples * line.wheel.base
        start[members], moved_by[members] = line.wheel.starts, "line"
    messages = [of_items_left_out, *of_shortages(items, outlook, together.wheels)]

    every_item_from = items.groups("supplier", alone.rows)
    for name, members in suppliers.items():
        minimum = minimum_of(items, alone.rows[every_item_from[name]])
        found = orders_for(items, outlook, alone.some(members), name, minimum)
        problems += found.problems
        messages += found.messages
        if joint := found.orders:
            together.suppliers.append(joint)
            lot[members] = demand[members] * joint.orders.multiples * joint.orders.base
            moved_by[members] = "supplier"

    is_shared, is_planned = moved_by != "", ~items.mask_of([problem.item for problem in problems])[alone.rows]
    lot[is_shared] = np.clip(lot, alone.limits.low, alone.limits.high)[is_shared]
    lots = replace(alone, lot=lot, start=start).some(is_planned)
    messages += _of_unused_fields(items, lots, is_shared[is_planned])
    return LotsTogether(lots, together, moved_by[is_planned], problems, messages)


def _of_unused_fields(items: ItemList, lots: Lots, is_shared: Mask) -> Iterator[Message]:
    yield warning(
        "packs_not_applied",
        "pack_size is not applied: the lot is the average run or order, so round each one to packs as you go.",
        lots.rows[is_shared & np.isfinite(lots.limits.pack)],
    )
    text = "It names no supplier, so its joint_order_cost is not used."
    yield warning("joint_cost_not_used", text, lots.rows[~is_shared & items.given["joint_order_cost"][lots.rows]])


def _ask_what_is_shared(items: ItemList) -> None:
    """Asks for the missing field, unless the list has minimum orders that every lot already reaches."""
    given, options = items.given, items.options
    if (given["supplier"] & given["min_order_value"]).any():
        return
    if given["supplier"].any():
        missing = "joint_order_cost"
    elif (given["joint_order_cost"] | given["min_order_value"]).any():
        missing = "supplier"
    else:
        missing = "line"
    text = (
        f"{options.how_to_give('together')} needs a line, or a supplier and a joint_order_cost, and no item has those. "
        f"Add the columns, or give one value for all with {options.how_to_fill(missing)}."
    )
    raise Questions([Question(text, Remedy("set", missing, "VALUE"))])


def _refuse_what_is_not_solved(
    items: ItemList, alone: Lots, lines: dict[str, Numbers], suppliers: dict[str, Numbers]
) -> None:
    how = items.options.how_to_give("together")
    on_line, from_supplier = (
        items.mask_of(alone.rows[np.concatenate([*groups.values(), []]).astype(int)]) for groups in (lines, suppliers)
    )
    if both := indexes(on_line & from_supplier):
        raise ListError(
            f"{how} cannot put an item both on a line's wheel and on a supplier's joint order: "
            f"{items.names_in_words(both)}. Clear the line or the supplier."
        )
    if priced := indexes((on_line | from_supplier) & items.has_breaks):
        raise ListError(
            f"{how} does not solve price breaks on a line or a joint order: {items.names_in_words(priced)}. Leave out "
            "their breaks, or their line or supplier."
        )
