"""Each item's best schedule by itself, net of its stock and open orders. With a bill, that goes level by level."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ...arrays import Floats, Indexes, indexes
from ...lists.apply import places
from ...lists.apply.demand import DemandByPeriod
from ...lists.apply.item_list import ItemList
from ...model.bill import Bill
from ...model.quantities import row_at
from ...model.schedule import Solution, Watch, rules, solve
from ...model.schedule.checked import INPUTS, unmet_demand
from ...model.schedule.levels.chain import Chain, started
from ...model.schedule.problem import Problem
from .supply import Supply

# A lead time that is within this share of a whole period counts as one, as 30 days do for a month.
_NEARLY_A_PERIOD = 0.1


@dataclass(frozen=True)
class Netting:
    """What the lots must meet. Arrays are for every item of the list."""

    items: ItemList
    periods: DemandByPeriod
    own_demand: Floats
    supply: Supply
    # For one good unit of each parent.
    bill: Bill
    # In this many first periods the item makes no more than it must, to spare its components and its line.
    lean_periods: Indexes
    # Whether it then does without its safety stock too.
    uses_safety_stock: bool = False

    @cached_property
    def lead_periods(self) -> Indexes:
        """How many periods before its own a parent's lot takes its components."""
        lead = np.nan_to_num(self.items.values["lead_time"]) * self.periods.per_year + _NEARLY_A_PERIOD
        return np.where(self.bill.is_parent, np.minimum(lead, len(self.periods.labels)), 0).astype(int)

    def problem_under(self, rows: Indexes, demand: Floats) -> Problem:
        """The problem of these items, under this whole demand for them."""
        free, arriving, safety = self.supply
        values = {field.name: self.items.values[field.name][rows, None] for field in INPUTS[1:]}
        values["on_hand"] = free[rows, None]
        arriving = None if arriving is None else arriving[rows]
        problem = Problem.of(demand, 1 / self.periods.per_year, values, arriving, safety[rows, None])
        if not self.lean_periods[rows].any():
            return problem
        is_lean = np.arange(demand.shape[1]) < self.lean_periods[rows, None]
        if self.uses_safety_stock:
            bare = Problem.of(demand, 1 / self.periods.per_year, values, arriving)
            problem = problem._replace(need=np.where(is_lean, bare.need, problem.need))
        least = np.maximum(np.cumsum(rules.lot_for_lot(problem), axis=1), problem.need)
        return problem._replace(ceiling=np.where(is_lean, np.minimum(problem.ceiling, least), problem.ceiling))

    def chain(self, rows: Indexes) -> Chain:
        """These items as the model takes them. It knows each by its place among them."""
        return Chain(
            self.bill.among(rows),
            self.lead_periods[rows],
            self.own_demand[rows],
            lambda chosen, demand: self.problem_under(rows[chosen], demand),
        )


class Netted(NamedTuple):
    """The items that have a schedule, by their indexes in the list, and their lots."""

    # Without the safety stock of an item that could not be scheduled with it.
    netting: Netting
    rows: Indexes
    solution: Solution
    # Why each of the other items can have no schedule.
    unscheduled: list[places.Problem]


def level_by_level(netting: Netting, watch: Watch) -> Netted:
    """Each item's best schedule under its parents' lots, whatever its line's load."""
    netted = _each_level(netting, watch)
    is_unmet = netting.items.mask_of([problem.item for problem in netted.unscheduled])
    if not (parents := netting.bill.above(is_unmet)).any():
        return netted
    # A component's limits may allow for smaller lots of its parents.
    lean_periods = np.where(parents, len(netting.periods.labels), netting.lean_periods)
    lean = _each_level(replace(netting, lean_periods=lean_periods), watch)
    if len(lean.rows) <= len(netted.rows):
        return netted
    return lean._replace(netting=replace(lean.netting, lean_periods=netting.lean_periods))


def _each_level(netting: Netting, watch: Watch) -> Netted:
    items, bill = netting.items, netting.bill
    netting = replace(netting, supply=netting.supply._replace(safety=netting.supply.safety.copy()))
    make, gap, is_scheduled = np.zeros(netting.own_demand.shape), np.zeros(len(items)), np.zeros(len(items), bool)
    demand, unscheduled = netting.own_demand, []
    for level, rows in enumerate(bill.by_level):
        if level:
            demand = netting.own_demand + bill.taken_by(started(make, netting.lead_periods))
        of_the_level = _each_alone(netting, rows[items.without_problems[rows]], demand, watch)
        rows = of_the_level.rows
        make[rows], gap[rows], is_scheduled[rows] = of_the_level.solution.make, of_the_level.solution.gap, True
        unscheduled += of_the_level.unscheduled
    rows = np.flatnonzero(is_scheduled)
    return Netted(netting, rows, Solution(make[rows], gap[rows], np.full(len(rows), -1)), unscheduled)


def _each_alone(netting: Netting, rows: Indexes, demand: Floats, watch: Watch) -> Netted:
    """The schedules of these items. One that cannot keep its safety stock loses it in `netting`."""
    items, periods, safety = netting.items, netting.periods, netting.supply.safety
    problem = netting.problem_under(rows, demand[rows])
    is_in_range = np.isfinite(problem.cost(problem.need))
    too_large = "These inputs give a result too large to compute. Check their units."
    unscheduled = [as_a_problem(items, index, too_large) for index in rows[~is_in_range].tolist()]
    if not is_in_range.all():
        rows, problem = rows[is_in_range], problem.rows(is_in_range)
    # `unmet` is the period whose demand an item cannot meet, and is below 0 if it has a schedule.
    make, gap, unmet = solve(problem, watch)
    # An item whose limits allow no schedule with its safety stock still gets one without it, and a warning.
    again = (unmet >= 0) & (safety[rows] > 0)
    if again.any():
        safety[rows[again]] = 0
        make[again], gap[again], unmet[again] = solve(netting.problem_under(rows[again], demand[rows[again]]), watch)
    for place in indexes(unmet >= 0):
        row = row_at(items.values, (rows[place],), (len(items),))
        sentences = unmet_demand(periods.labels[unmet[place]], row, 1 / periods.per_year, not gap[place])
        unscheduled.append(as_a_problem(items, int(rows[place]), sentences))
    is_met = unmet < 0
    return Netted(netting, rows[is_met], Solution(make[is_met], gap[is_met], unmet[is_met]), unscheduled)


def as_a_problem(items: ItemList, index: int, sentences: str) -> places.Problem:
    """The item's problem. The last of the sentences is the fix."""
    cause, _, fix = sentences.rpartition(". ")
    return items.problem(index, "", f"{cause}.", fix)
