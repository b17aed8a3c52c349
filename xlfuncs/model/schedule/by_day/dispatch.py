"""Times for all the runs where some component is too late: each starts as soon as its components and its line allow.

The most urgent run has the first claim on a component. A run that is waited for is placed before the run that waits,
and otherwise they keep their order.

Source: list scheduling under precedence. The claims are derived here.
"""

import heapq
from bisect import bisect_left
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ....arrays import Floats, Indexes
from . import Runs, Timetable
from .clock import Clock
from .needs import HANDOVER
from .sequence import WORK_ORDER, Job, Span, Timed, is_late, latest

_NO_RUN = -1


class Draws(NamedTuple):
    """What runs take of their components, in order of component. A run is known by its place among all the Runs."""

    component: Indexes
    run: Indexes
    units: Floats

    def by_component(self) -> Iterator[tuple[int, slice]]:
        """Each component, and its part of the entries."""
        items, firsts = np.unique(self.component, return_index=True)
        ends = [*firsts[1:].tolist(), len(self.component)][: len(items)]
        return zip(items.tolist(), map(slice, firsts.tolist(), ends), strict=True)


class Wait(NamedTuple):
    """An item's run starts too late for want of a component, at any level, and cannot start before `until`."""

    item: int
    component: int
    until: float


class _Claim(NamedTuple):
    """A run needs this component's runs up to one of them, if any, and its open orders up to a due date."""

    component: int
    run: int
    due: float


class _Line:
    """The jobs that have been placed on a line, in order of time."""

    def __init__(self, clock: Clock) -> None:
        self.clock = clock
        self.jobs: list[Job] = []
        self.spans: list[Span] = []
        # When the jobs that have had their turn are finished.
        self.free_from = 0

    def add(self, job: Job, span: Span) -> None:
        place = bisect_left(self.spans, (span[0], span[1] + 1))
        self.jobs.insert(place, job)
        self.spans.insert(place, span)

    def place(self, job: Job, release: float) -> Span:
        """Puts the job after the others. If that is too late, it may take an earlier gap."""
        span = self._first_gap(job, max(release, self.free_from))
        if is_late(job, job.hard, span):
            span = self._first_gap(job, release)
        self.add(job, span)
        return span

    def _first_gap(self, job: Job, not_before: float) -> Span:
        if not job.work:
            return self.clock.earliest(not_before, 0)
        span = self.clock.earliest(not_before, job.work)
        for start, finish in self.spans:
            if finish > span[0] and finish > start:
                if span[1] <= start:
                    break
                span = self.clock.earliest(finish, job.work)
        return span


def dispatched(timetable: Timetable, wanted: Runs, draws: Draws) -> tuple[list[Timed], list[Wait]]:
    """Each line's jobs, and those that a component makes late. `wanted` has the times if no run had to wait."""
    lines, jobs = _in_the_order_of_runs(timetable)
    last_starts = [latest(job, job.hard, float("inf"), line.clock)[0] for job, line in jobs]
    claims = _claims(timetable, wanted, draws, np.array(last_starts, float))
    follows = [[claim.run for claim in own if claim.run != _NO_RUN] for own in claims]
    for run, (job, line) in enumerate(jobs):
        if job.period == WORK_ORDER:
            line.add(job, (int(wanted.start[run]), int(wanted.finish[run])))
        elif _has_an_earlier_run(wanted, run):
            follows[run].append(run - 1)
    turns = _Turns(follows)
    # By run: its start, when all of the item up to it can be used, and the component that is behind any wait.
    starts, ready, causes = [0.0] * len(jobs), [0.0] * len(jobs), [-1] * len(jobs)
    waits: list[Wait] = []
    queue: list[tuple[float, int, float]] = []

    def enqueue(run: int) -> None:
        """Gives the run its turn, once its components are there. Records which of them comes last."""
        release = 0.0
        for component, supplier, due in claims[run]:
            made = 0.0 if supplier == _NO_RUN else ready[supplier]
            if max(made, due) + HANDOVER > release:
                release = max(made, due) + HANDOVER
                causes[run] = causes[supplier] if made > due and causes[supplier] >= 0 else component
        if release <= 2 * HANDOVER:
            causes[run] = -1
        heapq.heappush(queue, (max(wanted.start[run], release), run, release))

    for run in turns.first:
        enqueue(run)
    while queue:
        _, run, release = heapq.heappop(queue)
        (job, line), is_a_later_run = jobs[run], _has_an_earlier_run(wanted, run)
        if job.period == WORK_ORDER:
            line.free_from = max(line.free_from, int(wanted.finish[run]))
            continue
        start, finish = line.place(job, max(release, starts[run - 1] if is_a_later_run else 0))
        line.free_from = max(line.free_from, finish if job.work else 0)
        starts[run], ready[run] = start, max(finish, start + job.lead_time, ready[run - 1] if is_a_later_run else 0)
        if causes[run] >= 0 and release > last_starts[run] + 2 * HANDOVER:
            waits.append(Wait(job.item, causes[run], release))
        for later in turns.after(run):
            enqueue(later)
    return [Timed.of(line.jobs, line.spans, line.clock) for line in lines], waits


class _Turns:
    """Which runs may be placed, where each follows some others."""

    def __init__(self, follows: list[list[int]]) -> None:
        self.first = [run for run, earlier in enumerate(follows) if not earlier]
        self._still_to_come = [len(earlier) for earlier in follows]
        self._followers: list[list[int]] = [[] for _ in follows]
        for run, earlier in enumerate(follows):
            for other in earlier:
                self._followers[other].append(run)

    def after(self, run: int) -> Iterator[int]:
        """The runs that were waiting only for this one."""
        for later in self._followers[run]:
            self._still_to_come[later] -= 1
            if not self._still_to_come[later]:
                yield later


def _has_an_earlier_run(runs: Runs, run: int) -> bool:
    return bool(run and runs.item[run - 1] == runs.item[run] and runs.period[run - 1] != WORK_ORDER)


def _in_the_order_of_runs(timetable: Timetable) -> tuple[list[_Line], list[tuple[Job, _Line]]]:
    """An empty line for each of the timetable's, and every job with its line."""
    lines, jobs = [], []
    for timed in timetable.lines():
        lines.append(_Line(timed.clock))
        jobs += [(job, span, lines[-1]) for job, span in zip(timed.jobs, timed.spans, strict=True)]
    jobs.sort(key=lambda entry: (entry[0].item, entry[0].period, entry[1][0]))
    return lines, [(job, line) for job, _, line in jobs]


def _claims(timetable: Timetable, runs: Runs, draws: Draws, last_starts: Floats) -> list[list[_Claim]]:
    """For each run, what it needs beyond the stock of each component, once more urgent runs have had theirs."""
    plant = timetable.plant
    claims: list[list[_Claim]] = [[] for _ in runs.item]
    for item, entries in draws.by_component():
        order = np.argsort(last_starts[draws.run[entries]], kind="stable")
        takers = draws.run[entries][order]
        needed = np.cumsum(draws.units[entries][order]) + np.interp(runs.start[takers], plant.times, plant.levels(item))
        own = np.arange(*np.searchsorted(runs.item, [item, item + 1]))
        own, (due, units) = own[runs.period[own] != WORK_ORDER], plant.arrivals(item)
        expected = np.maximum.accumulate(np.maximum(runs.finish[own], runs.start[own] + plant.lead_time[item]))
        # The item's runs and open orders, in the order in which they are expected.
        order = np.argsort(np.r_[due, expected], kind="stable")
        supplied = np.cumsum(np.r_[-units, timetable.make[item, runs.period[own]]][order])
        last_run = np.maximum.accumulate(np.r_[np.full(len(due), _NO_RUN), own][order])
        last_due = np.maximum.accumulate(np.r_[due, np.zeros(len(own))][order])
        needed -= timetable.needs(item).rounding
        for taker, amount in zip(takers.tolist(), needed.tolist(), strict=True):
            if amount > 0 and len(supplied):
                last = min(int(np.searchsorted(supplied, amount)), len(supplied) - 1)
                claims[taker].append(_Claim(item, int(last_run[last]), float(last_due[last])))
    return claims
