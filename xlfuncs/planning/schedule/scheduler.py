"""From a list with demand by period to its schedule, beside the rules that ERP systems follow."""

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ...arrays import indexes
from ...lists.apply import places
from ...lists.apply.demand import DemandByPeriod
from ...lists.apply.item_list import ItemList
from ...lists.briefing import Briefing
from ...lists.files.sheets import ListError
from ...lists.phrasing import counted
from ...model import quantities
from ...model.fields import ITEM, LIMITS, OPTIONS, Numbers
from ...model.quantities import row_at
from ...model.schedule import MOST_PERIODS, Solution, Watch, rules, solve
from ...model.schedule.checked import INPUTS, negative_demand, unmet_demand
from ...model.schedule.problem import Problem
from ..forecast_notes import of_periods_set_aside
from ..outlook import Outlook
from ..scale import problems_of_scale
from .fitting import fitted, require_a_line
from .horizon import periods_to_schedule
from .notes import of_the_schedule
from .open_time import open_shares
from .result import USUAL_LOT, ListSchedule
from .supply import Supply, supply_of
from .timing import Inputs, can_be_timed, timing_of

# Items times periods.
MOST_CELLS = 6_000_000


def schedule_of(items: ItemList, watch: Watch = iter, watch_fitting: Watch = iter) -> ListSchedule:
    """The schedule of a list with demand by period.

    The two watches are for progress bars: `watch` wraps the loop over the slow items, and `watch_fitting` that over
    the steps of fitting the lines.
    """
    outlook = Outlook.of(items)
    horizon = periods_to_schedule(items, outlook)
    periods = horizon.periods
    _require_size(items, periods)
    demand = periods.table()
    demand[np.abs(demand) < 1e-9] = 0  # what a return leaves of an equal sale
    demand[items.retired != ""] = 0
    items = items.with_problems(_problems_of_demand(items, periods, demand))
    items = items.with_problems(problems_of_scale(items))
    of_the_lines = require_a_line(items) if items.options.together else []
    with np.errstate(all="ignore"):
        open_time, of_open_time = open_shares(items, horizon)
        supply, of_the_supply = supply_of(items, outlook, periods)
        rows, problem, solution, unscheduled = _each_alone(items, periods, demand, supply, watch)
        items = items.with_problems(unscheduled)
        fit = None
        if items.options.together and np.isfinite(items.values["line"][rows]).any():
            open_years = open_time / periods.per_year
            solution, fit = fitted(items, rows, problem, solution, open_years, periods.unit, watch_fitting)
        make, gap, _ = solution
        inputs, timing = Inputs(items, outlook, horizon, demand, supply, open_time, rows), None
        if can_be_timed(inputs, make):
            timing = timing_of(inputs, problem, make)
            make = timing.timetable.make

        def in_list_order(of_scheduled_items: Numbers) -> Numbers:
            table = np.full((len(items), *of_scheduled_items.shape[1:]), np.nan)
            table[rows] = of_scheduled_items
            return table

        schedule = ListSchedule(
            items=items,
            outlook=outlook,
            periods=periods,
            demand=demand,
            supply=supply,
            open=open_time,
            make=in_list_order(make),
            stock=in_list_order(problem.stock(make)),
            cost=in_list_order(problem.cost(make)),
            gap=in_list_order(gap),
            rules={
                rule: in_list_order(cost) for rule, cost in _costs_of_rules(problem, _usual_lots(items)[rows]).items()
            },
            fit=fit,
            timing=timing,
            briefing=Briefing.of(items),
        )
        messages = [*horizon.messages, *of_the_schedule(schedule), *of_the_lines, *of_open_time, *of_the_supply]
        if items.options.starts_today:
            messages += of_periods_set_aside(items, outlook)
        return replace(schedule, briefing=Briefing.of(items, messages, schedule.whole_cost))


def _problems_of_demand(items: ItemList, periods: DemandByPeriod, demand: Numbers) -> Iterator[places.Problem]:
    """A problem for each item whose demand is negative in some period."""
    for index in indexes((demand < 0).any(axis=1) & items.without_problems):
        first = int(np.argmax(demand[index] < 0))
        yield _as_a_problem(items, index, negative_demand(periods.labels[first], demand[index, first]))


class _ScheduledAlone(NamedTuple):
    """The items that have a schedule: their indexes in the list, the model's problem for them, and its solution."""

    rows: Numbers
    problem: Problem
    solution: Solution
    # Why each of the other items can have no schedule.
    unscheduled: list[places.Problem]


def _require_size(items: ItemList, periods: DemandByPeriod) -> None:
    count, fix = len(periods.labels), "Give a shorter span"
    if bucket := {"day": "week", "week": "month"}.get(periods.unit):
        fix = f"Sum the {periods.unit}s with {items.options.how_to_give('bucket', bucket)}, or give a shorter span"
    if count > MOST_PERIODS:
        raise ListError(
            f"A schedule takes at most {MOST_PERIODS:,} periods, and the list has "
            f"{counted(count, periods.unit)}. {fix}."
        )
    if count * len(items) > MOST_CELLS:
        raise ListError(
            f"A schedule takes at most {MOST_CELLS:,} items times periods, and the list has "
            f"{count * len(items):,}. {fix}, or split the list."
        )


def _as_a_problem(items: ItemList, index: int, sentences: str) -> places.Problem:
    cause, _, fix = sentences.rpartition(". ")
    return items.problem(index, "", f"{cause}.", fix)


def _each_alone(
    items: ItemList, periods: DemandByPeriod, demand: Numbers, supply: Supply, watch: Watch
) -> _ScheduledAlone:
    """Each item's best schedule, whatever its line's load."""
    rows, years, safety = np.flatnonzero(items.without_problems), 1 / periods.per_year, supply.safety.copy()

    def problem_of(rows: Numbers) -> Problem:
        values = {field.name: items.values[field.name][rows, None] for field in INPUTS[1:]}
        arriving = None if supply.arriving is None else supply.arriving[rows]
        return Problem.of(
            demand[rows], years, values | {"on_hand": supply.free[rows, None]}, arriving, safety[rows, None]
        )

    problem = problem_of(rows)
    is_in_range = np.isfinite(problem.cost(problem.need))
    too_large = "These inputs give a result too large to compute. Check their units."
    unscheduled = [_as_a_problem(items, index, too_large) for index in rows[~is_in_range].tolist()]
    if not is_in_range.all():
        rows, problem = rows[is_in_range], problem.rows(is_in_range)
    # `unmet` is the period whose demand an item cannot meet, and is below 0 if it has a schedule.
    make, gap, unmet = solve(problem, watch)
    # An item whose limits allow no schedule with its safety stock still gets one without it, and a warning.
    again = (unmet >= 0) & (safety[rows] > 0)
    if again.any():
        safety[rows[again]] = 0
        problem = problem_of(rows)
        make[again], gap[again], unmet[again] = solve(problem.rows(again), watch)
    for place in indexes(unmet >= 0):
        row = row_at(items.values, (rows[place],), (len(items),))
        sentences = unmet_demand(periods.labels[unmet[place]], row, years, not gap[place])
        unscheduled.append(_as_a_problem(items, int(rows[place]), sentences))
    is_met = unmet < 0
    if is_met.all():
        return _ScheduledAlone(rows, problem, Solution(make, gap, unmet), unscheduled)
    solution = Solution(make[is_met], gap[is_met], unmet[is_met])
    return _ScheduledAlone(rows[is_met], problem.rows(is_met), solution, unscheduled)


def _costs_of_rules(problem: Problem, usual_lots: Numbers) -> dict[str, Numbers]:
    """By item, and NaN where the rule breaks a limit."""

    def cost_of(lots: Numbers) -> Numbers:
        return np.where(problem.is_obeyed_by(lots), problem.cost(lots * problem.unit), np.nan)

    return {
        "lot for lot": cost_of(rules.lot_for_lot(problem)),
        USUAL_LOT: cost_of(rules.fixed_lot(problem, usual_lots)),
        "Silver and Meal's rule": cost_of(rules.silver_meal(problem)),
    }


def _usual_lots(items: ItemList) -> Numbers:
    """The current lot, or else the report's. 0, which is lot for lot, where there is neither."""
    steady = quantities.CHEAPEST_LOT.where_valid(
        {field.name: items.values[field.name] for field in (*ITEM, *OPTIONS, *LIMITS)}
    )
    return np.where(
        np.isinf(items.values["current_lot"]), np.where(np.isfinite(steady), steady, 0), items.values["current_lot"]
    )
