"""Reading the stock policy, the open orders, and which periods are a forecast."""

import re
from datetime import date, timedelta

import numpy as np
import pytest
from support.lists import COSTS, MONTHS, as_csv, demands, each_month
from support.reference import DATA

from xlfuncs.cli import main
from xlfuncs.commands import report as report_command
from xlfuncs.lists.briefing import Briefing
from xlfuncs.planning.outlook import Outlook

TODAY = ("--today", "2027-01-01")
MASTER = "Item,Annual demand,Lead time (days),On hand\nA,3650,10,30\nB,3650,10,30\nC,3650,10,30"


@pytest.fixture
def read(report, monkeypatch):
    """Runs the report on some CSV files, and gives the list as it was read."""

    def run(*files, flags=TODAY):
        seen, plan_of = [], report_command.plan_of
        with monkeypatch.context() as patch:
            patch.setattr(report_command, "plan_of", lambda items: seen.append(items) or plan_of(items))
            outcome = report.files(files, *COSTS, *flags)
        assert seen, outcome.said
        return seen[0]

    return run


def warnings_of(items):
    return " ".join(Briefing.of(items).warning_texts)


HEADERS = {
    "safety_stock": "EISBE|Safety Stock Quantity|Sicherheitsbestand|Stock de sécurité|Stock de seguridad|"
    "Estoque de segurança|Scorta di sicurezza|Safety stock (units)",
    "current_reorder_point": "MINBE|Reorder Point|Reorder level|warehouse_reorder_level|product_min_qty|Min stock|ROP|"
    "Meldebestand|Point de commande|Punto de pedido|Ponto de pedido|Punto di riordino|Minimum stock level",
    "reserved": "reserved_qty|Allocated|Committed|Qty. on Sales Order|Réservé|Reserviert|Reservado|Impegnato",
    "safety_factor": "Z score|z|Safety factor (k)|Sicherheitsfaktor",
    "min_order_value": "Minimum order value|Min order ($)|Mindestbestellwert|Montant minimum de commande",
}


@pytest.mark.parametrize(("field", "header"), [(name, each) for name in HEADERS for each in HEADERS[name].split("|")])
def test_headers(read, field, header):
    assert read(f"Item,Annual demand,{header}\nA,3650,7").values[field].tolist() == [7]


def test_odoos_minimum_is_its_reorder_point(read):
    values = read("Item,Annual demand,Min Quantity,Max Quantity\nA,3650,700,900").values
    assert (values["current_reorder_point"].tolist(), values["min_lot"].tolist()) == ([700], [0])


def test_a_review_period_has_a_unit(read):
    assert read(MASTER, flags=("--set", "review_period=2 weeks")).values["review_period"][0] == pytest.approx(2 / 52)
    items = read("Item,Annual demand,Lead time (days),Review period\nA,3650,10,7")
    assert items.values["review_period"][0] == 0 and "has no unit" in warnings_of(items)


def test_a_bad_cell_is_only_a_note(report):
    headers = "Safety stock,Reserved,Z score,Reorder point,Review period (days),MOV,On order,Due date"
    rows = [
        f"{name},3650,10,5,{','.join([cell] * 6)},9,{cell}"
        for name, cell in zip("ABC", ("1", "-4", "#REF!"), strict=True)
    ]
    text = "\n".join([f"Item,Annual demand,Lead time (days),On hand,{headers}", *rows])
    outcome = report.text(text, *COSTS, *TODAY)
    assert demands(outcome) == dict.fromkeys("ABC", 3650) and re.search(
        r'"Reserved" \(.1\) is -4', outcome.rows[1]["note"]
    )


@pytest.mark.parametrize("header", ["Safety stock (pallets)", "Safety stock (days)"])
def test_a_safety_stock_in_another_unit_is_named_and_not_used(read, header):
    items = read(f"Item,Annual demand,Lead time (days),{header}\nA,3650,10,7")
    assert not items.given["safety_stock"].any() and header in warnings_of(items)


def test_sites_add_up(read):
    stock = "Item,Site,On hand,Reserved,Safety stock,Reorder point\nA,N,50,5,10,20\nA,S,-20,5,10,30"
    values = read(stock, "Item,Annual demand\nA,3650").values
    names = ("on_hand", "reserved", "safety_stock", "current_reorder_point")
    assert [values[name].tolist() for name in names] == [[30], [10], [20], [50]]


@pytest.mark.parametrize("header", ["On order", "Open quantity"])
def test_each_open_order_keeps_its_date(read, header):
    rows = "1,A,40,20/03/2027\n2,B,7,\n3,A,50,05/01/2027\n4,A,0,06/01/2027"
    items = read(MASTER, f"PO,Item,{header},Due date\n{rows}")
    due = [date(2027, 1, 5).toordinal(), date(2027, 3, 20).toordinal(), np.nan]
    np.testing.assert_array_equal(items.open_orders, [[0, 0, 1], [50, 40, 7], due])
    assert items.values["on_order"].tolist() == [90, 7, 0] and "Not in" not in warnings_of(items)


def test_stock_that_is_repeated_beside_each_order_is_one_stock(read):
    orders = "Item,On hand,On order,ETA\nA,30,40,2027-01-05\nA,30,50,2027-03-05"
    values = read("Item,Annual demand\nA,3650", orders).values
    assert (values["on_hand"].tolist(), values["on_order"].tolist()) == ([30], [90])


def test_a_due_date_that_reads_two_ways_is_the_later_one(read):
    orders = "Item,On order,ETA\nA,40,05/01/2027"
    items = read(MASTER, orders)
    assert items.open_orders.due[0] == date(2027, 5, 1).toordinal() and "--dates" in warnings_of(items)
    assert read(MASTER, orders, flags=(*TODAY, "--dates", "dmy")).open_orders.due[0] == date(2027, 1, 5).toordinal()


def test_quantities_with_due_dates_are_no_forecast_and_can_be_named_as_orders(read):
    orders = "Item,Qty,Due date\nA,40,2027-01-05\nA,50,2027-03-20"
    items = read(MASTER, orders)
    assert items.forecast is None and '--column "on_order=2.csv!B"' in warnings_of(items)
    named = read(MASTER, orders, flags=(*TODAY, "--column", "on_order=2.csv!B"))
    assert named.open_orders.quantities.tolist() == [40, 50] and named.given["due_date"][0]


def test_a_due_date_dates_a_history_only_if_nothing_else_does(report):
    both = [["Due date", "Date", "Item", "Qty"], *(["2026-06-30", f"{month}-01", "A", 10] for month in MONTHS)]
    alone = [["Due date", "Item", "Qty"], *([f"{month}-01", "A", 10] for month in MONTHS)]
    assert [demands(report.text(as_csv(rows), *COSTS)) for rows in (both, alone)] == [{"A": 120}] * 2


def test_a_sheet_of_safety_stocks_adds_no_item(report):
    sheets = {"Sales": each_month("Item,Qty", ["A", 365]), "Policy": [["Item", "Safety stock"], ["A", 50], ["Z", 9]]}
    outcome = report.book(sheets, *COSTS, "--set", "lead_time=10 days", *TODAY)
    assert outcome.items == ["A"] and outcome.column("reorder_point") == pytest.approx([170])


def across(headers, cells=None):
    return [["Item", *headers], ["A", *(cells or [10] * len(headers))]]


def days_from(first, count, items="A"):
    return [[first + timedelta(day), item, 5] for day in range(count) for item in items]


LEDGER = ["Date", "Item", "Qty"]
NAMES = ["Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec"]


@pytest.mark.parametrize(
    ("rows", "today", "past", "future"),
    [
        (across(MONTHS), "2027-01-01", 12, 0),
        (across(MONTHS), "2025-12-01", 12, 0),
        (across(MONTHS), "2025-10-15", 9, 3),
        (across(MONTHS), "2024-12-20", 0, 12),
        (across(MONTHS, [10] * 6 + [""] * 6), "2025-06-15", 6, 0),
        (across(NAMES), "2025-06-15", 12, 0),
        (across([f"Forecast {name}" for name in NAMES]), "2025-06-15", 0, 12),
        ([LEDGER, *days_from(date(2025, 1, 1), 100)], "2025-04-07", 100, 0),
        ([LEDGER, *days_from(date(2025, 1, 1), 100)], "2025-03-02", 60, 40),
        ([LEDGER, *days_from(date(2025, 1, 1), 60, "ABC"), *days_from(date(2025, 3, 20), 3)], "2025-03-02", 60, 0),
    ],
)
def test_history_and_forecast(read, rows, today, past, future):
    items = read(rows, flags=("--today", today))
    assert [len(each.labels) if each else 0 for each in (items.history, items.forecast)] == [past, future]
    assert items.values["demand_rate"][0] == read(rows).values["demand_rate"][0]


def test_the_forecasts_demand_from_today(read):
    def within(days, rows, today):
        return Outlook.of(read(rows, flags=("--today", today))).by_day.forecast_within(np.array([days]))[0]

    year = across(MONTHS, [310, 560, *[278] * 10])
    assert within(20, year, "2025-01-22") == pytest.approx(10 * 10 + 10 * 20)
    # The steady rate is ten a day too.
    assert within(43, year, "2024-12-22") == pytest.approx(100 + 310 + 40)
    assert np.isnan(within(5, year, "2024-12-22"))
    season = across([f"Forecast {name}" for name in NAMES], [620, *[0] * 10, 31])
    assert within(20, season, "2030-12-22") == pytest.approx(10 * 1 + 10 * 20)


def test_today_must_be_a_date(report):
    outcome = report.text(MASTER, *COSTS, "--today", "soon")
    assert outcome.code == 2 and 'today is "soon", which is not a date' in outcome.said


@pytest.mark.parametrize("due", [date(2027, 2, 3), 46421])
def test_a_workbook_may_give_today_and_due_dates_as_dates(report, due):
    rows = [
        ["Item", "Annual demand", "Lead time (days)", "On hand", "On order", "Due date"],
        ["A", 3650, 10, 30, 900, due],
    ]
    for today, order_now in ((date(2027, 1, 23), 405), (date(2027, 1, 24), 0)):
        outcome = report.book({"Items": rows, "Settings": [["today", today]]}, *COSTS)
        assert outcome.column("order_now") == [order_now], outcome.said


def test_saved_settings_give_the_same_orders(report):
    path, saved = DATA / "lists" / "orders" / "orders.csv", report.folder / "saved.xlsx"
    assert main(["inspect", str(path), *TODAY, "-o", str(saved)]) == 0
    report.capture.readouterr()
    assert report.file(path, "--settings", saved).rows == report.file(path, *TODAY).rows


def test_a_fixed_order_quantity_is_the_current_lot(report):
    assert report.text("Item,Annual demand,Fixed Order Qty\nA,8000,500", *COSTS).column("current_lot") == [500]


def test_abbreviated_headers_of_a_policy(report):
    headers = "Item,Annual demand,P,Line,Mfg Lead Time (days),Std Lot Size,Reorder Pt,Safety Stk,Changeover Hrs"
    outcome = report.text(f"{headers}\nA,3650,36500,L,10,500,130,20,2", *COSTS, "--hours-per-year", "2000")
    assert (outcome.column("current_lot"), outcome.column("reorder_point")) == ([500], [pytest.approx(120)])
    # The 9 planned runs take 18 of the 2,000 hours to set up, on top of a tenth for running.
    assert "current_reorder_point from" in outcome.said and "Line loads, with set-ups: L 11%" in outcome.said
