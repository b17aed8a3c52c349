"""Which rule gives each item its safety stock, and the reorder points that follow.

| the item has                              | its safety stock comes from      |
| a target, a history and no demand_sd      | the list's own forecast errors   |
| a target, and a deviation of either kind  | the normal formula               |
| neither, but a safety_stock of its own    | that                             |
"""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ...arrays import Bools, Floats, Indexes
from ...lists.apply.demand import DemandByPeriod
from ...lists.apply.item_list import ItemList
from ...lists.apply.replan import years_to_stand
from ...model.service import cases, normal
from ...model.service.history import Times
from ...model.service.spreads import periods_to_stand
from ..alone import Lots
from ..own_forecast import OwnForecast
from .by_forecast import ByForecast, Path


class Targets(NamedTuple):
    """Each item's service targets, not finite where it has none. Every one that is given is met."""

    service_level: Floats
    fill_rate: Floats
    safety_factor: Floats

    @classmethod
    def of(cls, items: ItemList, rows: Indexes) -> "Targets":
        """The targets that the list gives for the items with these indexes."""
        return cls(*(items.values[name][rows] for name in cls._fields))

    @property
    def any(self) -> Bools:
        """The items that have a target."""
        return np.isfinite(self.service_level) | np.isfinite(self.fill_rate) | np.isfinite(self.safety_factor)


class Points(NamedTuple):
    """Each item's reorder point to load in its two parts, and which of the three rules set it."""

    # What it holds for the demand over the lead time and the review period, with any season. NaN with no lead time.
    lead_demand: Floats
    # What it adds to that: NaN where no rule applies, and below 0 where the lot meets a fill rate.
    margin: Floats
    by_history: Bools
    by_formula: Bools
    by_own_stock: Bools

    @property
    def reorder_point(self) -> Floats:
        """The demand over the lead time plus the margin. NaN with no lead time."""
        return self.lead_demand + np.nan_to_num(self.margin)


def demand_deviation(items: ItemList, periods: DemandByPeriod) -> Floats:
    """Every item's standard deviation of a year's demand: its demand_sd, or else that of these periods, or NaN."""
    given = items.values["demand_sd"]
    return np.where(np.isnan(given) & periods.listed, periods.deviation, given)


@dataclass(frozen=True)
class SafetyRules:
    """Works out reorder points for the items of `lots`. Errors are measured once, when a target first needs them."""

    items: ItemList
    lots: Lots
    ours: OwnForecast | None
    # The demand ahead of any items of the list, and the time from which a point that is loaded must stand.
    path: Path
    start: float
    # For the other two rules: a year's demand, its deviation or NaN, and the demand over the lead time and review.
    rate: Floats
    deviation: Floats
    lead_demand: Floats

    def value(self, name: str) -> Floats:
        """A field of these items."""
        return self.items.values[name][self.lots.rows]

    @cached_property
    def cover(self) -> Floats:
        """The years that the reorder point must last."""
        return self.value("lead_time") + self.value("review_period")

    @cached_property
    def has_history(self) -> Bools:
        """The items whose safety stock, for any target, would come from the history."""
        if self.ours is None or self.items.options.safety == "normal":
            return np.zeros(len(self.rate), bool)
        return self.ours.is_forecast[self.lots.rows] & np.isfinite(self.cover) & np.isnan(self.value("demand_sd"))

    @cached_property
    def fitted(self) -> ByForecast:
        """The forecast and its errors, for the items of `has_history`. There must be some."""
        assert self.ours is not None
        rows, per_year = self.lots.rows[self.has_history], self.ours.past.per_year
        # Rounded, so that 7 days are 7 periods and not a hair more.
        names = ("lead_time", "lead_time_sd", "review_period")
        times = Times(*(np.round(self.items.values[name][rows] * per_year, 9) for name in names))
        years = years_to_stand(self.items.options)
        return ByForecast(
            model=self.ours.model.some(self.ours.places(rows)),
            times=times,
            path=self.path,
            rows=rows,
            start=self.start,
            horizon=periods_to_stand(per_year) if years is None else years * per_year,
            counts_orders_under_way=years is None,
        )

    def points(self, targets: Targets, with_seasons: bool = True) -> Points:
        """Each item's reorder point to load for these targets, and the rule that gave it.

        Whoever needs only the margins can save the time that the seasons take.
        """
        is_timed, by_history = ~np.isnan(self.cover), targets.any & self.has_history
        varies = ~np.isnan(self.deviation) | (self.value("lead_time_sd") > 0)
        by_formula = is_timed & targets.any & varies & ~by_history
        by_own_stock = is_timed & np.isfinite(self.value("safety_stock")) & ~by_history & ~by_formula
        lead_demand, margin = self.lead_demand, np.where(by_own_stock, self.value("safety_stock"), np.nan)
        if by_formula.any():
            margin[by_formula] = self.by_normal_formula(targets, self.deviation)[by_formula]
        if by_history.any():
            point, above = map(self.of_every_item, self.fitted.to_load(self.of_the_fitted(targets), with_seasons))
            lead_demand, margin = np.where(by_history, point - above, lead_demand), np.where(by_history, above, margin)
        return Points(lead_demand, margin, by_history, by_formula, by_own_stock)

    def follows_the_forecast(self, points: Points) -> Bools:
        """The items whose points come from the history, and whose forecast has a season or a trend that matters."""
        follows = points.by_history.copy()
        if follows.any():
            follows[self.has_history] &= ~self.fitted.is_flat
        return follows

    def by_normal_formula(self, targets: Targets, deviation: Floats) -> Floats:
        """The safety stock for normal demand with this deviation a year."""
        sd, lead_time_sd = np.nan_to_num(deviation), self.value("lead_time_sd")
        inputs, (level, fill, factor) = self.lots.as_paid._replace(D=self.rate), targets
        for_service = normal.safety_stock(inputs, sd, self.cover, level, fill, self.lots.lot, lead_time_sd)
        spread = normal.spread(self.rate, sd, self.cover, lead_time_sd)
        return np.maximum(for_service, np.where(np.isfinite(factor), factor, 0) * spread)

    def of_the_fitted(self, targets: Targets) -> cases.Targets:
        """The targets and lots of the items of `has_history`, as the model takes them."""
        from scipy.special import ndtr

        level, fill, factor = (np.where(np.isfinite(target), target, np.nan)[self.has_history] for target in targets)
        # A safety factor stands for the service level that it would give if demand were normal.
        return cases.Targets(np.fmax(level, ndtr(factor)), fill, self.lots.lot[self.has_history])

    def of_every_item(self, of_the_fitted: Floats) -> Floats:
        """A figure of the items of `has_history`, with NaN for the other items of `lots`."""
        figure = np.full(len(self.rate), np.nan)
        figure[self.has_history] = of_the_fitted
        return figure
