"""The replay of a list: what it may see, what it reports, and its sheet."""

import numpy as np
import openpyxl
import pytest
from support.lists import as_csv
from support.tools import schema_errors
from support.workbooks import faults

from xlfuncs.cli import main

MONTHS = [f"{year}-{month:02}" for year in (2021, 2022, 2023) for month in range(1, 13)]
FLAGS = ["--set", "setup_cost=50", "--set", "holding_cost=2", "--set", "lead_time=1 month", "--today", "2024-01-01"]
TARGET = ["--set", "fill_rate=95%"]


def history(demand, **columns):
    rows = (
        [f"I{i}", *(each[i] for each in columns.values()), *row] for i, row in enumerate(np.asarray(demand).tolist())
    )
    return [["Item", *columns, *MONTHS[: len(demand[0])]], *rows]


def random_demand(count=150):
    random = np.random.default_rng(3)
    return random.poisson(random.gamma(0.8, 6, (count, 1)), (count, 36))


def replay_sheet(folder, rows, *flags):
    (folder / "list.csv").write_text(as_csv(rows))
    main(["report", str(folder / "list.csv"), *FLAGS, *flags])
    book = openpyxl.load_workbook(folder / "list_plan.xlsx")
    return book, {row[0]: row[1:] for row in reversed(list(book["Replay"].values))}


def test_steady_demand_against_figures_worked_by_hand(tmp_path, report):
    # 100 a month over a month's lead time. Today's point is 25 short, so each lot of 50 is late by half of itself.
    rows = history([[100] * 36], **{"Unit cost": [10], "Current lot": [50], "Reorder point": [75], "MOQ": [300]})
    outcome = report.files([rows], *FLAGS, *TARGET)
    assert outcome.column("replayed_fill_rate") + outcome.column("current_fill_rate") == pytest.approx([1, 0.5])
    book, lines = replay_sheet(tmp_path, rows, *TARGET)
    assert lines["The plan: all items"] == pytest.approx((1, 0.95, 1, None, 1, 0, 10 * 300 / 2), abs=1e-3)
    assert lines["Today: the same items"] == pytest.approx((1, None, 0.5, None, 0, 600, 10 * 25**2 / (2 * 50)))
    assert "Jan 2023 to Dec 2023" in book["Replay"]["A3"].value
    assert len(book["Replay"]._charts) == 1
    beside_today = {row[0]: row[5:7] for row in book["Summary"].values}
    assert beside_today["Demand met from stock, replayed on Jan 2023 to Dec 2023"] == pytest.approx((0.5, 1))
    assert beside_today["Cash in stock in that replay, with safety stock"] == pytest.approx((62.5, 1500), abs=1e-3)


def test_it_never_marks_its_own_work(tmp_path):
    policies = []
    for factor in (4, 9):
        demand = random_demand(6) + 1
        demand[:, 24:] *= factor
        _, lines = replay_sheet(tmp_path, history(demand), *TARGET)
        policies.append({item: line[3:5] for item, line in lines.items() if item and item[0] == "I" and item != "Item"})
    assert len(policies[0]) == 6 and policies[0] == policies[1]


@pytest.mark.parametrize("measure", ["fill_rate", "service_level"])
def test_a_target_that_holds_and_one_that_is_missed(report, measure):
    demand = random_demand()
    held = report.files([history(demand)], *FLAGS, "--set", f"{measure}=95%")
    assert f"The plan, for a {measure.replace('_', ' ')} of 95% " in held.said and "misses" not in held.warnings
    demand[:, 24:] *= 3
    missed = report.files([history(demand)], *FLAGS, "--set", f"{measure}=95%")
    assert f"The replay misses the target: a {measure.replace('_', ' ')} of" in missed.warnings


def test_one_items_one_bad_month_is_a_miss(report):
    outcome = report.files([history([[100] * 33 + [2000, 100, 100]])], *FLAGS, *TARGET)
    assert outcome.column("replayed_fill_rate")[0] < 0.6 and "misses the target" in outcome.warnings


def test_fast_and_slow_movers_add_up_and_more_stock_gives_more_service(tmp_path):
    demand = random_demand()
    _, lines = replay_sheet(tmp_path, history(demand), *TARGET)
    every, fast, slow = (lines[f"The plan: {name}"] for name in ("all items", "fast movers", "slow movers"))
    assert fast[0] == ((demand[:, :24] > 0).sum(axis=1) > 12).sum()
    assert [fast[i] + slow[i] for i in (0, 5, 6)] == pytest.approx([every[i] for i in (0, 5, 6)])
    curve = np.array([line[:2] for name, line in reversed(lines.items()) if str(name).startswith("A fill rate of")])
    assert len(curve) == 6 and (np.diff(curve, axis=0) >= 0).all() and curve[0, 1] < curve[-1, 1]


@pytest.mark.slow
def test_the_workbook_is_valid(tmp_path):
    replay_sheet(tmp_path, history(random_demand(20)), *TARGET, "--set", "current_lot=9", "--set", "safety_stock=2")
    assert schema_errors(tmp_path / "list_plan.xlsx") == faults(tmp_path / "list_plan.xlsx") == []


def test_too_short_a_history_is_said(report):
    outcome = report.files([history([[5, 9, 2, 7, 7, 4]])], *FLAGS, *TARGET)
    assert outcome.column("replayed_fill_rate") == [None] and "not tested by a replay" in outcome.said
