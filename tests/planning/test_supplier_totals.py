"""Each supplier's total on Orders. Every item has a lot of 382 = sqrt(2 * 20 * 3650 / 1), and is due at 100 or less."""

import openpyxl

import xlfuncs
from xlfuncs.cli import main

HEAD = "Item,Supplier,Unit cost,On hand,Annual demand,Order cost,Holding cost,Lead time (days)"
ROWS = ("A,North,4,0", "B,South,2,10", "C,North,1,20", "D,North,4,900", "E,,4,30", "F,East,4,950")


def orders_sheet(folder, *rows):
    (folder / "a.csv").write_text("\n".join([HEAD, *(f"{row},3650,20,1,10" for row in rows)]))
    assert main(["report", str(folder / "a.csv"), "--today", "2027-01-01", "--set", "discount_rate=0"]) == 0
    sheet = openpyxl.load_workbook(folder / "a_plan.xlsx")["Orders"]
    return {title: list(cells) for title, *cells in zip(*sheet.values, strict=True)}


def test_each_suppliers_due_items_are_summed_once(tmp_path):
    sheet = orders_sheet(tmp_path, *ROWS)
    assert sheet["Item"] == list("ABCEDF")
    assert sheet["Supplier's items now"] == [2, 1, None, None, None, None]
    assert sheet["Supplier's total now"] == [382 * 4 + 382, 382 * 2, None, None, None, None]


def test_a_total_that_lacks_a_price_is_blank(tmp_path):
    sheet = orders_sheet(tmp_path, "A,North,4,0", "B,South,2,10", "C,North,,20")
    assert sheet["Supplier's items now"] == [2, 1, None]
    assert sheet["Supplier's total now"] == [None, 382 * 2, None]


def test_the_sheet_has_no_totals_if_no_supplier_has_an_order(tmp_path):
    assert [title for title in orders_sheet(tmp_path, "A,,4,0", "B,North,4,900") if "Supplier's" in title] == []


def test_the_totals_are_the_tables_last_columns(tmp_path):
    orders_sheet(tmp_path, *ROWS)
    orders = xlfuncs.plan(tmp_path / "a.csv", today="2027-01-01").orders
    assert list(orders)[-2:] == ["supplier_items", "supplier_total"]
    assert orders["supplier_total"][:2].tolist() == [1910, 764]
