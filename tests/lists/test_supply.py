"""Only the stock and the orders that are real count. Every item here uses 10 a day, and is due at 350 or below."""

import statistics

import pytest
from support.cases import assert_as_expected, cases_in

import xlfuncs

FLAGS = ["--set", "setup_cost=50", "--set", "holding_cost=2", "--today", "2027-01-01"]
MASTER = "Item,Annual demand,Lead time (days),On hand,Safety stock\nA,3650,30,100,50\nB,3650,30,100,50\n"
NO_STOCK = "Item,Annual demand,Lead time (days),Safety stock\nA,3650,30,50\nB,3650,30,50\n"
LOT = 427
WARNINGS = ("column_may_matter", "bring_forward", "successors_in_a_loop", "unknown_successor")


def orders(report, *files, flags=()):
    """By item, its row of the table of orders."""
    outcome = report.files(files, *FLAGS, *flags, "--table", "orders")
    assert outcome.code == 0, outcome.said
    return {row["item"]: row for row in outcome.rows}


def column(rows, name):
    return {item: float(row[name] or 0) for item, row in rows.items()}


def by_item(outcome, name):
    return dict(zip(outcome.items, outcome.column(name), strict=True))


def kinds(report, *files, flags=()):
    outcome = report.files(files, *FLAGS, *flags, "--table", "messages")
    return {row["kind"]: row["message"] for row in outcome.rows if row["kind"] in WARNINGS}


@pytest.mark.parametrize("case", cases_in("supply"))
def test_each_case_holds_with_no_question_and_no_warning(report, case):
    outcome = report.file(*case["files"], *case["flags"])
    assert_as_expected(outcome, case)
    assert outcome.warnings == ""


@pytest.mark.parametrize(
    ("headers", "open_row", "other_row", "left"),
    [
        ("PO,Item,Status,Open quantity,Due date", "P1,A,Released,500,2027-01-08", "P2,B,Received,500,2027-01-08", 0),
        ("PO,Item,PO status,Qty,ETA", "P1,A,Partially received,500,2027-01-08", "P2,B,Void,500,2027-01-08", 0),
        ("Item,Status,On order", "A,Pending Receipt,500", "B,Fully Billed,500", 0),
        ("Item,Order state,On order", "A,Not delivered,500", "B,Draft,500", 0),
        ("PO no,Item,Ordered,Received,Due date", "P1,A,500,0,2027-01-08", "P2,B,500,480,2027-01-08", 20),
        ("PO,Item,Order quantity,Qty delivered,Due", "P1,A,500,,2027-01-08", "P2,B,500,520,2027-01-08", 0),
        (
            "Document No.,No.,Quantity,Quantity Received,Outstanding Quantity,Expected Receipt Date",
            "1001,A,800,300,500,2027-01-08", "1002,B,500,470,30,2027-01-08", 30,
        ),
        (
            "Order Reference,Product,product_qty,qty_received,date_planned,state",
            "P01,A,500,0,2027-01-08 09:00:00,purchase", "P02,B,500,0,2027-01-08 09:00:00,sent", 0,
        ),
        (
            "Supplier,Item Code,Qty,Received Qty,Required By,Status",
            "Acme,A,500,0,2027-01-08,To Receive and Bill", "Acme,B,500,100,2027-01-08,Closed", 0,
        ),
        (
            "Purchasing Document,Material,Order Quantity,Delivery Date,Deletion indicator",
            "4500001,A,500,08.01.2027,", "4500002,B,500,08.01.2027,X", 0,
        ),
        (
            "Bestellung;Artikel;Bestellmenge;Liefertermin;Status",
            "1;A;500;08.01.2027;offen", "2;B;500;08.01.2027;storniert", 0,
        ),
        ("PO,Item,Quantity,Due date,Cancelled", "P1,A,500,2027-01-08,No", "P2,B,500,2027-01-08,Yes", 0),
        (
            "PO,Item,Quantity,Order date,Due date,Receipt date",
            "P1,A,500,2026-12-09,2027-01-08,", "P2,B,500,2026-11-20,2027-01-08,2026-12-20", 0,
        ),
    ],
)  # fmt: skip
def test_only_what_is_still_to_come_is_on_order(report, headers, open_row, other_row, left):
    rows = orders(report, MASTER, f"{headers}\n{open_row}\n{other_row}\n")
    assert column(rows, "on_order") == {"A": 500, "B": left}
    assert column(rows, "order_now") == {"A": 0, "B": LOT}


def test_orders_on_a_sheet_of_the_masters_workbook_are_read_alike(report):
    master = [line.split(",") for line in MASTER.splitlines()]
    purchases = [["PO", "Item", "Quantity", "Received", "Due date"], ["P1", "A", 500, 0, "2027-01-08"]]
    purchases += [["P2", "B", 500, 500, "2027-01-08"]]
    outcome = report.book({"Purchases": purchases, "Items": master}, *FLAGS)
    assert by_item(outcome, "order_now") == {"A": 0, "B": LOT}


def test_a_ledger_of_sales_with_the_customers_order_number_is_still_demand(report):
    sales = "Customer,PO number,Item,Due date,Quantity\n" + "".join(
        f"North,{month},A,2026-{month:02}-01,100\n" for month in range(1, 13)
    )
    outcome = report.files(["Item,Lead time (days)\nA,30\n", sales], *FLAGS)
    assert by_item(outcome, "demand_rate") == {"A": 1200}


def test_only_chooses_orders_though_the_master_has_a_status_too(report):
    master = "Item,Status,Annual demand,Lead time (days),On hand\nA,Active,3650,30,100\nB,Active,3650,30,100\n"
    purchases = "PO,Item,Status,Open quantity,Due date\n1,A,Z1,500,2027-01-08\n2,B,Z9,500,2027-01-08\n"
    assert column(orders(report, master, purchases, flags=["--only", "Status=Z1"]), "on_order") == {"A": 500, "B": 0}
    assert '"Z1" and "Z9"' in kinds(report, master, purchases)["column_may_matter"]


def test_an_order_that_the_user_asks_for_counts_whatever_its_state(report):
    purchases = "PO,Item,Status,Open quantity,Due date\n1,A,Draft,500,2027-01-08\n2,B,Closed,500,2027-01-08\n"
    assert column(orders(report, MASTER, purchases, flags=["--only", "Status=Draft"]), "on_order") == {"A": 500, "B": 0}


def test_an_order_just_after_the_lead_time_is_brought_forward_only_if_the_stock_lasts(report):
    # 340 last 34 days, to 4 February. A's order is due on day 33, and B's on day 36.
    master = MASTER.replace(",100,", ",340,")
    purchases = "Item,On order,Due date\nA,500,2027-02-03\nB,500,2027-02-06\n"
    rows = orders(report, master, purchases)
    assert column(rows, "order_now") == {"A": 0, "B": LOT}
    assert column(rows, "bring_forward") == {"A": 500, "B": 0}
    assert column(rows, "too_late") == {"A": 0, "B": 500}
    assert rows["A"]["order_by"] == "2027-02-19"  # 340 + 500 - 350 last 49 days
    assert "2027-01-31" in kinds(report, master, purchases)["bring_forward"]


@pytest.mark.parametrize(
    ("headers", "good", "bad"),
    [
        ("Item,Lot no,QC status,On hand", "L1,Released", "L2,QC hold"),
        ("Item,Batch,Status,On hand", "L1,OK", "L2,Blocked"),
        ("Item,Stock type,On hand", "Unrestricted", "Quality inspection"),
        ("Item,Location,On hand", "WH/Stock", "WH/Quarantine"),
        ("Item,Batch,Blocked,On hand", "L1,No", "L2,Yes"),
        ("Item,Condition,On hand", "Good", "Damaged"),
        ("Item,Batch,Best before,On hand", "L1,31/01/2029", "L2,31/12/2026"),
        ("Artikel,Charge,MHD,Lagerbestand", "L1,31.12.9999", "L2,30.11.2026"),
        ("Articulo,Caducidad,Existencias", "2029-01", "2026-11"),
        ("Item,Status,On hand", "Available", "On hold"),
    ],
)
def test_a_batch_that_cannot_be_used_is_not_stock(report, headers, good, bad):
    rows = orders(report, NO_STOCK, f"{headers}\nA,{good},100\nA,{bad},900\nB,{good},1000\n")
    assert column(rows, "position") == {"A": 100, "B": 1000}
    assert column(rows, "unusable") == {"A": 900, "B": 0}


@pytest.mark.parametrize(
    ("headers", "cells"),
    [
        ("On hand,Blocked,Quality inspection", "1000,600,300"),
        ("Unrestricted,Blocked stock,In Quality Insp.", "100,600,300"),
    ],
)
def test_columns_of_blocked_stock_come_off_a_total_but_not_off_the_free_stock(report, headers, cells):
    rows = orders(report, NO_STOCK, f"Item,{headers}\nA,{cells}\nB,1000,0,0\n")
    assert column(rows, "position") == {"A": 100, "B": 1000}


def test_stock_that_will_expire_counts_only_as_far_as_it_is_used_by_then(report):
    # 10 days use 100 of the first batch, and the next 10 days 100 of the second.
    stock = "Item,Expiry date,On hand\nA,2027-01-20,400\nA,2027-01-10,150\nB,2027-01-10,60\nB,2027-03-01,500\n"
    rows = orders(report, NO_STOCK, stock)
    assert column(rows, "position") == {"A": 200, "B": 560}
    assert rows["A"]["runs_out"] == "2027-01-21"


def test_an_item_whose_every_batch_is_left_out_has_no_stock(report):
    stock = "Item,Batch,Stock status,On hand\nA,1,Z,900\nB,2,F,900\n"
    rows = orders(report, NO_STOCK, stock, flags=["--only", "Stock status=F"])
    assert column(rows, "order_now") == {"A": LOT, "B": 0}


def test_a_schedule_starts_from_the_usable_stock_and_makes_no_discontinued_item():
    months = {"2027-01": [100, 100], "2027-02": [100, 100]}
    master = {"Item": ["A", "B"], "Status": ["Active", "Discontinued"], **months}
    stock = {"Item": ["A", "A"], "Stock status": ["Free", "Quarantine"], "On hand": [50, 900]}
    runs = xlfuncs.schedule_list(master, stock, setup_cost=50, holding_cost=2, today="2027-01-01").runs
    assert list(runs["item"]) == ["A"]
    assert list(runs["make"]) == [150]


@pytest.mark.parametrize(
    ("header", "live", "retired"),
    [
        ("Status", "Active", "Obsolete"),
        ("Item status", "", "Blocked"),
        ("Lifecycle", "Current", "Phase-out"),
        ("Material status", "01 - Active", "09 - End of life"),
        ("Blocked", "FALSE", "TRUE"),
        ("Blocked", "0", "1"),
        ("Disabled", "0", "1"),
        ("Active", "Y", "N"),
        ("Is inactive", "No", "Yes"),
        ("LVORM", "", "X"),
        ("Estado", "Activo", "Descatalogado"),
        ("Remarks", "", "discontinued"),
        ("Do not reorder", "", "x"),
        ("End of Life", "2099-12-31", "2026-06-30"),
    ],
)
def test_a_retired_item_keeps_its_lot_and_gets_no_order(report, header, live, retired):
    master = f"Item,Annual demand,Lead time (days),On hand,{header}\nA,3650,30,100,{live}\nB,3650,30,100,{retired}\n"
    outcome = report.text(master, *FLAGS)
    assert by_item(outcome, "order_now") == {"A": LOT, "B": None}
    assert outcome.lots == pytest.approx([427.2, 427.2], abs=0.01)
    assert f'"{header}"' in outcome.said
    assert by_item(report.text(master, *FLAGS, "--column", f"ignore={header}"), "order_now") == {"A": LOT, "B": LOT}


def test_an_item_that_is_blocked_at_one_site_is_still_ordered(report):
    stock = "Item,Plant,Item status,On hand\nA,1,Active,50\nA,2,Discontinued,50\nB,1,Discontinued,9\n"
    assert column(orders(report, NO_STOCK, stock), "order_now") == {"A": LOT}


def test_a_discontinued_item_keeps_its_cells_in_the_copy(report, tmp_path):
    master = "No.,Annual demand,Lead time (days),Safety stock,Status,Reorder Point,Reorder Quantity\n"
    report.text(
        f"{master}A,3650,30,50,Active,200,900\nB,3650,30,50,Discontinued,0,0\n",
        *FLAGS,
        "--write-back",
        tmp_path / "c.csv",
    )
    assert (tmp_path / "c.csv").read_text().splitlines()[1:] == [
        "A,3650,30,50,Active,350,427",
        "B,3650,30,50,Discontinued,0,0",
    ]


@pytest.mark.parametrize(("header", "cells"), [("Superseded by", ("B", "C", "")), ("Replaces", ("", "A", "B"))])
def test_a_chain_of_replaced_items_hands_its_demand_stock_and_orders_to_the_last(report, header, cells):
    master = (
        f"Item,Annual demand,Lead time (days),On hand,Blocked stock,On order,{header}\n"
        f"A,650,30,40,10,0,{cells[0]}\nB,3000,30,20,0,7,{cells[1]}\nC,0,30,100,0,0,{cells[2]}\n"
    )
    rows = orders(report, master)
    assert column(rows, "position") == {"C": 30 + 20 + 7 + 100}
    assert column(rows, "reorder_point") == {"C": 300}


def test_a_successor_that_has_not_sold_yet_is_planned_from_the_old_items_history(report):
    sales = "Month,Item,Quantity\n" + "".join(f"2026-{month:02},A,100\n" for month in range(1, 13))
    outcome = report.files(["Item,Replaced by\nA,b\nB,\n", sales], *FLAGS)
    assert by_item(outcome, "demand_rate") == {"A": 1200, "B": 1200}


@pytest.mark.parametrize(("cells", "kind"), [(("B", "A"), "successors_in_a_loop"), (("Z", ""), "unknown_successor")])
def test_a_successor_that_cannot_be_followed_is_warned_of_and_changes_nothing(report, cells, kind):
    master = (
        f"Item,Annual demand,Lead time (days),On hand,Replaced by\nA,3650,30,9,{cells[0]}\nB,3650,30,9,{cells[1]}\n"
    )
    assert column(orders(report, master), "order_now") == {"A": LOT, "B": LOT}
    assert list(kinds(report, master)) == [kind]


@pytest.mark.parametrize(
    ("header", "cells", "yields"),
    [
        ("Scrap %", ("2", "0.5"), (0.98, 0.995)),
        ("Scrap %", ("0.5", "0"), (0.995, 1)),
        ("Scrap rate", ("0.2", ""), (0.8, 1)),
        ("Waste", ("5%", "10%"), (0.95, 0.9)),
        ("Ausschuss (%)", ("4", "a lot"), (0.96, 1)),
        ("Scrap", ("120", "45"), (1, 1)),
    ],
)
def test_a_loss_is_one_less_the_reuse_rate(report, header, cells, yields):
    outcome = report.text(f"Item,Annual demand,{header}\nA,3650,{cells[0]}\nB,3650,{cells[1]}\n", *FLAGS)
    assert outcome.code == 0
    shares = [lot / raw for lot, raw in zip(outcome.lots, outcome.column("raw_per_lot"), strict=True)]
    assert shares == pytest.approx(yields)


@pytest.mark.parametrize(
    ("headers", "cells"),
    [
        ("Planned Deliv. Time,GR processing time,Safety time", "14,3,5"),
        ("Lead time (weeks),Inspection time (days),Safety lead time", "2,1,1"),
    ],
)
def test_safety_and_handling_times_are_added_to_the_lead_time(report, headers, cells):
    outcome = report.text(f"Item,Annual demand,{headers}\nA,3650,{cells}\n", *FLAGS)
    assert outcome.column("reorder_point") == pytest.approx([220], rel=0.003)


def past_orders(headers, rows):
    """Each row is an item, a supplier, and the days that its deliveries took."""
    lines = [
        f"{item},{supplier},2026-{month:02}-01,2026-{month:02}-{1 + days:02}\n"
        for item, supplier, taken in rows
        for month, days in enumerate(taken, 1)
    ]
    return f"{headers}\n{''.join(lines)}"


@pytest.mark.parametrize("headers", ["Item,Supplier,Order date,Receipt date", "Part,Vendor,PO date,Delivered on"])
def test_past_orders_give_an_items_lead_time_and_deviation_or_else_its_suppliers(report, headers):
    taken = [10, 14, 18, 22]
    master = "Item,Annual demand,Supplier\nA,3650,North\nB,3650,North\nC,3650,South\n"
    deliveries = past_orders(headers, [("A", "North", taken), ("GONE", "South", [5, 5, 5])])
    outcome = report.files([master, deliveries], *FLAGS, "--set", "safety_factor=2")
    point = 10 * 16 + 2 * 10 * statistics.stdev(taken)
    assert by_item(outcome, "reorder_point") == pytest.approx({"A": point, "B": point, "C": 50})


def test_past_orders_need_no_item_if_they_name_the_supplier(report):
    deliveries = past_orders("PO,Supplier,Ordered,Received", [("P1", "North", [12, 12, 12])])
    outcome = report.files(["Item,Annual demand,Supplier\nA,3650,north\n", deliveries], *FLAGS)
    assert outcome.column("reorder_point") == pytest.approx([120])


def test_the_masters_lead_time_is_kept_with_a_warning_only_if_deliveries_take_much_longer(report):
    master = "Item,Annual demand,Lead time (days)\nA,3650,10\nB,3650,10\n"
    deliveries = past_orders(
        "Item,Supplier,Order date,Receipt date", [("A", "N", [20, 22, 21]), ("B", "S", [9, 11, 13])]
    )
    outcome = report.files([master, deliveries], *FLAGS)
    assert outcome.column("reorder_point") == pytest.approx([100, 100])
    assert "Warning: A: Deliveries take 21 days" in outcome.warnings
    assert outcome.warnings.count("Deliveries take") == 1


def with_column(header, cells):
    rows = "".join(f"I{number},3650,30,100,{cell}\n" for number, cell in enumerate(cells))
    return f"Item,Annual demand,Lead time (days),On hand,{header}\n{rows}"


@pytest.mark.parametrize(
    ("header", "cells"),
    [
        ("X-plant matl status", ["", "", "", "Z2", ""]),
        ("Myyntikielto", ["ei", "ei", "ei", "kyllä", "ei"]),
        ("Sales Blocked", ["No", "No", "Yes", "No", "No"]),
        ("Retest", ["2026-10-01", "2027-03-01", "2027-05-01", "2027-06-01", "2028-01-01"]),
        ("Consignment qty", [0, 0, 40, 0, 0]),
        ("Transit days", [3, 4, 5, 9, 2]),
        ("Scrapped", [120, 0, 45, 3, 0]),
    ],
)
def test_an_unused_column_that_could_change_an_order_is_named_until_it_is_ignored(report, header, cells):
    assert f'"{header}"' in kinds(report, with_column(header, cells))["column_may_matter"]
    assert kinds(report, with_column(header, cells), flags=["--column", f"ignore={header}"]) == {}


@pytest.mark.parametrize(
    ("header", "cells"),
    [
        ("Category", ["Tools", "Tools", "Tools", "Paint", "Tools"]),
        ("ABC", ["C", "C", "C", "A", "B"]),
        ("Status", ["Active"] * 5),
        ("Warehouse", ["Main", "Main", "Main", "Main", "Yard"]),
        ("Last count date", ["2026-10-01"] * 5),
        ("Stock value", [10, 20, 30, 40, 50]),
        ("Has Expiry Date", [0, 0, 0, 1, 0]),
        ("Weight", [1, 2, 1, 1, 1]),
        ("Consignment qty", [0] * 5),
    ],
)
def test_an_ordinary_unused_column_is_not_warned_of(report, header, cells):
    assert kinds(report, with_column(header, cells)) == {}


def test_a_safety_stock_before_the_demand_is_not_the_items_name(report):
    assert report.text("No.,Safety Stock Quantity,Annual demand\nA,5,100\nB,7,200\n", *FLAGS).items == ["A", "B"]


def test_erpnexts_ordered_quantity_is_on_order(report):
    stock = "Item Code,Actual Qty,Ordered Qty,Projected Qty\nA,100,500,600\nB,100,0,100\n"
    assert column(orders(report, NO_STOCK, stock), "order_now") == {"A": 0, "B": LOT}
