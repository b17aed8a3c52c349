import ctypes
import math
import sys

import numpy as np
import pytest
import scipy.optimize
from support.capacity import DEFAULTS, model_of, packed_list, random_list
from support.plans import cases

from xlfuncs.model.schedule.together import fit_lines, search


def cash_flows(row, periods):
    """The present cost of a set-up, of a unit made, and of a unit in stock, in each month."""
    r, v = row["discount_rate"], row["unit_cost"] / row["reuse_rate"]
    a = r + row["horizon_rate"] * row["ending"]
    fade = np.exp(-a * np.arange(periods) / 12)
    holding = fade * (row["holding_cost"] / 12 - row["salvage"] * v * (1 - math.exp((r - a) / 12)) * math.exp(-r / 12))
    holding[-1] -= math.exp(-a * periods / 12) * v
    return fade * row["setup_cost"], fade * v, holding


def most_stock(row, demand, t):
    """What a lot in month t may leave in stock, if it is all to be used in time."""
    last = t + 12 * row["max_cycle"] // 1 if row["max_cycle"] < math.inf else math.inf
    return sum(demand[t + 1 : int(last) + 1]) if last < len(demand) else math.inf


def walk(rows, demands, make, open_share=1.0):
    """Checks stock and lots month by month. Returns the cost, and each line's overloads in months."""
    cost, hours = 0.0, {}
    for given, demand, lots in zip(rows, demands, make, strict=True):
        row = DEFAULTS | given
        stock, (setup, unit, holding) = row["on_hand"], cash_flows(row, len(demand))
        used = hours.setdefault(row.get("line"), np.zeros(len(demand)))
        for t, lot in enumerate(lots):
            stock += lot - demand[t]
            assert stock >= row["safety_stock"] - 1e-8
            if lot:
                assert max(row["min_lot"], 1e-4) <= lot <= min(row["max_lot"], row["production_rate"] / 12) + 1e-8
                assert row["pack_size"] == math.inf or lot % row["pack_size"] == 0
                assert stock <= most_stock(row, demand, t) + 1e-8
                used[t] += 12 * (lot / row["production_rate"] + row["setup_time"])
            cost += setup[t] * (lot > 0) + unit[t] * lot + holding[t] * stock
    return cost, np.maximum(np.array([hours[line] for line in sorted(filter(None, hours))]) - open_share, 0)


def plain_milp(rows, demands, open_share):
    """One line's least overload and its least cost then, from lots, stocks and set-ups with a large number."""
    count, periods = demands.shape
    size = 3 * demands.size + periods
    lot, stock, setup = np.arange(3 * demands.size).reshape(3, count, periods)
    over = np.arange(size - periods, size)
    cost, whole, high, constraints = np.zeros(size), np.zeros(size), np.full(size, np.inf), []

    def require(terms, least, most):
        coefficients = np.zeros(size)
        coefficients[list(terms)] = list(terms.values())
        constraints.append((coefficients, least, most))

    time = [{over[t]: -1} for t in range(periods)]
    for i, row in enumerate(DEFAULTS | row for row in rows):
        pack = row["pack_size"] if row["pack_size"] < math.inf else 1
        cost[setup[i]], cost[lot[i]], cost[stock[i]] = cash_flows(row, periods)
        cost[lot[i]] *= pack
        whole[setup[i]], high[setup[i]], whole[lot[i]] = 1, 1, row["pack_size"] < math.inf
        largest = min(row["max_lot"], row["production_rate"] / 12, demands[i].sum() + row["min_lot"] + pack)
        for t in range(periods):
            net = demands[i, t] - (0 if t else row["on_hand"])
            require({lot[i, t]: pack, stock[i, t]: -1} | ({stock[i, t - 1]: 1} if t else {}), net, net)
            require({lot[i, t]: pack, setup[i, t]: -largest}, -np.inf, 0)
            require({lot[i, t]: pack, setup[i, t]: -row["min_lot"]}, 0, np.inf)
            high[stock[i, t]] = max(most_stock(row, demands[i], t), row["on_hand"] - demands[i, : t + 1].sum())
            time[t] |= {lot[i, t]: 12 * pack / row["production_rate"], setup[i, t]: 12 * row["setup_time"]}
    for terms, share in zip(time, open_share, strict=True):
        require(terms, -np.inf, share)

    def least(objective):
        matrix = [np.array(each) for each in zip(*constraints, strict=True)]
        options = {"mip_rel_gap": 1e-8}
        return scipy.optimize.milp(objective, integrality=whole, bounds=(0, high), constraints=matrix, options=options)

    overload = least(1000.0 * np.isin(np.arange(size), over)).fun / 1000
    require(dict.fromkeys(over, 1000), 0, 1000 * overload + 1e-5)
    return overload, least(cost).fun


def fitted_and_walked(rows, demand, open_share=1.0):
    fitted = fit_lines(*model_of(rows, demand, open_share))
    cost, overload = walk(rows, demand, fitted.make, open_share)
    assert 12 * fitted.overload == pytest.approx(overload, abs=1e-8)
    assert fitted.bound <= cost + 1e-9 * (abs(cost) + 1)
    return fitted, cost, overload.sum()


def awkward_list(seed, count=3, periods=6):
    """Limits, a sudden ending, costs of 0 and short months, on a line that may or may not fit."""
    random = np.random.default_rng(seed)
    while True:
        rows, demand = random_list(random, count, periods, 1, random.uniform(0.4, 0.8), True)
        rows[0] |= {"ending": 1, "horizon_rate": 0.3, "salvage": 0.4, "reuse_rate": 0.8}
        rows[seed % count] |= [{"holding_cost": 0, "discount_rate": 0}, {"setup_cost": 0}, {"setup_time": 0}, {}][
            seed % 4
        ]
        if not np.isnan(model_of(rows, demand)[1]).any():
            return rows, demand, random.choice([1, 1, 1, 1, 0.6, 0 if seed % 2 else 1], periods)


@pytest.mark.parametrize("case", cases("capacity"), ids=lambda case: f"{len(case['rows'])} items")
def test_the_reference_cases(case):
    fitted, cost, overload = fitted_and_walked(case["rows"], case["monthly_demand"])
    assert overload == pytest.approx(case.get("least_overload", 0), abs=1e-7)
    assert fitted.cannot_fit.any() == ("least_overload" in case)
    if "present_cost" in case:
        assert (cost, fitted.bound) == pytest.approx((case["present_cost"],) * 2, rel=1e-7)
    if "lower_bound" in case:
        assert case["lower_bound"] <= cost <= 1.01 * case["lower_bound"]
        assert fitted.bound == pytest.approx(case["lower_bound"], rel=1e-4)


@pytest.mark.parametrize("seed", range(12))
@pytest.mark.slow
def test_small_lines_match_a_plain_milp(seed):
    rows, demand, open_share = awkward_list(seed)
    least_overload, least_cost = plain_milp(rows, demand, open_share)
    fitted, cost, overload = fitted_and_walked(rows, demand, open_share)
    assert overload == pytest.approx(least_overload, abs=1e-6)
    assert (cost, fitted.bound) == pytest.approx((least_cost, least_cost), rel=1e-5)
    assert fitted.cannot_fit[0] == (least_overload > 1e-6)


@pytest.mark.parametrize("seed", range(8))
@pytest.mark.slow
def test_the_search_for_large_lines_comes_near_and_its_bounds_are_true(seed, monkeypatch):
    monkeypatch.setattr(search, "_SMALL", 0)
    monkeypatch.setattr(search, "_MEDIUM", 0)
    rows, demand, open_share = awkward_list(seed)
    least_overload, least_cost = plain_milp(rows, demand, open_share)
    fitted, cost, overload = fitted_and_walked(rows, demand, open_share)
    assert 12 * fitted.least_overload[0] - 1e-6 <= least_overload
    assert overload == pytest.approx(least_overload, rel=0.01, abs=1e-6)
    assert fitted.bound <= least_cost * (1 + 1e-7) and cost <= 1.01 * least_cost


def check_the_search_with_packs(rows, demand, open_share, monkeypatch):
    """Sends a line that a plain MILP can prove to the search for lines with packs, and compares them."""
    monkeypatch.setattr(search, "_SPLIT_SIZES", range(demand.size + 1))
    monkeypatch.setattr(search, "_SPLIT_PERIODS", [demand.shape[1]])
    least_overload, least_cost = plain_milp(rows, demand, open_share)
    fitted, cost, overload = fitted_and_walked(rows, demand, open_share)
    assert 12 * fitted.least_overload[0] - 1e-6 <= least_overload
    assert least_overload > 1e-6 or not fitted.cannot_fit[0]
    assert overload == pytest.approx(least_overload, rel=0.01, abs=1e-6)
    assert fitted.bound <= least_cost * (1 + 1e-7) and cost <= 1.01 * least_cost


@pytest.mark.parametrize(("seed", "load", "pack"), [(0, 0.9, 500), (1, 0.96, 100), (2, 1.1, 250)])
@pytest.mark.slow
def test_the_bounds_with_packs_are_never_above_the_optimum(seed, load, pack, monkeypatch):
    rows, demand = packed_list(np.random.default_rng(seed), 3, 6, load, pack)
    check_the_search_with_packs(rows, demand, np.ones(6), monkeypatch)


@pytest.mark.parametrize("seed", range(8))
@pytest.mark.slow
def test_the_search_with_packs_obeys_the_other_limits(seed, monkeypatch):
    rows, demand, open_share = awkward_list(seed)
    rows[2] |= {"pack_size": 25}
    check_the_search_with_packs(rows, demand, open_share, monkeypatch)


def two_items(**more):
    """Each would make its 60 units in the second month, which has time for 100. Making early costs 1 or 2 a unit."""
    row = {"line": "A", "production_rate": 1200, "setup_cost": 0} | more
    return [row | {"holding_cost": 12}, row | {"holding_cost": 24}], [[0, 60], [0, 60]]


def test_time_is_worth_what_making_early_costs():
    fitted, cost, _ = fitted_and_walked(*two_items())
    assert fitted.make.tolist() == [[20, 40], [0, 60]] and cost == pytest.approx(20)
    assert fitted.worth[0] == pytest.approx([0, 1200])


def test_a_minimum_lot_that_is_split_makes_more_than_is_needed():
    rows, demand = two_items(min_lot=40)
    fitted, cost, overload = fitted_and_walked(rows, demand, np.array([0.4, 1]))
    assert fitted.make.tolist() == [[40, 40], [0, 60]] and cost == pytest.approx(60) and overload < 1e-12


def test_a_line_that_is_never_open_lacks_all_its_time():
    fitted, _, overload = fitted_and_walked(*two_items(setup_time=0.01), 0.0)
    assert overload == pytest.approx(1.2 + 0.24) and fitted.cannot_fit[0]


def test_lines_that_fit_and_items_on_no_line_are_left_alone(monkeypatch):
    monkeypatch.delattr(scipy.optimize, "milp")
    rows, demand = two_items()
    del rows[0]["line"]
    fitted, cost, _ = fitted_and_walked(rows, demand)
    assert fitted.make.tolist() == demand and fitted.bound == cost and not fitted.worth.any()


@pytest.mark.parametrize(("units", "money"), [(1e6, 1e-4), (1e-4, 1e7)])
def test_the_size_of_units_and_money_does_not_matter(units, money):
    case = cases("capacity")[0]
    factors = {"setup_cost": money, "production_rate": units, "on_hand": units}
    factors |= dict.fromkeys(("holding_cost", "unit_cost"), money / units)
    rows = [row | {name: row[name] * factor for name, factor in factors.items()} for row in case["rows"]]
    problem, alone, lines = model_of(rows, np.array(case["monthly_demand"]) * units)
    make = fit_lines(problem, alone, lines).make
    cost, overload = walk(case["rows"], case["monthly_demand"], make / units)
    assert cost == pytest.approx(case["present_cost"], rel=1e-7) and overload.max() < 1e-8


def test_a_larger_line_shows_progress_and_gets_the_same_schedule_each_time():
    rows, demand = random_list(np.random.default_rng(2), 20, 10, 1, 0.75, False)
    seen = []
    first = fit_lines(*model_of(rows, demand), lambda steps: (seen.append(step) or step for step in steps))
    second, _, overload = fitted_and_walked(rows, demand)
    assert len(seen) > 10 and (first.make == second.make).all() and overload < 1e-8


@pytest.mark.skipif(sys.platform == "win32", reason="loads the C library by its POSIX name")
def test_what_the_solver_prints_stays_out_of_the_output(capfd, monkeypatch):
    library, milp = ctypes.CDLL(None), scipy.optimize.milp

    def noisy(*arguments, **keywords):
        library.printf(b"a stray line, still in its buffer")
        return milp(*arguments, **keywords)

    monkeypatch.setattr(scipy.optimize, "milp", noisy)
    fit_lines(*model_of(*two_items()))
    library.printf(b"ours")
    library.fflush(None)
    assert capfd.readouterr().out == "ours"
