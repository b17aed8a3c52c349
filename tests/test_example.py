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
FORECAST = by_item(records(EXAMPLE / "forecast.csv"))
SETTINGS = {row["Setting"]: row["Value"] for row in records(EXAMPLE / "settings.csv")}
MONTHS = list(FORECAST["K-100"])[1:]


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
    # planning/test_schedule_by_day.py walks the example's runs through their days.
    assert len(BLOCKS) == PAGE.count("$ xlfuncs") == 4
    for command, shown in BLOCKS:
        text = run(folder, command)
        assert [line for line in shown.splitlines() if " ".join(line.split()) not in text] == []
    made = by_item(sheet_records(folder / "schedule.xlsx", "Make"))
    copy = by_item(records(folder / "master_new.csv"))
    changes = by_item(sheet_records(folder / "plan.xlsx", "Changes", header_row=4))
    check_every_month_ends_with_its_safety_stock(folder, made, copy)
    check_only_the_policy_is_changed(folder, copy, changes)
    check_the_figures_in_the_prose(folder, made, changes)


def made_by_month(made, item):
    return dict(zip(MONTHS, list(made[item].values())[1:], strict=True))


def check_every_month_ends_with_its_safety_stock(folder, made_by_item, copy):
    """Safety stock follows the demand ahead. The schedule's is for the user's forecast, and the loaded one for ours."""
    run(folder, "report master.csv ledger.csv forecast.csv --settings settings.csv -o with_forecast.csv")
    plan = {row["item"]: row for row in records(folder / "with_forecast.csv")}
    for item, forecast in FORECAST.items():
        safety_stock = float(plan[item]["safety_stock"])
        assert int(copy[item]["Safety stock"]) == pytest.approx(safety_stock, rel=0.02)
        stock, made = int(MASTER[item]["On hand"]), made_by_month(made_by_item, item)
        for month in MONTHS:
            stock += made[month] - int(forecast[month])
            assert stock >= safety_stock > 0, (item, month)


def check_only_the_policy_is_changed(folder, copy, changes):
    assert (folder / "master.csv").read_bytes() == (EXAMPLE / "master.csv").read_bytes()
    plan = by_item(sheet_records(folder / "plan.xlsx", "Plan"))
    assert list(copy) == list(MASTER)
    for item, old in MASTER.items():
        expected = dict(old)
        # The item that has stopped selling has no forecast, and keeps its row.
        if item in FORECAST:
            change, safety_stock = changes[item], math.ceil(plan[item]["Safety stock (units)"])
            figures = (change["Lot planned"], change["Reorder point planned"], safety_stock)
            expected |= {title: f"{figure:.0f}" for title, figure in zip(POLICY, figures, strict=True)}
        assert list(copy[item].items()) == list(expected.items())


def check_the_figures_in_the_prose(folder, made, changes):
    selling = [changes[item] for item in FORECAST]
    saving, cash = (sum(each[title] for each in selling) for title in ("Saving a year", "Cash freed by the lot"))
    assert f"save about {round(saving, -2):,.0f} a year, and free about {round(cash, -2):,.0f}" in PAGE
    assert f"should be {changes['K-100']['Lot planned']:,.0f}" in PAGE
    assert sum("Reorder point too low" in each["Reason"] for each in selling) == 4
    ketchup = made_by_month(made, "K-100")
    assert f"{ketchup['2027-04']:,.0f} for April, {ketchup['2027-06']:,.0f} for June" in PAGE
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
