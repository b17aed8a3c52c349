"""Every timed schedule is walked through its days by support/by_day.py."""

import csv
import shutil
from contextlib import chdir
from datetime import datetime, timedelta

import numpy as np
import openpyxl
import pytest
from support.by_day import FLAGS, TODAY, files_of, random_case, runs_in, short_items, walk
from support.lists import as_csv
from support.plans import cases
from support.reference import ROOT

from xlfuncs.cli import main

CASES = cases("by_day")


def followed(scheduler, case, flags=FLAGS):
    outcome = scheduler.files(files_of(case), *flags)
    assert outcome.code == 0, outcome.said
    return outcome, walk(case, runs_in(outcome.rows))


def warned_of(outcome):
    return sorted(line.split(": ")[1] for line in outcome.said.splitlines() if "runs out" in line)


def one_item(demand, open_hours=None, orders=(), **fields):
    row = {"item": "JAM", "line": "Press", "production_rate per hour": 100, "setup_time (hours)": 2, "setup_cost": 100}
    row |= {"holding_cost": 3, "lead_time (days)": 0, "on_hand": 0} | fields
    hours = open_hours or [160] * len(demand)
    return {"rows": [row], "monthly_demand": [demand], "open_hours": hours, "open_orders": list(orders)}


@pytest.mark.parametrize("case", CASES, ids=range(len(CASES)))
def test_each_case_can_be_followed(scheduler, case):
    outcome, walked = followed(scheduler, case)
    assert short_items(walked) == case.get("runs_out", [])
    assert warned_of(outcome) == case.get("runs_out", [])
    assert ("fits every line day by day" in " ".join(outcome.said.split())) == ("runs_out" not in case)


@pytest.mark.parametrize("seed", range(12))
def test_a_shortage_is_warned_of_exactly_where_the_walk_finds_one(scheduler, seed):
    case = random_case(np.random.default_rng(seed), 3, (0.5, 0.75, 1.0)[seed % 3], with_safety_stock=seed % 2)
    outcome, walked = followed(scheduler, case, FLAGS if seed % 4 else FLAGS[:-1])
    assert warned_of(outcome) == short_items(walked)


def test_no_run_is_in_a_closed_month(scheduler):
    outcome, _ = followed(scheduler, CASES[0])
    april = datetime(2027, 4, 1), datetime(2027, 5, 1)
    assert all(finish <= april[0] or start >= april[1] for *_, start, finish in runs_in(outcome.rows))


def test_a_run_starts_just_as_the_stock_ends_and_has_its_hours(scheduler):
    outcome, _ = followed(scheduler, one_item([3100, 0], on_hand=1000))
    # 1,000 last ten days. 2 + 21 hours are 23 / 160 of January's 31 days.
    start = datetime(2027, 1, 11)
    assert runs_in(outcome.rows) == [("JAM", 2100, start, start + timedelta(days=31 * 23 / 160))]
    assert outcome.column("hours") == [pytest.approx(23), None]


def test_a_run_comes_a_lead_time_before_the_stock_reaches_its_safety_stock(scheduler):
    bought = one_item([3100, 0], on_hand=2500, safety_stock=500, line="", **{"lead_time (days)": 7})
    del bought["rows"][0]["production_rate per hour"]
    outcome = scheduler.files(files_of(bought)[:1], *FLAGS[:2])
    assert runs_in(outcome.rows) == [("JAM", 1100, datetime(2027, 1, 14), datetime(2027, 1, 14))]


def test_safety_stock_is_kept_at_each_months_end_where_there_is_time(scheduler):
    case = random_case(np.random.default_rng(3), 4, 0.4, with_safety_stock=True)
    _, walked = followed(scheduler, case)
    for row in case["rows"]:
        assert walked[row["item"]][0].min() >= row["safety_stock"] - 0.5


def test_the_warning_gives_the_day_the_days_and_the_units(scheduler):
    # 400 last four days. 2,700 take 29 hours, or 5.6 days, and end on day 14: output begins on day 8.4.
    outcome, _ = followed(scheduler, CASES[3])
    assert "JAM: It runs out on 2027-01-05, for 6 days, and is up to 439 units short." in outcome.warnings


def test_a_run_bridges_the_wait_for_an_order_that_covers_all_the_rest(scheduler):
    case = one_item([3100, 3100], on_hand=400, orders=[["JAM", 6000, "2027-01-29"]])
    outcome, walked = followed(scheduler, case)
    assert outcome.column("make") == [2400, 0]
    assert short_items(walked) == []


def test_lots_that_could_not_be_made_in_time_are_split(scheduler):
    # By period each is one run of 62 hours. TEA could then not start until day 12, though its stock ends on day 9.
    case = one_item([3000, 3000], on_hand=0, setup_cost=2000, **{"lead_time (days)": 1})
    case["rows"] = [case["rows"][0] | {"on_hand": 20}, case["rows"][0] | {"item": "TEA", "on_hand": 870}]
    case["monthly_demand"] *= 2
    outcome, walked = followed(scheduler, case)
    assert outcome.column("make") == [2980, 3000, 5130, 0]
    assert short_items(walked) == []
    assert "proved best" not in outcome.said


def test_a_list_with_no_lead_times_and_no_dated_orders_keeps_its_quantities(scheduler):
    case = one_item([3000, 3000], on_hand=0, setup_cost=2000)
    case["rows"].append(case["rows"][0] | {"item": "TEA", "on_hand": 870})
    case["monthly_demand"] *= 2
    outcome, walked = followed(scheduler, case)
    assert outcome.column("make") == [6000, 0, 5130, 0]
    assert warned_of(outcome) == short_items(walked) == ["TEA"]


def test_a_work_order_that_is_due_too_soon_is_taken_to_have_begun(scheduler):
    case = one_item([3100, 3100], on_hand=400, orders=[["JAM", 3100, "2027-01-03"]])
    assert "taken to have begun" in scheduler.files(files_of(case), *FLAGS).warnings


def test_a_list_with_no_stock_is_not_timed(scheduler):
    outcome = scheduler.text("Item,2027-01,2027-02\nA,10,20\n", "--set", "setup_cost=9", "--set", "holding_cost=1")
    assert [row["start"] for row in outcome.rows] == ["", ""]


def test_runs_is_in_order_of_start_with_whole_units_and_the_work_orders(scheduler):
    case = CASES[1] | {"monthly_demand": [[0, 14000, 0], [0, 10000, 4000]]}
    runs = scheduler.files(files_of(case), "--today", "2027-01-02", *FLAGS[2:], "--table", "runs").rows
    assert [row["start"] for row in runs] == sorted(row["start"] for row in runs)
    assert (runs[0]["item"], runs[0]["remark"], float(runs[0]["hours"])) == (
        "JAM",
        "Open work order",
        pytest.approx(144),
    )
    assert all(float(row["make"]) % 1 == 0 for row in runs[1:])


def test_the_workbook_has_a_gantt_chart_with_the_closed_time_and_books_hours_where_the_work_is_done(tmp_path):
    paths = [tmp_path / f"{number}.csv" for number in range(2)]
    for path, rows in zip(paths, files_of(CASES[0]), strict=True):
        path.write_text(as_csv(rows))
    assert main(["schedule", *map(str, paths), *FLAGS, "-o", str(tmp_path / "s.xlsx")]) == 0
    book = openpyxl.load_workbook(tmp_path / "s.xlsx")
    closed = next(row for row in book["Gantt data"].values if row[0] == "(closed)")
    assert closed[1:3] == ((datetime(2027, 4, 1) - datetime(1899, 12, 30)).days, 30)
    assert len(book["Gantt"]._charts) == len(book["Item"]._charts) == 1
    hours = [row[1] + row[2] for row in book["Capacity"].values if str(row[0]).endswith(" 2027")]
    runs = list(book["Runs"].values)
    assert hours[3] == 0
    assert sum(hours) == pytest.approx(sum(row[runs[0].index("Hours")] for row in runs[1:]))


def rows_of(path):
    with open(path, encoding="utf-8-sig") as file:
        return list(csv.DictReader(file))


def test_the_example_can_be_followed_and_again_a_month_later_from_its_own_firm_orders(tmp_path):
    with chdir(shutil.copytree(ROOT / "docs" / "example", tmp_path / "example")):
        master = [row for row in rows_of("master.csv") if row["Item"] != "C-300"]
        demand = {row.pop("Item"): list(map(float, row.values())) for row in rows_of("forecast.csv")}
        case = {
            "open_hours": [2000 / 12] * 6,
            "open_orders": [],
            "monthly_demand": [demand[row["Item"]] for row in master],
        }
        case["rows"] = [
            {"item": row["Item"], "line": "Filler", "on_hand": float(row["On hand"])}
            | {"lead_time (days)": float(row["Lead time (days)"])}
            | {"production_rate per hour": float(row["Production rate per hour"])}
            | {"setup_time (hours)": float(row["Setup time (hours)"])}
            for row in master
        ]
        command = ["schedule", "master.csv", "ledger.csv", "forecast.csv", "--settings", "settings.csv", "--together"]
        main([*command, "-o", "january.csv"])
        runs = runs_in(rows_of("january.csv"))
        assert short_items(walk(case, runs)) == []

        # On 1 February, the output so far is in stock. The rest of each run of the first six weeks is a firm order.
        february, lead = datetime(2027, 2, 1), {row["item"]: row["lead_time (days)"] for row in case["rows"]}
        come, orders = dict.fromkeys(lead, 0), []
        for item, units, start, finish in runs:
            ready = max(finish, start + timedelta(lead[item]))
            so_far = round(units * np.clip(1 - (ready - february) / (finish - start), 0, 1))
            come[item] += so_far
            if so_far < units and start < datetime(2027, 2, 12):
                orders.append([item, units - so_far, str((ready + timedelta(1)).date())])
        assert len(orders) >= 2
        for row, listed in zip(case["rows"], master, strict=True):
            listed["On hand"] = row["on_hand"] = row["on_hand"] + come[row["item"]] - demand[row["item"]][0]
        with open("master.csv", "w") as file, open("orders.csv", "w") as other:
            file.write(as_csv([list(master[0]), *(row.values() for row in master)]))
            other.write(as_csv([["Item", "On order", "Due date"], *orders]))
        main([*command, "orders.csv", "--today", "2027-02-01", "--except", "Item=C-300", "-o", "february.csv"])
        later = runs_in(rows_of("february.csv"))
        report = ["report", *command[1:-1], "orders.csv", "--today", "2027-02-01", "--table", "orders"]
        main([*report, "-o", "due.csv"])
        assert [row["item"] for row in rows_of("due.csv") if float(row["order_now"])] == []
        case |= {"open_hours": [2000 / 12] * 5, "monthly_demand": [each[1:] for each in case["monthly_demand"]]}
        assert short_items(walk(case | {"open_orders": orders}, later, february)) == []
        assert TODAY < february <= min(start for _, _, start, _ in later)
