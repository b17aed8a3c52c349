"""Other lots for a line whose runs cannot all start in time.

A run is late because of the work before it. That work is lessened by putting off the part of a lot that is not needed
yet, or by saving a set-up. The changes that cost least for the time that they free are made first.

    level   all that has been made of an item up to a period

Source: derived here.
"""

from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np

from ....arrays import Floats
from ..problem import ROUNDING, Problem
from .needs import Needs
from .sequence import WORK_ORDER, Job, Timed, latest

# The search ends after so many rounds in a row that each cut the delay by less than this share.
_MOST_ROUNDS, _MOST_IDLE_ROUNDS, _WORTH_GOING_ON = 80, 5, 0.03
# Changes are looked for on behalf of so many late runs in a round, from the earliest.
_MOST_LATE_RUNS = 12


class Resizable(NamedTuple):
    """One line's items. The arrays are by the items' indexes in `problem`, which has those of other lines too."""

    problem: Problem
    # In seconds: what a single unit takes, and a set-up.
    unit_work: Floats
    setup_work: Floats
    needs: dict[int, Needs]
    # The line's jobs under these lots by item, in single units, each as early as it can be.
    soonest: Callable[[dict[int, Floats]], Timed]


class _Change(NamedTuple):
    """New lots for one item, in the problem's units; their extra cost; and the time that they free for a late run."""

    item: int
    lots: Floats
    cost: float
    work: float


def resized(line: Resizable, make: dict[int, Floats]) -> tuple[dict[int, Floats], float]:
    """The lots with the least delay that is found from these, and that delay."""
    found = line.soonest(make)
    best, least, idle_rounds = make, found.delay, 0
    for _ in range(_MOST_ROUNDS):
        changes = _next_changes(line, make, found) if found.delay and idle_rounds < _MOST_IDLE_ROUNDS else []
        if not changes:
            break
        make = make | {change.item: change.lots * line.problem.unit[change.item] for change in changes}
        found, idle_rounds = line.soonest(make), idle_rounds + 1
        if found.delay < least:
            idle_rounds = 0 if found.delay < (1 - _WORTH_GOING_ON) * least else idle_rounds
            best, least = make, found.delay
    return best, least


def _next_changes(line: Resizable, make: dict[int, Floats], found: Timed) -> list[_Change]:
    """The cheapest changes, one to an item, that make room for the first of the late runs that any change helps."""
    late = [place for place, lateness in enumerate(found.lateness) if lateness and place]
    for place in _worst_first(found, late)[:_MOST_LATE_RUNS]:
        job = found.jobs[place]
        start, finish = latest(job, job.hard, np.inf, found.clock)
        lacking = found.clock.worked_by(found.spans[place][0]) - found.clock.worked_by(start)
        earlier = [other for other in found.jobs[:place] if other.period != WORK_ORDER]
        last_run = {other.item: other for other in sorted(earlier, key=lambda other: other.period)}
        changes = [change for other in last_run.values() for change in _put_off(line, make, other, finish)]
        changes += _merges(line, make, earlier)
        chosen: dict[int, _Change] = {}
        for change in sorted(changes, key=lambda change: change.cost / min(change.work, max(lacking, 1))):
            if lacking > 0 and change.item not in chosen:
                chosen[change.item], lacking = change, lacking - change.work
        if chosen:
            return list(chosen.values())
    return []


def _worst_first(found: Timed, late: list[int]) -> list[int]:
    """The late runs, led by the latest of those that follow on from the first. Room for it is room for them too."""
    unbroken = [place for count, place in enumerate(late) if place - late[0] == count]
    worst = sorted(unbroken, key=lambda place: -found.lateness[place])[:1]
    return [*worst, *(place for place in late if place not in worst)]


def _put_off(line: Resizable, make: dict[int, Floats], run: Job, until: float) -> Iterator[_Change]:
    """The ways to move the end of a run to a later period, so that it can wait until this time."""
    problem, item, period = line.problem, run.item, run.period
    unit = float(problem.unit[item, 0])
    lots = _in_units(problem, item, make[item])
    later = np.flatnonzero(lots[period + 1 :]) + period + 1
    level, next_run = lots[: period + 1].sum(), int(later[0]) if len(later) else len(lots)
    for target in range(period + 1, min(next_run + 1, len(lots))):
        kept = max(problem.need[item, target - 1] - (level - lots[period]), problem.low[item, 0])
        moved = lots[period] - kept
        if moved <= ROUNDING * level:
            return
        needed_at = line.needs[item].first_above(np.array([(level - moved) * unit]))[0]
        if needed_at - run.lead_time + 2 * moved * unit * line.unit_work[item] <= until:
            continue
        # The part becomes a run of its own, or the next run is brought forward to take it.
        for takes_the_next in (False, True) if target < next_run < len(lots) else (False,):
            changed = lots.copy()
            changed[period], changed[target] = kept, lots[target] + moved
            if takes_the_next:
                changed[target], changed[next_run] = changed[target] + lots[next_run], 0
            yield from _if_allowed(problem, item, lots, changed, moved * unit * line.unit_work[item])


def _merges(line: Resizable, make: dict[int, Floats], earlier: list[Job]) -> Iterator[_Change]:
    """The ways to join an item's last two runs among these, which saves a set-up."""
    periods: dict[int, list[int]] = {}
    for run in earlier:
        periods.setdefault(run.item, []).append(run.period)
    for item, of_item in periods.items():
        if len(of_item) > 1 and line.setup_work[item]:
            lots, (first, second) = _in_units(line.problem, item, make[item]), sorted(of_item)[-2:]
            changed = lots.copy()
            changed[first], changed[second] = lots[first] + lots[second], 0
            yield from _if_allowed(line.problem, item, lots, changed, line.setup_work[item])


def _in_units(problem: Problem, item: int, make: Floats) -> Floats:
    lots = make / problem.unit[item]
    return np.round(lots) if problem.is_packed[item, 0] else lots


def _if_allowed(problem: Problem, item: int, lots: Floats, changed: Floats, work: float) -> Iterator[_Change]:
    """The change, unless it breaks one of the item's limits or frees no time."""
    made, levels, slack = changed[changed > 0], np.cumsum(changed), ROUNDING * problem.need[item, -1]
    is_allowed = made.min() >= problem.low[item, 0] - slack and made.max() <= problem.high[item, 0] + slack
    if work > 0 and is_allowed and (levels <= problem.ceiling[item] + slack).all():
        setups = (changed > 0).astype(float) - (lots > 0)
        cost = (problem.setup[item] * setups + problem.carry[item] * (levels - np.cumsum(lots))).sum()
        yield _Change(item, changed, float(cost), float(work))
