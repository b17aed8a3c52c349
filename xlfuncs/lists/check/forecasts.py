"""Doubts about where a history ends and a forecast begins, and about what the forecast leaves out."""

from collections.abc import Iterator
from datetime import date
from itertools import pairwise

from ...messages import PAST_IS_SCHEDULED, reading, warning
from ...remedies import Remedy
from ..apply.conversion import Converted
from ..apply.demand import DemandByPeriod
from ..apply.past_and_future import left_out_of_the_forecast
from ..headers.fields import IGNORED
from ..phrasing import counted
from ..propose.proposal import BY_A_SETTING, Proposal, TableProposal
from ..propose.today import handover_in, is_a_forecast, span_of
from ..questions import Doubt, Question
from ..values.units import times_a_year


def overlapping_histories(converted: Converted, proposal: Proposal) -> Iterator[Doubt]:
    """Yields a warning if two dated tables cover some of the same periods, since their demand is added.

    If one is a forecast, more than the running period in both would count the same demand twice, so that is asked.
    """
    dated = [table for table in proposal.tables if table.period_of is not None]
    if not proposal.periods_give_demand or len(dated) < 2:
        return
    spans = sorted((span.start, span.stop) for span in map(span_of, dated) if span)
    shared = max((min(earlier[1], later[1]) - later[0] for earlier, later in pairwise(spans)), default=0)
    if shared < 1:
        return
    finding = f"{' and '.join(table.table.name for table in dated)} cover some of the same periods"
    if proposal.calendar and (handover := handover_in(proposal.tables)):
        yield reading(
            "shared_period",
            f"{proposal.calendar.timeline.labels[handover.period]} is in both {handover.history.table.name} and "
            f"{handover.forecast.table.name}. It is taken from the second alone, for the items that are in it.",
        )
    elif shared > 1 and len(set(map(is_a_forecast, dated))) > 1:
        yield Question(
            f"{finding}, so the forecast would be added to what was sold. Take those periods out of the forecast."
        )
    elif (unnamed := _not_named(dated, proposal)) is not None:
        table, position = unnamed.table, unnamed.quantities_at[0]
        yield Question(
            f"{finding}, so {table.header_label(position)} would be added to the demand that you named. If it is more "
            f"demand, name it too with {proposal.options.how_to_choose('demand_rate', table.way_to_name(position))}. "
            f"If not, give {proposal.options.how_to_choose(IGNORED, table.way_to_name(position))}.",
            Remedy("column", IGNORED, "HEADER"),
        )
    else:
        yield warning("periods_overlap", f"{finding}, and are added together.")


def _not_named(dated: list[TableProposal], proposal: Proposal) -> TableProposal | None:
    """The first history whose quantity was only guessed, where the user has named the demand of another."""
    guessed = (table for table in dated if table.is_history and table.periods and table.periods.reason != BY_A_SETTING)
    return next(guessed, None) if proposal.options.names_the_demand else None


def items_with_no_forecast(converted: Converted, proposal: Proposal) -> Iterator[Doubt]:
    """Yields a warning on the items that still sell, and that the forecast leaves out."""
    if converted.periods is None:
        return
    left_out = left_out_of_the_forecast(converted.periods, proposal) & converted.items.without_problems
    if proposal.past_and_future.history_ends is not None or not proposal.periods_give_demand:
        text = "It has no forecast in the list, so it is forecast from its past. If it will not sell, give it one of 0."
        yield warning("no_forecast", text, left_out)
    else:
        # Only the clock says that these periods are a forecast, and the clock must change no lot.
        text = "It has no forecast, and its blank periods count as 0, which lowers its demand."
        remedy = Remedy("today", value=_today(proposal), when="To forecast it from its past")
        yield warning("no_forecast", text, left_out, remedy)


def periods_to_schedule(converted: Converted, proposal: Proposal) -> Iterator[Doubt]:
    """Yields what the reader of a schedule must know of which periods it covers."""
    parts, periods, ahead = proposal.past_and_future, converted.periods, converted.items.forecast
    if not proposal.options.for_schedule or periods is None or ahead is None:
        return
    ended = sum(edge <= proposal.today for edge in periods.edges[1:])
    if not proposal.options.starts_today:
        if ended and proposal.options.ahead is None:
            yield _of_a_schedule_of_the_past(periods, ended, proposal)
    elif not periods.edges:
        start = date.fromordinal(ahead.edges[0])
        yield reading("today", f"The periods have no year, so {ahead.labels[0]} is taken to start on {start}.")
    elif ended:
        past = parts.past_of_a_schedule
        yield reading(
            "today",
            f"Today is {_today(proposal)}: the {counted(past, periods.unit)} to {periods.labels[max(past - 1, 0)]} are "
            f"history, and the schedule starts in {periods.labels[min(ended, len(periods.labels) - 1)]}.",
        )
        if not parts.future and parts.past < len(periods.labels):
            text = "The demand after today looks like the orders taken so far, and not a whole forecast."
            yield warning("orders_as_forecast", text)


def _of_a_schedule_of_the_past(periods: DemandByPeriod, ended: int, proposal: Proposal) -> Doubt:
    """Such a schedule is seldom what is meant. A command gives it and says so, and a button asks."""
    finding = f"The periods from {periods.labels[0]} to {periods.labels[ended - 1]} are past"
    if proposal.options.is_a_click:
        count, unit = len(proposal.past_and_future.future) or round(periods.per_year), periods.unit
        if bucket := proposal.options.bucket:
            buckets_a_year = times_a_year(bucket, proposal.options.how_to_give("bucket", bucket), proposal.options)
            count, unit = max(round(count * buckets_a_year / periods.per_year), 1), bucket
        return Question(
            f"{finding}. To schedule the {counted(count, unit)} from today, give "
            f"{proposal.options.how_to_give('ahead', str(count))}; to schedule the list's own periods, as 0.",
            Remedy("ahead", value=str(count)),
        )
    remedy = Remedy("today", value=_today(proposal), when="To schedule the periods ahead")
    return warning(PAST_IS_SCHEDULED, f"{finding}, but are scheduled.", remedy=remedy)


def _today(proposal: Proposal) -> str:
    return date.fromordinal(proposal.today).isoformat()
