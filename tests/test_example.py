"""The worked example, run as its page says, and checked by plain arithmetic on the files that go in and come out."""

import csv
import io
import math
import re
import shutil
from collections import Counter
from contextlib import chdir, redirect_stderr, redirect_stdout

import openpyxl
import pytest
from support.by_day import short_items
from support.levels_by_day import walk_with_bill
from support.reference import ROOT

from xlfuncs.cli import main

EXAMPLE = ROOT / "docs" / "example"
PAGE = (ROOT / "docs" / "example.md").read_text("utf-8")
BLOCKS = re.findall(r"^    \$ xlfuncs (.*)\n((?:    .*\n)+)", PAGE, re.MULTILINE)
POLICY = ["Current lot", "Reorder point", "Safety stock"]


def records(path):
    return list(csv.DictReader(path.read_text("utf-8").splitlines()))


def by_item(rows):
    return {row["Item"]: row for row in rows}


def sheet_records(path, name, header_row=1):
    titles, *rows = openpyxl.load_workbook(path)[name].iter_rows(min_row=header_row, values_only=True)
    return [dict(zip(titles, row, strict=True)) for row in rows]


MASTER = by_item(records(EXAMPLE / "master.csv"))
SELLING = [item for item in MASTER if item != "C-300"]


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return shutil.copytree(EXAMPLE, tmp_path_factory.mktemp("worked") / "example")


def run(folder, command):
    """What the command prints, on one line."""
    printed = io.StringIO()
    with chdir(folder), redirect_stdout(printed), redirect_stderr(printed):
        assert main(command.split()) == 0, printed.getvalue()
    return " ".join(printed.getvalue().split())


def test_the_example_ends_in_a_plan_that_can_be_run_and_loaded(folder):
    assert len(BLOCKS) == PAGE.count("$ xlfuncs") == 4
    for command, shown in BLOCKS:
        text = run(folder, command)
        assert [line for line in shown.splitlines() if " ".join(line.split()) not in text] == []
    made = by_item(sheet_records(folder / "schedule.xlsx", "Make"))
    copy = by_item(records(folder / "master_new.csv"))
    changes = by_item(sheet_records(folder / "plan.xlsx", "Changes", header_row=4))
    check_the_runs_and_purchases_can_be_followed(folder, copy)
    check_only_the_policy_is_changed(folder, copy, changes)
    check_the_figures_in_the_prose(folder, made, changes)


def check_the_runs_and_purchases_can_be_followed(folder, copy):
    """The line follows the Runs sheet and the buyer the Purchases sheet, and the sauces sell as the report forecast."""
    run(folder, "report master.csv ledger.csv --settings settings.csv --table forecast -o ahead.csv")
    ahead = {row.pop("item"): list(row.values()) for row in records(folder / "ahead.csv")}
    demand = {item: list(map(float, ahead[item][-12:])) for item in SELLING}
    materials = by_item(records(EXAMPLE / "materials.csv"))
    rows = [
        {"item": item, "on_hand": float(row["On hand"]), "lead_time (days)": float(row["Lead time (days)"])}
        for item, row in ({item: MASTER[item] for item in SELLING} | materials).items()
    ]
    for row, listed in zip(rows, map(MASTER.get, SELLING), strict=False):
        row |= {"line": "Filler", "yield": float(listed["Yield"].rstrip("%")) / 100}
        row["production_rate per hour"] = float(listed["Production rate per hour"])
        # A sheet keeps a time to within a second.
        row["setup_time (hours)"] = float(listed["Setup time (hours)"]) - 1 / 3600
    case = {
        "rows": rows,
        "monthly_demand": [*demand.values(), *[[0] * 12] * len(materials)],
        "open_hours": [2000 / 12] * 12,
        "open_orders": [],
        "bill": [
            (row["Product"], row["Component"], float(row["Quantity"]) / float(row["Batch size"]))
            for row in records(EXAMPLE / "recipes.csv")
        ],
    }
    runs, purchases = (sheet_records(folder / "schedule.xlsx", name) for name in ("Runs", "Purchases"))
    lots = [(row["Item"], row["Make (units)"], row["Start"], row["Finish"]) for row in runs]
    lots += [(row["Item"], row["Quantity"], row["Order by"], row["Order by"]) for row in purchases]
    walked = walk_with_bill(case, lots)
    assert short_items(walked) == []
    for item in SELLING:
        assert walked[item][0].min() >= 0.98 * int(copy[item]["Safety stock"]), item
    for row in purchases:
        assert row["Value"] == pytest.approx(row["Quantity"] * float(materials[row["Item"]]["Unit cost"]))
    first = min(purchases, key=lambda row: row["Order by"])
    assert f"{first['Quantity']:,.0f} kg by {first['Order by'].day} {first['Order by']:%B}" in PAGE


def check_only_the_policy_is_changed(folder, copy, changes):
    assert (folder / "master.csv").read_bytes() == (EXAMPLE / "master.csv").read_bytes()
    plan = by_item(sheet_records(folder / "plan.xlsx", "Plan"))
    assert list(copy) == list(MASTER)
    for item, old in MASTER.items():
        expected = dict(old)
        # The item that has stopped selling has no forecast, and keeps its row.
        if item in SELLING:
            change, safety_stock = changes[item], math.ceil(plan[item]["Safety stock (units)"])
            figures = (change["Lot planned"], change["Reorder point planned"], safety_stock)
            expected |= {title: f"{figure:.0f}" for title, figure in zip(POLICY, figures, strict=True)}
        assert list(copy[item].items()) == list(expected.items())


def check_the_figures_in_the_prose(folder, made, changes):
    selling = [changes[item] for item in SELLING]
    saving, cash = (sum(each[title] for each in selling) for title in ("Saving a year", "Cash freed by the lot"))
    assert f"save about {round(saving, -2):,.0f} a year, and free about {round(cash, -2):,.0f}" in PAGE
    assert f"should be {changes['K-100']['Lot planned']:,.0f}" in PAGE
    assert sum("Reorder point too low" in each["Reason"] for each in selling) == 4
    ketchup = made["K-100"]
    assert f"{ketchup['Apr 2027']:,.0f} for April and {ketchup['May 2027']:,.0f} for May" in PAGE
    planned, today = sheet_records(folder / "plan.xlsx", "Replay", header_row=6)[:2]
    assert planned["Units short"] == 0 and f"{today['Units short']:,.0f} units short" in PAGE


def test_the_ledger_adds_up_to_the_stock_on_hand():
    stock = Counter()
    for row in records(EXAMPLE / "ledger.csv"):
        stock[row["Item"]] += int(row["Quantity"])
    assert stock == {item: int(row["On hand"]) for item, row in MASTER.items()}


def test_the_readme_gives_the_examples_commands():
    in_readme = re.findall(r"^    xlfuncs (.*)$", (ROOT / "README.md").read_text("utf-8"), re.MULTILINE)
    assert len(in_readme) == 3
    assert set(in_readme) <= {command.partition(" -o ")[0] for command, _ in BLOCKS}
