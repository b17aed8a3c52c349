import math
import statistics

import numpy as np
import openpyxl
import pytest
from support.plans import as_list, cases, published, within

import xlfuncs
from xlfuncs import udfs

Z_95 = 1.6448536269514722
FIGURES = ["safety_stock", "reorder_point", "safety_cost"]


@pytest.mark.parametrize("case", cases("reorder"), ids=lambda case: case["rows"][0]["item"])
def test_reference_cases_in_the_report_and_in_cells(report, case):
    (row,), expected = case["rows"], [case[name] for name in FIGURES]
    outcome = report.text(as_list([row]))
    assert [outcome.column(name)[0] for name in FIGURES] == pytest.approx(expected, rel=1e-8)
    given = [
        row.get(name)
        for name in ("demand_rate", "demand_sd", "lead_time", "service_level", "fill_rate", "min_lot", "lead_time_sd")
    ]
    assert [udfs.REUSE_SAFETY(*given), udfs.REUSE_REORDER(*given)] == pytest.approx(expected[:2], rel=1e-8)


@pytest.mark.parametrize(
    "case", published("safety_stock_csl", "safety_stock_fill_rate"), ids=lambda case: case["source"][-30:]
)
def test_published(case):
    given, expected = case["inputs"], case["expected"]
    inputs = [
        given.get(name) for name in ("demand", "demand_sd", "lead_time", "cycle_service_level", "fill_rate", "lot")
    ]
    if "reorder_point" in expected:
        assert xlfuncs.reorder_point(*inputs) == within(case, "reorder_point")
    else:
        # We hold no negative safety stock.
        assert xlfuncs.safety_stock(*inputs) == (within(case, "safety_stock") if "safety_stock" in expected else 0)


@pytest.mark.parametrize("lead_time_sd", [0, 0.01])
def test_the_targets_are_met_in_a_simulation(lead_time_sd):
    random, (D, sd, L, lot) = np.random.default_rng(3), (5200, 500, 0.1, 250)
    waits = random.normal(L, lead_time_sd, 400_000)
    used = random.normal(D * waits, sd * np.sqrt(waits))
    assert (used <= xlfuncs.reorder_point(D, sd, L, 0.95, lead_time_sd=lead_time_sd)).mean() == pytest.approx(
        0.95, abs=0.003
    )
    # At any moment the stock on hand and on order is spread evenly over one lot above the reorder point.
    position = xlfuncs.reorder_point(D, sd, L, None, 0.97, lot, lead_time_sd) + lot * random.random(len(used))
    assert (position > used).mean() == pytest.approx(0.97, abs=0.003)


BASE = "Item,S,h,Service level,"
POINT = 3650 * 10 / 365 + Z_95 * 4 * math.sqrt(10)


@pytest.mark.parametrize(
    ("headers", "cells", "flags"),
    [
        ("Annual demand,Lead time (days),Daily demand std dev", "3650,10,4", []),
        ("Daily demand,Lead time (days),Demand std dev", "10,10,4", ["--days-per-year", "250"]),
        ("Annual demand,Lead time,Demand SD", f"3650,10,{4 * 365**0.5}", ["--per", "lead_time=day"]),
        ("Annual demand,Lead Time Calculation,Std dev (per day)", "3650,10D,4", []),
        ("Annual demand,Lead time (weeks),Daily demand SD", "3650,10 days,4", []),
        ("Annual demand,PLIFZ,Daily demand SD", "3650,10,4", []),
        ("Annual demand,Daily demand SD", "3650,4", ["--set", "lead_time=10 days"]),
        ("Weekly demand,Lead time (weeks),Demand deviation", f"50,2,{4 * 5**0.5}", []),
    ],
)
def test_units_that_give_the_same_reorder_point(report, headers, cells, flags):
    outcome = report.text(f"{BASE}{headers}\nA,75,2,95,{cells}", *flags)
    assert outcome.column("reorder_point") == [pytest.approx(POINT)], outcome.said


def test_for_the_normal_formula_the_deviation_comes_from_the_periods(report):
    expected = Z_95 * statistics.stdev([100, 0, 140]) * math.sqrt(2)
    wide = f"{BASE}Lead time (months),Jan,Feb,Mar\nA,75,2,95%,2,100,,140"
    history = f"Month,Qty,{BASE}Lead time (months)\n2025-01,100,A,75,2,95%,2\n2025-03,140,A,75,2,95%,2"
    for outcome in (report.text(wide, "--safety", "normal"), report.text(history, "--safety", "normal")):
        assert outcome.column("safety_stock") == [pytest.approx(expected)] and "normal curve" in outcome.rows[0]["note"]


@pytest.mark.parametrize(
    ("headers", "cells", "point", "words"),
    [
        ("Lead time (days),Demand SD", "36.5,9", 120, "--set service_level=95%"),
        ("Lead time (days),Service level", "36.5,0.9", 120, "demand_sd"),
        ("Lead time", "14", None, "has no unit"),
        ("Lead time (days)", "TBD", None, '"TBD"'),
        ("Lead time (days),Service level,Demand SD", "36.5,100%,9", 120, "Give a number above 0 and below 1"),
    ],
)
def test_what_is_missing_is_a_note_and_never_a_problem(report, headers, cells, point, words):
    outcome = report.text(f"Item,D,S,h,{headers}\nA,1200,75,2,{cells}")
    assert (outcome.code, outcome.lots, outcome.column("reorder_point")) == (
        0,
        [pytest.approx(300)],
        [point and pytest.approx(point)],
    )
    assert words in outcome.rows[0]["note"] and outcome.warnings and outcome.column("safety_stock") == [None]


def test_a_set_lead_time_needs_its_unit(report):
    assert "has no unit" in report.text("D,S,h\n1200,75,2", "--set", "lead_time=14").said


def test_the_orders_sheet_and_the_summary(report):
    rows = ["Later,400,100", "Now,110,", "Late,20,", "Uncounted,,"]
    text = "Item,On hand,On order\n" + "\n".join(rows)
    settings = {
        "demand_rate": 1200,
        "setup_cost": 75,
        "holding_cost": 2,
        "unit_cost": 10,
        "lead_time": "36.5 days",
        "demand_sd": 100,
        "service_level": "95%",
    }
    report.text(text, *(f"--set={name}={value}" for name, value in settings.items()), "-o", report.folder / "a.xlsx")
    book, safety = openpyxl.load_workbook(report.folder / "a.xlsx"), Z_95 * 100 * 0.1**0.5
    assert [row[:2] for row in book["Orders"].values][1:] == [
        ("Late", 0),
        ("Now", 0),
        ("Later", pytest.approx((380 - safety) / 1200 * 365)),
    ]
    summary = {row[0]: row[1] for row in book["Totals"].values}
    labels = ["Money tied up in safety stock", "Cost of safety stock a year", "Items to order now"]
    assert [summary[label] for label in labels] == pytest.approx([40 * safety, 8 * safety, 2])


def test_cell_errors_and_sentences():
    changes = [
        (5200, 1, 1),
        (5200, 1, 1, None, 0.9),
        (5200, 1, 1, 1),
        (5200, -1, 1, 0.9),
        (5200, 1, None, 0.9),
        (5200, 1, "#N/A", 0.9),
    ]
    assert [udfs.REUSE_SAFETY(*each) for each in changes] == ["#NUM!"] * 4 + ["#VALUE!", "#N/A"]
    assert udfs.REUSE_REORDER(5200, 1, 0.5) == 2600
    with pytest.raises(
        xlfuncs.InputError, match=r"At index 1: service_level is 95, but must be a number above 0 and below 1"
    ):
        xlfuncs.safety_stock(5200, 1, 1, [0.95, 95])
