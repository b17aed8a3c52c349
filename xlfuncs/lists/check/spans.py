"""Doubts about the dates and the span that demand is taken from."""

from collections.abc import Iterator
from datetime import date
from itertools import pairwise

import numpy as np

from ...arrays import indexes
from ...messages import note, reading, warning
from ...remedies import Remedy
from ..apply.conversion import Converted
from ..apply.demand import DemandByPeriod
from ..phrasing import counted
from ..propose.mixed_dates import half_converted
from ..propose.proposal import JoinedTable, Proposal
from ..questions import Doubt, Question

# A span shorter than this may miss a season.
_SHORTEST_SPAN_YEARS = 0.9
# A shorter run of zeros changes a yearly demand too little to speak of.
_SHORTEST_WAIT_YEARS = 1 / 6
# A last period looks partial below both of these shares: of the median period, and of the lowest.
_PARTIAL_SHARE, _PARTIAL_SHARE_OF_LOWEST = 0.6, 0.8
# With fewer periods than this, there is no usual one to compare the last with.
_FEWEST_PERIODS = 4


def dates_converted_in_part(source: JoinedTable, proposal: Proposal) -> Iterator[Doubt]:
    """Yields a question or a message if Excel seems to have converted only some of the dates.

    Real dates among dates that are text may have had their day and month swapped by Excel.
    """
    periods = source.proposal.periods
    if periods is None or periods.dates_at is None:
        return
    converted = half_converted(source.proposal.rows.every_row.columns[periods.dates_at])
    if converted is None:
        return
    finding = (
        f"{source.table.header_label(periods.dates_at)} has real dates up to the 12th of a month and text after "
        "that, as "
        "when Excel opens a file with the day and the month the other way round."
    )
    if periods.swaps_day_and_month:
        text = f"{finding} The real dates are swapped back. To be sure, plan the file as it was exported."
        yield warning("dates_swapped", text)
    elif not proposal.options.dates:
        yield Question(
            f"{finding} To swap the real dates back, give {proposal.options.how_to_give('dates', converted.order)}. If "
            f"they are right, give ymd in place of {converted.order}.",
            Remedy("dates", "", "ORDER"),
        )


def _demand(converted: Converted, proposal: Proposal) -> DemandByPeriod | None:
    """The demand by period, if the steady lots rest on it."""
    return None if proposal.options.for_schedule or "demand_rate" in converted.items.origins else converted.periods


def short_span(converted: Converted, proposal: Proposal) -> Iterator[Doubt]:
    """Yields a message if the demand covers well under a year, and one if it has a long gap for every item."""
    demand, calendar = _demand(converted, proposal), proposal.calendar
    if demand is None or calendar is None:
        return
    count, labels = len(demand.labels), demand.labels
    if count == 1 and demand.per_year > 1:
        yield warning("short_span", f"The span is short: one {demand.unit} is scaled up to a year.")
    elif count < _SHORTEST_SPAN_YEARS * demand.per_year:
        yield warning(
            "short_span",
            f"The span is short: {counted(count, demand.unit)} are scaled up to a year, so a season or a one-off "
            "weighs too much.",
        )
    listed = sorted(set(calendar.timeline.positions))
    gap, after = max([(later - earlier, earlier) for earlier, later in pairwise(listed)], default=(0, 0))
    if gap > max(demand.per_year / 2, count / 2, 1):
        yield warning(
            "long_gap",
            f"Nothing is listed between {labels[after]} and {labels[after + gap]}, which lowers every demand. If a "
            "date is mistyped, correct it.",
        )


def span_in_a_title(converted: Converted, proposal: Proposal) -> Iterator[Doubt]:
    """Yields a message if a title says what time a column of demand covers."""
    origin = converted.items.origins.get("demand_rate")
    column = origin.source.proposal.column("demand_rate") if origin else None
    if origin and column and column.span:
        text = f"By the title, {origin.header_label} is for {column.span.described}"
        remedy = Remedy("per", "demand_rate", "PERIOD", when="If it is not")
        if column.span.per_year * _SHORTEST_SPAN_YEARS > 1:
            yield warning("short_span", f"{text}. That is short to scale up to a year.", remedy=remedy)
        else:
            yield reading("span", f"{text}.", remedy)


def partial_last_period(converted: Converted, proposal: Proposal) -> Iterator[Doubt]:
    """Yields a message if the last period looks incomplete.

    An export made in mid-month ends with a month far below any other.
    """
    demand = _demand(converted, proposal)
    if demand is None or demand.unit == "day" or len(demand.labels) < _FEWEST_PERIODS:
        return
    # An item that the forecast leaves out would make its periods look low.
    amounts = demand.amounts * (demand.ends == len(demand.labels))[demand.items]
    *earlier, last = np.bincount(demand.periods, amounts, len(demand.labels))[-int(demand.per_year) - 2 :]
    if last < _PARTIAL_SHARE * np.median(earlier) and last < _PARTIAL_SHARE_OF_LOWEST * min(earlier):
        finding = (
            f"The last {demand.unit}, {demand.labels[-1]}, has only {last / np.median(earlier):.0%} of a usual one's "
            "demand, so it looks partial, which lowers every demand."
        )
        if demand.edges:
            remedy = Remedy("until", value=str(date.fromordinal(demand.edges[-2] - 1)), when="If it is")
            yield warning("partial_period", finding, remedy=remedy)
        else:
            yield warning("partial_period", f"{finding} If it is, remove it.")


def late_first_sales(converted: Converted, proposal: Proposal) -> Iterator[Doubt]:
    """Yields messages on the items whose first sale comes late in the span.

    After more than a year with no sale, demand is counted from the first sale. A shorter wait may be the item's off
    season, so it counts as no demand.
    """
    demand = _demand(converted, proposal)
    if demand is None:
        return
    sound, first = converted.items.without_problems, demand.sales.first
    if launched := indexes((demand.starts > 0) & sound):
        when = f", in {demand.labels[first[launched[0]]]}" if len(launched) == 1 else ""
        yield note(
            "new_item",
            f"Its first sale follows over a year of none, so its demand is counted from that sale{when}. If it was "
            "on sale before, give its yearly demand in a column.",
            launched,
        )
    waited = demand.began_late & (demand.starts == 0) & (first >= max(2, _SHORTEST_WAIT_YEARS * demand.per_year))
    finding = (
        "Its first sale comes late in the span, and the wait counts as no demand. That is right for a seasonal item, "
        "but makes a new item's lot too low."
    )
    if demand.edges:
        yield warning("late_first_sale", finding, waited & sound, Remedy("since", value="DATE", when="If it is new"))
    else:
        yield warning("late_first_sale", f"{finding} If it is new, give only its own periods.", waited & sound)
