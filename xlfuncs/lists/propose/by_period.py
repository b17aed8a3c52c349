"""Demand by period in a table: a column for each period, or a history with a date in each row."""

import re
from collections import Counter
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from ...cellvalues import Cell
from ...model.fields import Numbers
from ..files.sheets import text_of
from ..headers.meaning import meaning_of, period_of
from ..headers.periods import (
    ORDERS,
    DateHeader,
    Readings,
    Stamp,
    counts_back,
    date_header,
    numbered_header,
    period_cell,
    period_header,
    says_other_date,
)
from ..headers.words import words_of
from ..values.records import Cells, paired
from .table import Table

_FINEST_FIRST = ("date", "day", "week", "month", "", "quarter")
_TIME_OF_DAY = re.compile(r"(?<=\d)[T ]\d\d?:\d\d[\d:.]*(?: ?[AP]M)?$")
_LEAST_DATE_AS_NUMBER = 20_000_101
# Headers that are only numbered, such as 1, 2, 3, are a series if there are at least this many.
_FEWEST_NUMBERED = 3
_YEARS = range(1990, 2100)
# Where more than this share of the rows are dated, the undated ones are taken for totals and headings.
_MOSTLY_DATED = 0.75
_NEARLY_ALL = 0.9


@dataclass(frozen=True)
class ByPeriod:
    """Where a table keeps its demand by period. With no `positions`, that is still an open question."""

    # The columns that hold quantities.
    positions: list[int]
    # For a history, the column of dates.
    dates_at: int | None = None
    # A column of years, for dates or headers that have none.
    years_at: int | None = None
    # What the dates' header says of them.
    unit: str = ""
    # Why the quantities are taken from these columns.
    reason: str = "its header is a period"
    # Whether Excel made date cells with the day and the month the wrong way round.
    swaps_day_and_month: bool = False
    # The periods of `positions`, where their headers do not name them.
    names: list[str] | None = None

    def stamps(self, headers: list[str], columns: list[Cells]) -> tuple[list[Readings], Numbers]:
        """The different periods that the table names, and for each quantity the index of its period among those.

        The indexes have a row for each record and a column for each of `positions`. Where all records have the same
        periods there is only one row, which broadcasts.
        """
        years = Cells([None], np.zeros(1, int)) if self.years_at is None else columns[self.years_at]
        if self.dates_at is None:
            headed = _periods_headed(self.names or [headers[position] for position in self.positions])
            stamps = [self._in_year(readings, year) for year in years.values for readings in headed]
            return stamps, years.codes[:, None] * len(headed) + np.arange(len(headed))
        # A date and a year are packed into one number, so that each different pair is read only once.
        dates, year_count = columns[self.dates_at], len(years.values)
        pairs, pair_of_record = np.unique(dates.codes.astype(int) * year_count + years.codes, return_inverse=True)
        read = [self._read(cell) for cell in dates.values]
        stamps = [self._in_year(read[pair // year_count], years.values[pair % year_count]) for pair in pairs.tolist()]
        return stamps, pair_of_record[:, None]

    def _read(self, cell: Cell) -> Readings:
        # The time of day is dropped first, since a million different times fall on a few hundred days.
        readings = period_cell(_TIME_OF_DAY.sub("", text_of(cell)), self.unit)
        if not self.swaps_day_and_month or isinstance(cell, str):
            return readings
        # A date's number is 100 × month + day.
        return {
            order: stamp._replace(number=stamp.number % 100 * 100 + stamp.number // 100)
            for order, stamp in readings.items()
        }

    def _in_year(self, readings: Readings, year: Cell) -> Readings:
        """The readings, with the year from the column of years if they have none. Empty if that is no year."""
        if self.years_at is None or any(stamp.year for stamp in readings.values()):
            return readings
        number = re.search(r"(19|20)\d\d", text_of(year))
        return {order: stamp._replace(year=int(number[0])) for order, stamp in readings.items()} if number else {}


def _periods_headed(headers: list[str]) -> list[Readings]:
    """The period of each header. Those that count back, as "3 months ago" does, are numbered from the oldest."""
    named = [_period_headed(header) for header in headers]
    if not counts_back(headers) or any(
        stamp.year or stamp.unit == "date" for readings in named for stamp in readings.values()
    ):
        return named
    most = max(stamp.number for readings in named for stamp in readings.values())
    return [
        {order: stamp._replace(number=most + 1 - stamp.number) for order, stamp in readings.items()}
        for readings in named
    ]


def _period_headed(header: str) -> Readings:
    if period := period_header(header):
        return period[0]
    if numbered := numbered_header(header):
        meaning = meaning_of(numbered[0])
        unit = period_of(numbered[0]) or (meaning.period if meaning else None) or ""
        return dict.fromkeys(ORDERS, Stamp(unit, None, numbered[1]))
    return period_cell(header, "")


def period_columns(headers: list[str]) -> list[list[int]]:
    """The positions of each series of columns whose headers are periods.

    Quarters beside months only total them, so they are left out.
    """
    periods = {
        position: _PeriodHeader(*period)
        for position, header in enumerate(headers)
        if not header.isdecimal() and (period := period_header(header))
    }
    # A header may have several units: "Jan-25" is a month or a day.
    units = {position: {stamp.unit for stamp in period.readings.values()} for position, period in periods.items()}
    counts = Counter(unit for possible in units.values() for unit in possible)
    if max(counts.values(), default=0) < 2:
        return _numbers_as_periods(headers) or _numbered_series(headers)
    finest = _finest_unit(list(units.values()), counts)
    return _as_series({position: period for position, period in periods.items() if finest in units[position]})


class _PeriodHeader(NamedTuple):
    readings: Readings
    # The rest of the header, such as "forecast".
    words: str


def _as_series(periods: dict[int, _PeriodHeader]) -> list[list[int]]:
    """The positions as series. Actuals and then a forecast are one; the same months under two names are two."""
    different_periods = {tuple(period.readings.items()) for period in periods.values()}
    if len(different_periods) == len(periods):
        return [list(periods)]
    by_words: dict[str, list[int]] = {}
    for position, period in periods.items():
        by_words.setdefault(period.words, []).append(position)
    return list(by_words.values())


def _finest_unit(units: list[set[str]], counts: Counter[str]) -> str:
    """The shortest period that several headers name. Headers that could all be months or days are months."""
    repeated = [unit for unit, count in counts.items() if count > 1]
    are_days = {"date"} in units or counts["month"] < counts["date"]
    return min((unit for unit in repeated if unit != "date" or are_days), key=_FINEST_FIRST.index)


def _numbers_as_periods(headers: list[str]) -> list[list[int]]:
    """A series of bare numbers, rising or falling: 1, 2, 3; or 202501, 202502; or Excel's numbers for dates."""
    positions = [
        position for position, header in enumerate(headers) if header.isdecimal() and len(header) <= len("20260131")
    ]
    counted = [int(headers[position]) for position in positions]
    if len(positions) >= _FEWEST_NUMBERED and list(range(1, len(positions) + 1)) in (counted, counted[::-1]):
        return [positions]
    positions = [position for position in positions if period_header(headers[position])]
    numbers = [int(headers[position]) for position in positions]
    return [positions] if len(positions) >= 2 and sorted(set(numbers)) in (numbers, numbers[::-1]) else []


def _numbered_series(headers: list[str]) -> list[list[int]]:
    """Each series such as "Consumption 01", "Consumption 02", "Consumption 03", in any order."""
    series: dict[str, dict[int, int]] = {}
    for position, header in enumerate(headers):
        if not header.isdecimal() and (numbered := numbered_header(header)):
            words, number = numbered
            series.setdefault(" ".join(words_of(words)), {})[position] = number
    return [
        list(numbers)
        for numbers in series.values()
        if len(numbers) >= _FEWEST_NUMBERED
        and sorted(numbers.values()) in (list(range(len(numbers))), list(range(1, len(numbers) + 1)))
    ]


def across_the_columns(table: Table, positions: list[int]) -> ByPeriod:
    """These columns as periods, with the column that gives each row's year if their headers do not."""
    periods = ByPeriod(positions)
    stamps, _ = periods.stamps(table.plain_headers, [])
    if any(stamp.year for readings in stamps for stamp in readings.values()):
        return periods
    for position, header in enumerate(table.plain_headers):
        if _names_years(header) and _holds_several_years(table.sample[position]):
            return replace(periods, years_at=position)
    return periods


def _holds_several_years(cells: Cells) -> bool:
    years = cells.numbers[~cells.blank]
    return len(set(years.tolist())) > 1 and bool(((years >= _YEARS.start) & (years < _YEARS.stop)).all())


def _names_years(header: str) -> bool:
    rank_and_unit = date_header(header)
    return rank_and_unit is not None and rank_and_unit.unit == "year"


def date_columns(table: Table, free: list[int], chosen: int | None) -> ByPeriod | None:
    """The best of the free columns that are headed as dates, or the `chosen` one. It has no quantities yet."""
    headers = table.plain_headers
    headed = sorted((rank_and_unit, position) for position in free if (rank_and_unit := date_header(headers[position])))
    years = [position for (_, unit), position in headed if unit == "year"]
    if chosen is not None:
        headed = [(date_header(headers[chosen]) or DateHeader(rank=0, unit=""), chosen)]
    candidates = [
        ByPeriod([], position, next((years_at for years_at in years if years_at != position), None), unit)
        for (_, unit), position in headed
    ]
    # An order's date may be on its first line only, but a column that is always filled is the better one.
    shares = [share_of_dates(dated, table) for dated in candidates]
    mostly_dated = [dated for dated, share in zip(candidates, shares, strict=True) if share > 0.5]
    return next(iter(mostly_dated or [dated for dated in candidates if holds_dates(dated, table)] or candidates), None)


def unheaded_dates(table: Table, free: list[int]) -> ByPeriod | None:
    """A column of dates under a header in a language that is not known."""
    # A day of payment is blank until an order is paid, so a column that is always filled is the better one.
    for position in sorted(free, key=lambda position: table.sample[position].blank.mean() > 1 - _NEARLY_ALL):
        dated = ByPeriod([], position)
        if says_other_date(table.headers[position]) or not holds_dates(dated, table):
            continue
        stamps, _ = dated.stamps(table.headers, table.sample)
        # Any five-digit number could be one of Excel's dates, so plain numbers count only in the form 20260131.
        numbers = table.sample[position].numbers
        if (
            all(stamp.year for readings in stamps for stamp in readings.values())
            and not (numbers < _LEAST_DATE_AS_NUMBER).any()
        ):
            return dated
    return None


def share_of_dates(dated: ByPeriod, table: Table) -> float:
    """The share of the sampled rows that have a date or a period."""
    stamps, stamp_of_record = dated.stamps(table.headers, table.sample)
    return float(np.array(list(map(bool, stamps)))[stamp_of_record].mean())


def holds_dates(dated: ByPeriod, table: Table) -> bool:
    """Whether most of the cells that are filled in are dates or periods."""
    assert dated.dates_at is not None
    return 2 * share_of_dates(dated, table) > (~table.sample[dated.dates_at].blank).mean()


def holds_days(table: Table, position: int) -> bool:
    """Whether most of a column's filled cells name a day, a week or a month of some year.

    Excel's numbers for dates count only under a header that says so, since 46000 may as well be a quantity.
    """
    cells = table.sample[position]
    is_day = cells.each(lambda cell: any(stamp.year for stamp in period_cell(text_of(cell), "").values()))
    if "date" not in words_of(table.headers[position]):
        is_day &= ~(cells.numbers < _LEAST_DATE_AS_NUMBER)
    return bool(2 * is_day.sum() > (~cells.blank).sum())


def share_of_further_dates(names: Cells, dated: ByPeriod, columns: list[Cells]) -> float:
    """The share of the rows that give an item at a date other than its first: near 1 in a history, and 0 in a list.

    A blank name or date is the one above it.
    """
    assert dated.dates_at is not None
    dates = columns[dated.dates_at]
    dates = dates.filled_down(dates.blank).codes
    if dated.years_at is not None:
        dates = paired(dates, columns[dated.years_at].codes)
    is_dated = ~columns[dated.dates_at].blank
    items = names.filled_down(names.blank).codes
    rows = is_dated if is_dated.sum() > _MOSTLY_DATED * len(items) else slice(None)
    different_pairs = int(paired(items[rows], dates[rows]).max(initial=-1)) + 1
    return (different_pairs - len(np.unique(items[rows]))) / len(items)
