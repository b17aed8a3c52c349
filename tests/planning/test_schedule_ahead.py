"""A schedule needs no forecast file: given the day, it plans the periods ahead from the history."""

from datetime import date, timedelta

import numpy as np
import openpyxl
import pytest
from support.lists import COSTS, as_csv
from support.walk import by_item

import xlfuncs
from xlfuncs.addin import buttons

PAST = [f"{year}-{month:02}" for year in (2021, 2022, 2023) for month in range(1, 13)]
SLEDGE = [60, 30, 20, 20, 20, 20, 20, 30, 180, 600, 1000, 1200]
LEDGER = [
    ["Month", "Item", "Quantity"],
    *(
        [month, item, units]
        for month, sledges in zip(PAST, SLEDGE * 3, strict=True)
        for item, units in (("Sledge", sledges), ("Jam", 100))
    ),
]
TODAY = ("--today", "2024-01-01")


def periods(outcome):
    return list(dict.fromkeys(row["period"] for row in outcome.rows))


def test_with_the_day_it_schedules_the_coming_year(scheduler):
    outcome = scheduler.files([LEDGER], *COSTS, *TODAY)
    assert outcome.code == 0 and periods(outcome) == [f"{date(2024, month, 1):%b %Y}" for month in range(1, 13)]
    demand, make = (np.array(by_item(outcome, name)) for name in ("demand", "make"))
    assert demand == pytest.approx(np.array([SLEDGE, [100] * 12]), rel=0.05)
    assert (np.cumsum(make - demand, axis=1) >= 0).all() and make.sum(axis=1) == pytest.approx(demand.sum(axis=1))
    assert "our forecast from the history, for 12 months from Jan 2024" in outcome.said


@pytest.mark.parametrize("ahead", [1, 5, 18])
def test_ahead_is_the_count_of_periods_from_today(scheduler, ahead):
    outcome = scheduler.files([LEDGER], *COSTS, "--today", "2024-09-01", "--ahead", ahead)
    assert periods(outcome)[0] == "Sep 2024"
    assert by_item(outcome, "demand")[0] == pytest.approx((SLEDGE * 3)[8 : 8 + ahead], rel=0.05)


def test_in_mid_month_only_the_rest_of_the_month_is_to_come(scheduler):
    outcome = scheduler.files([LEDGER], *COSTS, "--today", "2024-04-16", "--ahead", 3)
    assert by_item(outcome, "demand")[1] == pytest.approx([50, 100, 100], abs=1)


def test_the_stock_on_hand_is_used_first(scheduler):
    outcome = scheduler.files([LEDGER, [["Item", "On hand"], ["Sledge", 300], ["Jam", 0]]], *COSTS, *TODAY)
    sledge, jam = by_item(outcome, "make")
    # January to August sell 220 sledges.
    assert np.flatnonzero(sledge)[0] == 8 and jam[0] >= 100


def test_a_slow_items_fractions_add_up_to_whole_units(scheduler):
    outcome = scheduler.files([[["Item", *PAST], ["Pump", *[0, 1, 0, 0, 1, 0, 1, 0, 0] * 4]]], *COSTS, *TODAY)
    assert set(outcome.column("demand")) == {0, 1} and sum(outcome.column("demand")) == 4


def test_weeks_go_on_as_weeks(scheduler):
    mondays = [str(date(2023, 1, 2) + timedelta(weeks=week)) for week in range(56)]
    outcome = scheduler.files(
        [[["Item", *mondays[:52]], ["Jam", *[70] * 52]]], *COSTS, "--today", mondays[52], "--ahead", 4
    )
    assert periods(outcome) == mondays[52:] and outcome.column("demand") == [70] * 4


def test_a_ledger_of_days_is_scheduled_by_the_month_if_asked(scheduler):
    days = [["Date", "Item", "Quantity"], *([date(2023, 1, 1) + timedelta(day), "Jam", 10] for day in range(365))]
    outcome = scheduler.files([days], *COSTS, *TODAY, "--bucket", "month")
    assert outcome.column("demand")[:6] == [310, 290, 310, 300, 310, 300] and len(outcome.rows) == 12


def test_the_users_forecast_wins_and_ours_goes_on_where_it_ends(scheduler):
    forecast = [["Item", "2024-01", "2024-02", "2024-03"], ["Jam", 500, 0, 700]]
    sledge, jam = by_item(scheduler.files([LEDGER, forecast], *COSTS, *TODAY, "--ahead", 5), "demand")
    assert jam == [500, 0, 700, 100, 100] and sledge == pytest.approx(SLEDGE[:5], rel=0.05)


def test_with_no_history_it_cannot_go_past_the_forecast(scheduler):
    outcome = scheduler.files([[["Item", "2024-01", "2024-02"], ["Jam", 5, 7]]], *COSTS, *TODAY, "--ahead", 5)
    assert outcome.code == 2 and "no history to forecast the rest from" in outcome.said


def test_without_the_day_it_keeps_the_past_periods_and_leads_with_the_remedy(scheduler):
    outcome = scheduler.files([LEDGER], *COSTS)
    assert by_item(outcome, "demand") == [SLEDGE * 3, [100] * 36] and periods(outcome)[0] == "Jan 2021"
    assert "--today" in outcome.warnings.splitlines()[0]


def test_none_ahead_schedules_the_lists_own_periods(scheduler):
    outcome = scheduler.files([LEDGER], *COSTS, "--ahead", 0)
    assert by_item(outcome, "demand") == [SLEDGE * 3, [100] * 36] and "--today" not in outcome.warnings


@pytest.mark.parametrize("ahead", ["-1", "2.5", "5000", "year"])
def test_a_bad_count_of_periods_is_refused(scheduler, ahead):
    outcome = scheduler.text(as_csv(LEDGER), *COSTS, *TODAY, f"--ahead={ahead}")
    assert outcome.code == 2 and "must be a whole number of periods" in outcome.said


def click(folder, *settings):
    book = openpyxl.Workbook()
    book.active.title = "Sales"
    for row in LEDGER:
        book.active.append(row)
    sheet = book.create_sheet("Settings")
    for row in (("Setting", "Value"), ("setup_cost", 90), ("holding_cost", 4), *settings):
        sheet.append(row)
    book.save(folder / "list.xlsx")
    return buttons.press("schedule", str(folder / "list.xlsx"), str(folder / "list.xlsx"), "Sales").split("\n")


def test_the_button_asks_which_periods_are_meant(tmp_path):
    action, *lines = click(tmp_path)
    assert action == "ask" and "are past" in lines[0] and lines[1].startswith("ahead\t12\t")


@pytest.mark.parametrize(
    ("answer", "has_the_past"), [(("ahead", 0), True), (("ahead", 12), False), (("today", "2024-01-01"), False)]
)
def test_the_button_follows_the_answer(tmp_path, answer, has_the_past):
    action, path, *_ = click(tmp_path, answer)
    assert action.startswith("open")
    assert ("Jun 2021" in str(list(openpyxl.load_workbook(path)["Make"].values))) == has_the_past


@pytest.mark.parametrize(("bucket", "step", "days"), [("month", 1, 90), ("week", 1, 17), ("month", 7, 84)])
def test_ahead_counts_buckets(bucket, step, days):
    # 1 January 2027 is a Friday, and its week belongs to December.
    today = date(2027, 1, 1 if step == 1 else 4)
    rows = [[str(today - timedelta(back)), "Jam", 10 * step] for back in range(step, 365, step)]
    settings = {"setup_cost": 50, "holding_cost": 2, "today": today, "bucket": bucket, "ahead": 3}
    found = xlfuncs.schedule_list([["Date", "Item", "Quantity"], *rows], **settings)
    assert len(found["period"]) == 3 and found["demand"].sum() == pytest.approx(10 * days, abs=1)
