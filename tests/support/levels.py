"""Chains of items that go into each other, as the model takes them."""

import numpy as np

from xlfuncs.model.bill import Bill
from xlfuncs.model.schedule.levels.chain import Chain
from xlfuncs.model.schedule.problem import Problem

from .capacity import DEFAULTS


def bill_of(count, entries):
    parents, components, units = np.array(entries, float).reshape(-1, 3).T
    return Bill(count, parents.astype(int), components.astype(int), units)


def chain_of(entries, demand, lead=0, arriving=0, **given):
    """A period is a year, so that `holding_cost` is for one period. The inputs in `given` are by item."""
    demand = np.array(demand, float)
    zeros = np.zeros(len(demand))
    values = {name: (zeros + value)[:, None] for name, value in (DEFAULTS | given).items()}
    arriving = arriving + np.zeros(demand.shape)

    def problem_under(rows, whole):
        some = {name: value[rows] for name, value in values.items()}
        return Problem.of(whole, 1, some, arriving[rows], some["safety_stock"])

    return Chain(bill_of(len(demand), entries), (zeros + lead).astype(int), demand, problem_under)


def chain_of_case(case):
    """The chain of a case with `setup_cost`, `holding_per_period`, `bill`, and `demand` by an item's index."""
    demand = np.zeros((len(case["setup_cost"]), len(next(iter(case["demand"].values())))))
    for item, own in case["demand"].items():
        demand[int(item)] = own
    return chain_of(case["bill"], demand, setup_cost=case["setup_cost"], holding_cost=case["holding_per_period"])


def made_up_plant(random, count, periods, depth):
    """The arguments of chain_of. Each component has one to three parents, and costs less to hold than they do."""
    level = np.sort(np.concatenate([np.arange(depth), random.integers(depth, size=count - depth)]))
    level[: max(count // 25, 1)], entries = 0, {}
    for item in np.flatnonzero(level):
        above = np.flatnonzero(level < level[item])
        first = random.choice(above[level[above] == level[above].max()])
        for parent in [first, *random.choice(above, random.choice(3, p=[0.6, 0.3, 0.1]))]:
            entries[parent, item] = random.choice([1, 1, 2, 0.5])
    entries = [(*pair, units) for pair, units in entries.items()]
    bill, demand = bill_of(count, entries), np.round(random.uniform(0, 200, (count, periods)))
    demand *= (level == 0)[:, None] * (random.random(demand.shape) > 0.15)
    volume = demand.mean(axis=1) + bill.dependent(demand.mean(axis=1))
    added = holding = random.uniform(0.02, 0.2, count)
    for _ in range(depth):
        holding = added + np.bincount(bill.parents, bill.units * holding[bill.components], count)
    # Planned alone at the value that it adds, an item would be made every one to eight periods.
    setup = added * volume * random.uniform(1, 8, count) ** 2 / 2
    return {"entries": entries, "demand": demand, "setup_cost": setup, "holding_cost": holding}


def with_stock(random, plant):
    """The plant with opening stock, open orders, safety stock, spare parts, lead periods and discounting."""
    demand, count = plant["demand"], len(plant["demand"])
    volume = demand.mean(axis=1) + bill_of(count, plant["entries"]).dependent(demand.mean(axis=1))

    def sometimes(chance, low, high, periods=1):
        shape = (count, periods)
        return np.round(volume[:, None] * random.uniform(low, high, shape)) * (random.random(shape) < chance)

    return plant | {
        "demand": demand + sometimes(0.1, 0, 0.3, demand.shape[1]),
        "on_hand": sometimes(0.6, -0.5, 3)[:, 0],
        "arriving": sometimes(0.08, 0.5, 2, demand.shape[1]),
        "safety_stock": sometimes(0.4, 0.1, 1)[:, 0],
        "lead": random.choice([0, 0, 1, 2], count),
        "discount_rate": 0.01,
        "unit_cost": 5 * plant["holding_cost"],
    }


def with_limits(random, plant):
    """The plant with packs, minimum lots or a shelf life at any level, and maximum lots for finished products."""
    demand, count = plant["demand"], len(plant["demand"])
    bill, kind = bill_of(count, plant["entries"]), random.integers(5, size=count)
    volume = np.ceil(demand.mean(axis=1) + bill.dependent(demand.mean(axis=1))) + 1
    return plant | {
        "pack_size": np.where(kind == 0, np.ceil(volume / 3), np.inf),
        "min_lot": np.where(kind == 1, 2 * volume, 0),
        "max_lot": np.where((kind == 2) & ~bill.is_component, demand.max(axis=1) + volume, np.inf),
        "max_cycle": np.where(kind == 3, 2, np.inf),
    }
