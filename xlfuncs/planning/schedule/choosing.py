"""The lots of a schedule and their times: each item's alone, or with --together those of all levels and lines."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ...arrays import Floats, Indexes
from ...model.schedule import Solution, Watch
from ...model.schedule.levels import jointly
from .costs import Costs
from .fitting import fitted, fitted_by_level
from .netting import Netted, level_by_level
from .result import Fit
from .timing import Inputs, Timing, can_be_timed, timing_of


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
    """The lots to follow. If a product goes short for want of a component, smaller first lots are tried too."""
    chosen = _lots_and_times(inputs, netted.solution, costs, watch)
    # With no date for today, whether a component is in time follows the clock, which must change no lot.
    if not (chosen.timing and chosen.timing.held_up and inputs.items.options.starts_today):
        return chosen
    lean = level_by_level(replace(netted.netting, lean_periods=_lean_periods(netted, chosen.timing)), iter)
    if not np.array_equal(lean.rows, netted.rows):
        return chosen
    other = _lots_and_times(inputs, lean.solution, Costs(lean.netting, lean.rows), watch)
    if other.timing is None or _days_short(other.timing) >= _days_short(chosen.timing):
        return chosen
    # The bounds of the smaller lots hold only among such lots.
    is_changed = other.timing.is_resized | (other.make != chosen.make).any(axis=1)
    return chosen._replace(make=other.make, timing=replace(other.timing, is_resized=is_changed))


def _lots_and_times(inputs: Inputs, alone: Solution, costs: Costs, watch: Watch) -> Chosen:
    items, rows, periods = inputs.items, inputs.rows, inputs.horizon.periods
    (make, gap, _), bound, fit = alone, None, None
    has_lines, open_years = np.isfinite(items.values["line"][rows]).any(), inputs.open / periods.per_year
    if items.options.together and costs.chain.bill:
        make, bound = jointly(costs.chain, make, watch)
        gap, bound = np.zeros(len(rows)), bound + float(costs.material.sum())
        if has_lines:
            make, fit = fitted_by_level(costs, make, bound, open_years, watch)
    elif items.options.together and has_lines:
        (make, gap, _), fit = fitted(costs, alone, open_years, watch)
    if not can_be_timed(inputs, make):
        return Chosen(make, gap, bound, fit, None)
    timing = timing_of(inputs, costs.chain, make)
    return Chosen(timing.timetable.make, gap, bound, fit, timing)


def _lean_periods(netted: Netted, timing: Timing) -> Indexes:
    """For each item that takes a late component, or is one: its periods up to the one in which the last wait ends."""
    netting = netted.netting
    is_late = netting.items.mask_of([component for late in timing.held_up.values() for component in late])
    until = max(wait.until for wait in timing.waits if is_late[timing.rows[wait.component]])
    count = np.searchsorted(timing.timetable.plant.edges, until, "right") + netting.lead_periods
    return np.where(is_late | netting.bill.above(is_late), count, 0)


def _days_short(timing: Timing) -> float:
    return round(sum(shortage.days for shortage in timing.shortages.values()), 2)
