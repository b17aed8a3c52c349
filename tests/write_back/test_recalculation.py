"""An xlsx copy asks Excel to recalculate, and only if a formula depends on a changed cell. C2:F3 change."""

import io
import re
import zipfile

import openpyxl
import pytest
from openpyxl.workbook.defined_name import DefinedName
from openpyxl.worksheet.table import Table
from support.tools import schema_errors
from support.write_back import BEFORE, FLAGS, write_back

BOOK, SHEET = "xl/workbook.xml", "xl/worksheets/sheet1.xml"
AS_EXCEL_SAVES = b'<calcPr calcId="191029"/>'
NAMES = {"Lots": "'Ann''s list'!$C$2:$C$3", "All_lots": "SUM(Lots)", "Demands": "'Ann''s list'!$B$2:$B$3"}


def parts(content):
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def export(formula, sheet="Ann's list", settings=AS_EXCEL_SAVES, change=lambda xml: xml):
    """The list as the table Stock, with this formula, saved as 0, in G2 under "On hand" or on the sheet Notes."""
    book = openpyxl.Workbook()
    book.active.title = "Ann's list"
    headers, *rows = (line.split(",") for line in BEFORE.splitlines())
    for row in [[*headers, "On hand"], *([name, *map(int, figures), 5] for name, *figures in rows)]:
        book.active.append(row)
    book.active.add_table(Table(displayName="Stock", ref="A1:G3"))
    book.create_sheet("Notes")
    for name, definition in NAMES.items():
        book.defined_names[name] = DefinedName(name, attr_text=definition)
    book[sheet]["G2"] = f"={formula}"
    book.save(stream := io.BytesIO())
    members = {name: re.sub(rb"<v ?/>|<v></v>", b"<v>0</v>", xml) for name, xml in parts(stream.getvalue()).items()}
    members[BOOK], members[SHEET] = re.sub(rb"<calcPr.*?/>", settings, members[BOOK]), change(members[SHEET])
    with zipfile.ZipFile(stream := io.BytesIO(), "w") as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return stream.getvalue()


def copy_of(report, content):
    return write_back(report, content, name="list.xlsx")


@pytest.mark.parametrize(
    ("formula", "sheet"),
    [
        *((each, "Ann's list") for each in ("C2*2", "$F$3", "SUM(B2:E2)", "SUM(D:D)", "SUM(3:3)")),
        *((each, "Notes") for each in ("'Ann''s list'!C2", "SUM('Ann''s list:Notes'!C2)", "SUM(lots)", "All_lots")),
        *((each, "Notes") for each in ("SUM(Stock[Current lot])", "SUM(Stock[[Demand]:[On hand]])", "SUM(Stock[])")),
        ("Stock[[#This Row],[Max stock]]", "Ann's list"),
        ("SUM(B2:INDEX(H:H,2))", "Ann's list"),
        ('INDIRECT("C"&2)', "Ann's list"),
        ("OFFSET(B2,0,1)", "Ann's list"),
    ],
)  # fmt: skip
def test_a_dependent_formula_sets_the_flag_and_nothing_else(report, formula, sheet):
    before = export(formula, sheet)
    written = copy_of(report, before)
    flagged = parts(before)[BOOK].replace(AS_EXCEL_SAVES, b'<calcPr calcId="191029" fullCalcOnLoad="1"/>')
    assert parts(written.content) | {SHEET: b""} == parts(before) | {SHEET: b"", BOOK: flagged}
    assert "holds its old result" in written.said


@pytest.mark.parametrize(
    ("formula", "sheet"),
    [
        *((each, "Ann's list") for each in ("B2*2", "LEN(C1)+C4", "SUM(A:B)", 'LEN("C2")', "LOG10(B2)", "Notes!C2")),
        *((each, "Notes") for each in ("C2", "SUM(Demands)", "SUM(Stock[Demand])")),
        ("Stock[[#This Row],[Demand]]", "Ann's list"),
    ],
)
def test_another_formula_changes_no_other_part_and_is_not_mentioned(report, formula, sheet):
    before = export(formula, sheet)
    written = copy_of(report, before)
    assert parts(written.content) | {SHEET: b""} == parts(before) | {SHEET: b""}
    assert "holds its old result" not in written.said


@pytest.mark.parametrize(("formula", "depends"), [("LEN(C1)", True), ("LEN(C$1)", False)])
def test_a_formula_that_is_filled_down_is_followed(report, formula, depends):
    def fill_down(xml):
        xml = xml.replace(b"<f>", b'<f t="shared" ref="G2:G3" si="0">')
        return xml.replace(b'<c r="G3" t="n">', b'<c r="G3"><f t="shared" si="0"/>')

    after = copy_of(report, export(formula, change=fill_down)).content
    assert (b"fullCalcOnLoad" in parts(after)[BOOK]) == depends


@pytest.mark.parametrize(
    "settings",
    [
        AS_EXCEL_SAVES,
        b"",
        b'<fileRecoveryPr repairLoad="1"/>',
        b"<calcPr fullCalcOnLoad='0' calcMode='manual'></calcPr>",
    ],
    ids=["as Excel saves", "none", "none, and a later element", "off"],
)
@pytest.mark.slow
def test_the_flagged_copy_is_valid(report, settings):
    after = copy_of(report, export("C2*2", settings=settings)).content
    assert parts(after)[BOOK].count(b'fullCalcOnLoad="1"') == 1
    assert openpyxl.load_workbook(io.BytesIO(after)).active["G2"].value == "=C2*2"
    # openpyxl's own styles are not valid, whatever is done to the copy.
    assert [each for each in schema_errors(report.folder / "copy.xlsx") if "styles.xml" not in str(each)] == []


def test_the_copy_can_be_planned_again_though_a_formula_gives_0(report):
    def use_a_lot(xml):
        return xml.replace(b'<c r="G3" t="n">', b'<c r="G3"><f>MIN(C3,5)</f>')

    copy_of(report, export("B2-B2", change=use_a_lot))
    assert b"fullCalcOnLoad" in parts((report.folder / "copy.xlsx").read_bytes())[BOOK]
    # With nothing on hand, two lots of 600 lift the stock above 853.
    assert report.file(report.folder / "copy.xlsx", *FLAGS).column("order_now")[0] == 1200
