"""Lists by month, as the model of shared lines takes them."""

import math

import numpy as np

from xlfuncs.model.schedule import solve
from xlfuncs.model.schedule.problem import Problem
from xlfuncs.model.schedule.together import Lines

DEFAULTS = {
    "setup_cost": 0,
    "holding_cost": 0,
    "production_rate": math.inf,
    "setup_time": 0,
    "unit_cost": 0,
    "reuse_rate": 1,
    "horizon_rate": 0,
    "discount_rate": 0,
    "on_hand": 0,
    "safety_stock": 0,
    "min_lot": 0,
    "max_lot": math.inf,
    "pack_size": math.inf,
    "max_cycle": math.inf,
    "ending": 0,
    "salvage": 0,
}


def model_of(rows, demand, open_share=1.0, per_year=12):
    """The arguments of fit_lines. Lines are numbered in the order of their names."""
    demand = np.array(demand, float)
    values = {name: np.array([[row.get(name, default)] for row in rows], float) for name, default in DEFAULTS.items()}
    problem = Problem.of(demand, 1 / per_year, values, safety=values["safety_stock"])
    names = sorted({row["line"] for row in rows if "line" in row})
    lines = Lines(
        np.array([names.index(row["line"]) if "line" in row else -1 for row in rows]),
        1 / values["production_rate"][:, 0],
        values["setup_time"][:, 0],
        np.ones((len(names), demand.shape[1])) * open_share / per_year,
    )
    return problem, solve(problem).make, lines


def random_list(random, count, periods, lines, load, has_limits):
    """Rows and their demand. Running takes `load` of each line's time, and a set-up of every item 30% of a month."""
    demand = np.round(random.uniform(20, 280, (count, periods))) * (random.random((count, periods)) > 0.15)
    each_line, rows = count / lines, []
    for item in range(count):
        row = {
            "line": f"Line {item % lines}",
            "setup_cost": round(random.uniform(80, 500)),
            "holding_cost": round(random.uniform(4, 12), 2),
            "production_rate": round(12 * 127.5 * each_line / load * random.uniform(0.8, 1.25)),
            "setup_time": random.uniform(0.1, 0.5) / 12 / each_line,
            "unit_cost": round(random.uniform(10, 30), 2),
            "discount_rate": 0.1,
            "on_hand": round(random.uniform(0, 450)),
        }
        if has_limits:
            limits = [{"min_lot": 400}, {"pack_size": 25}, {"max_lot": 350}, {"max_cycle": 0.17}, {}]
            row |= limits[random.integers(5)] | limits[random.integers(1, 5)] if item % 2 else limits[item // 2 % 5]
            if "min_lot" in row:
                row["max_lot"] = 700
            # Together these could leave an item with no schedule at all.
            if "min_lot" in row or "pack_size" in row:
                row.pop("max_cycle", None)
        rows.append(row)
    return rows, demand


def packed_list(random, count, periods, load, pack):
    """Rows with this pack size and their demand, of about 1,275 a month, on one line.

    Running and a set-up of every item every other month would take `load` of the line's time.
    """
    rows, demand = random_list(random, count, periods, 1, 1, False)
    demand *= 10
    for row, first in zip(rows, demand[:, 0], strict=True):
        row |= {"pack_size": pack, "on_hand": first + 5 * row["on_hand"], "setup_cost": 10 * row["setup_cost"]}
    running = sum(
        (each.sum() - row["on_hand"]) / row["production_rate"] for row, each in zip(rows, demand, strict=True)
    )
    left = load * periods / 12 - sum(row["setup_time"] for row in rows) * periods / 2
    for row in rows:
        row["production_rate"] *= running / left
    return rows, demand
