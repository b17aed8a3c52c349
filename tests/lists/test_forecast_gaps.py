"""An item that the forecast leaves out runs at its past rate. Its demand ahead is unknown, and not 0."""

import pytest
from support.lists import as_csv

import xlfuncs

PAST = [f"{year}-{month:02}" for year in (2025, 2026) for month in range(1, 13)]
AHEAD = [f"2027-{month:02}" for month in range(1, 13)]
COSTS = {"setup_cost": 50, "holding_cost": 2}
TODAY = {"today": "2027-01-01"}

SALES = [["Item", *PAST], ["Jam", *[200] * 24], ["Tea", *[300] * 24]]
LEDGER = [
    ["Month", "Item", "Quantity"],
    *([month, item, units] for month in PAST for item, units in (("Jam", 200), ("Tea", 300))),
]
FORECAST = [["Item", *AHEAD], ["Jam", *[500] * 12]]
FORECAST_DOWN = [["Month", "Item", "Forecast"], *([month, "Jam", 500] for month in AHEAD)]
SHAPES = {
    "no row": [SALES, FORECAST],
    "the forecast first": [FORECAST, SALES],
    "a blank row": [SALES, [*FORECAST, ["Tea", *[None] * 12]]],
    "a ledger": [LEDGER, FORECAST],
    "months down": [LEDGER, FORECAST_DOWN],
    "one table": [[["Item", *PAST, *AHEAD], ["Jam", *[200] * 24, *[500] * 12], ["Tea", *[300] * 24, *[None] * 12]]],
}


def by_item(table, name):
    return dict(zip(table["item"], table[name], strict=True))


def warned(result):
    messages = result.messages
    is_warning = messages["rank"] == "warning"
    return list(zip(messages["kind"][is_warning], messages["item"][is_warning], strict=True))


@pytest.mark.parametrize("shape", SHAPES)
def test_its_yearly_demand_is_its_past_rate(shape):
    plan = xlfuncs.plan(*SHAPES[shape], **COSTS, **TODAY)
    assert by_item(plan, "demand_rate") == pytest.approx({"Jam": (24 * 200 + 12 * 500) / 3, "Tea": 3600})
    assert warned(plan) == [("no_forecast", "Tea"), ("forecast_moves_lot", "Jam")]


@pytest.mark.parametrize("shape", SHAPES)
def test_the_schedule_makes_it(shape):
    schedule = xlfuncs.schedule_list(*SHAPES[shape], **COSTS, **TODAY)
    is_tea = schedule["item"] == "Tea"
    assert schedule["demand"][is_tea] == pytest.approx([300] * 12)
    assert schedule["make"][is_tea].sum() == pytest.approx(3600)
    assert warned(schedule) == [("no_forecast", "Tea")]


@pytest.mark.parametrize("today", [None, "2026-06-15", "2027-04-10", "2030-01-01"])
def test_the_day_does_not_change_its_lot_where_a_file_is_named_as_the_forecast(tmp_path, today):
    (tmp_path / "sales.csv").write_text(as_csv(SALES))
    (tmp_path / "forecast.csv").write_text(as_csv(FORECAST))
    plan = xlfuncs.plan(tmp_path / "sales.csv", tmp_path / "forecast.csv", **COSTS, today=today)
    assert by_item(plan, "demand_rate")["Tea"] == pytest.approx(3600)


def test_a_schedule_of_every_period_has_its_past_rate_in_the_forecasts():
    schedule = xlfuncs.schedule_list(LEDGER, FORECAST_DOWN, **COSTS)
    assert schedule["demand"][schedule["item"] == "Tea"] == pytest.approx([300] * 36)


def test_a_forecast_of_0_is_a_forecast():
    tables = SALES, [*FORECAST, ["Tea", *[0] * 12]]
    stock = {"lead_time": "30 days", "on_hand": 100}
    assert by_item(xlfuncs.plan(*tables, **COSTS, **TODAY, **stock), "order_now")["Tea"] == 0
    schedule = xlfuncs.schedule_list(*tables, **COSTS, **TODAY)
    assert schedule["make"][schedule["item"] == "Tea"].sum() == 0
    assert warned(schedule) == []


def test_an_item_that_has_stopped_selling_is_not_brought_back():
    sales = [*SALES[:2], ["Tea", *[300] * 8, *[0] * 16]]
    schedule = xlfuncs.schedule_list(sales, FORECAST, **COSTS, **TODAY)
    assert schedule["make"][schedule["item"] == "Tea"].sum() == 0
    assert warned(schedule) == [("stopped_selling", "Tea")]


def test_the_months_of_a_forecast_that_have_passed_are_not_taken_for_sales():
    service = {"lead_time": "30 days", "service_level": "95%"}
    plan = xlfuncs.plan(LEDGER, FORECAST_DOWN, **COSTS, **service, today="2027-07-01")
    # Tea has sold exactly 300 in every month. Six months of nothing would give it a safety stock, or end it.
    assert by_item(plan, "reorder_point")["Tea"] == pytest.approx(3600 * 30 / 365, rel=0.01)


def test_a_schedule_has_our_forecast_until_the_users_begins():
    later = [["Item", *AHEAD[2:5]], ["Jam", 500, 600, 700], ["New", 50, 50, 50]]
    schedule = xlfuncs.schedule_list(SALES, later, **COSTS, **TODAY)
    demand = {item: schedule["demand"][schedule["item"] == item].tolist() for item in ("Jam", "Tea", "New")}
    assert demand == {"Jam": [200, 200, 500, 600, 700], "Tea": [300] * 5, "New": [0, 0, 50, 50, 50]}


def test_what_the_running_month_has_sold_so_far_is_not_its_forecast():
    sales = [SALES[0], *([*row[:-1], 30] for row in SALES[1:])]
    schedule = xlfuncs.schedule_list(sales, FORECAST, **COSTS, today=f"{PAST[-1]}-10")
    in_december = schedule["demand"][schedule["period"] == schedule["period"][0]]
    assert in_december == pytest.approx([200 * 22 / 31, 300 * 22 / 31], abs=1)
