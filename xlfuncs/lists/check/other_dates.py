"""Second readings of a history's span: by another column of dates, or without a few dates far from the rest."""

import re
from collections.abc import Iterator
from datetime import date

import numpy as np

from ...remedies import Remedy
from ..apply.days import days_in
from ..headers.fields import DATE
from ..headers.periods import says_other_date
from ..headers.words import folded
from ..propose.by_period import holds_days
from ..propose.proposal import JoinedTable, Proposal
from ..questions import Choice, Doubt

# A header that says when the demand fell, and not when it was planned to.
_OF_WHAT_HAPPENED = re.compile(
    r"^(date|datum|fecha|data|day)$|actual|post|budat|buchung|invoice|order|sale|trans|creat|issue|movement"
)
_OF_A_PLAN = re.compile(r"plan|due|request|requir|expect|promis|schedul")
# Another column is worth reading if one's span is this many times the other's.
_OTHER_SPAN = 1.2
# Far dates are at most this share of the rows. They make the span this many times longer, at this share of the pace.
_MOST_FAR, _TIMES_LONGER, _FAR_PACE = 0.1, 1.5, 0.1
# With fewer rows a gap may be chance, and in a span of nearly a year it may be the off season.
_FEWEST_ROWS, _NEARLY_A_YEAR = 20, 300


def _is_by_the_day(source: JoinedTable, proposal: Proposal) -> bool:
    """Whether this is a history of single days, whose span the user has not set."""
    calendar, options = proposal.calendar, proposal.options
    has_days = calendar is not None and calendar.unit == "day" and bool(calendar.timeline.edges)
    return source.proposal.is_history and has_days and not options.since and not options.until


def other_column_of_dates(source: JoinedTable, proposal: Proposal) -> Iterator[Doubt]:
    """Yields a choice if another column could date the rows, and covers a much longer or shorter time."""
    if not _is_by_the_day(source, proposal) or DATE in proposal.options.column or not source.proposal.periods:
        return
    table, dates_at = source.table, source.proposal.periods.dates_at or 0
    header = folded(table.plain_headers[dates_at])
    if _OF_WHAT_HAPPENED.search(header) and not _OF_A_PLAN.search(header):
        return
    span = _span_of(source, dates_at, proposal)
    for position in source.proposal.unknown_positions:
        is_filled = table.sample[position].blank.mean() <= _MOST_FAR
        if not is_filled or says_other_date(table.headers[position]) or not holds_days(table, position):
            continue
        other_span = _span_of(source, position, proposal)
        # One date in every row is the day of the export.
        if other_span > 1 and max(span, other_span) > _OTHER_SPAN * min(span, other_span):
            yield Choice(
                f"{table.header_label(dates_at)} and {table.header_label(position)} could each date the demand.",
                [Remedy("column", DATE, table.way_to_name(each)) for each in (dates_at, position)],
                Remedy("column", DATE, "HEADER"),
            )
            return


def _span_of(source: JoinedTable, position: int, proposal: Proposal) -> float:
    days = days_in(source.proposal.cells(position), proposal.options).latest
    return float(np.nanmax(days) - np.nanmin(days) + 1) if np.isfinite(days).any() else 0


def few_far_dates(source: JoinedTable, proposal: Proposal) -> Iterator[Doubt]:
    """Yields a choice if a few rows at one end stretch a short history, and so lower every item's demand."""
    if not _is_by_the_day(source, proposal) or any(other_column_of_dates(source, proposal)):
        return
    assert proposal.calendar and source.proposal.period_of is not None
    edges, days = proposal.calendar.timeline.edges, np.sort(source.proposal.period_of[source.proposal.period_of >= 0])
    is_the_only_one = sum(table.period_of is not None for table in proposal.tables) == 1
    if len(days) < _FEWEST_ROWS or len(edges) > _NEARLY_A_YEAR or not is_the_only_one:
        return
    for setting, from_that_end in (("since", days - days[0]), ("until", days[-1] - days[::-1])):
        if cut := _days_to_cut(from_that_end):
            whole, rest = (days[0], days[0] + cut) if setting == "since" else (days[-1], days[-1] - cut)
            yield Choice(
                f"A few rows lie far {'before' if setting == 'since' else 'after'} the rest, and the days "
                "between count "
                "as days with no demand.",
                [Remedy(setting, value=date.fromordinal(edges[day]).isoformat()) for day in (whole, rest)],
                Remedy(setting, value="DATE"),
            )


def _days_to_cut(days: np.ndarray) -> int:
    """How many days at the start hold only a few far rows, or 0. `days` rise from 0."""
    counts = np.arange(1, int(_MOST_FAR * len(days)) + 1)
    cuts = days[counts]
    rest = days[-1] + 1 - cuts
    are_far = (days[-1] + 1 >= _TIMES_LONGER * rest) & (counts * rest <= _FAR_PACE * (len(days) - counts) * cuts)
    # The cut is where the rows become as dense as the rest.
    gain = np.where(are_far, cuts - counts * rest / (_FAR_PACE * (len(days) - counts)), -1)
    return int(cuts[gain.argmax()]) if are_far.any() else 0
