import itertools
import math

import numpy as np
import openpyxl
import pytest
from support.plans import as_list, cases, published
from support.reference import usual_items
from support.tools import schema_errors
from support.workbooks import faults

import xlfuncs
from xlfuncs.model.joint import orders as joint_orders


def columns_of(rows):
    return {name: np.array([math.inf if row[name] == "instant" else row[name] for row in rows]) for name in rows[0]}


def material(given):
    return (given.get("unit_cost", 0) * given["demand_rate"] / given.get("reuse_rate", 1)).sum()


def planned(given, **settings):
    return xlfuncs.plan(
        {name.replace("_time", "_time (years)"): each for name, each in given.items()}, together=True, **settings
    )


def run_through_time(given, plan):
    """No two runs overlap, and stock that starts just high enough never runs out."""
    D, P, setups = (given[name] for name in ("demand_rate", "production_rate", "setup_time"))
    horizon = 12 * plan["cycle"].max()
    begins = [np.arange(start, horizon, cycle) for start, cycle in zip(plan["start"], plan["cycle"], strict=True)]
    runs = np.array(sorted((at, at + setups[i] + plan["lot"][i] / P[i]) for i, own in enumerate(begins) for at in own))
    assert (runs[1:, 0] >= runs[:-1, 1] - 1e-9 * horizon).all()
    for i, own in enumerate(begins):
        times = np.linspace(0, own[-1], 2000)[:, None]
        made = np.clip((times - own - setups[i]) * P[i], 0, plan["lot"][i]).sum(axis=1)
        assert (D[i] * (own[0] + setups[i]) + made - D[i] * times[:, 0]).min() > -1e-7 * plan["lot"][i]


@pytest.mark.parametrize("case", cases("lines"), ids=range(6))
def test_reference_lines(case):
    given = columns_of(case["rows"])
    plan = planned(given)
    assert plan["annual_cost"].sum() - material(given) <= (case["annual_cost"] - material(given)) * (1 + 1e-9)
    assert set(plan["binding_limit"]) == {"line"} and (plan["alone_lot"] != plan["lot"]).all()
    run_through_time(given, plan)


@pytest.mark.parametrize("case", published("elsp"), ids=["22%", "44%", "66%", "88%"])
def test_bombergers_ten_items(case):
    given = {name.replace("demand", "demand_rate"): np.array(each, float) for name, each in case["inputs"].items()}
    plan, expected = planned(given, line="Press", raw_holding_cost=0), case["expected"]
    best = min(expected[family]["cost_at_most"] for family in ("basic_period", "power_of_two"))
    assert expected["lower_bound"] <= plan["annual_cost"].sum() <= best * 1.0005
    run_through_time(given, plan)


def random_line(count, load, seed):
    random, given = np.random.default_rng(seed), usual_items(count, seed)
    shares = random.uniform(0.2, 1, count)
    given["production_rate"] = given["demand_rate"] / (load * shares / shares.sum())
    # Items on one line have cycles within about ten times each other's.
    given["setup_cost"] *= (
        0.1 * 10 ** random.uniform(-0.5, 0.5, count) / xlfuncs.optimal_cycle(xlfuncs.Item(**given))
    ) ** 2
    cycles = xlfuncs.optimal_cycle(xlfuncs.Item(**given))
    return given | {
        "setup_time": random.uniform(0.2, 1, count) * np.median(cycles) * random.choice([0.02, 0.2]) / count
    }, cycles


def best_of_both_families(given):
    """Every multiple up to 8, and every staggering, on a fine grid of base periods."""
    item = xlfuncs.Item(**{name: each for name, each in given.items() if name != "setup_time"})
    shares, setups = given["demand_rate"] / given["production_rate"], given["setup_time"]
    cycles = xlfuncs.optimal_cycle(item)
    bases = np.geomspace(cycles.min() / 8, cycles.max() * 4, 1500)
    costs = xlfuncs.annual_cost(item, np.arange(1, 9)[:, None, None] * bases[:, None] + 0 * shares)
    best = math.inf
    for k in map(np.array, itertools.product(range(1, 9), repeat=len(shares))):
        layouts = [np.ones((1, len(k)), bool)]
        if set(k) <= {1, 2, 4, 8}:
            layouts += [np.arange(8)[:, None] % k == first for first in itertools.product(*map(range, k))]
        spare = [(runs @ setups, 1 - runs @ (shares * k)) for runs in layouts]
        shortest = min(((setup / room).max() for setup, room in spare if room.min() > 0), default=math.inf)
        best = min(best, costs[k - 1, :, np.arange(len(k))].sum(axis=0)[bases >= shortest].min(initial=math.inf))
    return best


@pytest.mark.parametrize("seed", range(8))
@pytest.mark.slow
def test_small_lines_against_every_wheel(seed):
    given, _ = random_line(3 + seed % 2, [0.3, 0.6, 0.8, 0.92][seed // 2], seed)
    plan = planned(given, line="A")
    assert plan["annual_cost"].sum() - material(given) <= (best_of_both_families(given) - material(given)) * 1.001
    run_through_time(given, plan)


@pytest.mark.parametrize(("count", "load"), [(1, 0.9), (12, 0.5), (50, 0.85)])
def test_limits_hold_and_the_same_input_gives_the_same_wheel(count, load):
    given, cycles = random_line(count, load, count)
    given |= {"min_lot": 0.3 * cycles * given["demand_rate"], "max_cycle": 6 * cycles}
    plan = planned(given, line="A")
    assert (plan["lot"] >= given["min_lot"]).all() and (plan["cycle"] <= given["max_cycle"] * (1 + 1e-12)).all()
    run_through_time(given, plan)
    assert plan["start"].tolist() == planned(given, line="A")["start"].tolist()


LINES = (
    "Item,D,P,S,h,Line,Set-up time (days),Pack "
    "size\nA,600,1000,75,2,Press,1,\nB,600,1000,75,2,press,1,\nC,300,1000,75,2,Oven,2,7\nD,300,instant,75,2,,,"
)


def test_two_items_that_each_need_most_of_a_line(report):
    alone = report.text(LINES)
    assert (
        alone.code == 0 and 'cannot fit on line "Press": they need 122%' in alone.warnings and "Oven 31%" in alone.said
    )
    together = report.text(LINES, "--together")
    assert ["overloaded" in row["status"] for row in together.rows] == [True, True, False, False]
    assert together.lots[2:] == pytest.approx([150, 150]) and "pack_size is not applied" in together.rows[2]["note"]


def joint_cost(given, plan, cost):
    base, rate = (
        plan["cycle"].min(),
        (given.get("discount_rate", 0) + given.get("horizon_rate", 0) + 0 * plan["lot"]).min(),
    )
    assert plan["cycle"] / base == pytest.approx(np.round(plan["cycle"] / base))
    return plan["annual_cost"].sum() + cost * (rate / -math.expm1(-rate * base) if rate else 1 / base)


@pytest.mark.parametrize("case", cases("suppliers"), ids=range(6))
def test_reference_suppliers(case):
    given = columns_of(case["rows"])
    plan = planned(given)
    assert joint_cost(given, plan, given["joint_order_cost"][0]) <= case["annual_cost"] * (1 + 1e-12)
    # One case's answer stops at a multiple of 40, where 46 is cheaper.
    if max(case["multiples"]) < 40:
        assert plan["cycle"] == pytest.approx(case["base_cycle"] * np.array(case["multiples"]), rel=1e-6)


def test_the_bound_on_curvature_that_the_proof_of_a_joint_order_rests_on():
    given = usual_items(2000, seed=4) | {
        "ending": np.tile(["planned", "sudden"], 1000),
        "salvage": np.linspace(0, 1, 2000),
    }
    item = xlfuncs.Item(**given)
    cycles = xlfuncs.optimal_cycle(item) * np.geomspace(0.01, 100, 41)[:, None]
    left, middle, right = (xlfuncs.annual_cost(item, cycles * math.exp(step)) for step in (-0.02, 0, 0.02))
    less_material = middle - given["unit_cost"] * given["demand_rate"] / given["reuse_rate"]
    assert ((left - 2 * middle + right) / 0.02**2 / less_material).max() < joint_orders._CURVATURE / 1.5


@pytest.mark.parametrize("case", published("jrp", "jrp_silver"), ids=range(5))
def test_never_worse_than_a_published_joint_order(case):
    given = {name: np.array(case["inputs"][name], float) for name in ("setup_cost", "holding_cost", "demand")}
    cost = case["inputs"]["shared_setup_cost"]
    found = joint_cost(given, planned(given, supplier="S", joint_order_cost=cost), cost)
    assert found <= case["expected"]["cost"] + case["precision"]["abs"]
    assert "Not optimal" not in case.get("note", "") or found == pytest.approx(218.2515857139798)


@pytest.mark.parametrize("seed", range(16))
@pytest.mark.slow
def test_joint_orders_under_limits_against_a_fine_grid(seed):
    random, given = np.random.default_rng(seed), usual_items(5, seed)
    item = xlfuncs.Item(**given)
    cycles, cost = xlfuncs.optimal_cycle(item), given["setup_cost"].mean() * 10 ** random.uniform(-3, 1)
    low = cycles * random.uniform(0.5, 1.5, 5) * (random.random(5) < 0.4)
    high = np.where(random.random(5) < 0.4, np.maximum(low, cycles * 0.6) * random.uniform(1.05, 1.6, 5), np.inf)
    plan = planned(
        given | {"min_lot": low * given["demand_rate"], "max_cycle": high}, supplier="S", joint_order_cost=cost
    )
    bases = np.geomspace(cycles.min() / 30, cycles.max() * 5, 2500)
    tried = np.arange(1, 61)[:, None, None] * bases[:, None] + 0 * low
    costs = np.where((tried >= low) & (tried <= high), xlfuncs.annual_cost(item, tried), np.inf)
    rate, least = (given["discount_rate"] + given["horizon_rate"]).min(), costs.min(axis=0)
    each_on_all = [np.delete(least, i, axis=1).sum(axis=1) + costs[0, :, i] for i in range(5)]
    best = (np.min(each_on_all, axis=0) + cost * rate / -np.expm1(-rate * bases)).min()
    assert (plan["cycle"] >= low * (1 - 1e-12)).all() and (plan["cycle"] <= high * (1 + 1e-12)).all()
    assert joint_cost(given, plan, cost) <= best * (1 + 1e-12)


def test_the_workbook(report):
    rows = cases("lines")[0]["rows"] + cases("suppliers")[0]["rows"]
    outcome = report.text(
        as_list([row | {"item": f"={row['item']}"} for row in rows]), "--together", "-o", report.folder / "a.xlsx"
    )
    book = openpyxl.load_workbook(report.folder / "a.xlsx")
    assert (
        faults(report.folder / "a.xlsx") == schema_errors(report.folder / "a.xlsx") == []
        and len(book["Wheel"]._charts) == 1
    )
    assert not any(cell.data_type == "f" for sheet in book for row in sheet.iter_rows() for cell in row)
    runs = [row[3:] for row in book["Runs"].values][1:]
    assert [end + idle for _, _, end, idle in runs[:-1]] == pytest.approx([start for start, *_ in runs[1:]])
    assert [row[3] for row in book["Joint orders"].values][1:] == [1, 1, 1, 2, 2]
    summary = {row[0]: row[1] for row in book["Totals"].values}
    assert summary["Total level annual cost"] <= (
        cases("lines")[0]["annual_cost"] + cases("suppliers")[0]["annual_cost"]
    ) * (1 + 1e-12)
    assert all(
        words in outcome.said
        for words in ("lower bound", "common cycle", "an order every 58.2 days", "ordering each alone")
    )


@pytest.mark.parametrize(
    ("more", "cells", "code", "words"),
    [
        ("Note", ["", ""], 2, "needs a line, or a supplier"),
        ("Line,Supplier,Joint order cost", ["L,S,9"] * 2, 2, "both on a line's wheel and"),
        ("Supplier,Joint order cost,Qty 1,Price 1", ["S,9,99,1"] * 2, 2, "does not solve price breaks"),
        ("Line,Set-up time (hours)", ["L,2"] * 2, 2, "--hours-per-year"),
        ("Supplier,Joint order cost", ["S,9", "S,8"], 1, "more than one joint_order_cost"),
        ("Supplier,Joint order cost,Min lot,Max lot", ["S,9,100,100", "S,9,141,141"], 1, "No order interval"),
        ("Line,Set-up time (days),Max lot", ["L,40,100"] * 2, 1, "No wheel was found"),
    ],
)
def test_what_is_not_solved_is_named(report, more, cells, code, words):
    outcome = report.text(f"D,S,h,c,{more}\n" + "".join(f"1200,75,2,5,{each}\n" for each in cells), "--together")
    assert outcome.code == code and words in outcome.said, outcome.said


def test_a_line_whose_rates_were_not_read_says_that_its_runs_take_no_time(report):
    rows = "Item,Line,Output per hour,Demand,S,h,Output format\nA,L,420,9000,60,2,x\nB,L,110,5000,40,1,y\n"
    outcome = report.text(rows, "--together", "--hours-per-year", 2000)
    assert "no running time for 2 items" in outcome.warnings
    assert '"Output per hour" (C1) is not taken as production_rate' in outcome.warnings
    assert "Output format" not in outcome.warnings
    named = report.text(rows, "--together", "--hours-per-year", 2000, "--column", "production_rate=Output per hour")
    assert named.code == 0 and "no running time" not in named.warnings
