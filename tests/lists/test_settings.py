"""Settings around the table and on a sheet, and the questions that a list can leave."""

import shlex

import pytest
from support.lists import eoq

from xlfuncs.cli import main

TABLE = [["Item", "Annual demand", "Unit cost"], ["A", 6000, 20], ["B", 12000, 15], ["C", 900, 1]]
LOTS = pytest.approx([eoq(90, 6000, 4), eoq(90, 12000, 3), 900])
BLOCK = [
    ["Order cost", 90],
    ["Holding rate", "20%"],
    ["Yield", "100%"],
    ["Minimum lot", 10],
    ["Prepared by", "finance"],
]


def beside(left, right, gap=1):
    width, height = max(map(len, left)) + gap, max(len(left), len(right))
    left, right = ([*rows, *[[]] * (height - len(rows))] for rows in (left, right))
    return [[*one, *[None] * (width - len(one)), *other] for one, other in zip(left, right, strict=True)]


@pytest.mark.parametrize(
    "rows",
    [
        [*BLOCK, [], *TABLE],
        [*BLOCK[:2], *TABLE],
        [["Order cost:", 90, None, "Holding rate:", "20%", None, "Yield", 1], *TABLE],
        [["Order cost: 90"], ["Holding rate = 20% a year"], *TABLE],
        [["Order cost", "Holding rate", "Yield"], [90, "20%", 1], [], *TABLE],
        [["Order cost", "S", 90, "per order"], ["Holding rate", "% per quarter", 5], [], *TABLE],
        [["Total demand", 18900], *BLOCK, *TABLE],
        [*TABLE, [], *BLOCK[:2]],
        [*TABLE, *BLOCK[:2]],
        beside(TABLE, BLOCK),
        beside(TABLE, BLOCK, gap=0),
        beside(TABLE, [[], *BLOCK]),
        beside(TABLE, [["Parameter", "Value"], *BLOCK]),
        beside(BLOCK, TABLE),
    ],
)
def test_settings_around_the_table(report, rows):
    text = "\n".join(",".join("" if cell is None else str(cell) for cell in row) for row in rows)
    for outcome in (report.book(rows), report.text(text)):
        assert (outcome.code, outcome.items, outcome.lots) == (0, ["A", "B", "C"], LOTS), outcome.said
        assert "setup_cost 90 from" in outcome.said


@pytest.mark.parametrize("name", ["Settings", "Parameters"])
@pytest.mark.parametrize(
    "rows",
    [BLOCK, [["Name", "Value"], *BLOCK], [["Order cost", "Holding rate"], [90, "20%"]], [["S", 90], ["Holding %", 20]]],
)
def test_settings_on_their_own_sheet(report, name, rows):
    outcome = report.book({name: rows, "Items": TABLE})
    assert outcome.lots == LOTS, outcome.said


def test_loose_settings_give_way_to_columns_and_flags(report):
    assert report.book([["Unit cost", 1], ["Order cost", 5], BLOCK[1], *TABLE], "--set", "setup_cost=90").lots == LOTS
    assert "different values" in report.book([*BLOCK, ["Set-up cost", 50], *TABLE]).said
    outcome = report.book([*BLOCK, ["Discount rate", 8], *TABLE])
    assert outcome.lots == LOTS and '"Discount rate" (B6) is 8' in outcome.warnings


def test_a_setting_beats_a_column_of_results(report):
    rows = [["Item", "Annual demand", "Unit cost", "EOQ", "Ordering cost"], ["A", 6000, 20, 520, 1039]]
    assert report.book([*BLOCK, *rows]).lots == [pytest.approx(eoq(90, 6000, 4))]


def test_a_category_is_no_setting(report):
    rows = [
        ["Item", "Demand", "S", "h", "Group", "Weight"],
        ["A", 6000, 90, 4, "Production", 7],
        ["Capacity", 6000, 90, 4],
    ]
    assert report.book(rows).lots == pytest.approx([eoq(90, 6000, 4)] * 2)


def test_a_settings_sheet_says_what_flags_do_and_a_flag_wins(report):
    data = [["Demand report"], ["Tuote", "Menekki", "Kapasiteetti", "Holding cost"], ["A", 20, 6, None]]
    said = [
        ["Setting", "Value", "Meaning"], ["sheet", "Data"], ["header row", 2], ["column demand_rate", "Menekki"],
        ["per demand_rate", "day"], ["--days-per-year", 300], ["column", "production_rate=C"],
        ["per production_rate", "hour"], ["Hours per year", 2000], ["setup_cost", 90], ["holding_cost", 4],
        ["raw_holding_cost", 0], ["column max_lot", None, "unanswered"], ["Company", "Acme"],
    ]  # fmt: skip
    sheets = {"Other": TABLE, "Data": data, "Settings": said}
    outcome = report.book(sheets)
    assert outcome.lots == [pytest.approx(eoq(90, 6000, 2))] and "Settings!B14 is not used" in outcome.warnings, (
        outcome.said
    )
    assert report.book(sheets, "--set", "setup_cost=10").lots == [pytest.approx(eoq(10, 6000, 2))]
    assert (
        "Settings!B1: days-per-year is 999" in report.book({"Data": TABLE, "Settings": [["days_per_year", 999]]}).said
    )


def test_a_workbooks_settings_reach_only_its_own_folder(report):
    (report.folder / "use.csv").write_text("Item,Annual usage\nA,6000")
    master = [["Item", "Unit cost"], ["A", 20]]
    assert report.book({"Items": master, "Settings": [*BLOCK[:2], ["join", "use.csv"]]}).lots == [
        pytest.approx(eoq(90, 6000, 4))
    ]
    assert "no folder" in report.book({"Items": master, "Settings": [["join", "../use.csv"]]}).said
    for name, code in (("mine.csv", 0), ("mine.csv", 0), ("use.csv", 2), ("../mine.csv", 2)):
        report.book({"Items": TABLE, "Settings": [*BLOCK[:2], ["output", name]]})
        assert main(["report", str(report.folder / "list.xlsx")]) == code
    assert (report.folder / "mine.csv").exists() and (report.folder / "use.csv").read_text().endswith("6000")


def suggested(outcome):
    return shlex.split(outcome.said.splitlines()[-1])[6:]


def test_one_refusal_asks_everything_and_its_command_answers(report):
    text = "Item,Daily demand,Production per hour,Shelf life,MOQ,Min lot,Unit cost\nA,20,6,900,5,7,20"
    outcome = report.text(text)
    assert outcome.code == 2 and "there are 6 questions" in outcome.said and '--column "min_lot="' in outcome.said
    mine = {
        "setup_cost=VALUE": "setup_cost=90",
        "holding_cost=VALUE": "holding_cost=4",
        "max_cycle=PERIOD": "max_cycle=day",
        "min_lot=HEADER": "min_lot=MOQ",
        "NUMBER": "300",
    }
    assert report.text(text.replace(",6,", ",60,"), *(mine.get(word, word) for word in suggested(outcome))).lots == [
        pytest.approx(eoq(90, 6000, 4))
    ]


@pytest.mark.parametrize(
    "text",
    [
        "Item,Demand,Order cost,h,EOQ,Ordering cost\nA,6000,90,4,520,1039",
        "Item,Ordering cost,Demand,Order cost ($),h\nA,1039,6000,90,4",
        "Item,Demand,S,Holding cost per unit,Optimal lot,Holding cost\nA,6000,90,4,520,1039",
    ],
)
def test_a_refusal_never_suggests_a_column_of_results(report, text):
    assert report.text(text, *suggested(report.text(text))).lots == [pytest.approx(eoq(90, 6000, 4))]


def test_results_are_not_offered_for_a_missing_field(report):
    said = report.text("Item,Demand,h,Fee,EOQ,Total cost,Orders\nA,6000,4,90,520,2078,11").said
    assert 'Headers not used: "Fee".' in said


def test_a_holding_rate_and_cost_that_agree_are_no_question(report):
    headers = "Item,Demand,S,Unit cost,Holding %,Holding cost\n"
    assert report.text(f"{headers}A,6000,90,16.67,20%,3.33\nB,6000,90,,20%,4").lots == pytest.approx(
        [eoq(90, 6000, 3.334), eoq(90, 6000, 4)]
    )
    assert report.text(f"{headers}A,6000,90,20,20%,5").code == 2


def test_a_period_that_is_not_known_is_not_yearly_unseen(report):
    outcome = report.text("Item,Menekki kk,S,h\nA,500,90,4", "--column", "demand_rate=Menekki kk")
    assert "--per demand_rate" in outcome.warnings and "taken as yearly" in outcome.rows[0]["note"]
    assert report.text("Item,Demand (kk),S,h\nA,500,90,4").code == 2
    assert report.text("Item,Demand (kk),S,h\nA,500,90,4", "--per", "demand_rate=month").lots == [
        pytest.approx(eoq(90, 6000, 4))
    ]


@pytest.mark.parametrize(
    "text",
    [
        "Codice;Domanda mensile;Costo di ordinazione;Costo di mantenimento annuo\nA;500;90;4",
        "Produto;Demanda anual;Custo de preparação (BRL);Custo de armazenagem por mês\nA;6000;90;0,3333333333",
        "Item,Demand,Setup cost (TRY),Holding cost TRY/year\nA,6000,90,4",
        "Item,Demand,Setup cost,Holding cost\nA,6000,NGN 90,4 NGN",
        "Item,Demand,S,Price,Cost,Holding %\nA,6000,90,44,20,20%",
        "Item,Demand,S,h,Max lot,Shelf life (days),Current lot,BSTMI\nA,6000,90,4,0,0,0,soon",
        "Class,Bin,Item,Annual "
        "demand,S,h\nC,S-1,A,6000,90,4\nD,P,B,6000,90,4\nS,H,C,6000,90,4\nH,R,D,6000,90,4\nP,C,H,6000,90,4\nR,C,P,6000,90,4",
        "Item,Annual demand,Setup cost,h\n"
        + "".join(f"{name},6000,90,4\n" for name in ["C", "D", "S", "H", "P", "R", "M1", "M2"]),
    ],
)
def test_more_lists_with_the_same_lot(report, text):
    outcome = report.text(text)
    assert outcome.lots == [pytest.approx(eoq(90, 6000, 4))] * text.strip().count("\n"), outcome.said


def test_a_blank_price_is_left_out_of_the_totals(report):
    outcome = report.text("Item,D,S,h,Unit cost,r\nA,1200,75,2,10,0\nB,1200,75,2,,0\nC,1200,75,2,,0.1")
    assert outcome.column("annual_cost") == pytest.approx([12_600, 600, None])
    assert "except for 1 item with no price" in outcome.said


def test_the_terminal_leads_with_the_answer(tmp_path, capsys):
    (tmp_path / "a.csv").write_text("Item,Annual demand,Production rate,S,h\nBolt,9000,10000,60,2")
    main(["report", str(tmp_path / "a.csv")])
    total, _, lot, columns, rows, warning, wrote = capsys.readouterr().err.splitlines()
    assert total.startswith("Planned 1 of 1") and lot.split()[:2] == ["Bolt", "735"] and wrote.startswith("Wrote")
    assert 'demand from "Annual demand" (B1)' in columns and "Counted 1 row." in rows
    assert "--set raw_holding_cost=0" in warning
    main(["report", str(tmp_path / "a.csv"), "--set", "raw_holding_cost=0"])
    assert "2,324" in (said := capsys.readouterr().err) and "Warning" not in said
