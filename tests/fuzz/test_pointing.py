"""Layouts that the user names outright, from every place that takes a setting, and with junk among them."""

import random

import pytest
from support.fuzzing import COMMAND_ROUNDS, assert_plan_or_refusal, spoiled
from support.lists import COSTS, MONTHS, as_csv, demands, eoq

import xlfuncs
from xlfuncs import udfs
from xlfuncs.cli import main


def unknown_periods(chance):
    """Each of these gives a list's rows, the settings that point at its demand, and each item's yearly demand."""
    count = chance.randint(4, 14)
    sold = {item: [chance.randint(20, 90) for _ in range(count)] for item in ("A-1", "B7")}
    ends = chance.sample(["B", chr(ord("A") + count)], 2)
    length, a_year = chance.choice(
        [
            (("first_period", "2024-03"), 12),
            (("first_period", "Q2 2019"), 4),
            (("per demand_rate", "month"), 12),
            (("per demand_rate", "week"), 52),
        ]
    )
    rows = [["Item", *(f"z{letter}x" for letter in "abcdefghijklmn"[:count])], *([item, *sold[item]] for item in sold)]
    return rows, [("periods", ":".join(ends)), length], {item: sum(sold[item]) * a_year / count for item in sold}


def a_row_a_unit(chance):
    sold = {item: [chance.randint(1, 4) for _ in MONTHS] for item in ("A-1", "B7")}
    rows = [
        [month, item] for item in sold for month, units in zip(MONTHS, sold[item], strict=True) for _ in range(units)
    ]
    settings = [("count_rows", "yes"), ("column item", "Barang"), ("column date", "Tgl")]
    return [["Tgl", "Barang"], *chance.sample(rows, len(rows))], settings, {item: sum(sold[item]) for item in sold}


def no_headers(chance):
    sold = [(item, month, chance.randint(20, 90)) for item in ("A-1", "B7") for month in MONTHS]
    order = chance.sample(range(3), 3)
    named = [(f"column {name}", "ABC"[order.index(at)]) for at, name in enumerate(("item", "date", "demand_rate"))]
    yearly = {item: sum(units for name, _, units in sold if name == item) for item in ("A-1", "B7")}
    return [[row[at] for at in order] for row in sold], [("header_row", 0), *named], yearly


def as_flags(settings):
    flags = []
    for name, value in settings:
        flag, _, field = name.partition(" ")
        given = f"={field}={value}" if field else "" if name == "count_rows" else f"={value}"
        flags.append(f"--{flag.replace('_', '-')}{given}")
    return flags


def as_keywords(settings):
    keywords = {}
    for name, value in settings:
        keyword, _, field = name.partition(" ")
        keywords[keyword] = keywords.get(keyword, {}) | {field: value} if field else value
    return keywords


LAYOUTS = [unknown_periods, a_row_a_unit, no_headers]


@pytest.mark.parametrize("layout", LAYOUTS)
def test_flags_a_settings_sheet_the_formula_and_python_agree_with_the_sums(report, layout):
    chance = random.Random(layout.__name__)
    for _ in range(COMMAND_ROUNDS // 2):
        rows, settings, yearly = layout(chance)
        assert demands(report.files([rows], *COSTS, *as_flags(settings))) == pytest.approx(yearly)
        settings = [*settings, ("setup_cost", 90), ("holding_cost", 4)]
        assert demands(
            report.book({"List": rows, "Settings": [[(cell, "General") for cell in row] for row in settings]})
        ) == pytest.approx(yearly)
        lots = {item: eoq(90, units, 4) for item, units in yearly.items()}
        _, *spilled = udfs.REUSE_PLAN(rows, [list(row) for row in settings])
        assert {row[0]: row[2] for row in spilled} == pytest.approx(lots)
        plan = xlfuncs.plan(rows, **as_keywords(settings))
        assert dict(zip(plan["item"], plan["lot"], strict=True)) == pytest.approx(lots)


@pytest.mark.parametrize("layout", LAYOUTS)
def test_a_saved_reading_gives_the_plan_again(report, layout, tmp_path, capsys):
    rows, settings, yearly = layout(random.Random(1))
    (tmp_path / "list.csv").write_text(as_csv(rows))
    main(["inspect", str(tmp_path / "list.csv"), *COSTS, *as_flags(settings), "-o", str(tmp_path / "reading.xlsx")])
    capsys.readouterr()
    outcome = report.file(tmp_path / "list.csv", "--settings", tmp_path / "reading.xlsx")
    assert demands(outcome) == pytest.approx(yearly)


ODD_SETTINGS = [
    *(("periods", value) for value in ("A:C", "B:B", "B:ZZ", ":", "C:", "Item:B", "x!B:C", "1.csv!B:D", "Tgl", "1:2")),
    *(("first_period", value) for value in ("2025", "9999-12", "2199-12", "0001-01", "2025-W52", "Jan", "2025-01-31")),
    *(("per demand_rate", value) for value in ("day", "year", "hour")),
    ("count_rows", "yes"),
    ("header_row", 0),
    ("column demand_rate", "B"),
    ("column date", ""),
    ("by", "A"),
]


def test_junk_in_the_cells_and_settings_that_do_not_fit(report):
    chance, planned = random.Random(28), 0
    for _ in range(4 * COMMAND_ROUNDS):
        rows, settings, _ = chance.choice(LAYOUTS)(chance)
        settings = [each for each in settings if chance.random() < 0.9] + chance.sample(
            ODD_SETTINGS, chance.randint(0, 2)
        )
        files = [spoiled(rows, chance, chance.choice([0, 0.02, 0.2]))] + ["Item,On hand\nA-1,5\n"] * (
            chance.random() < 0.2
        )
        outcome = report.files(files, *COSTS, *as_flags(settings))
        assert_plan_or_refusal(outcome)
        planned += outcome.code < 2
    assert planned > COMMAND_ROUNDS / 2
