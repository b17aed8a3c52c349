"""A wheel that starts from today's stock, checked by walking through its stock and its line's time."""

import itertools
import math
import re
from datetime import date, datetime, timedelta
from pathlib import Path

import numpy as np
import openpyxl
import pytest
from support.tools import schema_errors
from support.workbooks import faults

import xlfuncs
from xlfuncs.model.wheel.shortages import Shortages
from xlfuncs.model.wheel.timing import least_short

TODAY = date(2027, 1, 1)
FLAGS = ("--together", "--today", TODAY.isoformat())
EXAMPLE = Path(__file__).parents[1] / "data" / "sauce_plant"


def walk(given, plan):
    """Asserts that no runs overlap. Returns each item's units short before its first run, and the most it ever owes."""
    D, P, setups = (given[name] for name in ("demand_rate", "production_rate", "setup_time (years)"))
    until, runs, before, ever = 3 * plan["cycle"].max(), [], [], []
    for i, (start, cycle, lot) in enumerate(zip(plan["start"], plan["cycle"], plan["lot"], strict=True)):
        assert 0 <= start < cycle
        stock, clock, lows = given["on_hand"][i], 0, []
        for begin in np.arange(start, until, cycle):
            end = begin + setups[i] + lot / P[i]
            runs.append((begin, end))
            lows.append(stock - D[i] * (begin + setups[i] - clock))
            stock, clock = stock + lot - D[i] * (end - clock), end
        before.append(max(-lows[0], 0))
        ever.append(max(-min(lows), 0))
    # In the order of their middles, since a run that takes no time may start with another.
    assert all(end <= begin + 1e-8 * until for (_, end), (begin, _) in itertools.pairwise(sorted(runs, key=sum)))
    return np.array(before), np.array(ever)


def random_line(count, load, seed):
    random = np.random.default_rng(seed)
    demand, shares = random.integers(1000, 9000, count), random.uniform(0.2, 1, count)
    cycles = 0.1 * 10 ** random.uniform(-0.5, 0.5, count)
    return {
        "demand_rate": demand,
        "production_rate": demand / (load * shares / shares.sum()),
        "setup_cost": cycles**2 * demand / 2,
        "holding_cost": np.ones(count),
        "setup_time (years)": random.uniform(0.002, 0.01, count) / count,
        "on_hand": np.round(demand * cycles * random.uniform(0, 0.7, count)),
    }


def planned(given):
    return xlfuncs.plan(given, together=True, line="A", today=TODAY.isoformat())


@pytest.mark.parametrize(("count", "load"), [(1, 0.5), (2, 0.9), (4, 0.3), (6, 0.8), (9, 0.9), (20, 0.3), (50, 0.85)])
@pytest.mark.slow
def test_the_same_lots_leave_less_shortage_and_each_one_is_named(count, load):
    given = random_line(count, load, count)
    plan, blind = planned(given), planned({name: each for name, each in given.items() if name != "on_hand"})
    assert plan["lot"].tolist() == blind["lot"].tolist()
    assert plan["annual_cost"].tolist() == blind["annual_cost"].tolist()
    short, ever = walk(given, plan)
    assert short.sum() <= walk(given, blind)[0].sum() * (0.5 if count >= 20 else 1) + 1e-6
    assert ["runs out" in note for note in plan["note"]] == (ever > 1e-3).tolist()
    for note, units, demand in zip(plan["note"], short, given["demand_rate"], strict=True):
        if said := re.search(r"is ([\d,.]+) units short over ([\d,.]+) days", note):
            assert float(said[1].replace(",", "")) == pytest.approx(units, abs=0.5)
            assert float(said[2]) == pytest.approx(units / demand * 365, abs=0.05)
    assert plan["order_in_days"] == pytest.approx(plan["start"] * 365)
    assert plan["order_now"].tolist() == np.where(plan["order_in_days"] < 1, np.round(plan["lot"]), 0).tolist()
    assert plan["start"].tolist() == planned(given)["start"].tolist()
    # A large line is proved only where each item is no shorter than if it ran first.
    if_first = np.maximum(given["demand_rate"] * given["setup_time (years)"] - given["on_hand"], 0)
    is_unproved = count >= 20 and short.sum() > if_first.sum() + 1e-6
    assert ("timing_not_proved" in plan.messages["kind"]) == is_unproved


@pytest.mark.parametrize("seed", range(12))
def test_runs_that_take_no_time_backlogs_and_years_of_stock(seed):
    random = np.random.default_rng(seed)
    count = int(random.integers(2, 8))
    given = random_line(count, [0.05, 0.5, 0.97][seed % 3], seed)
    given["setup_time (years)"][random.random(count) < 0.5] = 0
    given["production_rate"][random.random(count) < 0.3] = np.inf
    given["on_hand"] *= random.choice([-0.2, 0, 1, 1e4], count)
    plan = planned(given)
    assert ["runs out" in note for note in plan["note"]] == (walk(given, plan)[1] > 1e-3).tolist()


@pytest.mark.parametrize("seed", range(40))
@pytest.mark.slow
def test_small_lines_against_every_timing(seed):
    """Runs of whole slots, so that some best timing starts each on a slot, and all of those can be tried."""
    random, slots = np.random.default_rng(seed), 6
    multiples = np.array([[1, 2, 2, 4], [1, 2, 4, 4], [1, 1, 2, 2], [1, 2, 3, 3]][seed % 4])
    lengths = np.array([[2, 3, 2, 2], [1, 4, 3, 4], [1, 2, 3, 2], [1, 2, 1, 2]][seed % 4])
    found = np.array([[0, 2, 8, 10], [0, 1, 7, 19], [0, 1, 3, 9], [0, 1, 3, 4]][seed % 4])
    lasts, weights = random.integers(0, 3 * multiples), random.uniform(1, 9, 4)

    def fits(starts):
        taken = [
            (start + run + slot) % (slots * math.lcm(*multiples))
            for start, every, length in zip(starts, multiples, lengths, strict=True)
            for run in range(0, slots * math.lcm(*multiples), slots * every)
            for slot in range(length)
        ]
        return len(set(taken)) == len(taken)

    every_timing = np.array([*itertools.product(*map(range, slots * multiples))])
    short = np.maximum(every_timing - lasts, 0) @ weights
    least = next(short[each] for each in np.argsort(short) if fits(every_timing[each]))
    grid = np.arange(5 * slots)
    curves = [(grid / slots, weight * np.maximum(grid - last, 0)) for last, weight in zip(lasts, weights, strict=True)]
    timing = least_short(multiples, lengths / slots, found / slots, Shortages(curves, lasts / slots))
    starts = np.round(timing.starts * slots).astype(int)
    assert timing.starts * slots == pytest.approx(starts) and fits(starts) and timing.is_least
    assert np.maximum(starts - lasts, 0) @ weights == pytest.approx(least)


# Each uses 10 a day, and is made 400 at a time every 40 days: a day's set-up, then 10 days' run.
HEADER = "Item,Demand per year,Production rate per year,S,h,Line,Set-up time (days),Min lot,Max lot,On hand"


def two_items(one, other, more=""):
    return f"{HEADER}{more}\n" + "".join(
        f"{name},3650,14600,75,2,L,1,400,400,{cells}\n" for name, cells in zip("AB", (one, other), strict=True)
    )


def test_an_item_that_is_still_short_is_told_when_how_much_and_what_to_do(report):
    outcome = report.text(two_items("90,20", "20,0", ",Reserved"), *FLAGS)
    assert [float(row["order_in_days"]) for row in outcome.rows] == pytest.approx([11, 0])
    assert [float(row["order_now"]) for row in outcome.rows] == [0, 400]
    said = "runs out on 2027-01-08, and is 50 units short over 5.0 days before its first run gives output on 2027-01-13"
    assert said in outcome.rows[0]["note"] and said in outcome.warnings
    assert "short again before each later run until 50 units are made up" in outcome.warnings
    assert "runs out" not in outcome.rows[1]["note"]


@pytest.mark.parametrize(
    ("due", "first", "words"),
    [("2027-01-02", 1, ""), ("2027-01-07", 1, "Later runs are in time"), ("2026-12-01", 0, ""), ("", 0, "")],
)
def test_an_open_order_counts_from_its_due_date(report, due, first, words):
    outcome = report.text(two_items(f"20,300,{due}", "50,0,", ",On order,Due date"), *FLAGS)
    assert float(outcome.rows[first]["start"]) == 0 and words in outcome.rows[0]["note"]
    assert ("runs out" in outcome.warnings) == (due != "2027-01-02")
    assert ("40 units short over 4.0 days" in outcome.warnings) == (due == "2027-01-07")


def test_a_forecast_decides_the_sequence_and_a_later_peak_is_named(report):
    months, steady = "".join(f",2027-{month:02}" for month in range(1, 13)), "280,310,300,310,300,310,310,300,310,300"
    text = two_items(f"100,0,{steady},620", f"200,620,{steady},0", months)
    outcome = report.text(text.replace("Demand per year,", "").replace(",3650", ""), *FLAGS)
    assert [float(row["order_in_days"]) for row in outcome.rows] == pytest.approx([11, 0])
    assert "runs out" not in outcome.rows[0]["note"]
    # B has 600 with its first lot and needs 20 a day. Its second run gives output on day 41, when it has needed 720.
    assert "By the forecast it runs out on 2027-01-31, and is up to 120 units short" in outcome.rows[1]["note"]


def test_blank_ample_and_low_stocks_are_noted(report):
    notes = [row["note"] for row in report.text(two_items("", "9000"), *FLAGS).rows]
    assert "no stock figure" in notes[0] and "first can be cut or left out" in notes[1]
    notes = [row["note"] for row in report.text(two_items("100,50", "150,50", ",Safety stock"), *FLAGS).rows]
    assert ["below its safety stock" in each for each in notes] == [False, True]


@pytest.mark.parametrize("more", [(), ("--days-per-year", 250)])
@pytest.mark.slow
def test_the_example_never_runs_out_and_its_orders_are_the_wheels(report, more):
    path = report.folder / "a.xlsx"
    flags = ("--hours-per-year", 2000, "--set", "discount_rate=9%", *FLAGS, *more)
    rows = report.file(EXAMPLE / "master.csv", EXAMPLE / "sales.csv", *flags).rows
    plan = {name: np.array([float(row[name]) for row in rows]) for name in ("start", "cycle", "lot")}
    rates, setups, stock = np.loadtxt(EXAMPLE / "master.csv", delimiter=",", skiprows=1, usecols=(3, 5, 10)).T
    given = {"demand_rate": plan["lot"] / plan["cycle"], "production_rate": rates * 2000, "on_hand": stock}
    assert not walk(given | {"setup_time (years)": setups / 2000}, plan)[1].any()

    report.file(EXAMPLE / "master.csv", EXAMPLE / "sales.csv", *flags, "-o", path)
    assert faults(path) == schema_errors(path) == []
    book = openpyxl.load_workbook(path)
    titles, *cells = book["Orders"].values
    orders = {row[0]: dict(zip(titles, row, strict=True)) for row in cells}
    wheel = {row[0]: row for row in book["Wheel"].values if isinstance(row[4], datetime)}
    for row, start in zip(rows, plan["start"], strict=True):
        order, (_, quantity, _, lasts, set_up, output, *_) = orders[row["item"]], wheel[row["item"]]
        assert set_up.date() == TODAY + timedelta(int(start * 365)) and quantity == round(float(row["lot"]))
        assert (order["Order by"], order["Arrives"], order["Stock runs out"]) == (set_up, output, lasts)
        assert (order["Order quantity (units)"], order["Timed by"]) == (quantity, "Wheel")


def test_orders_says_that_a_joint_order_does_not_time_it(report):
    text = "Item,D,S,h,Supplier,Joint order cost,Lead time (days),On hand\nA,1200,75,2,S,90,5,90\nB,90,9,1,,,5,9\n"
    report.text(text, *FLAGS, "-o", report.folder / "a.xlsx")
    titles, *rows = openpyxl.load_workbook(report.folder / "a.xlsx")["Orders"].values
    said = {row[0]: row[titles.index("Timed by")] for row in rows}
    assert "joint order" in said["A"] and said["B"] == "Reorder point"
