"""The life that a report suggests, from simulated histories. Following the suggestion must do what it says."""

import datetime
import math
import re
import shlex

import numpy as np
import pytest
from support.lists import as_csv
from support.lives import history

from xlfuncs.commands.sources import Sources
from xlfuncs.options import Options
from xlfuncs.planning.planner import plan_of
from xlfuncs.planning.words.stock_wording import of_product_life
from xlfuncs.remedies import Voice

COSTS = {"Order cost": 75, "Holding cost": 1, "Unit cost": 10, "Discount rate": 0.1}


def periods(count, per_year):
    if per_year == 12:
        return [f"{2020 + month // 12}-{month % 12 + 1:02}" for month in range(count)]
    return [str(datetime.date(2020, 1, 6) + datetime.timedelta(each * (365 // per_year))) for each in range(count)]


def across(count, years, life, per_year=12, **more):
    demand, _ = history(np.random.default_rng(3), count, years, per_year, life, "steady")
    columns = COSTS | more
    rows = ([f"P{number}", *columns.values(), *row] for number, row in enumerate(demand.astype(int).tolist()))
    return [["Item", *columns, *periods(demand.shape[1], per_year)], *rows]


@pytest.fixture
def planned(tmp_path):
    def plan(*tables, **options):
        paths = [tmp_path / f"{number}.csv" for number in range(len(tables))]
        for path, rows in zip(paths, tables, strict=True):
            path.write_text(as_csv(rows))
        return plan_of(Sources(paths).read(Options(today="2027-01-01", **options)))

    return plan


def test_a_history_by_the_week(planned):
    assert planned(across(300, 3, 4, per_year=52)).life.years == pytest.approx(4, rel=0.25)


def test_a_ledger_by_the_day(planned):
    demand, _ = history(np.random.default_rng(3), 700, 5, 365, 12, "lumpy", launches=True)
    days = periods(demand.shape[1], 365)
    ledger = [
        ["Date", "Item", "Qty"],
        *([days[day], f"P{item}", demand[item, day]] for day, item in np.argwhere(demand.T)),
    ]
    master = [["Item", *COSTS], *([f"P{item}", *COSTS.values()] for item in range(len(demand)))]
    assert planned(master, ledger).life.years == pytest.approx(12, rel=0.25)


@pytest.mark.parametrize(("years", "life", "why"), [(4, math.inf, "too few to tell"), (1.5, 4, "two years of history")])
def test_nothing_is_suggested_without_evidence(planned, years, life, why):
    plan = planned(across(100, years, life))
    assert of_product_life(plan) == [] and any(why in each.text for each in plan.briefing.messages)


@pytest.mark.parametrize("own", [{}, {"Product life (years)": 30}, {"Horizon rate": 0}])
def test_following_the_suggestion_moves_the_lots_as_it_says(planned, report, own):
    rows = across(60, 3, 4, **own)
    plan = planned(rows)
    (said,) = of_product_life(plan)
    before = plan.figures["lot"]
    steps = re.findall(r"(?:give|add) (--.*?): lots would be ([\d.]+)% (larger|smaller)", said)
    assert len(steps) == 2
    flags = []
    for setting, percent, direction in steps:
        flags += shlex.split(setting.replace(" with ", " "))
        after = np.array(report.files([rows], "--today", "2027-01-01", *flags).lots, float)
        change = 100 * (after / before - 1)[plan.planned & ~plan.stopped].mean()
        assert change == pytest.approx(float(percent) * (1 if direction == "larger" else -1), abs=0.051)


def test_what_would_make_the_life_too_long_is_said(report):
    header, *rows = across(80, 2.5, 4)
    master = [[*header[:5], "Annual demand"], *([*row[:5], 900] for row in rows[1:])]
    sales = [[row[0], *row[5:]] for row in (header, *rows)]
    said = report.book({"List": master, "Sales": sales}, "--today", "2027-01-01").said
    assert "fade away slowly" in said and "only in the history" in said


def test_the_life_is_never_applied_unasked(planned):
    plan = planned(across(60, 3, 4))
    assert plan.life and not plan.items.values["horizon_rate"].any()


def test_a_life_that_agrees_needs_no_suggestion(planned):
    years = planned(across(60, 3, 4)).life.years
    (said,) = of_product_life(planned(across(60, 3, 4, **{"Product life (years)": years})))
    assert "agrees" in said and "--set" not in said


def test_a_buttons_user_is_told_settings_that_work(planned, report):
    rows = across(60, 3, 4, **{"Product life (years)": 30})
    (said,) = of_product_life(planned(rows, voice=Voice.SHEET))
    settings = re.findall(r'the setting "(.*?)" as (none|[\d.]+)', said)
    assert "--" not in said and [name for name, _ in settings] == ["horizon_years", "column horizon_rate"]
    expected = planned(across(60, 3, 4, **{"Product life (years)": settings[0][1]})).figures["lot"]
    found = report.book({"List": rows, "Settings": settings}, "--today", "2027-01-01").lots
    assert np.array(found, float) == pytest.approx(expected, nan_ok=True)
