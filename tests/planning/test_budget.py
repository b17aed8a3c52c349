import itertools

import numpy as np
import openpyxl
import pytest
from support.plans import as_list, cases, published, within
from support.reference import usual_items

import xlfuncs
from xlfuncs import udfs


def material(rows):
    return sum(row["unit_cost"] * row["demand_rate"] / row["reuse_rate"] for row in rows)


@pytest.mark.parametrize("case", cases("budgets"), ids=lambda case: str(case["stock_budget"]))
def test_reference_cases(report, case):
    rows = case["rows"]
    outcome = report.text(as_list(rows), "--stock-budget", case["stock_budget"])
    stock = sum(row["unit_cost"] / row["reuse_rate"] * lot / 2 for row, lot in zip(rows, outcome.lots, strict=True))
    assert stock <= case["stock_budget"] * (1 + 1e-12)
    assert sum(outcome.column("annual_cost")) - material(rows) == pytest.approx(
        case["annual_cost"] - material(rows), rel=1e-9
    )
    assert outcome.lots == pytest.approx(case["lots"], rel=1e-5)
    assert outcome.column("alone_lot") == report.text(as_list(rows)).lots
    assert all((row["binding_limit"] == "stock_budget") == (row["lot"] != row["alone_lot"]) for row in outcome.rows)
    assert ("gap to the bound" in outcome.said) == ("pack_size" in rows[0])


@pytest.mark.parametrize("case", published("eoq_shared_storage"), ids=["Taha", "slides"])
def test_published_space(report, case):
    given = case["inputs"]
    columns = zip(*(given[name] for name in ("setup_cost", "holding_cost", "demand", "space_per_unit")), strict=True)
    table = [["S", "h", "D", "Space per unit (m3)"], *map(list, columns)]
    rows = udfs.REUSE_PLAN(table, [["space", given["space"]], ["columns", "lot, annual_cost"]])[1:]
    assert [lot for lot, _ in rows] == within(case, "lots") and sum(cost for _, cost in rows) == within(case, "cost")
    if "shadow_price" in case["expected"]:
        report.book({"List": table, "Settings": [["space", given["space"]]]}, "-o", report.folder / "a.xlsx")
        summary = {row[0]: row[1] for row in openpyxl.load_workbook(report.folder / "a.xlsx")["Totals"].values}
        assert summary["Worth of one more unit of budget"] == within(case, "shadow_price")


@pytest.mark.parametrize("seed", range(25))
@pytest.mark.slow
def test_packs_breaks_and_limits_against_every_combination(seed):
    random, inputs = np.random.default_rng(seed), usual_items(4, seed)
    inputs["ending"] = random.choice(["planned", "sudden"], 4)
    free = xlfuncs.optimal_lot(xlfuncs.Item(**inputs))
    pack = free / random.uniform(1.5, 7, 4)
    limits = {"pack_size": pack, "min_lot": pack * random.choice([0, 0, 1.5], 4), "max_lot": pack * 14}
    start, cut, is_incremental = (
        free * random.uniform(0.5, 2, 4),
        random.choice([1, 0.99, 0.96], 4),
        random.random(4) < 0.5,
    )
    lots = pack * np.arange(1, 15)[:, None]
    raw = lots / inputs["reuse_rate"]
    price = inputs["unit_cost"] * np.where(raw < start, 1, np.where(is_incremental, cut + (1 - cut) * start / raw, cut))
    costs = xlfuncs.annual_cost(xlfuncs.Item(**inputs | {"unit_cost": price}), lots / inputs["demand_rate"])
    costs[lots < limits["min_lot"]] = np.inf
    picks = np.array(list(itertools.product(range(14), repeat=4))), np.arange(4)
    totals, stocks = costs[picks].sum(axis=1), (price * raw / 2)[picks].sum(axis=1)
    least = stocks[np.isfinite(totals)].min()
    budget = least + random.uniform(0, 0.9) * (stocks[totals.argmin()] - least)
    breaks = {
        "break_quantity_1": start,
        "break_price_1": cut * inputs["unit_cost"],
        "break_kind": np.where(is_incremental, "incremental", "all units"),
    }
    plan = xlfuncs.plan(inputs | limits | breaks, stock_budget=budget)
    assert (plan["price"] * plan["raw_per_lot"] / 2).sum() <= budget * (1 + 1e-12)
    variable = totals[stocks <= budget].min() - (plan["price"] * inputs["demand_rate"] / inputs["reuse_rate"]).sum()
    assert plan["annual_cost"].sum() - totals[stocks <= budget].min() == pytest.approx(0, abs=1e-3 * variable)


@pytest.mark.parametrize("seed", range(10))
def test_a_free_lot_takes_up_what_a_packed_one_leaves(seed):
    inputs = usual_items(2, seed)
    item, value = xlfuncs.Item(**inputs), inputs["unit_cost"] / inputs["reuse_rate"] / 2
    free = xlfuncs.optimal_lot(item)
    budget, pack = 0.6 * (value * free).sum(), free[0] / 4.3
    lots = np.array([[n * pack, min((budget - value[0] * n * pack) / value[1], free[1])] for n in range(1, 6)])
    best = xlfuncs.annual_cost(item, lots[lots[:, 1] > 0] / inputs["demand_rate"]).sum(axis=1).min()
    plan = xlfuncs.plan(inputs | {"pack_size": [pack, None]}, stock_budget=budget)
    assert plan["annual_cost"].sum() == pytest.approx(
        best, abs=1e-3 * (best - (2 * value * inputs["demand_rate"]).sum())
    )


def test_many_equal_items_are_not_all_cut_alike():
    plan = xlfuncs.plan([{"D": 1200, "S": 75, "h": 2, "c": 10, "pack_size": 100}] * 500, stock_budget=500 * 1250)
    assert sorted(plan["lot"]) == [200] * 250 + [300] * 250


LIST = "Item,D,S,h,c,MOQ,Current lot\nA,1200,75,2,10,200,600\nB,1000,20,4,1,50,\n"


def test_a_budget_below_the_minimum_lots_is_refused_with_the_least(report):
    outcome = report.text(LIST, "--stock-budget", "1,000")
    assert outcome.code == 2 and "take 1,025.00" in outcome.said and outcome.said.endswith("--stock-budget 1025.00\n")
    assert report.text(LIST, "--stock-budget", "1025.00").lots == [200, 50]
    assert "costs nothing" in report.text(LIST, "--stock-budget", "$2,000").said


@pytest.mark.parametrize(
    ("text", "flags", "words"),
    [
        (LIST, ["--stock-budget", "9000", "--together"], "--stock-budget and --together cannot"),
        (LIST, ["--stock-budget", "9000", "--space", "9"], "--stock-budget and --space cannot"),
        (LIST, ["--stock-budget", "9000", "--live", "-o", "never.xlsx"], "cannot keep --stock-budget live"),
        (LIST, ["--stock-budget", "80%"], "must be a number above 0"),
        (LIST, ["--space", "9"], "needs unit_space"),
        ("D,S,h\n1,1,1", ["--stock-budget", "9"], "needs unit_cost"),
    ],
)
def test_refusals(report, text, flags, words):
    outcome = report.text(text, *flags)
    assert outcome.code == 2 and words in outcome.said


def test_the_exchange_curve(report):
    report.text("D,S,h,c,Current lot\n1200,75,2,10,600", "--stock-budget", "1000", "-o", report.folder / "a.xlsx")
    book = openpyxl.load_workbook(report.folder / "a.xlsx")
    rows = [row[:3] for row in book["Exchange"].values if isinstance(row[1], int | float)]
    assert [cost for _, _, cost in rows] == pytest.approx(
        [12_000 + 90_000 / (stock / 5) + stock / 5 for _, stock, _ in rows]
    )
    assert [row[:2] for row in rows[-2:]] == [("The plan", pytest.approx(1000)), ("Today's lots", 3000)] and len(
        rows
    ) > 8
    summary = {row[0]: row[1] for row in book["Totals"].values}
    assert [summary["Cost of the budget a year"], summary["Worth of one more unit of budget"]] == pytest.approx(
        [50, 0.25], rel=1e-4
    )


@pytest.mark.parametrize("flags", [("--stock-budget", "900"), ("--space", "90"), ("--together",)])
@pytest.mark.parametrize(("holding", "pack", "said"), [("1e-320", "", "too small"), (2, "1e308", "too large")])
def test_one_absurd_figure_stops_only_its_own_item(report, flags, holding, pack, said):
    rows = f"Item,Demand,S,h,c,Unit space,Line,Pack size\nA,900,60,2,5,1,L,\nB,500,40,{holding},5,1,L,{pack}\n"
    outcome = report.text(rows, *flags)
    assert outcome.code == 1 and said in outcome.rows[1]["status"]
    assert outcome.lots == [*report.text(rows.rpartition("B,")[0], *flags).lots, None]
