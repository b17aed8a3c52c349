"""The lead time beyond its own column: what past orders show, and the safety and handling times beside it."""

from typing import NamedTuple

import numpy as np

from ...arrays import Floats, Indexes, indexes
from ...messages import reading, warning
from ...model.figures import CALENDAR_DAYS
from ...remedies import Remedy
from ..files.sheets import text_of
from ..headers.fields import ORDER_DATE, RECEIPT_DATE
from ..phrasing import counted
from ..propose.join import matches
from ..propose.proposal import TableProposal
from .days import days_by_order
from .draft import Draft

# With fewer deliveries than this, an item takes its supplier's.
_FEWEST_DELIVERIES = 3
# Deliveries take much longer than the list says if they take this share more, and this many days more.
_MUCH_LONGER, _FEWEST_DAYS_LONGER = 0.25, 3
# A delivery that took this many times as long as the usual one, and this many days more, has a mistyped date.
_TIMES_IN_A_SLIP, _DAYS_IN_A_SLIP = 5, 180


class Observed(NamedTuple):
    """By item or supplier: its deliveries' mean and standard deviation in days, or NaN, and how many there were."""

    mean: Floats
    deviation: Floats
    orders: Indexes


def take_from_deliveries(draft: Draft, tables: list[TableProposal], suppliers: list[str]) -> None:
    """Fills the blanks of lead_time and lead_time_sd. `suppliers` has each item's, or ""."""
    deliveries = [(table, days) for table in tables if np.isfinite(days := _days_taken(draft, table)).any()]
    if not deliveries:
        return
    seen = _observed(draft, deliveries, suppliers)
    stated = draft.values["lead_time"] * CALENDAR_DAYS
    for name, days in (("lead_time", seen.mean), ("lead_time_sd", seen.deviation)):
        rows = np.isfinite(days) & ~draft.given[name]
        draft.values[name] = np.where(rows, days / CALENDAR_DAYS, draft.values[name])
        draft.given[name] = draft.given[name] | rows
    count = sum(int(np.isfinite(days).sum()) for _, days in deliveries)
    of_items = counted(int((np.isfinite(seen.mean) & np.isnan(stated)).sum()))
    what = "Lead times' deviations are" if of_items == counted(0) else f"The lead time of {of_items} is"
    draft.say(reading("deliveries", f"{what} from {counted(count, 'past order')} in {deliveries[0][0].table.name}."))
    _warn_of_slow_deliveries(draft, seen, stated + np.nan_to_num(draft.values["added_lead_time"]) * CALENDAR_DAYS)


def _warn_of_slow_deliveries(draft: Draft, seen: Observed, allowed: Floats) -> None:
    # Two standard errors keep one late delivery among a few from raising the warning.
    at_least = seen.mean - 2 * seen.deviation / np.sqrt(seen.orders)
    is_longer = seen.mean > np.maximum(allowed * (1 + _MUCH_LONGER), allowed + _FEWEST_DAYS_LONGER)
    for index in indexes(is_longer & (at_least > allowed)):
        text = (
            f"Deliveries take {seen.mean[index]:.0f} days, but its lead time of {allowed[index]:.0f} is used, so "
            "orders will come late."
        )
        remedy = Remedy("column", "lead_time", "", when="To plan by the deliveries")
        draft.say(warning("deliveries_take_longer", text, [index], remedy))


def _days_taken(draft: Draft, table: TableProposal) -> Floats:
    """By record, the days from the order to its receipt. NaN if it has not come, or its dates cannot be right."""
    positions = [column.position for role in (ORDER_DATE, RECEIPT_DATE) if (column := table.column(role))]
    by_order = days_by_order([table.cells(position) for position in positions], draft.options)
    readings = sorted((received - ordered for ordered, received in by_order), key=lambda days: (days < 0).sum())
    days, labels = readings[0], " and ".join(map(table.table.header_label, positions))
    rivals = [other for other in readings if (other < 0).sum() == (days < 0).sum()]
    if not all(np.array_equal(days, other, equal_nan=True) for other in rivals):
        text = f"{labels} could have the day or the month first (mdy), so they give no lead times."
        draft.say(warning("ambiguous_deliveries", text, remedy=Remedy("dates", "", "dmy", "If the day is first")))
        return np.full(len(days), np.nan)
    return np.where(days >= 0, days, np.nan)


def _observed(draft: Draft, deliveries: list[tuple[TableProposal, Floats]], suppliers: list[str]) -> Observed:
    """For each item: its own deliveries, or its supplier's if those are too few."""
    days = np.concatenate([days for _, days in deliveries])
    codes = [code for table, _ in deliveries for code in _texts(table, next(iter(table.names_at), None))]
    sellers = [name.casefold() for table, _ in deliveries for name in _texts(table, _supplier_at(table))]
    items = [name.split(" / ")[0] for name in draft.names] if draft.options.by else draft.names
    own = _by_name(items, codes, days)
    # An item with no supplier in the list has that of its last order.
    last_seller = dict(zip(codes, sellers, strict=True))
    of_items = [name.casefold() or last_seller.get(item, "") for item, name in zip(items, suppliers, strict=True)]
    shared = _by_name(of_items, sellers, days)
    is_own = (own.orders >= _FEWEST_DELIVERIES) | (shared.orders <= own.orders)
    return Observed._make(
        np.where(is_own, of_item, of_supplier) for of_item, of_supplier in zip(own, shared, strict=True)
    )


def _supplier_at(table: TableProposal) -> int | None:
    column = table.column("supplier")
    return column.position if column else None


def _texts(table: TableProposal, position: int | None) -> list[str]:
    return [""] * len(table.records) if position is None else list(table.cells(position).each(text_of, object))


def _by_name(wanted: list[str], names: list[str], days: Floats) -> Observed:
    """For each of the wanted names, the deliveries that have it."""
    days_by_name: dict[str, list[float]] = {}
    for name, taken in zip(names, days.tolist(), strict=True):
        if name and np.isfinite(taken):
            days_by_name.setdefault(name, []).append(taken)
    samples = [_without_slips(np.array(taken)) for taken in days_by_name.values()]
    figures = [(each.mean(), each.std(ddof=1) if len(each) > 1 else np.nan, len(each)) for each in samples]
    table = np.tile([np.nan, np.nan, 0], (len(wanted), 1))
    for position, group in matches(wanted, list(days_by_name)).items():
        table[position] = figures[group]
    return Observed(table[:, 0], table[:, 1], table[:, 2].astype(int))


def _without_slips(days: Floats) -> Floats:
    usual = np.median(days)
    return days[days <= max(_TIMES_IN_A_SLIP * usual, usual + _DAYS_IN_A_SLIP)]


def add_further_times(draft: Draft) -> None:
    """Adds the safety and handling times to the lead time, and says so."""
    added = np.where(draft.given["lead_time"], np.nan_to_num(draft.values["added_lead_time"]), 0)
    if not added.any():
        return
    draft.values["lead_time"] = draft.values["lead_time"] + added
    headers = [
        source.table.header_label(column.position)
        for source in draft.sources
        for column in source.proposal.columns
        if column.target == "added_lead_time"
    ]
    draft.say(reading("added_lead_time", f"The lead time includes {' and '.join(headers) or 'added_lead_time'}."))
