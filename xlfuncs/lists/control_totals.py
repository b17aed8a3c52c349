"""What a reading comes to, in the few figures by which someone who knows the business sees a wrong column."""

from typing import NamedTuple

import numpy as np

from ..arrays import Floats
from ..cellvalues import shorten
from .apply.item_list import ItemList
from .phrasing import counted

_LARGEST_NAMED, _LONGEST_NAME = 3, 24
# Longer series are summed into months, and then into years, until a chart can show them.
_MOST_BARS = 72


class ControlTotals(NamedTuple):
    """The totals of one reading of a list."""

    items: int
    units_a_year: float
    # Such as: 7 items and 9,000 units in 36 months, Jan 2024 to Dec 2026
    in_words: str
    # A sentence on the largest items, or "".
    largest: str


def control_totals(items: ItemList) -> ControlTotals:
    """The totals over every item, be it planned or not. A replaced item's demand is in its successor's."""
    yearly = np.where(items.successors < 0, np.nan_to_num(items.values["demand_rate"], posinf=0, neginf=0), 0)
    averages = None if "demand_rate" in items.origins else items.averages
    if averages:
        amount = f"{_figure(averages.units)} units in {averages.span}, {averages.dates}"
    else:
        amount = f"{_figure(yearly.sum())} units a year"
    largest = [index for index in np.argsort(-yearly, kind="stable")[:_LARGEST_NAMED].tolist() if yearly[index] > 0]
    named = ", ".join(f"{shorten(items.names[index], _LONGEST_NAME)} {_figure(yearly[index])}" for index in largest)
    of_the_largest = f"Most a year: {named}." if named and (averages or len(items) > 1) else ""
    return ControlTotals(len(items), float(yearly.sum()), f"{counted(len(items))} and {amount}", of_the_largest)


def _figure(units: float) -> str:
    return f"{units:,.0f}" if 100 <= abs(units) < 1e15 else f"{units:.3g}"


class UnitsByPeriod(NamedTuple):
    """All the items' units in each period that was read."""

    labels: list[str]
    history: Floats
    forecast: Floats


def units_by_period(items: ItemList) -> UnitsByPeriod | None:
    """None if the list has no periods, or only one."""
    labels: list[str] = []
    units: list[Floats] = []
    for periods in (items.history, items.forecast):
        if periods is None:
            units.append(np.empty(0))
            continue
        amounts = periods.amounts * (items.successors[periods.items] < 0)
        by_period = np.bincount(periods.periods, amounts, len(periods.labels))
        # A bar of several periods is named by its first.
        bar = periods.month_of_each if len(by_period) > _MOST_BARS else np.arange(len(by_period))
        bar = bar // (bar[-1] // _MOST_BARS + 1)
        labels += [periods.labels[first] for first in np.unique(bar, return_index=True)[1]]
        units.append(np.bincount(np.unique(bar, return_inverse=True)[1], by_period).astype(float))
    past, ahead = units
    if len(labels) < 2:
        return None
    return UnitsByPeriod(labels, np.r_[past, np.zeros(len(ahead))], np.r_[np.zeros(len(past)), ahead])
