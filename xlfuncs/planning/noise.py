"""How far a planned lot or reorder point can move by chance alone, because it is estimated from a history.

An item's last four months are set against the two years before them. Those years give the variance of a month's
demand, so a real shift does not pass for noise. The clearer the shift, the less of a move in its direction is put down
to chance. A figure that rests on no history has no noise.

Source: the standard errors of a mean and of a deviation. The constants were tuned on made-up lists.
"""

from typing import NamedTuple

import numpy as np

from ..arrays import Floats, Indexes
from ..model.forecast import Forecaster
from ..model.parts import parts_of
from .ordering.safety import Targets
from .plan import Plan

_RECENT_MONTHS, _MOST_EARLIER_MONTHS, _FEWEST_EARLIER_MONTHS = 4, 24, 3
# A forecast follows the latest months, so its level is no surer than the mean of this many.
_MONTHS_IN_A_LEVEL = 12
# Both today's figure and the plan's are estimates, so their difference is wider than either's error.
_STANDARD_ERRORS = 2.5
# Between these shifts, in standard errors, the noise falls to this share of itself.
SIGN_OF_A_SHIFT, _CLEAR_SHIFT, _LEFT_AFTER_A_SHIFT = 1.25, 2.75, 0.15
# A fall needs this many times the evidence: too much stock costs some money, but too little costs sales.
_CAUTION_IN_A_FALL = 1.3


class Band(NamedTuple):
    """How far chance may put each item's planned figure above today's, and below it."""

    rise: Floats
    fall: Floats


class Noise(NamedTuple):
    """Each array has an entry for every item of the list."""

    # In the yearly demand that the lot rests on, as a share of it.
    demand: Band
    # In the reorder point, in units.
    point: Band
    # How far the recent months are above the earlier ones, in standard errors; and their demand as a yearly rate.
    shift: Floats
    recent_rate: Floats


class _Evidence(NamedTuple):
    """What each item's history shows, with its season taken out."""

    # Of a month's demand.
    deviation: Floats
    months: Floats
    shift: Floats
    recent_rate: Floats


def noise_of(plan: Plan) -> Noise:
    """The noise in each item's planned figures."""
    figures, values = plan.figures, plan.items.values
    deviation, months, shift, recent_rate = _evidence_of(plan)
    # A yearly demand that the list gives outright is no estimate of ours.
    yearly = np.where(plan.outlook.is_rate_given, 0, 12 * deviation)
    of_the_mean, of_a_level = yearly / np.sqrt(months), yearly / np.sqrt(np.minimum(months, _MONTHS_IN_A_LEVEL))
    in_demand = (of_a_level if plan.items.options.demand == "forecast" else of_the_mean) / figures["demand_rate"]

    cover, from_the_pool = values["lead_time"] + values["review_period"], figures["history_correction"]
    in_lead_demand = cover * np.where(np.isfinite(from_the_pool), of_a_level, of_the_mean)
    # Where the list has only a safety stock, both points hold the same lead demand.
    in_lead_demand[~np.isfinite(values["current_reorder_point"])] = 0
    in_margin = _estimated_margin(plan, cover) * (deviation > 0) / np.sqrt(2 * np.minimum(months, _MOST_EARLIER_MONTHS))
    own = _STANDARD_ERRORS * np.nan_to_num(np.hypot(in_lead_demand, in_margin))
    # Errors are pooled, so other items' surprises move this one's point though nothing has happened to it.
    in_point = np.hypot(own, np.fmax(from_the_pool, 0))
    in_demand = _STANDARD_ERRORS * np.nan_to_num(in_demand)

    up, down = _left_after(shift), _CAUTION_IN_A_FALL * _left_after(-shift / _CAUTION_IN_A_FALL)
    return Noise(
        demand=Band(up * in_demand, down * in_demand),
        point=Band(up * in_point, down * in_point),
        shift=np.where(plan.outlook.is_rate_given, 0, shift),
        recent_rate=recent_rate,
    )


def _left_after(shift: Floats) -> Floats:
    """The share of the noise that is still put down to chance."""
    return np.interp(shift, [SIGN_OF_A_SHIFT, _CLEAR_SHIFT], [1, _LEFT_AFTER_A_SHIFT])


def _estimated_margin(plan: Plan, cover: Floats) -> Floats:
    """The part of each safety stock that moves with the history's deviation. Under a fill rate, a spread at least."""
    figures, values = plan.figures, plan.items.values
    of_demand, of_lead_time = figures["formula_sd"] * np.sqrt(cover), figures["demand_rate"] * values["lead_time_sd"]
    margin = np.fmax(figures["safety_stock"], of_demand) * of_demand**2 / (of_demand**2 + of_lead_time**2)
    is_estimated = Targets.of(plan.items, np.arange(len(plan.items))).any & np.isnan(values["demand_sd"])
    return np.where(is_estimated, np.nan_to_num(margin), 0)


def _evidence_of(plan: Plan) -> _Evidence:
    """An item with no history has no deviation and no shift."""
    found, ours = np.zeros((len(_Evidence._fields), len(plan.items))), plan.outlook.ours
    if ours is not None:
        firsts = np.flatnonzero(np.diff(ours.past.month_of_each, prepend=-1))
        for some in parts_of(len(ours.rows), ours.model.periods):
            found[:, ours.rows[some]] = _evidence_in(ours.model.some(some).in_full(), firsts)
    deviation, months, shift, recent_rate = np.nan_to_num(found)
    return _Evidence(deviation, np.maximum(months, 1), shift, recent_rate)


def _evidence_in(model: Forecaster, firsts: Indexes) -> _Evidence:
    """`firsts` has the first period of each month. In a history by the quarter, each quarter stands for one."""
    is_known = ~model.sales.is_unknown
    sold = np.add.reduceat(model.sales.sold(), firsts, axis=1)
    # How many ordinary months each one is worth, by its length and its season.
    worth = np.add.reduceat(model.index(0, model.periods) * is_known, firsts, axis=1) * 12 / model.per_year
    recent = max(round(_RECENT_MONTHS * min(model.per_year / 12, 1)), 1)
    is_recent = np.arange(len(firsts)) >= len(firsts) - recent
    is_counted = (worth > 0) & (np.arange(len(firsts)) >= len(firsts) - recent - _MOST_EARLIER_MONTHS)
    # An item that is too new to be cut in two has all its months for the variance, and shows no shift.
    can_shift = (is_counted & ~is_recent).sum(axis=1) >= _FEWEST_EARLIER_MONTHS
    is_earlier = is_counted & ~(is_recent & can_shift[:, None])
    earlier_months, recent_months = (worth * is_earlier).sum(axis=1), worth[:, is_recent].sum(axis=1)
    usual, lately = (sold * is_earlier).sum(axis=1) / earlier_months, sold[:, is_recent].sum(axis=1) / recent_months
    squares = np.where(is_earlier, (sold - usual[:, None] * worth) ** 2 / worth, 0)
    deviation = np.sqrt(squares.sum(axis=1) / np.maximum(is_earlier.sum(axis=1) - 1, 1))
    shift = (lately - usual) / (deviation * np.sqrt(1 / recent_months + 1 / earlier_months))
    return _Evidence(deviation, worth.sum(axis=1), np.where(can_shift, shift, 0), 12 * lately)
