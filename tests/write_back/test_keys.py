"""Which changed cells an ERP is said to ignore, and the rows that ERPNext lacks.

Business Central's cases follow the table in its codeunit 99000855, "Planning-Get Parameters".
"""

import pytest
from support.write_back import write_back

FIGURES = "Reorder Quantity,Reorder Point,Safety Stock Quantity,Maximum Inventory"
CENTRAL = f"No.,Reordering Policy,Include Inventory,{FIGURES},Annual demand"
SAP = "MATNR,DISMM,DISLS,BSTFE,MINBE,EISBE,MABST,Annual demand"
EVERY_FIGURE = "the lot, reorder point, safety stock and maximum stock"


def with_keys(headers, *keys, figures="0,0,0,0"):
    return "\n".join([headers, *(f"I{number},{each},{figures},8000" for number, each in enumerate(keys))])


@pytest.mark.parametrize(
    ("headers", "keys"),
    [
        *((CENTRAL, keys) for keys in ("Fixed Reorder Qty.,No", "Maximum Qty.,No", "MAXIMUM QTY,", "1,0", "2,0")),
        *((SAP, keys) for keys in ("VB,FX", "V1,FX", "VM,HB", "V2,HB")),
    ],
)
def test_nothing_is_said_where_the_whole_plan_takes_effect(report, headers, keys):
    written = write_back(report, with_keys(headers, keys))
    assert written.rows == [f"I0,{keys},600,853,53,1453,8000"]
    assert [words for words in ("will ignore", "Check that", "does not s") if words in written.said] == []


@pytest.mark.parametrize(
    ("headers", "keys", "ignored"),
    [
        (CENTRAL, "Lot-for-Lot,true", 'the lot, reorder point and maximum stock under "Lot-for-Lot" in B2'),
        (
            CENTRAL,
            "Lot-for-Lot,No",
            'the lot, reorder point and maximum stock under "Lot-for-Lot" in B2; the safety stock under "No" in C2',
        ),
        (CENTRAL, "Order,Yes", f'{EVERY_FIGURE} under "Order" in B2'),
        (CENTRAL, " ,Yes", f"{EVERY_FIGURE} under the blank in B2"),
        (SAP, "PD,FX", 'the reorder point under "PD" in B2'),
        (SAP, "VB,EX", 'the lot and maximum stock under "EX" in C2'),
        (SAP, "ND,FX", f'{EVERY_FIGURE} under "ND" in B2'),
    ],
)
def test_each_cell_is_judged_by_its_rows_keys(report, headers, keys, ignored):
    written = write_back(report, with_keys(headers, keys))
    assert written.rows == [f"I0,{keys},600,853,53,1453,8000"]
    assert f"will ignore {ignored}. " in written.said


def test_only_the_rows_with_the_key_are_counted(report):
    said = write_back(report, with_keys(SAP, "VB,FX", "PD,FX", "V1,HB", "PD,HB")).said
    assert 'SAP will ignore the reorder point under "PD" in B3 and 1 more row. ' in said


def test_a_cell_that_does_not_change_is_not_judged(report):
    written = write_back(report, with_keys(CENTRAL, "Lot-for-Lot,Yes", figures="600,853,20,1453"))
    assert "with 1 cell changed" in written.said
    assert "will ignore" not in written.said


def test_maximum_qty_needs_its_maximum_to_carry_the_lot(report):
    headers = "No.,Reordering Policy,Reorder Quantity,Reorder Point,Annual demand"
    said = write_back(report, with_keys(headers, "Maximum Qty.", figures="0,0")).said
    assert 'will ignore the lot under "Maximum Qty." in B2. ' in said
    assert "orders up to the maximum stock, which the copy does not set. Export that column too." in said


def test_a_maximum_that_is_left_alone_does_not_carry_the_lot(report):
    said = write_back(report, with_keys(CENTRAL, "Maximum Qty.,No", figures="0,0,0,ask")).said
    assert 'will ignore the lot under "Maximum Qty." in B2. ' in said


def test_a_key_that_the_file_lacks_is_to_be_checked(report):
    said = write_back(report, "Item,Reordering Policy,Safety Stock Quantity,Demand\nA,Lot-for-Lot,20,8000").said
    assert "only with Include Inventory on. The file does not show" in said
    assert "will ignore" not in said


def test_a_companys_own_key_is_not_said_to_be_ignored(report):
    said = write_back(report, with_keys(SAP, "VB,ZF")).said
    assert 'Check that SAP uses the lot and maximum stock under "ZF" in C2.' in said
    assert "will ignore" not in said


CHILD = ("Request for", "Material Request Type", "Re-order Level", "Re-order Qty")


@pytest.mark.parametrize(
    "headers",
    [
        "warehouse,material_request_type,warehouse_reorder_level,warehouse_reorder_qty",
        ",".join(f"{header} (Reorder level based on Warehouse)" for header in CHILD),
    ],
)
@pytest.mark.parametrize("no_row", [",,,", ",Purchase,0.0,0.0"])
def test_erpnext_gets_no_half_of_a_reorder_row(report, headers, no_row):
    rows = ["A,8000,20,Stores,Purchase,700,500", f"B,8000,20,{no_row}", "C,8000,20,Stores,Purchase,,"]
    written = write_back(report, "\n".join([f"Item Code,Demand,Safety Stock,{headers}", *rows]))
    figures = [row.replace(".0", "") for row in written.rows]
    assert figures[0] == "A,8000,53,Stores,Purchase,853,600"
    assert written.rows[1] == f"B,8000,53,{no_row}"
    assert figures[2] == "C,8000,53,Stores,Purchase,853,600"
    assert "the lot and reorder point of B, since it has no reorder row in ERPNext" in written.said


def test_with_no_warehouse_column_blank_figures_show_that_there_is_no_reorder_row(report):
    before = "item_code,Demand,warehouse_reorder_level,warehouse_reorder_qty\nA,8000,0,0\nB,8000,,\n"
    assert write_back(report, before).rows == ["A,8000,853,600", "B,8000,,"]
