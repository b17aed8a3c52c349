"""Where a ledger's balance shows that an item was out of stock, its demand is unknown, and not 0."""

from datetime import date, timedelta

import pytest

import xlfuncs

MONTHS = [f"{year}-{month:02}" for year in (2025, 2026) for month in range(1, 13)]
SETTINGS = {"setup_cost": 50, "holding_cost": 2, "today": "2027-01-01"}


def ledger(gap, left=0, header="Balance"):
    """Both items sell 100 a month. Jam has no rows in the months of the gap, which it begins with `left` in stock."""
    rows = [["Month", "Item", "Quantity", header]]
    for number, month in enumerate(MONTHS):
        for later in (50, 0):
            # Deliveries come every six months, and are not listed.
            balance = 700 - 100 * (number % 6) + later
            if number not in gap:
                until_the_gap = left + 100 * (gap.start - number - 1) + later
                rows.append([month, "Jam", 50, until_the_gap if number < gap.start else balance])
            rows.append([month, "Tea", 50, balance])
    return rows


def planned(rows, **settings):
    return xlfuncs.plan(rows, **SETTINGS, **settings)


def out_of_stock(plan):
    return list(plan.messages["item"][plan.messages["kind"] == "out_of_stock"])


@pytest.mark.parametrize("header", ["Balance", "Stock balance", "Closing balance", "Running balance"])
@pytest.mark.parametrize("gap", [range(8, 12), range(19, 23), range(21, 24)])
def test_the_forecast_is_of_the_months_with_stock(gap, header):
    plan = planned(ledger(gap, header=header))
    assert plan["forecast_demand"] == pytest.approx([1200, 1200], rel=0.01)
    assert out_of_stock(plan) == ["Jam"]


def test_the_note_names_the_months():
    assert "out of stock in 4 months from Aug 2026 to Nov 2026" in planned(ledger(range(19, 23)))["note"][0]


def test_the_newest_row_may_come_first():
    header, *rows = ledger(range(19, 23))
    plan = planned([header, *rows[::-1]])
    assert dict(zip(plan["item"], plan["forecast_demand"], strict=True))["Jam"] == pytest.approx(1200, rel=0.01)


def test_a_month_that_was_cut_short_is_unknown_too():
    rows = ledger(range(19, 23))
    rows[rows.index(["2026-07", "Jam", 50, 50])][3] = 5
    rows[rows.index(["2026-07", "Jam", 50, 0])][2] = 5
    plan = planned(rows)
    assert "5 months from Jul 2026" in plan["note"][0] and plan["forecast_demand"][0] == pytest.approx(1200, rel=0.01)


def test_the_gap_is_no_reason_for_safety_stock():
    targets = {"lead_time": "30 days", "service_level": 0.95}
    jam, tea = planned(ledger(range(14, 18)), **targets)["reorder_point"]
    assert jam == pytest.approx(tea, rel=0.02) and tea == pytest.approx(100, rel=0.05)
    assert planned(ledger(range(14, 18), left=300), **targets)["reorder_point"][0] > 1.1 * jam


@pytest.mark.parametrize(
    "ledger_has", [{"left": 300}, {"header": "Opening balance"}, {"header": "Balance value"}], ids=str
)
def test_quiet_months_are_0_unless_the_stock_itself_was(ledger_has):
    plan = planned(ledger(range(21, 24), **ledger_has))
    assert out_of_stock(plan) == [] and plan["forecast_demand"][0] < 1100


def test_an_item_that_is_bought_to_order_is_not_out_of_stock():
    rows = [row for row in ledger(range(24)) if row[1] != "Jam"]
    rows += [[month, "Pump", 30, 0] for month in MONTHS[::3]]
    plan = planned(rows)
    assert out_of_stock(plan) == [] and plan["forecast_demand"][1] == pytest.approx(120, rel=0.2)


def test_an_item_with_no_stock_for_a_year_has_been_dropped():
    plan = planned(ledger(range(10, 24)))
    assert out_of_stock(plan) == [] and not plan["forecast_demand"][0] > 100


@pytest.mark.parametrize("months", [3, 6, 9])
def test_an_item_that_is_still_out_of_stock_is_ordered(months):
    stock = [["Item", "On hand", "Lead time (days)"], ["Jam", 0, 30], ["Tea", 300, 30]]
    plan = xlfuncs.plan(ledger(range(24 - months, 24)), stock, **SETTINGS)
    assert plan["forecast_demand"][0] == pytest.approx(1200, rel=0.01)
    assert plan["order_now"][0] >= 100 and plan["order_now"][1] == 0


def test_a_ledger_of_receipts_and_issues_shows_it_too():
    rows = [["Month", "Item", "Type", "Quantity", "Balance"]]
    for number, month in enumerate(MONTHS):
        for item in ("Jam", "Tea"):
            if item == "Jam" and 19 <= number < 23:
                continue
            # Jam's delivery of July 2026 fails, so that month's sales take the last 100.
            has_failed = item == "Jam" and number == 18
            rows += [[month, item, "Receipt", 200 if (item, number) == ("Jam", 23) else 100, 200]][has_failed:]
            rows.append([month, item, "Issue", 100, 0 if has_failed else 100])
    plan = planned(rows, only="Type=Issue")
    assert plan["forecast_demand"] == pytest.approx([1200, 1200], rel=0.01) and out_of_stock(plan) == ["Jam"]


def test_a_ledger_of_days_shows_it_too():
    rows = [["Date", "Item", "Quantity", "Balance"]]
    # Each delivery lasts 60 days, but the one that is due on day 300 comes 40 days late.
    for sale, day in enumerate([*range(300), *range(340, 365)]):
        rows.append([str(date(2026, 1, 1) + timedelta(day)), "Jam", 10, 10 * (59 - sale % 60) + 50 * (sale < 240)])
    plan = planned(rows)
    assert plan["forecast_demand"] == pytest.approx([3650], rel=0.01)
    assert "out of stock in 40 days from 2026-10-28 to 2026-12-06" in plan["note"][0]


def test_an_item_that_is_out_of_stock_is_not_said_to_have_stopped():
    messages = planned(ledger(range(18, 24))).messages
    assert "out_of_stock" in messages["kind"] and "may_have_stopped" not in messages["kind"]
