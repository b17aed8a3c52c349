"""No layout is a dead end: readings are compared, the user can point, and control totals show what was read."""

import shlex
import struct
from datetime import date, timedelta

import openpyxl
import pytest
import xlrd
from support.cases import assert_as_expected, cases_in
from support.lists import COSTS, as_csv, demands
from support.reference import DATA

from xlfuncs.cli import main
from xlfuncs.lists.files import open_sheets

TWELVE = list(range(1, 13))


@pytest.mark.parametrize("case", cases_in("layouts"))
def test_each_case_holds(report, case):
    first = outcome = report.file(*case["files"], *case["flags"])
    if first.code == 2 and "if_asked" in case:
        outcome = report.file(*case["files"], *case["flags"], *case["if_asked"])
    if outcome.code == 2:
        assert case.get("may_ask"), outcome.said
    else:
        assert_as_expected(outcome, case)
    assert case.get("says", "") in first.said
    assert case.get("never_says", "\0") not in first.said


@pytest.mark.parametrize("case", cases_in("layouts"))
def test_a_ready_command_gives_the_right_plan(report, case):
    said = report.file(*case["files"], *case["flags"]).said
    if "To answer, run this:" in said:
        assert_as_expected(report.file(*shlex.split(said.splitlines()[-1])[2:]), case)


def test_a_question_shows_what_each_reading_gives(report):
    rows = [["Date", "Item", "Qty"], *([f"03/0{day}/2025", "CUP", 10] for day in range(3, 8))]
    said = report.files([rows], *COSTS).said
    assert "With --dates dmy: 1 item and 50 units in 5 months, Mar 2025 to Jul 2025. Most a year: CUP 120." in said
    assert "With --dates mdy: 1 item and 50 units in 5 days, 2025-03-03 to 2025-03-07. Most a year: CUP 3,650." in said


def test_the_first_of_each_month_is_read_as_months_without_a_question(report):
    rows = [["Date", "Item", "Qty"], *([f"01/{month:02}/2025", "CUP", 10] for month in TWELVE)]
    assert demands(report.files([rows], *COSTS)) == {"CUP": 120}


def days(count, first=date(2025, 6, 1)):
    return [first + timedelta(day) for day in range(count)]


def test_two_columns_of_dates_that_agree_get_no_question(report):
    rows = [["Delivery date", "Ship date", "Item", "Qty"], *([day, day - timedelta(3), "A", 2] for day in days(73))]
    assert demands(report.files([rows], *COSTS)) == {"A": 730}


def test_a_few_far_dates_get_a_question_that_either_answer_settles(report):
    rows = [["Date", "Item", "Qty"], [date(2025, 3, 1), "A", 2], *([day, "A", 2] for day in days(30))]
    assert "With --since 2025-06-01: 1 item and 60 units in 30 days" in report.files([rows], *COSTS).said
    assert demands(report.files([rows], *COSTS, "--since", "2025-06-01")) == {"A": 730}
    assert demands(report.files([rows], *COSTS, "--since", "2025-03-01")) == {"A": round(62 * 365 / 122, 6)}


UNKNOWN = [
    ["Kode", *(f"Jual {letter}" for letter in "abcdefghijkl"), "Catatan"],
    ["A", *TWELVE, "x"],
    ["B", *[5] * 12, "y"],
]


@pytest.mark.parametrize("columns", ["B:M", "b:m", "Jual a:Jual l"])
@pytest.mark.parametrize(
    ("flags", "span", "times"),
    [
        (["--per", "demand_rate=month"], "12 months, Period 1 to Period 12", 1),
        (["--first-period", "2025-07"], "12 months, Jul 2025 to Jun 2026", 1),
        (["--first-period", "2025-W02"], "12 weeks, 2025-01-06 to 2025-03-24", 52 / 12),
        (["--first-period", "Q3 2023"], "12 quarters, Q3 2023 to Q2 2026", 1 / 3),
        (["--first-period", "2025-01-30", "--per", "demand_rate=day"], "12 days, 2025-01-30 to 2025-02-10", 365 / 12),
    ],
)
def test_periods_can_be_pointed_at(report, columns, flags, span, times):
    outcome = report.files([UNKNOWN], *COSTS, "--periods", columns, *flags)
    assert demands(outcome) == pytest.approx({"A": 78 * times, "B": 60 * times})
    assert span in outcome.said


def test_periods_from_right_to_left_are_oldest_first(scheduler):
    outcome = scheduler.files([UNKNOWN], *COSTS, "--periods", "M:B", "--first-period", "2027-01")
    assert outcome.column("demand")[:12] == TWELVE[::-1]


def test_periods_can_be_in_a_joined_file(report):
    flags = ["--periods", "2.csv!B:M", "--first-period", "2025-01"]
    assert demands(report.files(["Item,Unit cost\nA,1\nB,2\n", UNKNOWN], *COSTS, *flags)) == {"A": 78, "B": 60}


@pytest.mark.parametrize("columns", ["B", "B:N", "B:ZZ", ":"])
def test_periods_that_cannot_be_are_asked_about(report, columns):
    outcome = report.files([UNKNOWN], *COSTS, "--periods", columns, "--per", "demand_rate=month")
    assert outcome.code == 2
    assert "--periods FIRST:LAST" in outcome.said


def test_months_with_no_year_can_be_dated(report):
    rows = [["Item", "Mar", "Feb", "Jan"], ["A", 1, 2, 3]]
    assert "Jan 2024 to Mar 2024" in report.files([rows], *COSTS, "--first-period", "2024-01").said


@pytest.mark.parametrize("flags", [["--periods", "Terjual"], ["--column", "demand_rate=Terjual"]])
def test_a_header_under_each_month_names_the_whole_series(report, flags):
    rows = [
        ["", "Januari 2025", "", "Februari 2025", "", "Maret 2025", ""],
        ["Item", *["Terjual", "Nilai"] * 3],
        ["A", 1, 100, 2, 200, 3, 300],
    ]
    assert demands(report.files([rows], *COSTS, *flags)) == {"A": 24}


@pytest.mark.parametrize(
    "months",
    [
        "Styczeń 2025|Luty 2025|Marzec 2025",
        "led-25|úno-25|bře-25",
        "Ocak 2025|Şubat 2025|Mart 2025",
        "янв. 2025|февр. 2025|март 2025",
        "2025年1月|2025年2月|2025年3月",
        "2025년 1월|2025년 2월|2025년 3월",
        "tammikuu 2025|helmikuu 2025|maaliskuu 2025",
    ],
)
def test_months_are_known_in_other_languages(report, months):
    outcome = report.files([[["Item", *months.split("|")], ["A", 1, 2, 3]]], *COSTS)
    assert "3 months, Jan 2025 to Mar 2025" in outcome.said


@pytest.mark.parametrize("form", ["W{}", "{}"])
@pytest.mark.parametrize("labels", [{13: "2026"}, {5: "2025", 13: "2026"}, {6: "2025", 17: "2026"}])
def test_a_year_over_weeks_may_be_missing_or_stand_over_some_of_them(report, form, labels):
    weeks = [*range(40, 53), *range(1, 9)]
    rows = [["", *(labels.get(index, "") for index in range(21))], ["Item", *map(form.format, weeks)], ["A", *[2] * 21]]
    assert "21 weeks, W40 2025 to W8 2026" in report.files([rows], *COSTS).said


def test_the_quantities_are_offered_best_first_and_money_never(report):
    rows = [["Date", "Item", "Order id", "Gewicht", "Cnt", "Line amount", "Each", "Gross"]]
    rows += [[day, "A", 900 + n, 1.5 + n, 2 + n % 3, 7, 2.5, 2.5 * (2 + n % 3)] for n, day in enumerate(days(9))]
    said = report.files([rows], *COSTS).said
    assert 'It may be "Cnt" (E1), with 2, 3, 4; "Gewicht" (D1)' in said
    assert not [header for header in ("Order id", "Line amount", "Gross") if header in said]


def test_rows_of_money_get_no_ready_command_to_count_them(report):
    said = report.files([[["Date", "Item", "Amount"], *([day, "A", 9.5] for day in days(9))]], *COSTS).said
    assert "--count-rows" not in said.splitlines()[-1]


@pytest.mark.parametrize(
    ("title", "times"),
    [
        ("January through March 2025", 4),
        ("Sales from 01/01/2024 to 31/12/2024", 1),
        ("November - February 2026", 3),
        ('"March 1-25, 2025"', 365 / 25),
        ("2025-03-01 - 2025-03-05", 73),
        ("Период: 01.07.2025 - 31.12.2025", 2),
        ("Prices valid 2025-03-01 to 2025-03-05", 1),
        ("Stock list March 2025", 1),
    ],
)
def test_a_title_gives_the_time_that_the_sales_cover(report, title, times):
    outcome = report.text(f"{title},\n,\nItem,Sales\nA,100\nB,10\n", *COSTS)
    assert demands(outcome) == pytest.approx({"A": 100 * times, "B": 10 * times})


PARTS = {"A": 11, "B": 23, "C": 37, "D": 41, "E": 52, "F": 68}


@pytest.mark.parametrize(
    "rows",
    [
        [
            ["Kaikki", 232],
            ["Itä", 71],
            ["A", 11],
            ["B", 23],
            ["C", 37],
            ["Länsi", 161],
            ["D", 41],
            ["E", 52],
            ["F", 68],
        ],
        [["A", 11], ["B", 23], ["C", 37], ["Itä", 71], ["D", 41], ["E", 52], ["F", 68], ["Länsi", 161]],
        [["A", 11], ["B", 23], ["C", 37], ["D", 41], ["E", 52], ["F", 68], ["Kaikki", 232]],
    ],
)
@pytest.mark.parametrize("has_units", [True, False])
def test_rows_that_sum_others_are_no_items(report, rows, has_units):
    rows = [[name, units, "pc" if name in PARTS or not has_units else ""] for name, units in rows]
    outcome = report.files([[["Item", "Annual demand", "Unit"], *rows]], *COSTS)
    assert demands(outcome) == PARTS


def test_round_figures_that_happen_to_add_up_are_items(report):
    figures = [600, 100, 200, 300, 900, 400, 300, 200]
    rows = [["Item", "Annual demand"], *([f"I{number}", units] for number, units in enumerate(figures))]
    assert list(demands(report.files([rows], *COSTS)).values()) == figures


def test_sites_with_their_own_costs_are_still_planned_row_by_row(report):
    outcome = report.text("Item,Plant,Annual demand,Setup cost\nA,1,100,90\nA,2,400,90\n", "--set", "holding_cost=4")
    assert outcome.items == ["A", "A"]


def test_a_second_history_is_not_added_to_a_named_one_unasked(report):
    named, other = ([["Date", "Item", header], *([day, "A", 1] for day in days(73))] for header in ("Cnt", "Volume"))
    flags = [*COSTS, "--column", "demand_rate=Cnt"]
    assert report.files([named, other], *flags).code == 2
    assert demands(report.files([named, other], *flags, "--column", "demand_rate=Volume")) == {"A": 730}
    assert demands(report.files([named, other], *flags, "--column", "ignore=Volume")) == {"A": 365}


@pytest.mark.parametrize("second", ["In thousands\nItem,On hand\nA,1\n", "A,1\nB,2\n", "Item,On hand\n"])
def test_a_fault_in_a_joined_file_names_that_file(report, second):
    said = report.files(["Item,Annual demand\nA,1\n", second], *COSTS).said
    assert "2.csv" in said
    assert "1.csv" not in said


def test_an_xls_that_miscounts_its_links_between_sheets_is_read(tmp_path):
    sound = DATA / "lists" / "filtered.xls"
    content = bytearray(sound.read_bytes())
    # The record EXTERNSHEET: its kind, its length, and its count of entries of six bytes each.
    found = (content.find(struct.pack("<HHH", 0x17, 2 + 6 * count, count)) for count in range(1, 9))
    struct.pack_into("<H", content, max(found) + 4, 99)
    (tmp_path / "old.xls").write_bytes(content)
    with pytest.raises(xlrd.XLRDError, match="EXTERNSHEET"):
        xlrd.open_workbook(tmp_path / "old.xls")
    old, expected = (open_sheets(path, None, lambda _: 0) for path in (tmp_path / "old.xls", sound))
    assert [sheet.head for sheet in old] == [sheet.head for sheet in expected]
    assert len(old[0].head) == 7


def test_the_workbook_charts_the_units_that_were_read(tmp_path):
    rows = [["Item", "2025-01", "2025-02", "2025-03"], ["A", 1, 2, 3], ["B", 10, 0, 30]]
    (tmp_path / "list.csv").write_text(as_csv(rows))
    assert main(["report", str(tmp_path / "list.csv"), *COSTS]) == 0
    sheet = openpyxl.load_workbook(tmp_path / "list_plan.xlsx")["Totals"]
    assert [row[:2] for row in sheet.values][-3:] == [("Jan 2025", 11), ("Feb 2025", 2), ("Mar 2025", 33)]
    assert len(sheet._charts) == 1
