"""A list's schedule, as one value for the workbook, the CSV and the terminal."""

from dataclasses import dataclass
from datetime import date
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ...arrays import Bools, Floats, Indexes, indexes
from ...lists.apply.demand import DemandByPeriod
from ...lists.apply.item_list import ItemList
from ...lists.briefing import Briefing
from ...model.bill import Bill
from ...model.fields import Mask, Numbers
from ..ordering.orders import lead_days
from ..outlook import Outlook
from ..plan import MOST_CREDIBLE_SAVING
from .costs import USUAL_LOT
from .supply import Supply
from .timing import Timing

# A load that is past its line's open time by this share of a period is past it by rounding.
_ROUNDING = 1e-7
# A workbook shows no earlier date rightly.
_EARLIEST_DAY = date(1900, 3, 1).toordinal()


class Fit(NamedTuple):
    """What fitting the lines came to. Costs are totals at present value."""

    cost_alone: float
    # No schedule at all costs less than this, whatever its lines.
    bound_alone: float
    # No schedule with as little overload costs less, and none has a smaller sum of overloads, in years.
    bound: float
    least_overload: float
    is_proved_impossible: bool
    # Every line of the list by periods: what one more year of its time would save.
    worth: Numbers


class LineLoad(NamedTuple):
    """A line's work and open time in each period, as shares of a whole period."""

    line: str
    running: Numbers
    setting_up: Numbers
    # Open work orders have hours only in a schedule by the day.
    work_orders: Numbers
    open: Numbers
    # What a whole period more would save; None unless the lines were fitted.
    worth: Numbers

    @property
    def missing(self) -> Numbers:
        """The time that the line would need beyond what it is open."""
        over = self.running + self.setting_up + self.work_orders - self.open
        return np.where(over > _ROUNDING, over, 0)

    @property
    def load(self) -> Numbers:
        """The work as a share of the open time. Infinite for work on a line that is closed."""
        busy = self.running + self.setting_up + self.work_orders
        return np.divide(busy, self.open, out=np.where(busy > _ROUNDING, np.inf, 0), where=self.open > 0)


@dataclass(frozen=True)
class ListSchedule:
    """What to make of each item in each period. Tables are items by periods, with NaN for an item with a problem."""

    items: ItemList
    outlook: Outlook
    periods: DemandByPeriod
    # With what its parents' lots take of each component.
    demand: Numbers
    supply: Supply
    # Lines by periods: the share of a whole period that is open.
    open: Numbers
    # What goes into one good unit of each item that is made, and how many periods before its own a lot takes that.
    bill: Bill
    lead_periods: Indexes
    make: Numbers
    stock: Numbers
    # By item, at present value: the cost, its gap to the bound, and each rule's cost, or NaN where it breaks a limit.
    cost: Numbers
    gap: Numbers
    rules: dict[str, Numbers]
    # No lots of all the levels cost less. None unless they were chosen jointly.
    joint_bound: float | None
    # None unless the lines were fitted.
    fit: Fit | None
    # None unless the list has dated periods and its stock on hand.
    timing: Timing | None
    briefing: Briefing

    @property
    def planned(self) -> Mask:
        """The items that have a schedule."""
        return ~np.isnan(self.cost)

    @property
    def raw(self) -> Numbers:
        """The raw units to buy for each run. A parent's are its components, and are bought as those."""
        return self.make / self.items.values["reuse_rate"][:, None] * ~self.bill.is_parent[:, None]

    @cached_property
    def is_bought(self) -> Bools:
        """The scheduled items that have no components, no line and no production rate."""
        values = self.items.values
        return self.planned & ~self.bill.is_parent & np.isnan(values["line"]) & np.isinf(values["production_rate"])

    @cached_property
    def is_run(self) -> Bools:
        """The items whose lots are listed as runs. With a bill, those that are bought are only under purchases."""
        return self.planned & ~self.is_bought if self.items.bill else self.planned

    def products_of(self, component: int) -> list[int]:
        """The finished products with a run that this goes into, at any level; or else the component itself."""
        is_above = self.bill.above(self.items.mask_of([component])) & ~self.bill.is_component
        return [index for index in indexes(is_above) if (self.make[index] > 0).any()] or [component]

    @property
    def count_of_runs(self) -> int:
        """How many lots are listed as runs."""
        return int((self.make[self.is_run] > 0).sum())

    @cached_property
    def whole_cost(self) -> Numbers:
        """Each item's cost plus the material in its opening stock and open orders, which `cost` gets for nothing."""
        values, (free, arriving, _) = self.items.values, self.supply
        units = np.maximum(free, 0) + (0 if arriving is None else arriving.sum(axis=1))
        return self.cost + units * values["unit_cost"] / values["reuse_rate"]

    @cached_property
    def doubted(self) -> Mask:
        """The items whose saving is so large that their current lot is probably misread."""
        is_too_large = self.savings(USUAL_LOT) / MOST_CREDIBLE_SAVING > self.whole_cost
        # What a component saves may be its parents' doing.
        return is_too_large & np.isfinite(self.items.values["current_lot"]) & ~self.bill.is_component

    def compared(self, rule: str) -> Mask:
        """The items that count in the totals against this rule."""
        is_obeyed = np.isfinite(self.rules[rule])
        return is_obeyed & ~self.doubted if rule == USUAL_LOT else is_obeyed

    def savings(self, rule: str) -> Numbers:
        """What each item's schedule saves against this rule.

        It may be negative where the schedule fits the lines, or where one level pays for what another saves.
        """
        difference = self.rules[rule] - self.cost
        return difference if self.fit or self.bill else np.maximum(difference, 0)

    def saving(self, rule: str) -> float:
        """What the schedule saves against this rule, over the items that can be compared with it."""
        return float(self.savings(rule)[self.compared(rule)].sum())

    @cached_property
    def loads(self) -> list[LineLoad]:
        """The load of each line that has a scheduled item, in the periods in which the work is done.

        Where a line lacks time and items go short, it shows the hours that each period asks for instead.
        """
        loads, per_year = [], self.periods.per_year
        rows, values = np.flatnonzero(self.planned), self.items.values
        for line, places in self.items.groups("line", rows).items():
            members = rows[places]
            number = int(values["line"][members[0]])
            running = (self.make[members] / values["production_rate"][members, None]).sum(axis=0) * per_year
            setting_up = values["setup_time"][members] @ (self.make[members] > 0) * per_year
            worth = self.fit.worth[number] / per_year if self.fit else None
            load = LineLoad(line, running, setting_up, np.zeros(len(running)), self.open[number], worth)
            if self.timing and (not load.missing.any() or self.timing.shortages.keys().isdisjoint(members.tolist())):
                load = LineLoad(line, *self.timing.hours_of(number), self.open[number], worth)
            loads.append(load)
        return loads

    @property
    def is_resized(self) -> bool:
        """Whether timing has changed any quantity of the schedule by period."""
        return self.timing is not None and bool(self.timing.is_resized.any())

    @property
    def is_overloaded(self) -> bool:
        """Whether any line has more work than open time in some period."""
        return any(line.missing.any() for line in self.loads)

    @property
    def has_start_dates(self) -> bool:
        """Whether the periods have dates, and any scheduled item has a lead time."""
        return bool(self.periods.edges) and bool(np.isfinite(self.items.values["lead_time"][self.planned]).any())

    @cached_property
    def needed_on(self) -> Floats:
        """The ordinal of each period's first day; or for a component, the day on which a parent starts, if sooner."""
        firsts = np.array(self.periods.edges[:-1], float) if self.periods.edges else np.nan
        days = np.broadcast_to(firsts, self.make.shape)
        if not (self.bill and self.periods.edges):
            return days
        days, lead, count = days.copy(), np.nan_to_num(lead_days(self.items))[:, None], self.make.shape[1]
        # A parent's lots from this period on take their components in each period or later.
        from_period = np.minimum(np.arange(count) + self.lead_periods[:, None], count) * (np.arange(count) > 0)
        for step in self.bill.steps:
            starts = np.c_[np.where(self.make > 0, days - lead, np.inf), np.full(len(days), np.inf)]
            soonest = np.minimum.accumulate(starts[:, ::-1], axis=1)[:, ::-1]
            np.minimum.at(days, step.components, np.take_along_axis(soonest, from_period, axis=1)[step.parents])
        return np.maximum(days, _EARLIEST_DAY)

    @cached_property
    def start_by(self) -> Numbers:
        """The day on which each lot is needed, less the lead time; or NaN. Timing gives a better start."""
        if not self.has_start_dates:
            return np.broadcast_to(np.nan, self.make.shape)
        lead = lead_days(self.items)
        lead = np.where(self.bill.is_component, np.nan_to_num(lead), lead)[:, None]
        return np.where((self.make > 0) & np.isfinite(lead), np.maximum(self.needed_on - lead, _EARLIEST_DAY), np.nan)

    @cached_property
    def days_late(self) -> Numbers:
        """How many days ago each run had to start, or NaN if it is in time."""
        return np.where(self.start_by < self.items.today, self.items.today - self.start_by, np.nan)
