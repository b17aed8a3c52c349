"""A schedule under the list's safety stock, reserved stock, open orders, lead times and calendar."""

import itertools
from datetime import date, timedelta

import openpyxl
import pytest
from support.plans import as_list
from support.walk import by_item, walk
from support.workbooks import faults

# Holding is so dear that each period makes just what it lacks.
DEAR = ("--set", "setup_cost=1", "--set", "holding_cost=5000")
MONTHS = "2027-01,2027-02,2027-03"
TODAY = ("--today", "2027-01-01")


@pytest.fixture
def clock(monkeypatch):
    """Sets the day that the clock shows."""

    def set_to(day):
        class Stopped(date):
            @classmethod
            def today(cls):
                return day

        monkeypatch.setattr("xlfuncs.lists.propose.today.date", Stopped)

    return set_to


def test_the_cheapest_of_all_schedules_and_the_rules_obey_the_same_stock(scheduler):
    row = {"item": "A", "setup_cost": 9, "holding_cost": 30, "unit_cost": 2, "discount_rate": 0.1, "on_hand": 4}
    row |= {"reserved": 2, "safety_stock": 3, "on_order": 4}
    demand, arriving = [2, 1, 3, 4], {("A", 1): 4}
    costs = []
    for lots in itertools.product(range(8), repeat=4):
        try:
            costs.append(walk([row], [demand], [lots], arriving=arriving).cost)
        except AssertionError:
            continue
    text = as_list([row | {"due_date": "2027-02-20"} | {f"2027-0{at}": each for at, each in enumerate(demand, 1)}])
    outcome = scheduler.text(text, *TODAY)
    walked = walk([row], [demand], by_item(outcome, "make"), arriving=arriving)
    assert walked.cost == pytest.approx(min(costs)) and by_item(outcome, "stock") == walked.stock
    assert outcome.column("arriving") == [0, 4, 0, 0] and outcome.column("safety_stock") == [3] * 4
    scheduler.text(text, *TODAY, "-o", scheduler.folder / "a.xlsx")
    summary = {each[0]: each[1] for each in openpyxl.load_workbook(scheduler.folder / "a.xlsx")["Summary"].values}
    assert summary["Expected present cost"] == pytest.approx(min(costs))
    assert summary["Lot for lot"] == pytest.approx(walk([row], [demand], [[3, 0, 0, 4]], arriving=arriving).cost)


@pytest.mark.parametrize(
    ("due", "make", "said"),
    [
        ("2027-02-28", [10, 0, 5], ""),
        ("", [0, 5, 10], "no due date arrives in the first period"),
        ("2026-11-30", [0, 5, 10], "overdue"),
        ("2027-04-01", [10, 10, 10], "due after Mar 2027 is not counted"),
    ],
)
def test_when_an_open_order_arrives(scheduler, due, make, said):
    outcome = scheduler.text(f"Item,On order,Due date,{MONTHS}\nA,15,{due},10,10,10", *DEAR, *TODAY)
    assert outcome.column("make") == make and said in outcome.warnings


def test_limits_that_forbid_the_safety_stock_never_stop_an_item(scheduler):
    outcome = scheduler.text(f"Item,Safety stock,Max lot,{MONTHS}\nA,8,15,10,10,10", *DEAR)
    assert outcome.column("make") == [15, 13, 10] and "below the safety stock of 8 in 1 month" in outcome.warnings
    text = f"Item,Safety stock,Min lot,Shelf life (days),{MONTHS}\nA,25,10,5,10,10,10\nB,1,40,5,40,40,40"
    outcome = scheduler.text(text, *DEAR)
    assert by_item(outcome, "make") == [[35, 10, 10], [41, 40, 40]] and "longer than max_cycle" in outcome.warnings
    outcome = scheduler.text(f"Item,Safety stock,Min lot,Shelf life (days),{MONTHS}\nA,3,10,5,0,10,10", *DEAR)
    assert outcome.column("make") == [0, 10, 10] and "below the safety stock of 3 in 3 months" in outcome.warnings


def test_a_target_with_a_deviation(scheduler):
    text = f"Item,Service level,Lead time (years),Demand SD per year,{MONTHS}\nA,95%,0.25,20,10,10,10"
    assert scheduler.text(text, *DEAR).column("stock") == pytest.approx([1.644854 * 20 * 0.5] * 3)
    assert "gives no safety stock" in scheduler.text(f"Item,Service level,{MONTHS}\nA,95%,1,1,1", *DEAR).warnings


def history_and_forecast():
    months = [f"{year}-{month:02}" for year in (2025, 2026) for month in range(1, 13)]
    sales = ",".join(str(100 + 37 * at % 60) for at in range(24))
    return f"Item,Service level,Lead time (days),{','.join(months)},{MONTHS}\nA,95%,30,{sales},110,120,130"


def test_today_parts_the_history_from_the_forecast(report):
    reported = report.text(history_and_forecast(), *DEAR, *TODAY).column("safety_stock")[0]
    report.command = "schedule"
    outcome = report.text(history_and_forecast(), *DEAR, *TODAY)
    assert outcome.column("demand") == [110, 120, 130] and reported > 10
    assert outcome.column("stock") == pytest.approx([reported] * 3)


def test_the_clock_never_changes_a_lot(scheduler, clock):
    outcomes = []
    for year in (2020, 2027, 2040):
        clock(date(year, 1, 1))
        outcomes.append(scheduler.text(history_and_forecast(), *DEAR))
    assert all(len(each.rows) == 27 and each.column("make") == each.column("demand") for each in outcomes)
    assert ["give --today 2027-01-01" in each.warnings for each in outcomes] == [False, True, False]


def test_the_days_that_are_gone_count_for_neither_demand_nor_time(scheduler):
    text = "Item,Line,P,2027-04,2027-05\nA,L,1200,90,90\nB,L,1200,30,0"
    outcome = scheduler.text(text, *DEAR, "--today", "2027-04-21")
    assert by_item(outcome, "make") == [[30, 90], [10, 0]] and "10 of its 30 days left" in outcome.said
    assert "worst in Apr 2027 (120%)" in outcome.warnings


def test_runs_start_by_their_lead_time_and_the_late_come_first(scheduler):
    text = f"Item,Lead time (days),{MONTHS}\nSoon,10,0,5,0\nUntimed,,5,0,0\nLate,40,0,5,5"
    outcome = scheduler.text(text, *DEAR, *TODAY)
    assert [row["start_by"] for row in outcome.rows if row["start_by"]] == ["2027-01-22", "2026-12-23", "2027-01-20"]
    assert outcome.column("days_late")[6:] == [None, 9, None] and "Late: 1 run had to start" in outcome.warnings
    scheduler.text(text, *DEAR, *TODAY, "-o", path := scheduler.folder / "a.xlsx")
    _, *runs = openpyxl.load_workbook(path)["Runs"].values
    assert [run[0] for run in runs] == ["Late", "Untimed", "Late", "Soon"] and faults(path) == []
    assert (runs[0][1].date(), runs[0][2]) == (date(2026, 12, 23), 9)


def test_months_with_no_year_get_dates_only_from_today(scheduler):
    text = "Item,Lead time (days),On order,Due date,Jan,Feb\nA,7,4,2027-02-03,5,5"
    undated, dated = scheduler.text(text, *DEAR), scheduler.text(text, *DEAR, "--today", "2026-12-01")
    assert undated.column("make") == [1, 5] and "no start-by dates" in undated.said
    assert dated.column("make") == [5, 1] and [row["start_by"] for row in dated.rows] == ["2026-12-25", "2027-01-25"]


def test_four_years_of_order_lines_in_buckets(scheduler):
    days = [date(2021, 1, 6) + timedelta(count) for count in range(1450)]
    text = "Date,Item,Qty\n" + "".join(f"{day},A,2\n" for day in days)
    assert "--bucket week" in scheduler.text(text, *DEAR).said
    weeks, months = (scheduler.text(text, *DEAR, "--bucket", each) for each in ("week", "month"))
    assert weeks.column("demand") == [10, *[14] * 206, 6] and months.column("demand")[:3] == [52, 56, 62]
    assert "Jan 2021 has demand only from 2021-01-06, and Dec 2024 has demand only up to 2024-12-25" in months.warnings


def test_weeks_go_into_the_month_that_has_most_of_their_days(scheduler):
    text = "Item," + ",".join(f"2026-W{week:02}" for week in range(1, 10)) + "\nA" + ",1" * 9
    outcome = scheduler.text(text, *DEAR, "--bucket", "month")
    assert [(row["period"], row["demand"]) for row in outcome.rows] == [("Jan 2026", "5.0"), ("Feb 2026", "4.0")]
    assert "cannot be summed into weeks" in scheduler.text(f"Item,{MONTHS}\nA,1,1,1", *DEAR, "--bucket", "week").said


def test_a_saving_that_cannot_be_believed_is_left_out(scheduler):
    text = f"Item,S,h,Current lot,{MONTHS}\nMisread,1,12,100000,10,10,10\nSound,10,12,20,20,10,10"
    outcome = scheduler.text(text)
    # In lots of 20, Sound has two set-ups and holds 10 for a month, which is also its best.
    assert "0.00 against the current or steady lot" in outcome.said
    assert "Misread: The current lot looks misread" in outcome.warnings


def test_an_item_that_has_stopped_selling_gets_no_run_for_its_safety_stock(scheduler):
    months = [f"{year}-{month:02}" for year in (2024, 2025, 2026) for month in range(1, 13)] + ["2027-01", "2027-02"]
    rows = [["Item", "Safety stock", *months], ["selling", 50, *[100] * 38], ["dead", 50, *[100] * 14, *[0] * 24]]
    outcome = scheduler.files([rows], "--set", "setup_cost=90", "--set", "holding_cost=4", "--today", "2027-01-01")
    made = {item: sum(float(row["make"]) for row in outcome.rows if row["item"] == item) for item in outcome.items}
    assert made == {"selling": 250, "dead": 0} and "dead: It has stopped selling" in outcome.warnings
