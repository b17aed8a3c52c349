import csv
import shutil
import subprocess
import sys

import openpyxl
import pytest
from support.reference import DATA, EXAMPLE_1, ITEM, OPTIONS, ROOT, VALUES, inputs
from support.tools import schema_errors
from support.workbooks import faults

import xlfuncs
from xlfuncs import Item, progress, udfs
from xlfuncs.cli import main

ITEMS = ROOT / "workbooks" / "items.xlsx"
# Classic EOQ: A's best lot is 300 at 600 a year, and its current 600 costs 750; B's is 100 at 400.
SMALL = "Item,D,S,h,c,Current lot\nA,1200,75,2,10,600\nB,1000,20,4,1,\nC,x,20,4,1,50\n"


def written(tmp_path, text):
    (tmp_path / "list.csv").write_text(text, encoding="utf-8")
    main(["report", str(tmp_path / "list.csv")])
    return tmp_path / "list_plan.xlsx"


def test_every_figure_of_a_classic_epq_item(report):
    (row,) = report.text("Item,D,P,S,h,h1,c,α,Current lot\nA,1200,2400,75,4,0,10,0.8,600").rows
    # Within 1% of the best: (q + 1/q)/2 = 1.01, where q is the lot over the best lot.
    spread = 1.01 + (1.01**2 - 1) ** 0.5
    expected = {
        "lot": 300, "cycle": 0.25, "cycle_days": 91.25, "runs_per_year": 4, "run_days": 45.625, "raw_per_lot": 375,
        "peak_stock": 150, "annual_cost": 15_600, "current_lot": 600, "annual_saving": 150,
        "stock_value_change": -1875, "epq_lot": 300, "textbook_lot": 300,
        "lot_low": 300 / spread, "lot_high": 300 * spread,
    }  # fmt: skip
    assert {name: float(row.pop(name)) for name in expected} == pytest.approx(expected, rel=1e-10)
    assert {name: text for name, text in row.items() if text} == {
        "item": "A",
        "status": "ok",
        "price": "10.0",
        "alone_lot": "300.0",
        "demand_rate": "1200.0",
        "forecast_demand": "1200.0",
        "abc": "A",
        "order_quantity": "300.0",
    }


def test_the_reference_rows_as_a_list(report):
    rows = [row for row in VALUES if row["discount_rate"] <= 1]
    lines = [ITEM + OPTIONS, *(["" if value is None else value for value in inputs(row).values()] for row in rows)]
    outcome = report.text("\n".join(",".join(map(str, line)) for line in lines))
    assert [float(row["cycle"]) for row in outcome.rows] == pytest.approx(
        [row["reuse_tstar"] for row in rows], rel=1e-12, abs=0
    )


def test_the_near_best_range_under_discounting(report):
    (row,) = report.text(",".join(EXAMPLE_1) + "\n" + ",".join(map(str, EXAMPLE_1.values()))).rows
    low, best, high = (
        xlfuncs.annual_cost(Item(**EXAMPLE_1), [float(row[k]) / 1500 for k in ("lot_low", "lot", "lot_high")]) - 18_750
    )
    assert [low / best, high / best] == pytest.approx([1.01, 1.01], rel=1e-10)


def test_the_binding_limit_and_a_clash(report):
    limits = ["400,,,", ",200,,", ",,7,", ",200,,0.1", ",310,160,", "100,999,,9", "400,200,,"]
    outcome = report.text(
        "D,S,h,min_lot,max_lot,pack_size,max_cycle\n" + "\n".join(f"1200,75,2,{each}" for each in limits)
    )
    assert [row["binding_limit"] for row in outcome.rows] == [
        "min_lot",
        "max_lot",
        "pack_size",
        "max_cycle",
        "max_lot",
        "",
        "",
    ]
    assert outcome.lots == pytest.approx([400, 200, 301, 120, 160, 300, None])
    assert (outcome.rows[0]["lot_low"], outcome.rows[1]["lot_high"]) == ("400.0", "200.0")
    assert "min_lot (400) is above max_lot (200)" in outcome.rows[-1]["status"]


def test_the_workbook(tmp_path):
    book = openpyxl.load_workbook(written(tmp_path, SMALL))
    assert book.sheetnames == ["Summary", "Changes", "Plan", "Exchange", "Totals", "Problems", "Assumptions"]
    assert not any(cell.data_type == "f" for sheet in book for row in sheet.iter_rows() for cell in row)
    summary = {row[0]: row[1:3] for row in book["Totals"].values}
    assert [summary[label][0] for label in list(summary)[3:8]] == pytest.approx([2, 1, 14_000, 150, -1500])
    assert [summary[label][0] for label in ("Set-ups", "Material", "Finished stock")] == pytest.approx(
        [500, 13_000, 500]
    )
    assert "Left out of every total" in summary["Items not planned"][1]
    assert len(book["Summary"]._charts) == 1
    links = {cell.value: cell.hyperlink.location for cell in book["Summary"]["A"] if cell.hyperlink}
    assert links == {name: f"'{name}'!A1" for name in book.sheetnames[1:]}
    assert [row[2] for row in book["Plan"].values][1:] == pytest.approx([300, 100, None])
    assert book["Plan"].tables["Plan"].autoFilter.ref == book["Plan"].dimensions
    assert list(book["Problems"].values)[1] == (
        "C",
        "list.csv",
        "B4",
        "x",
        'D is "x", which is not a number.',
        "Give a number above 0.",
    )
    assumptions = {row[:2]: row[2] for row in book["Assumptions"].values}
    assert assumptions["Source", "file"] == "list.csv" and xlfuncs.__version__ in assumptions["Source", "made by"]
    assert assumptions["Column", "demand_rate"] == '"D" (B1); taken as yearly'
    assert assumptions["Default", "reuse_rate"] == "100% (no column)"


@pytest.mark.parametrize("text", [SMALL, "D,S,h\n1200,75,2", "D,S,h\n-1,75,2", "Item,D,S,h\n\x01<&>\ufffe,1,1,1"])
@pytest.mark.slow
def test_schema(tmp_path, text):
    path = written(tmp_path, text)
    assert faults(path) == schema_errors(path) == []


@pytest.mark.parametrize("command", [["report"], ["report", "--live"], ["schedule"]], ids=" ".join)
def test_the_reading_is_on_the_terminal_and_the_summary(tmp_path, capsys, command):
    (tmp_path / "list.csv").write_text("Item,S,h,M1,M2,M3,M4\nA,500,24,90,120,80,70")
    assert main([*command, str(tmp_path / "list.csv"), "-o", str(tmp_path / "out.xlsx")]) == 0
    reading = 'Read: item from "Item" (A1); demand from "M1" (D1) to "M4" (G1).'
    assert reading in capsys.readouterr().err
    texts = [row[0] for row in openpyxl.load_workbook(tmp_path / "out.xlsx", data_only=True)["Summary"].values]
    assert texts[texts.index("What it rests on") + 1].startswith(reading)


def test_a_long_status_gets_the_height_it_needs(tmp_path):
    heights = openpyxl.load_workbook(written(tmp_path, SMALL))["Plan"].row_dimensions
    assert heights[2].height is None and heights[4].height > 30


def test_names_stay_text(tmp_path, report):
    names = ["=1+1", "@x", "+1", "-1", "#N/A", "a\x07b"]
    text = "Item,D,S,h,Current lot,=evil\n" + "".join(f"{name},1,1,1,9,\n" for name in names) + "=2+2,=3,1,1,,"
    assert report.text(text).items == ["'=1+1", "'@x", "'+1", "'-1", "#N/A", "a b", "'=2+2"]
    book = openpyxl.load_workbook(written(tmp_path, text))
    assert [row[0] for row in book["Plan"].values][1:7] == [*names[:5], "a\ufffdb"]
    assert {cell.data_type for sheet in book for row in sheet.iter_rows() for cell in row} == {"n", "s"}


def test_a_csv_file_opens_right_in_excel(tmp_path):
    assert main(["report", str(DATA / "lists" / "french.csv"), "-o", str(tmp_path / "plan.csv")]) == 0
    assert (tmp_path / "plan.csv").read_bytes().startswith(b"\xef\xbb\xbfitem,")
    with open(tmp_path / "plan.csv", encoding="utf-8-sig", newline="") as file:
        assert [row["item"] for row in csv.DictReader(file)] == ["Vérin", "Écrou"]


def test_the_input_and_an_open_output_are_left_alone(tmp_path, capsys):
    source = shutil.copy(ITEMS, tmp_path)
    (tmp_path / "link.xlsx").hardlink_to(source)
    assert [
        main(["report", source, "-o", str(tmp_path / name)]) for name in ("items.xlsx", "link.xlsx", "plan.pdf")
    ] == [2] * 3
    assert capsys.readouterr().err.count("it is the input") == 2
    assert (tmp_path / "items.xlsx").read_bytes() == ITEMS.read_bytes()
    for name in ("plan.xlsx", "~$plan.xlsx"):
        (tmp_path / name).write_text("open")
    assert main(["report", source, "-o", str(tmp_path / "plan.xlsx")]) == (0 if sys.platform == "win32" else 2)


@pytest.mark.skipif(sys.platform == "win32", reason="needs a limit on file size")
@pytest.mark.parametrize("name", ["plan.xlsx", "plan.csv"])
def test_running_out_of_room_gets_one_line_and_keeps_the_old_plan(tmp_path, name):
    (tmp_path / name).write_text("old")
    limited = (
        "import resource, xlfuncs.cli; resource.setrlimit(resource.RLIMIT_FSIZE, (999, 999)); exit(xlfuncs.cli.main())"
    )
    done = subprocess.run(
        [sys.executable, "-B", "-c", limited, "report", ITEMS, "-o", name], cwd=tmp_path, capture_output=True, text=True
    )
    assert (done.returncode, done.stderr.count("\n")) == (2, 1) and "disk is full" in done.stderr, done.stderr
    assert {path.name: path.read_text() for path in tmp_path.iterdir()} == {name: "old"}


def test_the_template_plans_whole_and_the_same_as_a_range(report):
    outcome = report.file(ITEMS)
    assert (
        (outcome.code, len(outcome.rows)) == (0, 12) and "Ignored" not in outcome.said and "Note on" not in outcome.said
    )
    header, *rows = udfs.REUSE_PLAN(
        [list(row) for row in openpyxl.load_workbook(ITEMS)["Items"].values], [["columns", "all"]]
    )
    assert [dict(zip(header, map(str, row), strict=True)) for row in rows] == outcome.rows


def test_plan_settings_and_errors():
    table = [["Item", "Per day", "S", "h"], [7, 4, 75, None], ["x" * 999, -2146826246, 75, 2]]
    settings = [
        ["Setting", "Value"],
        ["holding_cost", 2],
        ["Days per year", 300],
        ["column demand_rate", "Per day"],
        [None, None],
    ]
    _, good, bad = udfs.REUSE_PLAN(table, settings)
    assert good[:3] == ["7", "ok", pytest.approx(300)]
    assert "#N/A" in bad[1] and len(bad[0]) == 255 and bad[2] == ""
    ((error, reason),) = udfs.REUSE_PLAN(table, settings[:2] + settings[3:])
    assert error == "#VALUE!" and 'the setting "days_per_year"' in reason
    assert udfs.REUSE_PLAN("#REF!") == "#REF!"
    assert [udfs.REUSE_PLAN(*arguments)[0][0] for arguments in ([5], [[]], [table, "x"])] == ["#VALUE!"] * 3


@pytest.mark.parametrize("is_terminal", [True, False])
def test_progress_shows_on_a_terminal_only(monkeypatch, capsys, is_terminal):
    monkeypatch.setattr(progress, "_QUIET_SECONDS", 0)
    monkeypatch.setattr(sys.stderr, "isatty", lambda: is_terminal)
    assert sum(progress.watched("Writing", [1] * 2000, 2000)) == 2000
    assert (f"Writing [{'#' * 15:30}] 1,000 rows" in capsys.readouterr().err) == is_terminal


@pytest.mark.parametrize(("count", "shown", "last_line"), [(4, 4, "I3"), (5, 5, "I4"), (6, 4, "and 2 more")])
def test_the_terminal_shows_a_fifth_item_in_place_of_one_more(report, count, shown, last_line):
    said = report.text("Item,D,S,h\n" + "".join(f"I{number},1200,75,4\n" for number in range(count))).said
    table = [line.strip() for line in said.splitlines() if line.startswith(("  I", "  and"))][1:]
    assert sum(line.startswith("I") for line in table) == shown
    assert table[-1].startswith(last_line)


def test_help_is_grouped_by_topic(capsys):
    with pytest.raises(SystemExit):
        main(["report", "--help"])
    text = capsys.readouterr().out
    order = ["reading the list:", "--only", "planning:", "--stock-budget", "output:", "--write-back"]
    assert sorted(order, key=text.index) == order
