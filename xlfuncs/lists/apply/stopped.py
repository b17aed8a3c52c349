"""Which of a list's items have stopped selling. The rule is in model/life/silence.py; the list can overrule it."""

import numpy as np

from ...arrays import Bools, Texts
from .bill_in_use import in_use
from .demand import DemandByPeriod
from .item_list import ItemList


def has_stopped(items: ItemList) -> Bools:
    """The items that get no order: the list says so, or their sales have ended."""
    return (items.retired != "") | has_ceased_to_sell(items)


def has_ceased_to_sell(items: ItemList) -> Bools:
    """The items whose own sales have ended, and that go into nothing that still sells."""
    has_ended = own_sales_have_ended(items)
    return has_ended & ~_is_needed(items) if has_ended.any() else has_ended


def _is_needed(items: ItemList) -> Bools:
    """The components of items that still sell."""
    if not items.bill:
        return np.zeros(len(items), bool)
    own = items.own or items
    is_selling = (own.values["demand_rate"] > 0) & ~own_sales_have_ended(own)
    return in_use(own.bill, own.successors, own.retired).below(is_selling)


def own_sales_have_ended(items: ItemList) -> Bools:
    """The items whose history has ended, and of which nothing else in the list says that they still sell."""
    # Components' worked-out histories would change what the list shows of chance silences.
    items = items.own or items
    if items.history is None or "demand_rate" in items.origins:
        # A column of yearly demand was given on purpose, and comes before the history.
        return np.zeros(len(items), bool)
    return items.history.by_month.has_stopped & ~has_forecast(items) & ~is_owed(items) & ~_has_run_out(items.history)


def _has_run_out(history: DemandByPeriod) -> Bools:
    """The items whose silence is for want of stock, by the ledger's balance."""
    return np.zeros(len(history.listed), bool) if history.out_of_stock is None else history.out_of_stock[:, -1]


def may_have_stopped(items: ItemList) -> Bools:
    """The other items whose silence is odd, and that have no forecast. They are ordered as usual."""
    items = items.own or items
    if items.history is None:
        return np.zeros(len(items), bool)
    sales = items.history.by_month
    is_explained = has_stopped(items) | has_forecast(items) | _has_run_out(items.history) | _is_needed(items)
    return (sales.has_stopped | sales.is_quiet) & ~is_explained


def has_forecast(items: ItemList) -> Bools:
    """The items that have some demand in the forecast."""
    return np.zeros(len(items), bool) if items.forecast is None else items.forecast.sales.periods > 0


def is_owed(items: ItemList) -> Bools:
    """The items that customers are waiting for. Their sales may have ceased only for want of stock."""
    return items.values["on_hand"] < items.values["reserved"]


def last_sales(items: ItemList) -> Texts:
    """For each item, the name of the history's last period with a sale, or ""."""
    if items.history is None:
        return np.full(len(items), "", dtype=object)
    sales = items.history.sales
    return np.where(sales.periods > 0, np.array(items.history.labels, dtype=object)[sales.last], "")
