"""A bill of materials is one more table. 1,200 chairs and 600 stools are sold a year; each need is worked by hand."""

import pytest
from support.cases import assert_as_expected, cases_in

import xlfuncs
from xlfuncs.cli import main
from xlfuncs.commands.sources import Sources
from xlfuncs.lists.bills import finding
from xlfuncs.lists.settings import give
from xlfuncs.options import Options

FLAGS = ["--set", "setup_cost=50", "--set", "holding_cost=2", "--today", "2027-01-01"]
MASTER = "Item,Annual demand\nCHAIR,1200\nSTOOL,600\n"
WITH_UNITS = "Item,Annual demand,Unit\nCHAIR,1200,EA\nGLUE,,kg\n"
PLAIN = "Parent,Component,Quantity\n"
# A chair takes 2 frames, and a frame 3 tubes.
TREE = f"{PLAIN}CHAIR,FRAME,2\nFRAME,TUBE,3\n"
OF_THE_TREE = {"FRAME": 2400, "TUBE": 7200}


def needs(outcome):
    """The yearly demand of each planned item other than the products."""
    assert outcome.code < 2, outcome.said
    rows = [row for row in outcome.rows if row["status"] == "ok" and row["item"] not in ("CHAIR", "STOOL")]
    return {row["item"]: round(float(row["demand_rate"]), 6) for row in rows}


def paths_of(folder, *contents):
    paths = [folder / f"{number}.csv" for number in range(1, len(contents) + 1)]
    for path, content in zip(paths, contents, strict=True):
        path.write_text(content, encoding="utf-8")
    return paths


def read(folder, *contents, **settings):
    options = Options()
    for name, value in ({"setup_cost": "50", "today": "2027-01-01"} | (settings or {"holding_cost": "2"})).items():
        give(options, name, value)
    return Sources(paths_of(folder, *contents)).read(options)


def entries(items):
    bill = items.bill
    lines = zip(bill.parents, bill.components, bill.units, strict=True)
    return {(items.names[parent], items.names[component]): round(units, 9) for parent, component, units in lines}


def warned(items):
    return {message.kind for message in items.messages if message.rank.value == "warning" and message.items != ()}


@pytest.mark.parametrize("case", cases_in("bills"))
def test_each_case_holds(report, case):
    outcome = report.file(*case["files"], *case["flags"])
    if case.get("refuse"):
        assert outcome.code == 2
        assert case["says"] in outcome.said
    else:
        assert_as_expected(outcome, case)


SHAPES = {
    "plain": TREE,
    "french": "Nomenclature au 01/01/2027\n\nComposé;Composant;Quantité\nCHAIR;FRAME;2,0\nFRAME;TUBE;3,00\n",
    "german": "Baugruppe;Komponente;Menge;Basismenge\nCHAIR;FRAME;1;0,5\nFRAME;TUBE;3.000;1.000\n",
    "spanish": "Código padre;Código componente;Cantidad\nchair;FRAME;2\nframe ;TUBE;3\n",
    "italian": "Articolo padre,Componente,Qtà\nCHAIR,FRAME,2\nFRAME,TUBE,3\n",
    "recipe": "Product,Ingredient,Qty,Batch size\nCHAIR,FRAME,20,10\nFRAME,TUBE,12,4\n",
    "two items": "Product,Material,Qty per\nCHAIR,FRAME,2\nFRAME,TUBE,3\nFRAME,PAINT,0\n",
    "where used": "Item,Used in,Qty per\nCHAIR,,\nFRAME,CHAIR,2\nTUBE,FRAME,3\n",
    "per hundred": "Finished good,Raw material,Quantity per 100\nCHAIR,FRAME,200\nFRAME,TUBE,300\n",
    "twice": f"{PLAIN}CHAIR,FRAME,0.5\nFRAME,TUBE,3\n{PLAIN}CHAIR,FRAME,1.5\n",
    "levels from 1": "Level,Item,Qty per\n1,CHAIR,1\n2,FRAME,2\n3,TUBE,3\n",
    "outline": "Item no.,Part number,Qty per\n1,CHAIR,1\n1.1,FRAME,2\n1.1.1,TUBE,3\n",
    "top in a title": "Material,CHAIR\nPlant,1000\nLevel,Component,Qty per\n.1,FRAME,2\n..2,TUBE,3\n",
    "top in a column": "Product,Level,Component,Qty per\nCHAIR,1,FRAME,2\nCHAIR,2,TUBE,3\n",
    "level and parent": "Level,Parent,Component,Quantity\n0,,CHAIR,1\n1,CHAIR,FRAME,2\n2,FRAME,TUBE,3\n",
    "extended": "Level,Item,Extended quantity\n0,CHAIR,10\n1,FRAME,20\n2,TUBE,60\n",
    "sap": "MATNR;POSNR;IDNRK;MENGE;BMENG;AUSCH\nCHAIR;0010;FRAME;160;100;25\nFRAME;0010;TUBE;3;1;0\n",
    "erpnext": "ID,Item,Quantity,Is Default,Item Code (Items),Qty (Items)\nB1,CHAIR,1,0,FRAME,9\n,,,,OLD,1\n"
    "B2,CHAIR,5,1,FRAME,4\n,,,,FRAME,6\nB3,FRAME,1,1,TUBE,3\n",
    "netsuite": "Assembly,Item,BOM Quantity,Component Yield,Item Source\nCHAIR,FRAME,2,100%,Work Order\n"
    "FRAME,TUBE,2.4,80%,Stock\n",
    "versions": "Production BOM No.,Version Code,Starting Date,Type,No.,Quantity per\nCHAIR,,,Item,OLD,1\n"
    "CHAIR,V2,2026-03-01,Item,FRAME,2\nCHAIR,V3,2029-01-01,Item,NEW,1\nFRAME,,,Item,TUBE,3\nFRAME,,,,,0\n",
    "nested bill": "Production BOM No.,Type,No.,Quantity per\nCHAIR,Production BOM,P1,4\nP1,Item,FRAME,0.5\n"
    "FRAME,Item,TUBE,3\n",
    "dates": "Parent,Component,Quantity,Valid from,Valid to\nCHAIR,FRAME,2,2027-01-01,9999-12-31\n"
    "CHAIR,FRAME,7,2020-01-01,2026-12-31\nFRAME,TUBE,3,,31.12.9999\n",
    "two plants": "Plant,Parent,Component,Quantity\n1,CHAIR,FRAME,2\n2,CHAIR,FRAME,2\n1,FRAME,TUBE,3\n",
    "names": "Product name,Ingredient name,Qty,Per\nCHAIR,FRAME,20,10\nFRAME,TUBE,3,1\n",
    "per unit": "Parent,Component,Qty per unit,Lot size\nCHAIR,FRAME,2,500\nFRAME,TUBE,3,40\n",
    "line numbers": "Material CHAIR\nLevel,Item Number,Component number,Qty per\n.1,0010,FRAME,2\n..2,0010,TUBE,3\n",
    "other products": f"{TREE}SOFA,SPRING,many\n",
}


@pytest.mark.parametrize("bill", SHAPES.values(), ids=SHAPES)
def test_each_shape_gives_the_same_need_with_no_warning(report, bill):
    outcome = report.files([MASTER, bill], *FLAGS)
    assert needs(outcome) == OF_THE_TREE
    assert outcome.warnings == ""


def test_a_bill_may_come_first_or_be_a_sheet_or_a_table_in_python(report):
    assert needs(report.files([TREE, MASTER], *FLAGS)) == OF_THE_TREE
    sheets = {
        name: [line.split(",") for line in text.splitlines()] for name, text in (("BOM", TREE), ("Items", MASTER))
    }
    assert needs(report.book(sheets, *FLAGS)) == OF_THE_TREE
    assert needs(report.book(sheets, *FLAGS, "--sheet", "Items", "--sheet", "BOM")) == OF_THE_TREE
    bill = {"parent": ["A"], "component": ["B"], "quantity": [2.5]}
    plan = xlfuncs.plan({"item": ["A"], "demand_rate": [100]}, bill, setup_cost=50, holding_cost=2)
    assert list(plan["demand_rate"]) == [100, 250]


def test_a_settings_sheet_can_join_a_bill(report, tmp_path):
    (tmp_path / "bill.csv").write_text(TREE)
    sheets = {"Items": [["Item", "Annual demand"], ["CHAIR", 1200]], "Settings": [["join", "bill.csv"]]}
    assert needs(report.book(sheets, *FLAGS)) == OF_THE_TREE


def test_codes_match_without_their_padding(report):
    files = ["Item,Annual demand\n17,100\n18,\n", f"{PLAIN}00017,0018,2\n018,[T1] Tube,3\n"]
    assert needs(report.files(files, *FLAGS)) == {"17": 100, "18": 200, "T1": 600}


def test_a_master_gives_each_item_its_bill_by_number(report):
    master = "No.,Annual demand,Production BOM No.\nCHAIR,1200,B1\nSTOOL,600,B1\nFRAME,,CHAIR\n"
    bill = "Production BOM No.,No.,Quantity per\nB1,FRAME,2\nCHAIR,TUBE,3\n"
    outcome = report.files([master, bill], *FLAGS)
    assert needs(outcome) == {"FRAME": 3600, "TUBE": 10800}
    assert outcome.warnings == ""


def test_the_three_tables_of_sap_are_joined(report):
    tables = ["MATNR,STLNR\nCHAIR,0001\nFRAME,0002\n", "STLNR,BMENG\n1,100\n2,10\n"]
    lines = "STLNR,IDNRK,MENGE\n0001,FRAME,200\n0002,TUBE,30\n"
    assert needs(report.files([MASTER, *tables, lines], *FLAGS)) == OF_THE_TREE


@pytest.mark.parametrize(("under_chair", "under_stool"), [(3, 3), (6, 12)], ids=["per parent", "multiplied down"])
def test_a_sub_assembly_that_is_exploded_twice_counts_once_and_shows_the_reading(report, under_chair, under_stool):
    rows = f"0,CHAIR,1\n.1,FRAME,2\n..2,TUBE,{under_chair}\n0,STOOL,1\n.1,FRAME,4\n..2,TUBE,{under_stool}\n"
    outcome = report.files([MASTER, f"Explosion level,Component number,Comp. Qty (CUn)\n{rows}"], *FLAGS)
    assert needs(outcome) == {"FRAME": 4800, "TUBE": 14400}
    assert outcome.warnings == ""


def test_quantities_that_may_be_multiplied_down_are_warned_of_until_a_setting_says(report):
    files = [MASTER, "Explosion level,Component number,Comp. Qty (CUn)\n0,CHAIR,1\n.1,FRAME,2\n..2,TUBE,6\n"]
    guessed = report.files(files, *FLAGS)
    assert needs(guessed) == OF_THE_TREE
    assert "quantity_per=Comp. Qty (CUn)" in guessed.warnings
    told = report.files(files, *FLAGS, "--column", "quantity_per=Comp. Qty (CUn)")
    assert needs(told) == {"FRAME": 2400, "TUBE": 14400}
    assert told.warnings == ""


def test_a_version_is_asked_for_and_can_be_chosen(report):
    files = [MASTER, "Parent,Version,Component,Quantity\nCHAIR,A,TUBE,2\nCHAIR,B,TUBE,3\nSTOOL,A,TUBE,1\n"]
    assert "--only Version=VALUE" in report.files(files, *FLAGS).said
    assert needs(report.files(files, *FLAGS, "--only", "Version=B")) == {"TUBE": 4200}


@pytest.mark.parametrize(
    ("bill", "need"),
    [
        ("Parent,Component,Quantity,Unit\nCHAIR,GLUE,250,g\n", 300),
        ("Parent,Component,Quantity (lb)\nCHAIR,GLUE,1\n", 544.310844),
        ("Parent,Base quantity,Base unit,Component,Quantity,Unit\nCHAIR,2,dozen,GLUE,0.012,t\n", 600),
        ("Product,Quantity,Unit of Measure,BoM Lines/Component,BoM Lines/Quantity,BoM Lines/Product Unit of Measure\n"
         "CHAIR,1,Dozens,GLUE,600,g\n", 60),
    ],
)  # fmt: skip
def test_units_are_converted_to_the_masters(report, bill, need):
    assert needs(report.files([WITH_UNITS, bill], *FLAGS)) == {"GLUE": need}


@pytest.mark.parametrize(
    ("files", "says"),
    [
        ([TREE], "It is a bill of materials"),
        ([MASTER, f"{TREE}TUBE,FRAME,1\n"], "FRAME → TUBE → FRAME"),
        ([MASTER, f"{PLAIN}CHAIR,CHAIR,1\n"], "CHAIR → CHAIR"),
        ([MASTER, f"{PLAIN}CHAIR,FRAME,two\n"], '2.csv!C2: Quantity is "two"'),
        ([MASTER, f"{PLAIN}CHAIR,FRAME,\n"], "2.csv!C2: Quantity is blank"),
        ([MASTER, f"{TREE}CHAIR,,4\n"], "2.csv!B4: Component is blank"),
        ([MASTER, "Parent;Component;Quantity\nCHAIR;FRAME;1.500\n"], "--decimal"),
        ([MASTER, "Parent,Component\nCHAIR,FRAME\n"], "quantity_per=HEADER"),
        ([MASTER, "Parent,Component,Qty per batch\nCHAIR,FRAME,50\n"], "base_quantity=HEADER"),
        ([MASTER, "Parent,Component,Quantity,Valid to\nCHAIR,FRAME,1,soon\n"], '2.csv!D2: Valid to is "soon"'),
        ([MASTER, "Level,Component,Qty per\n.1,FRAME,2\n..2,TUBE,3\n"], "which item of the list it makes"),
        ([MASTER, "Level,Component,Qty per\n0,CHAIR,1\n2,TUBE,3\n"], '2.csv!A3: Level is "2"'),
        ([WITH_UNITS, "Parent,Component,Quantity,Unit\nCHAIR,GLUE,1,l\n"], 'cannot be converted to its unit, "kg"'),
        ([MASTER, TREE, f"{PLAIN}CHAIR,FRAME,5\n"], "different quantities"),
        ([MASTER, "Product,Quantity,BoM Lines/Component,BoM Lines/Quantity\nCHAIR,1,A,1\n,,B,1\nCHAIR,1,C,1\n"],
         "several bills"),
        ([WITH_UNITS, "Item,Osa,Quantity\nCHAIR,GLUE,2\n"], "parent=HEADER"),
    ],
)  # fmt: skip
def test_what_cannot_be_read_is_refused_with_its_place_or_its_answer(report, files, says):
    outcome = report.files(files, *FLAGS)
    assert outcome.code == 2
    assert says in outcome.said


def test_depth_and_size_have_limits(report, monkeypatch):
    def chain(levels):
        return f"{PLAIN}CHAIR,P1,1\n" + "".join(f"P{n},P{n + 1},1\n" for n in range(1, levels))

    assert needs(report.files([MASTER, chain(50)], *FLAGS))["P50"] == 1200
    for levels in (51, 500):
        assert "limit of 50 levels" in report.files([MASTER, chain(levels)], *FLAGS).said
    monkeypatch.setattr(finding, "MOST_BILL_ROWS", 9)
    assert "limit of 9 rows" in report.files([MASTER, chain(10)], *FLAGS).said


@pytest.mark.parametrize(
    ("bill", "kind"),
    [
        ("Parent,Component,Quantity,Valid to\nCHAIR,FRAME,2,2027-06-30\n", "bill_changes"),
        ("MATNR,IDNRK,MENGE,FMENG\nCHAIR,FRAME,2,\nCHAIR,SOLVENT,5,X\n", "bill_fixed_quantity"),
        ("Parent,Component,Quantity,Cutting waste factor\nCHAIR,FRAME,2,5\n", "bill_column_scrap"),
        (f"{PLAIN}CHAIR,FRAME,2\nCHAIR,OFFCUT,-1\n", "bill_by_product"),
        ("Parent,Component,Quantity,Valid from\nCHAIR,FRAME,9,2020-01-01\nCHAIR,FRAME,2,2026-01-01\n",
         "bill_line_replaced"),
    ],
)  # fmt: skip
def test_what_is_not_handled_is_said(tmp_path, bill, kind):
    items = read(tmp_path, MASTER, bill)
    assert entries(items) == {("CHAIR", "FRAME"): 2}
    assert warned(items) == {kind}


def test_a_bill_with_none_of_the_lists_codes_is_warned_of(tmp_path):
    assert warned(read(tmp_path, MASTER, f"{PLAIN}SOFA,SPRING,2\n")) == {"bill_not_used"}


@pytest.mark.parametrize(
    "bill",
    [
        "MATNR,IDNRK,MENGE,DUMPS\nCHAIR,FRAME,2,X\nFRAME,TUBE,3,\nCHAIR,TUBE,1,\n",
        "Assembly,Item,BOM Quantity,Item Source\nCHAIR,FRAME,2,Phantom\nFRAME,TUBE,3.5,Stock\n",
        "Product,BoM Type,Component,Quantity\nCHAIR,Manufacture this product,FRAME,2\nFRAME,Kit,TUBE,3.5\n",
    ],
)
def test_a_phantoms_parent_takes_its_components(tmp_path, bill):
    items = read(tmp_path, MASTER, bill)
    assert items.names == ["CHAIR", "STOOL", "TUBE"]
    assert entries(items) == {("CHAIR", "TUBE"): 7}


def test_a_kit_keeps_its_own_sales_and_needs_no_costs(tmp_path):
    master = "Item,Annual demand,Holding cost,Type\nCHAIR,1200,2,Made\nFRAME,50,,Kit\nTUBE,,1,Bought\n"
    items = read(tmp_path, master, TREE, discount_rate="0")
    assert entries(items) == {("CHAIR", "TUBE"): 6, ("FRAME", "TUBE"): 3}
    assert items.is_kit.tolist() == [False, True, False]
    assert items.values["demand_rate"].tolist() == [1200, 50, 0]
    assert items.problems == ()


def test_a_component_with_no_costs_is_a_problem_that_says_the_need(report):
    master = "Item,Annual demand,Setup cost,Holding cost,Yield\nCHAIR,1200,50,2,80%\n"
    outcome = report.files([master, TREE])
    assert outcome.code == 1
    assert "2.csv!B3 (TUBE): Its parents need 9,000 a year" in outcome.said


def test_a_parent_with_no_cost_gets_its_components_before_the_holding_rate(tmp_path):
    master = "Item,Annual demand,Unit cost,Yield\nCHAIR,1200,,100%\nFRAME,,0,75%\nSTOOL,600,9,100%\n"
    bill = "Parent,Component,Quantity,Unit price\nCHAIR,FRAME,2,\nFRAME,TUBE,3,5\nSTOOL,TUBE,1,5\n"
    items = read(tmp_path, master, bill, holding_rate="10%")
    # A frame's material is 3 × 5, and a good frame's 15 / 0.75.
    assert items.values["unit_cost"] == pytest.approx([40, 15, 9, 5])
    assert items.values["holding_cost"] == pytest.approx([4, 1.5, 0.9, 0.5])


def test_a_bought_component_needs_no_production_rate_or_yield(report):
    master = "Item,Annual demand,Production rate,Yield\nCHAIR,1200,9000,1\nTUBE,,,\n"
    assert needs(report.files([master, TREE], *FLAGS)) == OF_THE_TREE


@pytest.mark.parametrize(
    "files",
    [
        ["Item,Parent,Level,Annual demand\nA,Seats,1,100\nB,Seats,2,200\n"],
        ["Item,Parent,Quantity\nA,Seats,100\nB,Seats,200\n", "Item,Lead time (days)\nA,5\nB,5\n"],
        ["Item,Annual demand\nA,100\nB,200\n", "Item,Parent,Level,On hand\nA,,0,5\nB,A,1,7\n"],
        ["Item,Annual demand\nA,100\nB,200\n", "Item,Level,Quantity\nA,1,40\nB,2,70\n"],
        ["Item,Annual demand,Like\nA,100,B\nB,200,A\n", "Item,Lead time (days)\nA,5\nB,5\n"],
        ["Level,Item,Quantity\n1,A,100\n2,B,200\n"],
        ["Month,Parent,Component,Quantity\n"
         + "".join(f"2026-{m:02},X,A,{100 / 12}\n2026-{m:02},X,B,{200 / 12}\n" for m in range(1, 13))],
    ],
)  # fmt: skip
def test_a_master_or_a_ledger_is_no_bill(report, files):
    outcome = report.files(
        files, *FLAGS, "--column", f"demand_rate={'Quantity' if 'Quantity' in files[0] else 'Annual demand'}"
    )
    assert "ill of materials" not in outcome.said
    assert needs(outcome) == {"A": 100, "B": 200}


def test_unknown_headers_can_be_named_and_the_reading_saved(report, tmp_path, capsys):
    paths = [str(path) for path in paths_of(tmp_path, MASTER, TREE.replace(PLAIN, "Tuote,Osa,Määrä\n"))]
    named = ["--column", "parent=Tuote", "--column", "component=2.csv!B", "--column", "quantity_per=Määrä"]
    saved = tmp_path / "reading.xlsx"
    assert main(["inspect", *paths, *FLAGS, *named, "-o", str(saved)]) == 0
    assert "2.csv: a bill of materials, headers in row 1, 2 rows" in capsys.readouterr().out
    assert needs(report.file(*paths, "--settings", saved)) == OF_THE_TREE


def test_an_item_that_a_setting_leaves_out_stays_out(report):
    master = "Item,Annual demand,Buyer\nCHAIR,1200,Ann\nFRAME,,Bob\nTUBE,,Ann\n"
    assert needs(report.files([master, TREE], *FLAGS, "--only", "Buyer=Ann")) == {"TUBE": 7200}


def test_every_output_copes_with_components_that_only_the_bill_has(tmp_path):
    paths = [str(path) for path in paths_of(tmp_path, "Item,Annual demand,Lot size\nCHAIR,1200,50\n", TREE)]
    copy = tmp_path / "copy.csv"
    assert main(["report", *paths, *FLAGS, "-o", str(tmp_path / "plan.xlsx"), "--write-back", str(copy)]) == 0
    # √(2 × 50 × 1200 / 2)
    assert copy.read_text().split()[-1] == "CHAIR,1200,245"
    assert main(["report", *paths, *FLAGS, "--live", "-o", str(tmp_path / "live.xlsx")]) == 0


def test_the_materials_may_have_a_list_of_their_own(report):
    products = "Item,Annual demand,Setup cost,Holding cost per year\nCHAIR,1200,50,3"
    materials = "Item,Order cost,Holding cost per year\nSCREW,12,1"
    outcome = report.files([products, materials, "Parent,Component,Quantity\nCHAIR,SCREW,2"])
    assert outcome.lots == pytest.approx([200, 240])  # the square roots of 2 × 1,200 × 50 ÷ 3 and 2 × 2,400 × 12
    assert not outcome.warnings
