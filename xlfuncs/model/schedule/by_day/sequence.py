"""The order of the runs on one line, and each one's start and finish.

A run's last unit can be used at the later of its finish and its start plus the lead time. Its output comes evenly over
as long as the run took, and ends then. Runs are ordered by their latest finish, which on one line leaves none late if
any order does. Each is then put as late as its safety stock and the next run allow.

Source: Jackson's rule of the earliest due date. The deadlines are derived here.
"""

from collections.abc import Sequence
from typing import NamedTuple

from .clock import Clock

# The period of a job that is an open work order, and none of the schedule's runs.
WORK_ORDER = -1
# A run's length depends on when it starts, so its latest start is found in steps.
_MOST_STEPS = 20
# The orders to try: by when stock reaches its safety stock, by when it ends, and between the two.
_SHARES_OF_SAFETY_STOCK = (1, 0.5, 0)


class Deadline(NamedTuple):
    """The time at which a run's output must begin, if it takes no longer than `pace`."""

    begins: float
    pace: float


class Job(NamedTuple):
    """A run or a work order. A work order's deadline is the time by which it must be finished, with a pace of 0."""

    item: int
    period: int
    work: float
    lead_time: float
    # To keep the stock from ending, and to keep the safety stock too.
    hard: Deadline
    soft: Deadline

    def start_by(self, deadline: Deadline, length: float) -> float:
        """The latest start, if the run takes this long."""
        return deadline.begins - max(self.lead_time - length, 0) - max(length - deadline.pace, 0)


Span = tuple[int, int]


class Timed(NamedTuple):
    """A line's jobs in their order, each with its start and finish, and with how much too late it starts."""

    jobs: list[Job]
    spans: list[Span]
    lateness: list[float]
    # The lateness that is left when each job's own, which it would have on an empty line, is taken off.
    delay: float
    clock: Clock

    @classmethod
    def of(cls, jobs: list[Job], spans: list[Span], clock: Clock) -> "Timed":
        """The jobs at these times."""
        lateness = [_lateness(job, span) for job, span in zip(jobs, spans, strict=True)]
        delay = sum(
            max(late - _lateness(job, clock.earliest(0, job.work)), 0)
            for job, late in zip(jobs, lateness, strict=True)
            if late
        )
        return cls(jobs, spans, lateness, delay, clock)


def timed(jobs: Sequence[Job], clocks: Sequence[Clock]) -> Timed:
    """The jobs on one line. A later clock is used only if it leaves less delay than the first."""
    best = soonest(jobs, clocks, keeps_safety_stock=True)
    return as_late_as_is_safe(best.jobs, best.spans, best.clock)


def as_late_as_is_safe(jobs: list[Job], earliest: list[Span], clock: Clock) -> Timed:
    """The jobs in the same order, each moved on from its earliest times as far as its safety stock allows."""
    spans, next_start = [], float("inf")
    for job, early in zip(reversed(jobs), reversed(earliest), strict=True):
        late = latest(job, job.soft, next_start, clock)
        spans.append(late if late[0] > early[0] and _lateness(job, late) <= 0 else early)
        # A job that takes no time, as a bought item's order does, holds up no other.
        next_start = spans[-1][0] if job.work else next_start
    return Timed.of(jobs, spans[::-1], clock)


def soonest(jobs: Sequence[Job], clocks: Sequence[Clock], keeps_safety_stock: bool = False) -> Timed:
    """The jobs in the best order that is tried, each as early as it can be."""
    best = None
    has_safety_stock = keeps_safety_stock and any(job.soft != job.hard for job in jobs)
    for clock in clocks:
        hard = [latest(job, job.hard, float("inf"), clock) for job in jobs]
        soft = [latest(job, job.soft, float("inf"), clock) for job in jobs] if has_safety_stock else hard
        for share in _SHARES_OF_SAFETY_STOCK if has_safety_stock else (0,):
            keys = [share * early[1] + (1 - share) * late[1] for early, late in zip(soft, hard, strict=True)]
            found = _forwards([jobs[index] for index in sorted(range(len(jobs)), key=keys.__getitem__)], clock)
            if best is None or found.delay < best.delay:
                best = found
            if not best.delay:
                return best
    assert best
    return best


def latest(job: Job, deadline: Deadline, finish_by: float, clock: Clock) -> Span:
    """The job's last start that meets the deadline, and its finish. The start may be before the schedule's."""
    start_by = deadline.begins
    for _ in range(_MOST_STEPS):
        start, finish = clock.latest(start_by, finish_by, job.work)
        start_by = job.start_by(deadline, finish - start)
        if start <= start_by + 1e-3:
            return start, finish
    return clock.latest(start_by - job.lead_time, finish_by, job.work)


def is_late(job: Job, deadline: Deadline, span: Span) -> bool:
    """Whether the job misses the deadline. A second or two come from rounding, and do not count."""
    return span[0] > job.start_by(deadline, span[1] - span[0]) + 2


def _lateness(job: Job, span: Span) -> float:
    """How much too late the job starts to keep the stock from ending."""
    return span[0] - job.start_by(job.hard, span[1] - span[0]) if is_late(job, job.hard, span) else 0


def _forwards(jobs: list[Job], clock: Clock) -> Timed:
    """The jobs in this order, each as early as it can be. A work order is moved ahead of runs until it is in time."""
    spans: list[Span] = []
    free_from = [0]
    while len(spans) < len(jobs):
        place = len(spans)
        job = jobs[place]
        span = clock.earliest(free_from[-1] if job.work else 0, job.work)
        if job.period == WORK_ORDER and _lateness(job, span) and (run := _last_run_before(jobs, place)) is not None:
            jobs.insert(place, jobs.pop(run))
            del spans[run:], free_from[run + 1 :]
            continue
        spans.append(span)
        free_from.append(span[1] if job.work else free_from[-1])
    return Timed.of(jobs, spans, clock)


def _last_run_before(jobs: list[Job], place: int) -> int | None:
    return next((index for index in reversed(range(place)) if jobs[index].period != WORK_ORDER), None)
