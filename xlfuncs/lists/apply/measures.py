"""Which items are measured, as resin is by the kg, and which are counted."""

import numpy as np

from ...model.fields import Mask, Numbers
from ..headers.meaning import forced_meaning
from ..headers.vocabulary import MEASURED_UNITS
from ..headers.words import word_set, words_of
from .item_list import ItemList
from .places import Places

_MEASURED = word_set(MEASURED_UNITS)
_QUANTITIES = ("on_hand", "on_order", "reserved", "min_lot", "max_lot", "pack_size", "current_lot")


def is_measured(items: ItemList) -> Mask:
    """The items that are measured and not counted, whether their unit or their quantities show it."""
    return measured_by_unit(items) | measured_by_fractions(items)


def measured_by_unit(items: ItemList) -> Mask:
    """The items whose own unit, or else the unit in the demand's header, is a weight, a length or a volume."""
    units = _units(items).tolist()
    is_measure = {unit: not _MEASURED.isdisjoint(words_of(unit)[:1]) for unit in set(units)}
    return np.array([is_measure[unit] for unit in units], bool)


def measured_by_fractions(items: ItemList) -> Mask:
    """The items that have no unit, and a quantity that is not whole."""
    has_fraction = np.zeros(len(items), bool)
    for name in _QUANTITIES:
        has_fraction |= items.given[name] & _has_fraction(items.values[name])
    # A forecast of counted items has fractions too, so it is heard only for an item that has not sold.
    has_sold = items.history.sales.periods > 0 if items.history else np.zeros(len(items), bool)
    for periods, is_heard in ((items.history, True), (items.forecast, ~has_sold)):
        if periods:
            has_fraction |= is_heard & items.mask_of(periods.items[_has_fraction(periods.amounts)])
    # A yearly demand that is scaled up from periods has a fraction of our own making.
    if "demand_rate" in items.origins or items.averages is None:
        has_fraction |= _has_fraction(items.values["demand_rate"])
    return has_fraction & (_units(items) == "")


def _has_fraction(values: Numbers) -> Mask:
    with np.errstate(invalid="ignore"):  # "no limit" is held as infinity
        return np.abs(values - np.round(values)) > 1e-6


def is_in_another_unit(items: Places, measure: str | None) -> bool:
    """Whether a quantity that is headed with this measure, such as "pallet", is not in the demand's unit."""
    demands = measure_of_demand(items)
    if measure in (None, "piece", demands):
        return False
    return bool(demands) or measure not in _MEASURED


def _units(items: ItemList) -> Numbers:
    return np.where(items.units == "", measure_of_demand(items), items.units)


def measure_of_demand(items: Places) -> str:
    """The unit in the demand's header, such as "kg", or ""."""
    origin = items.origins.get("demand_rate")
    headers = [
        source.table.headers[position] for source in items.sources for position in source.proposal.quantities_at[:1]
    ]
    measures = (forced_meaning("demand_rate", header).measure for header in ([origin.header] if origin else headers))
    return next(filter(None, measures), "")
