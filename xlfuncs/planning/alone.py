"""The first stage of a plan: each item's best lot on its own, under its limits and price breaks.

`Lots` is the value that the later stages take. Its `costing.x` has the inputs under the paper's symbols, which
`model/symbols.py` explains.
"""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace

import numpy as np

from ..arrays import Bools, Floats, Indexes, indexes
from ..lists.apply.item_list import ItemList
from ..lists.apply.places import Problem
from ..model import quantities
from ..model.breaks import prices as breaks
from ..model.breaks.prices import Costing, Limits, Prices
from ..model.fields import ITEM, LIMITS, OPTIONS, Mask, Numbers
from ..model.lot.lots import binding_limit
from ..model.quantities import row_at
from ..model.symbols import Symbols
from .bills.as_listed import needs_no_lot

# How the field break_kind holds the word "incremental".
_INCREMENTAL = 1


@dataclass(frozen=True)
class Lots:
    """Some of a list's items as the model takes them, each with a lot."""

    # Their indexes in the list.
    rows: Indexes
    costing: Costing
    prices: Prices
    limits: Limits
    lot: Floats
    # The items that have a bill. Their material is paid for in their components.
    is_made: Bools
    # Years until the first set-up of each item that is on a wheel, and NaN for the others. None with no shared plan.
    start: Floats | None = None

    def some(self, chosen: Numbers) -> "Lots":
        """The items that a mask, or an array of positions, picks from these."""
        return Lots(
            self.rows[chosen],
            self.costing.rows(chosen),
            self.prices.rows(chosen),
            self.limits.rows(chosen),
            self.lot[chosen],
            self.is_made[chosen],
            None if self.start is None else self.start[chosen],
        )

    def in_list_order(self, column: Numbers, list_length: int) -> Numbers:
        """A column of these items as a column of the whole list, with NaN or "" for the other items."""
        whole = np.full(list_length, "", dtype=object) if column.dtype == object else np.full(list_length, np.nan)
        whole[self.rows] = column
        return whole

    @property
    def is_on_a_wheel(self) -> Mask:
        """The items that take turns on a line, in a repeating sequence of runs."""
        return np.zeros(len(self.lot), bool) if self.start is None else np.isfinite(self.start)

    @property
    def as_paid(self) -> Symbols:
        """The inputs at the price that each lot pays."""
        return self.prices.costing_of(self.costing, self.lot).at_lot(self.lot)

    @property
    def cost(self) -> Numbers:
        """Each item's annual cost, at its lot and the price that the lot pays."""
        return self.prices.costing_of(self.costing, self.lot).cost(self.lot)

    @property
    def material_of_components(self) -> Floats:
        """The part of each item's cost that is in its components' too, and so is left out wherever a cost is shown."""
        return np.where(self.is_made, self.as_paid.material, 0) if self.is_made.any() else np.zeros(len(self.lot))

    @property
    def has_breaks(self) -> Mask:
        """The items that have at least one price break."""
        return np.isfinite(self.prices.starts[:, 1:]).any(axis=1)


def lots_alone(items: ItemList, demand_rate: Floats | None = None) -> Lots:
    """The best lot of each item that has no problem, and can have one. `demand_rate` replaces the list's own."""
    values = {**items.values} if demand_rate is None else {**items.values, "demand_rate": demand_rate}
    lot_at_unit_cost = _lots_at_unit_cost(_inputs(values))
    raw_cost_follows_holding = ~items.given["raw_holding_cost"]
    costing = Costing(Symbols.of(values), values["holding_rate"], raw_cost_follows_holding, np.zeros(len(items)))
    prices = Prices.of(values["unit_cost"], *items.breaks, values["break_kind"] == _INCREMENTAL)
    every_item = Lots(np.arange(len(items)), costing, prices, Limits.of(values), lot_at_unit_cost, items.bill.is_parent)
    return _with_price_breaks(every_item.some(items.without_problems & ~items.is_kit & ~np.isnan(lot_at_unit_cost)))


def problems_alone(items: ItemList, lots: Lots) -> Iterator[Problem]:
    """Why each item that was read without a problem is not among these lots."""
    values = _inputs(items.values)
    for index in indexes(items.without_problems & ~items.mask_of(lots.rows) & ~needs_no_lot(items)):
        demand = values["demand_rate"][index]
        if "demand_rate" not in items.origins and demand <= 0:
            cause = f"Its demand over the span comes to {demand:,.6g} a year, so there is no lot to plan."
            yield items.problem(index, "", cause, "Check its periods, or leave the item out.")
        else:
            yield items.problem_of_fault(index, quantities.CHEAPEST_LOT.fault(row_at(values, (index,), (len(items),))))


def _with_price_breaks(lots: Lots) -> Lots:
    """The same items, where each that has price breaks takes its cheapest lot at any of its prices."""
    priced = lots.some(lots.has_breaks)
    cheapest = breaks.cheapest_lot(priced.costing, priced.prices, priced.limits)
    lot = lots.lot.copy()
    lot[lots.has_breaks] = np.where(np.isfinite(cheapest), cheapest, priced.lot)
    return replace(lots, lot=lot)


def binding_limits(items: ItemList, lots: Lots) -> Numbers:
    """For each item, the name of what set its lot, such as "min_lot" or "price_break"; or "" if nothing did."""
    low, high, pack = lots.limits
    is_limited = (low > 0) | np.isfinite(high)
    limited, unlimited_lot = lots.some(is_limited), lots.lot.copy()
    no_limits = Limits(np.zeros(len(limited.lot)), np.full(len(limited.lot), np.inf), limited.limits.pack)
    unlimited_lot[is_limited] = np.nan_to_num(
        breaks.cheapest_lot(limited.costing, limited.prices, no_limits), nan=np.inf
    )
    longest_lasting_lot = (items.values["demand_rate"] * items.values["max_cycle"])[lots.rows]
    names = binding_limit(
        lots.lot, unlimited_lot, items.values["max_lot"][lots.rows], longest_lasting_lot, pack
    ).astype(object)
    # A lot that would drop to a dearer price if it were any smaller.
    smaller = np.where(np.isinf(pack), lots.lot * (1 - 1e-9), lots.lot - pack)
    alpha = lots.costing.x.alpha
    is_at_break = ~lots.prices.incremental & (lots.prices.band(smaller / alpha) < lots.prices.band(lots.lot / alpha))
    names[is_at_break & (smaller >= low) & (lots.lot == unlimited_lot)] = "price_break"
    return names


def _inputs(values: Mapping[str, Floats]) -> dict[str, Floats]:
    return {field.name: values[field.name] for field in (*ITEM, *OPTIONS, *LIMITS)}


def _lots_at_unit_cost(values: dict[str, Floats]) -> Floats:
    """Every item's best lot with no price break, or NaN where there is none."""
    lot = quantities.CHEAPEST_LOT.where_valid(values)
    cycle = lot / values["demand_rate"]
    lot[~np.isfinite(quantities.ANNUAL_COST.where_valid({**values, "cycle": cycle}))] = np.nan
    return lot
