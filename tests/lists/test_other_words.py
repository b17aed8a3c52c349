"""States, orders and totals as other systems write them, and lists that only look as if they had some."""

import pytest
from support.lists import COSTS, demands, each_month

from xlfuncs.commands.terminal import in_lines

FLAGS = [*COSTS, "--today", "2027-01-01"]
MASTER = "Item,Annual demand,Lead time (days),On hand\nA,3650,30,100\nB,3650,30,100\n"
NO_STOCK = "Item,Annual demand,Lead time (days)\nA,3650,30\nB,3650,30\n"


def positions(report, *files):
    """By item, its usable stock and open orders. An item that gets no order is not among them."""
    outcome = report.files(files, *FLAGS, "--table", "orders")
    return dict(zip(outcome.items, outcome.column("position"), strict=True))


@pytest.mark.parametrize(
    "orders",
    [
        "PO,Item,Order Qty,Balance Qty,Due date\n1,A,150,50,2027-01-08\n2,B,50,0,2027-01-08\n",
        "PO,Item,Qty,Due date,Status\n1,A,50,2027-01-08,Delivery pending\n2,B,50,2027-01-08,Short closed\n",
        "PO,Item,Qty,Due date,Status\n1,A,50,2027-01-08,Receiving\n2,B,50,2027-01-08,Arrived\n",
        "PO,Item,Qty,Due date,Approval status\n1,A,50,2027-01-08,Complete\n2,B,50,2027-01-08,Rejected\n",
        "PO,Item,Qty,Due date,Payment status\n1,A,50,2027-01-08,Completed\n2,B,50,2027-01-08,Cancelled\n",
        "PO,Item,Qty,Order date,Receipt date\n1,A,50,2026-12-20,1900-01-01\n2,B,50,2026-11-01,2026-12-01\n",
        "PO Number,Supplier,Item,Order date,Quantity,Status\n1,V,A,2026-12-08,50,Open\n2,V,B,2026-11-08,50,Closed\n",
        "Purchase order,Item,Quantity,Deliver remainder,Confirmed delivery date\n"
        "1,A,150,50,2027-01-08\n2,B,50,0,2027-01-08\n",
        "Type,Date,Item,Qty,Rcv'd\nPurchase Order,2026-12-01,A,150,100\nPurchase Order,2026-12-05,B,50,50\n",
        "Bestellnummer,Artikel,Bestellmenge,Gelieferte Menge,Liefertermin\n"
        "1,A,150,100,18.01.2027\n2,B,50,50,18.01.2027\n",
        "Ordine,Fornitore,Articolo,Quantità,Data consegna,Stato\n"
        "1,V,A,50,18/01/2027,Aperto\n2,V,B,50,18/01/2027,Consegnato\n",
        "Pedido,Fornecedor,Produto,Quantidade,Previsão de entrega,Situação\n"
        "1,V,A,50,18/01/2027,Em aberto\n2,V,B,50,18/01/2027,Atendido\n",
        "Nº pedido,Proveedor,Artículo,Cantidad,Fecha de entrega,Estado\n"
        "1,V,A,50,18/01/2027,Pendiente\n2,V,B,50,18/01/2027,Completado\n",
    ],
)
def test_fifty_of_a_are_to_come_and_none_of_b(report, orders):
    assert positions(report, MASTER, orders) == {"A": 150, "B": 100}


@pytest.mark.parametrize(("header", "figures"), [("Quantity Cancelled", (10, 0)), ("Toimitettu", (0, 50))])
def test_a_further_quantity_on_an_order_is_named(report, header, figures):
    orders = f"PO,Item,Qty,Due date,{header}\n1,A,50,2027-01-08,{figures[0]}\n2,B,50,2027-01-08,{figures[1]}\n"
    assert header in report.files([MASTER, orders], *FLAGS).warnings


@pytest.mark.parametrize(
    "stock",
    [
        "Item,Lot,Quantity,Expiry date\nA,1,100,2028-01-01\nA,2,50,2026-01-01\nB,3,100,2028-01-01\n",
        "Item,Batch,On hand,QC status\nA,1,100,QC passed\nA,2,50,QC failed\nB,3,100,Quality approved\n",
        "Item,Batch,On hand,Status\nA,1,100,Inspected\nA,2,50,On hold\nB,3,100,Not expired\n",
        "Item,Warehouse,On hand\nA,Quality Foods DC,100\nA,Quality Control,50\nB,QC Montreal,100\n",
        "Item,Bin,On hand\nA,QA-01,100\nA,QC hold,50\nB,QC-02,100\n",
        "Item,Batch,On hand,Expiry date\nA,1,100,1900-01-01\nA,2,50,2026-01-01\nB,3,100,1970-01-01\n",
    ],
)
def test_a_hundred_of_each_can_be_used(report, stock):
    assert positions(report, NO_STOCK, stock) == {"A": 100, "B": 100}


@pytest.mark.parametrize(
    ("header", "cells"),
    [
        ("Status", ("Active", "Not discontinued")),
        ("Status", ("Low stock", "No reorder needed")),
        ("Sales status", ("Active", "Blocked")),
        ("Supplier status", ("Active", "Inactive")),
        ("Quality check", ("No", "Yes")),
        ("End of life", ("2030-01-01", "1900-01-01")),
    ],
)
def test_what_only_looks_like_a_stop_changes_nothing(report, header, cells):
    master = (
        f"Item,Annual demand,Lead time (days),On hand,{header}\nA,3650,30,100,{cells[0]}\nB,3650,30,100,{cells[1]}\n"
    )
    assert positions(report, master) == {"A": 100, "B": 100}


def test_a_replacement_cost_names_no_successor(report):
    outcome = report.text("Item,Annual demand,Replacement\n1,100,2\n2,200,35.5\n3,300,4.2\n", *COSTS)
    assert demands(outcome) == {"1": 100, "2": 200, "3": 300}


def test_an_item_that_is_the_sum_of_two_others_by_chance_is_planned(report):
    outcome = report.text("Item,Annual demand,Remark\nA,1000,new\nB,2000,new\nC,3000,\n", *COSTS)
    assert demands(outcome) == {"A": 1000, "B": 2000, "C": 3000}


@pytest.mark.parametrize("more", [{}, {"Oils": 77, "G": 77}])
def test_groups_within_a_warehouse_are_no_items(report, more):
    groups = {"Screws": 612, "A": 101, "B": 203, "C": 308, **more, "Paints": 561, "D": 57, "E": 401, "F": 103}
    rows = [["Item", "Annual demand"], ["North", 1173 + more.get("G", 0)], *groups.items()]
    assert demands(report.files([rows], *COSTS)) == {name: units for name, units in groups.items() if len(name) == 1}


def test_left_and_right_hand_parts_are_all_items(report):
    parts = {f"{side}{units}": units for units in (37, 53, 71, 88, 102, 19, 64) for side in "LR"}
    assert demands(report.files([[["Item", "Annual demand"], *parts.items()]], *COSTS)) == parts


def test_two_columns_of_staff_are_no_moves_between_places(report):
    rows = each_month("Item,Entered by,Approved by,Qty", ["A", "U1", "U2", 10], ["A", "U2", "U3", 5])
    assert demands(report.files([rows], *COSTS)) == {"A": 180}


def test_numbered_sales_are_no_headers(report):
    rows = [["nomor", "barang", "banyak"], *([f"SALE-{number:03}", f"B{number}", number] for number in range(1, 8))]
    assert '--column "demand_rate=banyak"' in report.files([rows], *COSTS).said


def test_a_title_that_starts_with_sales_is_no_header(report):
    said = report.text("Sales 01.01.2025 - 30.06.2025\nItem,Qty sold\nA,60\nB,30\n", *COSTS).said
    assert '--column "demand_rate=Qty sold"' in said


def test_no_line_is_broken_inside_a_quoted_header():
    sentence = f'Read: {"x" * 95}; demand from "Qtd. UM registro" (D1).'
    assert in_lines([sentence])[-1] == '  demand from "Qtd. UM registro" (D1).'
