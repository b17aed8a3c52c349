"""The calendar that all the tables' demand falls in, and the period of each quantity."""

from collections import Counter
from dataclasses import replace
from datetime import date
from typing import NamedTuple

import numpy as np

from ...cellvalues import Cell, quote
from ...model.fields import Mask, Numbers
from ...options import Options
from ...remedies import Remedy
from ..files.sheets import text_of
from ..headers.meaning import Meaning, forced_meaning, is_quantity
from ..headers.periods import ORDERS, Readings, counts_back, period_cell
from ..headers.uses import Use, use_of
from ..questions import Choice, Question
from ..values.timeline import Timeline, likeliest, may_be_days, timelines
from ..values.units import conversion, stated_period, times_a_year
from .by_period import ByPeriod
from .grain import TablePeriods, in_one_length
from .left_over import is_dated_by_due_date
from .proposal import OUTSIDE, UNREADABLE, Calendar, TableProposal

# Up to this share of the dates may be mistyped: in another order than the rest, or years away from them.
_MOST_STRAYS = 0.05
_FEWEST_ROWS_TO_TELL_A_STRAY = 10
_DAYS_IN_A_LEAP_YEAR = 366
# Systems write 1753-01-01, 1900-01-01 or 1970-01-01 for a date that is not set.
_LATEST_STAND_IN = date(1970, 1, 1).toordinal()


class _Stamps(NamedTuple):
    """The different periods that the tables name."""

    readings: list[Readings]
    # How many quantities each has.
    counts: Numbers
    # The first table's columns, and its header that names them.
    periods: ByPeriod
    header_label: str


def with_calendar(tables: list[TableProposal], options: Options) -> tuple[list[TableProposal], Calendar | None]:
    """The same tables, each with its `period_of`, and their calendar. Raises a Question if the dates are in doubt.

    The calendar spans the dates of every row, counted or not. It is None if no table has demand by period.
    """
    dated = [table for table in tables if table.quantities_at]
    if not dated:
        if options.since or options.until:
            raise Question(f"The list has no demand by period, so {_window_flags(options)} cannot be used.")
        return tables, None
    stamps, stamp_of = _stamps_in(dated)
    timeline, positions = _timeline(stamps, len(dated), options)
    timeline, positions = _within_window(timeline, positions, stamps.header_label, options)
    calendar = _calendar(timeline, dated[0], stamps.header_label, options)
    _require_every_header_fits(dated, [positions[stamp_of[table]] for table in dated])
    return [
        _with_periods(table, positions[stamp_of[table]]) if table in stamp_of else table for table in tables
    ], calendar


def _stamps_in(dated: list[TableProposal]) -> tuple[_Stamps, dict[TableProposal, Numbers]]:
    """The periods that the tables name; and for each table, the index among those of each quantity's period."""
    named = [_periods_of(table) for table in dated]
    # Open orders fall due on any day, and say nothing of how the demand is recorded.
    is_mixed_with_orders = len(dated) > 1 and any(map(is_dated_by_due_date, dated))
    by_table = [periods for periods, _ in named]
    widened = [periods.of_every_row for periods in by_table] if is_mixed_with_orders else in_one_length(by_table)
    readings: list[Readings] = []
    stamp_of = {}
    for table, table_readings, (_, indexes) in zip(dated, widened, named, strict=True):
        stamp_of[table] = indexes + len(readings)
        readings += table_readings
    counts = np.bincount(np.concatenate([indexes.ravel() for indexes in stamp_of.values()]), minlength=len(readings))
    first = dated[0]
    assert first.periods
    named_at = first.periods.positions[0] if first.periods.dates_at is None else first.periods.dates_at
    return _Stamps(readings, counts, first.periods, first.table.header_label(named_at)), stamp_of


def _periods_of(table: TableProposal) -> tuple[TablePeriods, Numbers]:
    """The different periods that a table names, and for each quantity the index of its period among those."""
    assert table.periods
    readings, indexes = table.periods.stamps(table.table.plain_headers, table.rows.every_row.columns)
    of_counted_rows = indexes[_rows_that_set_the_rhythm(table)] if len(indexes) > 1 else indexes
    in_use = np.flatnonzero(np.bincount(of_counted_rows.ravel())).tolist()
    return TablePeriods(readings, [readings[index] for index in in_use], table.periods.unit), indexes


def _rows_that_set_the_rhythm(table: TableProposal) -> Mask:
    """The counted rows. With a bill, consumption beside sales has no say: it is posted on the days of the runs."""
    rows = table.rows
    if rows.movements is None or not table.is_beside_a_bill:
        return rows.counted
    labels = rows.every_row.columns[rows.movements.position].labels
    others = rows.counted & ~labels.each(lambda label: use_of(label, is_a_movement=True) is Use.CONSUMED)
    return others if others.any() else rows.counted


def _require_every_header_fits(dated: list[TableProposal], periods: list[Numbers]) -> None:
    """Raises a Question for a table with periods across that are not like the list's. It would be lost unseen."""
    for table, period_of in zip(dated, periods, strict=True):
        assert table.periods
        if table.periods.dates_at is None and table.periods.years_at is None and (period_of == UNREADABLE).any():
            header = table.table.header_label(table.periods.positions[0])
            raise Question(
                f"The periods from {header} on are not like those of the other tables, and cannot be matched to "
                "them. Give every table its years, and periods that are all weeks, or all months; days fit either."
            )


def _calendar(timeline: Timeline, first: TableProposal, header_label: str, options: Options) -> Calendar:
    unit = _unit(timeline, first, header_label, options)
    per_year = times_a_year(unit, header_label, options)
    headers = [] if options.periods else [first.table.headers[position] for position in first.quantities_at]
    # "Period 1" may be the oldest or the newest, but dates, "3 months ago" and "Jan" leave no doubt.
    has_known_order = bool(timeline.edges) or counts_back(headers) or not any(map(str.isdigit, "".join(headers)))
    return Calendar(timeline, "day" if unit == "date" else unit, per_year, header_label, has_known_order)


def _with_periods(table: TableProposal, period_of: Numbers) -> TableProposal:
    """The table with the periods of its counted rows. `period_of` has every row, or one row that holds for all."""
    return replace(table, period_of=period_of[table.rows.counted] if len(period_of) > 1 else period_of)


def _timeline(stamps: _Stamps, table_count: int, options: Options) -> tuple[Timeline, Numbers]:
    """The timeline of the stamps, and each stamp's period in it, or UNREADABLE."""
    is_history = stamps.periods.dates_at is not None
    fits = _written_as_usual(stamps.readings, options)
    if is_history:
        fits &= _in_the_usual_order(stamps, fits)
    has_years = any(stamp.year for readings in stamps.readings for stamp in readings.values())
    if not fits.any() or not (is_history or fits.all()) or (table_count > 1 and not has_years):
        raise _not_in_one_way(stamps, table_count)
    timeline = _likeliest(stamps, fits, table_count, options)
    if is_history and (strays := _far_from_the_rest(timeline, stamps.counts[fits])).any():
        fits[np.flatnonzero(fits)[strays]] = False
        timeline = _likeliest(stamps, fits, table_count, options)
    positions = np.full(len(fits), UNREADABLE)
    positions[fits] = timeline.positions
    return timeline, positions


def _written_as_usual(readings: list[Readings], options: Options) -> Mask:
    """Which periods are of the commonest kind, such as months with a year, and fit any --dates that is given."""
    kinds = Counter((stamp.unit, stamp.year is None) for reading in readings for stamp in set(reading.values()))
    usual = {kind for kind, count in kinds.items() if count == max(kinds.values())}
    fits = np.array(
        [any((stamp.unit, stamp.year is None) in usual for stamp in reading.values()) for reading in readings]
    )
    if options.dates and any(options.dates in reading and len(set(reading.values())) > 1 for reading in readings):
        fits &= np.array([options.dates in reading for reading in readings])
    return fits


def _in_the_usual_order(stamps: _Stamps, fits: Mask) -> Mask:
    """Which periods to keep: those that fit, less the few that cannot be read in the order that reads the rest.

    One 12/25/2026 among a hundred day-first dates is a slip, and must not leave the whole column unreadable.
    """
    readable = [np.array([order in reading for reading in stamps.readings]) for order in ORDERS]
    best = max(readable, key=lambda rows: stamps.counts[rows & fits].sum())
    missed = stamps.counts[fits & ~best].sum()
    return best if 0 < missed <= _MOST_STRAYS * stamps.counts[fits].sum() else fits


def _likeliest(stamps: _Stamps, fits: Mask, table_count: int, options: Options) -> Timeline:
    """The timeline of the stamps that fit. Raises a Question if the order of day and month cannot be told."""
    readable = [reading for fit, reading in zip(fits, stamps.readings, strict=True) if fit]
    by_order = timelines(readable, stamps.periods.unit, in_order=stamps.periods.dates_at is None)
    if not by_order:
        raise _not_in_one_way(stamps, table_count)
    if given := by_order.get(options.dates or ""):
        return given
    timeline = likeliest(by_order)
    if timeline and not (stamps.periods.dates_at is not None and may_be_days(by_order, stamps.periods.unit)):
        return timeline
    orders = [order for order in ORDERS if order in by_order]
    raise Choice(
        f"The dates at {stamps.header_label} can be read in more than one way.",
        [Remedy("dates", value=order) for order in orders],
        Remedy("dates", "", "ORDER"),
        stands_alone=False,
    )


def _not_in_one_way(stamps: _Stamps, table_count: int) -> Question:
    return Question(
        f"The periods at {stamps.header_label} are not all written in one way. Write them all as 2027-01-31, or as "
        f"2027-01{', with their years' if table_count > 1 else ''}."
    )


def _far_from_the_rest(timeline: Timeline, counts: Numbers) -> Mask:
    """Which dates seem to have a mistyped year.

    They are few, and further from the main cluster of dates than a year, and than that cluster is long.
    """
    if not timeline.edges or counts.sum() < _FEWEST_ROWS_TO_TELL_A_STRAY:
        return np.zeros(len(counts), bool)
    days = np.array(timeline.edges)[timeline.positions]
    different = np.unique(days)
    # Clusters of dates, with over a year between each and the next.
    cluster_of = np.searchsorted(different[1:][np.diff(different) > _DAYS_IN_A_LEAP_YEAR], days, side="right")
    main = days[cluster_of == np.bincount(cluster_of, counts).argmax()]
    strays = np.maximum(main.min() - days, days - main.max()) > max(_DAYS_IN_A_LEAP_YEAR, np.ptp(main))
    return strays if counts[strays].sum() <= max(1, _MOST_STRAYS * counts.sum()) else np.zeros(len(counts), bool)


def _within_window(
    timeline: Timeline, positions: Numbers, header_label: str, options: Options
) -> tuple[Timeline, Numbers]:
    """The timeline cut to the periods with a day from --since to --until, and each stamp's period, or OUTSIDE."""
    if not options.since and not options.until:
        return timeline, positions
    if not timeline.edges:
        raise Question(
            f"The periods at {header_label} have no year, so {_window_flags(options)} cannot be used. Write them as "
            "2027-01, or remove the periods that should not count."
        )
    edges = np.array(timeline.edges)
    since = days_named("since", options)[0] if options.since else edges[0]
    until = days_named("until", options)[1] if options.until else edges[-1]
    kept = np.flatnonzero((edges[1:] > since) & (edges[:-1] <= until))
    if not len(kept) or since > until:
        raise Question(f"Nothing is left by {_window_flags(options)}: the demand is from {timeline.describe()}.")
    first, stop = int(kept[0]), int(kept[-1]) + 1
    is_inside = (positions >= first) & (positions < stop)
    inside = (positions[is_inside] - first).tolist()
    window = Timeline(timeline.unit, timeline.labels[first:stop], inside, timeline.edges[first : stop + 1])
    return window, np.where(is_inside, positions - first, np.where(positions == UNREADABLE, UNREADABLE, OUTSIDE))


def spans_named(text: str) -> dict[str, tuple[int, int]]:
    """The ordinals of the first and the last day that a text names, under each order in which it can be read."""
    readings = period_cell(text, "")
    by_order = timelines([readings], "", in_order=False) if readings else {}
    return {
        order: (timeline.edges[0], timeline.edges[-1] - 1) for order, timeline in by_order.items() if timeline.edges
    }


def spans_in_a_cell(cell: Cell) -> dict[str, tuple[int, int]]:
    """As `spans_named`, but with none for the day that a system writes where it has no date."""
    spans = spans_named(text_of(cell))
    return {} if any(last <= _LATEST_STAND_IN for _, last in spans.values()) else spans


def days_named(setting: str, options: Options) -> tuple[int, int]:
    """The ordinals of the first and the last day of the date, month or year that a setting gives."""
    text = options.said(setting)
    spans = spans_named(text)
    if len(set(spans.values())) == 1 or options.dates in spans:
        return spans.get(options.dates or "") or next(iter(spans.values()))
    example = date.fromordinal(min(spans.values())[0]).isoformat() if spans else "2026-01-31"
    cause = "can be read in more than one way" if spans else "is not a date"
    raise Question(
        f"{setting} is {quote(text)}, which {cause}. Write it with the year first, as in {example}.",
        Remedy(setting, "", "DATE"),
    )


def _window_flags(options: Options) -> str:
    return " and ".join(
        options.how_to_give(name, options.said(name)) for name in ("since", "until") if options.said(name)
    )


def _unit(timeline: Timeline, proposal: TableProposal, header_label: str, options: Options) -> str:
    """The length of a period, such as "month". Raises a Question if nothing states it."""
    table, position = proposal.table, proposal.quantities_at[0]
    header = table.plain_headers[position]
    meaning = (
        forced_meaning("demand_rate", header)
        if proposal.is_history and not is_quantity(header)
        else Meaning("demand_rate")
    )
    if meaning.refused:  # this raises, unless a setting says what the unit is
        conversion(Meaning("demand_rate", refused=meaning.refused), header, table.header_label(position), options)
    # A period such as M1 or W1 gives its own length. Otherwise a setting wins over the header.
    if unit := timeline.unit or stated_period("demand_rate", options) or meaning.period:
        return unit
    raise Question(
        f"Nothing says how long the periods at {header_label} are. Say so with {options.how_to_time('demand_rate')}.",
        Remedy("per", "demand_rate", "PERIOD"),
    )
