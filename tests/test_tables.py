"""Each result table is the same in a CSV, in Python, in REUSE_PLAN and on its sheet."""

import csv
import math
import pickle
from datetime import datetime

import openpyxl
import pandas as pd
import pytest
from support.lists import MONTHS, as_csv
from support.reference import ROOT

import xlfuncs
from xlfuncs import udfs
from xlfuncs.cli import main

EXAMPLE = ROOT / "docs" / "example"
FILES = [EXAMPLE / "master.csv", EXAMPLE / "ledger.csv"]
SETTINGS = str(EXAMPLE / "settings.csv")
# 10 a day. The lot is 300, and the reorder point 105.
STOCK = [
    ["Item", "Annual demand", "S", "h", "Lead time (days)", "Safety stock", "On hand", "Current lot"],
    ["Later", 3650, 90, 7.3, 10, 5, 305, 300],
    ["Now", 3650, 90, 7.3, 10, 5, 40, 900],
]


def as_text(cell):
    return cell if isinstance(cell, str) else "" if math.isnan(cell) else pytest.approx(cell)


def read_back(path, table):
    rows = list(csv.DictReader(path.read_text("utf-8-sig").splitlines()))
    assert rows
    is_text = {name: column.dtype == object for name, column in table.items()}
    return {
        name: [row[name] if is_text[name] or not row[name] else float(row[name]) for row in rows] for name in rows[0]
    }


@pytest.mark.parametrize("name", ["plan", "changes", "orders", "replay"])
def test_a_reports_csv_and_python_agree(tmp_path, name):
    path = tmp_path / "table.csv"
    assert main(["report", *map(str, FILES), "--settings", SETTINGS, "--table", name, "-o", str(path)]) == 0
    plan = xlfuncs.plan(*FILES, settings=SETTINGS)
    table = plan if name == "plan" else getattr(plan, name)
    in_csv = read_back(path, table)
    assert list(in_csv) == list(table)
    assert in_csv == {column: list(map(as_text, cells.tolist())) for column, cells in table.items()}


@pytest.mark.parametrize("name", ["schedule", "runs"])
def test_a_schedules_csv_and_python_agree(tmp_path, name):
    path, files = tmp_path / "table.csv", [*FILES, EXAMPLE / "forecast.csv"]
    assert main(["schedule", *map(str, files), "--settings", SETTINGS, "--table", name, "-o", str(path)]) == 0
    schedule = xlfuncs.schedule_list(*files, settings=SETTINGS)
    table = schedule if name == "schedule" else schedule.runs
    assert read_back(path, table) == {column: list(map(as_text, cells.tolist())) for column, cells in table.items()}


def test_orders_against_figures_worked_by_hand():
    orders = pd.DataFrame(xlfuncs.plan(STOCK, today="2027-01-01").orders)
    assert orders[["item", "order_now", "order_by", "arrives", "runs_out"]].to_numpy().tolist() == [
        ["Now", 300, "2027-01-01", "2027-01-11", "2027-01-05"],
        ["Later", 0, "2027-01-21", "2027-01-31", "2027-01-31"],
    ]


def test_a_formula_gives_a_live_list_of_orders():
    settings = [["today", "2027-01-01"], ["table", "orders"], ["columns", "item, order_now, order_by"]]
    assert udfs.REUSE_PLAN(STOCK, settings) == [
        ["item", "order_now", "order_by"],
        ["Now", 300, "2027-01-01"],
        ["Later", 0, "2027-01-21"],
    ]
    assert [row[0] for row in udfs.REUSE_PLAN(STOCK, [["table", "changes"]])] == ["item", "Now"]


def test_a_formula_gives_the_runs():
    demand = [["Item", "S", "h", "Jan", "Feb", "Mar"], ["Pallet", 75, 12, 100, 20, 400]]
    settings = [["table", "runs"], ["columns", "period, make"]]
    assert udfs.REUSE_PLAN(demand, settings) == [["period", "make"], ["Jan", 120], ["Mar", 400]]


def test_a_table_that_the_list_cannot_give_says_what_it_needs(report):
    rows = [row[:4] for row in STOCK]
    outcome = report.files([rows], "--table", "orders")
    assert outcome.rows == []
    assert "stock on hand" in outcome.warnings
    ((error, reason),) = udfs.REUSE_PLAN(rows, [["table", "orders"]])
    assert error == "#VALUE!"
    assert "stock on hand" in reason
    assert pd.DataFrame(xlfuncs.plan(rows).orders).empty


def test_a_table_goes_beside_the_list_as_a_csv(tmp_path):
    (tmp_path / "stock.csv").write_text(as_csv(STOCK))
    assert main(["report", str(tmp_path / "stock.csv"), "--table", "orders"]) == 0
    assert sorted(path.name for path in tmp_path.iterdir()) == ["stock.csv", "stock_orders.csv"]


@pytest.mark.parametrize(
    ("flags", "fix"), [(["--table", "orders", "-o", "x.xlsx"], "ends in .csv"), (["--table", "runs"], '"changes"')]
)
def test_a_table_that_cannot_be_written_is_refused(report, flags, fix):
    outcome = report.files([STOCK], *flags)
    assert outcome.code == 2
    assert fix in outcome.said


def test_a_settings_sheet_chooses_a_csvs_table_and_leaves_a_workbook_whole(report):
    sheets = {"List": STOCK, "Settings": [["table", "orders"]]}
    assert "order_by" in report.book(sheets).rows[0]
    assert report.book(sheets, "-o", report.folder / "plan.xlsx").code == 0


def test_the_messages_table_has_problems_first_and_keeps_text_as_text(report):
    rows = report.files([[*STOCK, ["=Bad()", "many", 90, 7.3]]], "--table", "messages").rows
    assert (rows[0]["rank"], rows[0]["kind"], rows[0]["item"]) == ("problem", "unusable_cell", "'=Bad()")


def test_python_writes_the_files_that_it_is_asked_for(tmp_path):
    (tmp_path / "stock.csv").write_text(as_csv(STOCK))
    xlfuncs.plan(tmp_path / "stock.csv", output=tmp_path / "plan.xlsx", write_back=tmp_path / "new.csv")
    assert [row[2] for row in openpyxl.load_workbook(tmp_path / "plan.xlsx")["Plan"].values][1:] == pytest.approx(
        [300, 300]
    )
    assert pd.read_csv(tmp_path / "new.csv")["Current lot"].tolist() == [300, 300]
    by_month = pd.DataFrame([["A", *[100] * 12]], columns=["Item", *MONTHS])
    xlfuncs.schedule_list(by_month, setup_cost=75, holding_cost=2, output=tmp_path / "schedule.xlsx")
    assert "Make" in openpyxl.load_workbook(tmp_path / "schedule.xlsx")


def test_python_writes_nothing_that_only_a_settings_sheet_names(report):
    report.book({"List": STOCK, "Settings": [["output", "plan.xlsx"]]})
    xlfuncs.plan(report.folder / "list.xlsx")
    assert [path.name for path in report.folder.iterdir()] == ["list.xlsx"]


def test_python_refuses_what_it_cannot_write(tmp_path):
    export, sales = tmp_path / "stock.csv", tmp_path / "sales.csv"
    export.write_text(as_csv(STOCK))
    sales.write_text("Item,Annual demand\nLater,3650\nNow,3650")
    without_demand = [[row[0], *row[2:]] for row in STOCK]
    for tables, keywords, cause in (
        ([STOCK], {"write_back": tmp_path / "new.csv"}, "by its path"),
        ([without_demand, sales], {"write_back": tmp_path / "new.csv"}, "by its path"),
        ([export], {"output": export}, "it is the input"),
        ([export], {"output": tmp_path / "plan.pdf"}, ".xlsx or .csv"),
        ([export], {"output": tmp_path / "missing" / "plan.xlsx"}, "plan.xlsx"),
    ):
        with pytest.raises(xlfuncs.InputError, match=cause):
            xlfuncs.plan(*tables, **keywords)
    assert sorted(tmp_path.iterdir()) == [sales, export]


def test_a_result_can_be_pickled():
    assert pickle.loads(pickle.dumps(xlfuncs.plan(STOCK))).orders["item"].tolist() == ["Now", "Later"]


@pytest.fixture(scope="module")
def book(tmp_path_factory):
    path = tmp_path_factory.mktemp("example") / "plan.xlsx"
    xlfuncs.plan(*FILES, settings=SETTINGS, output=path)
    return openpyxl.load_workbook(path)


def column(sheet, title, header_row=1):
    titles, *rows = sheet.iter_rows(min_row=header_row, values_only=True)
    return {row[0]: row[titles.index(title)] for row in rows if row[0] != "C-300"}


def test_an_item_has_one_whole_reorder_point_on_every_sheet(book):
    plan = xlfuncs.plan(*FILES, settings=SETTINGS)
    expected = {item: math.ceil(point) for item, point in zip(plan["item"], plan["reorder_point"], strict=True)}
    del expected["C-300"]
    assert column(book["Plan"], "Reorder point (units)") == expected
    assert column(book["Orders"], "Reorder point (units)") == expected
    assert column(book["Changes"], "Reorder point planned", header_row=4) == expected


def test_the_orders_sheet_has_the_tables_dates(book):
    orders = xlfuncs.plan(*FILES, settings=SETTINGS).orders
    expected = dict(zip(orders["item"], map(datetime.fromisoformat, orders["order_by"]), strict=True))
    assert column(book["Orders"], "Order by") == expected


def test_the_summary_is_one_page_with_the_chart_before_what_to_check(book):
    sheet = book["Summary"]
    row_of = {cell.value: cell.row for cell in sheet["A"]}
    (chart,) = sheet._charts
    assert (sheet.page_setup.fitToHeight, len(sheet.row_breaks)) == (1, 0)
    assert row_of["The plan beside today's policy"] < chart.anchor._from.row < row_of["What to check"]
    assert sheet.cell(row_of["What to check"] + 1, 1).value.startswith("C-300: It has stopped selling")
    assert len([cell for row in sheet.iter_rows() for cell in row if (cell.font.size or 0) > 20]) == 4
