"""What is said of a schedule's timing: its shortages, and what it takes for granted."""

import math
from collections.abc import Iterator

from ...lists.phrasing import counted
from ...messages import Message, note, reading, warning
from ...remedies import Remedy
from ..ordering.orders import whole_days
from .horizon import day
from .result import ListSchedule
from .timing import Timing


def of_the_timing(schedule: ListSchedule, timing: Timing) -> Iterator[Message]:
    """Only the warning of a shortage has the words "runs out"."""
    items, labels = schedule.items, schedule.periods.labels
    yield from (_of_a_shortage(schedule, timing, index) for index in timing.shortages)
    yield from _of_late_components(schedule, timing)
    for index, periods in timing.periods_below_safety_stock.items():
        text = (
            f"No run comes in time to end {counted(len(periods), schedule.periods.unit)} at its safety stock, first "
            f"{labels[periods[0]]}."
        )
        yield note("safety_stock_used", text, [index])
    yield warning(
        "work_order_begun",
        "An open order is due too soon for all its hours, so it is taken to have begun. If it has not, "
        "correct its date.",
        timing.rows[timing.timetable.begun],
    )
    text = "Its quantities are changed so that the runs can be made in time."
    yield note("resized_for_timing", text, timing.rows[timing.is_resized])
    if timing.first_day < items.today:
        text = f"The runs are timed as if it were {day(timing.first_day)}, when the list's periods begin."
        yield reading("timed_from_the_past", text, Remedy("today", value="DATE", when="To start from today"))


def _of_a_shortage(schedule: ListSchedule, timing: Timing, index: int) -> Message:
    begins, days, deepest = timing.shortages[index]
    units = f"{math.ceil(deepest - 1e-6):,}" if deepest >= 1 else f"{deepest:.2g}"
    text = (
        f"It runs out on {day(timing.first_day + whole_days(begins))}, for {counted(math.ceil(days - 1e-6), 'day')}, "
        f"and is up to {units} units short."
    )
    if components := timing.held_up.get(index):
        waits = f"It waits for {schedule.items.names_in_words(components)}."
        return warning("runs_out", f"{text} {waits}", [index], subject=str(index))
    if not timing.is_held_up_by_its_line(index):
        return warning("runs_out", f"{text} No run can arrive sooner.", [index], subject=str(index))
    if schedule.fit:
        return warning("runs_out", f"{text} Its line has no time to make it sooner.", [index], subject=str(index))
    remedy = Remedy("together", value="yes", when="For quantities that suit the line")
    return warning("runs_out", f"{text} Its line is busy.", [index], remedy, subject=str(index))


def _of_late_components(schedule: ListSchedule, timing: Timing) -> Iterator[Message]:
    """A warning for each component that makes products go short, with their names."""
    for component, held_up in timing.holds_up.items():
        text = f"It comes too late, and holds up {schedule.items.names_in_words(held_up)}. Try to get it sooner."
        yield warning("component_is_late", text, [component], subject=str(component))
