"""A list's demand by period as two values, its history and its forecast. `propose/today.py` decides where they part."""

from dataclasses import replace
from datetime import date

import numpy as np

from ...arrays import Bools
from ...model.figures import CALENDAR_DAYS
from ..headers.periods import period_cell
from ..propose.proposal import JoinedTable, Proposal
from .demand import DemandByPeriod
from .record_groups import pairs_of


def is_in_the_forecast(proposal: Proposal) -> Bools:
    """The items for which the forecast gives any figure. A 0 is a figure, and a blank is not."""
    parts, found = proposal.past_and_future, np.zeros(len(proposal.names), bool)
    for source in proposal.sources:
        is_of_the_forecast = not parts.forecast_tables or source.proposal in parts.forecast_tables
        if parts.future and source.proposal.period_of is not None and is_of_the_forecast:
            item, record = pairs_of(source)
            found[item[_has_a_figure_from(source, _first_period_ahead(proposal))[record]]] = True
    return found


def _first_period_ahead(proposal: Proposal) -> int:
    """In a table that holds the history too, a figure for the running period may be only what has been sold so far."""
    parts, edges = proposal.past_and_future, proposal.calendar.timeline.edges if proposal.calendar else ()
    has_begun = bool(edges) and edges[parts.future.start] < proposal.today
    return parts.future.start + (has_begun and not parts.forecast_tables and len(parts.future) > 1)


def _has_a_figure_from(source: JoinedTable, first_period: int) -> Bools:
    """The records that have a cell filled in for this period or a later one."""
    table = source.proposal
    is_filled = np.column_stack([~table.cells(position).blank for position in table.quantities_at])
    return np.asarray((is_filled & (np.asarray(table.period_of) >= first_period)).any(axis=1))


def left_out_of_the_forecast(periods: DemandByPeriod, proposal: Proposal) -> Bools:
    """The items that still sell, and that the forecast does not mention. Their demand ahead is unknown, and not 0."""
    parts = proposal.past_and_future
    if not parts.future or not parts.past:
        return np.zeros(len(periods.listed), bool)
    is_absent = periods.listed & ~is_in_the_forecast(proposal)
    if not is_absent.any():
        return is_absent
    history = periods.part(0, parts.history_ends or parts.past)
    return is_absent & (history.sales.periods > 0) & ~history.by_month.has_stopped


def with_known_ends(periods: DemandByPeriod, proposal: Proposal) -> DemandByPeriod:
    """The same periods, in which an item that the forecast leaves out is known only up to the end of the history."""
    if (end := proposal.past_and_future.history_ends) is None:
        return periods
    return replace(periods, ends=np.where(left_out_of_the_forecast(periods, proposal), end, periods.ends))


def history_of(periods: DemandByPeriod, proposal: Proposal) -> DemandByPeriod | None:
    """The periods that are past, if there are any."""
    parts = proposal.past_and_future
    count = parts.past_of_a_schedule if proposal.options.for_schedule else parts.past
    return periods.part(0, count) if count else None


def forecast_of(periods: DemandByPeriod, proposal: Proposal) -> DemandByPeriod | None:
    """The periods ahead, or for a schedule those to be scheduled. It lists only the items that it speaks of.

    They have dates, unless they are for a schedule with no --today, in which the clock must change nothing.
    """
    parts, options = proposal.past_and_future, proposal.options
    chosen = parts.to_schedule if options.for_schedule else parts.future
    if not chosen:
        return None
    ahead = periods.part(chosen.start, chosen.stop)
    listed = ahead.listed & is_in_the_forecast(proposal) if parts.future else ahead.listed
    ahead = replace(ahead, listed=listed, starts=np.zeros_like(ahead.starts))
    if ahead.edges or (options.for_schedule and not options.starts_today):
        return ahead
    return _with_dates(ahead, proposal)


def _with_dates(ahead: DemandByPeriod, proposal: Proposal) -> DemandByPeriod:
    """Gives dates to periods that have no year. Named months are laid out around today, and any others start today."""
    today, count = date.fromordinal(proposal.today), len(ahead.labels)
    named = next(iter(period_cell(ahead.labels[0], "").values()), None)
    if ahead.unit != "month" or not named or named.unit != "month" or named.number > 12:
        return _from_today(ahead, proposal)
    this_month, months_gone = 12 * today.year + today.month - 1, (today.month - named.number) % 12
    is_headed_as_a_forecast = bool(proposal.past_and_future.future)
    if not is_headed_as_a_forecast or months_gone >= count:
        return _from_month(ahead, this_month + (12 - months_gone) % 12)
    if count == 12:
        return _from_month(_turned(ahead, months_gone), this_month)
    return _from_month(ahead.part(months_gone, count), this_month)


def _from_today(ahead: DemandByPeriod, proposal: Proposal) -> DemandByPeriod:
    days = np.arange(len(ahead.labels) + 1) * CALENDAR_DAYS / ahead.per_year
    return replace(ahead, edges=(proposal.today + np.round(days).astype(int)).tolist())


def _from_month(ahead: DemandByPeriod, first: int) -> DemandByPeriod:
    """`first` counts months from the year 0."""
    months = range(first, first + len(ahead.labels) + 1)
    return replace(ahead, edges=[date(month // 12, month % 12 + 1, 1).toordinal() for month in months])


def _turned(ahead: DemandByPeriod, months_gone: int) -> DemandByPeriod:
    """Twelve months are a season, and start from this month: in March, Jan to Dec becomes Mar to Feb."""
    periods = (ahead.periods - months_gone) % 12
    order = np.lexsort((periods, ahead.items))
    labels = [*ahead.labels[months_gone:], *ahead.labels[:months_gone]]
    return replace(ahead, labels=labels, items=ahead.items[order], periods=periods[order], amounts=ahead.amounts[order])
