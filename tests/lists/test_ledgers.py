"""Exports that look right when they are misread. Each is read rightly, or with a question."""

import re
import shlex

import pytest
from support.cases import assert_as_expected, cases_in

from xlfuncs.cli import main

CASES = cases_in("ledgers")
# The only ones that may need the user's word. Known movement types and order states need none.
ASKED = ("sap_lot_size_key.csv", "suggested.xlsx", "usage.csv", "two_measures.csv")


def is_asked(case):
    return any(path.name in ASKED for path in case["files"])


def flags_that_plan(case):
    return [*case["flags"], *(case["if_asked"] if is_asked(case) else ())]


@pytest.mark.parametrize("case", CASES)
def test_cases(report, case):
    first = report.file(*case["files"], *case["flags"])
    assert case.get("says", "") in first.said and case.get("never_says", "\0") not in first.said
    if case.get("refuse"):
        assert (first.code, first.rows) == (2, [])
    else:
        assert (first.code == 2) == is_asked(case), first.said
        assert_as_expected(report.file(*case["files"], *flags_that_plan(case)), case)


@pytest.mark.parametrize("case", [each for each in CASES if each.values[0].get("refuse") or is_asked(each.values[0])])
def test_a_refusals_command_holds_a_placeholder_where_it_would_be_a_guess(report, case):
    command = shlex.split(report.file(*case["files"], *case["flags"]).said.splitlines()[-1])
    assert command[0] == "xlfuncs" and any(re.search("=(HEADER|VALUE|PERIOD)$", word) for word in command)


@pytest.mark.parametrize("ending", [pytest.param("xlsx", marks=pytest.mark.slow), "csv"])
@pytest.mark.parametrize("case", [each for each in CASES if "expect" in each.values[0]])
@pytest.mark.slow
def test_saved_settings_give_the_same_plan(report, case, ending):
    saved = report.folder / f"saved.{ending}"
    assert main(["inspect", *map(str, case["files"]), *flags_that_plan(case), "-o", str(saved)]) == 0
    report.capture.readouterr()
    again = report.file(*case["files"], "--settings", saved)
    assert_as_expected(again, case)
    assert again.lots == report.file(*case["files"], *flags_that_plan(case)).lots
