"""What releases 1.0 (commit f5566cc), 1.1 (7466f7c) and 1.2 (61e6a1e) gave, and comparing today's answers with it.

The recorded answers are never regenerated. tests/data/README.md says what each folder holds.
"""

import csv
import json

import pytest

from support.reference import DATA

RELEASE_1_0, RELEASE_1_1, RELEASE_1_2 = (DATA / f"release_{number}" for number in ("1.0", "1.1", "1.2"))
# In place of a figure that may be corrected, such as a reorder point that came from a history.
NOT_PROMISED = "?"
TEXT_COLUMNS = ("item", "period", "binding_limit", "description", "abc", "start_by")


def recorded(release, name):
    return json.loads((release / f"{name}.json").read_text("utf-8"))


def recorded_runs(release, command):
    """Each run of the command, with its `files`, `flags` and `exit` code, and the `columns` and `rows` of its CSV."""
    output = recorded(release, command)
    shared = {"release": release, "command": command, "columns": output["columns"].split(",")}
    return [shared | case for case in output["cases"]]


def name_of(case):
    return " ".join([case["release"].name, case["command"], *case["files"], *case["flags"]])


def paths_of(case):
    return [DATA / name for name in case["files"]]


def assert_as_released(case, rows, as_shown=dict):
    """`rows` hold today's cells, by their place. Sentences may be reworded, so notes were not recorded."""
    columns = case["columns"]
    released_rows = csv.DictReader(case["rows"], [name for name in columns if name != "note"])
    for row, released in zip(rows, released_rows, strict=True):
        promised = {name: as_value(name, cell) for name, cell in released.items() if cell != NOT_PROMISED}
        if promised.get("binding_limit") == "line" and "release_1.1/master.csv" in case["files"]:
            # This list gives the stock on hand. The starts of release 1.1 passed over it, and let two items run out.
            promised.pop("start", None)
        today = {name: as_value(name, row[columns.index(name)]) for name in promised}
        assert today == roughly(as_shown(promised))


def as_value(name, cell):
    """A cell of a CSV, a sheet or an array, in one form for them all."""
    if name == "status":
        return "ok" if cell == "ok" else "problem"
    if name in TEXT_COLUMNS or cell in ("", None):
        return cell or ""
    return float(cell)


def roughly(values):
    """Figures were recorded to 12 digits."""
    figures = {name: value for name, value in values.items() if isinstance(value, float)}
    return values | {name: pytest.approx(value, rel=1e-9, abs=1e-7) for name, value in figures.items()}
