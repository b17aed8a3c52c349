"""What a button or a formula says names a row of Settings or a button, never a flag or a command."""

import ast
import re
import shutil
from dataclasses import replace

import pytest
from support.cases import cases_in
from support.reference import ROOT
from support.workbooks import parts

from xlfuncs.addin import buttons
from xlfuncs.books.templates import write_template
from xlfuncs.formulas.catalog import FUNCTIONS
from xlfuncs.lists.settings import give
from xlfuncs.options import SETTINGS, Options
from xlfuncs.planning.tables.table import as_rows
from xlfuncs.planning.words import stock_wording, wording

pytestmark = pytest.mark.slow

COMMAND_LINE = re.compile(
    r"(?<![\w-])(--[a-z]|-o\b)|xlfuncs (report|schedule|inspect|template|size|addin)|\bflags?\b|\binspect save"
)
TASKS = ("report", "schedule", "what-if-row", "inspect")
# Only the command line reaches these modules.
FOR_THE_TERMINAL = ("cli.py", "addin/environment.py", "addin/places.py", "commands/inspect.py", "commands/terminal.py")


def offences(text):
    return [text[max(found.start() - 60, 0) : found.end() + 40] for found in COMMAND_LINE.finditer(text)]


def shown(answer):
    """A button's dialog and rows for Settings, and all the text of the workbook that it opens."""
    action, *lines = answer.split("\n")
    if action.startswith("open"):
        lines[:1] = parts(lines[0]).values()
    return "\n".join(lines)


def test_the_scan_can_fail():
    for text in ("Give --set x=1.", "(--together)", "run xlfuncs schedule", "any other flag"):
        assert offences(text)


def texts_for_everyone(node):
    """The strings in this code, less docstrings and those that the user's `voice` chooses."""
    if isinstance(node, ast.Constant) and isinstance(node.value, str):
        return [node.value]
    if isinstance(node, ast.Expr) and isinstance(node.value, ast.Constant):
        return []
    children = list(ast.iter_child_nodes(node))
    if isinstance(node, ast.If | ast.IfExp) and "Voice." in ast.unparse(node.test):
        children = node.orelse if isinstance(node, ast.If) else [node.orelse]
    return [text for child in children for text in texts_for_everyone(child)]


def test_no_text_in_the_source_names_a_flag_whoever_asks():
    """This reaches the messages that no list below brings out."""
    package, found = ROOT / "xlfuncs", []
    for path in package.rglob("*.py"):
        name, source = path.relative_to(package).as_posix(), path.read_text("utf-8")
        if name not in FOR_THE_TERMINAL and COMMAND_LINE.search(source):
            found += [f"{name}: {text}" for text in texts_for_everyone(ast.parse(source)) if offences(text)]
    # No workbook offers this setting, so only --help shows its text.
    found = [each for each in found if each != f"options.py: {SETTINGS['output'].help}"]
    assert not found, "\n".join(found)


def options_of(case):
    """What a Settings sheet would say in place of the case's flags and further files."""
    options = Options(join=[path.name for path in case["files"][1:]])
    words = list(case["flags"])
    while words:
        name = words.pop(0).removeprefix("--").replace("-", "_")
        give(options, name, words.pop(0) if SETTINGS[name].example else "yes")
    return options


@pytest.mark.parametrize("case", [*cases_in("ledgers"), *cases_in("orders")])
def test_awkward_exports(case, tmp_path, monkeypatch):
    """A workbook for each would be slow, so the texts that it would be made from are scanned."""
    first, texts = case["files"][0], []
    copy = shutil.copy(first, tmp_path)

    def collect(report, *_):
        plan = report.plan
        texts.extend(list(as_rows(report.table(name))) for name in ("plan", "messages"))
        texts.extend([wording.verdict(plan), wording.shared_plans(plan), stock_wording.of_product_life(plan)])

    monkeypatch.setattr(buttons, "Options", lambda **said: replace(options_of(case), **said))
    monkeypatch.setattr("xlfuncs.commands.report.write_report", collect)
    answer = buttons.press("report", str(copy), str(first))
    assert bool(texts) == answer.startswith("open") and offences(str(texts) if texts else answer) == []


MONTHS = [f"2025-{month:02}" for month in range(1, 13)]
UNEVEN = [
    ["Item", "S", "h", "Unit cost", "P", "Line", "Current lot", "On hand", "Lead time (days)", *MONTHS],
    ["A", 500, 24, 9, 9000, "L", 90000, 10, 14, *[0, 0, 300] * 4],
    ["B", 50, 2, 4, 9000, "L", 100, 5000, 7, *[40] * 6, *[0] * 6],
    ["C", "?", 2, 4, 9000, "L", 100, 0, 7, *[10] * 12],
]


def pressed(report, task, rows, settings):
    report.book({"List": rows, "Settings": settings})
    path = str(report.folder / "list.xlsx")
    return buttons.press(task, path, path, "List", "2 1")


@pytest.mark.parametrize(
    ("task", "settings"),
    [
        *((task, []) for task in TASKS),
        ("report", [["live", "yes"]]),
        *((task, [["together", "yes"]]) for task in TASKS[:2]),
    ],
)
def test_every_buttons_workbook(report, task, settings):
    answer = pressed(report, task, UNEVEN, [*settings, *[["ahead", 0]] * (task == "schedule")])
    assert answer.startswith("open") and offences(shown(answer)) == []


@pytest.mark.parametrize("rows", [[], [["a", "b"], [1, 2]], [["Item", "Demand a day"], ["A", 5]]])
def test_lists_that_cannot_be_planned(report, rows):
    for task in TASKS[:3]:
        answer = pressed(report, task, rows, [])
        assert not answer.startswith("open") and offences(answer) == []
    assert offences(str(FUNCTIONS["REUSE_PLAN"](rows or [[None, None]]))) == []


@pytest.mark.parametrize("name", sorted(SETTINGS.keys() - {"output", "encoding", "columns"}))
def test_a_wrong_value_for_each_setting(report, name):
    rows = [["Item", "D", "S", "h"], ["A", 1200, 75, 2]]
    assert offences(shown(pressed(report, "report", rows, [[name, "nonsense"]]))) == []
    assert offences(str(FUNCTIONS["REUSE_PLAN"](rows, [[name, "nonsense"]]))) == []


def test_the_item_list_which_shows_the_settings_help(tmp_path):
    write_template("items", tmp_path / "template.xlsx")
    assert offences("\n".join(parts(tmp_path / "template.xlsx").values())) == []
