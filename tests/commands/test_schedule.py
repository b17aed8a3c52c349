import numpy as np
import openpyxl
import pytest
from support.plans import as_list, cases
from support.tools import schema_errors
from support.workbooks import faults

from xlfuncs.cli import main
from xlfuncs.model.schedule import MOST_PERIODS

LIST = """Item,S,h,c,Yield,P,Line,Set-up time (months),Current lot,Jan,Feb,Mar,Apr
=A,500,24,10,0.5,2520,Press,0.1,200,90,120,80,70
B,100,24,1,1,1200,Press,0,,0,,0,50
None,100,24,1,1,1200,,,,0,0,,0
Negative,100,24,1,1,1200,,,,5,5,-1,-2
Too much,100,24,1,1,1200,,,,50,151,0,0
"""


def written(scheduler, text, *flags):
    outcome = scheduler.text(text, *flags, "-o", scheduler.folder / "a.xlsx")
    assert faults(scheduler.folder / "a.xlsx") == []
    return outcome, openpyxl.load_workbook(scheduler.folder / "a.xlsx")


@pytest.mark.parametrize("case", cases("schedules"), ids=lambda case: case["rows"][0]["item"])
@pytest.mark.slow
def test_reference_cases_and_no_rule_is_cheaper(scheduler, case):
    months = {f"{2027 + month // 12}-{month % 12 + 1:02}": each for month, each in enumerate(case["monthly_demand"])}
    _, book = written(scheduler, as_list([case["rows"][0] | months]))
    summary = {row[0]: row[1:] for row in book["Summary"].values}
    assert summary["Expected present cost"][0] == pytest.approx(case["present_cost"], rel=1e-7)
    for rule in ("Lot for lot", "The current or steady lot", "Silver and Meal's rule"):
        assert summary[rule][0] >= case["present_cost"] * (1 - 1e-7) and summary[rule][2] == 1


def test_the_csv(scheduler):
    outcome = scheduler.text(LIST)
    assert outcome.code == 1 and ",".join(outcome.rows[0]) == (
        "item,period,demand,make,stock,status,arriving,safety_stock,start_by,days_late,start,finish,hours"
    )
    assert outcome.column("make") == [210, 0, 150, 0, 0, 0, 0, 50, *[0] * 4, *[None] * 8]
    assert outcome.column("stock")[:4] == [120, 0, 70, 0] and outcome.column("demand")[4:8] == [0, 0, 0, 50]
    assert "demand in Mar is -1" in outcome.rows[12]["status"] and "up to Feb" in outcome.rows[16]["status"]
    assert (
        "blank month counts as 0" in outcome.said
        and 'Line "Press" is overloaded in 1 month, worst in Jan (110%)' in outcome.warnings
    )


def test_the_workbook(scheduler):
    _, book = written(scheduler, LIST)
    assert book.sheetnames == [
        "Summary",
        "Make",
        "Stock",
        "Material",
        "Cash",
        "Lines",
        "Capacity",
        "Items",
        "Problems",
        "Assumptions",
    ]
    assert schema_errors(scheduler.folder / "a.xlsx") == [] and len(book["Cash"]._charts) == 1
    assert list(book["Material"].values)[:2] == [("Item", "Jan", "Feb", "Mar", "Apr"), ("=A", 420, 0, 300, 0)]
    cash = {row[0]: row[1:] for row in book["Cash"].values}
    assert (cash["Jan"], cash["Total"][:4]) == ((1, 4200, 500, 4700, 2400), (3, 7250, 1100, 8350))
    assert list(book["Lines"].values)[1][1:] == pytest.approx([1.1, 0, 150 / 210 + 0.1, 0.5])
    # Lot for lot: four set-ups. Lots of 200: two, and 110 + 190 + 110 + 40 held. Silver and Meal's are 210, then 150.
    assert list(book["Items"].values)[1][6:9] == pytest.approx([2000 - 1380, 1000 + 2 * 450 - 1380, 0])


def test_it_reads_what_the_report_reads(scheduler):
    sheets = {
        "Items": [["Item", "Annual demand", "On hand", "Unit cost", "Qty 1", "Price 1"], ["A", "?", 90, 3, 100, 2]],
        "Forecast": [["Week", "Item", "Qty"], ["2027-W01", "A", 90], ["2027-W03", "A", 30], ["2027-W03", "A", 40]],
        "Settings": [["setup_cost", 5], ["holding_cost", 24], ["stock_budget", 9]],
    }
    outcome = scheduler.book(sheets)
    assert [(row["period"], row["make"]) for row in outcome.rows] == [
        ("W1 2027", "0.0"),
        ("W2 2027", "0.0"),
        ("W3 2027", "70.0"),
    ]
    assert "Price breaks are not applied" in outcome.warnings and "--stock-budget" in outcome.warnings


def test_what_is_refused(scheduler):
    assert "needs demand by period" in scheduler.text("D,S,h\n1,1,1").said
    days = np.datetime64("2027-01-01") + np.array([0, MOST_PERIODS - 1, MOST_PERIODS])
    history = "Date,Item,Qty,S,h\n" + "".join(f"{day},A,5,1,1\n" for day in days)
    assert "at most 1,100 periods" in scheduler.text(history).said
    assert len(scheduler.text(history.replace(str(days[2]), str(days[0]))).rows) == MOST_PERIODS


def test_a_list_with_no_item_to_schedule_still_gets_its_workbook(scheduler):
    outcome, book = written(scheduler, "Item,S,h,Jan,Feb\nA,x,1,1,1")
    assert outcome.code == 1 and "Make" not in book


def test_the_default_name(tmp_path):
    (tmp_path / "a.csv").write_text(LIST)
    assert main(["schedule", str(tmp_path / "a.csv")]) == 1 and (tmp_path / "a_schedule.xlsx").exists()


def test_the_report_points_here_where_demand_is_uneven(report):
    rows = report.text("Item,S,h,Jan,Feb,Mar\nEven,1,1,90,100,110\nLumpy,1,1,0,300,0").rows
    assert ["xlfuncs schedule" in row["note"] for row in rows] == [False, True]
