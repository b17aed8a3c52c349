"""Made-up plants with a bill of materials, and a walk through their days. It shares no code with the product."""

import numpy as np

from support.by_day import HOURS_A_MONTH, TODAY, files_of, walk

_BOUGHT = {"line": "", "production_rate per hour": "", "setup_time (hours)": 0}


def files_with_bill(case):
    return [*files_of(case), [["Parent", "Component", "Quantity"], *case["bill"]]]


def walk_with_bill(case, runs, today=TODAY):
    """As `walk`, where each run takes its components as it starts."""
    yields = {row["item"]: row.get("yield", 1) for row in case["rows"]}
    draws = [
        (component, units * quantity / yields[item], start)
        for item, units, start, _ in runs
        for parent, component, quantity in case["bill"]
        if parent == item
    ]
    return walk(case, runs, today, draws)


def random_plant(random, load, days_of_stock):
    """Products, parts made on the same line or on none, and bought materials, with stock for about so many days."""
    months, counts = int(random.integers(5, 9)), random.integers(1, 4, 3) + np.array([0, 0, 1])
    products, parts, materials = (
        [f"{letter}{number}" for number in range(count)] for letter, count in zip("PSM", counts, strict=True)
    )
    bill = [[product, str(random.choice(parts)), int(random.integers(1, 3))] for product in products]
    parts = [part for part in parts if any(row[1] == part for row in bill)]
    bill += [
        [parent, str(material), float(random.choice([0.5, 1, 4]))]
        for parent in products + parts
        for material in random.choice(materials, random.integers(1, 3), replace=False)
    ]
    materials = [material for material in materials if any(row[1] == material for row in bill)]
    names = products + parts + materials
    own = {name: np.zeros(months) for name in names}
    for name in products + parts[: random.integers(0, 2)]:
        own[name] = np.round(random.integers(300, 3000) * random.uniform(0.6, 1.4, months), -1)
    yields = {name: float(random.choice([1, 0.8])) if name not in materials else 1 for name in names}
    monthly = {name: own[name].mean() for name in names}
    for parent in products + parts:
        for _, component, quantity in (row for row in bill if row[0] == parent):
            monthly[component] += monthly[parent] * quantity / yields[parent]
    rows = []
    for name in names:
        share = load / len(products + parts)
        made = {
            "line": "Press",
            "production_rate per hour": round(monthly[name] / (share * HOURS_A_MONTH) + 1, 1),
            "setup_time (hours)": 1,
        }
        is_on_the_line = name in products or (name in parts and random.random() < 0.7)
        rows.append(
            {"item": name}
            | (made if is_on_the_line else _BOUGHT)
            | {
                "setup_cost": int(random.integers(50, 600)),
                "holding_cost": round(random.uniform(0.2, 1) * (1 + 2 * (name in products) + (name in parts)), 2),
                "yield": yields[name],
                "lead_time (days)": int(random.integers(0, 25 if name in materials else 6)),
                "on_hand": round(monthly[name] * days_of_stock * random.uniform(0.7, 1.3) / 30),
                "safety_stock": round(monthly[name] * float(random.choice([0, 0, 0.2]))),
            }
        )
    due = f"2027-0{random.integers(1, 4)}-{random.integers(10, 28)}"
    orders = [[materials[0], round(monthly[materials[0]]) + 1, due]] if random.random() < 0.5 else []
    if random.random() < 0.5:
        orders.append([str(random.choice(products + parts)), 200, f"2027-0{random.integers(1, 3)}-25"])
    open_hours = [HOURS_A_MONTH] * months
    open_hours[-2] = int(random.choice([0, 80, HOURS_A_MONTH])) if load < 0.5 else HOURS_A_MONTH
    return {
        "rows": rows,
        "monthly_demand": [own[name].tolist() for name in names],
        "open_hours": open_hours,
        "open_orders": orders,
        "bill": bill,
    }
