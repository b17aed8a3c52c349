"""The columns and figures that earlier releases gave for a list: as CSV, on the Plan sheet, in a cell and in Python."""

import csv
import math

import openpyxl
import pytest
from support.reference import DATA
from support.releases import (
    RELEASE_1_0,
    RELEASE_1_1,
    RELEASE_1_2,
    as_value,
    assert_as_released,
    name_of,
    paths_of,
    recorded,
    recorded_runs,
    roughly,
)

import xlfuncs
from xlfuncs import udfs
from xlfuncs.cli import main

PLANS_1_0 = recorded(RELEASE_1_0, "plans")
COLUMNS_1_0 = PLANS_1_0[0]["csv"][0].split(",")
REPORTS_1_1, REPORTS_1_2 = recorded_runs(RELEASE_1_1, "report"), recorded_runs(RELEASE_1_2, "report")
RUNS_1_1 = [*REPORTS_1_1, *recorded_runs(RELEASE_1_1, "schedule")]
RUNS_1_2 = [*REPORTS_1_2, *recorded_runs(RELEASE_1_2, "schedule")]
# The worked example of release 1.2, with the settings that its settings.csv holds.
EXAMPLE = REPORTS_1_2[0]
TEMPLATE = next(case for case in REPORTS_1_2 if case["files"] == ["release_1.2/items.xlsx"])


def comparable(row):
    """Sentences may be reworded, and notes added."""
    figures = {name: row[name] and pytest.approx(float(row[name]), rel=1e-10, abs=1e-7) for name in COLUMNS_1_0[2:15]}
    edges = {name: row[name] and pytest.approx(float(row[name]), rel=1e-9) for name in ("lot_low", "lot_high")}
    return figures | edges | {"item": row["item"], "ok": row["status"] == "ok", "limit": row["binding_limit"]}


@pytest.mark.parametrize("case", PLANS_1_0, ids=lambda case: case["file"])
def test_csv_columns_and_values_of_release_1_0(report, case):
    rows = report.file(DATA / case["file"], *case["flags"]).rows
    assert list(rows[0])[: len(COLUMNS_1_0)] == COLUMNS_1_0
    for row, released in zip(rows, csv.DictReader(case["csv"]), strict=True):
        today = {name: row[name] and float(row[name]) for name in [*COLUMNS_1_0[2:15], "lot_low", "lot_high"]}
        today |= {"item": row["item"], "ok": row["status"] == "ok", "limit": row["binding_limit"]}
        assert today == comparable(released)
        assert released["note"] in row["note"]


def assert_csv_as_released(case, outcome):
    assert outcome.code == case["exit"], outcome.said
    assert list(outcome.rows[0])[: len(case["columns"])] == case["columns"]
    assert_as_released(case, [list(row.values()) for row in outcome.rows])


@pytest.mark.parametrize("case", [*RUNS_1_1, *RUNS_1_2], ids=name_of)
def test_csv_columns_and_values(report, case):
    report.command = case["command"]
    assert_csv_as_released(case, report.file(*paths_of(case), *case["flags"]))


def as_settings(flags):
    """The rows of a Settings sheet that say what these flags say."""
    rows = []
    for word in flags:
        if word.startswith("--"):
            rows.append([word.removeprefix("--").replace("-", "_"), "yes"])
        elif rows[-1][0] == "set":
            rows[-1] = word.split("=")
        elif rows[-1][0] in ("column", "per"):
            field, value = word.split("=")
            rows[-1] = [f"{rows[-1][0]} {field}", value or "none"]
        else:
            rows[-1][1] = word
    return rows


def first_run_with_each_flag(cases):
    firsts = {}
    for case in cases:
        for flag in (word for word in case["flags"] if word.startswith("--")):
            firsts.setdefault(flag, case)
    return [case for case in cases if case in firsts.values()]


@pytest.mark.parametrize("case", first_run_with_each_flag(RUNS_1_2), ids=name_of)
def test_a_settings_sheet_gives_what_the_flags_gave(report, tmp_path, case):
    book = openpyxl.Workbook()
    book.active.title = "Settings"
    for row in as_settings(case["flags"]):
        book.active.append(row)
    book.save(tmp_path / "settings.xlsx")
    report.command = case["command"]
    assert_csv_as_released(case, report.file(*paths_of(case), "--settings", tmp_path / "settings.xlsx"))


def plan_sheet(case, folder):
    """The Plan sheet's rows, without its headers."""
    path = folder / "plan.xlsx"
    assert main(["report", *map(str, paths_of(case)), *case["flags"], "-o", str(path)]) == case["exit"]
    return list(openpyxl.load_workbook(path, data_only=True)["Plan"].values)[1:]


def on_a_sheet(figures):
    """A sheet shows the reorder point rounded up to a whole unit. A CSV keeps it exact."""
    point = figures.get("reorder_point")
    return figures | {"reorder_point": float(math.ceil(round(point, 6)))} if point else figures


SHEETS_1_1 = [case for case in REPORTS_1_1 if case["files"][0].startswith(RELEASE_1_1.name)]
# A workbook is slow to write and read. With those of 1.1, these lists fill every column whose figures are promised.
SHEETS_1_2 = [
    EXAMPLE,
    *(case for case in REPORTS_1_2 if "--space" in case["flags"] or "release_1.2/wheel.csv" in case["files"]),
]


@pytest.mark.parametrize("case", [*SHEETS_1_1, *SHEETS_1_2], ids=name_of)
def test_the_plan_sheet_keeps_its_columns_in_their_places(tmp_path, case):
    assert_as_released(case, plan_sheet(case, tmp_path), as_shown=on_a_sheet)


def test_figures_that_may_be_corrected_keep_their_places_on_the_plan_sheet(report, tmp_path):
    """They were not recorded, so the sheet is compared with today's CSV, which names its columns."""
    in_csv = report.file(*paths_of(EXAMPLE), *EXAMPLE["flags"]).rows
    places = {name: place for place, name in enumerate(EXAMPLE["columns"]) if name != "note"}
    for cells, row in zip(plan_sheet(EXAMPLE, tmp_path), in_csv, strict=True):
        on_sheet = {name: as_value(name, cells[place]) for name, place in places.items()}
        assert on_sheet == roughly(on_a_sheet({name: as_value(name, row[name]) for name in places}))


def items_of(release):
    return [list(row) for row in openpyxl.load_workbook(release / "items.xlsx")["Items"].values]


def test_reuse_plan_keeps_its_width():
    header, *rows = udfs.REUSE_PLAN(items_of(RELEASE_1_0))
    assert header == COLUMNS_1_0
    assert {len(row) for row in [header, *rows]} == {19}
    assert [row[2] for row in rows] == [float(row["lot"]) for row in csv.DictReader(PLANS_1_0[0]["csv"])]


def test_reuse_plan_keeps_all_its_columns_in_their_places():
    header, *rows = udfs.REUSE_PLAN(items_of(RELEASE_1_2), [["columns", "all"], *as_settings(TEMPLATE["flags"])])
    assert header[: len(TEMPLATE["columns"])] == TEMPLATE["columns"]
    assert_as_released(TEMPLATE, rows)


EXAMPLE_KEYWORDS = {"today": "2027-01-01", "hours_per_year": 2000, "discount_rate": 0.09, "service_level": 0.95}


@pytest.mark.parametrize(
    ("case", "keywords"),
    [(REPORTS_1_1[0], {}), (TEMPLATE, {"today": "2027-01-01"}), (EXAMPLE, EXAMPLE_KEYWORDS)],
    ids=["template of 1.1", "template of 1.2", "example of 1.2"],
)
def test_the_python_plan_keeps_its_columns_and_values(case, keywords):
    plan = xlfuncs.plan(*paths_of(case), **keywords)
    assert isinstance(plan, xlfuncs.PlanColumns)
    assert list(plan)[: len(case["columns"])] == case["columns"]
    rows = zip(*(column.tolist() for column in plan.values()), strict=True)
    assert_as_released(
        case, [["" if isinstance(cell, float) and math.isnan(cell) else cell for cell in row] for row in rows]
    )


@pytest.mark.parametrize("name", ["warnings", "reading"])
def test_the_python_plan_keeps_its_lists_of_sentences(name):
    """The example has an item that has stopped selling, so it has a warning."""
    sentences = getattr(xlfuncs.plan(*paths_of(EXAMPLE), **EXAMPLE_KEYWORDS), name)
    assert isinstance(sentences, list)
    assert {type(sentence) for sentence in sentences} == {str}
