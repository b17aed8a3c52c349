"""A saving several times the whole cost is left out of the totals, in the plain and the live report alike."""

import openpyxl
import pytest
from support.engines import IronCalc

import xlfuncs
from xlfuncs.cli import main

# Classic EOQ: the best lot is 300, at 600 a year and 12 of material. A lot of q costs 90,000 / q + q + 12.
# So 600 saves 150; 40 saves 1,690, which is 2.8 times 612; and 30 saves 2,430, which is 4.0 times.
HEADERS = "Item,D,S,h,c,Current lot\n"
LARGE, SMALL, TINY = (f"{name},1200,75,2,0.01,{lot}\n" for name, lot in (("Large", 600), ("Small", 40), ("Tiny", 30)))
MIXED = HEADERS + LARGE + TINY + SMALL
SAVING, STOCK_CHANGE = 150 + 1690, 0.01 * (-300 + 260) / 2


def written(tmp_path, text, *flags):
    (tmp_path / "list.csv").write_text(text)
    assert main(["report", str(tmp_path / "list.csv"), *flags]) == 0
    return tmp_path / "list_plan.xlsx"


def summary_of(path):
    """The totals, which a live report has on its Summary."""
    book = openpyxl.load_workbook(path, data_only=True)
    return {row[0]: row[1:3] for row in book["Totals" if "Totals" in book else "Summary"].values}


def test_the_plan_keeps_the_figures_and_the_headline_does_not(report):
    outcome = report.text(MIXED)
    assert outcome.column("annual_saving") == pytest.approx([150, 2430, 1690])
    assert outcome.column("stock_value_change") == pytest.approx([-1.5, 1.35, 1.3])
    assert "Moving 2 items from the current lot to the planned one saves 1,840 a year" in outcome.said
    assert "frees 0.20 from stock. That leaves out 1 item" in outcome.said
    assert ["misread" in row["note"] for row in outcome.rows] == [False, True, False]
    for said in (outcome.warnings, outcome.rows[1]["note"]):
        for words in ('"Current lot" (F1)', "lot of 30", "2,430", "612", '--column "current_lot="'):
            assert words in said
    assert "misread" not in report.text(MIXED, "--column", "current_lot=").said


def test_the_summary_its_chart_and_the_exchange_curve(tmp_path):
    path = written(tmp_path, MIXED)
    summary = summary_of(path)
    assert summary["Saving a year against current lots"][0] == pytest.approx(SAVING)
    assert summary["Change in money tied up in stock"][0] == pytest.approx(STOCK_CHANGE)
    assert "; 0 planned without one. Leaves out 1 more" in summary["Saving a year against current lots"][1]
    assert [name for name in summary if name in ("Large", "Small", "Tiny")] == ["Small", "Large"]
    costs = {row[0]: row[2] for row in openpyxl.load_workbook(path)["Exchange"].values}
    assert costs["Today's lots"] - costs["The plan"] == pytest.approx(SAVING)


def test_the_live_report_agrees_and_takes_back_an_item_that_is_put_right(tmp_path):
    path = written(tmp_path, MIXED, "--live")
    assert [name for name in summary_of(path) if name in ("Large", "Small", "Tiny")] == ["Small", "Large"]
    engine = IronCalc(path)
    assert engine.disagreements(rel=1e-9) == engine.errors() == []
    for prefix in ("base_", ""):
        assert engine[f"{prefix}total_annual_saving"] == pytest.approx(SAVING)
        assert engine[f"{prefix}total_stock_value_change"] == pytest.approx(STOCK_CHANGE)
    assert (engine["items_doubted"], engine["Plan!H3"]) == (1, pytest.approx(2430))
    # Four times the set-up cost makes 600 the best lot, at 1,200. Small now saves 6.5 times its cost, and still counts.
    engine.change({"lever_setup": 3})
    assert engine["total_annual_saving"] == pytest.approx(360_000 / 40 + 40 - 1200)
    engine.change({"lever_setup": 0, "Inputs!R3": 600})
    assert (engine["items_doubted"], engine["total_annual_saving"]) == (0, pytest.approx(SAVING + 150))


@pytest.mark.parametrize("flags", [[], ["--live"]], ids=str)
def test_with_no_item_left_to_compare(tmp_path, capsys, flags):
    summary = summary_of(written(tmp_path, HEADERS + TINY, *flags))
    said = capsys.readouterr().err
    assert "No saving is given, because the current lots look misread" in said and "saves" not in said
    assert summary["Saving a year against current lots"][0] == summary["Change in money tied up in stock"][0] == "n/a"
    assert summary["Tiny"][0] == pytest.approx(612)


def test_the_fix_suits_where_the_current_lot_came_from():
    row = {"D": 1200, "S": 75, "h": 2}
    assert 'column={"current_lot": ""}' in xlfuncs.plan([row | {"Current lot": 30}]).warnings[0]
    assert "Check the value given for current_lot" in xlfuncs.plan([row], current_lot=30).warnings[0]
