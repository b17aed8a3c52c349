"""The model for Python programs. Single values give a float; arrays give an array.

A row with no answer raises InputError. To skip such rows instead, find them first with `problems`.

    S, c      the cost of one set-up, and the price of a raw unit
    D, P, ρ   units needed a year, units made in a year of running, and D/P
    α         the usable share of raw material
    h, h₁     the cost of holding a finished unit for a year, and a raw unit
    b         the cost of being one unit short for a year
    r, λ      the continuous discount rate, and 1 / the expected years until the product ends
    T, Q      the cycle, in years from one run to the next, and the lot D·T
    L, σ_L    the lead time, and its standard deviation
    σ, z      the standard deviation of demand, and the safety stock in standard deviations

Source: Su, Lin and Chang (2014), "the paper". Its Model 1 does not discount, and its Model 2 discounts costs until the
product ends at a random time. The formulas are in this package's folders, and quantities.py ties each to its checks.
"""

import warnings
from collections.abc import Iterable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ..errors import InputError
from . import quantities
from .breaks.price_table import PriceBand, price_table
from .fields import ITEM, OPTIONS, SERVICE, Numbers
from .item import Item, read_values, require
from .lot import costs, paper
from .lot.costs import CostSplit
from .lot.paper import BisectionStep
from .quantities import Quantity, input_fault, row_at, valid_rows
from .schedule.axes import DemandAxes, arranged
from .schedule.checked import INPUTS as SCHEDULE_INPUTS
from .schedule.checked import Schedule, checked_schedule
from .symbols import Symbols, Values, shape_of

Result = float | NDArray[np.float64]


def epq_cycle(item: Item, backorder_cost: ArrayLike | None = None) -> Result:
    """Model 1's best cycle in years: T** = sqrt(2S/H), with H = D(h₁ρ/α + h(1−ρ)) and ρ = D/P.

    >>> round(epq_cycle(Item(1000, 2000, 1500, 10, 0.8, 0.8, 0.15, 2)), 4)
    0.7493
    """
    return _answer(quantities.EPQ_CYCLE, item, backorder_cost=backorder_cost)


def epq_lot(item: Item, backorder_cost: ArrayLike | None = None) -> Result:
    """Model 1's best lot in units: D·T**."""
    return _answer(quantities.EPQ_LOT, item, backorder_cost=backorder_cost)


def epq_cost(item: Item, cycle: ArrayLike, backorder_cost: ArrayLike | None = None) -> Result:
    """Model 1's cost a year: TRC(T) = S/T + cD/α + HT/2."""
    return _answer(quantities.EPQ_COST, item, cycle=cycle, backorder_cost=backorder_cost)


def epq_backlog(item: Item, backorder_cost: ArrayLike) -> Result:
    """The most units that customers wait for under Model 1's best lot: Q(1−ρ)h/(h + b)."""
    return _answer(quantities.EPQ_BACKLOG, item, backorder_cost=backorder_cost)


def optimal_cycle(item: Item) -> Result:
    """Model 2's best cycle in years: T*, which minimises the expected present cost C(T).

    >>> round(optimal_cycle(Item(1000, 2000, 1500, 10, 0.8, 0.8, 0.15, 2)), 5)
    0.59477
    """
    return _answer(quantities.OPTIMAL_CYCLE, item)


def optimal_lot(item: Item) -> Result:
    """Model 2's best lot in units: D·T*."""
    return _answer(quantities.OPTIMAL_LOT, item)


def cheapest_lot(
    item: Item,
    min_lot: ArrayLike | None = None,
    max_lot: ArrayLike | None = None,
    pack_size: ArrayLike | None = None,
    max_cycle: ArrayLike | None = None,
) -> Result:
    """The lot with the lowest cost among those that the limits allow.

    >>> cheapest_lot(Item(1000, 2000, 1500, 10, 0.8, 0.8, 0.15, 2), pack_size=600)
    1200.0
    """
    limits = {"min_lot": min_lot, "max_lot": max_lot, "pack_size": pack_size, "max_cycle": max_cycle}
    return _answer(quantities.CHEAPEST_LOT, item, **limits)


def present_cost(item: Item, cycle: ArrayLike) -> Result:
    """C(T): the expected present value of every cost until the product ends. Needs r + λ > 0."""
    return _answer(quantities.PRESENT_COST, item, cycle=cycle)


def annual_cost(item: Item, cycle: ArrayLike) -> Result:
    """(r + λ)·C(T): the level cost a year with the same expected present value. TRC(T) when r = λ = 0."""
    return _answer(quantities.ANNUAL_COST, item, cycle=cycle)


def cycle_present_cost(item: Item, cycle: ArrayLike) -> Result:
    """PVC(T): the cost of one full cycle, valued at its start."""
    return _answer(quantities.CYCLE_PRESENT_COST, item, cycle=cycle)


def cost_percentile(item: Item, cycle: ArrayLike, probability: ArrayLike) -> Result:
    """The present cost that is not exceeded with this probability, exactly. Needs r + λ > 0.

    >>> round(cost_percentile(Item(1000, 2000, 1500, 10, 0.8, 0.8, 0.15, 2), 1.0111, 0.9))
    53850
    """
    return _answer(quantities.PERCENTILE, item, cycle=cycle, probability=probability)


def cost_split(item: Item, cycle: ArrayLike) -> CostSplit[Result]:
    """`annual_cost` as set-up, material, raw stock, finished stock and salvage (0 or negative).

    >>> round(cost_split(Item(1000, 2000, 1500, 10, 0.8, 0, 0, 2), 0.5).setup)
    2000
    """
    total = annual_cost(item, cycle)
    values = _with_extras(item, cycle=cycle)
    with np.errstate(all="ignore"):
        parts = costs.annual_split(Symbols.of(values), values["cycle"])
    return CostSplit._make(_plain(part + np.zeros_like(total)) for part in parts)


def best_runs(item: Item, end_years: ArrayLike) -> Result:
    """The cheapest number of equal runs before an end that is known. The item's horizon_rate is not used.

    >>> best_runs(Item(1000, 2000, 1500, 10, 0.8, 0.8, 0.15, 2), 2)
    4.0
    """
    return _answer(quantities.BEST_RUNS, item, end_years=end_years)


def price_breaks(
    item: Item,
    breaks: Iterable[tuple[float, float]],
    break_kind: str = "all units",
    holding_rate: float = 0,
    min_lot: float | None = None,
    max_lot: float | None = None,
    pack_size: float | None = None,
    max_cycle: float | None = None,
) -> list[PriceBand]:
    """For one item and its pairs of raw quantity and price: each price with its best lot and cost.

    `holding_rate` times the price paid is added to the item's holding_cost.

    >>> bands = price_breaks(Item(20, "instant", 187.5, 3, 1, 0, 0, 0.02), [(1000, 2.5)])
    >>> [(round(band.lot), band.best) for band in bands]
    [(612, False), (1000, True)]
    """
    limits = {"min_lot": min_lot, "max_lot": max_lot, "pack_size": pack_size, "max_cycle": max_cycle}
    values = _with_extras(item, break_kind=break_kind, holding_rate=holding_rate, **limits)
    pairs = [
        tuple(read_values({"break_quantity": quantity, "break_price": price}).values()) for quantity, price in breaks
    ]
    if shape_of(*values.values(), *(number for pair in pairs for number in pair)):
        raise InputError("price_breaks takes one item, not arrays. For a list, use xlfuncs.plan.")
    plain_pairs = [(float(quantity), float(price)) for quantity, price in pairs]
    return price_table(values, plain_pairs, raw_follows=item.raw_holding_cost is None)


def safety_stock(
    demand_rate: ArrayLike,
    demand_sd: ArrayLike,
    lead_time: ArrayLike,
    service_level: ArrayLike | None = None,
    fill_rate: ArrayLike | None = None,
    lot: ArrayLike | None = None,
    lead_time_sd: ArrayLike | None = None,
) -> Result:
    """max(0, z·sqrt(σ²L + D²σ_L²)), for a service level or for a fill rate with its lot. Any one unit of time serves.

    >>> round(safety_stock(100, 10, 2, service_level=0.95))
    23
    """
    return _service(
        quantities.SAFETY_STOCK, demand_rate, demand_sd, lead_time, service_level, fill_rate, lot, lead_time_sd
    )


def reorder_point(
    demand_rate: ArrayLike,
    demand_sd: ArrayLike,
    lead_time: ArrayLike,
    service_level: ArrayLike | None = None,
    fill_rate: ArrayLike | None = None,
    lot: ArrayLike | None = None,
    lead_time_sd: ArrayLike | None = None,
) -> Result:
    """The demand over the lead time, plus the safety stock if a target is given."""
    return _service(
        quantities.REORDER_POINT, demand_rate, demand_sd, lead_time, service_level, fill_rate, lot, lead_time_sd
    )


def schedule(
    demand: ArrayLike,
    periods_per_year: float,
    setup_cost: ArrayLike,
    holding_cost: ArrayLike,
    *,
    production_rate: ArrayLike = "instant",
    unit_cost: ArrayLike = 0,
    reuse_rate: ArrayLike = 1,
    horizon_rate: ArrayLike = 0,
    discount_rate: ArrayLike = 0,
    on_hand: ArrayLike | None = None,
    min_lot: ArrayLike | None = None,
    max_lot: ArrayLike | None = None,
    pack_size: ArrayLike | None = None,
    max_cycle: ArrayLike | None = None,
    ending: ArrayLike = "planned",
    salvage: ArrayLike = 0,
) -> Schedule:
    """What to make in each period, at the lowest expected present cost. Rates are yearly.

    `demand` is one item's periods, or items by periods; an input is then a column where it differs by item. The set-up
    cost, price and holding cost may differ by period, and a flat list of them is by period. With as many items as
    periods that gives a warning, which a column or a row avoids. A pandas Series or DataFrame is placed by its labels,
    in any order, if they are those of the demand's items or periods.

    >>> plan = schedule([90, 120, 80, 70], periods_per_year=12, setup_cost=500, holding_cost=24)
    >>> plan.make.tolist(), round(plan.present_cost)
    ([210.0, 0.0, 150.0, 0.0], 1380)
    """
    # Each argument is read by itself, since checked_schedule has its own rules for their shapes.
    given = locals()
    values = {field.name: read_values({field.name: given[field.name]})[field.name] for field in SCHEDULE_INPUTS}
    amounts = read_values({"demand": demand})["demand"]
    axes = DemandAxes.of(demand, amounts.shape)
    for name, value in values.items():
        values[name], warning = arranged(name, given[name], value, axes)
        if warning:
            warnings.warn(warning, stacklevel=2)
    return checked_schedule(amounts, values)


def upper_bound(item: Item) -> Result:
    """The paper's bound on T*, equation (14). Needs r > 0, λ > 0, a finite P, h₁ = h and a planned ending."""
    values = item._values
    as_in_paper = (values["ending"] == 0) & (values["raw_holding_cost"] == values["holding_cost"])
    require(as_in_paper, values, _outside_paper)
    return _answer(quantities.UPPER_BOUND, item)


def bisection(item: Item, tolerance: float | None = None) -> list[BisectionStep]:
    """The paper's bisection for one item, until |g| < tolerance (0.00001) or doubles can halve no further.

    >>> round(bisection(Item(1000, 2000, 1500, 10, 0.8, 0.8, 0.15, 2))[-1].midpoint, 5)
    0.59477
    """
    values = _with_extras(item, tolerance=tolerance)
    if shape_of(*values.values()):
        raise InputError("bisection takes one item and one tolerance, not arrays.")
    return paper.bisect(Symbols.of(values), float(upper_bound(item)), values["tolerance"])


def problems(**fields: Any) -> str | NDArray[np.object_]:
    """For the keywords of `Item`: why each row has no optimal cycle, or "" where it has one.

    >>> problems(setup_cost=[1000, -5], production_rate=2000, demand_rate=1500, unit_cost=10,
    ...          reuse_rate=0.8, horizon_rate=0.8, discount_rate=0.15, holding_cost=2).tolist()
    ['', 'setup_cost is -5, but must be a number above 0.']
    """
    values = read_values({field.name: fields.pop(field.name, None) for field in ITEM + OPTIONS})
    if fields:
        raise TypeError(f"problems() got unexpected keywords: {', '.join(fields)}")
    cycle = quantities.OPTIMAL_CYCLE.where_valid(values)
    messages = np.full(cycle.shape, "", dtype=object)
    for index in map(tuple, np.argwhere(~np.isfinite(cycle))):
        messages[index] = str(quantities.OPTIMAL_CYCLE.fault(row_at(values, index, cycle.shape)))
    return messages[()]


def _outside_paper(row: Values) -> InputError:
    """The error for a row with a sudden ending or a raw holding cost of its own, which the paper does not have."""
    if row["ending"]:
        return InputError('ending is "sudden", but the paper\'s method needs "planned".', "ending")
    return InputError(
        f"raw_holding_cost is {row['raw_holding_cost']:.15g}, but the paper's method needs it to equal holding_cost.",
        "raw_holding_cost",
    )


def _with_extras(item: Item, **extras: object) -> Values:
    """The item's inputs together with a function's further arguments, which are read and checked here."""
    if not extras:
        return item._values
    values = read_values(extras, item._values)
    require(valid_rows(values), values, input_fault)
    return values


def _answer(quantity: Quantity, item: Item, **extras: object) -> Result:
    """The quantity for this item and these further arguments."""
    return _result(quantity, _with_extras(item, **extras))


def _service(quantity: Quantity, *given: object) -> Result:
    """A quantity that needs no Item, from arguments in the order of fields.SERVICE."""
    values = read_values({field.name: value for field, value in zip(SERVICE, given, strict=True)})
    require(valid_rows(values), values, input_fault)
    return _result(quantity, values)


def _result(quantity: Quantity, values: Values) -> Result:
    """The quantity for valid inputs. Raises InputError for the first row that has none."""
    result = quantity.of(values)
    require(np.isfinite(result), values, quantity.fault)
    return _plain(result)


def _plain(result: Numbers) -> Result:
    """An array as it is, and a numpy scalar as a Python float."""
    return result if result.ndim else float(result)


def forecast(history: ArrayLike, ahead: int, periods_per_year: float = 12) -> NDArray[np.float64]:
    """The demand in each of the next `ahead` periods, from its level, trend and season.

    `history` is one item's periods, oldest first, or items by periods. NaN is demand that is unknown, as before a
    launch. Items that are given together learn their season from each other.

    >>> forecast([10, 10, 10, 40] * 4, ahead=4, periods_per_year=4).round().tolist()
    [10.0, 10.0, 10.0, 40.0]
    """
    from .forecast.checked import checked_forecast

    try:
        demand, count, per_year = np.asarray(history, float), float(ahead), float(periods_per_year)
    except (TypeError, ValueError):
        raise InputError(
            "history, ahead and periods_per_year must be numbers, and each item must have the same periods. Give NaN "
            "for a period that is unknown, and leave out the items' names.",
            "history",
        ) from None
    if demand.ndim not in (1, 2):
        raise InputError("history must be one item's periods, or a table of items by periods.", "history")
    result = checked_forecast(np.atleast_2d(demand), count, per_year)
    return result[0] if demand.ndim == 1 else result
