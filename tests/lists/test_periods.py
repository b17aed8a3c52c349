"""Demand by period. Every list here has a set-up cost of 90 and a holding cost of 4."""

import datetime
import math

import pytest
from support.lists import eoq

from xlfuncs import udfs

COSTS = ["--set", "setup_cost=90", "--set", "holding_cost=4"]


def demands(outcome):
    """Read back through the lot."""
    return [lot and round(lot * lot * 4 / 180, 6) for lot in outcome.lots]


@pytest.mark.parametrize(
    ("periods", "a_year"),
    [
        ("Jan|Feb|Mar", 12), ("November|December|January", 12), ("Mar|Feb|Jan", 12), ("janv.|févr.|mars", 12),
        ("Okt|Nov|Dez", 12), ("set|out|nov", 12), ("gen|feb|mar", 12), ("Nov-24|Dec-24|Jan-25", 12),
        ("24-Nov|24-Dec|25-Jan", 12), ("Jan 2025|Feb 2025|Mar 2025", 12), ("2024-11|2024-12|2025-01", 12),
        ("2011-10|2011-11|2011-12", 12), ("01/2025|02/2025|03/2025", 12), ("202501|202502|202503", 12),
        ("2025M01|2025M02|2025M03", 12), ("M1|M2|M3", 12), ("Month 1|Month 2|Month 3", 12),
        ("Demand Jan|Demand Feb|Demand Mar", 12), ("Jan_Sales|Feb_Sales|Mar_Sales", 12),
        ("Jan (units)|Feb (units)|Mar (units)", 12), ("demand_2025_01|demand_2025_02|demand_2025_03", 12),
        ("Actual Jan|Actual Feb|Forecast Mar", 12), ("Demand 2025-01|Demand 2025-02|Demand 2025-03", 12),
        ("2025-01-01|2025-02-01|2025-03-01", 12), ("2025-01-31|2025-02-28|2025-03-31", 12),
        ("01/01/2025|01/02/2025|"
        "01/03/2025", 12), ("1/1/2025|2/1/2025|3/1/2025", 12), ("01.01.25|01.02.25|01.03.25", 12),
        ("W1|W2|W3", 52), ("Week 51|Week 52|Week 1", 52), ("KW 7|KW 8|KW 9", 52), ("2026-W52|2026-W53|2027-W01", 52),
        ("2025-01-06|2025-01-13|2025-01-20", 52), ("Jan 06|Jan 13|Jan 20", 52), ("23-Dec|30-Dec|6-Jan", 52),
        ("w/c 06/01/2025|w/c 13/01/2025|w/c 20/01/2025", 52), ("Week 2025-01-06|Week 2025-01-13|Week 2025-01-20", 52),
        ("Q1|Q2|Q3", 4), ("Q4 2024|Q1 2025|Q2 2025", 4), ("2025-Q1|2025-Q2|2025-Q3", 4), ("Q1 Demand|Q2 "
        "Demand|Q3 Demand", 4),
        ("2025-01-01|2025-04-01|2025-07-01", 4), ("2025-03-01|2025-03-02|2025-03-03", 365),
    ],
)  # fmt: skip
def test_columns_of_periods(report, periods, a_year):
    outcome = report.text(f"Item|{periods}\nA|100|200|600\nB||-|30", *COSTS)
    assert demands(outcome) == [300 * a_year, 10 * a_year], outcome.said
    assert " units in 3 " in outcome.said
    assert "span is short" in outcome.warnings


@pytest.mark.parametrize(
    ("text", "flags", "expected"),
    [
        ("Item,Jan,Feb,Apr\nA,1,2,5", [], 24),
        ("Item,Jan,Feb,Mar,Q1,Apr,May,Jun,Q2,Total\nA,1,2,3,6,4,5,6,15,21", [], 42),
        ("Item,Jan,Feb,Annual demand\nA,1,2,500", [], 500),
        ("Item,Jan,Feb,Total demand\nA,100,200,300", [], 1800),
        ("Item,Jan,Feb,Average demand\nA,100,200,150", [], 1800),
        ("Item,Jan,Feb,Mar\nA,1,2,3\nTotal,1,2,3", [], 24),
        ("Item,Jan ($),Feb ($),Jan,Feb\nA,70,90,1,2", [], 18),
        (
            "Item,Actual Jan,Actual Feb,Forecast Jan,Forecast Feb\nA,1,2,3,4",
            ["--column", "demand_rate=Forecast Jan"],
            42,
        ),
        ("Item,1,2,3\nA,1,2,3", ["--per", "demand_rate=week"], 104),
        ("Item,P1,P2\nA,1,2", ["--per", "demand_rate=months"], 18),
        ("Item,Day 1,Day 2\nA,1,2", ["--days-per-year", "250"], 375),
        ("Month,A\nJan,1\nFeb,2\nMar,3", [], 24),
        ("Month,Demand\nJan,1\nFeb,2\nMar,3", [], 24),
        ("Item,2024,2025\nA,100,200", ["--column", "demand_rate=2025"], 200),
    ],
)
def test_other_shapes(report, text, flags, expected):
    outcome = report.text(text, *COSTS, *flags)
    assert demands(outcome) == [expected], outcome.said


def test_two_years_of_months_with_no_year_named(report):
    months = "Jan,Feb,Mar,Apr,May,Jun,Jul,Aug,Sep,Oct,Nov,Dec"
    outcome = report.text(f"Item,{months},{months}\nA{',1' * 12}{',3' * 12}", *COSTS)
    assert demands(outcome) == [24] and "24 months" in outcome.said and "short" not in outcome.warnings


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("Item,2023,2024,2025\nA,1,2,3", '--column "demand_rate=2025"'),
        ("Item,Demand 2024,Demand 2025\nA,1,2", '--column "demand_rate=Demand 2025"'),
        ("Item,P1,P2\nA,1,2", "--per demand_rate=PERIOD"),
        ("Item,Actual Jan,Actual Feb,Forecast Jan,Forecast Feb\nA,1,2,3,4", "each start a series"),
        ("Date,Item,Qty\n03/04/2025,A,1\n05/04/2025,A,2", "--dates ORDER"),
        ("Date,Item,Qty\n" + "".join(f"2025-01-{day},A,{(-1) ** day}\n" for day in range(10, 20)), "receipts"),
        ("Period,Item,Demand\nx 1 y 2 z 3,A,1\nx 1 y 2 z 4,A,1", "not a date"),
    ],
)
def test_what_is_left_to_the_user(report, text, words):
    outcome = report.text(text, *COSTS)
    assert outcome.code == 2 and words in outcome.said, outcome.said


@pytest.mark.parametrize(
    ("header", "first", "last", "years"),
    [
        ("Month", "2025-01", "2025-06", 0.5), ("Month", "Nov", "Feb", 1 / 3), ("Month", "1", "6", 0.5),
        ("Period", "202411", "202502", 1 / 3), ("Month", "2025-01-15", "2025-03-02", 0.25),
        ("Date", "2025-01-01", "2025-06-01", 0.5), ("Week", "2025-W01", "2025-W13", 0.25), ("Week", "1", "26", 0.5),
        ("Week", "202501", "202513", 0.25), ("Week starting", "2025-01-06", "2025-03-31", 0.25),
        ("Quarter", "Q3 2024", "Q2 2026", 2), ("Year", "2023", "2025", 3), ("Mês", "jan/25", "dez/25", 1),
        ("Date", "2025-03-03", "2025-05-14", 0.2), ("Posting Date", "03.03.2025", "14.05.2025", 0.2),
        ("Order date", "3/3/2025 9:15 AM", "5/14/2025 4:00 PM", 0.2), ("Date", "03/03/25", "14/05/25", 0.2),
        ("BUDAT", "20250303", "20250514", 0.2), ("date_order", "2025-03-03T10:00:00Z", "2025-05-14 23:59:59", 0.2),
        ("Invoice date", "3 Mar 2025", "May 14 2025", 0.2), ("Päivä", "2025-03-03", "2025-05-14", 0.2),
    ],
)  # fmt: skip
def test_a_history_is_summed_by_item_over_the_files_span(report, header, first, last, years):
    rows = [
        (last, "A", "North", 10),
        (first, "A", "South", 20),
        (first, "A", "North", 30),
        (first, "B", "North", 12),
        (first, "b ", "East", 0),
    ]
    text = f"{header},SKU,Branch,Demand\n" + "\n".join(",".join(map(str, row)) for row in rows)
    outcome = report.text(text, *COSTS)
    assert (outcome.items, demands(outcome)) == (["A", "B"], [60 / years, 12 / years]), outcome.said


@pytest.mark.parametrize(
    ("text", "flags", "expected"),
    [
        ("Year,Month,Item,Qty\n2024,12,A,1\n2025,2,A,2", [], 12),
        ("Date,Item,Sales,Quantity\n2025-01-01,A,99.5,1\n2025-03-01,A,80,2", [], 12),
        ("Month,Item,Monthly demand\n2025-01,A,1\n2025-03,A,2", [], 12),
        ("Month,Item,Order quantity\n2025-01,A,1\n2025-03,A,2", [], 12),
        ("Month,Item,Qty\n2025-01,A,5\n2025-02,A,-2\n2025-03,A,0\nTotal,,3", [], 12),
        ("Month,MATNR,MENGE\n2025-01,A,1-\n2025-03,A,2-", [], 12),
        ("Date,Item,Qty\n03/03/2025,A,1\n05/03/2025,A,2", ["--dates", "dmy"], 365),
        (
            "Kk,Item,Kpl\n1,A,1\n3,A,2",
            ["--column", "date=Kk", "--column", "demand_rate=Kpl", "--per", "demand_rate=month"],
            12,
        ),
    ],
)
def test_other_histories(report, text, flags, expected):
    outcome = report.text(text, *COSTS, *flags)
    assert demands(outcome) == [expected], outcome.said


@pytest.mark.parametrize("headers", ["Last updated,Item,Demand", "Date,Item,Annual demand"])
def test_a_dated_list_with_a_repeated_name_is_no_history(report, headers):
    outcome = report.text(f"{headers}\n2025-01-01,A,100\n2025-02-01,A,200", *COSTS)
    assert demands(outcome) == [100, 200] and "count it twice" in outcome.warnings


def test_what_spoils_one_item_of_a_history(report):
    rows = "2025-01,A,1,4|2025-02,A,1,5|2025-01,B,x,4|soon,C,1,4|2025-02,D,0,4|2025-02,,1,4|2025-01,E,1,|2025-02,E,1,4"
    outcome = report.text("Month,Item,Demand,Holding cost\n" + rows.replace("|", "\n"), *COSTS[:2])
    assert demands(outcome) == [None] * 5 + [12]
    causes = ["differs between this item's rows: 4 in D2 and 5", '"x"', '"soon"', "comes to 0", "no item code"]
    assert all(cause in row["status"] for cause, row in zip(causes, outcome.rows, strict=False)), outcome.said


def test_one_name_typed_in_several_ways_is_one_item(report):
    names = ["Vérin", "Ve\u0301rin", "VÉRIN.", "Ｖérin "]
    assert demands(report.text("Month,Item,Qty\n" + "".join(f"2025-01,{name},1\n" for name in names), *COSTS)) == [48]


def test_a_stray_date_is_pointed_out(report):
    outcome = report.text("Month,Item,Qty\n2015-01,A,1\n2025-02,A,1\n2025-03,A,1", *COSTS)
    assert "between Jan 2015 and Feb 2025" in outcome.warnings


def test_date_cells_in_a_workbook_and_their_numbers_in_a_range(report):
    days = [(datetime.date(2025, month, 1), "mmm-yy") for month in (1, 2, 3)]
    for rows in ([["Item", *days], ["A", 1, 2, 3]], [["Date", "Item", "Qty"], [days[0], "A", 2], [days[2], "A", 4]]):
        assert demands(report.book(rows, *COSTS)) == [24]
    settings = [["setup_cost", 90], ["holding_cost", 4]]
    for table in (
        [["Item", 45658, 45689, 45717], ["A", 1, 2, 3]],
        [["Date", "Item", "Qty"], [45658, "A", 2], [45717, "A", 4]],
    ):
        assert udfs.REUSE_PLAN(table, settings)[1][2] == pytest.approx(math.sqrt(2 * 90 * 24 / 4))


@pytest.mark.parametrize(
    "dates", [("2025-01-03",) * 5, ("2025-01-03", "2025-02-07", "", "", "03/04/25"), ("2025",) * 5]
)
def test_a_dated_list_with_a_stray_duplicate_is_no_history(report, dates):
    demands = (1200, 900, 4500, 70, 90)
    rows = [[name, date, demand, 50, 2] for name, date, demand in zip("ABCDA", dates, demands, strict=True)]
    outcome = report.files([[["Item", "Date", "Demand", "S", "h"], *rows]])
    assert outcome.lots == pytest.approx([eoq(50, demand, 2) for demand in demands])
    assert "more than once" in outcome.warnings


@pytest.mark.parametrize(("header", "cell"), [("Supplier", "Acme"), ("Pack size", ""), ("Lead time (days)", "TBD")])
def test_a_year_heads_its_column_and_is_not_the_value_of_the_header_before_it(report, header, cell):
    rows = [["Item", "Demand", header, 2024, "S", "h"], ["A", 1200, cell, 900, 50, 2], ["B", 300, cell, 400, 50, 2]]
    outcome = report.files([rows])
    assert outcome.lots == pytest.approx([eoq(50, 1200, 2), eoq(50, 300, 2)])
    assert "outside the table" not in outcome.warnings
