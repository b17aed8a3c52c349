"""The periods that follow a list's own: their dates, their names, and where today falls among them."""

from datetime import date
from typing import NamedTuple

import numpy as np

from ..lists.apply.demand import DemandByPeriod
from ..lists.headers.periods import Stamp, period_cell
from ..lists.values.timeline import timelines
from ..model.figures import CALENDAR_DAYS

_MONTHS_IN = {"month": 1, "quarter": 3, "year": 12}
_DAYS_IN = {"day": 1, "week": 7}
# No periods are laid out past this, which leaves room before the calendar's end.
_LAST_DAY = date(8800, 1, 1).toordinal()


class PeriodsAhead(NamedTuple):
    """Some consecutive periods."""

    # As a reader likes them, such as "Jan 2027".
    labels: list[str]
    # As headers that the list reader takes without a doubt, such as "2027-01".
    headers: list[str]
    # The ordinal of each one's first day, and then of the day after the last.
    edges: list[int]


def place_of(day: int, before: DemandByPeriod) -> float:
    """How many periods after the end of `before` a day falls. Periods with no year are taken to end on that day."""
    if not _has_dates(before, day):
        return float(_months_until(day, before))
    if before.unit in _DAYS_IN:
        return (day - before.edges[-1]) / _DAYS_IN[before.unit]
    whole = (_month_of(day) - _month_of(before.edges[-1])) // _MONTHS_IN[before.unit]
    first, after = _edges(before, whole, 1)
    return whole + (day - first) / (after - first)


def periods_after(before: DemandByPeriod, skipped: int, count: int, today: int) -> PeriodsAhead:
    """`count` periods that begin `skipped` periods after the end of `before`."""
    if not _has_dates(before, today):
        places = skipped - place_of(today, before) + np.arange(count + 1)
        names = [f"Forecast {skipped + number + 1}" for number in range(count)]
        return PeriodsAhead(
            names, names, (today + np.round(places * CALENDAR_DAYS / before.per_year)).astype(int).tolist()
        )
    edges = _edges(before, skipped, count)
    days = [date.fromordinal(edge) for edge in edges[:-1]]
    if before.unit in _MONTHS_IN:
        return PeriodsAhead(*_names_of_months(days, before.unit), edges)
    if before.unit == "week" and "W" in before.labels[-1]:
        weeks = [day.isocalendar() for day in days]
        labels = timelines([{"ymd": Stamp("week", each.year, each.week)} for each in weeks], "week", False)[
            "ymd"
        ].labels
        return PeriodsAhead(labels, [f"{each.year}-W{each.week:02}" for each in weeks], edges)
    names = [day.isoformat() for day in days]
    return PeriodsAhead(names, names, edges)


def _has_dates(before: DemandByPeriod, today: int) -> bool:
    is_of_the_calendar = before.unit in _MONTHS_IN or before.unit in _DAYS_IN
    return bool(before.edges) and is_of_the_calendar and max(today, before.edges[-1]) < _LAST_DAY


def _months_until(day: int, before: DemandByPeriod) -> int:
    """For months that are named with no year, how many lie between the last and this day's. Otherwise 0."""
    named = next(iter(period_cell(before.labels[-1], "").values()), None)
    if before.unit != "month" or not named or named.unit != "month" or not before.labels[-1].isalpha():
        return 0
    return (date.fromordinal(day).month - named.number - 1) % 12


def _month_of(ordinal: int) -> int:
    day = date.fromordinal(ordinal)
    return 12 * day.year + day.month - 1


def _edges(before: DemandByPeriod, skipped: int, count: int) -> list[int]:
    steps = range(skipped, skipped + count + 1)
    if before.unit in _DAYS_IN:
        return [before.edges[-1] + step * _DAYS_IN[before.unit] for step in steps]
    months = (_month_of(before.edges[-1]) + step * _MONTHS_IN[before.unit] for step in steps)
    return [date(month // 12, month % 12 + 1, 1).toordinal() for month in months]


def _names_of_months(days: list[date], unit: str) -> tuple[list[str], list[str]]:
    if unit == "year":
        return [str(day.year) for day in days], [str(day.year) for day in days]
    stamps = [Stamp(unit, day.year, (day.month - 1) // _MONTHS_IN[unit] + 1) for day in days]
    labels = timelines([{"ymd": stamp} for stamp in stamps], unit, in_order=False)["ymd"].labels
    return labels, [
        f"{each.year}-Q{each.number}" if unit == "quarter" else f"{each.year}-{each.number:02}" for each in stamps
    ]
