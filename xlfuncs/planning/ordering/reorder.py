"""When to order: safety stock and the reorder point, once the lot is chosen."""

import numpy as np

from ...arrays import Floats
from ...lists.apply.item_list import ItemList
from ...messages import Message
from ...model.figures import CALENDAR_DAYS
from ...model.service.normal import keeping_cost
from ..alone import Lots
from ..outlook import Outlook
from ..plan_columns import Figures
from .safety import Points, SafetyRules, Targets, demand_deviation
from .safety_notes import of_reorder_points


def rules_today(items: ItemList, outlook: Outlook, lots: Lots) -> SafetyRules:
    """The rules for today's safety stock: from the whole history, and with the forecast where there is one."""
    rows, values = lots.rows, items.values
    rate, cover = outlook.steady_rate[rows], values["lead_time"] + values["review_period"]
    stated = outlook.by_day.forecast_within(cover * CALENDAR_DAYS)[rows]
    if items.averages:
        # A demand that is not the periods' own was given on purpose, and the history only adds its errors.
        is_given = ~np.isclose(rate, items.averages.yearly[rows], rtol=1e-9, atol=0)
        stated = np.where(np.isnan(stated) & is_given, rate * cover[rows], stated)
    return SafetyRules(items, lots, outlook.past, rate, _deviation(items, outlook)[rows], stated)


def _deviation(items: ItemList, outlook: Outlook) -> Floats:
    """Every item's standard deviation of a year's demand, for the normal formula. NaN where nothing gives one."""
    given = items.values["demand_sd"]
    if items.options.safety == "normal" and items.averages:
        return np.where(np.isnan(given), items.averages.deviation, given)
    if outlook.past is None:
        return given
    # An item that is all forecast has a history of zeros, which does not make it certain.
    return np.where(outlook.past.sales.periods > 0, demand_deviation(items, outlook.past), given)


def reorder_figures(items: ItemList, outlook: Outlook, lots: Lots) -> tuple[Figures, list[Message]]:
    """The Plan's figures on safety stock and reorder points, and what to say of how they were set."""
    rules, targets, paid = rules_today(items, outlook, lots), Targets.of(items, lots.rows), lots.as_paid
    points = rules.points(targets)
    safety = np.maximum(points.margin, 0)
    figures = {
        "demand_sd": rules.deviation,
        "safety_stock": safety,
        "reorder_point": points.reorder_point,
        "safety_cost": safety * keeping_cost(paid),
        "safety_value": np.where(items.given["unit_cost"][lots.rows], safety * paid.c / paid.alpha, np.nan),
        "lead_demand": points.lead_demand,
        **_against_the_formula(rules, targets, points),
    }
    return figures, list(of_reorder_points(rules, targets, points))


def _against_the_formula(rules: SafetyRules, targets: Targets, points: Points) -> Figures:
    """The deviation to put into the normal formula, and what the history adds to that formula's safety stock."""
    deviation, correction = rules.deviation.copy(), np.full(len(rules.rate), np.nan)
    if points.by_history.any():
        cover = rules.cover[rules.has_history]
        deviation[rules.has_history] = rules.fitted.spread / np.sqrt(np.where(cover > 0, cover, 1))
        correction = np.where(points.by_history, points.margin - rules.by_normal_formula(targets, deviation), np.nan)
    return {"formula_sd": deviation, "history_correction": correction}
