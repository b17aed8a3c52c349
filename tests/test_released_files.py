"""The files that users stored with earlier releases: workbooks, saved readings, and write-back's copy and checksum.

The item templates are lists, so test_released_results.py plans them.
"""

import shutil

import pytest
from support.engines import Formualizer, IronCalc
from support.reference import DATA
from support.releases import RELEASE_1_2, assert_as_released, paths_of, recorded_runs

from xlfuncs.cli import main


@pytest.mark.parametrize(
    ("path", "engine"),
    [
        ("release_1.0/paper_examples.xlsx", Formualizer),
        ("release_1.0/what_if.xlsx", Formualizer),
        ("release_1.0/what_if_standalone.xlsx", IronCalc),
        ("release_1.1/what_if.xlsx", Formualizer),
        ("release_1.1/what_if_standalone.xlsx", IronCalc),
        ("release_1.1/live.xlsx", IronCalc),
        ("release_1.2/what_if.xlsx", Formualizer),
        ("release_1.2/what_if_standalone.xlsx", IronCalc),
        ("release_1.2/live.xlsx", IronCalc),
    ],
)
def test_a_workbook_recalculates_to_its_saved_values(path, engine):
    recalculated = engine(DATA / path)
    assert recalculated.disagreements(rel=1e-9) == []
    assert recalculated.errors() == []


@pytest.mark.parametrize(
    ("first_file", "settings"),
    [
        ("master.csv", "settings.csv"),
        ("master.csv", "reading.csv"),
        ("master.csv", "reading.xlsx"),
        ("by_site.csv", "by_site_reading.csv"),
        ("by_site.csv", "by_site_reading.xlsx"),
    ],
)
def test_saved_settings_give_the_same_plan(report, first_file, settings):
    """Each holds what the flags of its list's first recorded run say, so those flags are not given."""
    runs = recorded_runs(RELEASE_1_2, "report")
    case = next(case for case in runs if paths_of(case)[0] == RELEASE_1_2 / first_file)
    outcome = report.file(*paths_of(case), "--settings", RELEASE_1_2 / settings)
    assert outcome.code == case["exit"], outcome.said
    assert_as_released(case, [list(row.values()) for row in outcome.rows])


def test_an_unedited_workbook_is_replaced_without_a_backup(tmp_path):
    saved = shutil.copy(RELEASE_1_2 / "by_site_reading.xlsx", tmp_path / "reading.xlsx")
    flags = ["--settings", str(RELEASE_1_2 / "by_site_reading.csv"), "-o", str(saved)]
    assert main(["inspect", str(RELEASE_1_2 / "by_site.csv"), *flags]) == 0
    assert list(tmp_path.iterdir()) == [saved]


@pytest.fixture
def copy(tmp_path):
    """The copy that release 1.2 wrote, with lots of 600 and 1,500, in a folder with its list, settings and checksum."""
    return shutil.copytree(RELEASE_1_2 / "write_back", tmp_path / "stored") / "items_new.csv"


def write_back_again(report, folder):
    """With a limit that changes a lot, since a copy that is already right would need no checksum."""
    return report.file(folder / "items.csv", "--settings", folder / "settings.csv", "--set", "min_lot=700")


def test_an_unedited_copy_is_replaced(report, copy):
    outcome = write_back_again(report, copy.parent)
    assert outcome.code == 0, outcome.said
    assert copy.read_text() == "Item,Annual demand,Current lot\nHINGE,8000,700\nLATCH,50000,1500\n"


def test_an_edited_copy_is_kept(report, copy):
    edited = copy.read_bytes().replace(b"600", b"650")
    copy.write_bytes(edited)
    assert write_back_again(report, copy.parent).code == 2
    assert copy.read_bytes() == edited
