"""Lists that are too large for a workbook or for memory, and sheets that show only what a list gives cause for."""

import openpyxl
import pytest

from xlfuncs.cli import main
from xlfuncs.lists.files import delimited
from xlfuncs.xlsx import long_tables

LIST = "Item,Jan,Feb,S,h\nA,10,20,50,2\nB,30,40,50,2\nC,5,5,50,2\n"


def run(folder, command="report", content=LIST):
    (folder / "list.csv").write_text(content)
    return main([command, str(folder / "list.csv"), "-o", str(folder / "out.xlsx")])


@pytest.mark.parametrize("command", ["report", "schedule"])
@pytest.mark.parametrize(("limit", "value"), [("MOST_ROWS", 2), ("_MOST_BYTES", 200)])
def test_what_no_sheet_can_hold_is_refused_with_the_way_out(tmp_path, monkeypatch, capsys, command, limit, value):
    monkeypatch.setattr(long_tables, limit, value)
    assert run(tmp_path, command) == 2
    assert "ends in .csv" in capsys.readouterr().err
    assert [each.name for each in tmp_path.iterdir()] == ["list.csv"]


def test_running_out_of_memory_is_not_called_damage(tmp_path, monkeypatch, capsys):
    def exhausted(*_):
        raise MemoryError

    monkeypatch.setattr(delimited, "rows", exhausted)
    assert run(tmp_path) == 2
    assert "not enough memory" in capsys.readouterr().err


def shown(folder):
    book = openpyxl.load_workbook(folder / "out.xlsx")
    plan = book["Plan"]
    titles = {cell.value for cell in plan[1] if not plan.column_dimensions[cell.column_letter].hidden}
    return [each.title for each in book if each.sheet_state == "visible"], titles, [cell.value for cell in plan[1]]


def test_a_list_gets_only_the_sheets_and_columns_that_it_gives_cause_for(tmp_path):
    run(tmp_path, content="Item,Annual demand,S,h\nA,1200,50,2\n")
    sheets, titles, places = shown(tmp_path)
    assert sheets == ["Summary", "Changes", "Plan", "Totals", "Assumptions"]
    assert {"Item", "Lot (units)", "Annual cost"} <= titles
    caused = {"Annual saving", "Reorder point (units)", "Raw material a lot (units)"}
    assert not titles & {*caused, "Lot alone (units)", "Price paid"}

    headers = "Item,Annual demand,S,h,c,Yield,Current lot,Lead time (days),On hand"
    run(tmp_path, content=f"{headers}\nA,1200,50,2,4,80%,100,7,30\nB,x,50,2,4,80%,100,7,30\n")
    sheets, titles, same_places = shown(tmp_path)
    assert sheets == ["Summary", "Changes", "Plan", "Orders", "Exchange", "Totals", "Problems", "Assumptions"]
    assert caused <= titles and "Price paid" not in titles
    assert places == same_places
