"""The Changes sheet. Expected figures are the textbook's: cost = S D / Q + h Q / 2, least at the EOQ."""

import csv
import math
from statistics import NormalDist

import numpy as np
import openpyxl
import pytest
from support.lists import as_csv
from support.workbooks import faults

from xlfuncs.cli import main
from xlfuncs.planning.abc_classes import abc_classes

# With these, an item's EOQ is 10 times the root of its demand.
COSTS = ["--set", "setup_cost=100", "--set", "holding_cost=2", "--set", "raw_holding_cost=0"]


def textbook_cost(demand, lot):
    return 100 * demand / lot + lot


@pytest.fixture
def book_of(tmp_path):
    def run(rows, *flags):
        (tmp_path / "list.csv").write_text(as_csv(rows))
        assert main(["report", str(tmp_path / "list.csv"), "-o", str(tmp_path / "plan.xlsx"), *COSTS, *flags]) < 2
        assert faults(tmp_path / "plan.xlsx") == []
        return openpyxl.load_workbook(tmp_path / "plan.xlsx")

    return run


def changes_in(book):
    titles, *rows = book["Changes"].iter_rows(min_row=4, values_only=True)
    return {row[0]: dict(zip(titles, row, strict=True)) for row in rows if row[0]}


def texts_in(sheet):
    return [cell for row in sheet.iter_rows(values_only=True) for cell in row if isinstance(cell, str)]


LIST = [
    ["Item", "Description", "Annual demand", "Unit cost", "Current lot"],
    ["near", "Within 1%", 10_000, 5, 1140],
    ["small", "=1+1", 10_000, 1, 500],
    ["large", "Far too large", 40_000, 10, 10_000],
    ["new", "", 900, 1, ""],
    ["edge", "Just over 1%", 10_000, 1, 1160],
]


def test_the_largest_gain_comes_first_and_near_best_lots_are_counted(book_of):
    book = book_of(LIST)
    assert book.sheetnames[:3] == ["Summary", "Changes", "Plan"]
    changes = changes_in(book)
    assert list(changes) == ["large", "small", "edge", "new"]
    assert changes["large"] == {
        "Item": "large",
        "Description": "Far too large",
        "ABC": "A",
        "Yearly demand": 40_000,
        "Lot now": 10_000,
        "Lot planned": 2000,
        "Saving a year": pytest.approx(textbook_cost(40_000, 10_000) - textbook_cost(40_000, 2000)),
        "Cash freed": pytest.approx(10 * (10_000 - 2000) / 2),
        "Reason": "Lot too large",
    }
    assert changes["small"]["Cash freed"] == pytest.approx(-250)
    assert [changes[name]["Reason"] for name in ("small", "new")] == ["Lot too small", "No current lot"]
    assert book["Changes"]["B6"].data_type == "s"
    # 6,400 of 6,400 + 500 + 22 + 17.
    assert book["Changes"]["A1"].value == "4 items should change. The first gives 92% of the saving."
    assert book["Changes"]["A1"].value in " ".join(texts_in(book["Summary"]))
    assert "Left out: 1 item whose current lot is within 1%" in book["Changes"]["A2"].value
    assert book["Changes"].page_setup.fitToWidth == 1


def test_a_list_with_no_current_lots_gets_the_sheet_without_the_comparison(book_of):
    changes = changes_in(book_of([row[:4] for row in LIST]))
    assert list(changes) == ["large", "near", "small", "edge", "new"]
    assert list(changes["new"]) == ["Item", "Description", "ABC", "Yearly demand", "Lot planned"]
    assert changes["new"]["Lot planned"] == 300


def test_a_list_that_needs_no_change_says_so(book_of):
    book = book_of(LIST[:2])
    assert changes_in(book) == {}
    assert book["Changes"]["A1"].value == "No item needs a change."


def test_a_near_best_lot_is_listed_when_its_service_is_off_target(book_of):
    point = 10_000 * 0.1 + NormalDist().inv_cdf(0.95) * 1000 * math.sqrt(0.1)
    header = ["Item", "Annual demand", "Unit cost", "Current lot", "Lead time (years)", "demand_sd", "Reorder point"]
    rows = [[name, 10_000, 4, 1000, 0.1, 1000, now] for name, now in (("low", 1200), ("right", 1515), ("high", 3000))]
    changes = changes_in(book_of([header, *rows], "--set", "service_level=95%"))
    assert {name: row["Reason"] for name, row in changes.items()} == {
        "low": "Reorder point too low",
        "high": "Reorder point too high",
    }
    assert changes["low"]["Reorder point planned"] == math.ceil(point)
    assert changes["low"]["Cash freed by the reorder point"] == pytest.approx(4 * (1200 - math.ceil(point)))


@pytest.mark.parametrize("safety_stock", ["", 0])
def test_a_reorder_point_is_not_lowered_for_want_of_a_target(book_of, safety_stock):
    header = ["Item", "Annual demand", "Current lot", "Lead time (years)", "Reorder point", "Safety stock"]
    rows = [["safe", 10_000, 400, 0.1, 1500, safety_stock], ["short", 10_000, 1000, 0.1, 700, safety_stock]]
    changes = changes_in(book_of([header, *rows]))
    assert (changes["safe"]["Reorder point planned"], changes["safe"]["Reason"]) == (None, "Lot too small")
    assert changes["safe"]["Reorder point now"] == 1500
    assert (changes["short"]["Reorder point planned"], changes["short"]["Reason"]) == (1000, "Reorder point too low")


@pytest.mark.parametrize(
    ("limit", "lot", "reason"),
    [
        ("min_lot=1050", 1050, "Lot is below the minimum"),
        ("max_lot=950", 950, "Lot is above the maximum"),
        ("max_cycle=0.09", 900, "Lot lasts too long"),
        ("pack_size=48", 1008, "Lot is not whole packs"),
    ],
)
def test_a_cheap_lot_that_breaks_a_limit_is_a_change(book_of, limit, lot, reason):
    changes = changes_in(book_of([["Item", "Annual demand", "Current lot"], ["A", 10_000, 1000]], "--set", limit))
    assert (changes["A"]["Lot planned"], changes["A"]["Reason"]) == (lot, reason)


def test_under_a_budget_every_moved_lot_is_a_change(book_of):
    rows = [["Item", "Annual demand", "Unit cost", "Current lot"], ["A", 10_000, 2, 1000], ["B", 10_000, 2, 1000]]
    book = book_of(rows, "--stock-budget", "1900")
    assert [row["Reason"] for row in changes_in(book).values()] == ["Lot fits the stock budget"] * 2
    assert "only if all are made" in book["Changes"]["A1"].value


def test_a_misread_current_lot_shows_no_saving(book_of):
    changes = changes_in(book_of([["Item", "Annual demand", "Current lot"], ["A", 10_000, 12], ["B", 10_000, 500]]))
    assert list(changes) == ["B", "A"]
    assert changes["A"]["Saving a year"] is None
    assert "misread" in changes["A"]["Reason"]


@pytest.mark.parametrize(
    ("usage", "classes"),
    [
        ([5, 70, 15, 4, 6], "BAACB"),
        ([80, 15, 5], "ABC"),
        ([1, 1, 1, 1, 1, 1], "AAAAAA"),
        ([1e308, 1e308, math.nan], "AA"),
    ],
)
def test_abc_classes(usage, classes):
    assert "".join(abc_classes(np.array(usage, float))) == classes


def test_a_note_for_every_item_is_said_once_in_a_workbook_and_in_every_row_of_a_csv(tmp_path):
    rows = [["Item", "Annual demand"], ["A", 10_000], ["B", 400], ["C", 900]]
    flags = ["--set", "holding_rate=20%", "--set", "unit_cost=10", "--set", "discount_rate=9%"]
    (tmp_path / "list.csv").write_text(as_csv(rows))
    for name in ("plan.xlsx", "plan.csv"):
        main(["report", str(tmp_path / "list.csv"), "-o", str(tmp_path / name), "--set", "setup_cost=100", *flags])
    book = openpyxl.load_workbook(tmp_path / "plan.xlsx")
    assert sum("capital twice" in text for text in texts_in(book["Summary"])) == 1
    assert not any("capital twice" in text for text in texts_in(book["Plan"]))
    assert book["Plan"].column_dimensions["S"].hidden
    with (tmp_path / "plan.csv").open() as file:
        assert ["capital twice" in row["note"] for row in csv.DictReader(file)] == [True] * 3


def test_header_rows_have_no_spare_line(book_of):
    book = book_of(LIST)
    one_line = 11 * 1.3
    assert book["Changes"].row_dimensions[4].height < 3 * one_line
    assert book["Plan"].row_dimensions[1].height < 4 * one_line


@pytest.mark.parametrize("live", [(), ("--live",)])
def test_an_item_that_has_stopped_selling_saves_nothing(tmp_path, live):
    months = [f"{year}-{month:02}" for year in (2024, 2025, 2026) for month in range(1, 13)]
    rows = [["Item", "Current lot", *months], ["selling", 500, *[1000] * 36], ["dead", 2000, *[1000] * 14, *[0] * 22]]
    (tmp_path / "list.csv").write_text(as_csv(rows))
    path = tmp_path / "plan.xlsx"
    assert main(["report", str(tmp_path / "list.csv"), "-o", str(path), "--today", "2027-01-01", *COSTS, *live]) == 0
    book = openpyxl.load_workbook(path, data_only=True)
    totals = {str(row[0]).partition(",")[0]: row[1] for row in book["Summary" if live else "Totals"].values}
    best = textbook_cost(12_000, 10 * math.sqrt(12_000))
    assert totals["Saving a year against current lots"] == pytest.approx(textbook_cost(12_000, 500) - best)
    assert totals["Total level annual cost"] == pytest.approx(best)
