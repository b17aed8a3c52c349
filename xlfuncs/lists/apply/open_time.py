"""Reads a table of lines by periods into the time that each line is open, in hours or per cent, for a schedule."""

import re
from typing import NamedTuple

import numpy as np

from ...cellvalues import Cell, is_blank, quote
from ...messages import routine, warning
from ...model.fields import Mask, Numbers
from ...options import Options
from ...remedies import Remedy
from ..files.sheets import Percent, Row, text_of
from ..headers import open_time as words
from ..headers.periods import date_header, period_cell
from ..phrasing import listed
from ..propose.open_time import OpenTimeTable
from ..questions import Question
from ..values.parsing import decimal_votes, parse
from ..values.timeline import Timeline, likeliest, timelines
from ..values.units import times_a_year
from .draft import Draft
from .item_list import OpenTime

# A number and then a word, as in "80 h".
_WITH_A_WORD = re.compile(r"(.*\d)\s*([^\W\d]+)\.?")
# Under a heading of per cent, figures that are all this small are fractions.
_LARGEST_FRACTION = 2
# A larger figure is no open time in any unit.
_LARGEST_FIGURE = 1e6
# The most days that a period of each unit can have.
_MOST_DAYS = {"date": 1, "day": 1, "week": 7, "month": 31, "quarter": 92}


class _Entry(NamedTuple):
    """A cell of figures that is not blank, and the number of its line."""

    line: int
    row: Row
    position: int


class _Figures(NamedTuple):
    """Each entry's open time: in hours where `in_hours` is true, and elsewhere as a share of its period."""

    values: Numbers
    in_hours: Mask
    # How the unit is known, in words.
    reason: str


def read_open_time(draft: Draft, tables: list[OpenTimeTable]) -> list[Question]:
    """Sets `draft.open_time`, and returns a question for each table that cannot be read.

    Only a schedule uses open time, so any other plan says so and asks nothing.
    """
    questions = []
    for table in tables:
        if not draft.options.for_schedule:
            text = f"{table.name} holds the lines' open time by period, which only a schedule uses."
            draft.say(routine("open_time_not_used", text))
        elif draft.options.open_time == "none":
            draft.assume("Sheet not read", table.name, "")
        elif entries := _entries(draft, table):
            try:
                draft.open_time.append(_open_time(draft, table, entries))
            except Question as question:
                questions.append(question)
    return questions


def unit_of(table: OpenTimeTable, options: Options) -> tuple[str, str]:
    """The table's unit and the reason for it, for `inspect`. The unit is "hours", "percent", or "" if not read."""
    if options.open_time == "none":
        return "", "a setting leaves it out"
    entries = [
        _Entry(0, row, position)
        for row in table.rows
        for position in table.figures_at
        if not is_blank(row.at(position))
    ]
    try:
        _, in_hours, reason = _figures(table, entries, options)
    except Question as question:
        return "", str(question)
    return "hours" if in_hours.any() else "percent", reason


def _plain(name: str) -> str:
    return " ".join(name.casefold().split())


def _entries(draft: Draft, table: OpenTimeTable) -> list[_Entry]:
    """The filled cells for the lines that the list's items are made on. Adds a warning about any other line."""
    lines = draft.labels.get("line", [])
    numbers = {_plain(name): number for number, name in enumerate(lines)}
    rows = [(text_of(row.at(table.lines_at)), row) for row in table.rows]
    if unknown := list(dict.fromkeys(name for name, _ in rows if _plain(name) not in numbers)):
        known = f"The list has {listed(lines)}." if lines else "The list needs a line and a production rate."
        text = f"No item is made on {listed(unknown, 'or')}, so that open time is not used. {known}"
        draft.say(warning("unknown_line", text))
    return [
        _Entry(numbers[_plain(name)], row, position)
        for name, row in rows
        for position in table.figures_at
        if _plain(name) in numbers and not is_blank(row.at(position))
    ]


def _open_time(draft: Draft, table: OpenTimeTable, entries: list[_Entry]) -> OpenTime:
    """The table as an OpenTime. Adds a row to the assumptions that says how it was read."""
    timeline, periods = _periods(table, entries, draft.options)
    figures, in_hours, reason = _figures(table, entries, draft.options)
    if in_hours.any():
        _require_hours_of_a_period(table, timeline)
        _require_hours_that_exist(table, entries, np.where(in_hours, figures, 0), timeline, draft.options)
        figures = np.where(in_hours, figures / times_a_year("hour", table.name, draft.options), figures)
    years, shares = np.full((2, len(draft.labels["line"]), len(timeline.labels)), np.nan)
    for entry, period, figure, is_hours in zip(entries, periods, figures, in_hours, strict=True):
        if not np.isnan([years[entry.line, period], shares[entry.line, period]]).all():
            raise Question(
                f"{table.place(entry.row, entry.position)} gives line {quote(draft.labels['line'][entry.line])} a "
                f"second open time for {timeline.labels[period]}. Keep one."
            )
        if is_hours:
            years[entry.line, period] = figure
        else:
            shares[entry.line, period] = figure
    described = f"{timeline.describe()}, in {'hours' if in_hours.any() else 'per cent'} ({reason})"
    draft.assume("Open time", table.name, described)
    return OpenTime(table.name, described, timeline, years, shares)


def _periods(table: OpenTimeTable, entries: list[_Entry], options: Options) -> tuple[Timeline, list[int]]:
    """The table's timeline, and the period in it of each entry."""
    unit, stamps = "", list(table.figures_at.values())
    if table.dates_at is not None:
        _, unit = date_header(text_of(table.header_row.at(table.dates_at))) or (0, "")
        stamps = [period_cell(text_of(entry.row.at(table.dates_at)), unit) for entry in entries]
        for entry, stamp in zip(entries, stamps, strict=True):
            if not stamp:
                place, cell = table.place(entry.row, table.dates_at), entry.row.at(table.dates_at)
                raise Question(f"{place} is {quote(cell)}, which is not a period. Write it as 2027-01 or 2027-01-31.")
    by_order = timelines(stamps, unit, in_order=table.dates_at is None)
    if not by_order:
        raise Question(f"The periods of {table.name} are not all written in one way. Write them all as 2027-01.")
    timeline = by_order.get(options.dates or "") or likeliest(by_order)
    if timeline is None:
        raise Question(
            f"The dates of {table.name} could have the day or the month first. Say which, with "
            f"{options.how_to_give('dates', 'ORDER')}.",
            Remedy("dates", "", "ORDER"),
        )
    if table.dates_at is not None:
        return timeline, timeline.positions
    period_at = dict(zip(table.figures_at, timeline.positions, strict=True))
    return timeline, [period_at[entry.position] for entry in entries]


def _require_hours_of_a_period(table: OpenTimeTable, timeline: Timeline) -> None:
    """Raises a Question if the hours are for another period than the table's, as "Hours per day" under months is."""
    table_period = {"date": "day", "": "period"}.get(timeline.unit, timeline.unit)
    for place, text in table.captions.items():
        if (period := words.period_of_a_rate(text)) and period != table_period and words.units_named(text):
            raise Question(
                f"{table.name} has hours by the {period}, as {place} says. Give the hours of each whole "
                f"{table_period}, or per cent."
            )


def _require_hours_that_exist(
    table: OpenTimeTable, entries: list[_Entry], hours: Numbers, timeline: Timeline, options: Options
) -> None:
    """Raises a Question if a period has more hours than the clock allows, since the figures may be units.

    A line of several machines can confirm its hours with the open_time setting.
    """
    if not options.open_time and hours.max() > 24 * _MOST_DAYS.get(timeline.unit, np.inf):
        largest = entries[int(hours.argmax())]
        place = table.place(largest.row, largest.position)
        raise _which_unit(f"{place} is {hours.max():,g}, which is more hours than its period has.", options)


def _figures(table: OpenTimeTable, entries: list[_Entry], options: Options) -> _Figures:
    """The entries' open times. Raises a Question if a cell cannot be read, or if their unit is not clear."""
    numbers, in_hours = _numbers(table, entries, options)
    if not options.open_time and table.says(words.NOT_OPEN) and not table.says(words.OPEN):
        raise _which_unit(f"{table.name} may hold the time that the lines are shut or busy, and not open.", options)
    figures = np.array(numbers, float)
    is_percent = np.array([isinstance(number, Percent) for number in numbers], bool)
    # A bare figure shows no unit of its own. A 0 needs none.
    is_bare = ~in_hours & ~is_percent & (figures > 0)
    if not is_bare.any():
        return _Figures(figures, in_hours, "its cells show it")
    unit, reason = _unit_of_bare(table, figures[is_bare], options)
    if unit == "hours":
        return _Figures(figures, in_hours | is_bare, reason)
    fully_open = 1 if figures[is_bare].max() <= _LARGEST_FRACTION else 100
    return _Figures(np.where(is_bare, figures / fully_open, figures), in_hours, reason)


def _numbers(table: OpenTimeTable, entries: list[_Entry], options: Options) -> tuple[list[float], Mask]:
    """Each entry's number, and a mask of those whose cell says that it is in hours."""
    cells = [_without_its_unit(entry.row.at(entry.position)) for entry in entries]
    votes = decimal_votes(parse(cell) for cell, _ in cells if isinstance(cell, str))
    decimal = options.decimal or (next(iter(votes)) if len(votes) == 1 else None)
    numbers = [_number(table, entry, cell, decimal) for entry, (cell, _) in zip(entries, cells, strict=True)]
    return numbers, np.array([is_hours for _, is_hours in cells], bool)


def _unit_of_bare(table: OpenTimeTable, figures: Numbers, options: Options) -> tuple[str, str]:
    """The unit of figures that show none, and the reason for it. Raises a Question if nothing tells."""
    if options.open_time:
        return options.open_time, "a setting says so"
    if table.stated_unit:
        return table.stated_unit
    if not table.says(words.OTHER_UNITS):
        if figures.max() <= 1:
            return "percent", "no figure is above 1, which is 100%"
        if np.median(figures) > 100 and not (figures == 100).any():
            return "hours", "most figures are above 100"
    raise _which_unit(f"{table.name} has lines by periods, but does not say if {figures[0]:g} is hours or %.", options)


def _which_unit(doubt: str, options: Options) -> Question:
    return Question(
        f"{doubt} If it is their open time, give {options.how_to_give('open_time', 'hours')} (or percent). To leave "
        "it out, give none.",
        Remedy("open_time", "", "CHOICE"),
    )


def _without_its_unit(cell: Cell) -> tuple[Cell, bool]:
    """The cell without a word for hours, and whether it had one: "80 h" gives "80" and True. "Closed" gives 0."""
    if not isinstance(cell, str):
        return cell, False
    cell_words = words.words_in(cell)
    if cell_words and words.CLOSED_CELLS.issuperset(cell_words):
        return 0.0, False
    match = _WITH_A_WORD.fullmatch(cell.strip()[:50])
    if match and words.units_named(match[2]) == {"hours"}:
        return match[1], True
    return cell.strip(), False


def _number(table: OpenTimeTable, entry: _Entry, cell: Cell, decimal: str | None) -> float:
    parsed = parse(cell) if isinstance(cell, str) else None
    number = parsed.under(decimal) if parsed and not parsed.currency else cell
    if isinstance(number, float) and 0 <= number <= _LARGEST_FIGURE:
        return number
    raise Question(
        f"{table.place(entry.row, entry.position)} is {quote(entry.row.at(entry.position))}, which cannot be read as "
        "an open time. Give hours or per cent, 0 for closed, or a blank for fully open."
    )
