"""The demand that a schedule is to meet: the user's forecast, with ours for the items and periods that it lacks."""

import math
from dataclasses import replace
from datetime import date

import numpy as np

from ...arrays import Floats
from ...lists.apply.demand import DemandByPeriod
from ...lists.apply.item_list import ItemList
from ...lists.apply.measures import is_measured
from ...lists.files.sheets import ListError
from ...lists.phrasing import counted
from ...messages import Message, reading
from ..outlook import Outlook
from ..periods_ahead import periods_after, place_of


def demand_ahead(items: ItemList, outlook: Outlook) -> tuple[DemandByPeriod, list[Message]]:
    """The periods to schedule: those of the user's forecast, or else a year from today. --ahead gives their count."""
    users, past = outlook.forecast, outlook.past
    if users is None:
        assert past is not None
        first = int(outlook.now)
        periods = _empty_periods(past, first, _count_asked(items, past) or round(past.per_year), outlook.today)
        text = (
            f"The schedule is of our forecast from the history, for {counted(len(periods.labels), periods.unit)} from "
            f"{periods.labels[0]}."
        )
        return _filled(items, outlook, periods, first), [reading("own_forecast", text)]
    messages = []
    if past and outlook.ours and items.options.starts_today and users.edges and users.edges[0] > outlook.today:
        users, message = _from_today(users, past, outlook)
        messages.append(message)
    asked = _count_asked(items, users)
    if asked and asked < len(users.labels):
        users = users.part(0, asked)
    elif asked > len(users.labels):
        if past is None:
            how = items.options.how_to_give("ahead")
            raise ListError(
                f"{how} is {items.options.ahead:,.0f}, but the list has {counted(len(users.labels), users.unit)} "
                "ahead, and no history to forecast the rest from. Give fewer, or join past demand."
            )
        more = periods_after(users, 0, asked - len(users.labels), outlook.today)
        users = replace(users, labels=[*users.labels, *more.labels], edges=[*users.edges, *more.edges[1:]])
    if past is None or not (users.starts.any() or (users.ends < len(users.labels)).any()):
        return users, []
    return _filled(items, outlook, users, round(place_of(users.edges[0], past))), messages


def _count_asked(items: ItemList, like: DemandByPeriod) -> int:
    """How many such periods --ahead asks for, or 0. With --bucket it counts weeks or months."""
    asked, bucket = int(items.options.ahead or 0), items.options.bucket
    if not asked or bucket in (None, like.unit) or like.unit not in ("day", "week") or not like.edges:
        return asked
    length = like.edges[1] - like.edges[0]
    first = max(items.today - (items.today - like.edges[0]) % length, like.edges[0])
    # A week belongs to the month that its middle is in.
    middle = date.fromordinal(first + length // 2)
    if bucket == "week":
        return 7 * asked - middle.weekday()
    year, month = divmod(12 * middle.year + middle.month - 1 + asked, 12)
    return math.ceil((date(year, month + 1, 1) - middle).days / length)


def _from_today(users: DemandByPeriod, past: DemandByPeriod, outlook: Outlook) -> tuple[DemandByPeriod, Message]:
    """A forecast that begins later, with the periods until then. In those the demand of items that sell is unknown."""
    assert outlook.ours
    count = round(place_of(users.edges[0], past)) - int(outlook.now)
    labels, _, edges = periods_after(past, int(outlook.now), count, outlook.today)
    longer = replace(
        users,
        labels=[*labels, *users.labels],
        edges=[*edges[:-1], *users.edges],
        periods=users.periods + count,
        starts=outlook.ours.is_forecast * count,
        ends=users.ends + count,
    )
    text = f"The list's forecast begins in {users.labels[0]}. Until then, ours from the history is scheduled."
    return longer, reading("own_forecast", text)


def _empty_periods(past: DemandByPeriod, first: int, count: int, today: int) -> DemandByPeriod:
    """Periods after the history, in which no item's demand is known."""
    labels, _, edges = periods_after(past, first, count, today)
    none, zeros = np.empty(0, int), np.zeros_like(past.starts)
    return DemandByPeriod(labels, past.unit, past.per_year, none, none, np.empty(0), past.listed, zeros, zeros, edges)


def _filled(items: ItemList, outlook: Outlook, periods: DemandByPeriod, first: int) -> DemandByPeriod:
    """The periods with our forecast wherever an item's demand is unknown. They begin at the time `first`."""
    count = len(periods.labels)
    is_known = (np.arange(count) >= periods.starts[:, None]) & (np.arange(count) < periods.ends[:, None])
    is_unknown = ~is_known & ~outlook.has_stopped[:, None]
    ours = np.where(is_unknown, outlook.path(first, count), 0)
    ours = np.where(is_measured(items)[:, None], ours, _in_whole_units(ours))
    # A few orders may have been booked already, and those are owed whatever the forecast.
    table = np.where(is_unknown, np.maximum(periods.table(), ours), periods.table())
    rows, columns = np.nonzero(table)
    starts, ends = np.zeros_like(periods.starts), np.full(len(table), count)
    return replace(periods, items=rows, periods=columns, amounts=table[rows, columns], starts=starts, ends=ends)


def _in_whole_units(demand: Floats) -> Floats:
    """The running total is rounded, so that a slow item's fractions add up to a unit now and then."""
    return np.diff(np.round(np.cumsum(demand, axis=1)), axis=1, prepend=0)
