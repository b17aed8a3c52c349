"""The built add-in's own VBA, with a stand-in for Windows. test_windows.py runs it against the real thing."""

import datetime
import queue
import re
import threading
import zipfile
from importlib import metadata
from pathlib import Path
from types import SimpleNamespace

import openpyxl
import pytest
import pyvbaanalysis
from pyopenvba import ExcelFile
from pyopenvba.exceptions import VBARuntimeError
from pyopenvba.interpreter._values import NOTHING
from support.addin_calls import calls, directly, through_addin
from support.drop_downs import drop_downs
from support.lists import eoq
from support.reference import EXAMPLE_1, ROOT
from support.stand_in import PYTHONW
from support.tools import schema_errors
from support.vba import Doubles, Error, Outside, override

from xlfuncs import progress
from xlfuncs.addin import buttons, places, server, wrappers
from xlfuncs.addin.environment import Environment
from xlfuncs.cli import main
from xlfuncs.commands.sources import Sources
from xlfuncs.errors import XlfuncsError
from xlfuncs.formulas.catalog import FUNCTIONS
from xlfuncs.lists.inspection import Inspection, SettingView

ITEM = list(map(float, EXAMPLE_1.values()))


def test_schema(addin):
    assert schema_errors(addin) == []


@pytest.mark.slow
def test_the_vba_passes_a_static_checker_and_vbas_limits(addin, excel):
    assert {name: found for name, found in pyvbaanalysis.analyze_workbook(addin).items() if found} == {}
    for source in excel.sources.values():
        assert source.isascii() and max(map(len, source.splitlines())) <= 1023
        assert not re.search(r"( _\r\n[^\r]*){25}", source)


def test_the_static_checker_can_fail(addin, tmp_path):
    with ExcelFile(addin) as book:
        book.set_module("XlfuncsBridge", book.get_module("XlfuncsBridge").replace("Dim cause", "Dim other"))
        book.save(tmp_path / "broken.xlam")
    assert pyvbaanalysis.analyze_workbook(tmp_path / "broken.xlam", only=["XlfuncsBridge"])["XlfuncsBridge"]


def test_it_matches_the_installed_xlwings_and_keeps_its_notice(excel):
    assert f'Lib "xlwings64-{metadata.version("xlwings")}.dll"' in excel.sources["xlwings"]
    assert "Copyright (C) 2014-present, Zoomer Analytics LLC" in excel.sources["xlwings"]


def test_only_our_functions_are_public(excel):
    public = [name for name, source in excel.sources.items() if "Option Private Module" not in source]
    assert re.findall(r"(?m)^(?:Public )?(?:Function|Sub) (\w+)", "".join(map(excel.sources.get, public))) == list(
        FUNCTIONS
    )


def test_every_ribbon_button_has_its_callback(addin, excel):
    with zipfile.ZipFile(addin) as archive:
        actions = re.findall(r'onAction="(\w+)"', archive.read("customUI/customUI.xml").decode())
    assert set(actions) == set(re.findall(r"Public Sub (\w+)", excel.sources["XlfuncsRibbon"]))


def test_help_is_registered_within_the_wizards_limits(excel):
    registered, application = [], excel.app.application
    original = application.vba_get

    def record(name, arguments=(), named=None):
        return registered.append(named) if name.lower() == "macrooptions" else original(name, arguments, named)

    application.vba_get = application.vba_call = record
    excel.call("RegisterHelp")
    for options, function in zip(registered, FUNCTIONS.values(), strict=True):
        options = {key.lower(): value for key, value in options.items()}
        helps = options["argumentdescriptions"].items
        assert options["macro"].endswith(f"!{function.name}") and options["category"] == "xlfuncs"
        assert len(helps) == len(function.arguments)
        assert all(0 < len(text) <= 255 for text in [options["description"], *helps])
        assert len(",".join(argument.name for argument in function.arguments)) < 250


@pytest.mark.parametrize("refused_while", [[True], [True, False]], ids=["hidden", "always"])
def test_help_is_tried_with_the_add_in_shown_and_a_failure_is_logged(excel, system, refused_while):
    state = {"isaddin": True}
    addin = Outside(None)
    addin.vba_set = lambda name, value, *_, **__: state.update({name.lower(): value})

    def register():
        if state["isaddin"] in refused_while:
            raise VBARuntimeError(1004, "Cannot edit a macro on a hidden workbook")

    override(excel.app.application, macrooptions=register)
    assert excel.call("HelpRegistered", addin) == (refused_while == [True])
    assert state == {"isaddin": True, "saved": True}
    assert ["hidden workbook" in line for line in system.log] == [True] * (len(refused_while) - 1)


def test_nothing_of_the_template_is_left_over(addin, excel):
    with ExcelFile(addin) as book:
        project = book.vba_project()
        assert (project.name, [each.name for each in project.references]) == ("xlfuncs", ["Office"])
        assert b"MyAddin" not in book.vba_project_bytes() and not book.validate()
    everything = "".join(excel.sources.values())
    for name in set(re.findall(r"(?:Declare (?:PtrSafe )?Function|Const) (\w+)", excel.sources["xlwings"])):
        # Doctor reads the version.
        assert name == "XLWINGS_VERSION" or re.search(rf"(?m)^(?!.*(Declare|Const)).*\b{name}\b", everything), name


LIST = [["Item", "Annual demand", "Unit cost"], ["'=A", 6000.0, 20.0], ["B", 12000.0, 15.0]]
PRICED = [["Item", "D", "S", "h"], ["A", 1200.0, 75.0, 2.0]]


def test_plan_this_list_asks_once_offers_settings_and_then_plans(excel):
    opened = excel.holding(LIST)
    excel.app.answer_dialogs(7)  # No
    excel.click("report")
    ((_, message, _, _),) = excel.app.dialogs
    assert "1. No column gives setup_cost" in message and "2. No column gives holding_cost" in message
    assert "--" not in message and len(excel.app.sheets()) == 1 and not opened
    for _ in range(2):
        excel.app.answer_dialogs(6)  # Yes
        excel.click("report")
    settings = excel.app.sheet("Settings")
    assert [row[0] for row in settings.rows()] == ["Setting", "setup_cost", "holding_cost", "holding_rate"]
    settings.set_value("B2", 90)
    settings.set_value("B4", 0.2)
    before = [sheet.rows() for sheet in excel.app.sheets()]
    excel.click("report")
    assert [row[:3] for row in opened[0]["Plan"].values][1:] == [
        ("=A", "ok", pytest.approx(eoq(90, 6000, 4))),
        ("B", "ok", pytest.approx(eoq(90, 12000, 3))),
    ]
    assert len(excel.app.dialogs) == 3 and [sheet.rows() for sheet in excel.app.sheets()] == before
    settings.set_value("A5", "live")
    settings.set_value("B5", "yes")
    excel.click("report")
    assert "Inputs" in opened[1].sheetnames and not server._folders


# Excel's XlFileFormat: CSV, UTF-8 CSV, Mac CSV, text, Unicode text, prn, dif, slk, dbf, and one that is not known.
@pytest.mark.parametrize("file_format", [6, 62, 22, -4158, 42, 36, 9, 2, 11, 999])
def test_a_file_that_keeps_one_sheet_is_never_given_another(excel, tmp_path, file_format):
    excel.holding(LIST, tmp_path / "list.csv", file_format)
    books, before = excel.app.application.workbooks_.books, excel.app.sheet(1).rows()
    excel.app.answer_dialogs(7)  # No
    excel.click("report")
    assert "unsaved copy" in excel.app.dialogs[0][1] and len(excel.app.dialogs[0][1]) <= 1024 and books == [excel.book]
    excel.app.answer_dialogs(6)  # Yes
    excel.click("report")
    original, copy = books
    assert len(original.sheets_) == 1 and excel.app.sheet(1, workbook=original).rows() == before
    assert (original.path, original.name) == (str(tmp_path), "list.csv")
    assert excel.app.application.active_book is copy and (copy.path, copy.active_sheet.name) == ("", "Settings")
    assert excel.app.sheet(1, workbook=copy).rows() == before


# xlsx, xlsm, xlsb, xls, ods and Strict xlsx.
@pytest.mark.parametrize("file_format", [51, 52, 50, 56, 60, 61])
def test_a_file_that_keeps_every_sheet_gets_its_own_settings(excel, tmp_path, file_format):
    excel.holding(LIST, tmp_path / "list", file_format)
    excel.app.answer_dialogs(6)
    excel.click("report")
    assert "copy" not in excel.app.dialogs[0][1] and excel.app.application.workbooks_.books == [excel.book]
    assert excel.book.active_sheet.name == "Settings"


def test_the_copy_of_a_csv_file_keeps_its_name_and_neighbours_until_it_is_saved(excel, tmp_path):
    (tmp_path / "costs.csv").write_text("Item,Holding cost\nB,3\n")
    opened = excel.holding([LIST[0], LIST[2]], tmp_path / "March.csv", 6)
    for _ in range(2):
        excel.app.answer_dialogs(6)
        excel.click("report")
    _, copy = excel.app.application.workbooks_.books
    assert ["unsaved copy" in each[1] for each in excel.app.dialogs] == [True, False]
    settings = excel.app.sheet("Settings", workbook=copy)
    for cell, value in {"B2": 90, "A5": "join", "B5": "costs.csv"}.items():
        settings.set_value(cell, value)
    excel.click("report")
    assert opened[0]["Plan"]["C2"].value == pytest.approx(eoq(90, 12000, 3))
    assert opened[0]["Summary"]["A2"].value.startswith("From March.csv, costs.csv.")
    copy.path, copy.name = str(tmp_path / "elsewhere"), "Mine.xlsx"
    excel.click("report")
    assert str(tmp_path / "elsewhere" / "costs.csv") in excel.app.dialogs[-1][1]


@pytest.mark.parametrize(
    ("full_name", "cause"), [("Book2", "is unsaved"), ("https://x/y/list.xlsx", "Sync its folder")]
)
def test_a_workbook_with_no_folder_says_why_it_cannot_join(report, full_name, cause):
    report.book({"List": LIST, "Settings": [["join", "costs.csv"]]})
    answer = buttons.press("report", str(report.folder / "list.xlsx"), full_name, "List", "1 1")
    assert answer.startswith('tell\nThe setting join names "costs.csv"') and cause in answer


def test_a_csv_file_is_planned_while_a_workbook_named_list_is_open(excel, tmp_path):
    other = excel.app.add_workbook()
    other.name = "list.xlsx"
    excel.book.vba_get("Activate")
    opened = excel.holding(PRICED, tmp_path / "list.csv", 6)
    excel.click("report")
    assert excel.app.dialogs == [] and opened[0]["Plan"]["C2"].value == pytest.approx(300)
    assert excel.app.application.workbooks_.books == [excel.book, other]


def test_a_copy_that_cannot_be_saved_is_closed(excel, tmp_path, monkeypatch):
    def refuse(*_, **__):
        assert not application.display_alerts
        raise VBARuntimeError(1004, "The disk is full.")

    application = excel.app.application
    excel.holding(PRICED, tmp_path / "list.csv", 6)
    monkeypatch.setattr(excel.app, "save", refuse)
    excel.click("report")
    ((_, message, _, _),) = excel.app.dialogs
    assert message.endswith("could not save a copy of the list. The disk is full.")
    assert application.workbooks_.books == [excel.book] and application.active_book is excel.book
    assert application.display_alerts and application.status_bar is False and not server._folders


def test_write_back_from_the_ribbon_copies_the_csv_file_itself(excel, tmp_path):
    rows = [["Item", "D", "S", "h", "Current lot"], ["A", 1200.0, 75.0, 2.0, 500.0]]
    (tmp_path / "items.csv").write_bytes(b'Item;D;S;h;Current lot\r\n"A";1200;75;2;500\r\n')
    opened = excel.holding(rows, tmp_path / "items.csv", 6)
    excel.book.add_sheet("Settings")
    for cell, value in {"A1": "write_back", "B1": "new.csv"}.items():
        excel.app.sheet("Settings").set_value(cell, value)
    excel.click("report")
    assert excel.app.dialogs == [] and len(opened) == 1
    assert (tmp_path / "new.csv").read_bytes() == b'Item;D;S;h;Current lot\r\n"A";1200;75;2;300\r\n'


@pytest.fixture
def long_job(system, monkeypatch):
    """Holds a button's work after its first step, until `go_on` is set."""
    job = SimpleNamespace(held=threading.Event(), go_on=threading.Event(), steps=[], copy=None)
    press = buttons.press

    def slowly(task, path, *details):
        job.copy = Path(path)
        for step in progress.watch_of("Fitting the lines", "steps")(range(3)):
            job.steps.append(step)
            if step == 1:
                job.held.set()
                assert job.go_on.wait(60)
        return press(task, path, *details)

    system.waits = False
    monkeypatch.setattr(buttons, "press", slowly)
    yield job
    job.go_on.set()


def begin(excel, long_job):
    excel.begin("report")
    assert long_job.held.wait(60)


def finish(excel, long_job):
    long_job.go_on.set()
    while excel.timers:
        excel.tick()


def test_a_long_job_shows_its_progress_and_leaves_excel_free(excel, long_job):
    opened = excel.holding(PRICED)
    begin(excel, long_job)
    excel.tick()
    assert "Fitting the lines, 1 of 3 steps" in excel.app.application.status_bar and not opened
    assert excel.call("REUSE_TSTAR", *ITEM) == pytest.approx(0.594773)
    assert excel.call("REUSE_PLAN", excel.range(PRICED))[1][2] == pytest.approx(300)
    excel.app.answer_dialogs(7)  # No, do not stop
    excel.begin("schedule")
    assert "still working" in excel.app.dialogs[0][1] and len(excel.timers) == 1
    finish(excel, long_job)
    (book,) = opened
    assert book["Plan"]["C2"].value == pytest.approx(300) and len(excel.app.dialogs) == 1
    assert excel.app.application.status_bar is False and not long_job.copy.parent.exists()


def test_a_second_click_stops_a_long_job_and_a_third_starts_anew(excel, long_job):
    opened = excel.holding(PRICED)
    begin(excel, long_job)
    stopped = long_job.copy
    excel.app.answer_dialogs(6)  # Yes, stop
    excel.begin("report")
    assert excel.app.application.status_bar is False and not excel.timers and stopped.exists()
    excel.app.sheet(1).set_value("B2", 4800)
    excel.begin("report")
    finish(excel, long_job)
    (book,) = opened
    assert book["Plan"]["C2"].value == pytest.approx(600) and long_job.steps == [0, 1, 0, 1, 2]
    assert not stopped.parent.exists() and not server._folders


def let_python_finish(long_job):
    long_job.go_on.set()
    server._buttons._job.outcome.result(60)


def test_a_click_shows_a_job_that_finished_after_a_missed_tick(excel, long_job):
    opened = excel.holding(PRICED)
    begin(excel, long_job)
    excel.timers.clear()
    let_python_finish(long_job)
    excel.begin("report")
    assert [book["Plan"]["C2"].value for book in opened] == [pytest.approx(300)]
    assert excel.app.dialogs == []
    assert not excel.call("HasJob")


def test_a_click_sets_a_missed_timer_again(excel, long_job):
    opened = excel.holding(PRICED)
    begin(excel, long_job)
    excel.timers.clear()
    excel.app.answer_dialogs(7)  # No, do not stop
    excel.begin("report")
    finish(excel, long_job)
    assert [book["Plan"]["C2"].value for book in opened] == [pytest.approx(300)]


def test_yes_does_not_delete_a_plan_that_finished_while_the_question_showed(excel, system, long_job, monkeypatch):
    def answer(seconds):
        if excel.app.dialogs:
            let_python_finish(long_job)
        return server._buttons.answer(seconds)

    monkeypatch.setattr(server, "button_answer", answer)
    opened = excel.holding(PRICED)
    begin(excel, long_job)
    excel.app.answer_dialogs(6)  # Yes, stop
    excel.begin("report")
    assert [book["Plan"]["C2"].value for book in opened] == [pytest.approx(300)]
    assert excel.timers == []


def test_a_job_outlasts_a_timer_that_excel_refuses(excel, long_job):
    def refuse(*_):
        raise VBARuntimeError(1004, "Method 'OnTime' of object '_Application' failed")

    opened = excel.holding(PRICED)
    override(excel.app.application, ontime=refuse)
    begin(excel, long_job)
    let_python_finish(long_job)
    excel.begin("report")
    assert [book["Plan"]["C2"].value for book in opened] == [pytest.approx(300)]


def test_a_result_that_excel_cannot_open_is_kept_and_named(excel, tmp_path, monkeypatch):
    def refuse(_path):
        raise VBARuntimeError(1004, "There is not enough memory.")

    monkeypatch.setattr("tempfile.tempdir", str(tmp_path))
    excel.holding(PRICED)
    override(excel.app.application.workbooks_, add=refuse)
    excel.click("report")
    ((_, message, _, _),) = excel.app.dialogs
    kept = Path(message.splitlines()[-1])
    assert "There is not enough memory." in message
    assert openpyxl.load_workbook(kept)["Plan"]["C2"].value == pytest.approx(300)
    assert list(kept.parent.iterdir()) == [kept]
    assert not excel.call("HasJob")


@pytest.mark.parametrize("has_questions", [False, True])
def test_the_list_may_be_closed_during_a_long_job(excel, long_job, has_questions):
    excel.app.add_workbook()
    excel.book.vba_get("Activate")
    opened = excel.holding(LIST if has_questions else PRICED)
    begin(excel, long_job)
    excel.book.vba_get("Close", [False])
    finish(excel, long_job)
    assert len(opened) == (0 if has_questions else 1) and len(excel.book.sheets_) == 1 and not server._folders
    assert ["has been closed" in each[1] for each in excel.app.dialogs] == ([True] if has_questions else [])


def test_a_python_that_is_ended_during_a_long_job_is_reported(excel, system, long_job):
    excel.holding(PRICED)
    begin(excel, long_job)
    server._buttons.stop()
    system.failures = [VBARuntimeError(462, "server gone")]
    excel.tick()
    assert "Click Doctor" in excel.app.dialogs[0][1] and "the work is lost" in system.log[0]
    assert not excel.timers and excel.app.application.status_bar is False and not excel.call("HasJob")


def test_a_long_formula_is_fetched_in_short_calls(excel, system, monkeypatch):
    schedule, asked = FUNCTIONS["REUSE_SCHEDULE"], queue.SimpleQueue()

    def slowly(*given):
        for _ in range(3):
            asked.get(timeout=60)
        return schedule(*given)

    def answer(_seconds):
        asked.put(None)
        return server._formulas.answer(0)

    system.waits = False
    monkeypatch.setattr(server, "FUNCTIONS", {"REUSE_SCHEDULE": slowly})
    monkeypatch.setattr(server, "formula_answer", answer)
    demand = excel.range([[90.0, 120.0, 80.0, 70.0]])
    assert excel.call("REUSE_SCHEDULE", demand, 12.0, 500.0, "instant", 0.0, 1.0, 0.0, 0.0, 24.0) == [210, 0, 150, 0]
    assert system.asked[:4] == ["start_formula", "formula_answer", "formula_answer", "formula_answer"]


HEADERS = ["Item", "=x", "Sold, a year", "Annual demand", "none"]


def inspecting(monkeypatch, settings):
    found = Inspection([], ["Demand is from D."], [], [], settings)
    monkeypatch.setattr(Sources, "inspect", lambda *_: found, raising=False)


def test_check_the_reading_opens_it_and_offers_settings_with_drop_downs(excel, monkeypatch, tmp_path):
    inspecting(
        monkeypatch,
        [
            SettingView("column demand_rate", "Annual demand", "Demand.", HEADERS),
            SettingView("per demand_rate", "year", "Its period.", ["year", "month"]),
            SettingView("setup_cost", "", "No column gives it.", []),
            SettingView("holding_cost", "2", "Given already.", []),
        ],
    )
    rows = [HEADERS[:-1], ["A", 1.0, 4800.0, 1200.0]]
    opened = excel.holding([[f"'{each}" for each in rows[0]], rows[1]], tmp_path / "list.xlsx")
    excel.app.answer_dialogs(7)
    excel.click("inspect")
    assert opened[0].active.title == "Columns" and len(excel.book.sheets_) == 1
    assert "click Check the reading" in opened[0]["Settings"]["A2"].value
    for _ in range(2):
        excel.app.answer_dialogs(6)
        excel.click("inspect")
    book = openpyxl.load_workbook(excel.app.save(tmp_path / "list.xlsx"))
    assert [row[:2] for row in book["Settings"].values][1:] == [
        ("column demand_rate", "Annual demand"),
        ("per demand_rate", "year"),
        ("setup_cost", None),
    ]
    assert drop_downs(book, "Settings") == {"B2": HEADERS, "B3": ["year", "month"]}
    assert book.active.title == "Settings" and excel.book.sheet_named("xlfuncs choices").visible == 0
    assert book["xlfuncs choices"].max_row == 1 + len(HEADERS) + 2 and not server._folders
    settings = excel.app.sheet("Settings")
    for cell, value in {"B2": "Sold, a year", "B4": 75, "A5": "holding_cost", "B5": 2}.items():
        settings.set_value(cell, value)
    excel.click("report")
    assert [row[:3] for row in opened[-1]["Plan"].values][1:] == [("A", "ok", pytest.approx(eoq(75, 4800, 2)))]


def test_check_the_reading_leaves_a_csv_file_with_one_sheet(excel, monkeypatch, tmp_path):
    inspecting(monkeypatch, [SettingView("column demand_rate", "Annual demand", "", HEADERS)])
    excel.holding(LIST, tmp_path / "list.csv", 6)
    excel.app.answer_dialogs(6)
    excel.click("inspect")
    assert "unsaved copy" in excel.app.dialogs[0][1]
    assert [len(book.sheets_) for book in excel.app.application.workbooks_.books] == [1, 3]


def test_a_label_that_repeats_gets_a_row_for_each_value_and_typed_values_stay(excel, monkeypatch):
    said = [("only", "Type=1"), ("only", "Type=10"), ("only", "State="), ("only", "Site="), ("days_per_year", "365")]
    inspecting(monkeypatch, [SettingView(label, value, "", []) for label, value in said])
    excel.holding(LIST)
    excel.book.add_sheet("Settings")
    settings = excel.app.sheet("Settings")
    typed = [["only", "Type=10"], ["only", "State=done"], ["Days per year", 250]]
    for row, (label, value) in enumerate(typed, 1):
        settings.set_value(f"A{row}", label)
        settings.set_value(f"B{row}", value)
    for _ in range(2):
        excel.app.answer_dialogs(6)
        excel.click("inspect")
    assert [row[:2] for row in settings.rows()] == [*typed, ["only", "Type=1"], ["only", "Site="]]


def test_the_schedule_button(excel):
    opened = excel.holding([["Item", "S", "h", "M1", "M2", "M3", "M4"], ["A", 500.0, 24.0, 90.0, 120.0, 80.0, 70.0]])
    excel.click("schedule")
    assert list(opened[0]["Make"].values)[1] == ("A", 210, 0, 150, 0)


def test_the_selected_row_opens_in_the_what_if_workbook(excel):
    opened = excel.holding([["Item", "D", "S", "h"], ["A", 6000.0, 90.0, 4.0], ["B", 1200.0, 75.0, 2.0]])
    for cell in ("C3", "C1"):
        excel.book.active_sheet.vba_get("Range", [cell]).vba_get("Select")
        excel.click("what-if-row")
    (book,) = opened
    assert book["Answer"]["A1"].value.endswith(": B") and book["Answer"]["G5"].value == pytest.approx(300)
    assert "no item's row" in excel.app.dialogs[0][1]


def test_a_button_says_when_python_does_not_start(excel, system):
    system.start_error = "Access is denied"
    excel.click("report")
    assert "Click Doctor" in excel.app.dialogs[0][1]


def test_of_two_lists_the_one_showing_is_planned(report):
    report.book({name: [["Item", "D", "S", "h"], [name, 1, 1, 1]] for name in ("One", "Two")})
    action, path = buttons.press(
        "report", str(report.folder / "list.xlsx"), "https://x/y/My list.xlsx", "Two", "1 1"
    ).split("\n")
    assert action == "open" and openpyxl.load_workbook(path)["Plan"]["A2"].value == "Two"


def test_a_table_may_be_whole_columns(excel):
    excel.range([["Item", "D", "S", "h"], ["A", 1200.0, 75.0, 2.0]])
    sheet = excel.book.active_sheet
    assert excel.call("REUSE_PLAN", sheet.vba_get("Range", ["A:P"]))[1][:3] == ["A", "ok", pytest.approx(300)]
    excel.range([["far below"]], "A200000")
    error, reason = excel.call("REUSE_PLAN", sheet.vba_get("Range", ["A:P"]))
    assert isinstance(error, Error) and "Plan this list" in reason


@pytest.mark.parametrize(
    ("platform", "version", "words"),
    [("win-arm64", (3, 12, 1), "win-arm64"), ("win32", (3, 12, 1), "win32"), ("win-amd64", (3, 13, 0), "console")],
)
def test_a_python_that_will_not_do_is_named(monkeypatch, platform, version, words):
    monkeypatch.setattr(places, "sysconfig", SimpleNamespace(get_platform=lambda: platform))
    monkeypatch.setattr(places, "sys", SimpleNamespace(version_info=version))
    with pytest.raises(XlfuncsError, match=words):
        places.require_suitable_python()


def test_a_missing_dll_is_named(tmp_path):
    with pytest.raises(XlfuncsError, match="DLL is missing"):
        Environment(tmp_path).dlls()


def test_text_stays_text_in_vba(excel):
    text = 'λ "x" & Shell("y")\nEnd'
    assert excel.app.evaluate(wrappers.literal(text)) == text


def test_every_function_answers_as_in_python_from_one_windowless_server(excel, system):
    for name, arguments in calls():
        assert through_addin(excel, name, arguments) == directly(name, arguments)
    assert system.starts == [f'"{PYTHONW}" -I -m xlfuncs.addin.server $(CLSID)']
    assert system.library.startswith("C:\\Users\\Zoë (R&D)\\env\\xlwings64-")


def test_a_currency_cell_keeps_its_decimals(excel):
    cell = excel.range([[0.123456]])
    cell.vba_set("NumberFormat", "$#,##0.00")
    assert excel.call("CellsOf", cell) == 0.123456


def test_a_range_of_numbers_alone_travels_as_doubles(excel):
    assert isinstance(excel.call("CellsOf", excel.range([[1.0], [2.5]])), Doubles)
    assert excel.call("CellsOf", excel.range([[None], [1.0]])) == [[None], [1.0]]


@pytest.mark.parametrize(("cells", "error"), [("A1:A2,C1:C2", "#VALUE!"), ("A:Z", "#NUM!")])
def test_ranges_that_cannot_be_sent(excel, cells, error):
    assert excel.call("REUSE_TSTAR", excel.book.active_sheet.vba_get("Range", [cells]), *ITEM[1:]) == error


@pytest.mark.parametrize(("deaths", "expected"), [(1, pytest.approx(0.594773)), (2, "#VALUE!")])
def test_it_reconnects_once(excel, system, deaths, expected):
    system.failures = [VBARuntimeError(462, "server gone")] * deaths
    assert excel.call("REUSE_TSTAR", *ITEM) == expected
    assert (len(system.starts), len(system.log)) == (2, deaths - 1)


def test_a_failed_start_is_logged_once_and_tried_again_later(excel, system):
    system.start_error, now = "Access is denied", datetime.datetime(2027, 1, 1, 23, 59, 55)
    excel.app.freeze_clock(now)
    assert all(isinstance(excel.call("REUSE_TSTAR", *ITEM), Error) for _ in range(5))
    assert (len(system.starts), excel.app.dialogs) == (1, [])
    assert system.log == ["2027-01-01 23:59:55 Python did not start: Access is denied"]
    system.start_error = None
    excel.app.freeze_clock(now + datetime.timedelta(seconds=20))
    assert excel.call("REUSE_TSTAR", *ITEM) == pytest.approx(0.594773)


def test_the_doctor_button_opens_a_console_or_says_why_not(excel, system):
    excel.app.interpreter.run("XlfuncsRunDoctor", [NOTHING])
    assert system.shelled == [f'"{PYTHONW.replace("pythonw", "python")}" -I -m xlfuncs addin doctor --pause']
    system.files.clear()
    excel.app.interpreter.run("XlfuncsRunDoctor", [NOTHING])
    assert "xlfuncs.conf is missing" in excel.app.dialogs[0][1]


def test_the_template_button_names_the_installed_template(excel):
    opened = []
    excel.app.application.workbooks_.vba_get = lambda name, arguments, named=None: (
        opened.append(arguments[0]) or excel.book
    )
    excel.call("XlfuncsOpenTemplate", Outside(SimpleNamespace(Tag="examples")))
    assert (opened, excel.app.dialogs) == (["C:\\Users\\Zoë (R&D)\\env\\templates\\examples.xlsx"], [])


@pytest.mark.parametrize(
    ("before", "after"),
    [
        (r"='C:\Users\O''Neil (x)\xlfuncs.xlam'!EPQ_TSTAR(A1)*2", "=EPQ_TSTAR(A1)*2"),
        ("=1+xlfuncs.xlam!EPQ_COST(@'https://x/y/XLFUNCS.XLAM'!EPQ_TSTAR(A1))", "=1+EPQ_COST(@EPQ_TSTAR(A1))"),
        ("=IFERROR(_xludf.reuse_tstar('My, sheet'!A1),\"a(\")", "=IFERROR(reuse_tstar('My, sheet'!A1),\"a(\")"),
        ("=REUSE_TSTAR(A1)", "=REUSE_TSTAR(A1)"),
        ("=\"'xlfuncs.xlam'!EPQ_TSTAR(\"&A1", None),
        (r"='C:\myxlfuncs.xlam'!EPQ_TSTAR(A1)", None),
        ("=MY_EPQ_TSTAR(A1)+(EPQ_TSTAR)+SUM(A1)", None),
    ],
)
def test_unlinking(excel, before, after):
    excel.app.add_module(
        "Function Unlinked(ByVal f As String)\nIf Unlink(f, FUNCTION_NAMES) Then Unlinked = f\nEnd Function",
        name="Test",
    )
    assert excel.call("Unlinked", before) == after


def test_repair_changes_our_formulas_and_no_other_cell(excel):
    sheet = excel.app.sheet(1)
    others = {"A2": "=SUM(1,2)", "A3": '="xlfuncs.xlam!EPQ_TSTAR("', "A4": "xlfuncs.xlam!EPQ_TSTAR(1)"}
    for cell, content in (others | {"A1": "=_xludf.EPQ_TSTAR(1000,2000,1500,0.8,2)"}).items():
        sheet.set_value(cell, content)
    excel.app.interpreter.run("XlfuncsRepairFormulas", [NOTHING])
    assert sheet.formula("A1") == "=EPQ_TSTAR(1000,2000,1500,0.8,2)"
    assert {cell: sheet.formula(cell) for cell in others} == others
    assert excel.app.dialogs[0][1] == "Formulas now bound to this add-in: 1."


@pytest.mark.parametrize("is_fresh", [False, True])
def test_only_in_a_workbook_just_written_is_a_one_cell_array_entered_as_a_plain_formula(excel, is_fresh):
    one, two = (excel.book.active_sheet.vba_get("Range", [cells]) for cells in ("A1", "B1:B2"))
    for cells in (one, two):
        cells.vba_set("FormulaArray", "=_xludf.EPQ_TSTAR(1000,2000,1500,0.8,2)")
    excel.call("RepairBook", excel.book, is_fresh, 0, 0)
    assert [excel.app.sheet(1).formula(cell) for cell in ("A1", "B1")] == ["=EPQ_TSTAR(1000,2000,1500,0.8,2)"] * 2
    assert (one.vba_get("HasArray"), two.vba_get("HasArray")) == (not is_fresh, True)


def test_install_bat_has_crlf_line_ends():
    content = (ROOT / "install.bat").read_bytes()
    assert content.isascii() and content.count(b"\n") == content.count(b"\r\n")


@pytest.mark.parametrize("action", ["install", "doctor", "uninstall"])
def test_other_systems_are_pointed_to_the_standalone_workbook(action, capsys, monkeypatch):
    monkeypatch.setattr("sys.platform", "darwin")
    assert main(["addin", action]) == 2
    assert "--standalone" in capsys.readouterr().err
