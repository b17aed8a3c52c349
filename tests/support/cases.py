"""The cases of tests/data/lists that give Plan columns by item, and say whether a question is right too."""

import json

import pytest

from support.reference import DATA


def cases_in(folder):
    """Each as a parameter, with its files as paths."""
    found = json.loads((DATA / "lists" / folder / "cases.json").read_text("utf-8"))
    return [
        pytest.param(
            case | {"files": [DATA / "lists" / folder / name for name in case["files"]]}, id="+".join(case["files"])
        )
        for case in found
    ]


def assert_as_expected(outcome, case):
    """Within 0.5% or a range, and with no other item planned."""
    rows = {row["item"]: row for row in outcome.rows if row["status"] == "ok"}
    assert set(rows) - set(case.get("may_also", ())) == set(case["expect"]), outcome.said
    for item, columns in case["expect"].items():
        for name, expected in columns.items():
            if isinstance(expected, str):
                assert rows[item][name] == expected
            elif expected is None:
                assert float(rows[item][name] or 0) == 0, (item, name)
            elif isinstance(expected, list):
                assert expected[0] <= float(rows[item][name]) <= expected[1], (item, name)
            else:
                assert float(rows[item][name]) == pytest.approx(expected, rel=0.005, abs=1e-9), (item, name)
