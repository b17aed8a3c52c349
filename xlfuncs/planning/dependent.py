"""A list in which each component's demand, history and forecast include its parents' need."""

from dataclasses import replace
from functools import cached_property
from types import MappingProxyType

import numpy as np

from ..arrays import Bools, Floats, indexes
from ..lists.apply.bill_in_use import for_good_units, in_use, needs_no_demand
from ..lists.apply.demand import DemandByPeriod
from ..lists.apply.item_list import Averages, ItemList
from ..lists.apply.own_demand import spoils_demand
from ..lists.apply.stopped import own_sales_have_ended
from .bills.drivers import variance_of_need
from .bills.notes import of_the_need
from .bills.periods import whole_forecast, whole_history
from .outlook import Outlook


class Explosion:
    """What the own demand of a list's items needs of their components."""

    def __init__(self, items: ItemList) -> None:
        self.items = items
        self.bill = for_good_units(in_use(items.bill, items.successors, items.retired), items.values["reuse_rate"])
        self.has_ended = own_sales_have_ended(items) | (items.retired != "")
        # Each item's own yearly demand, as far as it drives anything.
        self.rate = np.where(self.has_ended, 0, np.fmax(items.values["demand_rate"], 0))

    @cached_property
    def outlook(self) -> Outlook:
        """Of own demand. A parent that cannot be planned still sells, and so is forecast."""
        return replace(Outlook.of(self.items), is_sound=self.rate > 0, has_stopped=self.has_ended)

    @cached_property
    def coming_year(self) -> Floats:
        """Each item's own demand over the coming year."""
        return np.where(self.has_ended, 0, np.fmax(self.outlook.coming_year, 0))

    @cached_property
    def need(self) -> Floats:
        """The parents' part of each item's yearly demand."""
        return self.bill.dependent(self.rate)


def with_dependent_demand(items: ItemList) -> ItemList:
    """The list as a report plans it. One with no bill, or that has its parents' need already, is returned as it is.

    Kits, and components that nothing needs, are among its retired items.
    """
    if not items.bill or items.own:
        return items
    found = Explosion(items)
    need, own = found.need, items.values["demand_rate"]
    rate = np.where(need > 0, found.rate + need, own)
    may_be_none = needs_no_demand(items.bill, items.successors, items.is_kit)
    has_none = may_be_none & ~items.is_kit & (rate <= 0) & (items.retired == "") & items.without_problems
    is_too_low = found.bill.below(_has_unknown_demand(items))
    retired = items.retired.copy()
    retired[has_none & ~is_too_low] = "nothing needs it"
    retired[items.is_kit] = "it is a kit or a phantom"
    history, forecast = items.history, items.forecast
    if found.bill:
        history, forecast = _history(found), whole_forecast(found.outlook, found.bill, found.rate)
    values = {"demand_rate": np.where(may_be_none, np.maximum(rate, 0), rate), "demand_sd": _deviation(found)}
    whole = replace(
        items,
        own=items,
        values=MappingProxyType({**items.values, **values}),
        history=history,
        forecast=forecast,
        averages=_averages(found, history, forecast),
        retired=retired,
        messages=(*items.messages, *of_the_need(items, need, has_none & ~is_too_low, is_too_low & ~has_none)),
    )
    cause, fix = "The demand of the items that it goes into cannot be read.", "Put those right."
    return whole.with_problems(items.problem(index, "", cause, fix) for index in indexes(has_none & is_too_low))


def _has_unknown_demand(items: ItemList) -> Bools:
    """An item that is not in a history has sold nothing, but one that a column of demand leaves out may have."""
    is_left_out = ~items.given["demand_rate"] & ("demand_rate" in items.origins)
    return is_left_out | items.mask_of([problem.item for problem in items.problems if spoils_demand(problem)])


def _is_consumed(found: Explosion) -> Bools:
    """The components that are needed, and have a history of their own consumption."""
    recorded = found.items.recorded
    if recorded is None or recorded.history is None:
        return np.zeros(len(found.items), bool)
    return recorded.is_consumed & (found.need > 0) & (recorded.history.sales.periods > 0)


def _history(found: Explosion) -> DemandByPeriod | None:
    history, recorded = found.items.history, found.items.recorded
    if history is None or recorded is None or recorded.history is None:
        return history
    return whole_history(history, found.bill, found.rate, recorded.history, _is_consumed(found))


def _averages(found: Explosion, history: DemandByPeriod | None, forecast: DemandByPeriod | None) -> Averages | None:
    """Where the yearly demand differs from these, the outlook takes only the season from the history."""
    averages, recorded, is_needed = found.items.averages, found.items.recorded, found.need > 0
    if averages is None:
        return None
    own = np.where(found.rate > 0, np.nan_to_num(averages.yearly), 0)
    yearly = own + found.bill.dependent(own)
    if recorded:
        yearly[recorded.differs_from_bill] = np.nan
    deviation = np.full(len(own), np.nan)
    for periods in filter(None, (forecast, history)):
        deviation = np.where(periods.sales.periods > 0, periods.deviation, deviation)
    return averages._replace(
        yearly=np.where(is_needed, yearly, averages.yearly),
        deviation=np.where(is_needed, deviation, averages.deviation),
    )


def _deviation(found: Explosion) -> Floats:
    """Each item's demand_sd, with that of its parents where any has one.

    A component that has one but no demand of its own keeps it, since it can only be that of its whole usage.
    """
    items, given = found.items, found.items.values["demand_sd"]
    is_combined = found.bill.below((found.rate > 0) & ~np.isnan(given)) & ~_is_consumed(found)
    is_combined &= np.isnan(given) | (found.rate > 0)
    if not is_combined.any():
        return given
    own = np.where(np.isnan(given), items.history.deviation, given) if items.history else given
    own = np.where(found.rate > 0, np.nan_to_num(own), 0)
    return np.where(is_combined, np.sqrt(own**2 + variance_of_need(found.bill, own)), given)
