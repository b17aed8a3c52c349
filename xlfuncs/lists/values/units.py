"""The factor that turns a header's unit of time into years."""

import re
from typing import NamedTuple

from ...model.figures import CALENDAR_DAYS
from ...options import Options
from ...remedies import Remedy
from ..headers.fields import LIST_FIELDS, Time, target_of
from ..headers.meaning import CLEAR, Meaning, is_scale, period_of
from ..questions import Question

_IN_A_YEAR = {"year": 1.0, "quarter": 4.0, "month": 12.0, "week": 52.0, "date": float(CALENDAR_DAYS)}
_ON_THE_CALENDAR = {"day": CALENDAR_DAYS, "hour": 24 * CALENDAR_DAYS, "minute": 24 * 60 * CALENDAR_DAYS}
_LETTERS = {"h": "hour", "min": "minute", "d": "day", "w": "week", "m": "month", "q": "quarter", "y": "year"}


class Conversion(NamedTuple):
    """The factor that brings a figure to yearly terms, that step in words, and the period it was in."""

    factor: float = 1.0
    wording: str = ""
    # The period is None if neither the header nor a setting names one.
    period: str | None = None


def stated_period(name: str, options: Options) -> str | None:
    """What --per says of this field, under either of its names."""
    return next((period for field, period in options.per.items() if target_of(field) == target_of(name)), None)


def times_a_year(period: str, subject: str, options: Options) -> float:
    """How many of this period make a year. Raises a Question for days or hours if no setting says."""
    if period in _IN_A_YEAR:
        return _IN_A_YEAR[period]
    counted = "day" if period == "day" else "hour"
    if count := options.days_per_year if period == "day" else options.hours_per_year:
        return count * (60 if period == "minute" else 1)
    setting = f"{counted}s_per_year"
    raise Question(
        f"{subject} is by the {period}. Say how many {counted}s make a year, with {options.how_to_give(setting, 'N')}.",
        Remedy(setting, "", "NUMBER"),
    )


def working_times_a_year(period: str, subject: str, options: Options) -> float:
    """As `times_a_year`, except that days are the calendar's unless a setting gives the working days.

    Either way, a daily demand times a number of days is the demand over those days.
    """
    return CALENDAR_DAYS if period == "day" and not options.days_per_year else times_a_year(period, subject, options)


def split_period(text: str) -> tuple[str, str] | None:
    """A number and its period, from "14 days", or from "2W" as Business Central writes it."""
    match = re.fullmatch(r"\s*<?\+?(\d[\d.,]*)\s*([^\W\d_]+)\.?>?\s*", text)
    period = match and (_LETTERS.get(match[2].lower()) or period_of(match[2]))
    return (match[1], period) if match and period else None


def conversion(meaning: Meaning, header: str, subject: str, options: Options, implied: str | None = None) -> Conversion:
    """How to bring a column or a setting to yearly terms. Raises a Question if its unit is not known.

    `subject` names the header and its place in that question. `implied` is the period to use if nothing names one.
    """
    declared = LIST_FIELDS[meaning.field]
    stated = stated_period(meaning.field, options) if declared.time else None
    _require_known_units(meaning, header, subject, options, stated)
    period = stated or meaning.period or implied
    if not period and _needs_a_unit(meaning, header):
        raise Question(
            f"{subject} has no unit. Add (days), (weeks), (months) or (years) to the header, or give "
            f"{options.how_to_time(meaning.field)}; or use none, with {options.how_to_choose(meaning.field, '')}.",
            Remedy("per", meaning.field, "PERIOD"),
        )
    if not declared.time or not period:
        return Conversion()
    return _to_years(declared.time, period, subject, options)


def _needs_a_unit(meaning: Meaning, header: str) -> bool:
    """Whether it is unsafe to take this time as years: a product's life is in years, but a shelf life may be days."""
    is_chosen_by_user = meaning.rank < CLEAR
    is_shelf_life = meaning.field == "max_cycle" and "cycle" not in header.lower() and not is_chosen_by_user
    return is_shelf_life or LIST_FIELDS[meaning.field].time is Time.WORK


def _to_years(time: Time, period: str, subject: str, options: Options) -> Conversion:
    """The conversion from this period: a rate is multiplied, a deviation by the root, and a length of time divided."""
    if time is Time.RATE:
        times = times_a_year(period, subject, options)
        return Conversion(times, f"{_with_article(period)} × {times:g} to a year" if times != 1 else "", period)
    if time is Time.AGE:
        # Stock ages on every day of the calendar, whatever the working days.
        count = _ON_THE_CALENDAR.get(period) or _IN_A_YEAR[period]
    else:
        count = working_times_a_year(period, subject, options)
    if time is Time.DEVIATION:
        return Conversion(count**0.5, f"{_with_article(period)} × √{count:g} to a year" if count != 1 else "", period)
    return Conversion(1 / count, f"{period}s ÷ {count:g} to years" if count != 1 else "", period)


def _require_known_units(meaning: Meaning, header: str, subject: str, options: Options, stated: str | None) -> None:
    """Raises a Question if the header has a unit that is refused or unknown, unless --per (`stated`) settles it."""
    name, declared = meaning.field, LIST_FIELDS[meaning.field]
    may_be_period = bool(declared.time) and not is_scale(meaning.refused or "")
    if stated and may_be_period:
        return
    can_do_without = not LIST_FIELDS[target_of(name)].required
    or_none = f"; or use none, with {options.how_to_choose(name, '')}" if can_do_without else ""
    if meaning.refused:
        answers = [Remedy("per", name, "PERIOD")] if may_be_period else []
        or_period = f"; or, if it is one of those, say which with {options.how_to_time(name)}" if may_be_period else ""
        raise Question(
            f'{subject} is in a unit that cannot be converted ("{meaning.refused}"). Give {name} in plain units and '
            f"money, by the year, quarter, month, week, day or hour{or_period}{or_none}.",
            *answers,
        )
    if meaning.unknown:
        or_period = f"If it is a period, say which with {options.how_to_time(name)}. " if may_be_period else ""
        raise Question(
            f'{subject} has a unit that is not known ("{meaning.unknown}"). {or_period}If the figures need no '
            f"conversion, confirm with {options.how_to_choose(name, header)}{or_none}.",
            Remedy("per", name, "PERIOD") if may_be_period else Remedy("column", name, "HEADER"),
        )


def _with_article(period: str) -> str:
    return "an hour" if period == "hour" else f"a {period}"
