"""Runs whose components are there when they start.

Each parent is timed as late as is safe, and what it takes then sets its components' deadlines. That may move other runs
on a shared line, so it is repeated until nothing moves. If some component is still too late, dispatch.py makes the
parents wait, and every run is then moved back to as late as is safe.

Source: derived here.
"""

from typing import NamedTuple

import numpy as np

from ....arrays import Floats, Indexes, indexes
from ...bill import Bill
from . import Runs, Timetable
from .dispatch import Draws, Wait, dispatched
from .needs import Events
from .sequence import WORK_ORDER, Job, Timed, as_late_as_is_safe

# Each level takes one round. These further ones are for runs that push each other along a shared line.
_FURTHER_ROUNDS = 12


class Fed(NamedTuple):
    """Every run and work order, and the runs that a component makes late."""

    runs: Runs
    waits: list[Wait]


def fed_runs(timetable: Timetable, bill: Bill) -> Fed:
    """The runs of all levels. Afterwards the timetable knows what each takes, and when."""
    if not bill:
        return Fed(timetable.runs(), [])
    runs = settle_draws(timetable, bill)
    if all(_is_never_short(timetable, item, runs) for item in indexes(bill.is_component)):
        return Fed(runs, [])
    draws = _draws_of(runs, timetable.make, bill)
    lines, waits = dispatched(timetable, runs, draws)
    runs = Runs.of(lines)
    for _ in range(len(bill.by_level) + _FURTHER_ROUNDS):
        if not _set_draws(timetable, draws, runs.start):
            break
        lines = [as_late_as_is_safe(_with_new_deadlines(timetable, line), line.spans, line.clock) for line in lines]
        runs = Runs.of(lines)
    _set_draws(timetable, draws, runs.start)
    return Fed(runs, waits)


def settle_draws(timetable: Timetable, bill: Bill) -> Runs:
    """Tells the timetable when each component is wanted, if no parent has to wait. Returns those runs."""
    runs = timetable.runs()
    draws = _draws_of(runs, timetable.make, bill)
    for item in set(timetable.draws) - set(draws.component.tolist()):
        timetable.set_draws(item, Events.none())
    for _ in range(len(bill.by_level) + _FURTHER_ROUNDS):
        if not _set_draws(timetable, draws, runs.start):
            break
        runs = timetable.runs()
    _set_draws(timetable, draws, runs.start)
    return runs


def _draws_of(runs: Runs, make: Floats, bill: Bill) -> Draws:
    """What each run takes of each of its components. Work orders have had theirs."""
    places = np.flatnonzero(runs.period != WORK_ORDER)
    first, end = (np.searchsorted(runs.item[places], bill.parents, side) for side in ("left", "right"))
    entry = np.repeat(np.arange(len(first)), end - first)
    run = places[first[entry] + _counted_within_each(entry)]
    order = np.argsort(bill.components[entry], kind="stable")
    units = bill.units[entry] * make[runs.item[run], runs.period[run]]
    return Draws(bill.components[entry][order], run[order], units[order])


def _counted_within_each(groups: Indexes) -> Indexes:
    """0, 1, 2 … afresh for each stretch of equal numbers, which must rise."""
    return np.arange(len(groups)) - np.searchsorted(groups, groups)


def _set_draws(timetable: Timetable, draws: Draws, starts: Floats) -> bool:
    """Has each draw take place at its run's start. Returns whether that is new for any."""
    is_new = False
    for item, own in draws.by_component():
        events, known = Events(starts[draws.run[own]], draws.units[own]), timetable.draws.get(item)
        if known is None or not all(map(np.array_equal, events, known)):
            timetable.set_draws(item, events)
            is_new = True
    return is_new


def _is_never_short(timetable: Timetable, item: int, runs: Runs) -> bool:
    return bool(timetable.stock(item, runs).levels.min() >= -timetable.needs(item).rounding)


def _with_new_deadlines(timetable: Timetable, line: Timed) -> list[Job]:
    """The line's jobs in the same order, under the draws that the timetable now has."""
    items = {job.item for job in line.jobs}
    newest = {(item, job.period): job for item in items for job in timetable.jobs_of(item)}
    return [newest.get((job.item, job.period), job) for job in line.jobs]
