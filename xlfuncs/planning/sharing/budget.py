"""Lots that fit a budget of money or space, and what any budget would cost."""

import math
from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ...arrays import Floats, indexes
from ...lists.apply.item_list import ItemList
from ...lists.apply.places import Problem
from ...lists.questions import Question, Questions
from ...model.breaks.prices import Offers
from ...model.budget import allocation as budget
from ...model.budget.shadow_price import Market, exchange_curve
from ...model.figures import money_in_stock
from ...remedies import Remedy
from ..alone import Lots
from ..bills.as_listed import needs_no_lot

# The budgets at which the curve is drawn, roughly, as shares of what the lots take with no budget.
_CURVE_SHARES = np.array([1, 0.9, 0.8, 0.7, 0.6, 0.5, 0.4, 0.3])
# Past this many prices in all, the curve's lots come from a formula instead of a search.
MOST_EXACT_OFFERS = 5000


class Budget(NamedTuple):
    """A budget of money or space, how much of it the lots use, and what keeping to it costs."""

    # stock_budget or space.
    setting: str
    amount: float
    used: float
    # What the lots would use with no budget.
    used_alone: float
    # What keeping to the budget adds to the cost a year.
    cost: float
    # What one more unit of the budget would save a year.
    worth: float
    # The most by which these lots' cost a year may be above the best.
    gap: float
    # The cost less material, of which the gap is a share.
    variable_cost: float


class Curve(NamedTuple):
    """The exchange curve: the least cost a year for each amount of money in stock. A point is (money, cost)."""

    points: list[tuple[float, float]]
    plan: tuple[float, float]
    today: tuple[float, float] | None
    is_rough: bool


def problems_of_measures(items: ItemList, setting: str) -> Iterator[Problem]:
    """A problem for each item that lacks the price or the space that the budget counts. Asks if all lack it."""
    name, options = "unit_cost" if setting == "stock_budget" else "unit_space", items.options
    fix = f"Add one, name yours with {options.how_to_choose(name)}, or give {options.how_to_fill(name)}."
    if not items.given[name].any():
        raise Questions(
            [
                Question(
                    f"{options.how_to_give(setting)} needs {name}, and no column gives it. {fix}",
                    Remedy("set", name, "VALUE"),
                )
            ]
        )
    for index in indexes(~items.given[name] & items.without_problems & ~needs_no_lot(items)):
        yield items.problem(
            index,
            name,
            f"It has no {name}, so it cannot be counted against the budget.",
            f"Fill it in, or give {options.how_to_fill(name)}.",
        )


def within_budget(items: ItemList, alone: Lots, setting: str) -> tuple[Lots, Budget]:
    """The cheapest lots that fit the budget named by `setting`, and its figures. Asks for more if none can fit."""
    amount, offers = getattr(items.options, setting), Offers.of(alone.costing, alone.prices, alone.limits)
    space = items.values["unit_space"][alone.rows]
    market = Market.of_space(offers, space) if setting == "space" else Market.of_money(offers)
    if not budget.fits(market, amount):
        least, is_reached = budget.least_budget(market)
        enough = f"{(math.ceil(round(least * 100, 6)) + (not is_reached)) / 100:.2f}"
        raise Questions([
            Question(
                f"{items.options.how_to_give(setting)} is {amount:,.10g}, but the smallest lots that "
                "the limits and packs allow take "
                f"{least:,.2f}. Give {'at least' if is_reached else 'more than'} that, or relax min_lot or pack_size.",
                Remedy(setting, "", enough),
            )
        ])  # fmt: skip
    fit = budget.fit_budget(market, amount)
    lots = replace(alone, lot=np.where(np.isclose(fit.lot, alone.lot, rtol=1e-9, atol=0), alone.lot, fit.lot))
    paid, cost = lots.as_paid, float(lots.cost.sum())
    used_alone = space * paid.idle * alone.lot if setting == "space" else money_in_stock(alone.as_paid, alone.lot)
    variable = cost - float(paid.material.sum())
    return lots, Budget(
        setting,
        amount,
        fit.use,
        float(used_alone.sum()),
        max(cost - float(alone.cost.sum()), 0),
        fit.price,
        fit.gap,
        variable,
    )


def curve_of(lots: Lots, current: Floats, fitted: Budget | None) -> Curve | None:
    """The exchange curve, with the plan's point and today's. None if no item has a price.

    `current` has today's lot of each item of `lots`. One that has none counts at its planned lot.
    """
    if not (lots.costing.x.c > 0).any():
        return None
    market = Market.of_money(Offers.of(lots.costing, lots.prices, lots.limits))
    is_rough = len(market.slope) > MOST_EXACT_OFFERS
    prices = [fitted.worth, 1.5 * fitted.worth] if fitted and fitted.setting == "stock_budget" else []
    today = replace(lots, lot=np.where(np.isfinite(current), current, lots.lot))
    twice = float(lots.material_of_components.sum())
    points = [(money, cost - twice) for money, cost in exchange_curve(market, _CURVE_SHARES, prices, is_rough)]
    return Curve(points, _point(lots), _point(today) if np.isfinite(current).any() else None, is_rough)


def _point(lots: Lots) -> tuple[float, float]:
    return float(money_in_stock(lots.as_paid, lots.lot).sum()), float((lots.cost - lots.material_of_components).sum())
