"""Doubts about items that have stopped selling, or may have."""

from collections.abc import Iterator
from datetime import date

import numpy as np

from ...arrays import Bools, indexes
from ...messages import NOT_ORDERED, STOPPED_SELLING, warning
from ...remedies import Remedy
from ..apply.conversion import Converted
from ..apply.demand import DemandByPeriod
from ..apply.item_list import ItemList
from ..apply.stopped import has_forecast, has_stopped, is_owed, may_have_stopped
from ..phrasing import counted
from ..propose.proposal import Proposal
from ..questions import Doubt

# This many items that stop in one month suggest that part of the export is missing.
_FEWEST_AT_ONCE = 10


def stopped_items(converted: Converted, proposal: Proposal) -> Iterator[Doubt]:
    """Yields the one line that is said of an item which has stopped selling, with the most pressing thing to do."""
    items, options = converted.items, proposal.options
    if items.history is None or (options.for_schedule and not options.starts_today):
        return
    stopped = has_stopped(items) & items.without_problems & (items.retired == "") & ~items.is_kit
    is_on_a_wheel = items.given["line"] & bool(options.together and not options.for_schedule)
    is_on_order = (items.values["on_order"] > 0) & ~is_on_a_wheel
    result, if_wrong = ("run", "forecast it") if options.for_schedule else ("order", "order a lot")
    for case, chosen, advice in (
        ("wheel", is_on_a_wheel, "but still has its turn on the wheel. Skip its runs, or clear its line."),
        ("on_order", is_on_order, "but more is on order. See if that can be cancelled."),
        ("", ~is_on_a_wheel & ~is_on_order, f"so it gets no {result}. If it was only out of stock, {if_wrong}."),
    ):
        rows = indexes(stopped & chosen)
        yield warning(
            STOPPED_SELLING, f"It has stopped selling{_after(items.history, rows)}, {advice}", rows, subject=case
        )
    yield from _stopped_at_once(items.history, stopped)


def retired_items(converted: Converted, proposal: Proposal) -> Iterator[Doubt]:
    """Yields warnings on the blocked or discontinued items of which more will come all the same."""
    items, options = converted.items, proposal.options
    is_retired = (items.retired != "") & items.without_problems & ~items.is_kit
    if options.together and not options.for_schedule:
        text = "It is not to be ordered, but still has its turn on the wheel. Skip its runs, or clear its line."
        yield warning(NOT_ORDERED, text, is_retired & items.given["line"], subject="wheel")
    text = "It is not to be ordered, but more is on order. See if that can be cancelled."
    yield warning(NOT_ORDERED, text, is_retired & (items.values["on_order"] > 0), subject="on_order")


def _stopped_at_once(history: DemandByPeriod, stopped: Bools) -> Iterator[Doubt]:
    """Yields a warning if many items stopped in one month, since part of the export may be missing."""
    by_last_month = np.bincount(history.by_month.record.last[stopped], minlength=1)
    month, count = int(by_last_month.argmax()), int(by_last_month.max())
    if count >= _FEWEST_AT_ONCE and count > stopped.sum() / 2:
        yield warning(
            "stopped_at_once",
            f"{counted(count)} stopped selling in the same month, up to {history.end_of_month(month)}. Check that "
            "their later sales are not missing from the export, or listed under new codes.",
            share=count / len(stopped),
        )


def history_cut_short(converted: Converted, proposal: Proposal) -> Iterator[Doubt]:
    """Yields a warning if most items fall silent together, as when an export is cut."""
    history = converted.items.history
    if proposal.options.for_schedule or history is None or history.by_month.cut is None:
        return
    last_period = int(np.flatnonzero(history.month_of_each == history.by_month.cut)[-1])
    finding = (
        f"Most items that sold up to {history.labels[last_period]} sell nothing afterwards, so the history looks cut "
        "short, which lowers their demand. They are not taken to have stopped."
    )
    if history.edges:
        last_day = str(date.fromordinal(history.edges[last_period + 1] - 1))
        remedy = Remedy("until", value=last_day, when="Unless you can export it again")
        yield warning("history_cut_short", finding, remedy=remedy)
    else:
        yield warning("history_cut_short", f"{finding} Export it again, or remove the later periods.")


def quiet_items(converted: Converted, proposal: Proposal) -> Iterator[Doubt]:
    """Yields warnings on the items that may have stopped selling, and are ordered all the same."""
    items = converted.items
    if proposal.options.for_schedule or items.history is None:
        return
    quiet = may_have_stopped(items) & items.without_problems
    owed, doubtful = indexes(quiet & is_owed(items)), indexes(quiet & ~is_owed(items))
    yield warning(
        "quiet_but_owed",
        f"It has sold nothing{_after(items.history, owed) or ' for a long time'}, but more is owed than is on hand, "
        "so it is ordered as usual. If it has stopped selling, order only what is owed.",
        owed,
    )
    yield warning(
        "may_have_stopped",
        f"It may have stopped selling{_after(items.history, doubtful)}, but {_why_it_is_planned(items)}, so it is "
        "planned as usual. Check before you make or order it.",
        doubtful,
    )


def _why_it_is_planned(items: ItemList) -> str:
    if origin := items.origins.get("demand_rate"):
        return f"{origin.header_label} gives it a demand"
    return "the history cannot tell that from a season or a pause"


def forecast_that_ends(converted: Converted, proposal: Proposal) -> Iterator[Doubt]:
    """Yields a warning on the items whose forecast falls to nothing, though their lot is for steady demand."""
    items, periods = converted.items, converted.periods
    if proposal.options.for_schedule or "demand_rate" in items.origins or periods is None or items.forecast is None:
        return
    sales = periods.by_month
    ending = indexes((sales.has_stopped | sales.is_quiet) & has_forecast(items) & items.without_problems)
    yield warning(
        "forecast_ends",
        f"Its forecast falls to nothing{_after(periods, ending)}, but its lot rests on the whole span. Unless it is "
        "only out of season, make or order no more than the forecast needs.",
        ending,
    )


def _after(demand: DemandByPeriod, rows: list[int]) -> str:
    """Words such as " after Mar 2025" for the last sale, if the message is about one item; otherwise ""."""
    return f" after {demand.labels[demand.sales.last[rows[0]]]}" if len(rows) == 1 else ""
