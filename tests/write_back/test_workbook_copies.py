"""An xlsx keeps every other part and every other cell."""

import io
import random
import re
import zipfile

import openpyxl
import pytest
from support.write_back import AFTER, BEFORE, FUZZ_ROUNDS, HEADERS, write_back

SHEET = "xl/worksheets/sheet1.xml"


def table(text):
    return [[int(cell) if cell.isdigit() else cell for cell in line.split(",")] for line in text.splitlines()]


def workbook(rows, change=lambda sheet: None):
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(row)
    change(book.active)
    book.create_sheet("Notes")["A1"] = "Ask the buyer first"
    book.save(stream := io.BytesIO())
    return stream.getvalue()


def parts(content):
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def zipped(members):
    with zipfile.ZipFile(stream := io.BytesIO(), "w") as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return stream.getvalue()


def with_sheet_changed(content, change):
    return zipped(parts(content) | {SHEET: change(parts(content)[SHEET])})


def values(content, sheet="Sheet"):
    return [list(row) for row in openpyxl.load_workbook(io.BytesIO(content))[sheet].values]


def written_to(report, content, *more):
    return write_back(report, content, *more, name="list.xlsx")


def test_every_other_part_and_cell_is_kept(report):
    def dress(sheet):
        sheet["C2"].number_format, sheet["C2"].font = "#,##0", openpyxl.styles.Font(bold=True)
        sheet["A2"].comment = openpyxl.comments.Comment("Check", "Buyer")

    before = zipped(parts(workbook(table(BEFORE), dress)) | {"customXml/map.bin": bytes(range(256))})
    after = written_to(report, before).content
    assert values(after) == table(AFTER)
    assert list(parts(after)) == list(parts(before))
    assert parts(after) | {SHEET: b""} == parts(before) | {SHEET: b""}
    changed = re.compile(rb'<c r="[C-F][23]".*?</c>')
    assert changed.sub(b"", parts(after)[SHEET]) == changed.sub(b"", parts(before)[SHEET])
    cell = openpyxl.load_workbook(io.BytesIO(after)).active["C2"]
    assert (cell.number_format, cell.font.bold) == ("#,##0", True)


def test_missing_and_empty_cells_are_filled_in_order(report):
    def dress(sheet):
        sheet["D2"].number_format = "0.0"
        sheet.column_dimensions["C"].number_format = "#,##0"

    rows = [[*HEADERS.split(","), "Note"], ["A", 8000, None, None, None, None, "x"], ["B", 50000]]
    after = written_to(report, workbook(rows, dress)).content
    assert [row[:6] for row in values(after)] == table(AFTER)
    assert b"".join(re.findall(rb'<c r="([A-Z])[23]"', parts(after)[SHEET])) == b"ABCDEFGABCDEF"
    sheet = openpyxl.load_workbook(io.BytesIO(after)).active
    assert (sheet["C2"].number_format, sheet["D2"].number_format) == ("#,##0", "0.0")


def test_numbers_stored_as_text_stay_text(report):
    before = workbook([line.split(",") for line in BEFORE.splitlines()])
    after = written_to(report, before).content
    assert values(after) == [line.split(",") for line in AFTER.splitlines()]
    assert parts(after) | {SHEET: b""} == parts(before) | {SHEET: b""}


@pytest.mark.parametrize(
    "change",
    [
        lambda xml: re.sub(rb"<(/?)(?=\w)", rb"<\1x:", xml).replace(b"xmlns=", b"xmlns:x="),
        lambda xml: re.sub(rb' r="\w+"', b"", xml),
        lambda xml: xml.replace(b"><", b">\r\n  <").replace(b'"', b"'"),
        lambda xml: xml.replace(b"<sheetData>", b'<sheetData><!-- <row r="2"><c r="C2"/></row> -->'),
    ],
    ids=["prefixed", "no addresses", "indented", "a comment"],
)
def test_the_ways_in_which_programs_write_a_sheet(report, change):
    rows = table(BEFORE)
    del rows[2][-1]
    assert values(written_to(report, with_sheet_changed(workbook(rows), change)).content) == table(AFTER)


def test_formulas_are_left_alone_and_said_to_be_stale(report):
    def with_formulas(xml):
        xml = xml.replace(b"<v>700</v>", b"<f>350*2</f><v>700</v>")
        return xml.replace(b"<v>1200</v>", b'<f t="array" ref="F2:F3">C2:C3+D2:D3</f><v>1200</v>')

    written = written_to(report, with_sheet_changed(workbook(table(BEFORE)), with_formulas))
    first, second = values(written.content)[1:]
    assert first[2:5] == [600, "=350*2", 53] and first[5].ref == "F2:F3"
    assert second[2:] == [1500, 5053, 53, 5000]
    assert "D2 F2: A: it is a formula" in written.said and "F3: B: it is a formula" in written.said
    assert "holds its old result" in written.said


def test_merged_cells_and_cells_that_would_show_a_date_are_left_alone(report):
    def dress(sheet):
        sheet.merge_cells("F2:F3")
        sheet["E2"], sheet["E2"].number_format = None, "yyyy-mm-dd"

    written = written_to(report, workbook(table(BEFORE), dress))
    assert values(written.content)[1:] == [["A", 8000, 600, 853, None, 1200], ["B", 50000, 1500, 5053, 53, None]]
    assert "merged" in written.said and "formatted as a date" in written.said


@pytest.mark.parametrize(("hidden_rows", "lot"), [("keep", 1500), ("skip", 1000)])
def test_a_hidden_row_is_written_if_it_is_planned(report, hidden_rows, lot):
    def hide(sheet):
        sheet.auto_filter.ref = "A1:F3"
        sheet.auto_filter.add_filter_column(0, ["A"])
        sheet.row_dimensions[3].hidden = True

    written = written_to(report, workbook(table(BEFORE), hide), "--hidden-rows", hidden_rows)
    assert [row[2] for row in values(written.content)[1:]] == [600, lot]


def test_a_further_sheet_that_is_all_zeros_is_filled_in(report):
    def add_levels(sheet):
        levels = sheet.parent.create_sheet("Levels")
        for row in (["Item", "Reorder point"], ["B", 0], ["Z", 0], ["A", 0]):
            levels.append(row)

    written = written_to(report, workbook(table("Item,Demand,Current lot\nA,8000,500\nB,50000,1000"), add_levels))
    assert values(written.content, "Levels")[1:] == [["B", 5053], ["Z", 0], ["A", 853]]
    assert values(written.content)[1:] == [["A", 8000, 600], ["B", 50000, 1500]]
    assert "Z: it is not in the plan" in written.said


def test_a_workbook_with_macros_keeps_them_and_its_ending(report):
    members = parts(workbook(table(BEFORE))) | {"xl/vbaProject.bin": b"\xd0\xcf macros"}
    members["[Content_Types].xml"] = members["[Content_Types].xml"].replace(
        b"vnd.openxmlformats-officedocument.spreadsheetml.sheet.main", b"vnd.ms-excel.sheet.macroEnabled.main"
    )
    after = write_back(report, zipped(members), name="list.xlsm").content
    assert parts(after)["xl/vbaProject.bin"] == b"\xd0\xcf macros" and values(after) == table(AFTER)
    assert "ends in .xlsm" in write_back(report, zipped(members), name="list.xlsm", copy="copy.xlsx").said


def test_a_signed_workbook_is_refused(report):
    written = written_to(report, zipped(parts(workbook(table(BEFORE))) | {"_xmlsignatures/sig1.xml": b"<s/>"}))
    assert written.content is None and "it is signed" in written.said


def test_a_copy_that_does_not_read_back_is_not_saved(report, monkeypatch):
    monkeypatch.setattr("xlfuncs.write_back.sheet_xml._element", lambda *_: b"")
    written = written_to(report, workbook(table(BEFORE)))
    assert written.content is None and "would not read back as it should at C2" in written.said


def test_mutated_sheets_are_refused_or_keep_their_other_parts(report):
    chance, original, written_count = random.Random(20), parts(workbook(table(BEFORE))), 0
    cells = re.findall(rb'<c r="[A-F][23]".*?</c>', original[SHEET])
    for _ in range(FUZZ_ROUNDS):
        one, other = chance.sample(cells, 2)
        start = one[: one.index(b" t=")]
        new = [b"", other, one * 2, start + b"/>", start + b' t="b"><v>1</v></c>', start + b"><f/></c>", one[:-2]]
        before = original | {SHEET: original[SHEET].replace(one, chance.choice(new))}
        written = written_to(report, zipped(before))
        assert (written.content is None) == (written.code == 2)
        if written.content is not None:
            written_count += 1
            assert parts(written.content) | {SHEET: b""} == before | {SHEET: b""}
            assert [row[:2] for row in values(written.content)] == [row[:2] for row in values(zipped(before))]
    assert written_count > FUZZ_ROUNDS / 2
