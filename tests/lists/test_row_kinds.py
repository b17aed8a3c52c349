"""Which rows count as demand: kinds of movement, order states, and the rows that the user asks for."""

import datetime

import openpyxl
import pytest
from support.lists import COSTS, MONTHS, demands, each_month

import xlfuncs


@pytest.mark.parametrize(
    ("header", "issue", "receipt"),
    [
        ("Movement type", 261, 101), ("BwA", 601, 311), ("Rodzaj", 261, 101), ("SHKZG", "H", "S"),
        ("Entry Type", "Consumption", "Positive Adjmt."), ("Type", "OUT", "IN"), ("Tipo", "Salida", "Entrada"),
        ("Vorgang", "Warenausgang", "Wareneingang"), ("Laji", "Myynti", "Osto"), ("单据", "出库", "入库"),
        ("voucher_type", "Delivery Note", "Purchase Receipt"),
    ],
)  # fmt: skip
@pytest.mark.parametrize("sign", [1, -1])
def test_known_movements_need_no_flag(report, header, issue, receipt, sign):
    outcome = report.files([each_month(f"Item,{header},Qty", ("A", issue, 10 * sign), ("A", receipt, 7))], *COSTS)
    assert demands(outcome) == {"A": 120}, outcome.said
    assert f'Counted 12 of 24 rows, leaving out 12 where "{header}" (C1) is "{receipt}"' in outcome.said


@pytest.mark.parametrize(("header", "issue", "undo"), [("BWART", 261, 262), ("Type", "Sale", "Return")])
@pytest.mark.parametrize("signs", [(1, 1), (1, -1), (-1, 1)])
def test_a_reversal_is_taken_off_whatever_its_sign(report, header, issue, undo, signs):
    rows = each_month(f"Item,{header},Qty", ("A", issue, 10 * signs[0]), ("A", undo, 3 * signs[1]))
    assert demands(report.files([rows], *COSTS)) == {"A": 84}


@pytest.mark.parametrize(
    ("header", "real", "unreal"),
    [("Status", "Shipped", "Cancelled"), ("state", "sale", "sent"), ("docstatus", 1, 2), ("is_cancelled", 0, 1),
     ("Statut", "Livré", "Brouillon"), ("Stan", "Wysłane", "Anulowane")],
)  # fmt: skip
def test_orders_that_were_not_confirmed_are_left_out(report, header, real, unreal):
    rows = each_month(f"Item,{header},Qty", ("A", real, 10), ("A", unreal, 7))
    assert demands(report.files([rows], *COSTS)) == {"A": 120}
    assert demands(report.files([rows], *COSTS, "--only", f"{header}={unreal}")) == {"A": 84}


@pytest.mark.parametrize(
    ("header", "one", "other"),
    [("Channel", "Web", "Shop"), ("Payment type", "Cash", "Transfer"), ("Department", "Sales", "Purchase"),
     ("Beer", "Draft", "Bottle"), ("Store", 101, 201), ("Transaction type", "Online", "In-store"),
     ("Region", "E", "S"), ("Sales type", "Inbound call", "Outbound call")],
)  # fmt: skip
def test_any_other_split_is_summed_and_named(report, header, one, other):
    outcome = report.files([each_month(f"Item,{header},Qty", ("A", one, 10), ("A", other, 7))], *COSTS)
    assert demands(outcome) == {"A": 204}
    # Under a header that is not known, the values could be people's names.
    values = "2 values" if header == "Beer" else f'"{one}" and "{other}"'
    assert f'summed over "{header}" ({values})' in outcome.said


@pytest.mark.parametrize(
    ("header", "rows"),
    [
        ("Suunta", [("A", "Ulos", -10), ("A", "Sisään", 3)]),
        ("Movement type", [("A", "Ulos", 10), ("A", 101, 3)]),
        ("Suunta", [(item, *row) for item in "AB" for row in (("Ulos", 4), ("Ulos", 6), ("Sisään", 11))]),
    ],
    ids=["by sign", "an unknown movement", "in matches out"],
)
def test_kinds_in_an_unknown_language_are_a_question(report, header, rows):
    table = [each_month(f"Item,{header},Qty", *rows)]
    outcome = report.files(table, *COSTS)
    assert outcome.code == 2 and outcome.said.rstrip().endswith((f"{header}=VALUE", f'{header}=VALUE"')), outcome.said
    assert demands(report.files(table, *COSTS, "--only", f"{header}=ulos"))["A"] == 120


@pytest.mark.parametrize("order", [1, -1])
def test_a_running_balance_shows_receipts(report, order):
    rows, stock = [], 100
    for month in MONTHS:
        for kind, change in (("X", 40), ("Y", -10)):
            stock += change
            rows.append([month, "A", kind, abs(change), stock])
    table = [[["Month", "Item", "Yön", "Qty", "Bakiye"], *rows[::order]]]
    assert '"Bakiye" (E1) goes up by some rows' in report.files(table, *COSTS).said
    assert demands(report.files(table, *COSTS, "--only", "Yön=Y")) == {"A": 120}


def test_receipts_with_no_column_to_tell_them(report):
    table = [[*each_month("Item,Qty", ("A", -10)), ["2025-03", "A", 100]]]
    assert "seems to mix receipts with issues" in report.files(table, *COSTS).said
    assert demands(report.files(table, *COSTS, "--only", "Qty=<0")) == {"A": 120}
    assert demands(report.files(table, *COSTS, "--only", "Qty=<0", "--only", "Qty=>0")) == {"A": 20}


def test_a_few_small_returns_under_an_unknown_word_are_netted(report):
    outcome = report.files([[*each_month("Item,Laji,Qty", ("A", "X", 10)), ["2025-03", "A", "Y", -4]]], *COSTS)
    assert demands(outcome) == {"A": 116} and '1 value under "Laji"' in outcome.said


def test_a_budget_beside_actuals_is_a_question_but_a_forecast_after_them_is_not(report):
    both = each_month("Item,Version,Qty", ("A", "Actual", 10), ("A", "Budget", 12))
    assert "--only Version=VALUE" in report.files([both], *COSTS).said
    assert demands(report.files([both], *COSTS, "--except", "Version=Budget")) == {"A": 120}
    assert demands(report.files([[both[0], *both[1:13:2], *both[14::2]]], *COSTS)) == {"A": 132}


@pytest.mark.parametrize("other", [lambda units, price: price, lambda units, price: units * price])
def test_a_row_of_prices_or_money_in_an_unknown_language(report, other):
    rows = [["Item", "Mittari", *MONTHS]]
    for item, price in (("A", 2.35), ("B", 7.1)):
        rows += [[item, "Kpl", *range(1, 13)], [None, "Eur", *(round(other(n, price), 2) for n in range(1, 13))]]
    assert "what each row measures" in report.book(rows, *COSTS).said
    assert demands(report.book(rows, *COSTS, "--only", "Mittari=Kpl")) == {"A": 78, "B": 78}


def test_the_span_is_the_whole_files_whichever_rows_are_kept(report):
    rows = [*each_month("Item,Site,Qty", ("A", "North", 10)), *([month, "A", "South", 5] for month in MONTHS[:3])]
    assert demands(report.files([rows], *COSTS, "--only", "Site=South")) == {"A": 15}


def test_an_item_that_was_only_received_is_named(report):
    ledger = each_month("Item,BWART,Qty", ("A", 261, 10), ("B", 101, 7))
    outcome = report.files([ledger], *COSTS)
    assert demands(outcome) == {"A": 120} and '"B"' in outcome.warnings
    joined = report.files([[["Item", "Unit cost"], ["A", 9], ["B", 9]], ledger], *COSTS)
    assert "None of its rows in 2.csv counts" in joined.rows[1]["status"]


def test_an_item_that_is_asked_out_of_one_table_does_not_come_back_from_another(report):
    tables = [[["Item", "Class"], ["A", "X"], ["B", "Y"]], each_month("Item,Qty", ("A", 10), ("B", 7))]
    outcome = report.files(tables, *COSTS, "--only", "Class=X")
    assert (outcome.code, demands(outcome)) == (0, {"A": 120})


@pytest.mark.parametrize(
    ("flags", "words"),
    [
        (["--only", "Site=West"], 'No row has "West" under "Site" (C1), which holds "North"'),
        (["--only", "Plant=1"], 'No header is "Plant"'),
        (["--only", "North"], "HEADER=VALUE"),
        (["--except", "Site=North"], "No row of the list counts"),
        (["--since", "soon"], "is not a date"),
        (["--since", "03/04/2025"], "more than one way"),
        (["--since", "2026-01"], "Nothing is left"),
    ],
)
def test_a_selection_that_cannot_be_met(report, flags, words):
    outcome = report.files([each_month("Item,Site,Qty", ("A", "North", 10))], *COSTS, *flags)
    assert outcome.code == 2 and words in outcome.said, outcome.said


@pytest.mark.parametrize(
    ("flags", "expected"),
    [
        (["--since", "2025-07"], 114),
        (["--until", "2025-03-01"], 24),
        (["--since", "2025-02-28", "--until", "2025-04"], 36),
    ],
)
def test_since_and_until_keep_each_period_that_has_a_day_within_them(report, flags, expected):
    history = [["Month", "Item", "Qty"], *([month, "A", n] for n, month in enumerate(MONTHS, 1))]
    for rows in (history, [["Item", *MONTHS], ["A", *range(1, 13)]]):
        assert demands(report.files([rows], *COSTS, *flags)) == {"A": expected}


def test_by_site_with_a_master_and_stock(report):
    sales = each_month("Item,Site,Qty", ("A", "North", 10), ("A", "South", 40))
    stock = [["Item", "Site", "On hand", "Lead time (days)"], ["A", "south", 48, 0], ["A", "North", 60, 0]]
    outcome = report.files([[["Item", "Unit cost"], ["A", 9]], sales, stock], *COSTS, "--by", "Site")
    assert demands(outcome) == {"A / North": 120, "A / South": 480}
    assert outcome.column("order_in_days") == pytest.approx([182.5, 36.5])
    shared = report.files([[["Item", "On hand"], ["A", 9]], sales], *COSTS, "--by", "Site")
    assert shared.code == 2 and "cannot be shared among its sites" in shared.said


def filtered(report, rows, shown):
    book = openpyxl.Workbook()
    for number, row in enumerate(rows, 1):
        book.active.append(row)
        book.active.row_dimensions[number].hidden = number > 1 and shown not in row
    book.active.auto_filter.ref = book.active.dimensions
    book.active.auto_filter.add_filter_column(rows[1].index(shown), [shown])
    book.save(report.folder / "list.xlsx")
    return report.folder / "list.xlsx"


def test_a_filter_that_splits_an_items_rows_is_a_question(report):
    path = filtered(report, each_month("Item,Site,Qty", ("A", "North", 10), ("A", "South", 7)), "North")
    assert "A filter hides 12 rows" in (outcome := report.file(path, *COSTS)).said and outcome.code == 2
    assert demands(report.file(path, *COSTS, "--hidden-rows", "skip")) == {"A": 120}
    assert demands(report.file(path, *COSTS, "--hidden-rows", "keep")) == {"A": 204}


def test_a_filter_that_hides_whole_items_is_a_note(report):
    outcome = report.file(filtered(report, [["Item", "Annual demand"], ["A", 120], ["B", 84]], "A"), *COSTS)
    assert demands(outcome) == {"A": 120, "B": 84} and "A filter hides 1 row" in outcome.said


def test_a_settings_sheet_and_python_say_the_same(report):
    rows = each_month("Item,Site,Qty", ("A", "North", 10), ("A", "South", 7), ("A", "East", 1))
    said = [["only", "Site=North"], ["only site", "East"], ["until", (datetime.date(2025, 6, 30), "d/m/yy")]]
    outcome = report.book({"Sales": rows, "Settings": said}, *COSTS)
    assert demands(outcome) == {"A": 132} and "6 months" in outcome.said
    for settings in ({"only": {"Site": ["North", "East"]}}, {"except_": "Site=South"}):
        plan = xlfuncs.plan(rows, setup_cost=90, holding_cost=4, **settings)
        assert plan["lot"].tolist() == outcome.lots and "Counted 24 of 36 rows" in plan.reading[2]


@pytest.mark.parametrize(
    ("header", "values"),
    [("Tipo", "SE"), ("Dr/Cr", ("Cr", "Dr")), ("TransactionType", "SW"), ("Scenario", ("ACT", "BUD"))],
)
def test_abbreviations_that_may_be_kinds_are_a_question(report, header, values):
    table = [each_month(f"Item,{header},Qty", ("A", values[0], 10), ("A", values[1], 7))]
    assert report.files(table, *COSTS).code == 2
    assert demands(report.files(table, *COSTS, "--only", f"{header}={values[0]}")) == {"A": 120}


@pytest.mark.parametrize("headers", ["Qty In,Qty Out", "in_qty,out_qty", "Entrada,Salida", "Inwards,Outwards"])
def test_a_column_for_each_direction(report, headers):
    assert demands(report.files([each_month(f"Item,{headers}", ("A", 7, 10))], *COSTS)) == {"A": 120}


def test_a_value_that_no_row_has_is_pointed_out(report):
    outcome = report.files([each_month("Item,Site,Qty", ("A", "North", 10))], *COSTS, "--except", "Site=Nort")
    assert 'No row has "Nort"' in outcome.warnings


@pytest.mark.parametrize(
    ("header", "values"), [("Status", ("Released", "Draft")), ("Type", ("Purchase", "Production"))]
)
def test_an_items_own_status_or_type_is_no_kind_of_row(report, header, values):
    rows = each_month(f"Item,{header},Qty", ("A", values[0], 10), ("B", values[1], 7))
    assert demands(report.files([rows], *COSTS)) == {"A": 120, "B": 84}
