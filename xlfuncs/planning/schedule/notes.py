"""What would surprise a reader of a schedule."""

from collections.abc import Iterator

import numpy as np

from ...arrays import indexes
from ...cellvalues import quote
from ...lists.phrasing import counted
from ...messages import Message, note, reading, warning
from ...model.fields import Mask
from ...remedies import Remedy
from ..doubtful_savings import misread_current_lot
from ..notes import of_double_counts
from ..words.wording import amount
from .bill_notes import of_the_bill
from .costs import USUAL_LOT
from .horizon import day
from .result import LineLoad, ListSchedule
from .timing_notes import of_the_timing
from .wording import LineTime


def of_the_schedule(schedule: ListSchedule) -> Iterator[Message]:
    """The notes and warnings that need the finished schedule."""
    items = schedule.items
    yield from (_of_an_overload(schedule, line) for line in schedule.loads if line.missing.any())
    yield from of_the_timing(schedule, schedule.timing) if schedule.timing else _of_late_runs(schedule)
    yield from of_the_bill(schedule)
    savings = schedule.savings(USUAL_LOT)
    for index in indexes(schedule.doubted):
        saving, cost = amount(savings[index], items), amount(schedule.whole_cost[index], items)
        yield misread_current_lot(items, index, f"{saving}, against a whole cost of {cost}")
    yield from _of_gaps(schedule)
    text = "Price breaks are not applied in a schedule: every lot pays unit_cost."
    yield warning("breaks_not_used", text, schedule.planned & items.has_breaks)
    yield from of_double_counts(items)
    yield from _of_the_stock(schedule)
    yield from _of_the_safety_stock(schedule)
    if not schedule.periods.edges and items.given["lead_time"].any():
        text = "The periods have no year, so the runs have no start-by dates."
        yield reading("periods_with_no_year", text, Remedy("today", value="DATE", when="For those"))
    for name in (name for name in ("stock_budget", "space", "live") if items.options.said(name)):
        yield warning("setting_not_used", f"A schedule does not use {items.options.how_to_give(name)}.")


def _of_an_overload(schedule: ListSchedule, line: LineLoad) -> Message:
    worst, time = int(np.lexsort((-line.missing, -line.load))[0]), LineTime.of(schedule)
    load = line.load[worst]
    how_much = f"{load:.{1 if load < 1.01 else 0}%}" if np.isfinite(load) else "it is closed"
    finding = (
        f"Line {quote(line.line)} is overloaded in {counted(int((line.missing > 0).sum()), schedule.periods.unit)}, "
        f"worst in {schedule.periods.labels[worst]} ({how_much}), by {time.told(line.missing[worst])}."
    )
    costs = np.nan_to_num(schedule.whole_cost)
    share = costs[schedule.items.names_under("line") == line.line].sum() / max(costs.sum(), 1e-300)
    if schedule.fit:
        fix = "Open it for longer, then or earlier, or lower the demand or the safety stock."
        return warning("line_overloaded", f"{finding} {fix}", share=share)
    remedy = Remedy("together", value="yes", when="For a schedule that fits")
    return warning("line_overloaded", finding, remedy=remedy, share=share)


def _of_late_runs(schedule: ListSchedule) -> Iterator[Message]:
    """A warning for each item with a run that should have started already."""
    items, is_late = schedule.items, np.isfinite(schedule.days_late)
    today = day(items.today) if items.options.today else f"{day(items.today)} by the clock"
    remedy = None if items.options.today else Remedy("today", value="DATE", when="For another day")
    for index in indexes(is_late.any(axis=1)):
        text = (
            f"{counted(int(is_late[index].sum()), 'run')} had to start before today, {today}: first by "
            f"{day(np.nanmin(schedule.start_by[index]))}. The stock shown assumes no delay."
        )
        if schedule.bill.is_component[index]:
            text += f" It holds up {items.names_in_words(schedule.products_of(index))}."
        yield warning("late_run", text, [index], remedy)


def _of_gaps(schedule: ListSchedule) -> Iterator[Message]:
    unproved = indexes(schedule.gap > 0)
    for index in unproved:
        text = (
            "The search stopped at its limit on size. This schedule may cost up to "
            f"{schedule.gap[index]:,.6g} more than the best."
        )
        yield note("not_proved_best", text, [index])
    if unproved:
        yield reading(
            "not_proved_best",
            f"{schedule.items.names_in_words(unproved)}: the search stopped at its limit on size, with a gap to the "
            f"bound of {np.nansum(schedule.gap):,.6g} in all.",
        )


def _of_the_stock(schedule: ListSchedule) -> Iterator[Message]:
    items, planned, labels, free = schedule.items, schedule.planned, schedule.periods.labels, schedule.supply.free
    years_until_due = np.where(schedule.demand > 0, np.arange(len(labels)) / schedule.periods.per_year, 0)
    is_from_stock = np.cumsum(schedule.demand, axis=1) - schedule.demand < free[:, None]
    yield warning(
        "stock_expires",
        "Its stock on hand is counted in full, though some would wait longer than max_cycle.",
        planned & (is_from_stock & (years_until_due > items.values["max_cycle"][:, None])).any(axis=1),
    )
    is_owed = items.values["on_hand"] < 0
    text = f"Its stock on hand is below 0, so that backlog is due in {labels[0]}."
    yield warning("stock_below_zero", text, planned & is_owed)
    text = f"More is reserved than is on hand, so the rest is due in {labels[0]}."
    yield note("more_reserved_than_held", text, planned & ~is_owed & (free < 0))


def _of_the_safety_stock(schedule: ListSchedule) -> Iterator[Message]:
    safety, labels = schedule.supply.safety, schedule.periods.labels
    if not safety.any():
        return
    is_below = schedule.stock < safety[:, None] * (1 - 1e-6)
    timing = schedule.timing
    is_spared = schedule.items.mask_of(timing.rows[timing.is_resized] if timing and schedule.bill else [])
    text = "Its safety stock is used at first, so that products go short for less time."
    yield warning("safety_stock_given_up", text, is_below.any(axis=1) & is_spared)
    for index in indexes(is_below.any(axis=1) & ~is_spared):
        periods = indexes(is_below[index])
        text = (
            f"Its limits keep the stock below the safety stock of {safety[index]:,.6g} in "
            f"{counted(len(periods), schedule.periods.unit)}, last in {labels[periods[-1]]}. Relax a limit to keep it."
        )
        yield warning("below_safety_stock", text, [index])
    yield _of_expiring_safety_stock(schedule, is_ever_kept=~is_below.all(axis=1))


def _of_expiring_safety_stock(schedule: ListSchedule, is_ever_kept: Mask) -> Message:
    items, safety, labels = schedule.items, schedule.supply.safety, schedule.periods.labels
    # Stock that is carried out of a period must be used by the demand of the next `wait` periods.
    wait = np.floor(items.values["max_cycle"] * schedule.periods.per_year * (1 + 1e-9))
    expires = np.zeros(len(items), bool)
    for index in indexes(schedule.planned & (safety > 0) & (wait < len(labels)) & is_ever_kept):
        used, span = np.cumsum(schedule.demand[index]), int(wait[index])
        expires[index] = (used[span:] - used[: len(used) - span] < safety[index]).any()
    text = "Its safety stock is kept, though some of it would wait longer than max_cycle."
    return warning("safety_stock_expires", text, expires)
