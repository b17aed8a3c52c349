"""The names that earlier releases gave their users: functions and their arguments, flags, and settings.

test_released_results.py has the figures, and test_released_files.py has the files that users stored.
"""

import importlib
import inspect
import re

import pytest
from support.lists import each_month
from support.releases import RELEASE_1_0, RELEASE_1_1, RELEASE_1_2, recorded

import xlfuncs
from xlfuncs.cli import main

SIGNATURES = [
    pytest.param(module, name, arguments.split(), id=f"{release.name} {name}")
    for release in (RELEASE_1_0, RELEASE_1_1, RELEASE_1_2)
    for module, names in recorded(release, "signatures").items()
    for name, arguments in names.items()
]
FLAGS = [
    pytest.param(command, flags.split(), id=f"{release.name} {command}")
    for release in (RELEASE_1_1, RELEASE_1_2)
    for command, flags in recorded(release, "flags").items()
]


def is_required(parameter):
    takes_any_number = parameter.kind in (parameter.VAR_POSITIONAL, parameter.VAR_KEYWORD)
    return parameter.default is parameter.empty and not takes_any_number


@pytest.mark.parametrize(("module", "name", "released"), SIGNATURES)
def test_a_signature_only_gains_optional_arguments_at_its_end(module, name, released):
    public = importlib.import_module(module)
    parameters = inspect.signature(getattr(public, name)).parameters.values()
    today = [each.name if is_required(each) else f"[{each.name}]" for each in parameters]
    assert name in public.__all__
    assert len(today) >= len(released)
    assert all(now in (then, f"[{then}]") for now, then in zip(today, released, strict=False))
    assert all(added.startswith("[") for added in today[len(released) :])


def test_the_input_error():
    assert issubclass(xlfuncs.InputError, ValueError)
    assert xlfuncs.InputError("text", "salvage").field == "salvage"


@pytest.mark.parametrize(("command", "flags"), FLAGS)
def test_a_command_keeps_its_flags(capsys, command, flags):
    """A flag that is recorded with "=" takes a value."""
    with pytest.raises(SystemExit) as stopped:
        main([*command.split(), "--help"])
    offered = re.findall(r"(?:^  |, )(--?[a-z][a-z-]*)( [^ ,])?", capsys.readouterr().out, re.MULTILINE)
    today = {f"{flag}=" if value else flag for flag, value in offered}
    assert stopped.value.code == 0
    assert set(flags) <= today


@pytest.mark.parametrize("kind", ["items", "what-if", "examples"])
def test_the_kinds_of_template(kind):
    with pytest.raises(SystemExit) as stopped:
        main(["template", kind, "--help"])
    assert stopped.value.code == 0


def plan_with_settings(report, settings):
    """Plans a list that has what any setting needs, with these rows on its Settings sheet."""
    (report.folder / "more_settings.csv").write_text("min_lot,10\n")
    (report.folder / "prices.csv").write_text("Item,Pack size\nHINGE,10\n")
    headers = "Item,Site,Quantity,Unit cost,Setup cost,Holding cost,Current lot,Supplier,Joint order cost,Unit space"
    rows = each_month(headers, ["HINGE", "North", 100, 10, 90, 4, 300, "North", 40, 0.5])
    return report.book({"List": rows, "Settings": settings}, "--today", "2027-01-01")


def is_passed_over(outcome):
    """A row that names no setting is only warned of, by its place."""
    return "Settings!B" in outcome.warnings


# A few sheets are quicker than one for each row. Dealt into nine, no two rows on a sheet exclude each other.
SETTINGS = list(recorded(RELEASE_1_2, "settings").items())
SHEETS = [SETTINGS[first::9] for first in range(9)]


@pytest.mark.parametrize("settings", SHEETS, ids=lambda settings: ", ".join(dict(settings)))
def test_a_settings_sheet_keeps_its_rows(report, settings):
    outcome = plan_with_settings(report, settings)
    assert outcome.code == 0, outcome.said
    assert not is_passed_over(outcome), outcome.warnings


def test_a_row_that_is_no_setting_would_be_noticed(report):
    """Without this, the test above would pass for any label once that warning changed."""
    assert is_passed_over(plan_with_settings(report, [["min_lot", 10], ["colour", "blue"]]))
