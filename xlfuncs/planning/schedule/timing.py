"""A list's schedule by the day: its plant as the model takes it, and the times, loads and shortages that come back."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ...arrays import Bools, Floats, Indexes, indexes
from ...lists.apply.demand import DemandByPeriod
from ...lists.apply.item_list import ItemList
from ...lists.apply.measures import is_measured
from ...model.figures import CALENDAR_DAYS
from ...model.schedule.by_day import Runs, Timetable
from ...model.schedule.by_day.clock import DAY
from ...model.schedule.by_day.dispatch import Wait
from ...model.schedule.by_day.feeding import fed_runs, settle_draws
from ...model.schedule.by_day.plant import Orders, Plant
from ...model.schedule.by_day.sequence import WORK_ORDER
from ...model.schedule.levels.chain import Chain
from ...model.schedule.levels.mending import mended
from ..ordering.stock_path import Shortage, StockPath
from ..outlook import Outlook
from .horizon import Horizon
from .open_time import open_shares
from .supply import Supply

YEAR = CALENDAR_DAYS * DAY
# Past this many runs, timing them would take minutes.
MOST_RUNS = 500_000
# Whole seconds can leave a line that is exactly full short by this many seconds of an item's demand.
_SECONDS_OF_ROUNDING = 60


class Inputs(NamedTuple):
    """What a schedule is made from. Arrays are for every item of the list, and `rows` are the ones to schedule."""

    items: ItemList
    outlook: Outlook
    horizon: Horizon
    # Each item's own, without what its parents take.
    demand: Floats
    supply: Supply
    # Lines by periods: the share of a whole period that is open.
    open: Floats
    rows: Indexes


class Hours(NamedTuple):
    """A line's work in each period, as shares of a whole period."""

    running: Floats
    setting_up: Floats
    work_orders: Floats


@dataclass(frozen=True)
class Timing:
    """When each run is made. The timetable and the runs know an item by its place in `rows`."""

    # The ordinal of the day on which the schedule starts. All times are seconds from then.
    first_day: int
    rows: Indexes
    timetable: Timetable
    runs: Runs
    # By place in `rows`: whether its lots are other than those of the schedule by period.
    is_resized: Bools
    # The runs that a component makes late.
    waits: list[Wait]
    # How many periods make a year.
    per_year: float

    def as_days(self, seconds: Floats) -> Floats:
        """These times as ordinals, with the time of day as a fraction."""
        return self.first_day + seconds / DAY

    def stock(self, index: int) -> StockPath:
        """The stock of the list's item at this index, by days from the start."""
        times, stock = self.timetable.stock(int(np.searchsorted(self.rows, index)), self.runs)
        return StockPath(times / DAY, stock).with_crossings()

    @cached_property
    def shortages(self) -> dict[int, Shortage]:
        """By the item's index in the list."""
        plant, found = self.timetable.plant, {}
        draws = self.timetable.draws
        for place in sorted({*self.runs.item[self.runs.lateness > 0].tolist(), *plant.orders.items.tolist(), *draws}):
            path = self.stock(self.rows[place])
            fastest = (plant.demand[place] / np.diff(plant.edges)).max()
            size = np.abs(path.stock).max() + (draws[place].units.sum() if place in draws else 0)
            if shortage := path.shortage(_SECONDS_OF_ROUNDING * fastest + 1e-8 * size):
                found[int(self.rows[place])] = shortage
        return found

    @cached_property
    def held_up(self) -> dict[int, list[int]]:
        """For each item that goes short while it waits for components: those. All are indexes in the list."""
        found: dict[int, list[int]] = {}
        for item, component in dict.fromkeys((wait.item, wait.component) for wait in self.waits):
            if int(self.rows[item]) in self.shortages:
                found.setdefault(int(self.rows[item]), []).append(int(self.rows[component]))
        return found

    @cached_property
    def holds_up(self) -> dict[int, list[int]]:
        """The same by component: the items that go short while they wait for it."""
        found: dict[int, list[int]] = {}
        for item, components in self.held_up.items():
            for component in components:
                found.setdefault(component, []).append(item)
        return found

    def is_held_up_by_its_line(self, index: int) -> bool:
        """Whether the item has a late run that could start sooner on an empty line."""
        own = self.runs.of_item(int(np.searchsorted(self.rows, index)))
        line = self.timetable.plant.line[np.searchsorted(self.rows, index)]
        return bool(line >= 0 and (own.start[own.lateness > 0] > 0).any())

    @cached_property
    def periods_below_safety_stock(self) -> dict[int, list[int]]:
        """By the item's index in the list: the periods that end below it."""
        plant, found = self.timetable.plant, {}
        for place in np.unique(self.runs.item[self.runs.uses_safety_stock > 0]).tolist():
            path = self.stock(self.rows[place])
            # A run that takes no time may arrive in the very moment in which the next period begins.
            at_the_ends = np.interp(plant.edges[1:] / DAY - 1e-9, path.days, path.stock)
            if periods := indexes(at_the_ends < 0.999 * plant.safety_stock[place] - 0.5):
                found[int(self.rows[place])] = periods
        return found

    def hours_of(self, line: int) -> Hours:
        """The line's work, in the periods in which it is done."""
        plant, runs = self.timetable.plant, self.runs
        clock, on_it = plant.clocks(line)[0], plant.line[runs.item] == line
        edges, starts = (
            np.array(list(map(clock.worked_by, times.tolist()))) for times in (plant.edges, runs.start[on_it])
        )
        work, is_open_order = runs.work[on_it], runs.period[on_it] == WORK_ORDER
        setups = np.where(is_open_order, 0, plant.setup_work[runs.item[on_it]])

        def by_period(seconds: Floats) -> Floats:
            """Of the first so many seconds of each job."""
            return np.diff(np.clip(edges[:, None] - starts, 0, seconds).sum(axis=1)) * self.per_year / YEAR

        setting_up = by_period(setups)
        return Hours(by_period(work * ~is_open_order) - setting_up, setting_up, by_period(work * is_open_order))


def can_be_timed(inputs: Inputs, make: Floats) -> bool:
    """Whether the list has dated periods and its stock on hand."""
    has_stock = bool(inputs.items.given["on_hand"][inputs.rows].any())
    return bool(inputs.horizon.periods.edges) and has_stock and int(np.count_nonzero(make)) <= MOST_RUNS


def timing_of(inputs: Inputs, chain: Chain, by_period: Floats) -> Timing:
    """The times of the lots `by_period`, which are changed only where they could not be followed."""
    items, edges = inputs.items, inputs.horizon.periods.edges
    first_day, make = min(items.today, edges[0]), by_period.copy()
    timetable = Timetable(plant_of(inputs, first_day), make)
    if _may_be_resized(inputs):
        # The clock must change no lot. With no date for today, lots are chosen as if there were time to spare.
        spare_days = (
            int(np.nanmax(items.values["lead_time"][inputs.rows], initial=0) * CALENDAR_DAYS) + edges[1] - edges[0]
        )
        deciding = timetable if items.options.starts_today else Timetable(plant_of(inputs, edges[0] - spare_days), make)
        _change_lots_to_be_in_time(deciding, chain, bool(items.options.together))
    runs, waits = fed_runs(timetable, chain.bill)
    is_resized = (make != by_period).any(axis=1)
    return Timing(first_day, inputs.rows, timetable, runs, is_resized, waits, inputs.horizon.periods.per_year)


def _change_lots_to_be_in_time(timetable: Timetable, chain: Chain, fits_lines: bool) -> None:
    """Level by level, since other lots of a parent are another demand for its components."""
    plant, make = timetable.plant, timetable.make
    may_change = (plant.line >= 0) & fits_lines
    may_change[plant.orders.items[plant.orders.due > 0]] = True
    for level in np.unique(chain.bill.level[may_change]).tolist():
        before, is_of_the_level = make.copy(), chain.bill.level == level
        if level:
            settle_draws(timetable, chain.bill)
        problem = timetable.bridge_open_orders(chain.problem(make), is_of_the_level)
        if fits_lines:
            timetable.resize(problem, is_of_the_level)
        make[:] = mended(chain, before, make)


def _may_be_resized(inputs: Inputs) -> bool:
    """A list with no lead times and no dated orders keeps its quantities."""
    return bool(
        (inputs.items.values["lead_time"][inputs.rows] > 0).any() or np.isfinite(inputs.outlook.receipts.due).any()
    )


def plant_of(inputs: Inputs, first_day: int) -> Plant:
    """The items that are scheduled and their lines, with times from the start of this day."""
    items, rows, periods = inputs.items, inputs.rows, inputs.horizon.periods
    values, edges = items.values, (np.array(periods.edges, float) - first_day) * DAY
    orders = inputs.outlook.receipts
    is_kept = np.isin(orders.items, rows) & ~(orders.due >= periods.edges[-1])
    due = (orders.due[is_kept] - first_day) * DAY
    return Plant(
        edges=edges,
        demand=inputs.demand[rows],
        stock=inputs.supply.free[rows],
        safety_stock=inputs.supply.safety[rows],
        orders=Orders(
            np.searchsorted(rows, orders.items[is_kept]), orders.quantities[is_kept], np.where(due < 0, np.nan, due)
        ),
        lead_time=np.round(np.nan_to_num(values["lead_time"][rows]) * YEAR),
        unit_work=YEAR / values["production_rate"][rows],
        setup_work=YEAR * values["setup_time"][rows],
        is_counted=~is_measured(items)[rows],
        line=np.nan_to_num(values["line"][rows], nan=-1).astype(int),
        open_shares=_shares_of_each_second(inputs, first_day),
    )


def _shares_of_each_second(inputs: Inputs, first_day: int) -> Floats:
    """Lines by periods, with a first column for the days before those and a last row for items with no line."""
    periods, days_before = inputs.horizon.periods, inputs.horizon.periods.edges[0] - first_day
    before = np.zeros((len(inputs.open), 1))
    lead_in = Horizon(_one_period(periods, first_day), days_before * periods.per_year / CALENDAR_DAYS, [])
    if days_before:
        before, _ = open_shares(inputs.items, lead_in)
    always_open = np.r_[lead_in.first_share, inputs.horizon.first_share, np.ones(len(periods.labels) - 1)]
    days = np.maximum(np.diff([first_day, *periods.edges]), 1)
    return np.vstack([np.hstack([before, inputs.open]), always_open]) * CALENDAR_DAYS / periods.per_year / days


def _one_period(periods: DemandByPeriod, first_day: int) -> DemandByPeriod:
    """The time from this day to the first of the periods, under that one's name."""
    return replace(periods, labels=periods.labels[:1], edges=[first_day, periods.edges[0]])
