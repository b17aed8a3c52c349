"""From a lot to a quantity that can be ordered: whole units or whole packs, within the item's limits."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ...lists.apply.item_list import ItemList
from ...lists.apply.measures import measured_by_fractions, measured_by_unit
from ...messages import Message, note, warning
from ...model.breaks.prices import Limits, cheapest_lot
from ...model.fields import Mask, Numbers
from ...model.lot.lots import pack_counts
from ...remedies import Remedy
from ..alone import Lots
from ..bills.as_listed import as_listed

# Rounding that moves a lot by more than this share makes the lot's costs a poor guide.
_NOTABLE_ROUNDING = 0.05
_HAIR = 1e-9


class _Rounding(NamedTuple):
    """How each lot became an order quantity."""

    # The lot in whole units or packs.
    whole: Numbers
    # The items that are ordered in their lot all the same.
    keeps_lot: Mask
    # The items that are taken to be measured, not counted, because their quantities have fractions.
    by_fractions: Mask
    # The items with no whole number within their limits.
    has_no_room: Mask
    # The items whose lot was moved by a budget, a wheel or a joint order.
    is_moved: Mask


def order_quantities(items: ItemList, lots: Lots) -> tuple[Numbers, list[Message]]:
    """The quantity to order of each item of `lots`, and what to say where that is far from the lot.

    It is the cheapest whole number of units or packs within the limits. An item that is measured, such as in kg, and
    has no pack size keeps its lot.
    """
    by_fractions = measured_by_fractions(as_listed(items))[lots.rows]
    is_measured = measured_by_unit(items)[lots.rows] | by_fractions
    has_pack = np.isfinite(lots.limits.pack)
    limits = lots.limits._replace(pack=np.where(has_pack, lots.limits.pack, 1))
    whole = cheapest_lot(lots.costing, lots.prices, limits)
    has_no_room = np.isnan(whole)
    is_moved: Mask = np.zeros(len(whole), bool)
    if items.options.shared:
        is_moved = ~np.isclose(lots.lot, cheapest_lot(lots.costing, lots.prices, lots.limits), rtol=1e-7)
        whole = np.where(is_moved, _next_to_the_lot(items, lots, limits), whole)
    whole = np.where(has_no_room, pack_counts(*limits)[0] * limits.pack, whole)
    keeps_lot = (is_measured & ~has_pack) | (has_pack & (not items.options.together))
    rounding = _Rounding(whole, keeps_lot, by_fractions, has_no_room, is_moved)
    return np.where(keeps_lot, lots.lot, whole), list(_of_rounding(items, lots, rounding))


def _of_rounding(items: ItemList, lots: Lots, rounding: _Rounding) -> Iterator[Message]:
    whole, keeps_lot, by_fractions, has_no_room, is_moved = rounding
    has_pack = np.isfinite(lots.limits.pack)
    is_far = np.abs(whole - lots.lot) > _NOTABLE_ROUNDING * lots.lot
    is_rounded_far = is_far & ~keeps_lot & ~has_pack & ~has_no_room
    # A wheel or a joint order does not apply a pack size.
    is_an_average = is_moved & bool(items.options.together)
    far = f"order_quantity is in whole units, and over {_NOTABLE_ROUNDING:.0%} from the lot, which the costs are for."
    whole_units = Remedy("set", "pack_size", "1", when="To cost the whole units")
    yield note("rounded_far", far, lots.rows[is_rounded_far & ~is_an_average], whole_units)
    yield note("rounded_far", far, lots.rows[is_rounded_far & is_an_average])
    text = "No whole number is within its limits, so order_quantity is the next one above."
    yield warning("no_whole_quantity", text, lots.rows[has_no_room & ~keeps_lot])
    yield warning(
        "not_rounded",
        "It has no unit and its quantities have fractions, so order_quantity is not rounded.",
        lots.rows[is_far & keeps_lot & by_fractions],
        whole_units._replace(when="If it is counted in pieces"),
    )


def _cost_of(lots: Lots, quantities: Numbers) -> Numbers:
    """What each item costs a year if it is ordered in these quantities."""
    return lots.prices.costing_of(lots.costing, quantities).cost(quantities)


def _next_to_the_lot(items: ItemList, lots: Lots, limits: Limits) -> Numbers:
    """The whole quantity just below or above a shared plan's lot: the one that keeps to its budget or minimum order."""
    packs, counts = lots.lot / limits.pack, pack_counts(*limits)
    below = limits.pack * np.clip(np.floor(packs + _HAIR), *counts)
    above = limits.pack * np.clip(np.ceil(packs - _HAIR), *counts)
    if items.options.together:
        goes_up = _cost_of(lots, above) < _cost_of(lots, below)
        # A wheel's runs are timed for its lots, so the nearer number keeps closest to it.
        goes_up = np.where(lots.is_on_a_wheel, above - lots.lot < lots.lot - below, goes_up)
        for members in items.groups("supplier", lots.rows).values():
            goes_up[members] |= (items.values["min_order_value"][lots.rows[members]] > 0).any()
        return np.where(goes_up, above, below)
    alpha = lots.costing.x.alpha
    loses_break = lots.prices.band(below / alpha) < lots.prices.band(lots.lot / alpha)
    return np.where(loses_break & ~lots.prices.incremental, above, below)
