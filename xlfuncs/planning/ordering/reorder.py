"""When to order: safety stock, the reorder point to load, and the one for today."""

from typing import NamedTuple

import numpy as np

from ...arrays import Bools, Floats, Indexes
from ...lists.apply.item_list import ItemList
from ...lists.apply.replan import years_to_stand
from ...messages import Message
from ...model.figures import CALENDAR_DAYS
from ...model.parts import by_parts
from ...model.service.normal import keeping_cost
from ..alone import Lots
from ..demand_curve import DemandCurve
from ..outlook import Outlook
from ..plan_columns import Figures
from .high_points import of_high_points
from .safety import Points, SafetyRules, Targets, demand_deviation
from .safety_notes import of_reorder_points

# The days of the horizon on which the demand over the lead time is looked at, for a point that has no history.
_MOMENTS = 25


class Reordering(NamedTuple):
    """The reorder points of the items of some lots."""

    figures: Figures
    # What uses up the stock above today's reorder point: the demand, and the safety stock as it follows the season.
    need: DemandCurve
    messages: list[Message]


def rules_today(items: ItemList, outlook: Outlook, lots: Lots) -> SafetyRules:
    """The rules for today's safety stock: from the whole history, and with the demand ahead."""
    rows = lots.rows
    return SafetyRules(
        items=items,
        lots=lots,
        ours=outlook.ours,
        path=outlook.path,
        start=outlook.start,
        rate=outlook.steady_rate[rows],
        deviation=_deviation(items, outlook)[rows],
        lead_demand=_lead_demand_to_load(items, outlook)[rows],
    )


def _cover_days(items: ItemList) -> Floats:
    return (items.values["lead_time"] + items.values["review_period"]) * CALENDAR_DAYS


def _lead_demand_now(items: ItemList, outlook: Outlook) -> Floats:
    """Every item's demand over its lead time and review period, from today."""
    forecast = outlook.by_day.forecast_within(_cover_days(items))
    return np.where(np.isnan(forecast), _steady_lead_demand(items, outlook), forecast)


def _steady_lead_demand(items: ItemList, outlook: Outlook) -> Floats:
    return outlook.steady_rate * (items.values["lead_time"] + items.values["review_period"])


def _lead_demand_to_load(items: ItemList, outlook: Outlook) -> Floats:
    """The same for a point that does not come from the history's errors, which cannot weigh one season against another.

    If replan says how long it must stand, it is the most of that time. Otherwise it is the steady demand's, or today's
    by the user's own forecast.
    """
    years, now = years_to_stand(items.options), _lead_demand_now(items, outlook)
    if years is None:
        return np.where(outlook.has_users_forecast, now, _steady_lead_demand(items, outlook))
    curve, cover = outlook.by_day, _cover_days(items)
    later = [
        curve.demand_within(day + cover) - curve.demand_within(np.full(len(cover), day))
        for day in np.linspace(0, years * CALENDAR_DAYS, _MOMENTS)
    ]
    return np.where(curve.has_forecast, np.max(later, axis=0), now)


def _deviation(items: ItemList, outlook: Outlook) -> Floats:
    """Every item's standard deviation of a year's demand, for the normal formula. NaN where nothing gives one."""
    given = items.values["demand_sd"]
    if items.options.safety == "normal" and items.averages:
        return np.where(np.isnan(given), items.averages.deviation, given)
    if outlook.past is None:
        return given
    # An item that is all forecast has a history of zeros, which does not make it certain.
    return np.where(outlook.past.sales.periods > 0, demand_deviation(items, outlook.past), given)


def reordering_of(items: ItemList, outlook: Outlook, lots: Lots) -> Reordering:
    """The Plan's figures on safety stock and reorder points, and what to say of how they were set."""
    rules, targets, paid = rules_today(items, outlook, lots), Targets.of(items, lots.rows), lots.as_paid
    points, need = rules.points(targets), outlook.by_day.some(lots.rows)
    lead_demand = _lead_demand_now(items, outlook)[lots.rows]
    now, monthly = lead_demand + np.nan_to_num(points.margin), points.reorder_point
    if points.by_history.any():
        fitted, aims = rules.fitted, rules.of_the_fitted(targets)
        from_history = fitted.for_today(outlook.now, aims, points.reorder_point[rules.has_history])
        now = np.where(points.by_history, rules.of_every_item(from_history), now)
        # Whoever gives a forecast expects the point to cover its next lead time, counted in the calendar's own days.
        is_users = points.by_history & outlook.has_users_forecast[lots.rows] & (now != points.reorder_point)
        if is_users.any():
            now = np.where(is_users, now + lead_demand - rules.of_every_item(fitted.demand_from(outlook.now)), now)
        is_raised = is_users & (now > points.reorder_point)
        points = points._replace(lead_demand=np.where(is_raised, now - points.margin, points.lead_demand))
        if (follows := rules.follows_the_forecast(points)).any():
            monthly = np.where(follows, rules.of_every_item(fitted.month_by_month(aims)), points.reorder_point)
            need = _with_moving_margins(need, rules, targets, follows)
    safety = np.maximum(points.margin, 0)
    unit_value = np.where(items.given["unit_cost"][lots.rows], paid.c / paid.alpha, np.nan)
    freed = np.maximum(points.reorder_point - monthly, 0)
    figures = {
        "demand_sd": rules.deviation,
        "safety_stock": safety,
        "reorder_point": points.reorder_point,
        "reorder_point_now": now,
        "safety_cost": safety * keeping_cost(paid),
        "safety_value": safety * unit_value,
        "lead_demand": points.lead_demand,
        "units_freed_monthly": freed,
        "cash_freed_monthly": freed * unit_value,
        **_against_the_formula(rules, targets, points),
    }
    messages = [*of_reorder_points(rules, targets, points), *of_high_points(outlook, rules, points)]
    return Reordering(figures, need, messages)


def _with_moving_margins(need: DemandCurve, rules: SafetyRules, targets: Targets, follows: Bools) -> DemandCurve:
    """The curve with what the safety stock gains or loses, for an order that must last until each of its days."""
    chosen = follows[rules.has_history]
    curve, cover = need.some(np.flatnonzero(follows)), rules.cover[follows] * CALENDAR_DAYS
    days, per_year = np.maximum(cover, 1), rules.fitted.model.per_year

    def rates_of(part: Indexes) -> Floats:
        rows, window = np.repeat(part, len(curve.days)), days[part, None]
        ends = np.maximum(curve.days, window)
        in_window = curve.demand_of(rows, ends.ravel()) - curve.demand_of(rows, (ends - window).ravel())
        return in_window.reshape(ends.shape) / window * CALENDAR_DAYS / per_year

    def range_of(part: Indexes) -> Floats:
        rates = rates_of(part)
        return np.column_stack([rates.min(axis=1), rates.max(axis=1)])

    ranges = by_parts(len(days), len(curve.days), range_of)
    margins = rules.fitted.near.some(chosen).margins(ranges, rules.of_the_fitted(targets).some(chosen))

    def totals_of(part: Indexes) -> Floats:
        moving = margins.at(rates_of(part), part)
        return np.maximum.accumulate(curve.some(part).demand + moving - moving[:, :1], axis=1)

    return need.with_totals(follows, totals_of)


def _against_the_formula(rules: SafetyRules, targets: Targets, points: Points) -> Figures:
    """The deviation to put into the normal formula, and what the history adds to that formula's safety stock."""
    deviation, correction = rules.deviation.copy(), np.full(len(rules.rate), np.nan)
    if points.by_history.any():
        cover = rules.cover[rules.has_history]
        deviation[rules.has_history] = rules.fitted.far.spread / np.sqrt(np.where(cover > 0, cover, 1))
        correction = np.where(points.by_history, points.margin - rules.by_normal_formula(targets, deviation), np.nan)
    return {"formula_sd": deviation, "history_correction": correction}
