"""What is said, in what order, and in whose terms."""

import shutil
from contextlib import chdir
from dataclasses import FrozenInstanceError

import openpyxl
import pytest
from support.lists import COSTS, MONTHS, as_csv, each_month
from support.reference import ROOT
from support.workbooks import parts

import xlfuncs
from xlfuncs import udfs
from xlfuncs.cli import main
from xlfuncs.formulas.plan_table import range_as_book
from xlfuncs.lists.reader import read_list
from xlfuncs.options import Options
from xlfuncs.planning.planner import plan_of

THREE_YEARS = [f"{year}-{month:02}" for year in (2024, 2025, 2026) for month in range(1, 13)]


def said_of(result, item):
    messages = result.messages
    return messages["kind"][messages["item"] == item].tolist()


@pytest.mark.parametrize("more", [["--write-back", "master_new.csv"], ["forecast.csv"]], ids=" ".join)
def test_the_examples_report_says_little(tmp_path, capsys, more):
    with chdir(shutil.copytree(ROOT / "docs" / "example", tmp_path / "example")):
        assert main(["report", "master.csv", "ledger.csv", *more, "--settings", "settings.csv"]) == 0
    lines = capsys.readouterr().err.splitlines()
    assert len(lines) <= 22
    assert max(map(len, lines)) <= 120
    assert [line.split(":")[1] for line in lines if line.startswith("Warning")] == [" C-300"]


@pytest.mark.parametrize("dear", ["Early", "Late"])
def test_warnings_come_in_the_order_of_the_money_at_stake(dear):
    price = {"Early": 1, "Late": 1} | {dear: 100}
    rows = [
        ["Item", "Annual demand", "Unit cost", "Reuse rate", "Reserved"],
        ["Early", 1200, price["Early"], 1, "some"],
        ["Late", 1200, price["Late"], 0.15, 0],
    ]
    plan = xlfuncs.plan(rows, setup_cost=75, holding_cost=0.5, on_hand=5, lead_time="1 day", safety_stock=1)
    assert len(plan.warnings) == 2
    assert plan.warnings[0].startswith(dear)
    cost = dict(zip(plan["item"], plan["annual_cost"], strict=True))
    assert plan.messages["money_at_stake"][0] == pytest.approx(cost[dear])


def test_the_terminal_holds_back_the_least_warnings_until_verbose(tmp_path, capsys):
    (tmp_path / "list.csv").write_text("Item,D,S,h\nA,1200,75,2")
    (tmp_path / "settings.csv").write_text("discount_rate,0\n" + "".join(f"unknown {name},1\n" for name in "abcdefgh"))
    command = ["report", str(tmp_path / "list.csv"), "--settings", str(tmp_path / "settings.csv")]
    main(command)
    said = capsys.readouterr().err
    assert said.count("Warning:") == 5
    assert "3 more warnings" in said
    main([*command, "--verbose"])
    assert capsys.readouterr().err.count("Warning:") == 8


@pytest.mark.parametrize("settings", [{}, {"on_order": 50}, {"together": True}], ids=str)
def test_a_dead_item_gets_one_line(settings):
    rows = [["Item", *THREE_YEARS], ["Live", *[100] * 36], ["Dead", *[90, 10] * 7, *[0] * 22]]
    line = {"line": "L", "production_rate": 9000, "setup_time": "1 day", "raw_holding_cost": 0}
    stock = {"lead_time": "10 days", "on_hand": 500, "service_level": "95%"}
    plan = xlfuncs.plan(rows, setup_cost=75, holding_cost=2, today="2027-01-01", **line, **stock, **settings)
    assert said_of(plan, "Dead") == ["stopped_selling"]


def test_a_dead_item_takes_none_of_a_lines_time(report):
    rows = [["Item", *THREE_YEARS], ["Live", *[100] * 36], ["Dead", *[900] * 14, *[0] * 22]]
    line = ["--set", "line=L", "--set", "production_rate=6000", "--set", "setup_time=0 days"]
    assert "Line loads, with set-ups: L 20%." in report.files([rows], *COSTS, *line).said


def test_routine_facts_are_no_warnings():
    ledger = each_month("Item,Movement,Quantity", ("A", "Issue", -10), ("A", "Receipt", 10))
    uneven = [["Item", *MONTHS], ["A", *[10, 90] * 6]]
    for table, kind in ((ledger, "sign_turned"), (uneven, "uneven_demand")):
        plan = xlfuncs.plan(table, setup_cost=75, holding_cost=20)
        assert plan.warnings == []
        assert kind in plan.messages["kind"]


NO_TARGET = [["Item", "Annual demand", "S", "h", "Lead time (days)"], ["A", 1200, 75, 2, 10]]


def test_a_remedy_is_in_the_users_own_terms(report):
    assert "give --set service_level=95%." in report.files([NO_TARGET]).warnings
    assert 'give the setting "service_level" as 95%.' in udfs.REUSE_PLAN(NO_TARGET)[1][-1]
    assert 'give service_level="95%".' in xlfuncs.plan(NO_TARGET).warnings[0]


@pytest.mark.parametrize(
    ("rows", "kind"),
    [
        (NO_TARGET, "no_service_target"),
        ([["Item", "D", "S", "h", "Current lot"], ["A", 1200, 75, 2, 30]], "current_lot_misread"),
        ([["Item", "D", "S", "h", "P"], ["A", 1200, 75, 2, 5000]], "raw_stock_default"),
        ([["Item", "S", "h", *MONTHS], ["A", 75, 2, *[100] * 11, 20]], "partial_period"),
    ],
)
def test_a_remedy_for_python_can_be_pasted_into_the_call(rows, kind):
    messages = xlfuncs.plan(rows).messages
    (remedy,) = messages["remedy"][messages["kind"] == kind]
    assert kind not in eval(f"xlfuncs.plan(rows, {remedy})").messages["kind"]


PEOPLE = ("Customer One", "one@example.com", "Customer Two", "two@example.com")


@pytest.mark.parametrize("headers", ["Customer,Email", "Kunde,Kontakt", "Store manager,Site contact", "Asiakas,Posti"])
@pytest.mark.parametrize(
    "flags", [[], ["--except", "D=Customer Two"], ["--only", "C=Customer One", "--only", "C=No one"]]
)
def test_a_report_repeats_nothing_that_may_be_personal(tmp_path, capsys, headers, flags):
    sales = each_month(f"Item,{headers},Quantity", ("A", *PEOPLE[:2], 10), ("A", *PEOPLE[2:], 7), ("B", *PEOPLE[:2], 4))
    (tmp_path / "sales.csv").write_text(as_csv([["Exported by Customer One"], *sales, [MONTHS[0], "B", *PEOPLE, 4]]))
    output = tmp_path / "plan.xlsx"
    assert main(["report", str(tmp_path / "sales.csv"), *COSTS, *flags, "--verbose", "-o", str(output)]) < 2
    everything = capsys.readouterr().err + "".join(parts(output).values())
    assert "summed over" in everything or flags
    assert [value for value in PEOPLE if value in everything] == []


@pytest.mark.parametrize("command", [["report"], ["report", "--live"], ["schedule"]], ids=" ".join)
def test_a_note_for_every_item_is_said_once(tmp_path, command):
    rows = [["Item", "Unit cost", *MONTHS], *([name, 5, *[100] * 12] for name in "ABC")]
    (tmp_path / "list.csv").write_text(as_csv(rows))
    twice = ["--set", "setup_cost=90", "--set", "holding_rate=20%", "--set", "discount_rate=9%"]
    main([*command, str(tmp_path / "list.csv"), *twice, "-o", str(tmp_path / "out.xlsx")])
    book = openpyxl.load_workbook(tmp_path / "out.xlsx")
    found = [sheet.title for sheet in book for row in sheet.values for cell in row if "capital twice" in str(cell)]
    assert found == ["Summary", "Assumptions"]


def test_planning_cannot_change_the_list():
    items = read_list([range_as_book("table", [[*row[:1], *map(str, row[1:])] for row in NO_TARGET])], Options())
    assert plan_of(items).briefing.warning_texts == plan_of(items).briefing.warning_texts != []
    with pytest.raises(FrozenInstanceError):
        items.today = 0
    with pytest.raises(ValueError, match="read-only"):
        items.values["demand_rate"][0] = 0
