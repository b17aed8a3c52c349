"""The time that a report's figures cover, where its title says so: "March 1, 2025 - March 25, 2025"."""

import calendar
import re
from dataclasses import replace
from datetime import date

from ...model.figures import CALENDAR_DAYS
from ...options import Options
from ..files.sheets import text_of
from ..headers.periods import ORDERS, Stamp, period_and_words, says_other_date
from ..phrasing import counted
from ..values.units import stated_period
from .proposal import Column, Span
from .table import Table

_UNTIL = re.compile(r"(?i) ?(?:[-–—~]|\.\.+) ?| (?:to|through|thru|until|bis|au|al?|à|até|hasta|tot|t/m|по|до):? ")
_LONGEST_TITLE = 120
# A title with one of these gives the dates of the prices or of the plan, and not of the demand.
_OF_SOMETHING_ELSE = re.compile(r"(?i)price|valid|contract|preis|gültig|tarif|annual|yearly")


def with_span_in_title(table: Table, columns: list[Column], options: Options) -> list[Column]:
    """The columns, in which a demand that names no period has the title's."""
    titles = (" ".join(filter(None, map(text_of, record.cells))) for record in table.above)
    span = next(filter(None, (_span_in(title, options) for title in titles)), None)
    if span is None or stated_period("demand_rate", options):
        return columns

    def names_no_period(column: Column) -> bool:
        is_yearly_by_name = column.meaning.is_symbol or table.headers[column.position].lower() == "demand_rate"
        return column.target == "demand_rate" and not column.meaning.period and not is_yearly_by_name

    return [replace(column, span=span) if names_no_period(column) else column for column in columns]


def _span_in(title: str, options: Options) -> Span | None:
    """The span from a first day or month to a last, or None if the title has none, or one that reads two ways."""
    if len(title) > _LONGEST_TITLE or _OF_SOMETHING_ELSE.search(title) or says_other_date(title):
        return None
    for word in _UNTIL.finditer(title):
        spans = _spans(title[: word.start()], title[word.end() :], [options.dates] if options.dates else ORDERS)
        whole_months = {span for span in spans if _are_whole_months(*span)}
        if len(likeliest := whole_months or spans) == 1:
            return _as_span(*likeliest.pop())
    return None


def _spans(left: str, right: str, orders: list[str] | tuple[str, ...]) -> set[tuple[date, date]]:
    """The first and the last day, under each order in which both texts can be read. The first may lack its year."""
    starts, ends = period_and_words(left[-60:])[0], period_and_words(right[:60])[0]
    if starts and (day_and_year := re.fullmatch(r"(\d\d?),? (\d{4})", right.strip())):  # "March 1-25, 2025"
        month = next((stamp.number // 100 for stamp in starts.values() if stamp.unit == "date"), 0)
        ends = period_and_words(f"{day_and_year[2]}-{month}-{day_and_year[1]}")[0]
    spans = set()
    for start, end in ((starts[order], ends[order]) for order in orders if order in starts and order in ends):
        if end.year and {start.unit, end.unit} <= {"date", "month"}:
            runs_into_a_new_year = start.unit == end.unit and start.number > end.number
            first = _days_of(start._replace(year=start.year or end.year - runs_into_a_new_year))
            if first and (last := _days_of(end)) and first[0] <= last[1]:
                spans.add((first[0], last[1]))
    return spans


def _days_of(stamp: Stamp) -> tuple[date, date] | None:
    month, day = divmod(stamp.number, 100) if stamp.unit == "date" else (stamp.number, 0)
    try:
        length = calendar.monthrange(stamp.year or 0, month)[1]
        return date(stamp.year or 0, month, day or 1), date(stamp.year or 0, month, day or length)
    except ValueError:
        return None


def _are_whole_months(first: date, last: date) -> bool:
    return first.day == 1 and last.day == calendar.monthrange(last.year, last.month)[1]


def _as_span(first: date, last: date) -> Span:
    if _are_whole_months(first, last):
        months = 12 * (last.year - first.year) + last.month - first.month + 1
        return Span(12 / months, f"{counted(months, 'month')}, {first} to {last}")
    days = (last - first).days + 1
    return Span(CALENDAR_DAYS / days, f"{counted(days, 'day')}, {first} to {last}")
