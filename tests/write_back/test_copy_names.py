"""What is refused, where a copy may go, and the way from a button."""

import io
import os
import zipfile

import openpyxl
import pytest
from support.write_back import AFTER, BEFORE, FLAGS, write_back

from xlfuncs.addin.buttons import press
from xlfuncs.cli import main

SETTINGS = [
    ["setup_cost", 90], ["holding_cost", 4], ["lead_time", "36.5 days"], ["service_level", 0.95], ["demand_sd", 100],
]  # fmt: skip


def plan(folder, *flags):
    (folder / "list.csv").write_text(BEFORE)
    return main(["report", str(folder / "list.csv"), *FLAGS, *map(str, flags)])


def names_in(folder):
    return sorted(path.name for path in folder.iterdir())


@pytest.mark.parametrize(
    ("name", "cause"),
    [
        ("list.csv", "it is the input"),
        ("link.csv", "it is the input"),
        ("hard.csv", "it is the input"),
        ("PLAN.csv", "the plan itself goes there"),
        ("copy.xlsx", "a name that ends in .csv"),
        ("nowhere/copy.csv", "its folder does not exist"),
    ],
)
def test_a_bad_name_writes_nothing(tmp_path, capsys, name, cause):
    (tmp_path / "list.csv").touch()
    (tmp_path / "link.csv").symlink_to(tmp_path / "list.csv")
    os.link(tmp_path / "list.csv", tmp_path / "hard.csv")
    assert plan(tmp_path, "-o", tmp_path / "plan.csv", "--write-back", tmp_path / name) == 2
    assert cause in capsys.readouterr().err
    assert names_in(tmp_path) == ["hard.csv", "link.csv", "list.csv"]
    assert (tmp_path / "list.csv").read_text() == BEFORE


def test_a_report_that_fails_leaves_no_copy(tmp_path):
    assert plan(tmp_path, "-o", tmp_path / "nowhere" / "plan.csv", "--write-back", tmp_path / "copy.csv") == 2
    assert names_in(tmp_path) == ["list.csv"]


def test_a_list_with_no_such_column_is_refused(report):
    written = write_back(report, "Item,Demand,Safety stock days\nA,8000,5\n")
    assert (written.code, written.content) == (2, None)
    assert "no column for a current lot" in written.said and '"Safety stock days" (C1)' in written.said


def click(folder, original, rows, name="copy.csv"):
    """Plan this list, with these rows open in Excel. Returns what to do, and the path or the message."""
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(row)
    settings = book.create_sheet("Settings")
    for row in [*SETTINGS, ["write_back", name]]:
        settings.append(row)
    (folder / "held").mkdir(exist_ok=True)
    book.save(folder / "held" / "list.xlsx")
    return press("report", str(folder / "held" / "list.xlsx"), str(original), "Sheet").split("\n")


IN_FILE = "Item;Name;Added;Demand;Cost;Current lot\r\n00417;Tür;03.04.2025;8.000;1,50;{}\r\n9;x;;lots;2;500\r\n"
HEADERS = ["Item", "Name", "Added", "Demand", "Cost", "Current lot"]


def in_excel(demand=8000):
    """Excel drops a code's zeros, and may take UTF-8 for its own code page."""
    return [HEADERS, [417, "TÃ¼r", "03.04.2025", demand, 1.5, 500], [9, "x", None, "lots", 2, 500]]


@pytest.fixture
def export(tmp_path):
    (tmp_path / "list.csv").write_bytes(IN_FILE.format("500,00").encode())
    return tmp_path / "list.csv"


def test_a_button_copies_the_real_file_and_says_so_in_the_report(tmp_path, export):
    action, path = click(tmp_path, export, in_excel())
    assert action == "open"
    assert (tmp_path / "copy.csv").read_bytes() == IN_FILE.format("600,00").encode()
    book = openpyxl.load_workbook(path)
    summary = "\n".join(str(row[0]) for row in book["Summary"].values)
    assert "copy.csv is a copy of list.csv with 1 cell changed" in summary
    assert "Not planned, and left out of every total: 1 item" in summary
    assert ("Left alone", "Row 3", "9: it is not planned") in book["Assumptions"].values


@pytest.mark.parametrize(
    ("rows", "place"),
    [(in_excel(9000), "D2"), (in_excel(8), "D2"), ([HEADERS, *in_excel()[:0:-1]], "A2"), (in_excel()[:2], "A3")],
    ids=["edited", "thousands taken for decimals", "sorted", "deleted"],
)
def test_a_button_refuses_a_file_that_is_not_what_was_planned(tmp_path, export, rows, place):
    action, message = click(tmp_path, export, rows)
    assert action == "tell" and f"was planned; {place} is " in message
    assert names_in(tmp_path) == ["held", "list.csv"]


def zip_of(name, content):
    with zipfile.ZipFile(stream := io.BytesIO(), "w") as archive:
        archive.writestr(name, content)
    return stream.getvalue()


@pytest.mark.parametrize(
    ("content", "named"),
    [
        (b"\xd0\xcf\x11\xe0 and so on", "an xls file"),
        (zip_of("xl/workbook.bin", ""), "an xlsb file"),
        (zip_of("mimetype", "application/vnd.oasis.opendocument.spreadsheet"), "an ods file"),
        (b"<html><table></table></html>", "a web page"),
    ],
    ids=["xls", "xlsb", "ods", "html"],
)
def test_a_format_that_cannot_be_kept_is_refused_by_name(tmp_path, export, content, named):
    export.write_bytes(content)
    action, message = click(tmp_path, export, in_excel())
    assert action == "tell" and named in message
    assert 'the setting "write_back"' in message and "--" not in message


@pytest.mark.parametrize(
    ("name", "cause"),
    [("list.csv", "it is the input"), ("../copy.csv", "with no folder"), ("run.bat", "ends in .csv")],
)
def test_settings_name_only_a_new_file_beside_the_list(tmp_path, export, name, cause):
    assert cause in click(tmp_path, export, in_excel(), name)[1]
    assert names_in(tmp_path) == ["held", "list.csv"]


def test_settings_replace_only_their_own_untouched_copy(tmp_path, capsys):
    (tmp_path / "settings.csv").write_text("write_back,copy.csv\n")
    flags, copy = ["--settings", tmp_path / "settings.csv", "-o", "-"], tmp_path / "copy.csv"
    copy.write_text("Other work")
    assert plan(tmp_path, *flags) == 2 and "holds other work" in capsys.readouterr().err
    assert copy.read_text() == "Other work"
    copy.unlink()
    assert plan(tmp_path, *flags, "--set", "min_lot=700") == 0 and "A,8000,700" in copy.read_text()
    assert plan(tmp_path, *flags) == 0 and copy.read_text() == AFTER
    copy.write_text(edited := AFTER.replace("600", "650"))
    assert plan(tmp_path, *flags) == 2 and copy.read_text() == edited
