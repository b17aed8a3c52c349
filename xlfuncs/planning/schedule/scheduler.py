"""From a list with demand by period to its schedule, beside the rules that ERP systems follow."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from ...arrays import Floats, indexes
from ...lists.apply import places
from ...lists.apply.bill_in_use import for_good_units, in_use
from ...lists.apply.demand import DemandByPeriod
from ...lists.apply.item_list import ItemList
from ...lists.briefing import Briefing
from ...lists.files.sheets import ListError
from ...lists.phrasing import counted
from ...model.bill import Bill
from ...model.schedule import MOST_PERIODS, Watch
from ...model.schedule.checked import negative_demand
from ..dependent import with_dependent_demand
from ..forecast_notes import of_periods_set_aside
from ..outlook import Outlook
from ..scale import problems_of_scale
from .choosing import chosen_lots
from .costs import LEVEL_BY_LEVEL, Costs
from .fitting import require_a_line
from .horizon import periods_to_schedule
from .netting import Netting, as_a_problem, level_by_level
from .notes import of_the_schedule
from .open_time import open_shares
from .result import ListSchedule
from .supply import supply_of
from .timing import Inputs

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
    with np.errstate(all="ignore"):
        bill, demand = _without_kits(items, demand)
        if items.bill:
            # A component's safety stock, and how long its batches last, follow from its whole demand.
            items = with_dependent_demand(items)
            outlook = Outlook.of(items)
        items = items.with_problems(problems_of_scale(items))
        of_the_lines = require_a_line(items) if items.options.together else []
        open_time, of_open_time = open_shares(items, horizon)
        supply, of_the_supply = supply_of(items, outlook, periods)
        netted = level_by_level(Netting(items, periods, demand, supply, bill, np.zeros(len(items), int)), watch)
        items, rows = items.with_problems(netted.unscheduled), netted.rows
        costs = Costs(netted.netting, rows)
        chosen = chosen_lots(
            Inputs(items, outlook, horizon, demand, supply, open_time, rows), netted, costs, watch_fitting
        )
        rules = costs.of_the_rules()
        if chosen.bound is not None:
            rules[LEVEL_BY_LEVEL] = costs.of(netted.solution.make)
        if bill:
            demand = demand.copy()
            demand[rows] = costs.chain.demand(chosen.make)

        def in_list_order(of_scheduled_items: Floats) -> Floats:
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
            bill=bill,
            lead_periods=netted.netting.lead_periods,
            make=in_list_order(chosen.make),
            stock=in_list_order(costs.problem(chosen.make).stock(chosen.make)),
            cost=in_list_order(costs.of(chosen.make)),
            gap=in_list_order(chosen.gap),
            rules={rule: in_list_order(cost) for rule, cost in rules.items()},
            joint_bound=chosen.bound,
            fit=chosen.fit,
            timing=chosen.timing,
            briefing=Briefing.of(items),
        )
        messages = [*horizon.messages, *of_the_schedule(schedule), *of_the_lines, *of_open_time, *of_the_supply]
        if items.options.starts_today:
            messages += of_periods_set_aside(items, outlook)
        return replace(schedule, briefing=Briefing.of(items, messages, schedule.whole_cost))


def _problems_of_demand(items: ItemList, periods: DemandByPeriod, demand: Floats) -> Iterator[places.Problem]:
    """A problem for each item whose demand is negative in some period."""
    for index in indexes((demand < 0).any(axis=1) & items.without_problems):
        first = int(np.argmax(demand[index] < 0))
        yield as_a_problem(items, index, negative_demand(periods.labels[first], demand[index, first]))


def _without_kits(items: ItemList, demand: Floats) -> tuple[Bill, Floats]:
    """The bill of the items that are made, and the demand, in which a kit's has become its components' own."""
    if not items.bill:
        return items.bill, demand
    bill = for_good_units(in_use(items.bill, items.successors, items.retired), items.values["reuse_rate"])
    # An item that gets no order is in no schedule.
    bill = bill.some(items.retired[bill.components] == "")
    is_of_a_kit = items.is_kit[bill.parents]
    demand = demand + bill.some(is_of_a_kit).taken_by(np.maximum(demand, 0))
    demand[items.is_kit] = 0
    return bill.some(~is_of_a_kit), demand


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
