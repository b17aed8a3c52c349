"""A schedule that fits its lines, and the table of their open time."""

import re
from pathlib import Path

import numpy as np
import openpyxl
import pytest
from support.plans import as_list, cases
from support.tools import schema_errors
from support.walk import by_item, walk
from support.workbooks import faults

from xlfuncs.cli import main
from xlfuncs.model.schedule.together import MOST_PERIODS

EXAMPLE = Path(__file__).parents[1] / "data" / "sauce_plant"
# The line makes 100 a month, in 100 hours. A unit costs 1 a month to hold, and a set-up next to nothing.
ITEM = {"item": "A", "line": "Press", "setup_cost": 1, "holding_cost": 12, "production_rate": 1200}
HOURS = ("--hours-per-year", 1200)


def months(demand):
    return {f"{2027 + month // 12}-{month % 12 + 1:02}": each for month, each in enumerate(demand)}


def listed(rows, demand):
    return as_list([row | months(own) for row, own in zip(rows, demand, strict=True)])


ONE = listed([ITEM], [[40, 40, 80]])
HALF_OPEN_IN_MARCH = [40, 70, 50]


@pytest.mark.parametrize("case", [each for each in cases("capacity") if len(each["rows"]) < 300])
def test_reference_cases(scheduler, case):
    outcome = scheduler.text(listed(case["rows"], case["monthly_demand"]), "--together")
    walked = walk(case["rows"], case["monthly_demand"], by_item(outcome, "make"))
    assert np.array(by_item(outcome, "stock")) == pytest.approx(np.array(walked.stock), abs=1e-6)
    assert f"present cost of {walked.cost:,.0f}." in outcome.said
    if "present_cost" in case:
        assert not walked.overloads and walked.cost == pytest.approx(case["present_cost"], rel=1e-5)
        assert "fits every line" in outcome.said and "overloaded" not in outcome.said
    else:
        missing = sum(walked.overloads.values())
        assert missing == pytest.approx(case["least_overload"], rel=0.01)
        assert f"Missing, {100 * missing:.1f}% of a month in all" in outcome.said and "is proved" in outcome.said


@pytest.mark.slow
def test_the_example_starts_its_busiest_months_runs_early_and_fits_with_together(scheduler):
    words = (EXAMPLE / "master.csv", EXAMPLE / "forecast.csv", "--hours-per-year", 2000, "--set", "discount_rate=9%")
    alone = scheduler.file(*words)
    july = [row for row in alone.rows if row["period"] == "Jul 2027" and row["start"]]
    assert sum(float(row["hours"]) for row in july) / (2000 / 12) == pytest.approx(1.87, abs=0.005)
    assert min(row["start"] for row in july) < "2027-07"
    assert "runs out" not in alone.warnings
    path = scheduler.folder / "a.xlsx"
    assert scheduler.file(*words, "--together", "-o", path).code == 0
    book = openpyxl.load_workbook(path)
    assert max(list(book["Lines"].values)[1][1:]) <= 1 + 1e-6 and len(book["Capacity"]._charts) == 1
    assert faults(path) == schema_errors(path) == []


def test_what_fitting_costs_and_what_an_hour_is_worth(scheduler):
    outcome = scheduler.files([ONE, "Line,2027-03\nPress,50%"], "--together", *HOURS)
    # 30 units wait a month, and each further hour in March would spare one of them that.
    assert outcome.column("make") == pytest.approx(HALF_OPEN_IN_MARCH) and "proved best" in outcome.said
    assert "costs 30.00 more than each item alone" in outcome.said
    assert float(re.search(r"One more hour is worth about ([\d.]+) on Press in Mar", outcome.said)[1]) == (
        pytest.approx(1, abs=0.05)
    )
    assert 'Fully open where no open time is given: "Press", in 2 months' in outcome.warnings


@pytest.mark.parametrize(
    ("table", "flags"),
    [
        ("Line,2027-01,2027-02,2027-03\nPress,100%,100%,50%", ()),
        ("Line,2027-01,2027-02,2027-03\npress ,1,,0.5", ()),
        ("Line,2027-01,2027-02,2027-03\nPress,100,100,50", ("--open-time", "percent")),
        ("Line,2027-01,2027-02,2027-03\nPress,100,100,50 h", ("--open-time", "hours", *HOURS)),
        ("Line,2027-01,2027-02,2027-03\nPress,200,200,100", ("--open-time", "hours", "--hours-per-year", 2400)),
        ("Line,2027-01,2027-02,2027-03\nPress,160,160,80", ("--hours-per-year", 1920)),
        ("Line (%),Jan,Feb,Mar,Total\nPress,100,100,50,250", ()),
        ("Available hours\nMachine,Mar-27,Apr-27\nPress,80,3", ("--hours-per-year", 1920)),
        ("Line,Hours 2027-02,Hours 2027-03\nPress,100,50", HOURS),
        ("Line,Month,Open hours\nPress,2027-03,50", HOURS),
        ("Line,Date,Hours\n" + "".join(f"Press,2027-03-{day:02},{5 * (day <= 10)}\n" for day in range(1, 32)), HOURS),
        ("Ligne;Mois;Heures disponibles\nPress;2027-03;50,0", HOURS),
        ("Maschine;Monat;Betriebsstunden\nPress;2027-03;50", HOURS),
        ("Línea;Mes;Horas\nPress;2027-03;50", HOURS),
        ("Linha;Mês;Disponibilidade (%)\nPress;2027-03;50", ()),
        ("Macchina;Mese;Ore\nPress;2027-03;50", HOURS),
    ],
)
def test_ways_to_give_open_time(scheduler, table, flags):
    outcome = scheduler.files([ONE, table], "--together", *flags)
    assert outcome.column("make") == pytest.approx(HALF_OPEN_IN_MARCH), outcome.said
    assert not walk([ITEM], [[40, 40, 80]], by_item(outcome, "make"), {("Press", 2): 0.5}).overloads


def test_sheets_of_one_workbook_and_months_with_no_year(scheduler):
    sheets = {
        "Hours": [["Line", "Jan", "Feb", "Mar"], ["Press", 100, "closed", 100], ["Oven", 1, 1, 1]],
        "Items": [[*ITEM, "Jan", "Feb", "Mar"], [*ITEM.values(), 40, 40, 80]],
        "Settings": [["together", "yes"], ["hours_per_year", 1200]],
    }
    outcome = scheduler.book(sheets)
    assert outcome.column("make") == pytest.approx([80, 0, 80]) and 'No item is made on "Oven"' in outcome.warnings
    sheets["Calendar"] = [["Line", "2027-02"], ["Press", (0.25, "0%")]]
    assert "two open times for Feb" in scheduler.book(sheets).said
    del sheets["Hours"]
    assert scheduler.book(sheets).column("make") == pytest.approx([55, 25, 80])


@pytest.mark.parametrize(
    ("table", "asked"),
    [
        ("Line,2027-02,2027-03\nPress,100,50", "--open-time CHOICE"),
        ("Line,2027-02,2027-03\nPress,4000,8000", "more hours than its period has"),
        ("Line,Month,Downtime hours\nPress,2027-03,50", "shut or busy"),
        ("Line,Month,Hours\nPress,2027-03,50", "--hours-per-year NUMBER"),
        ("Hours per day\nLine,2027-02,2027-03\nPress,8,4", "hours by the day"),
        ("Line,2027-02,2027-03\nPress,100%,-5%", '2.csv!C2 is "-5%"'),
        ("Line,2027-02,2027-03\nPress,100%,soon", '2.csv!C2 is "soon"'),
        ("Line,Month,%\nPress,2027-03,50\nPress,2027-03,60", "a second open time for Mar 2027"),
        ("Line,Month,%\nPress,later,50", '2.csv!B2 is "later"'),
    ],
)
def test_open_time_that_is_in_doubt_is_asked_about(scheduler, table, asked):
    outcome = scheduler.files([ONE, table])
    assert outcome.code == 2 and asked in outcome.said
    assert scheduler.files([ONE, table], "--open-time", "none").column("make") == [40, 40, 80]


def test_open_time_is_never_items_or_demand(report):
    table = "Line,2027-01,2027-02,2027-03\nPress,100,100,50"
    alone = report.text(ONE).lots
    for files in ([ONE, table], [table, ONE]):
        outcome = report.files(files)
        assert (outcome.items, outcome.lots) == (["A"], alone) and "only a schedule uses" in outcome.said
    assert "but no items" in report.text(f"Open hours\n{table}").said


def test_inspect_shows_open_time(report, capsys):
    (report.folder / "items.csv").write_text(ONE)
    (report.folder / "hours.csv").write_text("Line,2027-02,2027-03\nPress,100,50")
    assert main(["inspect", str(report.folder / "items.csv"), str(report.folder / "hours.csv")]) == 0
    shown = capsys.readouterr().out
    assert "the lines' open time by period" in shown and re.search(r"2027-03 .*open time.*hours", shown)


def test_without_the_flag_the_load_is_of_the_open_time(scheduler):
    assert "worst in Mar 2027 (160%), by 30.0 hours" in scheduler.files([ONE, "Line,Mar\nPress,50%"], *HOURS).warnings
    assert "(it is closed), by 80.0% of a month" in scheduler.files([ONE, "Line,Mar\nPress,0"]).warnings


def test_missing_hours_are_told_by_line_and_period(scheduler):
    path = scheduler.folder / "a.xlsx"
    outcome = scheduler.files([ONE, "Line,Jan\nPress,0"], "--together", *HOURS, "-o", path)
    assert "Missing, 40.0 hours in all: 40.0 hours on Press in Jan 2027" in outcome.said and faults(path) == []
    rows = {row[0]: row[1:6] for row in openpyxl.load_workbook(path)["Capacity"].values}
    assert rows["Jan 2027"] == (pytest.approx(40), 0, 0, pytest.approx(40), "closed")


def test_what_is_refused(scheduler):
    assert "no item names one" in scheduler.text("Item,S,h,Jan,Feb\nA,1,1,1,1", "--together").said
    assert "no item takes time" in scheduler.text("Item,Line,S,h,Jan,Feb\nA,L,1,1,1,1", "--together").said
    long = listed([ITEM, ITEM | {"item": "B"}], [[60] * (MOST_PERIODS + 1)] * 2)
    outcome = scheduler.text(long, "--together")
    assert outcome.code == 2 and f"at most {MOST_PERIODS} periods" in outcome.said


def test_a_setting_that_is_meant_for_suppliers_does_not_stop_a_schedule(scheduler):
    items = [["Item", "Supplier", "Joint order cost", "S", "h", "Jan", "Feb"], ["A", "X", 5, 1, 120, 3, 4]]
    outcome = scheduler.book({"Items": items, "Settings": [["together", "yes"]]})
    assert outcome.column("make") == [3, 4] and "together is not used" in outcome.said
