"""Which columns and rows get which figures, and the traps of each system."""

import re
import textwrap

import pytest
from support.lists import COSTS, as_csv
from support.reference import ROOT
from support.write_back import AFTER, BEFORE, FLAGS, HEADERS, LEAD_TIME, TARGET, write_back


def beside(report, name, content):
    (report.folder / name).write_text(content if isinstance(content, str) else as_csv(content), encoding="utf-8")
    return report.folder / name


def test_it_says_what_changed(report):
    said = write_back(report, BEFORE).said
    assert "copy.csv is a copy of list.csv with 8 cells changed." in said
    assert '"Current lot" (C1); 2 cells changed' in said
    assert said.splitlines()[-1] == f"Wrote {report.folder / 'copy.csv'}"
    again = write_back(report, AFTER)
    assert again.content.decode() == AFTER and "no cell changed" in again.said


def test_without_a_lead_time_only_the_lot_changes(report):
    written = write_back(report, BEFORE, flags=COSTS)
    assert written.rows == ["A,8000,600,700,20,1200", "B,50000,1500,4000,30,5000"]
    assert "the reorder point, safety stock and maximum stock of A and B, since it has no lead time" in written.said


@pytest.mark.parametrize("unused", ["", "0"])
def test_without_a_target_a_reorder_point_never_falls(report, unused):
    before = f"{HEADERS}\nA,8000,500,1000,{unused},0\nB,50000,1000,4000,{unused},0\nC,8000,500,1000,20,0\n"
    written = write_back(report, before, flags=[*COSTS, *LEAD_TIME])
    assert written.rows == [
        f"A,8000,600,1000,{unused},1600",
        f"B,50000,1500,5000,{unused},6500",
        "C,8000,600,820,20,1420",
    ]
    assert "B: The stock levels in the copy allow for only the average demand" in written.said


def test_without_a_target_or_a_reorder_point_a_maximum_never_falls(report):
    written = write_back(report, "Item,Demand,Max stock\nA,8000,2000\nB,50000,0\n", flags=[*COSTS, *LEAD_TIME])
    assert written.rows == ["A,8000,2000", "B,50000,6500"] and "B: The stock levels" in written.said


def test_rows_that_cannot_be_trusted_are_left_and_listed(report):
    rows = ["C,lots,500,700,20,1200", "D,8000,2,700,20,1200", "E,8000,500,700,20,ask Ann", "F,8000,500,700,20,=C7+D7"]
    written = write_back(report, BEFORE + "\n".join(rows))
    assert written.code == 1
    assert written.rows[2:] == [*rows[:2], "E,8000,600,853,53,ask Ann", "F,8000,600,853,53,=C7+D7"]
    for listed in ("Row 4: C: it is not planned", "Row 5: D: its current lot looks misread", 'F6: E: it holds "ask'):
        assert listed in written.said


def test_an_item_that_has_stopped_selling_is_left(report):
    months = [f"{year}-{month:02}" for year in (2022, 2023, 2024, 2025) for month in range(1, 13)]
    history = [["Month", "Item", "Quantity"], *([month, "A", 100] for month in months)]
    history += [[month, "B", 100] for month in months[:24]]
    master = "Item,Reorder point\nA,10\nB,10\n"
    written = write_back(report, master, beside(report, "sales.csv", history), "--today", "2026-01-01")
    assert written.rows == ["A,173", "B,10"] and "stopped selling" in written.said


def test_measured_items_are_rounded_only_where_that_hardly_moves_them(report):
    # Lots of 670.8, 2.12 and, at its least, 700.2.
    before = "Item,Unit,Demand,Min lot,Current lot\nA,kg,10000,,500\nB,t,0.1,,3\nC,kg,10000,700.2,800\n"
    written = write_back(report, before, flags=COSTS)
    assert [row.rpartition(",")[2] for row in written.rows] == ["671", "3", "701"]
    assert "B, since whole units are too coarse" in written.said


def test_a_lot_in_cases_is_written_in_cases(report):
    before = "Item,Demand,Units per case,Current lot (cases)\nA,8000,12,40\nB,50000,7,200\n"
    written = write_back(report, before)
    assert written.rows == ["A,8000,12,50", "B,50000,7,200"] and "not a whole number of its packs" in written.said


@pytest.mark.parametrize(
    "header",
    ["Safety stock (days)", "Reorder point (cases)", "Max stock (pallets)", "Max stock ($)", "Reorder point (000)"],
)
def test_a_column_in_another_unit_is_left_and_said(report, header):
    written = write_back(report, f"Item,Demand,Current lot,{header}\nA,8000,500,7\n")
    assert written.rows == ["A,8000,600,7"] and f'Not written in the copy: "{header}" (D1)' in written.said


def test_a_column_can_be_named_or_ruled_out(report):
    before = "Item,Demand,Current lot,Min,Max\nA,8000,500,7,9\n"
    assert write_back(report, before).rows == ["A,8000,600,7,9"]
    named = write_back(report, before, "--column", "current_reorder_point=Min", "--column", "current_lot=")
    assert named.rows == ["A,8000,500,853,1453"]


def test_a_budget_is_kept(report):
    # A lot of 400 ties up 200 units at 10 on average.
    before = "Item,Demand,Unit cost,Current lot\nA,8000,10,500\n"
    assert write_back(report, before, "--stock-budget", "2004").rows == ["A,8000,10,400"]


def test_the_copy_is_of_the_file_that_holds_the_policy(report):
    master = beside(report, "master.csv", "Item,Current lot\nB,1000\nA,500\n")
    written = write_back(report, "Item,Demand\nA,8000\nB,50000\nC,8000\n", master)
    assert written.rows == ["B,1500", "A,600"]
    assert "a copy of master.csv" in written.said and "no row for C" in written.said


def test_of_two_such_files_one_is_copied_and_the_other_named(report):
    levels = beside(report, "levels.csv", "Item,Reorder point,Safety stock\nA,700,20\n")
    before = "Item,Demand,Current lot\nA,8000,500\n"
    written = write_back(report, before, levels)
    assert written.rows == ["A,853,53"] and '"Current lot" (list.csv!C1), since only one file' in written.said
    assert write_back(report, before, levels, "--column", "current_lot=Current lot").rows == ["A,8000,600"]


BY_PLANT = "Item,Plant,Demand,Current lot\nA,North,8000,500\nA,South,50000,1000\n"


def test_sites_are_written_each_in_its_own_row(report):
    assert write_back(report, BY_PLANT, "--by", "Plant").rows == ["A,North,8000,600", "A,South,50000,1500"]
    written = write_back(report, BY_PLANT, "--only", "Plant=South")
    assert written.rows == ["A,North,8000,500", "A,South,50000,1500"]
    assert "Row 2: A: the row is left out of the plan" in written.said


def test_one_row_is_not_given_the_plan_of_one_of_its_sites(report):
    sales = beside(report, "sales.csv", "Item,Plant,Demand\nA,North,8000\nA,South,50000\nB,North,8000\n")
    master = "Item,Current lot\nA,500\nB,500\n"
    written = write_back(report, master, sales, "--by", "Plant")
    assert written.rows == ["A,500", "B,600"] and "this row is for all its sites" in written.said
    assert 'only some of "Plant"' in write_back(report, master, sales, "--only", "Plant=North").said


@pytest.mark.parametrize("column", ["On hand", "Bin"])
def test_an_item_whose_plan_covers_several_rows_is_left(report, column):
    sales = beside(report, "sales.csv", "Item,Demand\nA,8000\nB,50000\n")
    before = f"Item,Store,{column},Reorder point\nA,East,1,70\nA,West,2,70\nB,East,3,70\n"
    written = write_back(report, before, sales)
    assert written.rows == ["A,East,1,70", "A,West,2,70", "B,East,3,5053"] and "covers several rows" in written.said


@pytest.mark.parametrize(
    ("headers", "before", "after", "traps"),
    [
        ("MATNR,DISLS,BSTFE,DISMM,MINBE,EISBE,MABST", "FX,0,VB,0,0,0", "FX,600,VB,853,53,1453", []),
        (
            "Material,Lot size,Fixed lot size,MRP type,Reorder point", "EX,500,PD,0", "EX,600,PD,853",
            ['the lot under "EX" in B2', 'the reorder point under "PD" in D2'],
        ),
        ("Material,Lot size,MRP type,Reorder point", ",VB,0", ",VB,853", ["in SAP it is a key"]),
        ("MATNR,BSTFE", "500", "600", ["FX (DISLS). The file does not show"]),
        ("MATNR,MINBE", "700", "853", ["VB (DISMM). The file does not show"]),
        (
            "No.,Reordering Policy,Lot Size,Reorder Quantity,Reorder Point,Safety Stock Quantity,Maximum Inventory",
            "Lot-for-Lot,250,0,0,0,0", "Lot-for-Lot,250,600,853,53,1453",
            ['"Lot-for-Lot" in B2', "columns are moved"],
        ),
        (
            "Product,id,product_min_qty,product_max_qty", "rule_1,700.0,900.0", "rule_1,853.0,1453.0",
            ["Odoo has no fixed lot"],
        ),
        ("Product,Min Quantity,Max Quantity", "0,0", "853,1453", ["no id, and this file has no such column"]),
        ("item_code,warehouse_reorder_level,warehouse_reorder_qty", "700,500", "853,600", ["ERPNext deletes"]),
        (
            "Item Code,Re-order Level (Reorder level based on Warehouse),"
            "Re-order Qty (Reorder level based on Warehouse)", "700,500", "853,600", ["ERPNext deletes"],
        ),
        (
            "itemId,fixedLotSize,reorderPoint,safetyStockLevel,preferredStockLevel", ",,,", "600,853,53,1453",
            ["NetSuite orders up to"],
        ),
    ],
)  # fmt: skip
def test_each_systems_columns_and_traps(report, headers, before, after, traps):
    written = write_back(report, f"{headers},Annual demand\nA,{before},8000\n")
    assert written.rows == [f"A,{after},8000"]
    assert [trap for trap in traps if trap not in written.said] == []
    assert ("Warning" in written.said) == bool(traps)


def test_an_item_with_a_second_warehouse_on_the_next_line_is_left(report):
    before = "item_code,Demand,warehouse,warehouse_reorder_level\nA,8000,N,70\n,,S,30\nB,50000,N,70\n"
    assert write_back(report, before).rows == ["A,8000,N,70", ",,S,30", "B,50000,N,5053"]


def test_business_centrals_lot_size_is_not_the_current_lot(report):
    outcome = report.text("No.,Demand,Lot Size,Reorder Quantity\nA,8000,250,500\n", *FLAGS)
    assert outcome.column("current_lot") == [500]


def test_the_manuals_example(report):
    page = (ROOT / "docs" / "write-back.md").read_text("utf-8")
    before, after = map(textwrap.dedent, re.findall(r"^    No\.,.*\n(?:    .*\n)+", page, re.MULTILINE))
    written = write_back(report, before, flags=[*COSTS, *TARGET])
    assert written.content.decode() == after and "with 7 cells changed" in written.said


def test_the_lots_of_a_joint_order_come_with_a_warning(report):
    before = "Item,Demand,Supplier,Joint order cost,Current lot\nA,8000,Acme,70,500\nB,8000,Acme,70,500\n"
    written = write_back(report, before, "--together")
    # Both are in every order, so each lot is sqrt(2 * (90 + 70 / 2) * 8000 / 4) = 707.1.
    assert written.rows == ["A,8000,Acme,70,707", "B,8000,Acme,70,707"] and "keep to the plan's timing" in written.said
