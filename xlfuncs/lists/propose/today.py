"""Which day it is, and which of a list's periods lie before it and which are a forecast."""

from datetime import date
from typing import NamedTuple

import numpy as np

from ...model.fields import Numbers
from ...options import Options
from ..headers.vocabulary import FORECASTS
from ..headers.words import word_set, words_of
from .dates import days_named
from .left_over import is_dated_by_due_date
from .proposal import Calendar, PastAndFuture, TableProposal, periods_give_demand

_FORECASTS = word_set(FORECASTS)
# A ledger may hold lines that are dated a little ahead, or come from another time zone.
_MOST_DAYS_AHEAD = 7
# A ledger's later rows, if thinner than this share of its earlier ones, are the orders taken so far and no forecast.
_THINNEST_FORECAST = 0.5


class _Periods(NamedTuple):
    # The ordinal of each period's first day, and of the day after the last period.
    edges: Numbers
    # How many quantities other than 0 each period has.
    entries: Numbers
    is_ledger: bool


def today_of(options: Options) -> int:
    """The ordinal of the day that --today names, or of the clock's. Raises a Question if it names none."""
    return days_named("today", options)[0] if options.today else date.today().toordinal()


def past_and_future(tables: list[TableProposal], calendar: Calendar, today: int, options: Options) -> PastAndFuture:
    """Which of the calendar's periods are history, and which are a forecast. Nothing else parts the two.

    Periods with no year are all past, unless every one is headed as a forecast.
    """
    dated = [table for table in tables if table.period_of is not None]
    count = len(calendar.timeline.labels)
    if not calendar.timeline.edges:
        parts = PastAndFuture(0, range(count)) if all(map(is_a_forecast, dated)) else _only_past(count)
        return parts._replace(to_schedule=range(count))
    edges = np.array(calendar.timeline.edges)
    ended = int((edges[1:] <= today).sum())
    parts = _by_the_day(tables, edges, today, options)
    if forecasts := _tables_of_forecasts(dated, ended, has_future=bool(parts.future)):
        parts = _by_the_tables(dated, forecasts, parts, ended, count)
    elif options.today or (options.for_schedule and options.starts_today):
        parts = parts._replace(history_ends=parts.past)
    if not options.starts_today:
        return parts._replace(past_of_a_schedule=parts.past, to_schedule=range(count))
    starts_today = ended < count and calendar.unit != "day" and edges[ended] == today
    is_all_history = ended == count or (parts.past == count and not starts_today)
    has_nothing_ahead = ended > 0 and (is_all_history or not (parts.future or _entries(dated, count)[ended:].any()))
    # Our own forecast is scheduled where there is nothing ahead, and until the user's tables of forecasts begin.
    has_both = bool(parts.forecast_tables) and parts.past > 0 and ended > 0
    first = max(ended, parts.future.start) if has_both else ended
    to_schedule = range(0) if has_nothing_ahead else range(first, count)
    return parts._replace(past_of_a_schedule=min(parts.past, ended), to_schedule=to_schedule)


def _by_the_day(tables: list[TableProposal], edges: Numbers, today: int, options: Options) -> PastAndFuture:
    """The periods that have ended are history. The later ones are a forecast if their headers or figures show it."""
    dated = [table for table in tables if table.period_of is not None]
    count, ended = len(edges) - 1, int((edges[1:] <= today).sum())
    if ended == count:
        return _only_past(count)
    if any(_is_headed_as_forecast(table, position) for table in dated for position in table.quantities_at):
        return PastAndFuture(ended, range(ended, count))
    periods = _Periods(edges, _entries(dated, count), all(table.is_history for table in dated))
    filled = int(np.flatnonzero(periods.entries).max(initial=-1)) + 1
    if _ends_about_now(periods, filled, today):
        return _only_past(max(filled, ended))
    if _are_open_orders(dated, tables, options) or _thins_out(periods, ended, filled):
        return _only_past(ended)
    return PastAndFuture(ended, range(ended, filled))


def span_of(table: TableProposal) -> range:
    """The periods from a table's first to its last."""
    periods = np.asarray(table.period_of)
    periods = periods[periods >= 0]
    return range(periods.min(), periods.max() + 1) if periods.size else range(0)


def _tables_of_forecasts(dated: list[TableProposal], ended: int, has_future: bool) -> tuple[TableProposal, ...]:
    """The tables that follow a history and hold nothing but a forecast, even for periods that have since ended."""
    spans = {table: span for table in dated if len(dated) > 1 and (span := span_of(table))}
    history = min(spans, key=lambda table: spans[table].start, default=None)
    if history is None or _is_called_a_forecast(history):
        return ()

    def is_one(table: TableProposal) -> bool:
        # One that runs on past today may be this year's sales, unless it differs from the history in shape or items.
        is_unlike = history.is_history or len(table.table.records) < len(history.table.records)
        looks_like_one = spans[table].start >= ended or (
            is_unlike and not table.is_history and spans[table].stop > ended
        )
        return _is_called_a_forecast(table) or (has_future and looks_like_one)

    return tuple(table for table in spans if spans[table].start > spans[history].start and is_one(table))


def _is_called_a_forecast(table: TableProposal) -> bool:
    return is_a_forecast(table) or not _FORECASTS.isdisjoint(words_of(table.table.name))


def _by_the_tables(
    dated: list[TableProposal], forecasts: tuple[TableProposal, ...], by_the_day: PastAndFuture, ended: int, count: int
) -> PastAndFuture:
    """The history ends where the forecast's own tables begin, so that an old forecast is never taken for sales."""
    first = min(span_of(table).start for table in forecasts)
    history_ends = min(first, max(span_of(table).stop for table in dated if table not in forecasts))
    future = range(first, by_the_day.future.stop or count)
    return PastAndFuture(min(history_ends, ended), future, forecasts, history_ends)


def _only_past(count: int) -> PastAndFuture:
    return PastAndFuture(count, range(0))


def _are_open_orders(dated: list[TableProposal], tables: list[TableProposal], options: Options) -> bool:
    """Whether rows with due dates stand beside another source of demand. They are then open sales or purchases."""
    has_other_demand = len(dated) > 1 or not periods_give_demand(tables, options)
    return has_other_demand and any(map(is_dated_by_due_date, dated))


def is_a_forecast(table: TableProposal) -> bool:
    """Whether each of a table's columns of demand is headed as a forecast."""
    return all(_is_headed_as_forecast(table, position) for position in table.quantities_at)


class Handover(NamedTuple):
    """The one period in which a history ends and a forecast begins, as when a ledger is exported in mid-month."""

    history: TableProposal
    forecast: TableProposal
    period: int


def handover_in(tables: list[TableProposal]) -> Handover | None:
    """The handover of a list of one history and one forecast, or None.

    The forecast is for the whole of that period, so what the history has sold of it must not be added.
    """
    dated = [(table, span_of(table)) for table in tables if table.period_of is not None]
    if len(dated) != 2 or not all(span for _, span in dated):
        return None
    (history, earlier), (forecast, later) = sorted(dated, key=lambda table_and_span: table_and_span[1].start)
    share_one_period = earlier[0] < earlier[-1] == later[0] < later[-1]
    if share_one_period and history.is_history and (is_a_forecast(forecast) or not forecast.is_history):
        return Handover(history, forecast, later[0])
    return None


def _is_headed_as_forecast(proposal: TableProposal, position: int) -> bool:
    return not _FORECASTS.isdisjoint(words_of(proposal.table.headers[position]))


def _entries(tables: list[TableProposal], count: int) -> Numbers:
    entries = np.zeros(count)
    for table in tables:
        is_filled = np.column_stack(
            [np.nan_to_num(table.cells(position).numbers) != 0 for position in table.quantities_at]
        )
        periods = np.broadcast_to(np.asarray(table.period_of), is_filled.shape)
        entries += np.bincount(periods[is_filled & (periods >= 0)], minlength=count)
    return entries


def _ends_about_now(periods: _Periods, filled: int, today: int) -> bool:
    """Whether the last period with a quantity has begun, or is a day that is only just ahead."""
    if not filled:
        return True
    first, last, after = periods.edges[[0, filled - 1, filled]]
    is_just_ahead = after - last == 1 and last - today <= min(_MOST_DAYS_AHEAD, today - first)
    return bool(last <= today or is_just_ahead)


def _thins_out(periods: _Periods, ended: int, filled: int) -> bool:
    """Whether a ledger has far fewer rows a period after the `ended` periods, up to the last that is `filled`."""
    if not periods.is_ledger or not ended:
        return False
    return bool(periods.entries[ended:filled].mean() < _THINNEST_FORECAST * periods.entries[:ended].mean())
