"""Walks a timed schedule through its days, a few minutes at a time. It shares no code with the product."""

from datetime import date, datetime, timedelta
from itertools import pairwise

import numpy as np

TODAY = datetime(2027, 1, 1)
HOURS_A_MONTH = 160
FLAGS = ["--today", "2027-01-01", "--hours-per-year", "1920", "--together"]


def month_names(count, first=TODAY):
    return [
        f"{first.year + (first.month - 1 + month) // 12}-{(first.month - 1 + month) % 12 + 1:02}"
        for month in range(count)
    ]


def files_of(case, first=TODAY):
    """A case in the form of tests/data/plans/by_day.json as tables: the list, the open time, and any open orders."""
    months = month_names(len(case["open_hours"]), first)
    items = [[*case["rows"][0], *months]]
    items += [[*row.values(), *demand] for row, demand in zip(case["rows"], case["monthly_demand"], strict=True)]
    open_time = [
        ["Line", "Month", "Open hours"],
        *(["Press", *pair] for pair in zip(months, case["open_hours"], strict=True)),
    ]
    orders = [["Item", "On order", "Due date"], *case["open_orders"]]
    return [items, open_time, *([orders] if case["open_orders"] else [])]


def walk(case, runs, today=TODAY, draws=()):
    """Each item's stock at the edges of the months, and its lowest. Fails if the runs cannot be made as they stand.

    A run is its item, quantity, start and finish. `draws` are items, units and times at which they leave the stock.
    """
    months = month_names(len(case["open_hours"]) + 1, today)
    edges = [_days(date.fromisoformat(f"{month}-01"), today) for month in months]
    worked = np.r_[0, np.cumsum(case["open_hours"])]

    def hours_by(day):
        return np.interp(day, edges, worked) + max(day - edges[-1], 0) * 12 * HOURS_A_MONTH / 365

    rows = {row["item"]: row for row in case["rows"]}
    runs = [(item, units, _days(start, today), _days(finish, today)) for item, units, start, finish in runs]
    on_the_line = sorted((start, finish) for item, _, start, finish in runs if rows[item].get("line"))
    assert all(earlier[1] <= later[0] for earlier, later in pairwise(on_the_line)), "two runs overlap"
    for item, units, start, finish in runs:
        assert start >= 0, f"{item} starts before today"
        assert hours_by(finish) - hours_by(start) >= _hours(rows[item], units) - 1e-6, f"{item} lacks hours"
    needed = 0
    for item, units, due in sorted(case["open_orders"], key=lambda order: order[2]):
        until = _days(date.fromisoformat(due), today)
        taken = sum(hours_by(min(finish, until)) - hours_by(min(start, until)) for start, finish in on_the_line)
        # An order that needs more time than there is has begun already, and takes all that is left.
        needed = min(needed + _hours(rows[item], units), hours_by(until))
        assert hours_by(until) - taken >= needed - 1e-2, f"the work order that is due on {due} lacks hours"
    days = np.unique(np.r_[np.linspace(0, edges[-1], 40_000), edges, [_days(time, today) for *_, time in draws]])
    found = {}
    for (item, row), demand in zip(rows.items(), case["monthly_demand"], strict=True):
        stock = row["on_hand"] - np.interp(days, edges, np.r_[0, np.cumsum(demand)])
        for _, units, due in (order for order in case["open_orders"] if order[0] == item):
            stock += units * (days >= _days(date.fromisoformat(due), today))
        for _, units, time in (draw for draw in draws if draw[0] == item):
            stock -= units * (days >= _days(time, today))
        for _, units, start, finish in (run for run in runs if run[0] == item):
            ends = max(finish, start + row.get("lead_time (days)", 0))
            stock += units * (
                np.clip(1 + (days - ends) / (finish - start), 0, 1) if finish > start else days >= ends - 1e-9
            )
        found[item] = np.interp(edges[1:], days, stock), stock.min()
    return found


def short_items(walked):
    return [item for item, (_, lowest) in walked.items() if lowest < -0.5]


def runs_in(rows):
    """The runs of a schedule's CSV."""
    return [
        (row["item"], float(row["make"]), datetime.fromisoformat(row["start"]), datetime.fromisoformat(row["finish"]))
        for row in rows
        if float(row["make"] or 0)
    ]


def _hours(row, units):
    return row.get("setup_time (hours)", 0) + units / row["production_rate per hour"] if row.get("line") else 0


def _days(moment, today):
    return (datetime.fromisoformat(moment.isoformat()) - today) / timedelta(days=1)


def random_case(random, count, load, with_safety_stock=False):
    """A line that runs for this share of its hours, with one month closed or half open, and stock for a while."""
    months = int(random.integers(5, 10))
    open_hours = [HOURS_A_MONTH] * months
    open_hours[random.integers(2, months)] = int(random.choice([0, 80, 160]))
    rows, demand = [], []
    for number, share in enumerate(random.dirichlet(np.full(count, 4))):
        rate, lead = float(random.integers(500, 6000)), int(random.integers(0, 22))
        demand.append(np.round(rate * random.uniform(0.6, 1.4, months), -1).tolist())
        rows.append(
            {
                "item": f"P{number}",
                "line": "Press",
                "production_rate per hour": round(rate * months / (share * load * sum(open_hours)), 1),
                "setup_time (hours)": float(random.choice([0.5, 1, 2])) * min(8 / count, 1),
                "setup_cost": int(random.integers(100, 600)),
                "holding_cost": round(random.uniform(0.5, 3), 2),
                "lead_time (days)": lead,
                "on_hand": round(demand[-1][0] * (lead + random.uniform(6, 28)) / 31),
            }
            | ({"safety_stock": round(rate * 0.15)} if with_safety_stock else {})
        )
    orders = [["P0", demand[0][0], f"2027-01-{random.integers(18, 29)}"]] if random.random() < 0.6 and count > 2 else []
    return {"rows": rows, "monthly_demand": demand, "open_hours": open_hours, "open_orders": orders}
