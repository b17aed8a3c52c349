"""What is said of a schedule with a bill of materials."""

import math
from collections.abc import Iterator

import numpy as np

from ...arrays import indexes
from ...messages import Message, reading, warning
from ...model.figures import CALENDAR_DAYS
from ...remedies import Remedy
from .result import ListSchedule


def of_the_bill(schedule: ListSchedule) -> Iterator[Message]:
    """Where the levels do not add up, and how their lots were chosen."""
    items, bill = schedule.items, schedule.bill
    if not bill:
        return
    need = bill.taken_by(np.nan_to_num(schedule.make).sum(axis=1))
    is_lacking = ~schedule.planned & (need > np.maximum(schedule.supply.free, 0))
    for index in indexes(is_lacking):
        text = (
            f"It has no schedule, but {math.ceil(need[index] - 1e-6):,} are needed. That holds up "
            f"{items.names_in_words(schedule.products_of(index))}."
        )
        yield warning("component_not_scheduled", text, [index], subject=str(index))
    text = "It has no schedule, so nothing is made or bought for it."
    yield warning("parent_not_scheduled", text, bill.is_parent & ~schedule.planned)
    yield from _of_work_orders(schedule)
    if not items.options.together:
        remedy = Remedy("together", value="yes", when="To choose them jointly, which often costs less")
        yield reading("level_by_level", "The lots are chosen level by level.", remedy)


def _of_work_orders(schedule: ListSchedule) -> Iterator[Message]:
    """One that is due within its lead time has begun, and so has had its components."""
    items, orders = schedule.items, schedule.outlook.receipts
    if items.given["reserved"][schedule.bill.is_component].any():
        return
    begins = orders.due - np.nan_to_num(items.values["lead_time"][orders.items]) * CALENDAR_DAYS
    text = (
        "Its open orders are taken to have their components already. If those are still in the stock on hand, give "
        "them in a column Reserved."
    )
    is_to_begin = items.mask_of(orders.items[begins > items.today + 0.5])
    yield warning("work_order_components", text, is_to_begin & schedule.bill.is_parent & schedule.planned)
