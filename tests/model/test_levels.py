from dataclasses import replace

import numpy as np
import pytest
from scipy.optimize import milp
from support.levels import bill_of, chain_of, made_up_plant, with_limits, with_stock

from xlfuncs.model.bill import Bill
from xlfuncs.model.schedule.levels import joint, jointly
from xlfuncs.model.schedule.levels.bound import bounded
from xlfuncs.model.schedule.levels.chain import each_at_its_best, lot_for_lot, started
from xlfuncs.model.schedule.levels.exact import best_lots
from xlfuncs.model.schedule.levels.group import Group
from xlfuncs.model.schedule.levels.pieces import Plan, mixed
from xlfuncs.model.schedule.levels.relaxed import relax
from xlfuncs.model.schedule.together.highs import silence

# A sauce takes 2 of paste and 1 of salt, and the paste takes 3 of salt. Item 3 is in no bill.
SAUCE = [(0, 1, 2), (0, 2, 1), (1, 2, 3)]


def plain_milp(plant):
    """The least cost from lots, stocks and set-ups with a large number. It leaves out a shelf life."""
    demand = plant["demand"]
    count, periods = demand.shape
    lots, stocks, setups, packs = np.arange(4 * demand.size).reshape(4, count, periods)
    cost, low, high = np.zeros(4 * demand.size), np.zeros(4 * demand.size), np.full(4 * demand.size, np.inf)
    rows = []

    def given(name, item, default=0):
        return np.broadcast_to(plant.get(name, default), count)[item]

    def row(terms, least, most):
        rows.append((np.bincount(*zip(*terms, strict=True), len(cost)), least, most))

    for item, t in np.ndindex(count, periods):
        rate, lot, setup = given("discount_rate", item), lots[item, t], setups[item, t]
        cost[setup] = np.exp(-rate * t) * given("setup_cost", item)
        interest = given("unit_cost", item) * (1 - np.exp(-rate))
        cost[stocks[item, t]] = np.exp(-rate * t) * (given("holding_cost", item) + interest)
        low[stocks[item, t]], high[setup] = given("safety_stock", item), 1
        flow = [(lot, 1), (stocks[item, t], -1)] + ([(stocks[item, t - 1], 1)] if t else [])
        for parent, component, units in plant["entries"]:
            runs = [s for s in range(periods) if component == item and max(s - given("lead", parent), 0) == t]
            flow += [(lots[parent, s], -units) for s in runs]
        net = (demand - plant.get("arriving", 0))[item, t] - (0 if t else given("on_hand", item))
        row(flow, net, net)
        row([(lot, 1), (setup, -min(given("max_lot", item, np.inf), 3e4))], -np.inf, 0)
        row([(lot, 1), (setup, -given("min_lot", item))], 0, np.inf)
        if (pack := given("pack_size", item, np.inf)) < np.inf:
            row([(lot, 1), (packs[item, t], -pack)], 0, 0)
    with silence():
        found = milp(
            cost,
            integrality=np.arange(len(cost)) >= 2 * demand.size,
            bounds=(low, high),
            constraints=tuple(map(np.array, zip(*rows, strict=True))),
            options={"mip_rel_gap": 0},
        )
    return found.fun


def small_plant(seed, *features):
    random = np.random.default_rng(seed)
    plant = made_up_plant(random, 4, 5, 3)
    for feature in features:
        plant = feature(random, plant)
    return plant


def with_dear_components(random, plant):
    return plant | {"holding_cost": random.permutation(plant["holding_cost"]) * random.choice([0, 1, 1, 3], 4)}


def with_no_shelf_life(_, plant):
    return plant | {"max_cycle": np.inf}


def solved(plant):
    """The cost and the bound, after checking what must always hold."""
    chain = chain_of(**plant)
    start = chain.follow(each_at_its_best)
    make, bound = jointly(chain, start)
    cost = chain.costs(make).sum()
    assert (make >= 0).all()
    assert bound * (1 - 1e-12) <= cost <= chain.costs(start).sum() < np.inf
    assert cost <= chain.costs(chain.follow(lot_for_lot)).sum() * (1 + 1e-12)
    return cost, bound


def raw_bounds(plant):
    """Both methods' bounds, before they are held to the cost that was found."""
    chain = chain_of(**plant)
    group, start = Group(chain, chain.every_item), chain.follow(each_at_its_best)
    _, by_tolls = bounded(group, relax(group), Plan(start, chain.costs(start)), range(25))
    return by_tolls.sum(), best_lots(group, chain.costs(start).sum(), 1000)[1]


def test_a_bill_explodes_demand_and_rolls_up_costs():
    bill = bill_of(4, SAUCE)
    assert bill.level.tolist() == [0, 1, 2, 0]
    assert [rows.tolist() for rows in bill.by_level] == [[0, 3], [1], [2]]
    assert bill.dependent(np.array([10.0, 1, 0, 5])).tolist() == [0, 20, 73, 0]
    assert bill.dependent(np.array([[1.0, 2], [0, 0], [0, 0], [0, 0]]))[2].tolist() == [7, 14]
    assert bill.through(np.array([0.5, 1, 1, 1])).dependent(np.array([1.0, 0, 0, 0])).tolist() == [0, 4, 14, 0]
    prices = np.array([99, 5, 1, 4])
    assert bill.rolled_up(prices).tolist() == [7, 3, 1, 4]
    assert bill.rolled_up(prices, is_kept=np.arange(4) == 1).tolist() == [11, 5, 1, 4]


def test_a_bill_knows_what_is_above_and_below_an_item():
    bill, paste = bill_of(4, SAUCE), np.arange(4) == 1
    assert np.flatnonzero(bill.above(paste)).tolist() == [0]
    assert np.flatnonzero(bill.below(paste)).tolist() == [2]
    assert bill.among(np.array([1, 2])).taken_by(np.array([1.0, 0])).tolist() == [0, 3]
    assert bill
    assert not Bill.none(4)


def test_a_lot_takes_its_components_when_its_run_starts():
    assert started(np.array([[1.0, 2, 4, 8], [1, 2, 4, 8]]), np.array([2, 0])).tolist() == [[7, 8, 0, 0], [1, 2, 4, 8]]
    chain = chain_of([(0, 1, 2)], [[0, 5, 5], [0, 0, 1]], lead=[1, 0], on_hand=[0, 12], setup_cost=10, holding_cost=1)
    make = chain.follow(lot_for_lot)
    assert make.tolist() == [[0, 5, 5], [0, 8, 1]]
    assert chain.costs(make).tolist() == [20, 22]
    assert chain.costs(np.array([[0, 10.0, 0], [0, 8, 1]])).tolist() == [15, np.inf]


@pytest.mark.parametrize("seed", range(5))
@pytest.mark.parametrize(
    "features",
    [(), (with_stock,), (with_dear_components, with_stock), (with_stock, with_limits, with_no_shelf_life)],
    ids=["plain", "stock", "dear components", "limits"],
)
def test_small_plants_get_the_proved_optimum(seed, features):
    plant = small_plant(seed, *features)
    optimum = plain_milp(plant)
    assert solved(plant) == pytest.approx((optimum, optimum), rel=1e-6)
    assert max(raw_bounds(plant)) <= optimum * (1 + 1e-6)


@pytest.mark.parametrize("seed", range(5))
@pytest.mark.slow
def test_everything_at_once_keeps_the_limits_and_a_true_bound(seed):
    plant = small_plant(seed, with_dear_components, with_stock, with_limits)
    cost, _ = solved(plant)
    assert plain_milp(plant) * (1 - 1e-6) <= cost
    assert max(raw_bounds(plant)) <= cost * (1 + 1e-6)


def test_a_parent_that_is_cheaper_to_hold_uses_up_spare_components():
    plant = {"entries": [(0, 1, 2)], "demand": [[1, 1], [0, 0]], "on_hand": [0, 20], "holding_cost": 1, "setup_cost": 1}
    assert solved(plant) == pytest.approx((18, 18))


def test_a_shelf_life_holds_a_parent_that_its_component_would_pull_forward():
    plant = {"entries": [(0, 1, 1)], "demand": [[10] * 4, [0] * 4], "setup_cost": [1, 100], "holding_cost": [1, 2]}
    assert solved(plant) == pytest.approx((161, 161))
    assert solved(plant | {"max_cycle": [0, np.inf]}) == pytest.approx((224, 224))


def test_safety_stock_that_the_largest_lot_cannot_build_is_not_in_the_bound():
    plant = {"entries": [(0, 1, 1)], "demand": [[4] * 4, [0] * 4], "setup_cost": [30, 1], "holding_cost": 1}
    plant |= {"safety_stock": [0, 6], "max_lot": [np.inf, 16]}
    # One lot of each takes all that the component can make in the first period, so its safety stock comes later.
    assert solved(plant) == pytest.approx((74, 74))


def test_pieces_are_taken_from_whichever_schedule_has_them_cheaper():
    chain = chain_of([(0, 1, 1)], [[1, 1, 9, 9], [0] * 4], setup_cost=2, holding_cost=1)
    make, trial = np.array([[1.0, 1, 9, 9]] * 2), np.array([[2.0, 0, 18, 0]] * 2)
    best = mixed(Group(chain, chain.every_item), Plan(make, chain.costs(make)), trial)
    assert best.make.tolist() == [[2, 0, 9, 9]] * 2


def test_the_search_alone_comes_near_the_optimum(monkeypatch):
    random = np.random.default_rng(1)
    plant = with_stock(random, made_up_plant(random, 10, 8, 4))
    optimum, bound = solved(plant)
    assert bound == pytest.approx(optimum, rel=1e-6)
    monkeypatch.setattr(joint, "MOST_EXACT_SHARES", 0)
    cost, bound = solved(plant)
    assert 0.9 * optimum <= bound <= optimum <= cost * (1 + 1e-9) <= 1.01 * optimum
    assert solved(plant) == (cost, bound)


def test_spare_components_deep_in_a_bill_leave_a_useful_bound():
    random = np.random.default_rng(0)
    chain = chain_of(**with_stock(random, made_up_plant(random, 60, 12, 6)))
    group, start = Group(chain, chain.every_item), chain.follow(each_at_its_best)
    plan, bounds = bounded(group, relax(group), Plan(start, chain.costs(start)), range(20))
    assert 0.7 * plan.costs.sum() < bounds.sum() < plan.costs.sum()


def test_parents_held_to_lot_for_lot_at_first_stay_so():
    random = np.random.default_rng(2)
    free = chain_of(**with_stock(random, made_up_plant(random, 15, 10, 4)))

    def held(rows, demand):
        problem = free.problem_under(rows, demand)
        is_held = free.bill.is_parent[rows, None] & (np.arange(10) < 3)
        return problem._replace(ceiling=np.where(is_held, problem.need, np.inf))

    chain = replace(free, problem_under=held)
    start = chain.follow(each_at_its_best)
    make, bound = jointly(chain, start)
    assert bound <= chain.costs(make).sum() < chain.costs(start).sum() < np.inf


def test_a_list_too_large_to_search_gets_the_best_of_the_rules(monkeypatch):
    monkeypatch.setattr(joint, "MOST_SEARCHED_CELLS", 0)
    monkeypatch.setattr(joint, "MOST_EXACT_SHARES", 0)
    plant = small_plant(0, with_stock)
    cost, bound = solved(plant)
    assert 0 < bound <= plain_milp(plant) <= cost * (1 + 1e-9)


def test_families_add_up_and_an_item_in_no_bill_keeps_its_lots():
    one, other = small_plant(1), small_plant(2)
    plant = {name: np.concatenate([one[name], one[name][:1], other[name]]) for name in one if name != "entries"}
    plant["entries"] = one["entries"] + [(parent + 5, part + 5, units) for parent, part, units in other["entries"]]
    chain, steps = chain_of(**plant), []
    start = chain.follow(each_at_its_best)

    def watch(all_steps):
        yield from all_steps
        steps.append(len(all_steps))

    make, bound = jointly(chain, start, watch)
    assert (make[4] == start[4]).all()
    optimum = plain_milp(one) + plain_milp(other) + chain.costs(start)[4]
    assert (chain.costs(make).sum(), bound) == pytest.approx((optimum, optimum), rel=1e-6)
    assert len(steps) == 1


@pytest.mark.parametrize(
    "plant",
    [
        {"entries": [], "demand": [[1, 2]], "setup_cost": 1},
        {"entries": SAUCE, "demand": np.zeros((4, 3)), "setup_cost": 1, "holding_cost": 1},
        {"entries": SAUCE, "demand": np.ones((4, 3))},
        {"entries": SAUCE, "demand": np.ones((4, 1)), "setup_cost": 1, "lead": 5},
        {"entries": [(0, 1, 0)], "demand": np.ones((2, 3)), "setup_cost": 1, "holding_cost": 1},
        {"entries": [(0, 1, 0.1)], "demand": [[1, 2, 0], [0] * 3], "on_hand": [0, 0.3], "setup_cost": [0, 9]},
    ],
    ids=["no bill", "no demand", "no costs", "one period", "no quantity", "round-off"],
)
def test_the_edges(plant):
    cost, bound = solved(plant)
    assert cost == pytest.approx(bound) == plain_milp(plant | {"demand": np.array(plant["demand"], float)})
