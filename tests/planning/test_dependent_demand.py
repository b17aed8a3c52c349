"""A report over a bill of materials. The expected figures are worked out by hand, beside each."""

import math

import numpy as np
import openpyxl
import pytest
from support.lists import COSTS, MONTHS, each_month, eoq

from xlfuncs.cli import main
from xlfuncs.model.bill import Bill
from xlfuncs.planning.bills import drivers

FLAGS = [*COSTS, "--today", "2026-01-01"]
SERVICE = ["--set", "lead_time=30 days", "--set", "service_level=95%"]
HEAD = "Parent,Component,Quantity\n"
SEATS = HEAD + "CHAIR,FRAME,1\nCHAIR,SCREW,8\nFRAME,SCREW,4\nSTOOL,SCREW,6\n"
JAM = HEAD + "JAM,SUGAR,0.5\n"
SWINGS = [80, 120, 95, 130, 70, 105, 110, 90, 125, 75, 100, 100]


def figures(outcome, name="demand_rate"):
    return dict(zip(outcome.items, outcome.column(name), strict=True))


def texts(outcome, name):
    return {row["item"]: row[name] for row in outcome.rows}


def kinds(report, files, *flags):
    return {row["kind"] for row in report.files(files, *FLAGS, *flags, "--table", "messages").rows}


def ledger(*rows):
    return each_month("Item,Movement,Quantity", ("JAM", "Sale", -100), *rows)


def test_a_components_demand_is_its_own_plus_its_parents_need_through_their_reuse_rates(report):
    master = "Item,Annual demand,Reuse rate\nCHAIR,1200,80%\nSTOOL,600,100%\nFRAME,0,100%\nSCREW,50,100%\n"
    outcome = report.files([master, SEATS], *FLAGS)
    # 1,500 chairs are started: 1,500 × 8 + 1,500 × 4 + 600 × 6 = 21,600.
    assert figures(outcome) == {"CHAIR": 1200, "STOOL": 600, "FRAME": 1500, "SCREW": 21650}
    assert figures(outcome, "dependent_demand") == {"CHAIR": None, "STOOL": None, "FRAME": 1500, "SCREW": 21600}
    assert texts(outcome, "driven_by")["SCREW"] == "CHAIR 83%, STOOL 17%"
    assert not outcome.warnings


def test_only_the_three_largest_products_are_named():
    bill = Bill(6, np.arange(5), np.full(5, 5), np.ones(5))
    found = drivers.driven_by(bill, np.array([5.0, 40, 10, 30, 15, 0]), list("ABCDEF"))
    assert found[5] == "B 40%, D 30%, E 15% and 2 more"


def test_past_the_cap_the_shares_are_still_of_the_whole_need(monkeypatch):
    monkeypatch.setattr(drivers, "_AT_ONCE", 1)
    monkeypatch.setattr(drivers, "MOST_ENTRIES", 1)
    bill, figure = Bill(3, np.arange(2), np.full(2, 2), np.ones(2)), np.array([3.0, 4, 0])
    assert drivers.driven_by(bill, figure, list("ABC"))[2] == "B 57% and others"
    assert drivers.variance_of_need(bill, figure)[2] == 25


@pytest.mark.parametrize(
    ("rows", "own"),
    [
        ([("SUGAR", "Consumption", -52)], 0),
        ([("SUGAR", "Verbrauch", -50), ("SUGAR", "Sale", -10)], 120),
        ([("SUGAR", "261", -55), ("SUGAR", "262", 5), ("SUGAR", "601", -10)], 120),
        ([("SUGAR", "Issue", -70)], 240),
        ([("SUGAR", "Issue", -45)], 0),
    ],
)
def test_consumption_in_a_ledger_counts_once(report, rows, own):
    outcome = report.files([ledger(*rows), JAM], *FLAGS)
    assert figures(outcome) == pytest.approx({"JAM": 1200, "SUGAR": 600 + own})
    assert not outcome.warnings


def test_a_negative_sign_alone_marks_a_stock_ledger(report):
    moves = each_month("Item,Quantity", ("JAM", -100), ("SUGAR", -60))
    assert figures(report.files([moves, JAM], *FLAGS))["SUGAR"] == pytest.approx(720)


def test_consumption_far_from_the_bill_is_warned_of(report):
    files = [ledger(("SUGAR", "Consumption", -500)), JAM]
    assert "consumption_differs" in kinds(report, files)
    assert figures(report.files(files, *FLAGS), "forecast_demand")["SUGAR"] == pytest.approx(600)


def test_a_component_whose_parents_have_no_demand_keeps_its_consumption(report):
    moves = each_month("Item,Movement,Quantity", ("SUGAR", "Consumption", -50), ("SALT", "Consumption", -5))
    assert figures(report.files([moves, JAM], *FLAGS))["SUGAR"] == 600


@pytest.mark.parametrize(
    ("header", "sugar", "is_warned"), [("Annual demand", 1210, True), ("Annual usage", 610, False)]
)
def test_a_column_of_demand_adds_and_one_of_usage_includes(report, header, sugar, is_warned):
    files = [f"Item,{header}\nJAM,1200\nSUGAR,610\n", JAM]
    assert figures(report.files(files, *FLAGS))["SUGAR"] == sugar
    assert ("need_counted_twice" in kinds(report, files)) == is_warned


def test_a_retired_parent_drives_nothing_and_leaves_idle_stock(report, tmp_path):
    master = "Item,Annual demand,Status,On hand\nCHAIR,1200,Discontinued,0\nSTOOL,600,,0\nFRAME,,,70\nSCREW,,,0\n"
    outcome = report.files([master, SEATS], *FLAGS, *SERVICE)
    assert outcome.code == 0
    assert figures(outcome)["SCREW"] == 3600
    assert figures(outcome, "order_now")["FRAME"] is None
    sheet = workbook(tmp_path, *SERVICE)["Idle stock"]
    assert ("FRAME", "No longer used", 70) in [row[:3] for row in sheet.values]


def workbook(folder, *flags):
    """The report on the two files that were last planned."""
    main(["report", str(folder / "1.csv"), str(folder / "2.csv"), "-o", str(folder / "plan.xlsx"), *FLAGS, *flags])
    return openpyxl.load_workbook(folder / "plan.xlsx", data_only=True)


def test_a_parent_that_stopped_selling_drives_nothing_but_a_components_own_silence_does_not_stop_it(report):
    months = [f"{year}-{month:02}" for year in (2023, 2024, 2025) for month in range(1, 13)]
    sales = [["Month", "Item", "Quantity"], *([month, "STOOL", 50] for month in months)]
    sales += [[month, item, 100] for month in months[:18] for item in ("CHAIR", "SCREW")]
    outcome = report.files([sales, SEATS], *FLAGS, *SERVICE, "--set", "on_hand=0")
    assert figures(outcome)["SCREW"] == 3600
    assert figures(outcome, "order_now")["SCREW"] > 0
    assert figures(outcome, "order_now")["FRAME"] is None


def test_a_replaced_components_need_goes_to_its_successor(report):
    outcome = report.files(["Item,Annual demand,Replaced by\nJAM,1200,\nSUGAR,,SYRUP\nSYRUP,,\n", JAM], *FLAGS)
    assert outcome.code == 0
    assert figures(outcome) == {"JAM": 1200, "SUGAR": None, "SYRUP": 600}


def test_a_component_that_its_own_parent_replaces_is_no_loop(report):
    outcome = report.files(["Item,Annual demand,Replaced by\nJAM,1200,\nSUGAR,,JAM\n", JAM], *FLAGS)
    assert figures(outcome)["JAM"] == 1200
    assert "SUGAR" in outcome.warnings


def test_a_parent_whose_demand_cannot_be_read_is_not_passed_over_in_silence(report):
    files = ["Item,Annual demand\nCHAIR,12oo\nSTOOL,600\nFRAME,\nSCREW,\n", SEATS]
    assert "need_too_low" in kinds(report, files)
    assert texts(report.files(files, *FLAGS), "status")["FRAME"] != "ok"


def test_a_parent_with_another_problem_still_drives(report):
    master = "Item,Annual demand,Setup cost\nJAM,1200,\nSUGAR,,90\n"
    assert figures(report.files([master, JAM], "--set", "holding_cost=4"))["SUGAR"] == 600


def test_a_components_safety_stock_is_that_of_an_item_that_sold_what_its_parent_took(report):
    sales = [["Item", *MONTHS], ["JAM", *SWINGS]]
    exploded = report.files([sales, JAM], *FLAGS, *SERVICE)
    typed = report.files([[*sales, ["SUGAR", *(units / 2 for units in SWINGS)]]], *FLAGS, *SERVICE)
    for name in ("safety_stock", "reorder_point", "forecast_demand", "replayed_fill_rate"):
        assert exploded.column(name) == pytest.approx(typed.column(name))
    assert figures(exploded, "safety_stock")["SUGAR"] > 0


def test_a_history_of_consumption_gives_the_safety_stock(report):
    moves = ledger() + [
        [month, "SUGAR", "Consumption", -units / 2] for month, units in zip(MONTHS, SWINGS, strict=True)
    ]
    assert figures(report.files([moves, JAM], *FLAGS, *SERVICE), "safety_stock")["SUGAR"] > 10


def test_deviations_add_in_full_over_one_products_routes_and_in_squares_over_products(report):
    master = "Item,Annual demand,demand_sd\nCHAIR,1200,10\nSTOOL,600,15\nFRAME,,\nSCREW,,\n"
    outcome = report.files([master, SEATS], *FLAGS, *SERVICE)
    # √((12 × 10)² + (6 × 15)²) = 150.
    assert figures(outcome, "safety_stock")["SCREW"] == pytest.approx(1.644854 * 150 * math.sqrt(30 / 365), rel=1e-5)


def test_the_users_forecast_is_exploded_with_ours_for_a_parent_that_it_leaves_out(report):
    sales = [["Item", *MONTHS], ["CHAIR", *[100] * 12], ["STOOL", *[50] * 12]]
    forecast = [["Item", *(f"2026-{month:02}" for month in range(1, 13))], ["CHAIR", *[200] * 12]]
    outcome = report.files([sales, forecast, SEATS], *FLAGS, "--demand", "forecast")
    # 2,400 × 12 + 600 × 6.
    for name in ("forecast_demand", "demand_rate", "dependent_demand"):
        assert figures(outcome, name)["SCREW"] == pytest.approx(32400)


def test_a_run_that_takes_more_than_the_safety_stock_is_warned_of(report):
    # A lot of 232 takes 116.
    files = ["Item,Annual demand\nJAM,1200\nSUGAR,\n", JAM]
    assert "drawn_in_lots" in kinds(report, files, "--set", "lead_time=90 days", "--set", "safety_stock=110")
    assert "drawn_in_lots" not in kinds(report, files, "--set", "lead_time=90 days", "--set", "safety_stock=120")


def test_a_yield_does_not_make_a_counted_component_a_measured_one(report):
    outcome = report.files(["Item,Annual demand,Reuse rate\nJAM,1000,70%\nSUGAR,,100%\n", JAM], *FLAGS)
    # The lot for 714.3 a year is 179.3.
    assert figures(outcome, "order_quantity")["SUGAR"] == 179


def test_material_is_counted_once(report, tmp_path):
    outcome = report.files(["Item,Annual demand,Unit cost,On hand\nJAM,1200,5,0\nSUGAR,,2,0\n", JAM], *FLAGS)
    jam, sugar = 4 * eoq(90, 1200, 4), 4 * eoq(90, 600, 4) + 600 * 2
    assert figures(outcome, "annual_cost") == pytest.approx({"JAM": jam, "SUGAR": sugar})
    book = workbook(tmp_path)
    totals = {row[0]: row[1] for row in book["Totals"].values}
    assert totals["Material"] == pytest.approx(1200)
    assert totals["Total level annual cost"] == pytest.approx(jam + sugar)
    assert next(row[2] for row in book["Exchange"].values if row[0] == "The plan") == pytest.approx(jam + sugar)
    live = {row[0]: row[1] for row in workbook(tmp_path, "--live")["Summary"].values}
    assert live["Total level annual cost, with material"] == pytest.approx(jam + sugar)


def test_only_what_is_bought_has_an_order_value(report):
    master = "Item,Annual demand,Unit cost,On hand\nJAM,1200,5,0\nSUGAR,,2,0\n"
    orders = report.files([master, JAM], *FLAGS, *SERVICE, "--table", "orders")
    assert figures(orders, "value_now") == {"JAM": None, "SUGAR": 164 * 2}
    assert "Purchases" in texts(orders, "timed_by")["SUGAR"]


@pytest.mark.parametrize(("sold", "sugar"), [("40", 620), ("", 600)])
def test_a_kit_drives_its_components_and_gets_nothing_itself(report, tmp_path, sold, sugar):
    master = f"Item,Annual demand,Type,On hand\nJAM,1200,Made,0\nBOX,{sold},Kit,9\nSUGAR,,Bought,0\n"
    outcome = report.files([master, JAM + "BOX,SUGAR,0.5\n"], *FLAGS, *SERVICE)
    assert outcome.code == 0
    assert figures(outcome) == {"JAM": 1200, "BOX": None, "SUGAR": sugar}
    assert figures(outcome, "order_now")["BOX"] is None
    assert "BOX" not in outcome.warnings
    book = workbook(tmp_path, *SERVICE)
    assert "Idle stock" not in book
    assert book["Plan"]["C2"].number_format == "#,##0"
