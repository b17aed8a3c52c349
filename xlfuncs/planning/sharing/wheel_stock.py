"""Starting a wheel from today's stock, and saying which items run out all the same."""

from collections.abc import Iterator
from datetime import date
from typing import NamedTuple

import numpy as np

from ...cellvalues import quote
from ...lists.apply.item_list import ItemList
from ...messages import Message, note, reading, warning
from ...model.fields import Numbers
from ...model.figures import CALENDAR_DAYS
from ...model.wheel.shortages import Shortages
from ...model.wheel.timing import least_short
from ..alone import Lots
from ..ordering.orders import whole_days
from ..ordering.stock_path import Runs, Shortage, StockPath
from ..outlook import Outlook
from .lines import LineWheel

# A shortage below this share of a lot is rounding.
_HAIR = 1e-7
# An item's stock is followed to the end of its forecast, but over no more runs than this.
_MOST_RUNS_WALKED = 2000


class _StockedItem(NamedTuple):
    """An item on a wheel that can run out: its stock is known, and it still sells."""

    position_on_line: int
    index_in_list: int
    runs: Runs


def started_from_stock(outlook: Outlook, line: LineWheel) -> LineWheel:
    """The same wheel, with its first runs timed for the least shortage. Unchanged if no item's stock is known."""
    can_run_out = outlook.can_run_out
    if not can_run_out[line.rows].any():
        return line
    base, multiples, starts = line.wheel
    period = base * CALENDAR_DAYS
    # An item's curve gives the units that it is short for each start of its set-up, counted in the wheel's periods.
    curves, last_safe_starts = [], np.full(len(starts), np.inf)
    for item, index in enumerate(line.rows.tolist()):
        grid, units = np.array([0.0, multiples[item]]), np.zeros(2)
        if can_run_out[index]:
            setup = line.setups[item] * CALENDAR_DAYS
            path = StockPath.of(outlook, index, (multiples.max() + 2) * period + setup)
            grid = np.unique(np.maximum(path.days - setup, 0)) / period
            units = np.interp(grid * period + setup, path.days, path.units_late)
            shortage = path.shortage(0)
            last_safe_starts[item] = (shortage.begins - setup) / period if shortage else grid[-1]
        curves.append((grid, units))
    timing = least_short(multiples, line.lengths / base, starts / base, Shortages(curves, last_safe_starts))
    return line._replace(wheel=line.wheel._replace(starts=timing.starts * base), is_least_short=timing.is_least)


def _stocked_items(outlook: Outlook, line: LineWheel) -> list[_StockedItem]:
    can_run_out = outlook.can_run_out
    return [
        _StockedItem(position, index, _runs_of(line, position))
        for position, index in enumerate(line.rows.tolist())
        if can_run_out[index]
    ]


def units_short(outlook: Outlook, line: LineWheel) -> Numbers:
    """For each item of the line, the units that cannot be served before its first output. NaN with no stock figure."""
    units = np.full(len(line.rows), np.nan)
    for position, index, runs in _stocked_items(outlook, line):
        path = StockPath.of(outlook, index, runs.first)
        units[position] = path.units_late[-1] if path.shortage(_HAIR * runs.lot) else 0
    return units


def of_shortages(items: ItemList, outlook: Outlook, wheels: list[LineWheel]) -> Iterator[Message]:
    """A warning for each item that runs out on its wheel, and what else to say of the wheels that start from stock."""
    for line in (line for line in wheels if line.is_least_short is not None):
        for _, index, runs in _stocked_items(outlook, line):
            if text := _of_running_out(items, outlook, index, runs):
                yield warning("runs_out", text, [index], subject=items.names[index])
            elif not StockPath.of(outlook, index, runs.first + runs.every).shortage(0):
                text = "Its stock lasts until its second run, so the first can be cut or left out."
                yield note("spare_first_run", text, [index])
        text = "It has no stock figure, so the wheel takes it to last until its first run."
        yield warning("no_stock_figure", text, line.rows[~outlook.is_counted[line.rows]])
        if not line.is_least_short:
            text = f"The wheel of line {quote(line.line)} leaves the least shortage found, which is not proved least."
            yield reading("timing_not_proved", text)


def of_low_stock(items: ItemList, outlook: Outlook, lots: Lots, safety_stock: Numbers) -> Iterator[Message]:
    """A warning on the items on a wheel that use some safety stock before their first run, but do not run out."""
    if lots.start is None:
        return
    # With no lead time the Plan has no safety stock, but the list's own still holds.
    safety_stock = np.where(np.isnan(safety_stock), items.values["safety_stock"][lots.rows], safety_stock)
    outputs, low = (lots.start + items.values["setup_time"][lots.rows]) * CALENDAR_DAYS, []
    for position in np.flatnonzero(lots.is_on_a_wheel & outlook.can_run_out[lots.rows] & (safety_stock > 0)):
        lowest = StockPath.of(outlook, lots.rows[position], outputs[position]).stock.min()
        if -_HAIR * lots.lot[position] <= lowest < safety_stock[position] * (1 - _HAIR):
            low.append(lots.rows[position])
    text = "It is below its safety stock before its first run. The wheel's lots do not refill that, so make extra once."
    yield warning("below_safety_stock", text, low)


def _runs_of(line: LineWheel, position: int) -> Runs:
    cycle = line.wheel.multiples[position] * line.wheel.base
    years = (line.outputs[position], line.lengths[position] - line.setups[position], cycle)
    first, length, every = (float(time * CALENDAR_DAYS) for time in years)
    return Runs(first, length, every, line.lots[position])


def _of_running_out(items: ItemList, outlook: Outlook, index: int, runs: Runs) -> str:
    """When and by how much the item is short, and what to do; or "" if it never is."""
    hair, has_forecast = _HAIR * runs.lot, bool(outlook.by_day.has_forecast[index])
    waiting = StockPath.of(outlook, index, runs.first)
    before = waiting.shortage(hair)
    # Steady demand repeats, so the eve of the second run shows the worst of all later ones.
    until = runs.first + runs.every
    if has_forecast:
        until = min(max(until, outlook.by_day.days[-1]), runs.first + _MOST_RUNS_WALKED * runs.every)
    path = StockPath.of(outlook, index, until, runs)
    later = path.shortage(hair, since=runs.first + runs.length if before else 0)
    sentences = []
    if before:
        sentences.append(
            f"It runs out on {_day(items, before.begins)}, and is {_units(waiting.units_late[-1])} short over "
            f"{_days(before.days)} before its first run gives output on {_day(items, runs.first)}."
        )
    if later and has_forecast:
        sentences.append(_of_the_forecast(items, later, until, is_again=bool(before)))
    elif later:
        sentences.append(
            f"The lots only keep up with demand, so it is short again before each later run until "
            f"{_units(later.deepest)} are made up once: make them in overtime or idle time, or buy them in."
        )
    elif before:
        sentences.append("Later runs are in time. Bring an order forward, or agree a later delivery.")
    orders = outlook.receipts
    unsure = orders.quantities[(orders.items == index) & ~(orders.due >= items.today)].sum()
    if sentences and unsure:
        sentences.append(f"That leaves out {_units(unsure)} on order, overdue or with no date. Give a due date.")
    return " ".join(sentences)


def _of_the_forecast(items: ItemList, later: Shortage, until: float, is_again: bool) -> str:
    way = items.options.how_to_schedule
    return (
        f"By the forecast it runs out{' again' if is_again else ''} on {_day(items, later.begins)}, and is up to "
        f"{_units(later.deepest)} short, over {_days(later.days)} in all by {_day(items, until)}. Make that much more "
        f"beforehand, or for lots that follow the forecast, {way}."
    )


def _day(items: ItemList, days: float) -> str:
    ordinal = items.today + int(whole_days(days))
    return date.fromordinal(ordinal).isoformat() if ordinal <= date.max.toordinal() else f"day {days:,.0f}"


def _days(days: float) -> str:
    return f"{days:,.1f} days" if days >= 0.05 or days == 0 else f"{days:.1g} days"


def _units(units: Numbers) -> str:
    return f"{units:,.0f} units" if units >= 20 else f"{units:.3g} units"
