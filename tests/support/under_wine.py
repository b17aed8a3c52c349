"""Run by the installed Windows Python: drives the installed add-in, and prints what it answered as JSON."""

import json
import sys
import tempfile
import time
from pathlib import Path
from types import SimpleNamespace

sys.path.append(str(Path(__file__).parents[1]))

import pythoncom

from support.addin_calls import calls, through_addin
from support.com import Server, System
from support.vba import Excel, Outside, override, to_vba
from xlfuncs.addin import places

EXAMPLE_1 = [1000.0, 2000.0, 1500.0, 10.0, 0.8, 0.8, 0.15, 2.0]
system = System()
excel = Excel(places.addin(), system)


def in_server(statement):
    dispatch = system.server.dispatch
    dispatch.Invoke(dispatch.GetIDsOfNames("Exec"), 0, pythoncom.DISPATCH_METHOD, True, statement)


def every_call():
    return [through_addin(excel, name, arguments) for name, arguments in calls()]


def failures():
    seen = {"first": through_addin(excel, "REUSE_TSTAR", EXAMPLE_1)}
    first_server = system.server
    in_server("import xlfuncs.udfs; xlfuncs.udfs.FUNCTIONS['EPQ_COST'].__dict__['answer'] = lambda *_: 1 / 0")
    seen["raised"] = [through_addin(excel, "EPQ_COST", EXAMPLE_1[:7]) for _ in range(3)]
    seen["kept_server"] = system.server is first_server
    in_server("import os, threading; threading.Timer(0.2, os._exit, [1]).start()")
    time.sleep(2)
    seen["after_death"] = through_addin(excel, "REUSE_TSTAR", EXAMPLE_1)
    seen["new_server"] = system.server is not first_server
    seen["dialogs"] = excel.app.dialogs
    return seen


def buttons():
    opened = excel.holding([["Item", "Annual demand", "Holding cost"], ["Vérin", 1200.0, 2.0]])
    excel.app.answer_dialogs(6)  # Yes
    excel.click("report")
    excel.app.sheet("Settings").set_value("B2", 75)
    excel.click("report")
    excel.app.sheet(1).set_value("B2", 4800)
    excel.book.vba_get("Worksheets", [1]).vba_get("Activate")
    excel.book.active_sheet.vba_get("Range", ["A2"]).vba_get("Select")
    excel.click("what-if-row")
    return {
        "dialogs": [dialog[1] for dialog in excel.app.dialogs],
        "plan": [cell.value for cell in opened[0]["Plan"][2][:3]],
        "what_if": opened[1]["Answer"]["G5"].value,
        "left": [path.name for path in Path(tempfile.gettempdir()).glob("xlfuncs-*")],
    }


def click_on_report():
    excel.shows_results = True
    opened = excel.holding([["Item", "D", "S", "h"], ["A", 4800.0, 75.0, 2.0], ["Vérin", 1200.0, 75.0, 2.0]])
    excel.click("report")
    excel.select(excel.app.application.active_book, "Plan", "C3")
    excel.click("what-if-row")
    excel.click("report")
    return {
        "dialogs": [dialog[1] for dialog in excel.app.dialogs],
        "what_if": [opened[1]["Answer"][cell].value for cell in ("A1", "G5")],
        "lot": opened[2]["Plan"]["C2"].value,
    }


def long_job():
    """A schedule that fits its line, from a workbook on SharePoint. It is held back until the timer has looked once."""
    opened = excel.holding(
        [
            ["item", "line", "production_rate", "'2027-01", "'2027-02"],
            *([name, "L", 1200.0, 0.0, 60.0] for name in "AB"),
        ]
    )
    excel.book.add_sheet("Settings")
    for cell, value in {"A1": "together", "B1": "yes", "A2": "join", "B2": "costs.csv"}.items():
        excel.app.sheet("Settings").set_value(cell, value)
    override(excel.book, fullname=lambda: "https://firm.example/Shared Documents/Plans/My list.xlsx")
    through_addin(excel, "REUSE_TSTAR", EXAMPLE_1)
    in_server(
        "import threading, xlfuncs.addin.server as s; s.go_on = threading.Event(); "
        "s._press = lambda *details, s=s, press=s._press: s.go_on.wait() and press(*details)"
    )
    excel.begin("schedule")
    excel.tick()
    seen = {"status": excel.app.application.status_bar}
    seen["formula_meanwhile"] = through_addin(excel, "REUSE_TSTAR", EXAMPLE_1)
    in_server("import xlfuncs.addin.server as s; s.go_on.set()")
    while excel.timers:
        excel.tick()
    seen["dialogs"] = [dialog[1] for dialog in excel.app.dialogs]
    seen["make"] = [row[:3] for book in opened for row in list(book["Make"].values)[1:3]]
    return seen


class Column:
    """A Range, without the cost of the interpreter's own sheet."""

    def __init__(self, rows):
        self.Value2, self.CountLarge, self.Areas = to_vba(rows), len(rows), SimpleNamespace(Count=1)


def timings():
    def timed(*arguments):
        start = time.perf_counter()
        answer = excel.call("REUSE_TSTAR", *arguments)
        seconds = time.perf_counter() - start
        assert round(answer[0][0] if isinstance(answer, list) else answer, 5) == 0.59477
        return seconds, Server.seconds

    first = timed(*EXAMPLE_1)
    one_cell = sorted(timed(*EXAMPLE_1) for _ in range(301))[150]
    columns = [Outside(Column([[value * (1 + row / 1e6)] for row in range(100_000)])) for value in EXAMPLE_1]
    return {"first call": first, "one cell": one_cell, "100,000 rows": timed(*columns)}


TASKS = {
    "calls": every_call,
    "failures": failures,
    "timings": timings,
    "buttons": buttons,
    "long_job": long_job,
    "click_on_report": click_on_report,
}
print(json.dumps(TASKS[sys.argv[1]]()))
