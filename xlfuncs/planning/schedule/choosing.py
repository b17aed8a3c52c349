"""The lots of a schedule and their times: each item's alone, or with --together those of all levels and lines."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ...arrays import Floats, Indexes
from ...model.schedule import Solution, Watch
from ...model.schedule.by_day.clock import DAY
from ...model.schedule.levels import Joint, jointly
from ...model.schedule.levels.mending import without_surplus
from .costs import Costs
from .fitting import fitted, fitted_by_level
from .netting import Netted, Netting, level_by_level
from .result import Fit
from .timing import Inputs, Timing, can_be_timed, timing_of

# Smaller lots cost more, so they are taken only if they leave less than this share of the days without stock.
_WORTH_IT = 0.98


class Chosen(NamedTuple):
    """The lots of the scheduled items, in single units, and what is known of them."""

    make: Floats
    # How much more each item's lots may cost than its best.
    gap: Floats
    # With a bill and --together: no lots of all the levels cost less in all.
    bound: float | None
    fit: Fit | None
    timing: Timing | None


def chosen_lots(inputs: Inputs, netted: Netted, costs: Costs, watch: Watch) -> Chosen:
    """The lots to follow. With a bill, a shortage may be avoided by smaller first lots, which are tried too."""
    first = _lots_and_times(inputs, netted.solution, costs, watch)
    # With no date for today, whether a run is in time follows the clock, which must change no lot.
    if not (first.timing and costs.chain.bill and inputs.items.options.starts_today):
        return first
    lean = _with_smaller_first_lots(inputs, netted, first.timing, watch)
    if lean is None:
        return first
    # The first bounds are kept, since those of the smaller lots hold only among such lots.
    is_changed = lean.is_resized | (lean.timetable.make != first.make).any(axis=1)
    return first._replace(make=lean.timetable.make, timing=replace(lean, is_resized=is_changed))


def _with_smaller_first_lots(inputs: Inputs, netted: Netted, to_beat: Timing, watch: Watch) -> Timing | None:
    """The timing of smaller first lots, if that leaves fewer days without stock. Safety stock is the last resort."""
    lean_periods = _lean_periods(netted.netting, to_beat)
    if not lean_periods.any():
        return None
    best, chosen = to_beat, None
    for uses_safety_stock in (False, True) if inputs.supply.safety[lean_periods > 0].any() else (False,):
        netting = replace(netted.netting, lean_periods=lean_periods, uses_safety_stock=uses_safety_stock)
        if best.shortages and np.array_equal((lean := level_by_level(netting, iter)).rows, netted.rows):
            costs = Costs(lean.netting, lean.rows)
            timing = _lots_and_times(inputs, lean.solution, costs, watch, is_a_trial=True).timing
            if timing and _days_short(timing) < _WORTH_IT * _days_short(best):
                best, chosen = timing, (lean.solution, costs)
    if chosen is None:
        return None
    joint = _lots_and_times(inputs, *chosen, watch).timing if inputs.items.options.together else None
    return joint if joint and _WORTH_IT * _days_short(joint) <= _days_short(best) else best


def _lots_and_times(inputs: Inputs, alone: Solution, costs: Costs, watch: Watch, is_a_trial: bool = False) -> Chosen:
    """A trial leaves out the joint search, which is slow."""
    items, rows, periods = inputs.items, inputs.rows, inputs.horizon.periods
    (make, gap, _), bound, fit = alone, None, None
    has_lines, open_years = np.isfinite(items.values["line"][rows]).any(), inputs.open / periods.per_year
    if items.options.together and costs.chain.bill:
        joint, least = Joint(make, 0) if is_a_trial else jointly(costs.chain, make, watch)
        make = min(without_surplus(costs.chain, joint), make, key=lambda lots: costs.of(lots).sum())
        gap, bound = np.zeros(len(rows)), least + float(costs.material.sum())
        if has_lines:
            make, fit = fitted_by_level(costs, make, bound, open_years, watch)
    elif items.options.together and has_lines:
        (make, gap, _), fit = fitted(costs, alone, open_years, watch)
    if not can_be_timed(inputs, make):
        return Chosen(make, gap, bound, fit, None)
    timing = timing_of(inputs, costs.chain, make)
    return Chosen(timing.timetable.make, gap, bound, fit, timing)


def _lean_periods(netting: Netting, timing: Timing) -> Indexes:
    """For each item that may have a part in a shortage: how many periods there are until those are over."""
    items, bill = netting.items, netting.bill
    has_a_part = items.mask_of(list(timing.holds_up))
    has_a_part |= bill.above(has_a_part)
    short = [index for index in timing.shortages if index in timing.held_up or timing.is_held_up_by_its_line(index)]
    if items.options.together:
        has_a_part |= np.isin(items.values["line"], items.values["line"][short])
        has_a_part |= bill.above(has_a_part)
    last_day = max((timing.shortages[index].begins + timing.shortages[index].days for index in short), default=0)
    count = np.searchsorted(timing.timetable.plant.edges, last_day * DAY, "right")
    return np.where(has_a_part, count + netting.lead_periods, 0)


def _days_short(timing: Timing) -> float:
    return sum(shortage.days for shortage in timing.shortages.values())
