"""States, batches, successors and past orders: the position that they give, and junk among them."""

import random
from collections import Counter

from support.fuzzing import COMMAND_ROUNDS, assert_plan_or_refusal, spoiled
from support.lists import COSTS

FLAGS = [*COSTS, "--today", "2027-01-01"]
ITEMS = ["A1", "B2", "C3", "D4"]


def random_supply(chance):
    """A master, its batches and its orders; and the position of each item that is still ordered."""
    retired, replaced, successor, _ = chance.sample(ITEMS, 4)
    master = [["Item", "Annual demand", "Lead time (days)", "Status", "Replaced by", "Scrap %"]]
    batches = [["Item", "Batch", "On hand", "Batch status", "Expiry date"]]
    orders = [["PO", "Item", "Supplier", "Qty", "Qty received", "Status", "Order date", "Due date", "Receipt date"]]
    position = Counter()
    for item in ITEMS:
        state, heir = "Obsolete" if item == retired else "Active", successor if item == replaced else item
        master.append([item, 36500, 30, state, successor if item == replaced else "", ""])
        for _ in range(chance.randint(1, 4)):
            units, state = chance.randint(1, 99), chance.choice(["Released", "Released", "Quarantine", "Blocked"])
            expiry = chance.choice(["2026-06-30", "2029-06-30", ""])
            batches.append([item, f"L{len(batches)}", units, state, expiry])
            position[heir] += units * (state == "Released" and expiry != "2026-06-30")
        for _ in range(chance.randint(1, 4)):
            units, state = chance.randint(10, 99), chance.choice(["Open", "Closed", "Cancelled"])
            received = units if state == "Closed" else chance.choice([0, 0, 7])
            came = f"2026-12-{chance.randint(20, 30)}" if received else ""
            orders.append([f"P{len(orders)}", item, "V", units, received, state, "2026-12-01", "2027-01-02", came])
            position[heir] += (units - received) * (state == "Open")
    return [master, batches, orders], {item: units for item, units in position.items() if item != retired}


def test_only_what_is_real_is_in_the_position(report):
    chance = random.Random(27)
    for _ in range(COMMAND_ROUNDS):
        files, position = random_supply(chance)
        outcome = report.files(files, *FLAGS, "--table", "orders")
        assert dict(zip(outcome.items, outcome.column("position"), strict=True)) == position, outcome.said


def test_junk_anywhere_and_columns_that_are_missing(report):
    chance, planned = random.Random(127), 0
    for _ in range(3 * COMMAND_ROUNDS):
        files = []
        for headers, *rows in random_supply(chance)[0]:
            kept = [position for position in range(len(headers)) if chance.random() < 0.9]
            rows = [headers, *spoiled(rows, chance, chance.choice([0, 0.03, 0.3]))]
            files.append([[row[position] for position in kept] for row in rows])
        flags = chance.choice([[], ["--only", "Status=Open"], ["--column", "lead_time="], ["--by", "Supplier"]])
        outcome = report.files(files, *FLAGS, "--set", "service_level=95%", *flags)
        assert_plan_or_refusal(outcome)
        planned += outcome.code < 2
    assert planned > COMMAND_ROUNDS / 2
