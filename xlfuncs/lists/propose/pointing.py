"""What the user points at: the column of a field, the columns of periods and their first date, or rows to count."""

from dataclasses import replace
from datetime import date, timedelta
from typing import NamedTuple

import numpy as np

from ...cellvalues import quote
from ...options import Options
from ...remedies import Remedy
from ..files.sheets import text_of
from ..headers.meaning import Meaning, forced_meaning
from ..headers.periods import period_cell, period_header
from ..questions import Question
from ..values.records import Cells
from ..values.timeline import likeliest, timelines
from ..values.units import stated_period
from .by_period import ByPeriod
from .dates import days_named
from .proposal import BY_A_SETTING, CHOSEN, Column
from .roles import find_named, positions_named
from .table import Table

_ONE_A_ROW = "Rows"
# A header that heads this many columns is that of a series, as "Quantity" is under each month.
_FEWEST_IN_A_SERIES = 3
_MONTHS_IN = {"month": 1, "quarter": 3, "year": 12}
_DAYS_IN = {"day": 1, "week": 7}


class Pointed(NamedTuple):
    """What the settings name in one table."""

    columns: list[Column]
    # The columns of demand by period, the oldest first.
    periods_at: list[int] | None = None


def with_rows_counted(tables: list[Table], options: Options) -> list[Table]:
    """The tables, of which the longest has a column of ones if each row is a unit."""
    if not options.count_rows:
        return tables
    longest = max(tables, key=lambda table: len(table.records))
    ones = Cells([1.0], np.zeros(len(longest.records), np.int32))
    return [table.with_column(_ONE_A_ROW, ones, "one unit each") if table is longest else table for table in tables]


def pointed_at(tables: list[Table], options: Options) -> tuple[list[Pointed], list[Question]]:
    """For each table, what the user has named; and a question for each name that is not found."""
    pointed = [Pointed(_counted_rows(table, options)) for table in tables]
    questions = []
    named = [(name, header) for name, headers in options.column.items() for header in headers if header]
    for name, wanted in [*named, *([("", options.periods)] if options.periods else [])]:
        try:
            for index, (said, table) in enumerate(zip(pointed, tables, strict=True)):
                if series := _series_named(tables, table, name, wanted):
                    pointed[index] = said._replace(periods_at=series)
            if name and not (name == "demand_rate" and any(_repeated(table, wanted) for table in tables)):
                for said, table, positions in zip(pointed, tables, find_named(tables, wanted), strict=True):
                    said.columns.extend(_chosen(table, position, name) for position in positions)
        except Question as question:
            answer = Remedy("column", name, "HEADER") if name else Remedy("periods", value="FIRST:LAST")
            questions.append(Question(str(question), answer))
    return pointed, questions


def _counted_rows(table: Table, options: Options) -> list[Column]:
    if not options.count_rows or table.headers[-1:] != [_ONE_A_ROW] or len(table.headers) - 1 not in table.added:
        return []
    return [Column(len(table.headers) - 1, Meaning("demand_rate", rank=CHOSEN), BY_A_SETTING)]


def _chosen(table: Table, position: int, name: str) -> Column:
    header = table.plain_headers[position] if table.header_record.number else ""
    return Column(position, replace(forced_meaning(name, header), rank=CHOSEN), BY_A_SETTING)


def _repeated(table: Table, header: str) -> list[int]:
    positions = positions_named(table, header, by_letter=False)
    return positions if len(positions) >= _FEWEST_IN_A_SERIES else []


def _series_named(tables: list[Table], table: Table, name: str, wanted: str) -> list[int]:
    """The table's columns of periods that a setting names. `name` is "" for the setting periods."""
    if name not in ("", "demand_rate"):
        return []
    if name or any(_repeated(other, wanted) for other in tables):
        return _repeated(table, wanted)
    first, colon, last = wanted.rpartition(":")
    if not colon or not first.strip() or not last.strip():
        raise Question(f"periods is {quote(wanted)}, but must name the first and the last column, as in C:N.")
    starts = find_named(tables, first.strip())[tables.index(table)]
    if not starts:
        return []
    start, (stop,) = starts[0], find_named([table], last.strip())[0]
    positions = list(range(start, stop + 1) if start <= stop else range(start, stop - 1, -1))
    if words := next((position for position in positions if table.holds_text(position)), None):
        raise Question(f"periods is {quote(wanted)}, but {table.header_label(words)} holds no quantities.")
    return positions


def with_period_names(table: Table, periods: ByPeriod, are_pointed_at: bool, options: Options) -> ByPeriod:
    """The periods, named by --first-period; or, if the user pointed at them, by what stands over them or by number."""
    count = len(periods.positions)
    if are_pointed_at:
        periods = replace(periods, reason=BY_A_SETTING)
    if options.first_period:
        places = range(count) if are_pointed_at else _places_in_time(table, periods)
        if places is not None:
            return replace(periods, names=_names_from_the_first(table, periods, list(places), options), years_at=None)
    if not are_pointed_at or all(period_header(table.plain_headers[position]) for position in periods.positions):
        return periods
    above = _labels_above(table, periods.positions)
    is_dated = all(map(period_header, above)) and len(set(above)) == count
    return replace(
        periods, names=above if is_dated else [f"P{number}" for number in range(1, count + 1)], years_at=None
    )


def _labels_above(table: Table, positions: list[int]) -> list[str]:
    """For each column, the nearest text at or to the left of it in the row over the headers."""
    cells = table.above[-1].cells if table.above else []
    return [next(filter(None, map(text_of, reversed(cells[: position + 1]))), "") for position in positions]


def _places_in_time(table: Table, periods: ByPeriod) -> list[int] | None:
    """How many periods after the oldest each column is. None if the headers or a column give their own years."""
    stamps, _ = replace(periods, years_at=None).stamps(table.plain_headers, [])
    timeline = likeliest(timelines(stamps, "", in_order=True))
    return None if timeline is None or timeline.edges or periods.years_at is not None else timeline.positions


def _names_from_the_first(table: Table, periods: ByPeriod, places: list[int], options: Options) -> list[str]:
    first = date.fromordinal(days_named("first_period", options)[0])
    # "2025-01" is a month, unless a setting or the headers say otherwise.
    named = [period_cell(text, "") for text in (table.plain_headers[periods.positions[0]], options.first_period or "")]
    units = [stamp.unit for readings in named for stamp in list(readings.values())[:1]]
    unit = next(
        (unit for unit in (stated_period("demand_rate", options), *units) if unit in _MONTHS_IN | _DAYS_IN), None
    )
    if unit is None:
        raise Question(
            f"Nothing says how long the periods from {first} on are. Say so with {options.how_to_time('demand_rate')}.",
            Remedy("per", "demand_rate", "PERIOD"),
        )
    if unit in _DAYS_IN:
        return [(first + timedelta(_DAYS_IN[unit] * place)).isoformat() for place in places]
    months = (divmod(12 * first.year + first.month - 1 + _MONTHS_IN[unit] * place, 12) for place in places)
    pattern = {"month": "{0}-{1:02}", "quarter": "Q{2} {0}", "year": "{0}"}[unit]
    return [pattern.format(year, month + 1, month // 3 + 1) for year, month in months]
