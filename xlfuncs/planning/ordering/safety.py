"""Which rule gives each item its safety stock, and the reorder point that follows.

| the item has                              | its safety stock comes from      |
| a target, a history and no demand_sd      | the list's own forecast errors   |
| a target, and a deviation of either kind  | the normal formula               |
| neither, but a safety_stock of its own    | that                             |
"""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ...lists.apply.demand import DemandByPeriod
from ...lists.apply.item_list import ItemList
from ...model.fields import Mask, Numbers
from ...model.service import history, normal
from ..alone import Lots


class Targets(NamedTuple):
    """Each item's service targets, not finite where it has none. Every one that is given is met."""

    service_level: Numbers
    fill_rate: Numbers
    safety_factor: Numbers

    @classmethod
    def of(cls, items: ItemList, rows: Numbers) -> "Targets":
        """The targets that the list gives for the items with these indexes."""
        return cls(*(items.values[name][rows] for name in cls._fields))

    @property
    def any(self) -> Mask:
        """The items that have a target."""
        return np.isfinite(self.service_level) | np.isfinite(self.fill_rate) | np.isfinite(self.safety_factor)


class Points(NamedTuple):
    """Each item's reorder point in its two parts, and which of the three rules set it."""

    # The demand to expect over the lead time and the review period. NaN with no lead time.
    lead_demand: Numbers
    # What the reorder point adds to that: NaN where no rule applies, and below 0 where the lot meets a fill rate.
    margin: Numbers
    by_history: Mask
    by_formula: Mask
    by_own_stock: Mask

    @property
    def reorder_point(self) -> Numbers:
        """The demand over the lead time plus the margin. NaN with no lead time."""
        return self.lead_demand + np.nan_to_num(self.margin)


def demand_deviation(items: ItemList, periods: DemandByPeriod) -> Numbers:
    """Every item's standard deviation of a year's demand: its demand_sd, or else that of these periods, or NaN."""
    given = items.values["demand_sd"]
    return np.where(np.isnan(given) & periods.listed, periods.deviation, given)


@dataclass(frozen=True)
class SafetyRules:
    """Works out reorder points for the items of `lots`. The history is fitted once, when a target first needs it."""

    items: ItemList
    lots: Lots
    past: DemandByPeriod | None
    # For the normal formula: a year's demand, and its deviation or NaN.
    rate: Numbers
    deviation: Numbers
    # The demand over the lead time and the review period where a forecast or a column states it, and otherwise NaN.
    stated_demand: Numbers

    def value(self, name: str) -> Numbers:
        """A field of these items."""
        return self.items.values[name][self.lots.rows]

    @cached_property
    def cover(self) -> Numbers:
        """The years that the reorder point must last."""
        return self.value("lead_time") + self.value("review_period")

    @cached_property
    def has_history(self) -> Mask:
        """The items whose safety stock, for any target, would come from the history."""
        if self.past is None or self.items.options.safety == "normal":
            return np.zeros(len(self.rate), bool)
        has_sold = self.past.sales.periods[self.lots.rows] > 0
        return has_sold & np.isfinite(self.cover) & np.isnan(self.value("demand_sd"))

    @cached_property
    def fitted(self) -> history.LeadTimeDemand:
        """The demand over the lead time as the history shows it, for the items of `has_history`. There must be some."""
        assert self.past is not None
        rows, per_year = self.lots.rows[self.has_history], self.past.per_year
        # Rounded, so that 7 days are 7 periods and not a hair more.
        lead, lead_sd, review = (
            np.round(self.items.values[name][rows] * per_year, 9)
            for name in ("lead_time", "lead_time_sd", "review_period")
        )
        # A period of net returns is one with no demand to meet.
        demand = np.maximum(self.past.table()[rows], 0)
        return history.fit(demand, self.past.starts[rows], per_year, lead, lead_sd, review)

    def points(self, targets: Targets) -> Points:
        """Each item's reorder point for these targets, and the rule that gave it."""
        is_timed, is_stated = ~np.isnan(self.cover), ~np.isnan(self.stated_demand)
        by_history = targets.any & self.has_history
        varies = ~np.isnan(self.deviation) | (self.value("lead_time_sd") > 0)
        by_formula = is_timed & targets.any & varies & ~by_history
        by_own_stock = is_timed & np.isfinite(self.value("safety_stock")) & ~by_history & ~by_formula
        lead_demand = np.where(is_stated, self.stated_demand, self.rate * self.cover)
        margin = np.where(by_own_stock, self.value("safety_stock"), np.nan)
        if by_formula.any():
            margin[by_formula] = self.by_normal_formula(targets, self.deviation)[by_formula]
        if by_history.any():
            expected, above = self._from_history(targets)
            lead_demand = np.where(by_history & ~is_stated, expected, lead_demand)
            # The history may put the point below the demand that it expects. That cut was worked out for the
            # history's own level of demand, so it is not taken off a demand that a forecast or a column states.
            margin = np.where(by_history, np.where(is_stated, np.maximum(above, 0), above), margin)
        return Points(lead_demand, margin, by_history, by_formula, by_own_stock)

    def by_normal_formula(self, targets: Targets, deviation: Numbers) -> Numbers:
        """The safety stock for normal demand with this deviation a year."""
        sd, lead_time_sd = np.nan_to_num(deviation), self.value("lead_time_sd")
        inputs, (level, fill, factor) = self.lots.as_paid._replace(D=self.rate), targets
        for_service = normal.safety_stock(inputs, sd, self.cover, level, fill, self.lots.lot, lead_time_sd)
        spread = normal.spread(self.rate, sd, self.cover, lead_time_sd)
        return np.maximum(for_service, np.where(np.isfinite(factor), factor, 0) * spread)

    def _from_history(self, targets: Targets) -> tuple[Numbers, Numbers]:
        """The expected demand, and how far the reorder point is above it. NaN for the items with no history."""
        from scipy.special import ndtr

        level, fill, factor = (np.where(np.isfinite(target), target, np.nan)[self.has_history] for target in targets)
        # A safety factor stands for the service level that it would give if demand were normal.
        point = self.fitted.reorder_point(np.fmax(level, ndtr(factor)), fill, self.lots.lot[self.has_history])
        expected, above = np.full((2, len(self.rate)), np.nan)
        expected[self.has_history], above[self.has_history] = self.fitted.expected, point - self.fitted.expected
        return expected, above
