"""Periods laid end to end: how long each is, and how many there are from the first to the last."""

import calendar
import math
from collections.abc import Callable, Sequence
from datetime import date
from itertools import pairwise
from typing import NamedTuple

from ..headers.periods import ORDERS, Readings, Stamp

_IN_A_YEAR = {"year": 1, "quarter": 4, "month": 12, "week": 52}
# Periods that are numbered past these run on, and do not start again each year.
_MOST_IN_A_YEAR = {"quarter": 4, "month": 12, "week": 53}
_FIRST_YEAR, _WORKING_DAYS = 1900, 5
# A timeline is regular if at least one period in this many has a date or a header.
_MOST_PERIODS_TO_A_STAMP = 3
_MONTH_NAMES = ["Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec"]


class Timeline(NamedTuple):
    """A run of consecutive periods, and the period in which each of a list's dates or headers falls."""

    # "date" for days of the calendar, "day" for numbered ones, and "" where nothing tells the length.
    unit: str
    labels: list[str]
    # The period of each stamp, counted from 0.
    positions: list[int]
    # The ordinal of each period's first day, and then of the day after the last. Empty if the periods have no year.
    edges: Sequence[int] = ()

    @property
    def is_regular(self) -> bool:
        """Whether the periods are whole ones, not single dates, and a third or more of them are in the list."""
        return self.unit != "date" and len(self.labels) <= _MOST_PERIODS_TO_A_STAMP * len(set(self.positions))

    def describe(self, unit: str = "") -> str:
        """The span in words: the number of periods, then the first and the last."""
        count, name = len(self.labels), unit or {"date": "day", "": "period"}.get(self.unit, self.unit)
        plural = "" if count == 1 else "s"
        return f"{count:,} {name}{plural}, {self.labels[0]} to {self.labels[-1]}"


def timelines(stamps: Sequence[Readings], unit: str, in_order: bool) -> dict[str, Timeline]:
    """A timeline for each order under which every stamp can be read. `unit` is what their header says, if anything.

    With `in_order`, as along a row of headers, a period without a year that does not follow on starts a new year.
    """
    by_order: dict[str, Timeline] = {}
    for order in ("ymd",) if are_months_with_years(stamps, unit) else ORDERS:
        read = [each[order] for each in stamps if order in each]
        if len(read) == len(stamps) and len({(stamp.unit, stamp.year is None) for stamp in read}) == 1:
            by_order[order] = _of_dates(read, unit, in_order) if read[0].unit == "date" else _of_periods(read, in_order)
    return by_order


def are_months_with_years(stamps: Sequence[Readings], unit: str) -> bool:
    """Whether the 25 of "Jan-25" is a year in all these stamps. It is, unless the numbers jump about as days would."""
    read = [each.get("ymd") for each in stamps]
    if not all(stamp and stamp.unit == "month" and stamp.year for stamp in read):
        return False
    years, months = {stamp.year or 0 for stamp in read if stamp}, {stamp.number for stamp in read if stamp}
    return unit == "month" or max(years) - min(years) < len(years) <= len(months)


def likeliest(by_order: dict[str, Timeline]) -> Timeline | None:
    """The timeline under the likeliest order of day, month and year, or None if equally likely orders disagree."""
    # 25/03/24 is far more often a day first than a year first.
    regular = [timeline for timeline in by_order.values() if timeline.is_regular]
    candidates = regular or [
        timeline
        for order, timeline in by_order.items()
        if order != "ymd" or timeline.unit != "date" or len(by_order) == 1
    ]
    return candidates[0] if len({(timeline.unit, *timeline.positions) for timeline in candidates}) == 1 else None


def may_be_days(by_order: dict[str, Timeline], stated_unit: str) -> bool:
    """Whether dates that mark months under one order are as likely to be a few days under the other.

    Months are commonly dated by their first day. Such dates count as days only if they are then all working days.
    """
    units = {order: timeline.unit for order, timeline in by_order.items() if order != "ymd"}
    if sorted(units.values()) != ["date", "month"] or stated_unit == "month":
        return False
    timeline = next(by_order[order] for order, unit in units.items() if unit == "date")
    if not timeline.edges or len(timeline.labels) > _IN_A_YEAR["month"]:
        return False
    days = [date.fromordinal(timeline.edges[position]) for position in timeline.positions]
    return days[0].month > 1 or all(day.day > 1 and day.isoweekday() <= _WORKING_DAYS for day in days)


def _of_periods(stamps: list[Stamp], in_order: bool) -> Timeline:
    """The timeline of numbered periods that all have one unit, such as "Q1 2025" or "Week 12"."""
    unit, numbers = stamps[0].unit, [stamp.number for stamp in stamps]
    in_a_year = max(_IN_A_YEAR.get(unit, 0), max(numbers))
    if unit == "year" and min(numbers) >= _FIRST_YEAR and max(numbers) < date.max.year:
        return _timeline(unit, numbers, str, lambda year: _first_of_month(12 * year))
    if stamps[0].year is None:
        return _of_periods_with_no_year(unit, numbers, in_a_year, in_order)
    if unit == "week":
        return _of_iso_weeks(stamps)
    counts = [(stamp.year or 0) * in_a_year + stamp.number - 1 for stamp in stamps]
    return _timeline(
        unit,
        counts,
        lambda count: _label(unit, count // in_a_year, count % in_a_year + 1),
        (lambda count: _first_of_month(count * 12 // in_a_year)) if unit in ("month", "quarter") else None,
    )


def _of_periods_with_no_year(unit: str, numbers: list[int], in_a_year: int, in_order: bool) -> Timeline:
    """The timeline of periods such as "Nov" or "W12". They start again each year, unless numbered past its end."""
    if unit not in _MOST_IN_A_YEAR or in_a_year > _MOST_IN_A_YEAR[unit]:
        return _timeline(unit, numbers, lambda count: _label(unit, None, count))
    counts = _unwrapped(numbers, in_a_year, in_order)
    return _timeline(unit, counts, lambda count: _label(unit, None, (count - 1) % in_a_year + 1))


def _of_iso_weeks(stamps: list[Stamp]) -> Timeline:
    """The timeline of weeks that have a year. They are counted from the calendar's first day, which is a Monday."""

    def monday(week: int) -> int:
        return 7 * week + 1

    def label(week: int) -> str:
        iso = date.fromordinal(monday(week)).isocalendar()
        return _label("week", iso.year, iso.week)

    weeks = [date.fromisocalendar(stamp.year or 0, 1, 1).toordinal() // 7 + stamp.number - 1 for stamp in stamps]
    return _timeline("week", weeks, label, monday)


def _first_of_month(months_since_year_0: int) -> int:
    year, month = divmod(months_since_year_0, 12)
    return date(year, month + 1, 1).toordinal()


def _unwrapped(numbers: list[int], in_a_year: int, in_order: bool) -> list[int]:
    """Periods with no year, counted on past the year's end: months 11, 12, 1 become 11, 12, 13."""
    if in_order:
        steps_back = sum(later < earlier for earlier, later in pairwise(numbers))
        steps = len(numbers) - 1
        backwards = steps > 1 and steps_back > steps / 2
        counts = numbers[:1]
        for earlier, later in pairwise(numbers):
            step = (earlier - later if backwards else later - earlier) % in_a_year or in_a_year
            counts.append(counts[-1] + (-step if backwards else step))
        return counts
    # November, December and January are three months: the year turns unless the longest gap lies across its end.
    distinct = sorted(set(numbers))
    gap, first = max([(later - earlier, later) for earlier, later in pairwise(distinct)], default=(0, 0))
    turns = gap > max(distinct[0] + in_a_year - distinct[-1], in_a_year // 3)
    return [number + in_a_year if turns and number < first else number for number in numbers]


def _of_dates(stamps: list[Stamp], unit: str, in_order: bool) -> Timeline:
    """The timeline of dates, in the longest period that they mark: years, quarters, months, weeks or days."""
    has_year = stamps[0].year is not None
    days = _days(stamps, in_order)
    if has_year and (months_meant := _months_typed_as_days(days)):
        return _of_periods(months_meant, in_order)
    longer_unit = _month_or_longer(days, unit)
    if longer_unit:
        return _of_months_or_longer(days, longer_unit, has_year, in_order)
    return _of_weeks_or_days(days, unit, has_year)


def _days(stamps: list[Stamp], in_order: bool) -> list[date]:
    """The stamps as dates. Those with no year are put in 2001, or in 2000 if one is 29 February."""
    # A date's number is 100 × its month + its day.
    if stamps[0].year is not None:
        return [date(stamp.year or 0, *divmod(stamp.number, 100)) for stamp in stamps]
    has_leap_day = any(stamp.number == 229 for stamp in stamps)
    year, days_in_year = (2000, 366) if has_leap_day else (2001, 365)
    ordinals = [date(year, *divmod(stamp.number, 100)).toordinal() for stamp in stamps]
    return [date.fromordinal(ordinal) for ordinal in _unwrapped(ordinals, days_in_year, in_order)]


def _month_or_longer(days: list[date], stated_unit: str) -> str | None:
    """The month, quarter or year, if that is stated, or if the dates fall on the same day of their months."""
    if stated_unit in ("month", "quarter", "year"):
        return stated_unit
    distinct = len(set(days))
    if stated_unit == "week" or distinct < 2 or not _fall_on_one_day_of_the_month(days):
        return None
    months_apart = _step([12 * day.year + day.month for day in days])
    if not months_apart:
        return None
    # Two dates may be three or twelve months apart by chance.
    return {3: "quarter", 12: "year"}.get(months_apart, "month") if distinct > 2 else "month"


def _fall_on_one_day_of_the_month(days: list[date]) -> bool:
    """Whether the dates are all month ends, or all the 1st, or are three or more that share some other day."""
    if all(day.day == calendar.monthrange(day.year, day.month)[1] for day in days):
        return True
    return len({day.day for day in days}) == 1 and (days[0].day == 1 or len(set(days)) > 2)


def _of_months_or_longer(days: list[date], unit: str, has_year: bool, in_order: bool) -> Timeline:
    if unit == "year":
        return _of_periods([Stamp(unit, None, day.year) for day in days], in_order)
    months_in_one = 12 // _IN_A_YEAR[unit]
    timeline = _of_periods([Stamp(unit, day.year, (day.month - 1) // months_in_one + 1) for day in days], in_order)
    if has_year:
        return timeline
    return timeline._replace(labels=[label.split()[0] for label in timeline.labels], edges=())


def _of_weeks_or_days(days: list[date], unit: str, has_year: bool) -> Timeline:
    ordinals = [day.toordinal() for day in days]

    def shown(ordinal: int) -> str:
        day = date.fromordinal(ordinal)
        return day.isoformat() if has_year else f"{day.day} {_MONTH_NAMES[day.month - 1]}"

    if unit == "week" or (_step(ordinals) == 7 and len(set(days)) > 2):
        first = min(ordinals)
        weeks = [(each - first) // 7 for each in ordinals]
        timeline = _timeline("week", weeks, lambda week: shown(first + 7 * week), lambda week: first + 7 * week)
    else:
        timeline = _timeline("date", ordinals, shown, int)
    return timeline if has_year else timeline._replace(edges=())


def _months_typed_as_days(days: list[date]) -> list[Stamp]:
    """The months that were meant, if Excel has turned them into days; otherwise an empty list.

    Excel takes Dec-25 and Jan-26 for 25 December and 26 January of this year. The sign of it is that, read as months,
    four or more of them follow one another.
    """
    months = sorted({12 * day.day + day.month for day in days})
    follow_on = len(months) > 3 and months[-1] - months[0] == len(months) - 1
    if follow_on and len({day.year for day in days}) == 1 and len({day.day for day in days}) > 1:
        return [Stamp("month", 2000 + day.day, day.month) for day in days]
    return []


def _step(counts: list[int]) -> int:
    """The longest step on which all the counts fall: 3 for 1, 4 and 10."""
    return math.gcd(*(count - counts[0] for count in counts))


def _timeline(
    unit: str, counts: list[int], label: Callable[[int], str], first_day: Callable[[int], int] | None = None
) -> Timeline:
    """The timeline from the least of these period counts to the greatest. The two functions take such a count."""
    first, last = min(counts), max(counts)
    labels = [label(count) for count in range(first, last + 1)]
    edges = [first_day(count) for count in range(first, last + 2)] if first_day else []
    return Timeline(unit, labels, [each - first for each in counts], edges)


def _label(unit: str, year: int | None, number: int) -> str:
    if unit == "year":
        return str(number)
    marks = {"quarter": "Q", "week": "W", "month": "Month ", "day": "Day ", "": "Period "}
    name = _MONTH_NAMES[number - 1] if unit == "month" and 1 <= number <= 12 else f"{marks[unit]}{number}"
    return f"{name} {year}" if year else name
