"""Orders and reorder points follow the forecast, on seeded histories whose true mean is known."""

from datetime import date

import numpy as np
import openpyxl
import pytest
from support.lists import as_csv, eoq

import xlfuncs

PAST = [f"{year}-{month:02}" for year in (2024, 2025, 2026) for month in range(1, 13)]
AHEAD = [f"2027-{month:02}" for month in range(1, 13)]
SLEDGE = [60, 30, 20, 20, 20, 20, 20, 30, 180, 600, 1000, 1200]
COSTS = {"setup_cost": 50, "holding_cost": 2, "service_level": 0.95}
FLAGS = [word for name, value in COSTS.items() for word in ("--set", f"{name}={value}")]


def sold(mean, seed=1):
    return np.random.default_rng(seed).poisson(np.resize(mean, 36)).tolist()


def history(on_hand=300, **items):
    items = items or {"Sledge": sold(SLEDGE), "Jam": sold(100)}
    return [["Item", "On hand", "Lead time (days)", *PAST], *([name, on_hand, 30, *row] for name, row in items.items())]


def planned(*tables, today="2027-01-01", **settings):
    return xlfuncs.plan(*tables, **COSTS, today=today, **settings)


def row_of(table, item):
    return {name: column[list(table["item"]).index(item)] for name, column in table.items()}


def named(plan, kind):
    return list(plan.messages["item"][plan.messages["kind"] == kind])


def days_between(day, other):
    return abs((date.fromisoformat(day) - date.fromisoformat(other)).days)


def test_after_its_peak_a_seasonal_item_orders_nothing():
    sledge = row_of(planned(history()).orders, "Sledge")
    assert sledge["order_now"] == 0 and 60 < sledge["reorder_point_now"] < 120
    # January to August sell 220, and the other 80 go in 13 days of September.
    assert days_between(sledge["runs_out"], "2027-09-14") <= 7
    assert "2027-07-20" < sledge["order_by"] < "2027-08-15"


def test_before_its_peak_it_orders_and_runs_out():
    sledge = row_of(planned(history(), today="2027-10-01").orders, "Sledge")
    # October sells 600, so 300 last for half of it.
    assert days_between(sledge["runs_out"], "2027-10-16") <= 2
    assert sledge["order_by"] == "2027-10-01" and 580 < sledge["reorder_point_now"] < 750
    assert 300 + sledge["order_now"] > sledge["reorder_point_now"]


@pytest.mark.parametrize("today", ["2027-01-01", "2027-06-15"])
def test_a_steady_item_has_one_reorder_point(today):
    plan = planned(history(Sledge=sold(SLEDGE), Jam=sold(100), Tea=[100] * 36), today=today)
    assert (plan["reorder_point_now"] == plan["reorder_point"]).tolist() == [False, True, True]


def test_steady_items_get_the_safety_stock_that_their_noise_needs():
    items = {f"Jam {seed}": sold(100, seed) for seed in range(20)}
    plan = planned(history(Sledge=sold(SLEDGE), **items))
    # 30 days sell 99, with a deviation of 10.
    assert plan["reorder_point"][1:].mean() == pytest.approx(99 + 1.645 * 10, rel=0.05)


@pytest.mark.parametrize("replan", ["1 month", "monthly", "4 weeks", "quarterly"])
def test_a_point_that_stands_only_through_spring_need_not_cover_the_peak(replan):
    assert 20 < row_of(planned(history(), today="2027-03-01", replan=replan), "Sledge")["reorder_point"] < 60


def test_a_point_that_stands_for_a_year_covers_the_peak_and_says_what_monthly_plans_would_free(report):
    outcome = report.text(as_csv(history()), *FLAGS, "--today", "2027-03-01")
    assert 1000 < outcome.column("reorder_point")[0] < 1400
    assert "every month would free" in outcome.said and '--replan "1 month"' in outcome.said
    monthly = report.text(as_csv(history()), *FLAGS, "--today", "2027-03-01", "--replan", "1 month")
    assert monthly.code == 0 and "would free" not in monthly.said


def test_how_long_a_point_stands_does_not_change_the_order_for_today():
    yearly, monthly = (
        row_of(planned(history(), today="2027-10-01", replan=replan).orders, "Sledge") for replan in (None, "1 month")
    )
    assert [monthly[name] for name in ("order_now", "runs_out")] == [yearly[name] for name in ("order_now", "runs_out")]


@pytest.mark.parametrize("replan", ["soon", "3", "0 months", "3 years", "1 hour", "month 1"])
def test_a_bad_time_to_replan_is_refused_with_an_example(report, replan):
    outcome = report.text(as_csv(history()), *FLAGS, "--replan", replan)
    assert outcome.code == 2 and not outcome.rows
    assert "replan is" in outcome.said and 'such as "1 month"' in outcome.said


def with_a_freak(month=20, others=6):
    items = {f"Jam {seed}": sold(100, seed) for seed in range(others + 1)}
    items["Jam 0"][month] = 9000
    return history(**items)


@pytest.mark.parametrize("others", [1, 6, 40])
@pytest.mark.parametrize("month", [3, 20, 35])
def test_a_freak_month_moves_neither_its_own_forecast_nor_any_reorder_point(month, others):
    plain = planned(history(**{f"Jam {seed}": sold(100, seed) for seed in range(others + 1)}))
    plan = planned(with_a_freak(month, others))
    assert plan["forecast_demand"][0] == pytest.approx(1200, rel=0.05)
    assert plan["reorder_point"] == pytest.approx(plain["reorder_point"], rel=0.03)
    assert named(plan, "freak_period") == ["Jam 0"]


def test_a_freak_month_is_listed(tmp_path):
    plan = planned(with_a_freak(), output=tmp_path / "plan.xlsx")
    assert "Sep 2025 (9,000) is set aside" in plan["note"][0]
    book = openpyxl.load_workbook(tmp_path / "plan.xlsx")
    assert [row[0] for row in book["Forecast"].values if "Set aside" in str(row)] == ["Jam 0"]
    assert any("Jam 0" in row and "Sep 2025 (9,000)" in row for row in book["Assumptions"].values)


@pytest.mark.parametrize("between", [0, 10])
def test_lumps_are_not_set_aside_and_keep_their_safety_stock(between):
    lumpy = np.full(36, between)
    lumpy[[1, 5, 10, 15, 19, 26, 30, 33]] = [180, 220, 200, 240, 160, 210, 190, 200]
    plan = planned(history(Valve=lumpy.tolist(), **{f"Jam {seed}": sold(100, seed) for seed in range(6)}))
    assert named(plan, "freak_period") == []
    assert plan["forecast_demand"][0] == pytest.approx(lumpy.sum() / 3, rel=0.25)
    # A lump comes in over a fifth of the lead times, so 95% needs most of one in stock.
    assert 150 < plan["reorder_point"][0] < 400


def grown():
    return history(Tea=[100] * 24 + [400] * 12, Jam=[100] * 36)


def test_the_lot_rests_on_the_history_and_names_the_setting_that_would_move_it(report):
    outcome = report.text(as_csv(grown()), *FLAGS, "--today", "2027-01-01")
    assert outcome.lots == pytest.approx([eoq(50, 2400, 2), eoq(50, 1200, 2)])
    assert ["out of its 1% range" in row["note"] for row in outcome.rows] == [True, False]
    assert "--demand forecast" in outcome.said


def test_the_lot_can_rest_on_the_forecast(report):
    outcome = report.text(as_csv(grown()), *FLAGS, "--today", "2027-01-01", "--demand", "forecast")
    assert outcome.lots == pytest.approx([eoq(50, 4800, 2), eoq(50, 1200, 2)], rel=0.05)
    assert "1% range" not in outcome.said + outcome.rows[0]["note"]


@pytest.mark.parametrize("value", [1800, "1800"])
def test_a_figure_as_the_setting_demand_is_still_the_demand_rate(report, value):
    settings = [["Setting", "Value"], ["Demand", value], ["setup_cost", 50]]
    outcome = report.book({"List": [["Item", "Holding cost"], ["Jam", 2]], "Settings": settings})
    assert outcome.lots == pytest.approx([300])


def test_a_word_as_the_setting_demand_chooses_what_the_lots_rest_on(report):
    def with_setting(word):
        return report.book({"List": grown(), "Settings": [["Setting", "Value"], ["Demand", word]]}, *FLAGS)

    assert with_setting("Forecast").lots[0] == pytest.approx(eoq(50, 4800, 2), rel=0.05)
    refused = with_setting("forcast")
    assert refused.code == 2 and "history" in refused.said and "forecast" in refused.said


def our_forecast(report, table, today):
    """The rows of the CSV, with its header."""
    outcome = report.text(as_csv(table), *FLAGS, "--today", today, "--table", "forecast")
    return [list(outcome.rows[0]), *(list(row.values()) for row in outcome.rows)]


def orders(report, tables, today):
    outcome = report.files(tables, *FLAGS, "--today", today, "--table", "orders")
    assert outcome.code == 0, outcome.said
    return {row["item"]: row for row in outcome.rows}


def test_the_forecast_table_has_a_row_for_each_item_and_a_column_for_each_month(report):
    header, sledge, jam = our_forecast(report, history(Sledge=SLEDGE * 3, Jam=[100] * 36), "2027-01-01")
    assert header == ["item", *AHEAD] and (sledge[0], jam[0]) == ("Sledge", "Jam")
    assert np.array([sledge[1:], jam[1:]], float) == pytest.approx(np.array([SLEDGE, [100] * 12]), rel=0.05)


@pytest.mark.parametrize("today", ["2027-01-01", "2027-01-18", "2027-02-10"])
def test_the_forecast_joined_back_unedited_gives_about_the_same_orders(report, today):
    table = history(on_hand=50)
    before = orders(report, [table], today)
    after = orders(report, [table, our_forecast(report, table, today)], today)
    for item in ("Sledge", "Jam"):
        for name in ("order_now", "reorder_point", "reorder_point_now"):
            assert float(after[item][name]) == pytest.approx(float(before[item][name]), rel=0.05), (item, name)
        for name in ("order_by", "runs_out"):
            assert days_between(after[item][name], before[item][name]) <= 2, (item, name)


@pytest.mark.parametrize("keeps_the_other_row", [True, False])
def test_an_edited_forecast_wins_item_by_item(report, keeps_the_other_row):
    header, sledge, _ = our_forecast(report, history(), "2027-01-01")
    edited = [header, *[sledge] * keeps_the_other_row, ["Jam", *[620] * 12]]
    found = orders(report, [history(), edited], "2027-01-01")
    assert days_between(found["Jam"]["runs_out"], "2027-01-16") <= 1 and float(found["Jam"]["reorder_point_now"]) >= 600
    assert float(found["Sledge"]["order_now"]) == 0 and days_between(found["Sledge"]["runs_out"], "2027-09-14") <= 7


def test_an_item_left_out_of_the_users_forecast_follows_ours_in_mid_month():
    table = history(Sledge=sold(SLEDGE), Tea=[310] * 36, Jam=sold(100))
    plan = planned(table, [["Item", *AHEAD], ["Jam", *[500] * 12]], today="2027-01-15")
    sledge, tea = (row_of(plan.orders, item) for item in ("Sledge", "Tea"))
    assert days_between(tea["runs_out"], "2027-02-14") <= 1
    assert row_of(plan, "Tea")["demand_rate"] == pytest.approx(3720)
    # From 15 January, 193 go by September and 107 in it.
    assert days_between(sledge["runs_out"], "2027-09-19") <= 7 and sledge["order_now"] == 0


@pytest.mark.parametrize(
    ("more", "reason"),
    [
        ([["Item", *AHEAD], ["Jam", *[500] * 12]], "your forecast is higher"),
        ([["Item", "lead_time_sd (days)"], ["Jam", 20]], "a late delivery"),
    ],
)
def test_a_point_above_all_that_ever_sold_in_a_lead_time_has_its_reason(more, reason):
    plan = planned(history(Jam=sold(100), Tea=[100] * 36), more)
    assert plan["reorder_point"][0] > max(sold(100)) and reason in plan["note"][0]
    assert named(plan, "high_reorder_point") == ["Jam"]


def test_the_lists_own_safety_stock_is_such_a_reason():
    plan = xlfuncs.plan(history(Jam=[100] * 36), setup_cost=50, holding_cost=2, safety_stock=400)
    assert plan["reorder_point"][0] == pytest.approx(400 + 1200 * 30 / 365)
    assert "because the list's own safety stock is in it" in plan["note"][0]


def test_a_very_high_target_is_such_a_reason():
    plan = xlfuncs.plan(history(Jam=sold(100)), **COSTS | {"service_level": 0.9999})
    assert plan["reorder_point"][0] > max(sold(100)) and "because its target" in plan["note"][0]


ONLY_JAM = [["Item", *AHEAD], ["Jam", *[500] * 12]]


@pytest.mark.parametrize("today", ["2027-02-15", "2027-04-15", "2027-10-15"])
def test_the_months_of_a_forecast_that_have_gone_are_not_sales(today):
    plan = planned(history(Tea=[310] * 36, Jam=[100] * 36), ONLY_JAM, today=today)
    assert plan["forecast_demand"][0] == pytest.approx(3720, rel=0.02) and plan["order_now"][0] > 0
    assert named(plan, "freak_period") == []


def test_an_exceptional_order_that_is_shipped_over_two_months_is_set_aside():
    freak = sold(100, 0)
    freak[30:32] = 5000, 2500
    assert planned(history(A=freak, B=sold(100, 1)))["reorder_point"][0] < 200


def test_a_forecast_with_fractions_leaves_the_orders_of_counted_items_whole():
    ours = planned(history(on_hand=50), today="2027-01-01")
    joined = planned(history(on_hand=50), ours.forecast, today="2027-01-01")
    assert joined["order_now"].any() and not (joined["order_now"] % 1).any()
