"""What a schedule starts from and must keep: the free stock, the open orders and the safety stock."""

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ...arrays import Bools, Floats, Indexes
from ...lists.apply.demand import DemandByPeriod
from ...lists.apply.item_list import ItemList
from ...lists.phrasing import counted
from ...messages import Message, assumption, routine, warning
from ...remedies import Remedy
from ..alone import lots_alone
from ..ordering.reorder import rules_today
from ..ordering.safety import Targets
from ..ordering.safety_notes import of_thin_histories
from ..outlook import Outlook
from ..unusable_stock import of_unusable_stock


class Supply(NamedTuple):
    """Each item's free stock, the orders that arrive for it, and the safety stock that it must keep."""

    # On hand, less what is reserved. Below 0 it is demand that waits.
    free: Floats
    # Items by periods, or None with no open orders.
    arriving: Floats | None
    safety: Floats


def supply_of(items: ItemList, outlook: Outlook, periods: DemandByPeriod) -> tuple[Supply, list[Message]]:
    """The supply of every item over the scheduled periods, and what a reader must know of it."""
    if not items.options.starts_today:
        # Every period is then scheduled, and none is history. The clock must change no lot.
        outlook = replace(outlook, past=None, has_stopped=items.retired != "")
    safety, messages = _safety_stock(items, outlook)
    if not items.options.starts_today:
        # Batches expire by the schedule's own dates.
        outlook = replace(outlook, today=periods.edges[0] if periods.edges else outlook.today)
    messages += of_unusable_stock(items, outlook.unusable)
    # An item that has stopped selling would get a run just to build its safety stock.
    safety = np.where(outlook.has_stopped, 0, safety)
    if (items.values["reserved"] > 0).any():
        detail = "it leaves the stock on hand at the start, on top of the demand"
        messages.append(assumption("Method", "reserved", detail))
    orders = outlook.receipts
    if not len(orders.items):
        return Supply(outlook.stock, None, safety), messages
    period = _periods_of_arrival(outlook, periods)
    arriving = np.zeros((len(items), len(periods.labels) + 1))
    np.add.at(arriving, (orders.items, np.maximum(period, 0)), orders.quantities)
    return Supply(outlook.stock, arriving[:, :-1], safety), [*_of_arrivals(items, outlook, periods, period), *messages]


def _periods_of_arrival(outlook: Outlook, periods: DemandByPeriod) -> Indexes:
    """For each open order, its period: -1 if it is due before the first, and their count if after the last."""
    due = outlook.receipts.due
    period = np.zeros(len(due), int)
    if periods.edges:
        period[~np.isnan(due)] = np.searchsorted(periods.edges, due[~np.isnan(due)], "right") - 1
    return period


def _of_arrivals(items: ItemList, outlook: Outlook, periods: DemandByPeriod, period: Indexes) -> Iterator[Message]:
    """Warnings on the open orders whose dates are missing, or fall outside the schedule."""
    orders, labels = outlook.receipts, periods.labels

    def owners(of_orders: Bools) -> Bools:
        return items.mask_of(orders.items[of_orders]) & items.without_problems

    is_dated = ~np.isnan(orders.due)
    text = f"Stock on order with no due date arrives in the first period, {labels[0]}."
    yield warning("order_with_no_date", text, owners(~is_dated))
    if not periods.edges:
        text = f"The periods have no year, so stock on order arrives in the first, {labels[0]}, whatever its due date."
        yield warning(
            "periods_with_no_year", text, owners(is_dated), Remedy("today", value="DATE", when="To date them")
        )
        return
    is_overdue = (period < 0) | ((orders.due < outlook.today) & (period == 0) & items.options.starts_today)
    text = f"An order that is overdue, or due before the schedule starts, arrives in {labels[0]}."
    yield warning("order_overdue", text, owners(is_overdue))
    text = f"An order that is due after {labels[-1]} is not counted."
    yield warning("order_due_too_late", text, owners(period == len(labels)))


def _safety_stock(items: ItemList, outlook: Outlook) -> tuple[Floats, list[Message]]:
    """Each item's safety stock: as in the report where a target gives one, and otherwise the list's own."""
    own_stock = items.values["safety_stock"]
    has_target = Targets.of(items, np.arange(len(items))).any & items.without_problems
    for_target, messages = _for_targets(items, outlook) if has_target.any() else (np.full(len(items), np.nan), [])
    is_own = np.isnan(for_target) & np.isfinite(own_stock)
    if count := int(is_own.sum()):
        messages.append(assumption("Method", "safety_stock", f"the list's own ({counted(count)})"))
    lacking, is_timed = has_target & np.isnan(for_target), np.isfinite(items.values["lead_time"])
    with_today = "" if items.options.starts_today else f" with {items.options.how_to_give('today', 'DATE')}"
    for kind, has_cause, fix in (
        ("no_lead_time", ~is_timed, 'Add a column "Lead time (days)".'),
        (
            "no_deviation",
            is_timed,
            f"It needs a steady lot, and a demand_sd column or past demand by period{with_today}.",
        ),
    ):
        text = f"Its own safety stock is kept, not its service target's. {fix}"
        messages.append(warning(kind, text, lacking & has_cause & is_own, subject="own"))
        messages.append(
            warning(kind, f"Its service target gives no safety stock. {fix}", lacking & has_cause & ~is_own)
        )
    return np.maximum(np.nan_to_num(np.where(is_own, own_stock, for_target)), 0), messages


def _for_targets(items: ItemList, outlook: Outlook) -> tuple[Floats, list[Message]]:
    """The safety stock that each item's target needs. NaN where neither the history nor the normal formula applies."""
    # An item with no steady lot is not among these, but can still be scheduled.
    lots, messages = lots_alone(items), []
    rules = rules_today(items, outlook, lots)
    points = rules.points(Targets.of(items, lots.rows), with_seasons=False)
    if outlook.past and points.by_history.any():
        span, count = counted(len(outlook.past.labels), outlook.past.unit), counted(int(points.by_history.sum()))
        text = f"Safety stock is from the list's own forecast errors over {span} ({count})."
        messages += [routine("safety_method", text), *of_thin_histories(rules, points)]
    if points.by_formula.any():
        detail = f"by the normal formula ({counted(int(points.by_formula.sum()))})"
        messages.append(assumption("Method", "safety_stock", detail))
    for_target = np.where(points.by_history | points.by_formula, points.margin, np.nan)
    return lots.in_list_order(for_target, len(items)), messages
