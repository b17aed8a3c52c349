"""A schedule by the day: a start and a finish for each run, such that no stock ends if that can be avoided.

    plant.py      the items and lines, and the jobs that some lots give
    needs.py      when each lot is needed, and the stock that follows
    clock.py      when a line is open
    sequence.py   the order and the times of one line's jobs
    resizing.py   other lots, where no order of the jobs is in time
    feeding.py    the runs of items that go into each other
    dispatch.py   their times, where a parent must wait for a component

Source: derived here.
"""

from collections.abc import Iterable, Iterator
from functools import partial
from typing import NamedTuple

import numpy as np

from ....arrays import Bools, Floats, Indexes
from .. import rules, solve
from ..problem import Problem
from .needs import HANDOVER, Events, Needs, stock_under
from .plant import Plant
from .resizing import Resizable, resized
from .sequence import WORK_ORDER, Job, Timed, is_late, soonest, timed


class Runs(NamedTuple):
    """An entry for each run and work order, by item and period. A work order has the period WORK_ORDER."""

    item: Indexes
    period: Indexes
    start: Floats
    finish: Floats
    work: Floats
    # How much too late it starts to keep the stock from ending, or 0.
    lateness: Floats
    # 1 if it starts too late to keep the safety stock whole, and otherwise 0.
    uses_safety_stock: Floats

    @classmethod
    def of(cls, lines: Iterable[Timed]) -> "Runs":
        """The jobs of these lines."""
        rows = [
            (job.item, job.period, *span, job.work, lateness, job.soft != job.hard and is_late(job, job.soft, span))
            for line in lines
            for job, span, lateness in zip(line.jobs, line.spans, line.lateness, strict=True)
        ]
        item, period, *times = np.array(rows, float).reshape(-1, len(cls._fields)).T
        order = np.lexsort((times[0], period, item))
        return cls(item[order].astype(int), period[order].astype(int), *(column[order] for column in times))

    def of_item(self, item: int) -> "Runs":
        """The item's runs, without its work orders."""
        first, end = np.searchsorted(self.item, [item, item + 1])
        first += np.count_nonzero(self.period[first:end] == WORK_ORDER)
        return Runs._make(column[first:end] for column in self)


class Timetable:
    """The lots of a plant's items, and their times. `make` is items by periods, and is changed in place."""

    def __init__(self, plant: Plant, make: Floats) -> None:
        self.plant, self.make = plant, make
        # By item: what its parents' runs take of it.
        self.draws: dict[int, Events] = {}
        # The items with a work order that is due too soon for all its hours.
        self.begun: list[int] = []
        self._work_orders: dict[int, list[Job]] = {}
        for line in np.unique(plant.line[plant.line >= 0]).tolist():
            self._work_orders[line], begun = plant.work_orders(line)
            self.begun += begun
        self._jobs: dict[int, tuple[Floats, list[Job]]] = {}
        self._timed: dict[int, tuple[list[Job], Timed]] = {}
        self._clocks = {line: plant.clocks(line) for line in (-1, *self._work_orders)}

    def set_draws(self, item: int, draws: Events) -> None:
        """Records what the runs of the item's parents take of it."""
        self.draws[item] = draws
        self._jobs.pop(item, None)

    def needs(self, item: int) -> Needs:
        """What runs must make of the item."""
        return self.plant.needs(item, self._wanted(item))

    def _wanted(self, item: int) -> Events:
        times, units = self.draws.get(item, Events.none())
        return Events(times - HANDOVER, units)

    def bridge_open_orders(self, problem: Problem, chosen: Bools) -> Problem:
        """Schedules again each chosen item whose stock would end before an order comes, with no run near to help.

        Returns the problem with those needs in it.
        """
        plant, need = self.plant, problem.need.copy()
        short = []
        for item in np.unique(plant.orders.items[(plant.orders.due > 0) & chosen[plant.orders.items]]).tolist():
            needs = self.needs(item)
            last_points = np.searchsorted(needs.times, plant.edges[1:], "left")
            peaks = np.maximum.accumulate(needs.levels)[np.minimum(last_points, len(needs.times) - 1)]
            made = np.cumsum(self.make[item])
            # The next period's run can simply start earlier.
            if (peaks > np.append(made[1:], made[-1]) + needs.rounding).any():
                peaks = peaks / problem.unit[item]
                need[item] = np.maximum(need[item], np.ceil(peaks - 1e-9) if problem.is_packed[item, 0] else peaks)
                short.append(item)
        if not short:
            return problem
        raised = problem._replace(need=need, ceiling=np.maximum(problem.ceiling, need))
        make, _, unmet = solve(raised.rows(short))
        self.make[np.array(short)[unmet < 0]] = make[unmet < 0]
        need[np.array(short)[unmet >= 0]] = problem.need[np.array(short)[unmet >= 0]]
        return raised

    def resize(self, problem: Problem, chosen: Bools) -> None:
        """Changes the lots on each line of chosen items where some run would be late for the work before it."""
        plant = self.plant
        for line in self._work_orders:
            items = np.flatnonzero(plant.line == line).tolist()
            lots = {item: self.make[item].copy() for item in items}
            if not chosen[items].all() or not self._soonest(line, lots).delay:
                continue
            needs = {item: self.needs(item) for item in items}
            resizable = Resizable(problem, plant.unit_work, plant.setup_work, needs, partial(self._soonest, line))
            lots, delay = resized(resizable, lots)
            if delay:
                lots = self._from_the_smallest_lots(resizable, items, delay) or lots
            for item in items:
                self.make[item] = lots[item]

    def _from_the_smallest_lots(self, line: Resizable, items: list[int], to_beat: float) -> dict[int, Floats] | None:
        """The lots that resizing finds from lot for lot, if they leave less delay than this."""
        problem = line.problem.rows(items)
        smallest = rules.lot_for_lot(problem)
        make = np.where(problem.is_obeyed_by(smallest)[:, None], smallest * problem.unit, self.make[items])
        lots, delay = resized(line, dict(zip(items, make, strict=True)))
        return lots if delay < to_beat else None

    def runs(self) -> Runs:
        """Every run and work order, as late as is safe."""
        return Runs.of(self.lines())

    def jobs_of(self, item: int) -> list[Job]:
        """A job for each of the item's lots."""
        return self._jobs_of(item, self.make[item])

    def stock(self, item: int, runs: Runs) -> Needs:
        """The item's stock from the start to the last period's end."""
        plant, own = self.plant, runs.of_item(item)
        ends = np.maximum(own.finish, own.start + plant.lead_time[item])
        events = plant.arrivals(item).plus(self.draws.get(item, Events.none()))
        begins, lots = ends - (own.finish - own.start), self.make[item, own.period]
        return stock_under(plant.times, plant.levels(item), events, begins, ends, lots)

    def lines(self) -> Iterator[Timed]:
        """Each line's jobs. An item with no line has the whole of the time to itself."""
        for line, work_orders in self._work_orders.items():
            items = np.flatnonzero(self.plant.line == line).tolist()
            jobs = [*work_orders, *(job for item in items for job in self.jobs_of(item))]
            yield self._timed_once(line, jobs, line)
        for item in np.flatnonzero((self.plant.line < 0) & (self.make > 0).any(axis=1)).tolist():
            yield self._timed_once(-1 - item, self.jobs_of(item), -1)

    def _timed_once(self, key: int, jobs: list[Job], line: int) -> Timed:
        if key not in self._timed or self._timed[key][0] != jobs:
            self._timed[key] = jobs, timed(jobs, self._clocks[line])
        return self._timed[key][1]

    def _soonest(self, line: int, lots: dict[int, Floats]) -> Timed:
        jobs = [job for item, make in lots.items() for job in self._jobs_of(item, make)]
        return soonest([*self._work_orders[line], *jobs], self._clocks[line])

    def _jobs_of(self, item: int, make: Floats) -> list[Job]:
        if item not in self._jobs or not np.array_equal(self._jobs[item][0], make):
            plant, draws = self.plant, self._wanted(item)
            with_safety_stock = plant.needs_with_safety_stock(item, draws) if plant.safety_stock[item] else None
            jobs = plant.runs(item, make, self.needs(item), with_safety_stock)
            self._jobs[item] = make.copy(), jobs
        return self._jobs[item][1]
