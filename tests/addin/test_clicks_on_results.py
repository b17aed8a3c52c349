"""A click on a report, or on another workbook of ours, works on the list that it was made from."""

import shutil
from pathlib import Path

import openpyxl
import pytest
from support.lists import as_csv, eoq

from xlfuncs.addin import buttons, server
from xlfuncs.cli import main

pytestmark = pytest.mark.slow

MONTHS = ["M1", "M2", "M3", "M4"]
LIST = [["Item", "D", "S", "h"], ["A", 1200.0, 75.0, 2.0], ["B", 4800.0, 75.0, 2.0]]
BY_MONTH = [["Item", "S", "h", *MONTHS], ["A", 500.0, 24.0, 90.0, 120.0, 80.0, 70.0]]
LOT_OF = {"A": pytest.approx(300), "B": pytest.approx(600)}
YES, NO = 6, 7


@pytest.fixture(autouse=True)
def results_become_active(excel):
    excel.shows_results = True


def active(excel):
    return excel.app.application.active_book


def said(excel):
    return [dialog[1] for dialog in excel.app.dialogs]


def lots(book):
    return {row[0]: row[2] for row in list(book["Plan"].values)[1:]}


def what_if(book):
    """The item's name and its lot."""
    return book["Answer"]["A1"].value.partition(": ")[2], book["Answer"]["G5"].value


def save_list(path, rows=LIST, settings=()):
    path.parent.mkdir(exist_ok=True)
    if path.suffix == ".csv":
        path.write_text(as_csv(rows), encoding="utf-8")
        return path
    book = openpyxl.Workbook()
    for sheet, lines in ((book.active, rows), (book.create_sheet("Settings"), settings)):
        for line in lines:
            sheet.append(line)
    book.save(path)
    return path


def command(name, output, *words):
    assert main([name, *map(str, words), "-o", str(output)]) == 0
    return output


def edit(path, change):
    book = openpyxl.load_workbook(path, data_only=True)
    change(book)
    book.save(path)


def naming(source):
    def change(book):
        (row,) = (row for row in book["Assumptions"].rows if (row[0].value, row[1].value) == ("Source", "file"))
        row[2].value = source

    return change


def item_rows(book):
    """The sheet, row and text of each cell in the run under a heading "Item"."""
    for sheet in (sheet for sheet in book if sheet.sheet_state == "visible"):
        for heading in [cell for row in sheet.rows for cell in row if cell.value == "Item" and not cell.hyperlink]:
            row = heading.row + 1
            while shown := sheet.cell(row, heading.column).value:
                yield sheet.title, row, shown
                row += 1


@pytest.fixture
def press(tmp_path_factory):
    """Both of a button's calls, for a saved workbook while no other is open. Gives the workbook or the message."""

    def click(task, path, sheet="Plan", row=2):
        folder = tmp_path_factory.mktemp("job")
        copy = shutil.copy(path, folder / "clicked.copy")
        action, *lines = buttons.press(task, str(copy), str(path), sheet, f"{row} 3").split("\n")
        if action == "list":
            action, *lines = buttons.press_on_list(task, str(folder), "", "none", *lines[1:]).split("\n")
        return openpyxl.load_workbook(lines[0], data_only=True) if action.startswith("open") else lines[0]

    return click


def test_what_if_on_the_plan_opens_that_item_from_the_unsaved_list(excel):
    excel.holding(LIST)
    excel.click("report")
    excel.select(active(excel), "Plan", "C3")
    excel.click("what-if-row")
    assert said(excel) == []
    assert what_if(excel.opened[1]) == ("B", LOT_OF["B"])
    assert not server._folders


@pytest.mark.parametrize("first", ["report", "what-if-row", "inspect"])
def test_plan_on_a_result_takes_the_lists_latest_edits(excel, first):
    excel.holding(LIST)
    excel.select(excel.book, "Sheet1", "A2")
    excel.app.answer_dialogs(NO)
    excel.click(first)
    excel.app.sheet(1, workbook=excel.book).set_value("B2", 300)
    assert active(excel) is not excel.book
    excel.click("report")
    assert lots(excel.opened[1]) == {"A": pytest.approx(150), "B": LOT_OF["B"]}


def test_a_result_of_a_result_still_leads_to_the_list(excel):
    excel.holding(BY_MONTH)
    for task in ("report", "report", "schedule"):
        excel.click(task)
    assert said(excel) == []
    assert list(excel.opened[2]["Make"].values)[1] == ("A", 210, 0, 150, 0)


def test_of_two_lists_each_report_keeps_its_own(excel, tmp_path):
    excel.holding(LIST)
    excel.click("report")
    first_report = active(excel)
    excel.open(save_list(tmp_path / "other.xlsx", [LIST[0], ["C", 1.0, 1.0, 1.0]]))
    excel.click("report")
    first_report.vba_get("Activate")
    excel.click("report")
    assert lots(excel.opened[2]) == LOT_OF


def test_of_two_sheets_the_report_keeps_its_own(excel):
    excel.holding([LIST[0], ["C", 1.0, 1.0, 1.0]])
    excel.book.add_sheet("Two").vba_get("Activate")
    excel.range(LIST)
    excel.click("report")
    report = active(excel)
    excel.select(excel.book, "Sheet1", "A1")
    report.vba_get("Activate")
    excel.click("report")
    assert lots(excel.opened[1]) == LOT_OF


def test_the_list_is_followed_when_it_is_saved_under_a_new_name(excel, tmp_path):
    excel.holding(LIST)
    excel.click("report")
    excel.book.path, excel.book.name = str(tmp_path), "March.xlsx"
    excel.click("report")
    assert ("Source", "file", "March.xlsx") in excel.opened[1]["Assumptions"].values


def test_a_list_that_has_been_closed_is_read_from_its_file(excel, tmp_path):
    book = excel.open(save_list(tmp_path / "list.xlsx"))
    excel.click("report")
    book.vba_get("Close", [False])
    excel.click("report")
    assert said(excel) == []
    assert lots(excel.opened[1]) == LOT_OF


def test_a_list_that_was_closed_unsaved_is_named(excel):
    excel.holding(LIST)
    excel.click("report")
    excel.book.vba_get("Close", [False])
    excel.click("report")
    (message,) = said(excel)
    assert "made from Book1, which is no longer open" in message


def test_check_the_reading_on_a_report_gives_the_settings_to_the_list(excel):
    excel.holding(LIST)
    excel.click("report")
    report = active(excel)
    excel.app.answer_dialogs(YES)
    excel.click("inspect")
    assert excel.book.active_sheet.name == "Settings"
    assert "Settings" not in [sheet.name for sheet in report.sheets_]


def test_a_csv_files_report_leads_to_the_copy_that_has_its_settings(excel, tmp_path):
    excel.holding([["Item", "D", "h"], ["A", 1200.0, 2.0]], tmp_path / "list.csv", 6)
    excel.app.answer_dialogs(YES)
    excel.click("report")
    excel.app.sheet("Settings", workbook=active(excel)).set_value("B2", 75)
    excel.click("report")
    excel.click("report")
    assert lots(excel.opened[1]) == {"A": LOT_OF["A"]}


def test_a_refusal_leaves_the_report_showing_after_a_csv_file_was_copied(excel, tmp_path):
    excel.holding(LIST, tmp_path / "list.csv", 6)
    excel.click("report")
    report = active(excel)
    excel.app.sheet(1, workbook=excel.book).set_value("A2", "A 2")
    excel.select(report, "Plan", "A2")
    excel.click("what-if-row")
    assert said(excel) == ['list.csv has no item named "A": select the row in that list, and click again.']
    assert active(excel) is report


def test_both_calls_may_outlast_the_first_wait(excel, system):
    system.waits = False
    excel.holding(LIST)
    excel.click("report")
    excel.click("report")
    assert lots(excel.opened[1]) == LOT_OF


def test_a_saved_report_finds_the_list_beside_it_and_says_so_once(excel, tmp_path):
    file = save_list(tmp_path / "list.csv")
    report = excel.open(command("report", tmp_path / "plan.xlsx", file))
    for cell in ("A2", "A3"):
        excel.select(report, "Plan", cell)
        excel.click("what-if-row")
    (notice,) = said(excel)
    assert str(file) in notice
    assert list(map(what_if, excel.opened)) == list(LOT_OF.items())


@pytest.mark.parametrize("folder", [".", "elsewhere"])
def test_a_saved_report_takes_its_open_list_with_unsaved_edits(excel, tmp_path, folder):
    file = save_list(tmp_path / folder / "list.xlsx")
    report = command("report", tmp_path / "plan.xlsx", file)
    excel.app.sheet(1, workbook=excel.open(file)).set_value("B2", 300)
    excel.open(report)
    excel.click("report")
    assert lots(excel.opened[0])["A"] == pytest.approx(150)


def test_the_list_beside_a_report_beats_an_open_one_of_the_same_name(excel, tmp_path):
    report = command("report", tmp_path / "plan.xlsx", save_list(tmp_path / "list.xlsx"))
    excel.open(save_list(tmp_path / "other site" / "list.xlsx", [LIST[0], ["C", 1.0, 1.0, 1.0]]))
    excel.open(report)
    excel.click("report")
    assert lots(excel.opened[0]) == LOT_OF


def test_another_days_unsaved_workbook_is_not_taken_for_the_list(excel, tmp_path):
    report = command("report", tmp_path / "plan.xlsx", save_list(tmp_path / "list.csv"))
    edit(report, naming("Book1"))
    excel.holding(LIST)
    excel.open(report)
    excel.click("report")
    assert excel.opened == []


@pytest.mark.parametrize("made_by", [["report"], ["report", "--live"], ["schedule"], ["inspect"]], ids=" ".join)
def test_each_commands_workbook_leads_to_its_list_or_names_it(press, tmp_path, made_by):
    file = save_list(tmp_path / "Stock, March 1.2.csv", BY_MONTH)
    result = command(made_by[0], tmp_path / "result.xlsx", file, *made_by[1:])
    assert list(press("schedule", result)["Make"].values)[1] == ("A", 210, 0, 150, 0)
    file.unlink()
    assert press("schedule", result) == (
        "This workbook was made from Stock, March 1.2.csv, which is neither open nor in this workbook's folder: "
        "open that list, and click the button there."
    )


LONG_NAME = "Bracket, left hand, zinc plated, with two slots"
STOCKED = [
    ["Item", "Description", "S", "h", "Unit cost", "P", "Line", "Current lot", "On hand", "Lead time (days)"]
    + [f"{year}-{month:02}" for year in (2024, 2025) for month in range(1, 13)],
    ["007", "Bolt", 75, 2, 4, 90000, "L", 50, 10, 14, *[100] * 24],
    [LONG_NAME, "", 75, 2, 4, 90000, "L", 50, 90000, 7, *[400] * 24],
]


@pytest.mark.parametrize(
    ("made_by", "sheets"),
    [
        (["report", "--together"], {"Plan", "Changes", "Orders", "Idle stock", "Runs"}),
        (["report", "--live"], {"Plan", "Inputs"}),
        (["schedule", "--today", "2025-07-01"], {"Runs", "Make", "Stock", "Items"}),
    ],
    ids=["report", "live", "schedule"],
)
def test_what_if_from_every_sheet_with_an_item_column(press, tmp_path, made_by, sheets):
    result = command(made_by[0], tmp_path / "result.xlsx", save_list(tmp_path / "list.xlsx", STOCKED), *made_by[1:])
    last_rows = {sheet: (row, shown) for sheet, row, shown in item_rows(openpyxl.load_workbook(result, data_only=True))}
    assert last_rows.keys() >= sheets
    for sheet, (row, shown) in last_rows.items():
        name, _ = what_if(press("what-if-row", result, sheet, row))
        assert name[:3] == shown[:3], sheet


@pytest.mark.parametrize("shown", ["007 Bolt", " 007 "])
def test_an_item_may_be_shown_with_its_description(press, tmp_path, shown):
    report = command("report", tmp_path / "plan.xlsx", save_list(tmp_path / "list.xlsx", STOCKED))
    edit(report, lambda book: book["Plan"].cell(3, 1, shown))
    assert what_if(press("what-if-row", report, "Plan", 3))[0] == "007"


@pytest.mark.parametrize(("sheet", "row"), [("Plan", 1), ("Plan", 9), ("Assumptions", 3)])
def test_a_row_with_no_item_says_what_to_select(press, tmp_path, sheet, row):
    report = command("report", tmp_path / "plan.xlsx", save_list(tmp_path / "list.csv"))
    assert "under the heading Item" in press("what-if-row", report, sheet, row)


def test_a_name_that_two_items_share_is_not_guessed(press, tmp_path):
    report = command("report", tmp_path / "plan.xlsx", save_list(tmp_path / "list.csv", [*LIST, LIST[1]]))
    assert press("what-if-row", report).startswith('list.csv has 2 items named "A"')


def test_a_report_whose_costs_were_typed_at_the_command_line_does_not_ask_for_them(excel, tmp_path):
    file = save_list(tmp_path / "list.xlsx", [["Item", "D", "h"], ["A", 1200.0, 2.0]])
    excel.open(file)
    excel.open(command("report", tmp_path / "plan.xlsx", file, "--set", "setup_cost=75"))
    excel.click("report")
    assert said(excel) == [
        "This workbook was made from list.xlsx, which needs settings that it does not hold: open that list, and "
        "click the button there."
    ]


def split_list(tmp_path, settings=()):
    save_list(tmp_path / "costs.csv", [["Item", "S"], ["A", 75]])
    save_list(tmp_path / "holding.csv", [["Item", "h"], ["A", 2]])
    return save_list(tmp_path / "list.xlsx", [["Item", "D"], ["A", 1200]], settings)


@pytest.mark.parametrize("joined", [0, 1, 2])
def test_further_files_are_read_once_whoever_named_them(press, tmp_path, joined):
    names = ["costs.csv", "holding.csv"]
    file = split_list(tmp_path, [["join", name] for name in names[:joined]])
    report = command("report", tmp_path / "plan.xlsx", file, *(tmp_path / name for name in names[joined:]))
    assert lots(press("report", report)) == {"A": LOT_OF["A"]}


def test_a_list_that_now_joins_another_file_is_not_given_the_old_one(press, tmp_path):
    report = command("report", tmp_path / "plan.xlsx", split_list(tmp_path, [["join", "costs.csv"], ["h", 2]]))
    save_list(tmp_path / "new.csv", [["Item", "S"], ["A", 90]])
    split_list(tmp_path, [["join", "new.csv"], ["h", 2]])
    assert lots(press("report", report)) == {"A": pytest.approx(eoq(90, 1200, 2))}


def test_a_missing_further_file_is_named(press, tmp_path):
    files = [split_list(tmp_path), tmp_path / "costs.csv", tmp_path / "holding.csv"]
    report = command("report", tmp_path / "plan.xlsx", *files)
    files[2].unlink()
    assert "also made from holding.csv" in press("report", report)


@pytest.mark.parametrize("before", ["", "list.csv, "], ids=["first", "further"])
@pytest.mark.parametrize("name", ["../private.csv", "..\\private.csv", "{folder}/private.csv", "link.csv", "a\n\tb"])
def test_a_report_cannot_name_a_file_outside_its_folder(press, tmp_path, before, name):
    private = save_list(tmp_path / "private.csv")
    report = command("report", tmp_path / "inbox" / "plan.xlsx", save_list(tmp_path / "inbox" / "list.csv"))
    (tmp_path / "inbox" / "link.csv").symlink_to(private)
    edit(report, naming(before + name.format(folder=tmp_path)))
    assert ("not in the folder of" if before else "neither open nor in") in press("report", report)


def without_title(book):
    book.properties.title = None


@pytest.mark.parametrize("made_by", ["report", "inspect"])
def test_a_result_is_known_without_its_title(press, tmp_path, made_by):
    result = command(made_by, tmp_path / "result.xlsx", save_list(tmp_path / "list.csv"))
    edit(result, without_title)
    assert lots(press("report", result)) == LOT_OF


def test_a_report_is_known_without_its_summary(press, tmp_path):
    report = command("report", tmp_path / "plan.xlsx", save_list(tmp_path / "list.csv"))
    edit(report, lambda book: book.remove(book["Summary"]))
    assert lots(press("report", report)) == LOT_OF


def test_a_list_that_was_given_a_reports_assumptions_is_still_a_list(press, tmp_path):
    def add(book):
        sheet = book.create_sheet("Assumptions")
        sheet.append(["Source", "file", "gone.csv"])
        sheet.append(["Source", "made by", "xlfuncs 1.2.0, 2026-12-01 09:00"])

    file = save_list(tmp_path / "list.xlsx")
    edit(file, add)
    assert lots(press("report", file, "Sheet")) == LOT_OF


@pytest.mark.parametrize("kind", ["what-if", "examples"])
def test_a_workbook_that_records_no_list_says_where_to_click(press, tmp_path, kind):
    assert "go to your list" in press("report", command("template", tmp_path / "mine.xlsx", kind))


def test_the_item_list_template_is_planned(press, tmp_path):
    file = command("template", tmp_path / "items.xlsx", "items")
    assert ("Source", "file", "items.xlsx") in press("report", file)["Assumptions"].values


def test_plan_on_a_readings_settings_says_that_they_were_not_used(excel):
    excel.holding(LIST)
    excel.app.answer_dialogs(NO)
    excel.click("inspect")
    excel.select(active(excel), "Settings", "B5")
    excel.click("report")
    assert said(excel)[-1].startswith("Changes on the reading count only once it is saved")


@pytest.mark.parametrize("name", ["plan", "live", "schedule", "reading"])
def test_the_workbooks_of_release_1_2_lead_to_their_list(press, tmp_path, name):
    folder = Path(shutil.copytree(Path(__file__).with_name("release_1_2"), tmp_path / "saved"))
    assert list(press("schedule", folder / f"{name}.xlsx")["Make"].values)[1] == ("A", 210, 0, 150, 0)
